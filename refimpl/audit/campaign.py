"""An audit: small graphs in each profile, then the climb, with each kind of fault followed up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from time import monotonic

from refimpl.audit import probing
from refimpl.audit.climbing import climb
from refimpl.audit.exhaustive import EveryGraph
from refimpl.audit.findings import Finding, finding_of
from refimpl.audit.harness import Harness
from refimpl.audit.inputs import input_for
from refimpl.audit.patterns import Retrial
from refimpl.audit.plan import DEFAULT_CASES, SMALL_SIZE, Plan
from refimpl.audit.promises import Promises, with_objective
from refimpl.audit.sketch import Sketch, numbers_of
from refimpl.audit.sweeps import SHARD, Failed, Shard, Sweep, sweep_elsewhere, sweep_in_turn
from refimpl.audit.tally import Climb
from refimpl.problems import limits
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.instance import Instance
from refimpl.problems.progress import announce
from refimpl.processes.parallel import announce_bar, in_order

EXHAUSTIVE = "exhaustive"
_EXHAUSTIVE_SHARD, _MOST_GRAPHS = 2000, 10**9
_CASE_TIMES_FOR_SWEEPS = 4
_MOST_KINDS = 6  # in one profile
_ENOUGH_TO_COMPARE = 5  # failures; fewer could vanish under a promise by chance


@dataclass
class Row:
    """One profile's outcome."""

    name: str
    cases: int = 0
    declined: int = 0
    largest: int = 0
    failures: Counter[str] = field(default_factory=Counter)  # by signature
    first_failures: dict[str, Failed] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    is_given_up: bool = False  # after several graphs with no answer in time

    def add(self, part: Sweep) -> None:
        self.cases, self.declined = self.cases + part.cases, self.declined + part.declined
        self.largest, self.is_given_up = max(self.largest, part.largest), part.is_given_up
        self.failures += part.failures
        for signature, failed in part.first_failures.items():
            self.first_failures.setdefault(signature, failed)

    @property
    def late(self) -> int:
        """The graphs with no answer in time that are not held against the solver."""
        return 0 if any(f.fault.kind == "hang" for f in self.findings) else self.failures["hang"]


@dataclass(frozen=True)
class Audit:
    plan: Plan
    rows: list[Row]
    climb: Climb | None = None

    @property
    def findings(self) -> list[tuple[str, Finding]]:
        """With their profiles. Faults of logic come before limits."""
        found = [(row.name, finding) for row in self.rows for finding in row.findings]
        return sorted(found, key=lambda named: named[1].is_limit)

    @property
    def largest(self) -> int:
        return max(part.largest for part in (*self.rows, self.climb) if part is not None)


def run(plan: Plan, jobs: int = 1, scheduler: str | None = None) -> Audit:
    plan = probing.prepared(plan)
    with Harness(plan) as harness:
        start = monotonic()
        harness.plan = plan = probing.paced(harness)
        rows = _swept(harness, jobs, scheduler)
        spent = monotonic() - start
        for place, row in enumerate(rows):
            _follow_up(harness, row, rows[:place])
        is_small = plan.exhaustive or (plan.size is not None and plan.size <= SMALL_SIZE)
        return _concluded(Audit(plan, rows, None if is_small else _climbed(harness, rows, spent)))


def _swept(harness: Harness, jobs: int, scheduler: str | None) -> list[Row]:
    plan = harness.plan
    count, step, names = plan.cases or DEFAULT_CASES, SHARD, plan.profiles
    if plan.exhaustive:
        count = EveryGraph(plan.kind, plan.promises, plan.exhaustive).count
        step, names = _EXHAUSTIVE_SHARD, (EXHAUSTIVE,)
    limits.require_within(count, _MOST_GRAPHS, "graphs")
    rows = {name: Row(name) for name in names}
    is_timed = not (plan.cases or plan.exhaustive)
    deadline = monotonic() + _CASE_TIMES_FOR_SWEEPS * plan.case_seconds

    def is_wanted(shard: Shard) -> bool:
        """The profiles take turns. Unless a number was asked for, later turns need time left."""
        is_late = is_timed and shard.span.start > 0 and monotonic() > deadline
        return not (is_late or rows[shard.profile].is_given_up)

    spans = (range(start, min(start + step, count)) for start in range(0, count, step))
    shards = (Shard(name, span) for span in spans for name in names)
    announce_bar("auditing", 0, count * len(rows))
    if jobs == 1 and not scheduler:
        parts = sweep_in_turn(harness, shards, is_wanted)
    else:
        parts = in_order(partial(sweep_elsewhere, plan), filter(is_wanted, shards), jobs, scheduler)
    for part in parts:
        if not rows[part.shard.profile].is_given_up:
            rows[part.shard.profile].add(part)
        done = sum(count if row.is_given_up else row.cases + row.declined for row in rows.values())
        announce_bar("auditing", done, count * len(rows))
    return list(rows.values())


def _follow_up(harness: Harness, row: Row, before: list[Row]) -> None:
    for signature, (fault, asked) in list(row.first_failures.items())[:_MOST_KINDS]:
        announce(f"shrinking a failure in the {row.name} profile")
        seen = [
            (other, f) for other in before for f in other.findings if f.fault.signature == signature
        ]
        finding = finding_of(harness, fault, asked, 0.25 if seen else 1)
        if finding is not None:
            announce(f"looking for what the failures in the {row.name} profile have in common")
            row.findings.append(_with_pattern(harness, row, finding, before, seen))


def _with_pattern(
    harness: Harness, row: Row, finding: Finding, before: list[Row], seen: list[tuple[Row, Finding]]
) -> Finding:
    plan = harness.plan
    if plan.exhaustive or finding.earlier or not finding.recurs:
        return finding
    is_whole = plan.profile(row.name).is_whole
    for other, twin in seen:
        needs_no_magnitude = other is before[0] and other.name == "small"
        if needs_no_magnitude or plan.profile(other.name).is_whole == is_whole:
            return finding.like(twin)
    tried = max(plan.cases or SHARD, row.cases + row.declined)
    retrial = Retrial(harness, row.name, finding, tried)
    others = (other for earlier in (*before, row) for other in earlier.findings)
    if twin_of := next(filter(retrial.shares_the_pattern_of, others), None):
        return finding.like(twin_of)
    if before and before[0].name == "small":
        kinds = {kind for other in (*before, row) for kind in other.failures}
        return retrial.by_numbers(is_the_only_kind=len(kinds) == 1)
    is_common = row.failures[finding.fault.signature] >= (
        3 if row.is_given_up else _ENOUGH_TO_COMPARE
    )
    return retrial.by_structure() if is_common else finding


def _climbed(harness: Harness, rows: list[Row], spent: float) -> Climb:
    """It keeps clear of the limits found so far, so that what it finds is new."""
    known, promised = set[str](), harness.plan.promises
    for finding in (finding for row in rows for finding in row.findings):
        if finding.avoided_by is None:
            known.add(finding.fault.signature)
        elif set(finding.avoided_by.objectives) & set(harness.plan.promises.objectives):
            harness = harness.promising(finding.avoided_by)
    plan = harness.plan
    found = climb(harness, known, spent, overflows=plan.promises.max_weight != promised.max_weight)
    for finding in found.findings:
        _row_for(plan, rows, finding.fault.instance).findings.append(finding)
    return found


def _row_for(plan: Plan, rows: list[Row], instance: Instance) -> Row:
    """The first whose profile has room for its numbers."""
    bound = max(numbers.bound for numbers in numbers_of(instance))
    is_unlimited = instance.listed.unlimited.any()

    def has_room(row: Row) -> bool:
        profile = plan.profile(row.name)
        return profile.has_infinity if is_unlimited else profile.is_whole and bound <= profile.top

    return next(filter(has_room, rows), rows[0])


def replay(plan: Plan, instances: Sequence[Instance]) -> Audit:
    """One process gets them all in turn, and the last is judged."""
    if any(instance.options for instance in instances):
        plan.require_options_reach_the_solver()
    plan = probing.prepared(plan)
    if not plan.spec.is_told_the_objective:
        objective = plan.promises.objectives[0]
        instances = [with_objective(Sketch.of(one), objective).instance() for one in instances]
    *earlier, instance = instances
    _require_its_form_to_hold(plan, Sketch.of(instance))
    with Harness(plan) as harness:
        for other in earlier:
            harness.ask(other)
        fault, declined = harness.test(instance)
    row = Row("replay", int(not declined), int(declined), Sketch.of(instance).size)
    row.findings = [] if fault is None else [Finding(fault, tuple(earlier))]
    return _concluded(Audit(plan, [row]))


def _require_its_form_to_hold(plan: Plan, sketch: Sketch) -> None:
    """Or the solver would be judged on another graph than the one that it got."""
    form = input_for(plan.spec.input, plan.problem).promises(plan.kind)
    if form.fit(sketch, lambda: 1) != Promises().fit(sketch, lambda: 1):
        needs = " and ".join(form.in_words())
        raise InputError(f"--input {plan.spec.input} can hold only a graph that is {needs}")


def _concluded(audit: Audit) -> Audit:
    if not audit.findings and not any(row.cases > row.late for row in audit.rows):
        why = (
            "declined every graph"
            if not any(row.cases for row in audit.rows)
            else "was always late"
        )
        raise UndecidedError(f"the solver {why}, so nothing was judged")
    return audit
