"""Rows of cells as a matrix, with or without labels, and OR-Library's run of numbers."""

from __future__ import annotations

import numpy as np

from refimpl.formats.request import Request, count_in, node_named, on_lines, require_count
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import Row, is_text, plain_numbers, usual_width
from refimpl.problems import limits
from refimpl.problems.errors import InputError, counted, located
from refimpl.problems.instance import Instance
from refimpl.problems.matrices import ABSENT, Entries, Matrix
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Extended, parse

_SETTLE = "say which with --format labelled-matrix or --format matrix"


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


def read_matrix(request: Request, rows: list[Row], delimiter: str, shape: str | None) -> Instance:
    rows = _rectangular(rows)
    filled = [row for row in rows if any(row.cells)]
    margin = min(next(c for c, cell in enumerate(row.cells) if cell) for row in filled)
    table = [Row(line, cells[margin:]) for line, cells in filled]
    has_header, has_labels = _labels(table, shape)
    if has_header and has_labels:
        rows = table
    else:
        rows = _with_real_blanks(rows, table, margin, (has_header, has_labels))
    body = rows[has_header:]
    if not body or len(rows[0].cells) == has_labels:
        raise InputError(f"line {rows[0].line}: there are no weights here")
    left = _names([row.cells[0] for row in body], "row") if has_labels else Nodes(range(len(body)))
    top = rows[0].cells[has_labels:]
    right = _names(top, "column") if has_header else Nodes(range(len(top)))
    if has_header and not has_labels and not request.kind.bipartite and len(left) == len(right):
        left = right
    if len(left) != len(right) and not request.kind.bipartite:
        raise InputError(
            f"{request.kind.problem} needs a square matrix, not {len(left)} by {len(right)}; "
            "if this is an edge list, add --format edges"
        )
    request.note("labelled matrix" if has_header or has_labels else "matrix, numbered from 0")
    cells = [cell for row in body for cell in row.cells[has_labels:]]
    lines = [row.line for row in body for _ in top]
    cells = plain_numbers(cells, lines, delimiter, request.hints.decimal)
    return _instance(request, cells, lines, (left, right))


def _rectangular(rows: list[Row]) -> list[Row]:
    """All rows at one width, without the empty columns that a trailing delimiter leaves."""
    filled = [row for row in rows if any(row.cells)]
    top = filled[0]
    if len(filled) > 1 and len(top.cells) == usual_width(filled[1:]) - 1 and is_text(top.cells[0]):
        rows = [Row(row.line, ["", *row.cells]) if row is top else row for row in rows]
    width = max(
        max(c for c, cell in enumerate(cells, 1) if cell) for _, cells in rows if any(cells)
    )
    if usual_width(filled) == len(rows) > width:
        width = len(rows)  # the empty last columns make it square
    for line, cells in rows:
        if any(cells) and len(cells) < width:
            raise InputError(
                f"line {line}: {counted(len(cells), 'cell')}, where another row has {width}"
            )
    return [Row(line, cells[:width] if any(cells) else [""] * width) for line, cells in rows]


def _mostly_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_text, cells)) > len(cells)


def _labels(table: list[Row], shape: str | None) -> tuple[bool, bool]:
    """Whether the first row, and whether the first column, holds names."""
    corner, *top = table[0].cells
    side = [row.cells[0] for row in table[1:]]
    above, beside = _mostly_text(top or [corner]), _mostly_text(side)
    is_blank = headers.word(corner) in ("", "unnamed0") and corner != "-"
    if shape == "labelled-matrix":
        if is_blank or is_text(corner):
            return True, True
        labels_only = len(top) == len(table)
        return not labels_only, labels_only or beside
    if (above and beside) or (is_blank and (above or beside)):
        return True, True
    if above or beside:  # the other edge is weights, unless it could be numbering
        doubtful = headers.rise(side if above else top)
    elif is_text(corner):
        return bool(side), True
    elif (
        is_blank and shape is None and side and all(headers.counts_from(0, e) for e in (top, side))
    ):
        return True, True  # as pandas writes it
    else:
        doubtful = _numbers_could_be_labels(table, top, side)
    if doubtful and shape is None:
        raise InputError(
            f"line {table[0].line}: the first row or column may be labels or weights; {_SETTLE}"
        )
    return above, beside


def _numbers_could_be_labels(table: list[Row], top: list[str], side: list[str]) -> bool:
    corner = table[0].cells[0]
    if not corner:
        has_empty_diagonal = not any(row.cells[n] for n, row in enumerate(table[: len(top) + 1]))
        distinct = all(all(map(str.isdigit, c)) and 0 < len(set(c)) == len(c) for c in (top, side))
        return distinct and not has_empty_diagonal
    if min(len(top), len(side)) >= 2 and abs(len(top) - len(side)) == 1:  # square without them
        return headers.rise([corner, *(side if len(top) > len(side) else top)])
    return headers.counts_from(0, [corner, *top]) and 0 < len(side) != len(top)


def _with_real_blanks(
    rows: list[Row], table: list[Row], margin: int, named: tuple[bool, bool]
) -> list[Row]:
    """Where position is the only name, an empty row or column may be a node or mere spacing."""
    has_header, has_labels = named
    inner = [
        row for row in rows if row.line <= table[-1].line and (any(row.cells) or not has_labels)
    ]
    if has_header:
        inner = [row for row in inner if row.line >= table[0].line]
    if has_header or has_labels:
        inner, margin = [Row(line, cells[margin:]) for line, cells in inner], 0
    whole = [] if has_header or has_labels else [rows]
    if len(inner) == len(table) and not margin and not (whole and len(rows) == len(rows[0].cells)):
        return table
    for candidate in filter(None, (*whole, inner, table)):
        if len(candidate) - has_header == len(candidate[0].cells) - has_labels:
            return candidate
    line = next((row.line for row in inner if not any(row.cells)), table[0].line)
    raise InputError(
        f"line {line}: an empty row or first column may be spacing or a node with no edges; "
        "remove it, or fill it with -"
    )


def _names(cells: list[str], what: str) -> Nodes:
    if not all(cells):
        raise InputError(f"{what} {cells.index('') + 1} has no label")
    if headers.word(cells[-1]) in ("total", "totals", "sum", "grandtotal"):
        raise InputError(
            f"the last {what} is {cells[-1]!r}; remove it, or rename it if it is a node"
        )
    with located(f"the {what} labels"):
        return Nodes(map(node_named, cells))


def _instance(
    request: Request, cells: list[str], lines: list[int], names: tuple[Nodes, Nodes]
) -> Instance:
    limits.require_within(len(cells), limits.EDGES, "cells")
    present = [index for index, cell in enumerate(cells) if cell not in ABSENT]
    left, right = names
    tails, heads = np.divmod(np.array(present, dtype=np.int64), max(1, len(right)))

    def place(entry: int) -> str:
        return f"line {lines[present[entry]]}, column {right.label(int(heads[entry]))}"

    weights: list[Extended] = []
    try:
        weights.extend(parse(cells[index]) for index in present)
    except InputError as error:
        hint = "; an empty cell or - means no edge" * str(error).endswith("is not a number")
        raise InputError(f"{place(len(weights))}: {error}{hint}") from None
    matrix = Matrix(len(left), len(right), Entries.of(tails, heads, weights), dense=True)
    zeros = request.hints.zeros_are_edges
    return request.kind.build_from_matrix(matrix, request.settings, names, place, zeros)
