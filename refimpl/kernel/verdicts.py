"""Verdicts on listed graphs.

An answer is certified only if it meets every condition under some witness. It is refuted only if
it breaks a condition of feasibility, misstates its value, or fails beside a certified optimum.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from refimpl.conditions.criteria import Optimum
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.witness import FLOWS, WitnessError
from refimpl.kernel.arrays import checked_claim, checked_witness
from refimpl.kernel.result import Result, Verdict, undecided
from refimpl.kernel.witnesses import by_name
from refimpl.problems.answers import Answer, Claim, StrayNodeError, Witness, answer_of, claim_of
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import show

Listed: TypeAlias = Result[Instance, Answer]


class Candidate:
    """A complete answer, from anywhere, that may be proved right."""

    def __init__(self, instance: Instance, claim: Claim) -> None:
        self.instance, self.criteria = instance, criteria_of(instance.problem)
        self.statement = self.criteria.statement(instance, checked_claim(instance, claim))
        self.parts = self.criteria.parts_for(instance.settings, self.statement.claim)
        self._witness: Witness | None = None

    def prove(self, witness: Witness) -> str | None:
        """Run every condition. Gives the first fault, or None if the answer is now proved."""
        statement, offered = self.statement, checked_witness(self.instance, witness)
        if statement.infeasibility:
            return statement.in_words(statement.infeasibility)
        parts = self.parts
        if len(offered.flows) != len(statement.edges) * (FLOWS in parts.values()):
            return "the witness needs one flow for each tree edge"
        try:
            fault = statement.shortfall(offered) or statement.misstatement()
        except WitnessError as error:
            return str(error)
        if fault is None:
            used = {*parts, *(v for n, p in parts.items() if p.form for v in p.form.vectors(n))}
            vectors = {name: part for name, part in offered.vectors.items() if name in used}
            self._witness = Witness(vectors, offered.flows)
        return fault

    @property
    def optimum(self) -> Optimum:
        if self._witness is None:
            raise UndecidedError("an answer was used before it was proved: a fault in refimpl")
        return Optimum(self.statement, self._witness)

    def certified(self) -> Listed:
        facts = self.statement.facts(self.optimum)
        return replace(self._proof(), details=facts.details, deviations=facts.deviations)

    def _proof(self) -> Listed:
        instance, (statement, witness) = self.instance, self.optimum
        return Result(
            Verdict.CERTIFIED,
            instance.problem,
            instance,
            answer_of(instance, self.criteria.completed(statement.claim, witness)),
            statement.value_if_any,
            by_name(instance, self.parts, witness),
            ("exact",),
            tuple(statement.conditions_run),
        )

    def judge(self, answer: Answer, tolerance: Fraction | None = None) -> Listed:
        """Any answer to the same instance, beside this proved one, which fills in what it lacks."""
        optimum = self.optimum
        try:
            claim = claim_of(self.instance, answer)
        except StrayNodeError as stray:
            return self.refuted(answer, str(stray))
        is_complete = claim.edges is not None
        other = Candidate(self.instance, optimum.statement.lent_to(claim))
        statement = other.statement
        if statement.infeasibility:
            result = self.refuted(answer, statement.in_words(statement.infeasibility))
        elif fault := statement.shortfall_beside(optimum) or statement.misstatement():
            result = self.refuted(answer, fault)
        elif other.prove(optimum.witness) is None:
            return other.certified()
        else:
            return undecided(self.instance, answer, "the answer is right, but lacks a witness")
        if is_complete and not statement.infeasibility:
            facts = statement.facts(optimum)
            result = replace(result, value=statement.value_if_any, **facts._asdict())
        result = result if tolerance is None else self._within(tolerance, other, result)
        is_wrong_value = result.reason == statement.misstatement() and not statement.claim.outcome
        if result or is_complete or not is_wrong_value:
            return result
        return self._wrong_value(result, Fraction(claim.value or 0))

    def refuted(self, answer: Answer, reason: str) -> Listed:
        proof = self._proof()
        return replace(
            proof,
            verdict=Verdict.REFUTED,
            answer=answer,
            value=None,
            reason=reason,
            optimum=proof.value,
            better=proof.answer,
        )

    def _within(self, tolerance: Fraction, other: Candidate, refuted: Listed) -> Listed:
        error = other.statement.error(self.optimum)
        if error is None:
            return refuted
        measured = replace(refuted, tolerance=tolerance, gap=error.gap)
        if error.gap > tolerance:  # the first fault found may have been mere rounding
            return replace(measured, reason=error.cause or refuted.reason)
        passed = replace(measured, verdict=Verdict.CERTIFIED, value=other.statement.value)
        return replace(passed, reason=None, details={}, deviations=None)

    def _wrong_value(self, refuted: Listed, claimed: Fraction) -> Listed:
        """Of a value given alone. Where several are right, one answer rules out no other size."""
        value = self.optimum.value
        if self.criteria.one_optimum:
            reason = f"the optimum is {show(value)}, not the claimed {show(claimed)}"
        elif round(claimed) == value:
            reason = f"no right answer has the value {show(claimed)}"
        else:
            reason = "only a search can rule out this value; run check again"
            return undecided(self.instance, refuted.answer, reason)
        return replace(refuted, reason=reason)
