"""Which large graph to try next. There is seldom time for all, so the best bargains come first."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from statistics import geometric_mean
from typing import NamedTuple

from refimpl.audit import pace
from refimpl.audit.families import families_for
from refimpl.audit.large import (
    AS_BUILT,
    EQUAL,
    FIRST_RUNG,
    MIRRORED,
    RAISED,
    REVERSED,
    RUNGS,
    SHUFFLED,
    STRETCHED,
    UNLIMITED,
    VARIANTS,
    Case,
)
from refimpl.audit.plan import Plan

# What one rung is worth. A trap may need its order or its direction, whatever its weights are.
_WORTH = {AS_BUILT: 25, MIRRORED: 1.5, REVERSED: 1.5, RAISED: 1.5, SHUFFLED: 1, STRETCHED: 0.5}
_WORTH |= {EQUAL: 1, UNLIMITED: 10}
_WORTH_OF_ORDINARY = 2  # times as much
# Times as much, as built and otherwise, since a stack overflows only on the last rungs.
_WORTH_OF_DEPTH, _WORTH_OF_A_DEEP_VARIANT = 12, 4
_WORTH_OF_THE_FIRST = 4  # times as much, if no family has been tried in that way at that size
_SUSPECT_GROWTH = 5  # as a power of the size


def rungs_for(plan: Plan) -> list[int]:
    top = min(plan.size or RUNGS[-1], plan.promises.max_size or math.inf)
    return [*(size for size in RUNGS if size < top), int(top)]


@dataclass(eq=False)
class _Ladder:
    """One variant of one family, at growing sizes."""

    ahead: list[Case]
    seconds: dict[int, float] = field(default_factory=dict)  # by size, in order, with our own work

    def expected(self, case: Case) -> float:
        """Seconds for a case ahead, going by how the time has grown so far."""
        if not (seen := list(self.seconds.items())[-2:]):
            return 0
        (smaller, before), (size, seconds) = seen[0], seen[-1]
        growth = usual = 2.25 if case.is_dense else 1.5
        if smaller < size and before:
            growth = math.log(max(seconds / before, 1), size / smaller)
        is_telling = seconds > case.plan.case_seconds / 25 and not case.family.is_ordinary
        if growth > _SUSPECT_GROWTH and is_telling:
            return 0  # it looks exponential, which only a late answer can show
        # One delay on a busy machine must not end the family, so each measurement has a part.
        growth = (min(growth, 4) + usual) / 2
        return geometric_mean([max(s, 1e-6) * (case.size / n) ** growth for n, s in seen])


class _Offer(NamedTuple):
    case: Case
    seconds: float
    worth: float
    likeness: tuple[str, int, bool]


def _likeness(case: Case) -> tuple[str, int, bool]:
    """Dense graphs are alike if their numbers of edges are."""
    size = case.size * math.sqrt(case.family.share)
    return case.variant, round(math.log2(size)), case.family.is_dense


def _worth(case: Case) -> float:
    worth = _WORTH[case.variant]
    if case.family.is_deep:
        return worth * (_WORTH_OF_DEPTH if case.variant == AS_BUILT else _WORTH_OF_A_DEEP_VARIANT)
    return worth * (_WORTH_OF_ORDINARY if case.family.is_ordinary else 1)


def _offers(ladders: dict[str, _Ladder]) -> Iterator[_Offer]:
    """The next rung of each variant, and the one after if the family as built has passed it."""
    built = ladders[AS_BUILT].seconds
    for ladder in ladders.values():
        for rungs, case in enumerate(ladder.ahead[: 1 + bool(ladder.seconds)], 1):
            if case.size in built or (rungs == 1 and ladder.seconds):
                seconds = ladder.expected(case) if ladder.seconds else built[case.size]
                yield _Offer(case, seconds, rungs * _worth(case), _likeness(case))


class Schedule:
    def __init__(self, plan: Plan, *, overflows: bool = False) -> None:
        """If the solver is known to overflow, heavy graphs would tell nothing new."""
        self._plan, rungs = plan, rungs_for(plan)
        self._ladders: dict[str, dict[str, _Ladder]] = {}  # by family, then by variant
        for family in sorted(families_for(plan.kind), key=lambda family: family.is_dense):
            ramp = [size for size in pace.RAMP if 8 < size < rungs[0] and family.is_ordinary]
            ladders = self._ladders[family.name] = {}
            for variant in VARIANTS:
                sizes = ramp + rungs if variant == AS_BUILT else rungs
                cases = (Case(plan, family, n, variant, plan.seed + n.bit_length()) for n in sizes)
                useful = (c for c in cases if c.is_worth_trying and not (overflows and c.is_heavy))
                ladders[variant] = _Ladder([case for case in useful if case.is_affordable])
        # A solver that is slow on every graph shows that before any trap is set.
        built = (case for case in self.untried if case.variant == AS_BUILT)
        self._opening = sorted((c for c in built if c.size <= rungs[0]), key=lambda c: c.size)
        self._offers: dict[str, list[_Offer]] = {}
        self._waiting: set[str] = set()
        self._tried = Counter[tuple[str, int, bool]]()

    @property
    def untried(self) -> list[Case]:
        """But for those that a larger graph has made needless."""
        ladders = (ladder for own in self._ladders.values() for ladder in own.values())
        return [case for ladder in ladders for case in ladder.ahead]

    def next_within(self, seconds: float) -> Case | None:
        """Its family then waits until its time has been recorded."""
        seconds = min(seconds, 2 * self._plan.case_seconds)
        while self._opening and self._opening[0].family.name not in self._waiting:
            case = self._opening.pop(0)
            ladder = self._ladders[case.family.name][AS_BUILT]
            if case in ladder.ahead and ladder.expected(case) < seconds:
                return self._taken(case)
            if case.family.is_ordinary and case.is_dense:  # the other dense ones would be late too
                self._opening = [other for other in self._opening if not other.is_dense]
        offers = [o for own in self._offers.values() for o in own if o.seconds < seconds]
        if self._opening or not offers:
            return None
        return self._taken(min(offers, key=self._price).case)

    def _taken(self, case: Case) -> Case:
        self._waiting.add(case.family.name)
        self._offers.pop(case.family.name, None)
        self._tried[_likeness(case)] += 1
        return case

    def _price(self, offer: _Offer) -> float:
        novelty = max(1, _WORTH_OF_THE_FIRST / (1 + self._tried[offer.likeness]))
        return offer.seconds / (offer.worth * novelty)

    def record(self, case: Case, seconds: float | None) -> None:
        """None if there was no answer in time, which ends the family at that size."""
        changed = {case.family.name}
        if seconds is None:
            changed |= self._families_as_hard_as(case)
            for ladder in (ladder for name in changed for ladder in self._ladders[name].values()):
                ladder.ahead = [other for other in ladder.ahead if other.size < case.size]
        else:
            ladder = self._ladders[case.family.name][case.variant]
            ladder.seconds[case.size] = seconds
            ladder.ahead = [other for other in ladder.ahead if other.size > case.size]
        self._waiting.remove(case.family.name)
        for name in sorted(changed - self._waiting):
            self._offers[name] = list(_offers(self._ladders[name]))

    def _families_as_hard_as(self, late: Case) -> set[str]:
        """If it is an ordinary graph of the opening. A dense one says nothing of sparse ones."""
        if not late.family.is_ordinary or late.size > FIRST_RUNG:
            return set()
        return {case.family.name for case in self.untried if case.is_dense or not late.is_dense}
