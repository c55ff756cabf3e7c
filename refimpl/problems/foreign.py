"""Answers in the shapes that scipy, networkx and plain Python give them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Number
from typing import Any

import numpy as np

from refimpl.problems.answers import Answer, Triple, positioned
from refimpl.problems.errors import AmbiguityError, InputError
from refimpl.problems.instance import Instance
from refimpl.problems.matrices import matrix_of
from refimpl.problems.nodes import Node, Nodes, as_node
from refimpl.problems.numbers import finite
from refimpl.problems.parts import PARTS, from_parts, items, node_pairs


def as_answer(instance: Instance, given: Any) -> Answer:
    if isinstance(given, Mapping) and "verdict" in given and "answer" in given:
        answer = as_answer(instance, given["answer"])
        stated = answer.value if answer.value is not None else given.get("value")
        return replace(answer, value=None if stated is None else finite(stated))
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


def _native_pairs(instance: Instance, given: Any) -> dict[str, object]:
    if isinstance(given, Mapping):
        mates = node_pairs((u, v) for u, v in given.items() if v is not None)
        return {
            "pairs": _unordered(instance, [p for p in mates if p[1] != -1 or -1 in instance.right])
        }
    if isinstance(given, set | frozenset):
        return {"pairs": _unordered(instance, sorted(node_pairs(given), key=repr))}
    if (marked := _marked_cells(instance, given)) is not None:
        return {"pairs": _by_position(instance, marked)}
    listed = items(given, "the answer")
    if listed and all(isinstance(entry, Number) for entry in listed):
        return {"pairs": _mate_array(instance, listed)}
    if len(listed) == 2 and not any(isinstance(entry, tuple) for entry in listed):
        listed = _two_rows(instance, listed, from_scipy=isinstance(given, tuple))
    pairs = node_pairs(listed)
    if instance.bipartite and set(instance.left).isdisjoint(instance.right):
        pairs = [(v, u) if v in instance.left and u in instance.right else (u, v) for u, v in pairs]
    return {"pairs": _by_position(instance, pairs) if _holds_arrays(given) else pairs}


def _holds_arrays(given: Any) -> bool:
    return isinstance(given, np.ndarray) or any(isinstance(part, np.ndarray) for part in given)


def _by_position(instance: Instance, pairs: list[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """scipy knows only positions. They are plain to see where no node has a number for a name."""

    def namer(nodes: Nodes) -> dict[Node, Node]:
        return {} if any(str(name).isdigit() for name in nodes) else dict(enumerate(nodes))

    left, right = namer(instance.left), namer(instance.right)
    return [(left.get(u, u), right.get(v, v)) for u, v in pairs]


def _marked_cells(instance: Instance, given: Any) -> list[tuple[Node, Node]] | None:
    """The pairs of a permutation matrix, or of any other array of 0 and 1 of the graph's shape."""
    if not isinstance(given, np.ndarray) or given.shape != (
        len(instance.left),
        len(instance.right),
    ):
        return None
    if given.dtype.kind not in "biuf" or not np.isin(given, (0, 1)).all():
        return None
    marked = node_pairs(np.argwhere(given))
    if 2 not in given.shape or given.dtype == bool:
        return marked
    if given.sum(axis=1).max(initial=0) > 1:
        return None
    if given.shape[1] == 2 and set(marked) != set(node_pairs(given)):
        raise AmbiguityError('this may be pairs or a matrix; pass {"pairs": [[u, v], ...]}')
    return marked


def _two_rows(instance: Instance, two: list[Any], *, from_scipy: bool) -> list[Any]:
    """Two pairs, or scipy's array of rows and array of columns."""
    first, second = (list(map(as_node, items(row, "an entry of the answer"))) for row in two)
    if len(first) != len(second):
        return two
    as_arrays = [[u, v] for u, v in zip(first, second, strict=True)]
    if len(first) != 2:
        return as_arrays if from_scipy or len(set(first)) == len(first) else two
    likely, other = (as_arrays, [first, second]) if from_scipy else ([first, second], as_arrays)
    if instance.bipartite and likely[0][0] == likely[1][0] and other[0][0] != other[1][0]:
        raise AmbiguityError('this may be two pairs or two arrays; pass {"pairs": [[u, v], ...]}')
    return likely


def _unordered(instance: Instance, pairs: list[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """networkx gives a pair in either direction, or in both."""
    if not instance.bipartite:
        return list({frozenset(pair): pair for pair in pairs}.values())

    def fits(u: Node, v: Node) -> bool:
        return u in instance.left and v in instance.right

    turned = ((v, u) if fits(v, u) and not fits(u, v) else (u, v) for u, v in pairs)
    return list(dict.fromkeys(turned))


def _mate_array(instance: Instance, mates: list[Any]) -> list[tuple[Node, Node]]:
    """scipy's maximum_bipartite_matching gives a row per column or a column per row, or -1."""
    found = [(place, as_node(mate)) for place, mate in enumerate(mates) if mate != -1]
    if instance.serves_all_left or not instance.bipartite:
        return list(found) if instance.bipartite else _unordered(instance, list(found))
    readings: list[list[tuple[Node, Node]]] = []
    if len(mates) == len(instance.right):
        readings.append([(mate, place) for place, mate in found])
    if len(mates) == len(instance.left):
        readings.append(list(found))
    if len(readings) == 2 and not instance.weighted:
        return min(readings, key=lambda pairs: not _all_edges(instance, pairs))
    if not readings or set(readings[0]) != set(readings[-1]):
        raise AmbiguityError("one array does not say whether it lists rows or columns; pass pairs")
    return readings[0]


def _all_edges(instance: Instance, pairs: list[tuple[Node, Node]]) -> bool:
    if not all(u in instance.left and v in instance.right for u, v in pairs):
        return False
    chosen = positioned(instance, [(u, v, 1) for u, v in pairs])
    return bool((instance.graph.find(chosen) >= 0).all())


def _native_flow(instance: Instance, given: Any) -> dict[str, object]:
    if hasattr(given, "flow_value"):
        return {"value": given.flow_value, "flow": _net_flow(given.flow)}
    size = len(instance.left)
    if isinstance(given, np.ndarray) and given.shape == (size, size) == (3, 3):
        raise AmbiguityError('this may be arcs or a matrix; pass {"flow": [[u, v, f], ...]}')
    if getattr(given, "shape", None) == (size, size):
        return {"flow": _net_flow(given)}
    if isinstance(given, Mapping) and all(isinstance(out, Mapping) for out in given.values()):
        return {"flow": [(u, v, f) for u, out in given.items() for v, f in out.items()]}
    if isinstance(given, set | frozenset):
        return {"cut": given}
    listed = items(given, "the answer")
    if len(listed) == 2 and isinstance(listed[0], Number):
        return {"value": listed[0], **_native_flow(instance, listed[1])}
    if len(listed) == 2 and all(isinstance(side, set | frozenset) for side in listed):
        if listed[0] & listed[1] or listed[0] | listed[1] != set(instance.left):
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
