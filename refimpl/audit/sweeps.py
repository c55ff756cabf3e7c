"""A run of small graphs past the solver. Each shard is fixed by the seed, wherever it runs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

from refimpl.audit.exhaustive import EveryGraph
from refimpl.audit.faults import Fault
from refimpl.audit.harness import Harness
from refimpl.audit.plan import Plan
from refimpl.audit.sketch import Sketch
from refimpl.processes.worker import Worker

SHARD = 250
_DRAWING_SECONDS = 600
_MOST_HANGS = 3
_WAIT_AFTER_A_HANG = 1 / 4  # of the time for a case


class Shard(NamedTuple):
    profile: str
    span: range


class Failed(NamedTuple):
    fault: Fault
    asked: list[Sketch]  # all that the process had been given, this graph last


@dataclass
class Sweep:
    shard: Shard
    cases: int = 0
    declined: int = 0
    largest: int = 0
    first_failures: dict[str, Failed] = field(default_factory=dict)  # by signature
    failures: Counter[str] = field(default_factory=Counter)

    @property
    def is_given_up(self) -> bool:
        return self.failures["hang"] >= _MOST_HANGS


def sketches_in(plan: Plan, shard: Shard) -> list[Sketch]:
    if plan.exhaustive:
        every = EveryGraph(plan.kind, plan.promises, plan.exhaustive)
        return [sketch for index in shard.span if plan.promises.admits(sketch := every[index])]
    key = f"{plan.seed} {shard.profile} {shard.span.start}"
    sketches = plan.batches(shard.profile).sample(len(shard.span), key)
    # A failure on numbers that a double holds says more than the loss of a last digit.
    return sorted(
        sketches, key=lambda s: any(type(w) is int and float(w) != w for *_, w in s.edges)
    )


def sweep(harness: Harness, shard: Shard, sketches: list[Sketch]) -> Sweep:
    """It goes on after a fault, since one kind can hide another."""
    found = Sweep(shard)
    harness.restart()

    def wait() -> float:
        return harness.plan.case_seconds * (_WAIT_AFTER_A_HANG if found.failures["hang"] else 1)

    outcomes = harness.test_each((sketch.instance() for sketch in sketches), wait)
    for place, (sketch, (fault, declined)) in enumerate(zip(sketches, outcomes, strict=True)):
        found.cases, found.declined = found.cases + (not declined), found.declined + declined
        found.largest = max(found.largest, 0 if declined else sketch.size)
        if fault is not None:
            found.failures[fault.signature] += 1
            found.first_failures.setdefault(fault.signature, Failed(fault, sketches[: place + 1]))
        if found.is_given_up:
            break
    return found


def sweep_in_turn(
    harness: Harness, shards: Iterable[Shard], is_wanted: Callable[[Shard], bool]
) -> Iterator[Sweep]:
    """While one shard is judged, another process draws the graphs of the next."""
    draw, drawn = partial(sketches_in, harness.plan), None
    with closing(Worker(draw)) as drawer:
        for shard, following in pairwise(chain(shards, [None])):
            assert shard is not None
            sketches, drawn = drawn and drawn(), None
            if is_wanted(shard):
                if following is not None and is_wanted(following):
                    drawn = drawer.begin(following, _DRAWING_SECONDS)
                yield sweep(harness, shard, sketches if isinstance(sketches, list) else draw(shard))


def sweep_elsewhere(plan: Plan, shard: Shard) -> Sweep:
    """In another process, which must load the solver for itself."""
    with Harness(plan, has_a_spare_core=False) as harness:
        return sweep(harness, shard, sketches_in(plan, shard))


def first_failure(
    harness: Harness, profile: str, cases: int, signature: str | None
) -> Fault | None:
    """With this signature, or of any kind."""
    wait = harness.plan.case_seconds * (_WAIT_AFTER_A_HANG if signature == "hang" else 1)
    for start in range(0, cases, SHARD):
        harness.restart()
        shard = Shard(profile, range(start, min(start + SHARD, cases)))
        for sketch in sketches_in(harness.plan, shard):
            fault = harness.test(sketch.instance(), wait).fault
            if fault is not None and (signature in (None, fault.signature) or fault.kind == "hang"):
                return fault
    return None
