"""Rereading a stored result with the conditions alone: no solver and no search."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from refimpl.certify.judge import Proof
from refimpl.certify.options import Options
from refimpl.certify.result import Result, Verdict
from refimpl.certify.verdicts import Hearing, Listed
from refimpl.certify.witnesses import by_position
from refimpl.problems.answers import Answer, StrayNodeError, claim_of
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, show


@dataclass(frozen=True)
class Certificate:
    """What a stored result asserts."""

    verdict: Verdict
    instance: Instance
    answer: Answer
    witness: object
    value: Exact | None
    better: Answer | None
    optimum: Exact | None
    tolerance: Fraction | None


def verify(certificate: Certificate) -> Listed:
    options = Options("exact", tolerance=certificate.tolerance, may_search=False)
    hearing = Hearing(certificate.instance, options)
    if certificate.verdict is Verdict.UNKNOWN:
        return hearing.unknown(certificate.answer, "the file records a run with no verdict")
    try:
        return _reread(hearing, certificate)
    except InputError as fault:
        return rejected(certificate.instance, certificate.answer, str(fault))


def rejected(instance: Any, answer: Any, fault: str) -> Result[Any, Any]:
    reason = f"the certificate does not hold: {fault}"
    return Result(
        Verdict.REFUTED, instance.problem, instance, answer, checked_by=("exact",), reason=reason
    )


def _reread(hearing: Hearing, stored: Certificate) -> Listed:
    instance, judge = hearing.instance, hearing.judge
    witness = by_position(instance, judge.witness_shapes(instance.settings), stored.witness)
    proved = claim_of(instance, stored.better or stored.answer)
    if proved.edges is None:
        raise InputError(f"its answer has no {instance.answer_parts[0]}")
    trial = judge.trial(instance, proved)
    proof = hearing.prove(trial, witness)
    if not isinstance(proof, Proof):
        raise InputError(proof)
    _require_equal(stored.optimum if stored.better else stored.value, proof.value)
    if not stored.better:
        result = hearing.certified(trial, proof)
    else:
        hearing.best = proof
        result = _beside_optimum(hearing, stored.answer)
    if result.verdict is Verdict.CERTIFIED:
        _require_equal(stored.value, result.value)
        if stored.verdict is not Verdict.CERTIFIED:
            raise InputError("it accuses an answer that is right")
    return result


def _beside_optimum(hearing: Hearing, answer: Answer) -> Listed:
    """Judge an answer that was refuted, or let pass within a tolerance."""
    try:
        claim = claim_of(hearing.instance, answer)
    except StrayNodeError:
        return hearing.check(answer)
    if claim.edges is None and not hearing.judge.one_optimum:
        return hearing.unknown(answer, "only a search can rule out this value; run check again")
    result = hearing.sentence(claim, answer)
    if result is None:
        raise InputError("it accuses an answer that is right")
    return result


def _require_equal(stated: Exact | None, proved: Exact | None) -> None:
    if stated is None or proved is None:
        raise InputError("it states no value")
    if stated != proved:
        raise InputError(f"it states the value {show(stated)}, but its answer has {show(proved)}")
