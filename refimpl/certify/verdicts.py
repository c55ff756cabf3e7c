"""Reaching a verdict on one answer. Only the conditions decide; searches merely propose."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from refimpl.certify import prover
from refimpl.certify.judge import Proof, Trial
from refimpl.certify.options import Options
from refimpl.certify.registry import judge_of
from refimpl.certify.result import Result, Verdict
from refimpl.certify.witnesses import by_name
from refimpl.problems.answers import Answer, Claim, StrayNodeError, Witness, answer_of, claim_of
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import approximately, show
from refimpl.problems.progress import announce

Listed: TypeAlias = Result[Instance, Answer]
_ROUNDING = Fraction(1, 10**9)
_LONG_NUMBER = re.compile(r"(?<![\w.])(\d*\.\d{13,}|\d{13,}/\d+|\d+/\d{13,})")


def _rounded(trial: Trial, refuted: Listed) -> str:
    """Exact numbers that differ in the seventeenth digit say nothing to a reader."""
    claimed, reason = trial.claim.value, refuted.reason or ""
    if claimed is not None and claimed != trial.value and reason.endswith(f" {show(claimed)}"):
        way = "more" if claimed > trial.value else "less"
        reason = (
            f"the value is {show(trial.value)}, and the claimed one is "
            f"{approximately(abs(claimed - trial.value))} {way}"
        )
    brief = _LONG_NUMBER.sub(lambda found: f"about {float(Fraction(found[0])):.6g}", reason)
    return f"{brief}; that may be rounding, which --tolerance 1e-9 allows"


class Hearing:
    """Judges answers to one instance."""

    def __init__(self, instance: Instance, options: Options) -> None:
        self.instance, self.options = instance, options
        self.judge = judge_of(instance.problem)

    @cached_property
    def best(self) -> Proof:
        """A certified optimum. It is worked out only for an answer that is wrong or incomplete."""
        solution = next(iter(self.judge.methods(self.options).values()))(self.instance)
        proof = self.prove(self.judge.trial(self.instance, solution.claim), solution.witness)
        if isinstance(proof, str):
            raise UndecidedError(f"refimpl's own explicit answer failed its check: {proof}")
        return proof

    def prove(self, trial: Trial, witness: Witness | None) -> Proof | str:
        """Run every condition, on the given witness or on one that the search finds."""
        if fault := trial.infeasibility():
            return fault
        found = witness or self.judge.search(self.instance, trial.claim)
        if isinstance(found, str):
            return found
        if fault := trial.shortfall(found) or trial.misstatement():
            return fault
        claim = self.judge.completed(trial.claim, found)
        return Proof(claim, found, trial.value, tuple(trial.conditions))

    @collector_paused()
    def check(self, answer: Answer) -> Listed:
        try:
            try:
                claim = claim_of(self.instance, answer)
            except StrayNodeError as stray:
                return self._refuted(answer, str(stray), ("exact",))
            return self.decide(claim, answer)
        except UndecidedError as limit:
            return self.unknown(answer, str(limit))

    def decide(self, claim: Claim, answer: Answer, witness: Witness | None = None) -> Listed:
        trial = self.judge.trial(self.instance, self.complete(claim))
        proof = self.prove(trial, witness)
        if isinstance(proof, Proof):
            return self.certified(trial, proof)
        if (result := self.sentence(claim, answer, trial, proof)) is not None:
            return result
        raise UndecidedError(f"refimpl failed to prove an answer that is optimal: {proof}")

    def sentence(
        self, claim: Claim, answer: Answer, trial: Trial | None = None, reason: str | None = None
    ) -> Listed | None:
        """The search is not trusted to accuse: None unless the certified optimum shows a fault."""
        trial = trial or self.judge.trial(self.instance, self.complete(claim))
        infeasibility = trial.infeasibility()
        fault = infeasibility or trial.shortfall_beside(self.best)
        found = fault or trial.misstatement()
        if not found:
            return None
        checked_by = self._confirm(trial, is_right=False) if fault else self._checkers_of(claim)
        if claim.edges is None and not fault:
            reason = self._wrong_value(claim)
        result = self._refuted(answer, reason or found, checked_by)
        if claim.edges is not None and not infeasibility:
            found_too = self.judge.findings(self.instance, claim, self.best, self.options)
            result = replace(
                result,
                value=trial.value,
                details=found_too.details,
                deviations=found_too.deviations,
            )
        return self._excused(result, trial)

    def complete(self, claim: Claim) -> Claim:
        """A value or a cut alone is judged together with the rest of an optimal answer."""
        if claim.edges is not None:
            return claim
        example = None
        if not self.judge.one_optimum and (size := round(claim.value or 0)) != self.best.value:
            example = self.judge.with_value(self.instance, size, self.options)
        return replace(claim, edges=(example or self.best.claim).edges)

    def certified(self, trial: Trial, proof: Proof) -> Listed:
        findings = self.judge.findings(self.instance, proof.claim, proof, self.options)
        return Result(
            Verdict.CERTIFIED,
            self.instance.problem,
            self.instance,
            answer_of(self.instance, proof.claim),
            proof.value,
            self._named(proof.witness),
            self._confirm(trial, is_right=True),
            proof.conditions,
            deviations=findings.deviations,
            details=findings.details,
        )

    def unknown(self, answer: Answer, reason: str) -> Listed:
        return Result(Verdict.UNKNOWN, self.instance.problem, self.instance, answer, reason=reason)

    def _refuted(self, answer: Answer, reason: str, checked_by: tuple[str, ...]) -> Listed:
        return Result(
            Verdict.REFUTED,
            self.instance.problem,
            self.instance,
            answer,
            witness=self._named(self.best.witness),
            checked_by=checked_by,
            conditions=self.best.conditions,
            reason=reason,
            optimum=self.best.value,
            better=answer_of(self.instance, self.best.claim),
        )

    def _excused(self, refuted: Listed, trial: Trial) -> Listed:
        tolerance = self.options.tolerance
        error = trial.error(self.best)
        if error is None:
            return refuted
        gap, cause = error
        if tolerance is None:
            return refuted if gap > _ROUNDING else replace(refuted, reason=_rounded(trial, refuted))
        if gap > tolerance:  # the first fault found may have been mere rounding
            return replace(refuted, reason=cause or refuted.reason, tolerance=tolerance, gap=gap)
        return replace(
            refuted,
            verdict=Verdict.CERTIFIED,
            value=trial.value,
            checked_by=("exact",),
            reason=None,
            deviations=None,
            details={},
            tolerance=tolerance,
            gap=gap,
        )

    def _wrong_value(self, claim: Claim) -> str:
        claimed = show(claim.value or Fraction(0))
        if self.judge.one_optimum:
            return f"the optimum is {show(self.best.value)}, not the claimed {claimed}"
        return f"no right answer has the value {claimed}"

    def _checkers_of(self, claim: Claim) -> tuple[str, ...]:
        """Of a wrong value. Where several values are right, it was z3 that ruled this one out."""
        if claim.edges is None and not self.judge.one_optimum:
            return ("z3",)
        return self._confirm(self.judge.trial(self.instance, self.best.claim), is_right=True)

    def _confirm(self, trial: Trial, *, is_right: bool) -> tuple[str, ...]:
        """Let z3 look for a witness by itself, if it is wanted. Gives the names of what ran."""
        if not self.options.wants_z3(is_small=trial.is_small):
            return ("exact",)
        announce("asking z3")
        if prover.satisfiable(trial.query(), self.options.timeout) != is_right:
            raise UndecidedError("z3 and the exact checker disagree, which is a fault in refimpl")
        return ("exact", "z3")

    def _named(self, witness: Witness) -> dict[str, object]:
        return by_name(self.instance, self.judge.witness_shapes(self.instance.settings), witness)
