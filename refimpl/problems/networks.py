"""Edges out of networkx graphs. networkx itself is never imported."""

from collections.abc import Container, Iterable
from numbers import Number
from typing import Any

from refimpl.problems.errors import InputError
from refimpl.problems.nodes import Node, label

Row = tuple[Node, Node, object]
_NO_ATTRIBUTE = object()


def weighted_edges(graph: Any, weight: str | None, default: object) -> list[Row]:
    """A missing attribute has the default, unless no edge has it and some have another number."""
    numeric = {
        key
        for *_, data in graph.edges(data=True)
        for key, n in data.items()
        if isinstance(n, Number)
    }
    if weight and numeric and not any(weight in data for *_, data in graph.edges(data=True)):
        raise InputError(
            f"no edge has {weight!r}; name the attribute, such as {min(map(str, numeric))!r}"
        )
    return list(graph.edges(data=weight or _NO_ATTRIBUTE, default=default))


def two_sides(
    graph: Any, left: Iterable[Node] | None, weight: str | None
) -> tuple[list[Row], list[Node], list[Node]]:
    """The edges from left to right, and both sides. networkx marks sides with `bipartite`."""
    if left is None:
        marks = dict(graph.nodes(data="bipartite"))
        if None in marks.values():
            raise InputError("pass left=..., or give each node a `bipartite` attribute of 0 or 1")
        left = [node for node, mark in marks.items() if mark == 0]
    lefts = dict.fromkeys(left)
    rows = [oriented(row, lefts) for row in weighted_edges(graph, weight, 1)]
    return rows, list(lefts), [node for node in graph if node not in lefts]


def oriented(row: Row, lefts: Container[Node]) -> Row:
    """The edge, turned to start on the left."""
    u, v, weight = row
    if (u in lefts) == (v in lefts):
        raise InputError(f"the edge ({label(u)}, {label(v)}) has both ends on one side")
    return row if u in lefts else (v, u, weight)
