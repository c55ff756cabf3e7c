"""Putting a graph to the solver, and judging its reply."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from time import monotonic, time
from typing import NamedTuple, Self

from refimpl.audit.plan import Plan
from refimpl.audit.promises import Promises
from refimpl.audit.replies import Reply
from refimpl.audit.sketch import is_rounded
from refimpl.audit.solver_spec import Runner
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.conditions.tolerance import relative_error
from refimpl.kernel.result import Verdict
from refimpl.kernel.verdicts import Listed
from refimpl.problems.answers import Answer
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure

_SECONDS_PER_EDGE = 1e-5  # to hand a graph over, which is not the solver's time


@dataclass(frozen=True)
class Fault:
    kind: str  # "wrong", "infeasible", "exception", "crash" or "hang"
    reason: str
    instance: Instance
    refutation: Listed | None = None  # None if there was no answer to judge

    @property
    def signature(self) -> str:
        """Faults that share it are reported as one."""
        if self.reason.startswith("RecursionError"):  # it strikes on any line
            return "RecursionError"
        if self.kind == "exception":
            return re.sub(r":.*?( \([^()]*, line \d+\))?$", r"\1", self.reason, count=1, flags=re.S)
        return self.reason.partition(";")[0] if self.kind == "crash" else self.kind

    @cached_property
    def result(self) -> Listed:
        """The refutation, or else a certified solution."""
        if self.refutation is not None:
            return self.refutation
        return Certifier(self.instance, Options("exact")).best.certified()

    @property
    def answer(self) -> Answer | None:
        return None if self.refutation is None else self.refutation.answer

    @property
    def better(self) -> Answer:
        return self.result.better or self.result.answer

    @property
    def optimum(self) -> Fraction | None:
        return self.result.value if self.result.better is None else self.result.optimum


class Outcome(NamedTuple):
    fault: Fault | None
    seconds: float  # the solver's own
    declined: bool = False

    @property
    def hung(self) -> bool:
        return self.fault is not None and self.fault.kind == "hang"


class Harness:
    def __init__(self, plan: Plan, runner: Runner | None = None) -> None:
        self.plan, self._runner = plan, runner or plan.spec.runner(plan.kind)

    def promising(self, more: Promises) -> Harness:
        """On the same runner, which saves loading the solver again."""
        return Harness(self.plan.promising(more), self._runner)

    def __enter__(self) -> Self:
        self.restart()
        return self

    def __exit__(self, *_: object) -> None:
        self._runner.close()

    def restart(self) -> None:
        """The next graph goes to a fresh process."""
        self._runner.restart()

    def ask(self, instance: Instance, seconds: float | None = None) -> tuple[Reply, float]:
        """The reply, and about how long the solver itself took over it."""
        if self.plan.deadline is not None and time() > self.plan.deadline:
            raise TimeoutError("the audit's time limit was reached")
        overhead = self.plan.spec.start_seconds + _SECONDS_PER_EDGE * len(instance.listed)
        start = monotonic()
        reply = self._runner.ask(instance, (seconds or self.plan.case_seconds) + overhead)
        if isinstance(reply, Failure) and reply.kind == "unsent":
            raise InputError(
                f"this graph does not fit --input {self.plan.spec.input}: {reply.detail}"
            )
        return reply, max(0.0, monotonic() - start - overhead / 2)

    def test(self, instance: Instance, seconds: float | None = None) -> Outcome:
        reply, taken = self.ask(instance, seconds)
        if not isinstance(reply, Failure):
            return Outcome(self.judged(instance, reply.answer), taken)
        if reply.kind == "ambiguous":
            raise InputError(f"the solver's answer cannot be read: {reply.detail}")
        if reply.kind == "declined":
            return Outcome(None, taken, declined=True)
        kind = "infeasible" if reply.kind == "malformed" else reply.kind
        return Outcome(Fault(kind, reply.detail, instance), taken)

    def judged(self, instance: Instance, answer: Answer) -> Fault | None:
        tolerance = self.plan.tolerance if is_rounded(instance) else None
        options = Options("exact", tolerance=tolerance, points_to_tolerance=False)
        result = Certifier(instance, options).check(answer)
        if result.verdict is Verdict.UNKNOWN:  # z3 may decide
            result = Certifier(instance, replace(options, prover="auto")).check(answer)
        if result.verdict is Verdict.UNKNOWN:
            raise UndecidedError(result.reason)
        if result or (self.plan.promises.values_only and _has_right_values(result, tolerance or 0)):
            return None
        lists_edges = instance.answer_parts[0] in answer
        kind = "infeasible" if lists_edges and result.value is None else "wrong"
        return Fault(kind, result.reason or "", instance, result)


def _has_right_values(tree: Listed, tolerance: Fraction | int) -> bool:
    if tree.deviations is None or tree.optimum is None:
        return False
    weights, stated = tree.instance.graph.weights, tree.answer.value
    numbers = [(pair.claimed, pair.true) for pair in tree.deviations]
    numbers += [] if stated is None else [(stated, tree.optimum)]
    return all(relative_error(said - true, true, weights) <= tolerance for said, true in numbers)
