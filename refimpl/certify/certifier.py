"""Bringing an answer to the kernel with a witness or an optimum, and wording what it says."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from time import perf_counter
from typing import Any

from refimpl.certify import confirming
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.conditions.criteria import Statement
from refimpl.kernel.result import Run, Verdict, undecided
from refimpl.kernel.sizes import judge_size
from refimpl.kernel.verdicts import Candidate, Listed
from refimpl.problems.answers import Answer, Claim, StrayNodeError, Witness, answer_of, claim_of
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import approximately, show

_SIZE_QUERY_SECONDS = 30
_ROUNDING = Fraction(1, 10**9)
_LONG_NUMBER = re.compile(r"(?<![\w.])(\d*\.\d{13,}|\d{13,}/\d+|\d+/\d{13,})")


class Certifier:
    """Gets verdicts on answers to one instance."""

    def __init__(self, instance: Instance, options: Options) -> None:
        self.instance, self.options = instance, options
        self.proposer = proposer_of(instance.problem)
        self._compiled_runs: tuple[Run, ...] = ()

    @cached_property
    def best(self) -> Candidate:
        """A proved optimum. It is worked out only for an answer that is wrong or incomplete."""
        name, solver = next(iter(self.proposer.methods(self.options).items()))
        start, solution = perf_counter(), solver(self.instance)
        seconds = perf_counter() - start
        candidate = Candidate(self.instance, solution.claim)
        if fault := self._prove(candidate, solution.witness):
            raise UndecidedError(f"refimpl's own explicit answer failed its check: {fault}")
        if "compiled_by" in solution.statistics:
            outcome = Verdict.CERTIFIED, candidate.optimum.value, seconds, solution.statistics
            self._compiled_runs = (Run(f"the optimum by {name}", *outcome),)
        return candidate

    def _prove(self, candidate: Candidate, witness: Witness | None) -> str | None:
        """With the given witness, or with one that the search finds."""
        statement = candidate.statement
        if statement.infeasibility:
            return self.proposer.explain(statement, statement.infeasibility)
        found = witness or self.proposer.search(statement)
        return found if isinstance(found, str) else candidate.prove(found)

    def is_proved(self, answer: Answer) -> bool:
        """Whether the kernel accepts a complete answer, without the cost of a result."""
        try:
            claim = claim_of(self.instance, answer)
            return claim.edges is not None and self.proves(claim)
        except (StrayNodeError, UndecidedError):
            return False

    def proves(self, claim: Claim) -> bool:
        return self._prove(Candidate(self.instance, claim), None) is None

    @collector_paused()
    def check(self, answer: Answer) -> Listed:
        result = self._checked(answer)
        return replace(result, runs=self._compiled_runs) if self._compiled_runs else result

    def _checked(self, answer: Answer) -> Listed:
        try:
            try:
                claim = claim_of(self.instance, answer)
            except StrayNodeError:
                return self.best.judge(answer)
            return self._partial(claim, answer) if claim.edges is None else self.decide(claim)
        except UndecidedError as limit:
            return undecided(self.instance, answer, str(limit))

    def decide(self, claim: Claim, witness: Witness | None = None) -> Listed:
        candidate = Candidate(self.instance, self.completed(claim))
        statement, fault = candidate.statement, self._prove(candidate, witness)
        if fault is None:
            return self._confirmed(candidate.certified(), statement, is_right=True)
        result = self.best.judge(answer_of(self.instance, statement.claim), self.options.tolerance)
        if result.verdict is Verdict.UNKNOWN:
            raise UndecidedError(f"refimpl failed to prove an answer that is optimal: {fault}")
        return self._explained(result, statement, fault)

    def _partial(self, claim: Claim, answer: Answer) -> Listed:
        """A value or a cut alone is judged together with the rest of an optimal answer."""
        result = self.best.judge(answer, self.options.tolerance)
        if result.verdict is Verdict.UNKNOWN:
            if self.options.prover == "exact":
                raise UndecidedError("only z3 can judge this size without its pairs")
            seconds = self.options.timeout or _SIZE_QUERY_SECONDS
            result = judge_size(self.best, answer, self.options.tolerance, seconds)
            if result or result.better is None or "z3" in result.checked_by:
                return result
            claim = replace(claim, edges=claim_of(self.instance, result.better).edges)
        candidate = Candidate(self.instance, self.completed(claim))
        fault = self._prove(candidate, None) if claim.cut is not None and not result else None
        return self._explained(result, candidate.statement, fault)

    def completed(self, claim: Claim) -> Claim:
        return claim if claim.edges is not None else self.best.statement.lent_to(claim)

    def _explained(self, result: Listed, statement: Statement[Any], fault: str | None) -> Listed:
        """`fault` is the search's own account, which says more than a condition's name."""
        optimum = self.best.optimum
        if result:
            return result if result.better else self._confirmed(result, statement, is_right=True)
        only_misstated = not (statement.infeasibility or statement.shortfall_beside(optimum))
        result = self._confirmed(result, statement, is_right=only_misstated)
        reason, error = result.reason or "", statement.error(optimum)
        if fault and not only_misstated and not (result.gap is not None and error and error.cause):
            reason = fault
        is_exact = result.tolerance is None and self.options.points_to_tolerance
        if is_exact and error and error.gap <= _ROUNDING:
            reason = _as_rounding(statement, reason)
        details = self.proposer.evidence(result.details, statement, optimum, self.options)
        return replace(result, reason=reason, details=details)

    def _confirmed(self, result: Listed, statement: Statement[Any], *, is_right: bool) -> Listed:
        """Let z3 look for a witness by itself, if it is wanted."""
        if not self.options.wants_z3(statement.size):
            return result
        query = confirming.query(statement, confirming.shape_of(result))
        asked = confirming.z3_agrees(query, self.options, is_right=is_right)
        return replace(result, checked_by=(*result.checked_by, "z3")) if asked else result


def _as_rounding(statement: Statement[Any], reason: str) -> str:
    """Exact numbers that differ in the seventeenth digit say nothing to a reader."""
    claimed, value = statement.claim.value, statement.value
    if claimed is not None and claimed != value and reason.endswith(f" {show(claimed)}"):
        way = "more" if claimed > value else "less"
        difference = approximately(abs(claimed - value))
        reason = f"the value is {show(value)}, and the claimed one is {difference} {way}"
    brief = _LONG_NUMBER.sub(lambda long: f"about {approximately(Fraction(long[0]), 6)}", reason)
    return f"{brief}; that may be rounding, which --tolerance 1e-9 allows"
