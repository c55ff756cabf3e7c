"""Results as JSON. A stored result is a certificate, and `verify` rereads it."""

import hashlib
import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from refimpl.certify import verifying
from refimpl.certify.registry import judge_of
from refimpl.certify.result import Result, Verdict
from refimpl.certify.verdicts import Listed
from refimpl.formats import documents, json_text
from refimpl.formats.diagrams import implicit_parts, verify_implicit
from refimpl.formats.json_text import plain
from refimpl.formats.source import FilePath, Source
from refimpl.problems.answers import Answer, Shape
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, finite, show
from refimpl.problems.parts import from_parts

FORMAT_VERSION = 1
_UNDIGESTED = ("sha256", "witness", "runs", "read", "echo", "trace")  # none of them is a claim


@collector_paused()
def result_document(result: Result[Any, Any]) -> dict[str, object]:
    document: dict[str, object] = {
        "verdict": result.verdict.value,
        "problem": result.problem,
        "objective": result.instance.objective,
        "value": plain(result.value),
        "checked_by": list(result.checked_by),
        "format_version": FORMAT_VERSION,
    }
    optional = {
        "reason": result.reason,
        "optimum": plain(result.optimum),
        "tolerance": plain(result.tolerance),
        "gap": plain(result.gap),
        "conditions": list(result.conditions) or None,
        "details": plain(result.details) or None,
        "runs": [_run_document(run) for run in result.runs] or None,
    }
    document |= {key: value for key, value in optional.items() if value is not None}
    is_listed = isinstance(result.instance, Instance)
    document |= _listed_parts(result) if is_listed else implicit_parts(result)
    return document | {"sha256": _digest(document)}


def _run_document(run: Any) -> dict[str, object]:
    outcome = {"verdict": run.verdict.value, "value": plain(run.value)}
    return {"method": run.method, **outcome, "seconds": round(run.seconds, 4), **run.statistics}


def _listed_parts(result: Listed) -> dict[str, object]:
    shapes = judge_of(result.problem).witness_shapes(result.instance.settings)
    parts: dict[str, object] = {"answer": documents.answer_document(result.answer)}
    if result.better is not None:
        parts["better"] = documents.answer_document(result.better)
    if result.deviations is not None:
        name = documents.name
        parts["deviations"] = [
            [name(u), name(v), show(a), show(b)] for u, v, a, b in result.deviations
        ]
    parts["witness"] = {
        key: _witness_part(shapes[key], part) for key, part in result.witness.items()
    }
    return parts | {"instance": documents.instance_document(result.instance)}


def _witness_part(shape: Shape, part: Any) -> object:
    if shape is Shape.FLOWS:
        return list(map(documents.triples_document, part))
    if shape is Shape.NUMBER:
        return show(part)
    if shape.is_set:
        return list(map(documents.name, part))
    return [[documents.name(node), show(number)] for node, number in part]


def _digest(document: Mapping[str, object]) -> str:
    """Notices an edit that happens to leave the proof intact. It is no signature."""
    claims = {key: part for key, part in document.items() if key not in _UNDIGESTED}
    claim = json.dumps(claims, sort_keys=True, default=str)
    return hashlib.sha256(claim.encode()).hexdigest()


def verify_document(document: Any) -> Result[Any, Any]:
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
    if isinstance(document["instance"], Mapping) and "implicit" in document["instance"]:
        stated = _number(document, "optimum" if "better" in document else "value")
        result = verify_implicit(document, stated)
    else:
        result = _verify_listed(document)
    if result.problem != document["problem"]:
        return verifying.rejected(result.instance, result.answer, "it names two problems")
    if result and "sha256" in document and document["sha256"] != _digest(document):
        fault = "it was edited after it was written"
        return verifying.rejected(result.instance, result.answer, fault)
    return result


def _number(document: Mapping[str, object], key: str) -> Exact | None:
    with located(f'"{key}"'):
        return None if document.get(key) is None else finite(document[key])


def _verify_listed(document: Mapping[str, Any]) -> Listed:
    with located('"instance"'):
        instance = documents.instance_from(document["instance"])

    def answer(key: str) -> Answer:
        if not isinstance(document[key], Mapping):
            raise InputError(f'"{key}" must be a JSON object')
        with located(f'"{key}"'):
            return from_parts(instance, document[key]) if document[key] else Answer()

    tolerance = _number(document, "tolerance")
    certificate = verifying.Certificate(
        Verdict(document["verdict"]),
        instance,
        answer("answer"),
        document.get("witness"),
        _number(document, "value"),
        answer("better") if "better" in document else None,
        _number(document, "optimum"),
        None if tolerance is None else Fraction(tolerance),
    )
    return verifying.verify(certificate)


@collector_paused()
def verify_file(path: FilePath) -> Result[Any, Any]:
    source = Source.open(path)
    with located(source.name):
        if not json_text.is_json(source.text):
            raise InputError("this is not a certificate: it is not JSON")
        return verify_document(json_text.loads(source.text))
