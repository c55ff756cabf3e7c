"""Answers in the shapes that JSON, scipy and networkx give them."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from numbers import Number
from typing import Any

import numpy as np

from refimpl.problems.answers import Answer, Triple, positioned
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.matrices import matrix_of
from refimpl.problems.nodes import Node, as_node
from refimpl.problems.numbers import finite

PARTS = ("pairs", "flow", "cut", "tree", "value")
_OTHER_WORDS_FOR_VALUE = ("cost", "total", "weight", "size", "optimum")


def as_answer(instance: Instance, given: Any) -> Answer:
    if isinstance(given, Mapping) and "verdict" in given and "answer" in given:
        given = given["answer"]
    if isinstance(given, Number | Decimal | str):
        given = {"value": given}
    elif not _has_json_shape(instance, given):
        given = _NATIVE_SHAPES[instance.answer_parts[0]](instance, given)
    return from_parts(instance, given)


def _has_json_shape(instance: Instance, given: Any) -> bool:
    """Tell {"pairs": ...} from a dict keyed by nodes, one of which may be called "value"."""
    if not isinstance(given, Mapping) or not any(part in given for part in PARTS):
        return False
    if isinstance(given, Answer) or any(isinstance(claim, list) for claim in given.values()):
        return True
    return not all(key in instance.left or key in instance.right for key in given)


def refuse_near_misses(
    keys: Iterable[object], known: Collection[str], also: Collection[str]
) -> None:
    """Other keys may annotate a document, but a misspelt one would silently change its meaning."""
    for key in map(str, keys):
        close = difflib.get_close_matches(key.strip().lower(), known, 1, 0.75)
        if key not in known and (close or key.lower() in also):
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
            raise InputError(f"unknown key {excerpt(key)}; {hint}")


def from_parts(instance: Instance, given: Mapping[str, Any]) -> Answer:
    """From the JSON shape."""
    allowed = (*instance.answer_parts, "value")
    refuse_near_misses(given, PARTS, _OTHER_WORDS_FOR_VALUE)
    parts = {part: given[part] for part in PARTS if given.get(part) is not None}
    if not parts or not set(parts) <= set(allowed):
        wanted = " or ".join(f'"{part}"' for part in allowed)
        raise InputError(f"an answer to {instance.problem} gives {wanted}, and no other part")
    pairs = parts.get("pairs")
    return Answer(
        pairs=None if pairs is None else _pairs(pairs),
        flow=triples(parts["flow"], "flow") if "flow" in parts else None,
        tree=triples(parts["tree"], "tree") if "tree" in parts else None,
        cut=list(map(as_node, items(parts["cut"], "cut"))) if "cut" in parts else None,
        value=finite(parts["value"]) if "value" in parts else None,
    )


def items(given: object, what: str) -> list[Any]:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list, not {excerpt(given)}")
    return list(given)


def rows(given: object, width: int, what: str) -> list[list[Any]]:
    found = [items(row, f"an entry of {what}") for row in items(given, what)]
    for number, row in enumerate(found, 1):
        if len(row) != width:
            raise InputError(f"entry {number} of {what} needs {width} items: {excerpt(row)}")
    return found


def _pairs(given: object) -> list[tuple[Node, Node]]:
    return [(as_node(u), as_node(v)) for u, v in rows(given, 2, "pairs")]


def triples(given: object, what: str) -> list[Triple]:
    listed = rows(given, 3, what)
    with located(what):
        return [(as_node(u), as_node(v), finite(amount)) for u, v, amount in listed]


def _native_pairs(instance: Instance, given: Any) -> dict[str, object]:
    if isinstance(given, Mapping | set | frozenset):
        pairs = _pairs(given.items() if isinstance(given, Mapping) else given)
        return {"pairs": _unordered(instance, pairs)}
    if isinstance(given, np.ndarray) and given.ndim == 1 and given.size:
        return {"pairs": _mate_array(instance, given)}
    listed = items(given, "the answer")
    if len(listed) == 2:
        first, second = (items(half, "an entry of the answer") for half in listed)
        from_scipy = isinstance(given, tuple) and isinstance(given[0], np.ndarray)
        if len(first) == len(second) and (from_scipy or len(first) != 2):
            return {"pairs": list(zip(first, second, strict=True))}
    return {"pairs": listed}


def _unordered(instance: Instance, pairs: list[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """networkx gives a pair in either direction, or in both."""
    if not instance.bipartite:
        return list({frozenset(pair): pair for pair in pairs}.values())

    def fits(u: Node, v: Node) -> bool:
        return u in instance.left and v in instance.right

    turned = ((v, u) if fits(v, u) and not fits(u, v) else (u, v) for u, v in pairs)
    return list(dict.fromkeys(turned))


def _mate_array(instance: Instance, mates: Any) -> list[tuple[Node, Node]]:
    """scipy's maximum_bipartite_matching gives a row per column or a column per row, or -1."""
    found = [(place, as_node(mate)) for place, mate in enumerate(mates.tolist()) if mate != -1]
    readings: list[list[tuple[Node, Node]]] = []
    if len(mates) == len(instance.right):
        readings.append([(mate, place) for place, mate in found])
    if len(mates) == len(instance.left):
        readings.append(list(found))
    if len(readings) == 2 and not instance.weighted:
        return min(readings, key=lambda pairs: not _all_edges(instance, pairs))
    if not readings or set(readings[0]) != set(readings[-1]):
        raise InputError("one array does not say whether it lists rows or columns; pass pairs")
    return readings[0]


def _all_edges(instance: Instance, pairs: list[tuple[Node, Node]]) -> bool:
    if not all(u in instance.left and v in instance.right for u, v in pairs):
        return False
    chosen = positioned(instance, [(u, v, 1) for u, v in pairs])
    return bool((instance.graph.find(chosen) >= 0).all())


def _native_flow(instance: Instance, given: Any) -> dict[str, object]:
    if hasattr(given, "flow_value"):
        return {"value": given.flow_value, "flow": _net_flow(given.flow)}
    if isinstance(given, Mapping) and all(isinstance(out, Mapping) for out in given.values()):
        return {"flow": [(u, v, f) for u, out in given.items() for v, f in out.items()]}
    if isinstance(given, set | frozenset):
        return {"cut": given}
    listed = items(given, "the answer")
    if len(listed) == 2 and isinstance(listed[0], Number):
        return {"value": listed[0], **_native_flow(instance, listed[1])}
    if len(listed) == 2 and all(isinstance(side, set | frozenset) for side in listed):
        if listed[0] & listed[1] or len(listed[0] | listed[1]) != len(instance.left):
            raise InputError("the two sides of the cut do not split the nodes between them")
        return {"cut": listed[0]}
    return {"flow": listed}


def _net_flow(sparse: Any) -> list[Triple]:
    """scipy stores a flow f from u to v a second time, as -f from v to u."""
    entries = matrix_of(sparse).entries
    ends = zip(entries.tails.tolist(), entries.heads.tolist(), strict=True)
    net = dict(zip(ends, entries.weights.tolist(), strict=True))
    return [(u, v, f) for (u, v), f in net.items() if f > 0 or (f < 0 and net.get((v, u)) != -f)]


def _native_tree(instance: Instance, given: Any) -> dict[str, object]:
    return {"tree": given.edges(data="weight") if hasattr(given, "edges") else given}


_NATIVE_SHAPES: dict[str, Callable[[Instance, Any], dict[str, object]]] = {
    "pairs": _native_pairs,
    "flow": _native_flow,
    "tree": _native_tree,
}
