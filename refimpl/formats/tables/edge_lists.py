"""Rows of cells as a list of edges."""

from __future__ import annotations

from refimpl.formats.request import Request, on_lines
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import Row, is_number, is_text, plain_numbers
from refimpl.formats.tables.rows import SAMPLE, is_count_line, node_in, without_index
from refimpl.problems.errors import InputError, excerpt, some
from refimpl.problems.instance import Instance


def read_edges(request: Request, table: list[Row], delimiter: str) -> Instance:
    table = without_index(table)
    if len(table[0].cells) < 2:
        raise InputError(f"line {table[0].line}: an edge list needs two columns of nodes")
    if request.hints.format != "edges" and is_count_line(table):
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


def _has_header(request: Request, table: list[Row]) -> bool:
    top, *body = (row.cells for row in table)
    if not all(map(is_text, top[:2])):
        return False
    for column, cell in enumerate(top if body else ()):
        if is_text(cell) and not any(is_text(cells[column]) for cells in body[:SAMPLE]):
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
