"""Rows of cells as an instance: telling an edge list from a matrix, or refusing to guess."""

from __future__ import annotations

from refimpl.formats.request import Request, node_named
from refimpl.formats.source import Source
from refimpl.formats.tables import headers, workbook
from refimpl.formats.tables.cells import Grid, Row, is_text, split
from refimpl.formats.tables.edge_lists import read_edges
from refimpl.formats.tables.matrices import read_matrix, read_or_library
from refimpl.formats.tables.rows import SAMPLE, trimmed, without_index, without_titles
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance

SHAPES = ("edges", "matrix", "labelled-matrix")


def grid_of(source: Source, sheet: str | None) -> Grid:
    return workbook.split(source, sheet) if workbook.is_workbook(source) else split(source)


def read_instance(request: Request, grid: Grid) -> Instance:
    rows = without_titles(grid, request.source)
    shape = request.hints.format if request.hints.format in SHAPES else None
    first = rows[0].cells
    has_size = grid.delimiter in " \t" and len(first) == 1 and first[0].isdigit() and len(rows) > 1
    if request.hints.format == "or-library" or (has_size and shape is None):
        return read_or_library(request, rows)
    table = trimmed(rows)
    if (shape or _shape(request, table)) == "edges":
        return read_edges(request, table, grid.delimiter)
    return read_matrix(request, rows, grid.delimiter, shape)


def _shape(request: Request, table: list[Row]) -> str:
    if shape := _shape_from_words(request, table) or _shape_from_numbers(request, table):
        return shape
    raise InputError(
        f"line {table[0].line}: {len(table[0].cells)} columns like these may be a matrix or an "
        "edge list; say which with --format edges, matrix or labelled-matrix"
    )


def _shape_from_words(request: Request, table: list[Row]) -> str | None:
    """A known header, or names where a matrix would have numbers, make an edge list."""
    top, *body = (row.cells for row in without_index(table))
    if not top[0]:
        return "matrix"
    weight_names = (*headers.WEIGHTS, *filter(None, [request.hints.weight]))
    if headers.end_columns(top) or (
        len(top) == 3 and 2 in headers.columns_named(top, weight_names)
    ):
        return "edges"
    second_column = [cells[1] for cells in body[:SAMPLE] or [top] if len(cells) > 1]
    return "edges" if 2 * sum(map(is_text, second_column)) > len(second_column) else None


def _shape_from_numbers(request: Request, table: list[Row]) -> str | None:
    kind, top = request.kind, table[0].cells
    has_header = any(map(is_text, top[1:]))
    body = [row.cells for row in table[has_header:]]
    if not top[0] or len(top) not in ((3,) if kind.weighted else (2, 3)):
        return "matrix"
    if not all(_could_name_node(cell) for cells in body for cell in cells[:2]):
        return "matrix"
    has_labels = all(is_text(cells[0]) for cells in body)
    if not kind.bipartite and len(body) != len(top) - has_labels:
        return "edges"  # its matrix would have to be square
    is_adjacency = all(cell in ("0", "1") for cells in body for cell in cells[has_labels:])
    return "edges" if len(top) == 2 and not is_adjacency else None


def _could_name_node(cell: str) -> bool:
    node = node_named(cell)
    return is_text(cell) or cell.isdigit() or (isinstance(node, int) and node >= 0)
