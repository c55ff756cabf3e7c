"""Putting a graph to the solver, and judging its reply."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from time import time
from typing import NamedTuple, Self

from refimpl.audit.plan import Plan
from refimpl.audit.promises import Promises
from refimpl.audit.replies import Reply, has_kind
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
_MOST_AT_ONCE = 16  # graphs handed over together, which spares the processes most of their waiting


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

    def abandon(self) -> None:
        """Drop any reply that is still due."""
        self._runner.close()

    def _begin(self, instances: list[Instance], seconds: float | None) -> Callable[[], list[Reply]]:
        if self.plan.deadline is not None and time() > self.plan.deadline:
            raise TimeoutError("the audit's time limit was reached")
        allowed = (seconds or self.plan.case_seconds) + self.plan.spec.start_seconds
        return self._runner.begin(
            [(one, allowed + _SECONDS_PER_EDGE * len(one.listed)) for one in instances]
        )

    def _if_sent(self, reply: Reply) -> Reply:
        if isinstance(reply, Failure) and reply.kind == "unsent":
            raise InputError(
                f"this graph does not fit --input {self.plan.spec.input}: {reply.detail}"
            )
        return reply

    def ask(self, instance: Instance, seconds: float | None = None) -> Reply:
        return self._if_sent(self._begin([instance], seconds)()[0])

    def test(self, instance: Instance, seconds: float | None = None) -> Outcome:
        return self._outcome(instance, self.ask(instance, seconds))

    def test_each(
        self, instances: Iterable[Instance], seconds: Callable[[], float]
    ) -> Iterator[Outcome]:
        """The solver works on graphs while the last are judged. To stop early, `abandon` it."""
        source = iter(instances)
        waiting, begun = list(islice(source, 1)), None
        while waiting:
            replies = (begun or self._begin(waiting, seconds()))()
            answered, waiting = waiting[: len(replies)], waiting[len(replies) :]
            wanted = min(2 * len(replies), _MOST_AT_ONCE)
            waiting += islice(source, max(0, wanted - len(waiting)))
            goes_on = waiting and not has_kind(replies[-1], "hang")
            begun = self._begin(waiting, seconds()) if goes_on else None
            for instance, reply in zip(answered, replies, strict=True):
                yield self._outcome(instance, self._if_sent(reply))

    def _outcome(self, instance: Instance, reply: Reply) -> Outcome:
        if not isinstance(reply, Failure):
            return Outcome(self.judged(instance, reply.answer))
        if reply.kind == "ambiguous":
            raise InputError(f"the solver's answer cannot be read: {reply.detail}")
        if reply.kind == "declined":
            return Outcome(None, declined=True)
        kind = "infeasible" if reply.kind == "malformed" else reply.kind
        return Outcome(Fault(kind, reply.detail, instance))

    def judged(self, instance: Instance, answer: Answer) -> Fault | None:
        tolerance = self.plan.tolerance if is_rounded(instance) else None
        options = Options("exact", tolerance=tolerance, points_to_tolerance=False)
        certifier = Certifier(instance, options)
        is_exact = tolerance is None or instance.answer_parts[0] == "pairs"
        if _is_the_optimum(answer, certifier) or (is_exact and certifier.is_proved(answer)):
            return None
        result = certifier.check(answer)
        if result.verdict is Verdict.UNKNOWN:  # z3 may decide
            result = Certifier(instance, replace(options, prover="auto")).check(answer)
        if result.verdict is Verdict.UNKNOWN:
            raise UndecidedError(result.reason)
        if result or (self.plan.promises.values_only and _has_right_values(result, tolerance or 0)):
            return None
        lists_edges = instance.answer_parts[0] in answer
        kind = "infeasible" if lists_edges and result.value is None else "wrong"
        return Fault(kind, result.reason or "", instance, result)


def _is_the_optimum(answer: Answer, certifier: Certifier) -> bool:
    """A value alone that is the proved optimum needs no certificate of its own."""
    if answer.value is None or len(answer) > 1 or not certifier.best.criteria.one_optimum:
        return False
    optimum, tolerance = certifier.best.optimum.statement.value_if_any, certifier.options.tolerance
    return optimum is not None and abs(answer.value - optimum) <= abs(optimum) * (tolerance or 0)


def _has_right_values(tree: Listed, tolerance: Fraction | int) -> bool:
    if tree.deviations is None or tree.optimum is None:
        return False
    weights, stated = tree.instance.graph.weights, tree.answer.value
    numbers = [(pair.claimed, pair.true) for pair in tree.deviations]
    numbers += [] if stated is None else [(stated, tree.optimum)]
    return all(relative_error(said - true, true, weights) <= tolerance for said, true in numbers)
