"""What is wrong with a solver's answer, if anything."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from refimpl.audit.replies import Reply
from refimpl.audit.sketch import is_rounded
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.conditions.tolerance import relative_error
from refimpl.kernel.result import Verdict
from refimpl.kernel.verdicts import Listed
from refimpl.overrides import own
from refimpl.problems.answers import Answer
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure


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


class Leniency(NamedTuple):
    tolerance: Fraction | None  # for weights that a solver gets rounded
    values_only: bool  # of a cut tree


def fault_in(instance: Instance, answer: Answer, leniency: Leniency) -> Fault | None:
    tolerance = leniency.tolerance if is_rounded(instance) else None
    is_plainly_right = own("audit", instance.problem, "is_plainly_right", _is_never_plain)
    if is_plainly_right(instance, answer, tolerance):
        return None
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
    if result or (leniency.values_only and _has_right_values(result, tolerance or 0)):
        return None
    lists_edges = instance.answer_parts[0] in answer
    kind = "infeasible" if lists_edges and result.value is None else "wrong"
    return Fault(kind, result.reason or "", instance, result)


def passes(instance: Instance, reply: Reply, leniency: Leniency) -> bool:
    return not isinstance(reply, Failure) and fault_in(instance, reply.answer, leniency) is None


def _is_never_plain(instance: Instance, answer: Answer, tolerance: Fraction | None) -> bool:
    return False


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
