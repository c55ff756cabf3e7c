"""Edges out of networkx graphs. networkx itself is never imported."""

from collections.abc import Container, Iterable
from typing import Any

from refimpl.problems.errors import InputError
from refimpl.problems.nodes import Node, label

Row = tuple[Node, Node, object]


def weighted_edges(graph: Any, weight: str, default: object) -> list[Row]:
    return list(graph.edges(data=weight, default=default))


def two_sides(
    graph: Any, left: Iterable[Node] | None, weight: str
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
