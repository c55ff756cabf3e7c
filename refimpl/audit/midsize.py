"""Many graphs of a few dozen nodes, for the slips that need more room than a recipe gives."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, islice, takewhile, tee
from random import Random
from time import monotonic

from refimpl.audit import pace
from refimpl.audit.batches import Batches, Style, tempting
from refimpl.audit.families import small_families_for
from refimpl.audit.faults import Fault
from refimpl.audit.findings import finding_of
from refimpl.audit.harness import Harness, Outcome
from refimpl.audit.large import FIRST_RUNG, GREATEST_WEIGHT, profile_for
from refimpl.audit.plan import DEFAULT_CASES, SMALL_SIZE, Plan
from refimpl.audit.random_graphs import MOST_IN_A_FULL_GRAPH, random_edges
from refimpl.audit.recipes import Small
from refimpl.audit.sketch import Sketch
from refimpl.audit.tally import Climb
from refimpl.problems.progress import announce

LEAST_SIZE = 8
_SHARD = 100


@dataclass(frozen=True)
class _MidsizeBatches(Batches):
    def unfitted(self, style: Style, random: Random, objective: str) -> Sketch:
        size = round(self.size * (self.reach / self.size) ** random.random())
        is_family = random.random() < (0.3 if style.leans_to_families else 0.1)
        small = (
            self._disturbed_family(random, objective, size)
            if is_family
            else random_edges(random, self.kind, size)
        )
        return self.arranged(small, style, random)

    def _disturbed_family(self, random: Random, objective: str, size: int) -> Small:
        """A few stray edges change the way that a solver takes through a trap."""
        family = random.choice(small_families_for(self.kind))
        edges = family.edges(random, min(size, MOST_IN_A_FULL_GRAPH) if family.is_dense else size)
        strays = [random.choices(edges, k=3) for _ in range(random.choice([0, 1, 3, size // 4]))]
        return tempting([*edges, *((a[0], b[1], c[2]) for a, b, c in strays)], self.kind, objective)


def sketches(plan: Plan, reach: int) -> Iterator[Sketch]:
    """Without end. Weights are small and middling in turn, and never past what is promised."""
    for turn in count():
        room = GREATEST_WEIGHT if turn % 2 else 30
        profile = profile_for(plan, room)
        profile = replace(profile, top=min(profile.top, room)) if profile.is_whole else profile
        batches = _MidsizeBatches(plan.kind, profile, plan.promises, LEAST_SIZE, reach)
        yield from batches.sample(_SHARD, f"{plan.seed} midsize {turn}")


def _outcomes(harness: Harness, reach: int) -> Iterator[tuple[Sketch, Outcome]]:
    """The fewer profiles there were to sweep, the more graphs and time there are for these."""
    plan = harness.plan
    share = max(1 / 4, 1 / len(plan.profiles))
    deadline = monotonic() + 6 * share * plan.case_seconds
    wanted = islice(sketches(plan, reach), round(2.5 * share * (plan.cases or DEFAULT_CASES)))
    sent, kept = tee(takewhile(lambda _: monotonic() < deadline, wanted))
    replies = harness.test_each((sketch.instance() for sketch in sent), lambda: plan.case_seconds)
    return zip(kept, replies, strict=True)


def try_random_graphs(harness: Harness, climb: Climb, largest: int) -> float:
    """Up to the first new fault. Gives the seconds taken, but for those spent on that fault."""
    start = monotonic()
    reach, asked = pace.quick_reach(harness, min(largest, pace.RAMP[-1])), []
    if reach <= LEAST_SIZE:
        return monotonic() - start
    announce(f"trying random graphs of up to {reach} nodes")
    harness.restart()
    new = None
    for sketch, outcome in _outcomes(harness, reach):
        asked.append(sketch)
        climb.count(sketch, outcome)
        if outcome.fault is not None and outcome.fault.signature not in climb.known:
            new = outcome.fault
        if new is not None or outcome.hung:
            harness.abandon()
            break
    seconds = monotonic() - start
    if new is not None:
        _record(harness, climb, new, asked)
    harness.restart()
    return seconds


def _record(harness: Harness, climb: Climb, fault: Fault, asked: list[Sketch]) -> None:
    is_hang, found = fault.kind == "hang", None
    if not is_hang or pace.is_quick_at(harness, FIRST_RUNG):
        announce("shrinking a failure on a random graph")
        found = finding_of(harness, fault, asked)
    # Past the small graphs, only the growth of the time on a family shows a hang.
    if found is None or (is_hang and Sketch.of(found.fault.instance).size > SMALL_SIZE):
        climb.stop = f"no answer in time on a random graph of {asked[-1].size} nodes"
    else:
        climb.known.add(fault.signature)
        climb.findings.append(found)
