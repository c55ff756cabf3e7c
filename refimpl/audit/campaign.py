"""An audit: shards of graphs, each fixed by the seed, so that how they are run changes nothing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

from refimpl.audit import graphs
from refimpl.audit.adapters import adapter_named
from refimpl.audit.harness import Fault, Harness
from refimpl.audit.profiles import PROFILES
from refimpl.audit.promises import OBJECTIVES, Promises
from refimpl.audit.sketch import Sketch
from refimpl.audit.solver_spec import SolverSpec
from refimpl.certify.options import Options
from refimpl.conditions.registry import criteria_of
from refimpl.formats.answers.choosing import require_shape
from refimpl.problems import limits
from refimpl.problems.errors import InputError, UndecidedError, require_one_of
from refimpl.problems.instance import Instance
from refimpl.problems.progress import announce
from refimpl.processes.parallel import announce_bar, in_order

DEFAULT_CASES = 250
DEFAULT_CASE_SECONDS = 2.0
DEFAULT_TOLERANCE = Fraction(1, 10**6)
EXHAUSTIVE = "exhaustive"
_SHARD, _EXHAUSTIVE_SHARD, _MOST_GRAPHS, _LARGEST_SIZE = 250, 2000, 10**9, 30


@dataclass(frozen=True)
class Plan:
    problem: str
    spec: SolverSpec
    promises: Promises = field(default_factory=Promises)
    profiles: tuple[str, ...] = ()  # none means all that apply
    seed: int = 0
    cases: int = DEFAULT_CASES
    size: int = graphs.DEFAULT_SIZE
    exhaustive: int | None = None
    case_seconds: float = DEFAULT_CASE_SECONDS
    tolerance: Fraction = DEFAULT_TOLERANCE

    def __post_init__(self) -> None:
        for name in self.profiles:
            require_one_of("profile", name, tuple(PROFILES))
        if self.cases < 1 or not 0 < self.case_seconds < 10**6:
            raise InputError("the number of cases and the time for each must be positive")
        if not 2 <= self.size <= _LARGEST_SIZE:
            raise InputError(f"--size must be from 2 to {_LARGEST_SIZE}")
        if self.exhaustive is not None and not 2 <= self.exhaustive <= _LARGEST_SIZE:
            raise InputError(f"--exhaustive must be from 2 to {_LARGEST_SIZE}")
        Options(tolerance=self.tolerance)
        require_shape(self.kind, self.spec.answers.shape)

    @property
    def kind(self) -> type[Instance]:
        kind: type[Instance] = criteria_of(self.problem).kind
        return kind

    def harness(self) -> Harness:
        return Harness(self.problem, self.spec, self.case_seconds, self.tolerance)


@dataclass(frozen=True)
class Row:
    """One profile's outcome. It stops at its first fault."""

    name: str
    cases: int = 0
    declined: int = 0
    fault: Fault | None = None


@dataclass(frozen=True)
class Audit:
    plan: Plan
    rows: list[Row]

    @property
    def faults(self) -> list[tuple[str, Fault]]:
        return [(row.name, row.fault) for row in self.rows if row.fault]


def _prepared(plan: Plan) -> Plan:
    """Narrowed to what an adapter allows, with the solver probed."""
    allowed, promises = tuple(PROFILES), plan.promises
    if plan.spec.adapter is not None:
        adapter = adapter_named(plan.problem, plan.spec.adapter)
        allowed, promises = adapter.profiles, promises & adapter.promises
    allowed = allowed if plan.kind.weighted else allowed[:1]
    for name in set(plan.profiles) - set(allowed):
        raise InputError(f"the {name} profile does not apply here; these do: {', '.join(allowed)}")
    announce("starting the solver")
    spec = plan.spec.probed(_smoke_tests(plan.kind, promises), plan.case_seconds)
    spec = spec.with_shape_settled(_shape_probes(plan.kind, promises), plan.case_seconds)
    profiles = tuple(dict.fromkeys(plan.profiles)) or allowed
    return replace(plan, spec=spec, promises=promises, profiles=profiles)


def _smoke_tests(kind: type[Instance], promises: Promises) -> list[Instance]:
    objective = OBJECTIVES[promises.objectives[0] if "minimize" in kind.setting_names else "max"]
    terminals = (0, 1) if "source" in kind.setting_names else ()
    complete = replace(promises, complete=True)
    frames = (Sketch(kind, size, size, (), *objective, terminals) for size in (2, 3, 4))
    return [complete.fit(frame, lambda: 1).instance() for frame in frames]


def _shape_probes(kind: type[Instance], promises: Promises) -> list[Instance]:
    """Graphs whose best answers are not their own inverse, on sides of unequal size if allowed."""
    objective = OBJECTIVES[promises.objectives[0] if "minimize" in kind.setting_names else "max"]
    terminals = (0, 2) if "source" in kind.setting_names else ()
    best, other = (1, 5) if objective[0] else (5, 1)
    sides = [(4, 4), (4, 5 if kind.bipartite and not promises.square else 4)]
    sketches = (
        Sketch(
            kind,
            left,
            right,
            tuple((u, (u + 1) % right, best) for u in range(left)),
            *objective,
            terminals,
        )
        for left, right in dict.fromkeys(sides)
    )
    return [promises.fit(sketch, lambda: other).instance() for sketch in sketches]


def _run_shard(plan: Plan, shard: tuple[str, range]) -> Row:
    name, span = shard
    if plan.exhaustive:
        every = graphs.EveryGraph(plan.kind, plan.promises, plan.exhaustive)
        sketches = [every[index] for index in span if plan.promises.admits(every[index])]
    else:
        strategy = graphs.sketches(plan.kind, PROFILES[name], plan.promises, plan.size)
        sketches = graphs.sample(strategy, len(span), f"{plan.seed} {name} {span.start}")
        # A failure on numbers that a double holds says more than the loss of a last digit.
        sketches.sort(
            key=lambda sketch: any(float(w) != w for _, _, w in sketch.edges if w.denominator == 1)
        )
    with closing(plan.harness()) as harness:
        for tried, sketch in enumerate(sketches, 1):
            if fault := harness.test(sketch.instance()):
                declined = harness.declined
                announce(f"shrinking a failure in the {name} profile")
                if fault := harness.shrunk(sketch, fault, plan.promises):
                    return Row(name, tried - declined, declined, fault)
        return Row(name, len(sketches) - harness.declined, harness.declined)


def run(plan: Plan, jobs: int = 1, scheduler: str | None = None) -> Audit:
    plan = _prepared(plan)
    count, step, names = plan.cases, _SHARD, plan.profiles
    if plan.exhaustive:
        count = graphs.EveryGraph(plan.kind, plan.promises, plan.exhaustive).count
        step, names = _EXHAUSTIVE_SHARD, (EXHAUSTIVE,)
    limits.require_within(count, _MOST_GRAPHS, "graphs")
    rows = {name: Row(name) for name in names}

    def shards() -> Iterator[tuple[str, range]]:
        for name in names:
            for start in range(0, count, step):
                if rows[name].fault is None:
                    yield name, range(start, min(start + step, count))

    announce_bar("auditing", 0, count * len(rows))
    for part in in_order(partial(_run_shard, plan), shards(), jobs, scheduler):
        row = rows[part.name]
        if row.fault is None:
            rows[row.name] = replace(
                part, cases=row.cases + part.cases, declined=row.declined + part.declined
            )
        done = sum(count if row.fault else row.cases for row in rows.values())
        announce_bar("auditing", done, count * len(rows))
    return _concluded(plan, list(rows.values()))


def replay(plan: Plan, instance: Instance) -> Audit:
    plan = _prepared(plan)
    with closing(plan.harness()) as harness:
        fault = harness.test(instance)
    return _concluded(plan, [Row("replay", 1 - harness.declined, harness.declined, fault)])


def _concluded(plan: Plan, rows: list[Row]) -> Audit:
    if not any(row.cases for row in rows):
        raise UndecidedError("the solver declined every graph, so nothing was judged")
    return Audit(plan, rows)
