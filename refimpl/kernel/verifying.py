"""Rereading a certificate with the conditions alone: no solver and no search.

Whatever it states is worked out again, but for the record of how the run went.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, Protocol

from refimpl.conditions.registry import criteria_of
from refimpl.kernel import documents, json_text
from refimpl.kernel.documents import FORMAT_VERSION, KEYS, digest
from refimpl.kernel.result import Result, Verdict, undecided
from refimpl.kernel.source import FilePath, Source
from refimpl.kernel.verdicts import Candidate
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import Answer, claim_of
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError, UndecidedError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, as_tolerance, finite, show
from refimpl.problems.parts import from_parts, items


def verify(path: FilePath, *, tolerance: float | Fraction | str | None = None) -> Result[Any, Any]:
    """Reread a certificate with the conditions alone: no solver and no search.

    `tolerance` is the most that you will accept. By default it is what the certificate states.
    """
    most, source = as_tolerance(tolerance), Source.open(path)
    with located(source.name), collector_paused():
        if not json_text.is_json(source.text):
            raise InputError("this is not a certificate: it is not JSON")
        return verify_document(json_text.loads(source.text), most)


def verify_document(document: Any, most: Fraction | None = None) -> Result[Any, Any]:
    _require_form(document)
    stored = _stored(document)
    if document["verdict"] == Verdict.UNKNOWN:
        return undecided(stored.instance, stored.answer, "the file records a run with no verdict")
    tolerance = as_tolerance(number_at(document, "tolerance"))
    figures = {key: number_at(document, key) for key in ("value", "optimum", "gap")}
    try:
        result = stored.judged(tolerance)
        if result.verdict is Verdict.UNKNOWN:
            return result
        _require_figures(document, figures, result)
        _require_details(document, result, stored)
        if result and "sha256" in document and document["sha256"] != digest(document):
            raise InputError("it was edited after it was written")
    except InputError as fault:
        reason = f"the certificate does not hold: {fault}"
        rejected = undecided(stored.instance, stored.answer, reason)
        return replace(rejected, verdict=Verdict.REFUTED, checked_by=("exact",))
    if result and tolerance is not None and most is not None and most < tolerance:
        result = stored.judged(most)
    return result


def _require_form(document: Any) -> None:
    if not isinstance(document, Mapping) or "format_version" not in document:
        raise InputError('this is not a certificate: it has no "format_version"')
    version = document["format_version"]
    if type(version) is not int or version != FORMAT_VERSION:
        raise InputError(
            f"format_version is {excerpt(version)}; this refimpl reads {FORMAT_VERSION}"
        )
    for key in ("verdict", "problem", "instance", "answer"):
        if key not in document:
            raise InputError(f'the certificate has no "{key}"')
    if document["verdict"] not in tuple(Verdict):
        raise InputError(f"unknown verdict {excerpt(document['verdict'])}")


def number_at(document: Mapping[str, object], key: str) -> Exact | None:
    with located(f'"{key}"'):
        return None if document.get(key) is None else finite(document[key])


class _Stored(Protocol):
    """A certificate's instance, answer and witness, listed or implicit."""

    instance: Any
    answer: Any

    def judged(self, tolerance: Fraction | None) -> Result[Any, Any]:
        """Raises an `InputError` if the witness proves nothing."""

    def confirms(self, key: str, stated: object, result: Result[Any, Any]) -> bool: ...


class _Listed:
    def __init__(self, document: Mapping[str, Any]) -> None:
        with located('"instance"'):
            self.instance: Instance = documents.instance_from(document["instance"])
            if unread := self.instance.notes.unread:  # it might change the question
                raise InputError(f"{unread[0]} would be left unread")
        documents.name_unread_keys(self.instance.notes, document, KEYS)
        self._document, self.answer = document, self._answer_at(document, "answer")
        self._better = self._answer_at(document, "better") if "better" in document else None

    def _answer_at(self, document: Mapping[str, Any], key: str) -> Answer:
        instance = self.instance
        if not isinstance(document[key], Mapping):
            raise InputError(f'"{key}" must be a JSON object')
        with located(f'"{key}"'):
            if unread := document[key].keys() - {
                *instance.answer_parts,
                *instance.outcomes,
                "value",
            }:
                raise InputError(f"key {excerpt(min(unread))} would be left unread")
            return from_parts(self.instance, document[key]) if document[key] else Answer()

    def judged(self, tolerance: Fraction | None) -> Result[Any, Any]:
        instance = self.instance
        claim = claim_of(instance, self.answer if self._better is None else self._better)
        if claim.edges is None or not self.answer:
            raise InputError(f"its answer has no {instance.answer_parts[0]}")
        self._proved = proved = Candidate(instance, claim)
        witness = by_position(instance, proved.parts, self._document.get("witness"))
        if fault := proved.prove(witness):
            raise InputError(fault)
        if self._better is None:
            return proved.certified()
        result = proved.judge(self.answer, tolerance)
        is_right = result.verdict is Verdict.UNKNOWN and proved.criteria.one_optimum
        if is_right or (result and result.gap is None):
            raise InputError("it accuses an answer that is right")
        return result

    def confirms(self, key: str, stated: object, result: Result[Any, Any]) -> bool:
        optimum, statement = self._proved.optimum, self._proved.statement
        try:
            if self._better is not None and key in result.details:
                statement = Candidate(self.instance, claim_of(self.instance, self.answer)).statement
            return statement.confirms(key, stated, optimum)
        except (LookupError, TypeError, ValueError, UndecidedError):  # it is not of its own form
            return False


def _stored(document: Mapping[str, Any]) -> _Stored:
    if isinstance(document["instance"], Mapping) and "implicit" in document["instance"]:
        from refimpl.kernel.diagrams import StoredImplicit  # noqa: PLC0415  # needs `relations`

        return StoredImplicit(document)
    return _Listed(document)


def _require_figures(
    document: Mapping[str, Any], stated: Mapping[str, Exact | None], result: Result[Any, Any]
) -> None:
    if result.problem != document["problem"]:
        raise InputError("it names two problems")
    if result and document["verdict"] != Verdict.CERTIFIED:
        raise InputError("it accuses an answer that is right")
    if document.get("objective", result.instance.objective) != result.instance.objective:
        raise InputError(f"its instance asks for {result.instance.objective}")
    best = result.value if result.better is None else result.optimum
    needed = ["value"] * bool(result) + ["optimum"] * (result.better is not None)
    if best is not None and any(stated[key] is None for key in needed):
        raise InputError("it states no value")
    true = {"value": result.value, "optimum": best, "gap": result.gap or (0 if result else None)}
    for key, number in stated.items():
        if number is not None and number != true[key]:
            found = "there is none" if true[key] is None else f"it is {show(true[key] or 0)}"
            raise InputError(f"it states the {key} {show(number)}, but {found}")
    for run in items(document.get("runs", []), "its runs"):
        is_certified = isinstance(run, Mapping) and run.get("verdict") == Verdict.CERTIFIED
        if (
            is_certified
            and criteria_of(result.problem).one_optimum
            and number_at(run, "value") != best
        ):
            raise InputError("one of its runs certifies another value")


def _require_details(
    document: Mapping[str, Any], result: Result[Any, Any], stored: _Stored
) -> None:
    for name in items(document.get("conditions", []), "its conditions"):
        if name not in result.conditions:
            raise InputError(f"it names a condition {excerpt(name)} that does not apply")
    if "deviations" in document and not documents.says_the_same(
        items(document["deviations"], "its deviations"), result.deviations
    ):
        raise InputError("its deviations are not those of its tree")
    details = document.get("details", {})
    if not isinstance(details, Mapping):
        raise InputError("its details are not a JSON object")
    for key, stated in details.items():
        is_derived = key in result.details and documents.says_the_same(stated, result.details[key])
        if not (is_derived or stored.confirms(key, stated, result)):
            raise InputError(f"its detail {excerpt(key)} is not true of its answer")
