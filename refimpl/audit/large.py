"""One large graph of a family, fitted to an audit's profiles and promises."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

from refimpl.audit.batches import tempting
from refimpl.audit.families.family import Family
from refimpl.audit.plan import Plan
from refimpl.audit.profiles import Profile
from refimpl.audit.promises import with_objective
from refimpl.audit.sketch import Sketch
from refimpl.problems.numbers import Exact

RUNGS = (66, 130, 258, 1026, 2050)  # just past what a word, a byte or a usual array holds
FIRST_RUNG = RUNGS[0]
ORDERS = ("as built", "reversed", "shuffled")
_MOST_EDGES, _MOST_CELLS = 70_000, 1_100_000
_GREATEST_WEIGHT = 10**5  # so that a fault here is one of size, and not of magnitude


def profile_for(plan: Plan) -> Profile:
    """The narrowest whole profile with room for the families' weights, or the widest there is."""
    profiles = [plan.profile(name) for name in plan.profiles]
    whole = sorted((p for p in profiles if p.is_whole), key=lambda profile: profile.top)
    return next((p for p in whole if p.top >= _GREATEST_WEIGHT), (whole or profiles[:1])[-1])


@dataclass(frozen=True)
class Case:
    plan: Plan
    family: Family
    size: int
    order: str = ORDERS[0]

    @property
    def is_affordable(self) -> bool:
        """A solver that takes only full square matrices still gets one ordinary large one."""
        promises, name = self.plan.promises, self.family.name
        is_narrow = name.startswith("few") and not promises.square
        is_narrow &= name == "few rows" or not promises.wide
        if not (self.family.is_dense or (promises.complete and not is_narrow)):
            return True
        is_the_one = promises.complete and promises.square and name == "dense"
        return self.size**2 <= (
            _MOST_CELLS if is_the_one and self.order == ORDERS[0] else _MOST_EDGES
        )

    def sketch(self) -> Sketch:
        plan, kind = self.plan, self.plan.kind
        objectives, random = plan.promises.objectives, Random(f"{plan.seed} {self.family.name}")
        objective = objectives[(ORDERS.index(self.order) + len(self.family.name)) % len(objectives)]
        *small, (_, _, worst) = tempting(
            [*self.family.edges(random, self.size), (0, 0, 0)], kind, objective
        )
        profile, greatest = profile_for(plan), max(worst, 1, *(w for _, _, w in small))
        top = min(profile.top, _GREATEST_WEIGHT)

        def weight(small: int) -> Exact:
            return profile.from_whole(small if greatest <= top else -(-small * top // greatest))

        edges = [(u, v, weight(w) if kind.weighted else 1) for u, v, w in small]
        sketch = with_objective(self._ordered(Sketch.around(kind, edges), random), objective)
        return plan.promises.fit(sketch, lambda: weight(worst) if kind.weighted else 1)

    def _ordered(self, sketch: Sketch, random: Random) -> Sketch:
        """A trap is set for one order of search, and solvers differ in theirs."""
        if self.order == "shuffled":
            return sketch.with_edges(random.sample(sketch.edges, len(sketch.edges))).renumbered(
                random
            )
        if self.order == "reversed":
            left, right = range(sketch.left), range(sketch.right)[::-1]
            turned = sketch.with_edges(reversed(sketch.edges))
            return turned.keeping(left if sketch.kind.bipartite else right, right)
        return sketch
