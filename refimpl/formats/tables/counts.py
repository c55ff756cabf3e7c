"""A first line that gives sizes, as in programming contests."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from refimpl.formats.request import node_named
from refimpl.formats.tables.cells import Row
from refimpl.problems.instance import Instance


class Counts(NamedTuple):
    words: str
    format: str | None = None  # of the table below
    sizes: tuple[int, ...] = ()  # of all the nodes, or of each side
    terminals: tuple[int, ...] = ()


UNCHECKED = Counts("counts")


def whole_numbers(row: Row) -> list[int]:
    """The row's numbers, if it holds nothing else and could be counts."""
    cells = row.cells[: sum(map(bool, row.cells))]  # a spreadsheet pads the row on the right
    numbers = [n for n in map(node_named, cells[:5]) if isinstance(n, int) and n >= 0]
    return numbers if len(numbers) == len(cells) <= 4 else []


def _ends(below: list[Row], *columns: int) -> set[str]:
    return {cell for _, cells in below for c in columns for cell in cells[c : c + 1]}


def _numbered_within(names: set[str], size: int) -> bool:
    return all(isinstance(n := node_named(name), int) and 0 <= n <= size for name in names)


def _holds(below: list[Row], nodes: int, edges: int) -> bool:
    if edges != len(below) or not nodes:
        return False
    names = _ends(below, 0, 1)
    return len(names) <= nodes or _numbered_within(names, nodes)


def nodes_and_edges(first: Row, below: list[Row]) -> Counts | None:
    match whole_numbers(first):
        case [nodes, edges] if _holds(below, nodes, edges):
            return Counts("the counts N M", "edges", (nodes,))
    return None


def sides_and_edges(first: Row, below: list[Row]) -> Counts | None:
    match whole_numbers(first):
        case [left, right, edges] if edges == len(below):
            tails, heads = _ends(below, 0), _ends(below, 1)
            is_numbered = _numbered_within(tails | heads, left + right)
            stands_out = len(below[0].cells) != 3 or not any(map(str.isdigit, tails))
            if len(tails) <= left and len(heads) <= right and (is_numbered or stands_out):
                return Counts("the counts L R M", "edges", (left, right))
    return None


def network_and_terminals(first: Row, below: list[Row]) -> Counts | None:
    match whole_numbers(first):
        case [nodes, edges, source, sink] if source != sink and max(source, sink) <= nodes:
            if len(below[0].cells) < 4 and _holds(below, nodes, edges):
                return Counts("the counts N M S T", "edges", (nodes,), (source, sink))
    return None


def rows_and_columns(first: Row, below: list[Row]) -> Counts | None:
    sizes, shape = whole_numbers(first), [len(below), len(below[0].cells)]
    if len(below) > 1 and shape in (sizes, sizes * 2):
        return Counts("the matrix's size", "matrix")
    return None


def edges_alone(first: Row, below: list[Row]) -> Counts | None:
    if whole_numbers(first) == [len(below)] and len(below[0].cells) in (2, 3):
        return Counts("the number of edges", "edges")
    return None


def least_width(kind: type[Instance]) -> int:
    """Of an edge list. Capacities may be left out, and most other weights may not."""
    return 3 if kind.weighted and not (kind.repeats_add or kind.weights_optional) else 2


def fitting(first: Row, below: list[Row], kind: type[Instance]) -> Iterator[Counts]:
    """Each kind of counts that is true of the rows below."""
    of_problem = sides_and_edges if kind.bipartite else network_and_terminals
    for form in (nodes_and_edges, of_problem, rows_and_columns, edges_alone):
        found = form(first, below)
        if found and (found.format == "matrix" or len(below[0].cells) >= least_width(kind)):
            yield found


def numbering(sizes: tuple[int, ...], named: list[set[object]]) -> list[range] | None:
    """All the nodes of each side, if the ones that are named show where the numbers start."""
    fits = [
        sides
        for sides in ([range(base, base + size) for size in sizes] for base in (0, 1))
        if all(
            isinstance(node, int) and node in side
            for side, nodes in zip(sides, named, strict=True)
            for node in nodes
        )
    ]
    return fits[0] if len(fits) == 1 else None
