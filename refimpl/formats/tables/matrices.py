"""The instance in a matrix, with or without labels, and in OR-Library's run of numbers."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from refimpl.formats import bulk
from refimpl.formats.bulk import building
from refimpl.formats.bulk.columns import columns
from refimpl.formats.bulk.decimals import decimals
from refimpl.formats.request import Request, count_in, node_named, on_lines, require_count
from refimpl.formats.tables import capacities, margins, marks
from refimpl.formats.tables.cells import Row, is_number, plain_numbers
from refimpl.formats.tables.table import Layout, Table
from refimpl.problems import limits
from refimpl.problems.edges import Entries
from refimpl.problems.errors import AmbiguityError, InputError, excerpt, located
from refimpl.problems.instance import Instance, Place
from refimpl.problems.matrices import ABSENT, Matrix
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Extended, Indices, parse

_NO_EDGE = frozenset((*ABSENT, *marks.NOT_AVAILABLE))


def read_or_library(request: Request, rows: list[Row]) -> Instance:
    """The size n, then n * n numbers; or, in the sparse files, a line `row column cost` each."""
    header, *body = rows
    with located(f"line {header.line}"):
        size = count_in(header.cells[0], "the size")
        limits.require_within(size, limits.NODES, "nodes")
    body = [Row(header.line, header.cells[1:]), *body] if header.cells[1:] else body
    cells = [cell for row in body for cell in row.cells]
    if size > 3 and len(cells) != size**2 and body and _lists_cells(body, size):
        request.note("OR-Library list, numbered from 1")
        nodes, place = range(1, size + 1), on_lines([row.line for row in body])
        edges = [(int(row.cells[0]), int(row.cells[1]), row.cells[2]) for row in body]
        return request.kind.build(edges, request.settings, nodes, nodes, place)
    require_count(len(cells), size**2, "numbers", header.line)
    request.note("OR-Library matrix, numbered from 0")
    lines = [row.line for row in body for _ in row.cells]
    return _instance(request, cells, lines, (Nodes(range(size)), Nodes(range(size))))


def _lists_cells(body: list[Row], size: int) -> bool:
    ends = [cells[:2] for _, cells in body]
    if any(len(cells) != 3 for _, cells in body) or not all(
        (u + v).isdecimal() and len(u + v) < 20 for u, v in ends
    ):
        return False
    return {int(u) for u, _ in ends} == set(range(1, size + 1))


def read_matrix(request: Request, table: Table, layout: Layout) -> Instance:
    whole = table.block(layout.header, layout.index)
    weights = capacities.without(whole, table, request.hints.capacities)
    kept, left_out = margins.without(weights, layout.margins, table)
    top, side, body = kept
    if not body or not body[0].cells:
        raise InputError(f"line {whole.body[0].line}: there are no weights besides the margins")
    left = Nodes(range(len(body))) if side is None else _names(side, "row")
    right = Nodes(range(len(body[0].cells))) if top is None else _names(top, "column")
    if top and not side and not request.kind.bipartite and len(left) == len(right):
        left = right
    if len(left) != len(right) and not request.kind.bipartite:
        names = f"if line {body[0].line} names the nodes, add --format labelled-matrix; "
        raise InputError(
            f"{request.kind.problem} needs a square matrix, not {len(left)} by {len(right)}; "
            f"{names * (len(left) == len(right) + 1 and not top)}"
            "if this is an edge list, add --format edges"
        )
    request.note("labelled matrix" if top or side else "matrix, numbered from 0")
    if top and side:
        request.source.notes.sides = _sides_in_corner(table.boxed[0].cells[0])
    request = capacities.read_into(request, whole, table, kept)
    for part in left_out:
        request.source.notes.left_unread(part)
    cells = _without_marks(request, [cell for row in body for cell in row.cells])
    lines = [row.line for row in body for _ in row.cells]
    _require_unmixed(cells, lines)
    cells = plain_numbers(cells, lines, table.delimiter, request.hints.decimal)
    return _instance(request, cells, lines, (left, right))


def _sides_in_corner(corner: str) -> tuple[str, str]:
    """A corner says what the rows are, and after a slash what the columns are."""
    rows, _, across = corner.replace("\\", "/").partition("/")
    return rows, across


def _without_marks(request: Request, cells: list[str]) -> list[str]:
    """A grid of yes and no as one of numbers."""
    found, kind, told = marks.meanings(cells), request.kind, request.hints.zeros_are_edges
    if not found or (kind.weighted and marks.are_numbers(found)):
        return cells
    denials = {cell for cell, says_yes in found.items() if not says_yes and cell not in _NO_EDGE}
    if marks.are_digits(found):
        is_doubtful = not _NO_EDGE.isdisjoint(found) and any(found.values())
    else:
        is_doubtful = kind.weighted and not kind.repeats_add
    if denials and is_doubtful and told is None:
        raise AmbiguityError(
            f"a cell of {min(denials)!r} may be no edge (--zeros absent) "
            "or an edge of weight 0 (--zeros edge); say which"
        )
    if marks.are_digits(found):
        return cells
    request.note("cells of yes and no")
    return ["1" if found[cell] else "0" if told and cell in denials else "" for cell in cells]


def _require_unmixed(cells: list[str], lines: list[int]) -> None:
    """If a grid starts with marks and they are still there, some other cell is to blame."""
    first = next((cell for cell in cells if cell not in _NO_EDGE), "")
    if marks.are_numbers([first]) or not marks.are_words([first]):
        return
    for cell, line in zip(cells, lines, strict=True):
        if not is_number(cell) and not marks.meanings([first, cell]):
            raise InputError(f"line {line}: {excerpt(cell)} says neither yes nor no")


def _names(cells: list[str], what: str) -> Nodes:
    if not all(cells):
        raise InputError(f"{what} {cells.index('') + 1} has no label")
    with located(f"the {what} labels"):
        return Nodes(map(node_named, cells))


def _instance(
    request: Request, cells: list[str], lines: list[int], names: tuple[Nodes, Nodes]
) -> Instance:
    limits.require_within(len(cells), limits.EDGES, "cells")
    present = [index for index, cell in enumerate(cells) if cell not in _NO_EDGE]
    if not set(marks.NOT_AVAILABLE).isdisjoint(cells):
        request.note("NA is no edge")
    left, right = names
    tails, heads = np.divmod(np.array(present, dtype=np.int64), max(1, len(right)))

    def place(entry: int) -> str:
        return f"line {lines[present[entry]]}, column {right.label(int(heads[entry]))}"

    entries = _entries(tails, heads, [cells[index] for index in present], place)
    matrix, zeros = (
        Matrix(len(left), len(right), entries, dense=True),
        request.hints.zeros_are_edges,
    )
    return request.kind.build_from_matrix(matrix, request.settings, names, place, zeros)


def _entries(tails: Indices, heads: Indices, cells: list[str], place: Place) -> Entries:
    if len(lines := "\n".join(cells)) > bulk.LARGE:
        with suppress(bulk.IrregularError):
            [column] = columns(lines, 1, ",")
            bulk.require(len(column) == len(cells))
            return building.entries(tails, heads, decimals(column))
    weights: list[Extended] = []
    try:
        weights.extend(map(parse, cells))
    except InputError as error:
        hint = "; an empty cell or - means no edge" * str(error).endswith("is not a number")
        raise InputError(f"{place(len(weights))}: {error}{hint}") from None
    return Entries.of(tails, heads, weights)
