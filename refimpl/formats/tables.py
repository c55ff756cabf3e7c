"""Rows of cells as an instance: telling an edge list from a matrix, or refusing to guess."""

from __future__ import annotations

from refimpl.formats import headers
from refimpl.formats.cells import Grid, Row, is_number, is_text, plain_numbers, usual_width
from refimpl.formats.matrix_tables import read_matrix, read_or_library
from refimpl.formats.request import Request, node_named, on_lines
from refimpl.formats.source import Source
from refimpl.problems.errors import InputError, counted, excerpt, some
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import finite

SHAPES = ("edges", "matrix", "labelled-matrix")
_SEARCHED_FOR_HEADER = 20
_SAMPLE = 10_000  # rows that are enough to tell what a column holds


def read_instance(request: Request, grid: Grid) -> Instance:
    rows = without_titles(grid, request.source)
    shape = request.hints.format if request.hints.format in SHAPES else None
    first = rows[0].cells
    has_size = grid.delimiter in " \t" and len(first) == 1 and first[0].isdigit() and len(rows) > 1
    if request.hints.format == "or-library" or (has_size and shape is None):
        return read_or_library(request, rows)
    table = trimmed(rows)
    if (shape or _shape(request, table)) == "edges":
        return _read_edges(request, table, grid.delimiter)
    return read_matrix(request, rows, grid.delimiter, shape)


def without_titles(grid: Grid, source: Source) -> list[Row]:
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
    source.notes.append(f"title skipped, data from line {filled[titles].line}")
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


def _is_count_line(rows: list[Row]) -> bool:
    """Whether the first row could be `NODES EDGES` for the rows below it."""
    counts, *below = (row.cells for row in rows)
    if len(counts) != 2 or not all(isinstance(node_named(cell), int) for cell in counts):
        return False
    if counts[1] != str(len(below)) or not below:
        return False
    return len({cell for cells in below for cell in cells[:2]}) <= finite(counts[0])


def _is_title(rows: list[Row], position: int, width: int, delimiter: str) -> bool:
    cells, below = rows[position].cells, rows[position + 1 :]
    words = [cell for cell in cells if cell]
    if position == 0 and width == 3 and _is_count_line(rows):
        return True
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
    second_column = [cells[1] for cells in body[:_SAMPLE] or [top] if len(cells) > 1]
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


def node_in(row: Row, column: int) -> Node:
    cell = row.cells[column]
    if not cell:
        raise InputError(f"line {row.line}: a node's name is missing")
    if " " in cell and all(part.isdigit() for part in cell.split()):
        raise InputError(f"line {row.line}: {excerpt(cell)} is no node; are separators mixed?")
    return node_named(cell)


def _has_header(request: Request, table: list[Row]) -> bool:
    top, *body = (row.cells for row in table)
    if not all(map(is_text, top[:2])):
        return False
    for column, cell in enumerate(top if body else ()):
        if is_text(cell) and not any(is_text(cells[column]) for cells in body[:_SAMPLE]):
            return True  # a word above a column of numbers
    recurs = any(cell in top[:2] for cells in body for cell in cells[:2])
    if recurs or any(map(is_number, top)):
        return False
    if headers.end_columns(top):
        return True
    if request.hints.format == "edges":
        return False
    raise InputError(
        f"line {table[0].line} may be a header or an edge; make it `source,target`, "
        "or add --format edges if it is an edge"
    )


def _read_edges(request: Request, table: list[Row], delimiter: str) -> Instance:
    table = without_index(table)
    if len(table[0].cells) < 2:
        raise InputError(f"line {table[0].line}: an edge list needs two columns of nodes")
    if request.hints.format != "edges" and _is_count_line(table):
        raise InputError(
            f"line {table[0].line} may be the counts of nodes and edges; remove it, "
            "or add --format edges if it is an edge"
        )
    header = table[0].cells if _has_header(request, table) else None
    body = table[1:] if header else table
    if not body:
        raise InputError(f"line {table[0].line}: there are no edges below this header")
    tail, head = (header and headers.end_columns(header)) or (0, 1)
    if header:
        body = _heeding_other_columns(request, header, body, (tail, head))
    lines = [row.line for row in body]
    request.note("edge list")
    weights = ["1"] * len(body)
    if request.kind.weighted:
        column = _weight_column(request, table[0], header is not None, (tail, head))
        cells = [row.cells[column] for row in body]
        weights = plain_numbers(cells, lines, delimiter, request.hints.decimal)
    edges = [(node_in(r, tail), node_in(r, head), w) for r, w in zip(body, weights, strict=True)]
    return request.kind.build(edges, request.settings, place=on_lines(lines))


def _heeding_other_columns(
    request: Request, header: list[str], body: list[Row], ends: tuple[int, int]
) -> list[Row]:
    """A column that would be skipped may say which rows are edges, or that they run both ways."""
    kind, told = request.kind, request.hints.zeros_are_edges
    for column in (c for c in range(len(header)) if c not in ends):
        values = {row.cells[column].lower() for row in body}
        if "undirected" in values and kind.directed and not kind.bipartite:
            raise InputError(
                f"{kind.problem} takes arcs; list an undirected edge in both directions"
            )
        is_weight = column in headers.columns_named(header, headers.WEIGHTS)
        if not kind.weighted and values & headers.NO and values <= headers.YES | headers.NO:
            if told is None and not is_weight:
                raise InputError(
                    f"the column {excerpt(header[column])} may say which rows are edges; "
                    "add --zeros absent if so, and --zeros edge if not"
                )
            if told is False:
                return [row for row in body if row.cells[column].lower() in headers.YES]
    return body


def _weight_column(request: Request, top: Row, is_header: bool, ends: tuple[int, int]) -> int:
    others = [column for column in range(len(top.cells)) if column not in ends]
    asked = request.hints.weight
    if not others:
        raise InputError(f"line {top.line}: {request.kind.problem} needs a column of weights")
    if len(others) == 1 and not asked:
        return others[0]
    usual = headers.CAPACITIES if request.kind.repeats_add else headers.WEIGHTS
    named = headers.columns_named(top.cells, (asked,) if asked else usual)
    if not is_header or len(named) != 1:
        choices = some([excerpt(top.cells[column]) for column in others])
        raise InputError(f"line {top.line}: name the weight's header with --weight ({choices}?)")
    request.note(f"weights from {excerpt(top.cells[named[0]])}")
    return named[0]
