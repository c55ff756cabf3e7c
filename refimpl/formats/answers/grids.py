"""Answers as matrices: marks for pairs, or amounts for a flow or a tree."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from refimpl.formats.answers import kinds, views
from refimpl.formats.answers.numbering import Holds, nodes_along, nodes_in
from refimpl.formats.answers.pairing import once_each, several_mates
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.formats.answers.views import GridView
from refimpl.problems.answers import Answer, Triple
from refimpl.problems.errors import InputError
from refimpl.problems.nodes import Node, Nodes, as_node
from refimpl.problems.numbers import Exact


def grid_of_graph(given: Any, request: AnswerRequest) -> GridView | None:
    """The grid view, if its rows and columns are nodes. Labels let it leave some nodes out."""
    instance = request.instance
    grid = views.grid(given, lambda *shape: shape == request.sides)
    if grid is None:
        return None
    if _spans(grid, instance.left, instance.right):
        return grid
    if grid.rows is not None and _spans(grid, instance.right, instance.left):
        request.notes.chose("rows are right nodes")
        return GridView(grid.cells.T, grid.columns, grid.rows)
    return grid if grid.is_sparse and not request.strict else None


def _spans(grid: GridView, *sides: Nodes) -> bool:
    def spans(labels: Sequence[Any] | None, length: int, nodes: Nodes) -> bool:
        if labels is None or (_only_count(labels) and length == len(nodes)):
            return length == len(nodes)
        is_whole = length == len(nodes) or not _only_count(labels) or has_names
        return is_whole and all(_node(label) in nodes for label in labels)

    has_names = not all(_only_count(labels or []) for labels in (grid.rows, grid.columns))
    return all(map(spans, (grid.rows, grid.columns), grid.shape, sides))


def _only_count(labels: Sequence[Any]) -> bool:
    return list(map(str, labels)) == list(map(str, range(len(labels))))


def _node(label: Any) -> Node:
    return None if kinds.is_missing(label) or label == "" else as_node(label)


def filled_cells(grid: GridView, request: AnswerRequest) -> list[Triple]:
    """The cells that are not 0, by node."""
    kept = grid.entries
    if kept.infinite.any():
        raise InputError("an amount in the answer is infinite")
    sides = request.instance.left, request.instance.right
    axes = zip((grid.rows, grid.columns), grid.shape, sides, strict=True)
    rows, columns = (_axis(request, *axis) for axis in axes)
    cells = zip(kept.tails.tolist(), kept.heads.tolist(), kept.weights.tolist(), strict=True)
    return [(rows[u], columns[v], amount) for u, v, amount in cells]


def _axis(request: AnswerRequest, labels: list[Any] | None, size: int, nodes: Nodes) -> list[Node]:
    if labels is None or (_only_count(labels) and not all(name in nodes for name in labels)):
        return nodes_along(request, nodes, size)
    names = list(map(as_node, labels))
    if all(name in nodes for name in names):
        return names
    return nodes_in(request, [(nodes, names)], Holds.NAMES)[0]


def marks(grid: GridView, request: AnswerRequest) -> list[bool] | None:
    """For each filled cell, whether it is 1. None unless every one is 0 or 1."""
    try:
        entries = grid.entries
    except InputError:
        return None
    return None if entries.infinite.any() else as_marks(entries.weights.tolist(), request)


def as_marks(amounts: Sequence[Exact], request: AnswerRequest) -> list[bool] | None:
    """A linear program's 0.9999999 is a 1 only if the user gave a tolerance that covers it."""
    slack = request.hints.tolerance or 0
    distinct = set(amounts) - {0, 1}
    if any(min(max(x, -x), max(x - 1, 1 - x)) > slack for x in distinct):
        return None
    if distinct:
        request.notes.chose("marks rounded to 0 and 1")
    return [2 * amount > 1 for amount in amounts]


def is_plainly_marks(given: Any, request: AnswerRequest) -> bool:
    """A grid of 0 and 1 that is too large to be pairs, which would need other numbers."""
    grid = grid_of_graph(given, request)
    if grid is None or marks(grid, request) is None:
        return False
    most_pairs = 4 if any(several_mates(request.instance)) else 2  # of the nodes 0 and 1
    return (
        min(grid.shape) > 2 or max(grid.shape) > most_pairs or not _only_count(grid.columns or [])
    )


def is_plainly_grid(given: Any, request: AnswerRequest) -> bool:
    """Whatever its cells hold: it is sparse, too wide for pairs, or headed by nodes."""
    grid = grid_of_graph(given, request.afresh())
    if grid is None:
        return False
    return hasattr(given, "tocoo") or grid.shape[1] > 3 or not _only_count(grid.columns or [])


def matrix_of_marks(given: Any, request: AnswerRequest) -> Answer | None:
    grid = grid_of_graph(given, request)
    found = None if grid is None else marks(grid, request)
    if found is None and not request.strict and is_plainly_grid(given, request):
        raise InputError(
            "a matrix of pairs holds only 0 and 1; if these are off by rounding, add --tolerance"
        )
    if grid is None or found is None:
        return None
    cells = zip(filled_cells(grid, request), found, strict=True)
    pairs = [(u, v) for (u, v, _), is_marked in cells if is_marked]
    repeats_a_row = len({u for u, _ in pairs}) < len(pairs)
    repeats_a_row &= not several_mates(request.instance)[0]
    could_be_pairs = views.records(given, 2) is not None and not is_plainly_marks(given, request)
    if request.strict and repeats_a_row and could_be_pairs:
        return None
    return Answer(pairs=once_each(request.instance, pairs))


SHAPES = (AnswerShape("matrix", "pairs", "a matrix of 0 and 1", matrix_of_marks),)
