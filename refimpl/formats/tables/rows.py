"""Tidying rows of cells: titles above them, empty rows and columns, an index column."""

from __future__ import annotations

from refimpl.formats.request import node_named
from refimpl.formats.tables import counts, headers
from refimpl.formats.tables.cells import Grid, Row, is_number, is_text, usual_width
from refimpl.kernel.source import Source
from refimpl.problems.errors import InputError, counted, excerpt
from refimpl.problems.nodes import Node

_SEARCHED_FOR_HEADER = 20
SAMPLE = 10_000  # rows that are enough to tell what a column holds


def without_titles(grid: Grid, source: Source) -> list[Row]:
    """The rows below any titles, and below a line `NODES EDGES` that is narrower than they are."""
    rows = below_titles(grid, source)
    if len(rows) > 1 and usual_width(rows) == 3 and counts.nodes_and_edges(rows[0], rows[1:]):
        source.notes.chose(f"counts on line {rows[0].line}")
        return rows[1:]
    return rows


def below_titles(grid: Grid, source: Source) -> list[Row]:
    rows = grid.rows
    filled = [row for row in rows if any(row.cells)]
    if not filled:
        raise InputError("the file has no data")
    width = usual_width(filled)
    titles = _rows_above_header(filled, width)
    while titles < len(filled) - 1 and _is_title(filled, titles, width, grid.delimiter):
        titles += 1
    if not titles:
        return rows
    for line, cells in filled[:titles]:
        source.notes.left_unread(f"title {excerpt(' '.join(filter(None, cells)))} on line {line}")
    return [row for row in rows if row.line >= filled[titles].line]


def _rows_above_header(rows: list[Row], width: int) -> int:
    """Above a header of known words, whatever is not shaped like a full row is a title."""
    for position, row in enumerate(rows[:_SEARCHED_FOR_HEADER]):
        if (
            len(row.cells) >= width - 1
            and headers.end_columns(row.cells)
            and any(map(is_text, row.cells))
        ):
            return position
        if len(row.cells) == width and all(row.cells):
            break
    return 0


def _is_title(rows: list[Row], position: int, width: int, delimiter: str) -> bool:
    cells, below = rows[position].cells, rows[position + 1 :]
    if len(cells) == width > 1 and all(cells) and (delimiter != " " or not is_text(cells[0])):
        return False
    words = [cell for cell in cells if cell]
    if not is_text(words[0]) or headers.end_columns(cells):
        return False
    if any(words[0] in row.cells for row in below):
        return False  # it names a node, so it is data, however damaged
    if len(words) == 1 and cells[0]:
        return width > 1 or delimiter == " "
    side = [row.cells[0] for row in below]
    heads_a_matrix = len(cells) == width - 1 and (
        all(map(is_text, side)) or (all(map(is_text, cells)) and headers.rise(side))
    )
    if heads_a_matrix:
        return False
    if delimiter == " " and not any(is_text(cell) for row in below for cell in row.cells):
        return len(cells) != width or len(below[0].cells) == 1
    return len(cells) != width and not any(map(is_number, cells))


def trimmed(rows: list[Row]) -> list[Row]:
    """Without the rows and columns that are wholly empty, and checked to be of one width."""
    rows = [row for row in rows if any(row.cells)]
    width = usual_width(rows)
    if len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells) - 1 and is_text(rows[0].cells[0]):
        rows[0] = Row(rows[0].line, ["", *rows[0].cells])  # R leaves out the corner
    used = [c for c in range(width) if any(len(r.cells) > c and r.cells[c] for r in rows)]
    for line, cells in rows:
        if any(cells[width:]) or (used and len(cells) <= used[-1]):
            raise InputError(
                f"line {line}: {counted(len(cells), 'cell')}, where other rows have {width}"
            )
    if all(len(row.cells) == len(used) for row in rows):
        return rows
    return [Row(line, [cells[column] for column in used]) for line, cells in rows]


def without_index(table: list[Row]) -> list[Row]:
    first_column = [row.cells[0] for row in table[1:]]
    if len(table[0].cells) > 2 and headers.is_index(table[0].cells[0], first_column):
        return [Row(line, cells[1:]) for line, cells in table]
    return table


def node_in(row: Row, column: int) -> Node:
    cell = row.cells[column]
    if not cell:
        raise InputError(f"line {row.line}: a node's name is missing")
    if " " in cell and all(part.isdigit() for part in cell.split()):
        raise InputError(f"line {row.line}: {excerpt(cell)} is no node; are separators mixed?")
    return node_named(cell)
