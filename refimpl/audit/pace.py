"""Telling a solver that is merely slow from one that hangs or takes exponential time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import inf
from time import monotonic
from typing import NamedTuple

from refimpl.audit.families import families_for
from refimpl.audit.harness import Harness
from refimpl.audit.large import FIRST_RUNG, Case
from refimpl.audit.replies import has_kind
from refimpl.audit.sketch import Sketch

RAMP = (4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 48)
_AT_ONCE, _NO_TIME = 1 / 8, 1 / 40  # as shares of the time for a case
_TINY_SIZE, _TINY_EDGES = 6, 12
# Forty times as long for at most this many times the size is steeper than the sixth power.
_STEEP = 1.75
_PATIENCE = 5  # case times, since a solver may stop to compile itself once a graph proves hard
_JITTER = 1 / 4  # of the time that any graph takes, however small


def is_tiny(sketch: Sketch) -> bool:
    """So small that even brute force is done at once."""
    return sketch.size <= _TINY_SIZE and len(sketch.edges) <= _TINY_EDGES


def _seconds_for(harness: Harness, sketch: Sketch, share: float) -> float:
    """Infinite if it is late. A limit alone is no measure, since it leaves room for starting."""
    instance, start = sketch.instance(), monotonic()
    reply = harness.ask(instance, harness.plan.case_seconds * share)
    return inf if has_kind(reply, "hang") else monotonic() - start


def answers_within(harness: Harness, sketch: Sketch, share: float) -> bool:
    """A busy machine can delay one answer, so a late one gets a second try."""
    return any(_seconds_for(harness, sketch, share) < inf for _ in range(2))


def _ordinary(harness: Harness, size: int, dense_size: float) -> Iterator[Sketch]:
    families = (family for family in families_for(harness.plan.kind) if family.is_ordinary)
    cases = (
        Case(harness.plan, f, int(min(size, dense_size if f.is_dense else inf))) for f in families
    )
    return (case.sketch() for case in cases if case.is_affordable)


def _reach(harness: Harness, sizes: list[int], share: float, dense_size: float = inf) -> int:
    """How many of these sizes, in turn, it answers in this share of the time."""
    late = (
        not all(answers_within(harness, s, share) for s in _ordinary(harness, n, dense_size))
        for n in sizes
    )
    return next((place for place, is_late in enumerate(late) if is_late), len(sizes))


def _up_to(harness: Harness, size: int) -> list[int]:
    most = min(size, harness.plan.promises.max_size or size)
    return [*(n for n in RAMP if n < most), most]


def is_quick_at(harness: Harness, size: int, dense_size: float = inf) -> bool:
    """Whether ordinary graphs of this size, and past any brute force, are answered at once."""
    sizes = _up_to(harness, max(size, FIRST_RUNG))
    return sizes[-1] >= FIRST_RUNG and _reach(harness, sizes, _AT_ONCE, dense_size) == len(sizes)


def quick_reach(harness: Harness, size: int) -> int:
    """The greatest size, up to this one, at which ordinary graphs are answered at once."""
    sizes = _up_to(harness, size)
    return [0, *sizes][_reach(harness, sizes, _AT_ONCE)]


def ceiling(harness: Harness) -> int | None:
    """None, unless the solver would take long over the small graphs. Then a size that suits it."""
    sizes = _up_to(harness, 24)
    reached = _reach(harness, sizes, _AT_ONCE)
    if reached == len(sizes):
        return None
    return sizes[max(0, _reach(harness, sizes[:reached], _NO_TIME / 3) - 1)]


class Growth(NamedTuple):
    quick: int  # a size that is answered in no time
    late: int  # and one near it that is not answered
    seconds: float  # in this long


def steep_growth(
    harness: Harness, at: Callable[[int], Sketch], late: int, largest: int
) -> Growth | None:
    """On a family that is late at some size. No size past `largest` is tried."""
    limit, least = harness.plan.case_seconds, at(RAMP[0])
    overhead = min(limit, *(_seconds_for(harness, least, 1) for _ in range(3)))
    no_time = limit * _NO_TIME + overhead * _JITTER

    def is_quick(size: int) -> bool:
        harness.ask(least.instance())  # a process that has just started takes longer
        sketch = at(size)
        return any(_seconds_for(harness, sketch, _NO_TIME) < overhead + no_time for _ in range(2))

    quick = last_true(is_quick, 3, late)
    far, wait = min(largest, int(quick * _STEEP)), max(limit * _PATIENCE, no_time / _NO_TIME)
    for size in sorted({min(late, far), far} - {quick}):
        dense_size = max(RAMP[-2], 2 * len(at(size).edges) ** 0.5)  # for at least as many edges
        if not is_quick_at(harness, size, dense_size):
            break
        if (seconds := _seconds_for(harness, at(size), wait / limit)) == inf:
            return Growth(quick, size, wait)
        if seconds < limit:
            break
    return None


def last_true(holds: Callable[[int], bool], low: int, high: int) -> int:
    """By bisection, given that it holds at `low` and not at `high`."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
