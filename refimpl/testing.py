"""Assertions for pytest, or any other test runner."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from refimpl.api import check
from refimpl.audit import campaign
from refimpl.audit.campaign import (
    DEFAULT_CASE_SECONDS,
    DEFAULT_CASES,
    DEFAULT_TOLERANCE,
    Audit,
    Plan,
)
from refimpl.audit.graphs import DEFAULT_SIZE
from refimpl.audit.promises import OBJECTIVES, Promises
from refimpl.audit.solver_spec import SolverSpec
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import as_written
from refimpl.report import audits, terminal

__all__ = ["assert_optimal", "assert_passes_audit", "assert_solves"]

_Solver = Callable[[dict[str, Any]], object] | str
_Tolerance = float | Fraction | str


def assert_optimal(
    instance: Instance,
    answer: object,
    *,
    tolerance: _Tolerance | None = None,
    shape: str | None = None,
    base: int | str | None = None,
) -> None:
    """Fail, with the reason and a better answer, unless the answer is certified."""
    __tracebackhide__ = True
    result = check(instance, answer, tolerance=tolerance, shape=shape, base=base)
    if not result:
        raise AssertionError(f"{terminal.render(result)}\n{instance!r}")


def assert_passes_audit(
    problem: str,
    solver: _Solver | None = None,
    *,
    command: str | None = None,
    adapter: str | None = None,
    seed: int = 0,
    cases: int = DEFAULT_CASES,
    size: int = DEFAULT_SIZE,
    profiles: Iterable[str] = (),
    objectives: Iterable[str] = tuple(OBJECTIVES),
    square: bool = False,
    complete: bool = False,
    full: bool = False,
    non_negative: bool = False,
    non_zero: bool = False,
    simple: bool = False,
    tolerance: _Tolerance = DEFAULT_TOLERANCE,
    case_timeout: float = DEFAULT_CASE_SECONDS,
    shape: str | None = None,
    base: int | str | None = None,
) -> None:
    """Run `refimpl audit` on a function, which gets each instance as a dict in the JSON shape."""
    __tracebackhide__ = True
    promises = Promises(square, complete, full, non_negative, non_zero, simple, tuple(objectives))
    spec = SolverSpec(solver, command, adapter, AnswerHints(shape, base))
    limits = case_timeout, as_written(tolerance)
    plan = Plan(problem, spec, promises, tuple(profiles), seed, cases, size, None, *limits)
    _require_no_fault(campaign.run(plan))


def assert_solves(
    instance: Instance,
    solver: _Solver | None = None,
    *,
    command: str | None = None,
    adapter: str | None = None,
    tolerance: _Tolerance = DEFAULT_TOLERANCE,
    case_timeout: float = DEFAULT_CASE_SECONDS,
    shape: str | None = None,
    base: int | str | None = None,
) -> None:
    """Put one instance to a solver as an audit would: in a child process, with a time limit."""
    __tracebackhide__ = True
    spec = SolverSpec(solver, command, adapter, AnswerHints(shape, base))
    plan = Plan(instance.problem, spec, case_seconds=case_timeout, tolerance=as_written(tolerance))
    _require_no_fault(campaign.replay(plan, instance))


def _require_no_fault(audit: Audit) -> None:
    __tracebackhide__ = True
    if audit.faults:
        raise AssertionError(audits.render(audit, {}))
