"""Results as JSON. A stored result is a certificate, and `verify` rereads it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from refimpl.conditions.registry import criteria_of
from refimpl.conditions.witness import FLOWS, NUMBER, Part
from refimpl.kernel.documents import FORMAT_VERSION, digest
from refimpl.kernel.result import Result
from refimpl.kernel.verdicts import Listed
from refimpl.problems.answers import OUTCOMES, Answer, Deviation, Triple
from refimpl.problems.bulk import collector_paused
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import show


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
    if isinstance(result.instance, Instance):
        document |= _listed_parts(result)
    else:
        from refimpl.kernel.diagrams import implicit_parts  # noqa: PLC0415  # needs `relations`

        document |= implicit_parts(result)
    return document | {"sha256": digest(document)}


def _run_document(run: Any) -> dict[str, object]:
    outcome = {"verdict": run.verdict.value, "value": plain(run.value)}
    return {"method": run.method, **outcome, "seconds": round(run.seconds, 4), **run.statistics}


def _listed_parts(result: Listed) -> dict[str, object]:
    kinds = criteria_of(result.problem).witness_parts(result.instance.settings)
    parts: dict[str, object] = {"answer": answer_document(result.answer)}
    if result.better is not None:
        parts["better"] = answer_document(result.better)
    if result.deviations is not None:
        parts["deviations"] = deviations_document(result.deviations)
    parts["witness"] = {
        key: _witness_part(kinds[key], entries) for key, entries in result.witness.items()
    }
    return parts | {"instance": instance_document(result.instance)}


def _witness_part(part: Part, entries: Any) -> object:
    if part.form:
        return part.form.document(entries)
    if part == FLOWS:
        return list(map(triples_document, entries))
    if part == NUMBER:
        return show(entries)
    if part.is_set:
        return list(map(name, entries))
    return [[name(node), show(number)] for node, number in entries]


def name(node: Node) -> str | int:
    return node if isinstance(node, str | int) else str(node)


def instance_document(instance: Instance) -> dict[str, object]:
    sides = {"left": instance.left, "right": instance.right}
    return {
        "problem": instance.problem,
        **{
            key: [[name(v), show(n)] for v, n in value] if isinstance(value, list) else name(value)
            for key, value in instance.stated_settings.items()
        },
        **{
            key: list(map(name, nodes))
            for key, nodes in (sides if instance.bipartite else {"nodes": instance.left}).items()
        },
        "edges": _edges_document(instance),
    }


def _edges_document(instance: Instance) -> list[list[str | int]]:
    edges = instance.listed
    has_one_weight = instance.weighted and type(instance).rows is Instance.rows
    if not has_one_weight or edges.unlimited.any():
        return [[name(u), name(v), *map(show, numbers)] for u, v, *numbers in instance.rows]
    # The same, a column at a time.
    left, right = (list(map(name, side)) for side in (instance.left, instance.right))
    weights = map(str if edges.weights.denominator == 1 else show, edges.weights.tolist())
    rows = zip(edges.tails.tolist(), edges.heads.tolist(), weights, strict=True)
    return [[left[u], right[v], weight] for u, v, weight in rows]


def triples_document(triples: list[Triple]) -> list[list[str | int]]:
    return [[name(u), name(v), show(amount)] for u, v, amount in triples]


def answer_document(answer: Answer) -> dict[str, object]:
    document: dict[str, object] = {}
    if answer.pairs is not None:
        document["pairs"] = [[name(u), name(v)] for u, v in answer.pairs]
    for part, triples in (("flow", answer.flow), ("tree", answer.tree)):
        if triples is not None:
            document[part] = triples_document(triples)
    if answer.cut is not None:
        document["cut"] = list(map(name, answer.cut))
    if answer.value is not None:
        document["value"] = show(answer.value)
    return document | {word: True for word in OUTCOMES if answer.get(word)}


def deviations_document(deviations: list[Deviation]) -> list[list[str | int]]:
    return [[name(u), name(v), show(claimed), show(true)] for u, v, claimed, true in deviations]


def plain(value: object) -> object:
    """Ready for `json`: fractions become exact strings, and unusual node names become text."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Fraction):
        return show(value)
    if isinstance(value, Mapping):
        return {key: plain(member) for key, member in value.items()}
    return [plain(item) for item in value] if isinstance(value, list) else str(value)
