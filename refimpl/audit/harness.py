"""Putting graphs to one solver, judging each reply, and shrinking a failure."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from refimpl.audit.promises import Promises
from refimpl.audit.shrinking import shrink
from refimpl.audit.sketch import Sketch, is_rounded
from refimpl.audit.solver_spec import SolverSpec
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.kernel.result import Verdict
from refimpl.kernel.verdicts import Listed
from refimpl.problems.answers import Answer
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure

# Shrinking is bounded by a count, not a clock, so that a seed gives the same graph every time.
_SHRINK_BUDGET = 1000
_COST_OF_A_HANG = 40
_QUICK_SECONDS = 0.1


@dataclass(frozen=True)
class Fault:
    kind: str  # "wrong", "infeasible", "exception", "crash" or "hang"
    reason: str
    result: Listed  # the refutation, or a certified solution if there was no answer to judge
    answer: Answer | None = None

    @property
    def instance(self) -> Instance:
        return self.result.instance

    @property
    def better(self) -> Answer:
        return self.result.better or self.result.answer

    @property
    def optimum(self) -> Fraction | None:
        return self.result.value if self.result.better is None else self.result.optimum


class Harness:
    def __init__(self, problem: str, spec: SolverSpec, timeout: float, tolerance: Fraction) -> None:
        self._runner, self._tolerance = spec.runner(problem), tolerance
        self._timeout = timeout + spec.start_seconds
        self._quick = min(self._timeout, _QUICK_SECONDS + spec.start_seconds)
        self.declined = 0

    def close(self) -> None:
        self._runner.close()

    def test(self, instance: Instance, timeout: float | None = None) -> Fault | None:
        reply = self._runner.ask(instance, timeout or self._timeout)
        tolerance = self._tolerance if is_rounded(instance) else None
        certifier = Certifier(instance, Options("exact", tolerance=tolerance))
        if isinstance(reply, Failure):
            if reply.kind == "ambiguous":
                raise InputError(f"the solver's answer cannot be read: {reply.detail}")
            if reply.kind == "declined":
                self.declined += 1
                return None
            solved = certifier.best.certified()
            return Fault(
                "infeasible" if reply.kind == "malformed" else reply.kind, reply.detail, solved
            )
        result = certifier.check(reply.answer)
        if result.verdict is Verdict.UNKNOWN:
            result = Certifier(instance, Options(tolerance=tolerance)).check(
                reply.answer
            )  # z3 may decide
        if result.verdict is Verdict.UNKNOWN:
            raise UndecidedError(result.reason)
        if result:
            return None
        lists_edges = instance.answer_parts[0] in reply.answer
        kind = "infeasible" if lists_edges and result.value is None else "wrong"
        return Fault(kind, result.reason or "", result, reply.answer)

    def shrunk(self, sketch: Sketch, fault: Fault, promises: Promises) -> Fault | None:
        """The smallest graph found with the same kind of fault. None if a hang does not recur."""
        spent, smallest = 0, fault

        def fails(candidate: Sketch) -> bool:
            nonlocal spent, smallest
            found = self.test(candidate.instance(), self._quick)
            spent += _COST_OF_A_HANG if found and found.kind == "hang" else 1
            if found and found.kind == fault.kind:
                smallest = found
            return found is not None and found.kind == fault.kind

        shrink(sketch, promises, fails, lambda: spent < _SHRINK_BUDGET)
        if fault.kind != "hang":
            return smallest
        # A short wait proves nothing, and nor does one long wait on a busy machine.
        return self.test(smallest.instance) or self.test(fault.instance)
