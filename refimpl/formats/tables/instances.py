"""Rows of cells as an instance: the layout is settled first, and then the table is read."""

from __future__ import annotations

import re
from dataclasses import replace

from refimpl.formats.request import Request
from refimpl.formats.tables import counts, edge_forms, headers, workbook
from refimpl.formats.tables.cells import Grid, Row, is_text, split
from refimpl.formats.tables.edge_lists import read_edges, warn_of_costs
from refimpl.formats.tables.matrices import read_matrix, read_or_library
from refimpl.formats.tables.readings import SHAPES, Readings
from refimpl.formats.tables.rows import below_titles
from refimpl.formats.tables.table import EDGES, Layout, Table
from refimpl.kernel.source import Source
from refimpl.problems.errors import AmbiguityError, InputError, excerpt
from refimpl.problems.instance import Instance

__all__ = ["SHAPES", "grid_of", "read_instance"]

_ARROW = re.compile(r"[^\s<-]\s*(->|--|\u2192)\s*[^\s>-]")
_RARE = re.compile(r"->|--|\u2192|:")


def grid_of(source: Source, sheet: str | None) -> Grid:
    return workbook.split(source, sheet) if workbook.is_workbook(source) else split(source)


def read_instance(request: Request, grid: Grid) -> Instance:
    if request.own_table:
        return request.own_table(request, grid)
    if grid.lists_edges:
        table = Table(grid.rows, request.kind, grid.delimiter, request.hints.decimal, False)
        return read_edges(request, table, Layout(EDGES, header=True, index=False))
    if (parted := _at_rare_delimiter(grid, request.kind)) is not grid:
        hints = replace(request.hints, format=request.hints.format or EDGES)
        grid, request = parted, replace(request, hints=hints)
    rows = below_titles(grid, request.source)
    if request.hints.format == "or-library" or _is_or_library(request, rows, grid.delimiter):
        return read_or_library(request, rows)
    table, layout = laid_out(request, grid, rows)
    if layout.format == EDGES:
        return read_edges(request, table, layout)
    top = min(rows[0].line, table.rows[0].line)
    titles = [cell for row in grid.rows[:20] if row.line < top for cell in row.cells]
    for heading in titles + table.boxed[0].cells[: layout.header and layout.index]:
        warn_of_costs(request, heading)
    return read_matrix(request, table, layout)


def laid_out(request: Request, grid: Grid, rows: list[Row]) -> tuple[Table, Layout]:
    """The one reading of the rows below the titles."""
    source, hints = request.source, request.hints
    if hints.format not in SHAPES:
        hints = replace(hints, format=None)
    if header := _commented_header(request, grid, rows[0]):
        rows, hints = [header, *rows], replace(hints, header="yes")
    if hints.header == "yes" and hints.counts != "yes" and _lacks_its_corner(rows):
        rows = [Row(rows[0].line, ["", *rows[0].cells]), *rows[1:]]
        hints = replace(hints, index=hints.index or "yes")
    is_json = not source.is_archive and source.text[:100].lstrip().startswith("[")
    may_be_frame = grid.delimiter != " " and not is_json
    told = request.settings.left_capacity, request.settings.right_capacity, hints.capacities
    whole = Table(rows, request.kind, grid.delimiter, hints.decimal, may_be_frame)
    readings = Readings(replace(whole, has_capacities=any(one is not None for one in told)))
    layout = readings.settled(hints)
    table = readings.table(layout)
    _note_first_line(request, layout, rows[0])
    if layout.format == EDGES:
        _require_arcs(request, grid)
        _warn_of_first_edge(request, table, layout)
    return table, layout


def _lacks_its_corner(rows: list[Row]) -> bool:
    """Numbers above the columns, as a printed frame has them."""
    top = rows[0].cells
    return len(rows) > 1 and len(top) == len(rows[1].cells) - 1 and not any(map(is_text, top))


def _at_rare_delimiter(grid: Grid, kind: type[Instance]) -> Grid:
    """A list of edges in which arrows, or colons alone, part the cells."""
    if grid.delimiter != " " or not grid.rows or not _RARE.search(" ".join(grid.rows[0].cells)):
        return grid
    lines = [(number, " ".join(cells)) for number, cells in grid.rows]
    if all(_ARROW.search(text) for _, text in lines):
        if kind.directed and not kind.bipartite and any("--" in text for _, text in lines):
            raise InputError(f"-- is an edge, and {kind.problem} takes arcs; write them with ->")
        rows = [Row(number, _RARE.sub(" ", text).split()) for number, text in lines]
    else:
        rows = [Row(number, re.split(r"\s*:\s*", text)) for number, text in lines]
    are_words = all(len(cell.split()) == 1 for _, cells in rows for cell in cells)
    return grid._replace(rows=rows) if are_words and all(r.cells[1:] for r in rows) else grid


def _require_arcs(request: Request, grid: Grid) -> None:
    """KONECT and SNAP say in a comment that a list is undirected."""
    kind, is_told = request.kind, request.hints.format == EDGES
    for line, (text,) in grid.comments if kind.directed and not kind.bipartite else ():
        if re.match(r"sym\b|undirected\b", text, re.IGNORECASE) and not is_told:
            raise AmbiguityError(
                f"line {line} says that the graph is undirected, and {kind.problem} takes arcs; "
                "list each edge in both directions, and then add --format edges"
            )


def _is_or_library(request: Request, rows: list[Row], delimiter: str) -> bool:
    """A size alone on the first line, unless it is the number of edges below it."""
    first = rows[0]
    if delimiter not in " \t" or len(first.cells) != 1 or not first.cells[0].isdigit():
        return False
    if len(rows) == 1 or request.hints.format in SHAPES or request.hints.counts == "no":
        return False
    widths = {len(row.cells) for row in rows[1:]}
    is_list = len(widths) == 1 and widths != {len(rows) - 1} and counts.edges_alone(first, rows[1:])
    return not is_list or (request.kind.bipartite and widths == {3})


def _commented_header(request: Request, grid: Grid, first: Row) -> Row | None:
    """A comment that names each column, as `numpy.savetxt` writes it. Others are left unread."""
    header = None
    is_wanted = request.hints.header != "no" and not _is_header(first.cells)
    for line, (text,) in reversed(grid.comments):
        mark = next((m for m in (grid.delimiter, *",;|") if m != " " and m in text), None)
        cells, is_delimited = [cell.strip(' "') for cell in text.split(mark)], mark is not None
        asked = headers.columns_named(
            cells, (request.hints.weight,) if request.hints.weight else ()
        )
        names_weight = asked or (is_delimited and any(map(headers.names_a_weight, cells)))
        is_known = (
            headers.end_columns(cells) or names_weight or (is_delimited and request.hints.header)
        )
        if is_wanted and not header and is_known and len(cells) == len(first.cells):
            header = Row(line, cells)
            request.note(f"header from the comment on line {line}")
        elif line == grid.comments[-1].line:
            request.source.notes.left_unread(f"comment {excerpt(text)} on line {line}")
    return header


def _is_header(cells: list[str]) -> bool:
    is_wordy = all(is_text(cell) or not cell for cell in cells)
    return is_wordy and (len(cells) > 2 or headers.end_columns(cells) is not None)


def _note_first_line(request: Request, layout: Layout, first: Row) -> None:
    if layout.counts == counts.UNCHECKED:
        request.source.notes.left_unread(f"line {first.line}, of counts")
    elif layout.counts:
        request.note(f"{layout.counts.words} on line {first.line}")
    elif layout.header and not any(map(is_text, first.cells)):
        request.note(f"line {first.line} is a header")


def _warn_of_first_edge(request: Request, table: Table, layout: Layout) -> None:
    """`--format edges` settles some doubts about line 1, which its user may not have seen."""
    hints, first = request.hints, table.listed[0]
    if hints.format != EDGES or layout.header or layout.counts:
        return
    if not hints.counts and counts.nodes_and_edges(first, table.listed[1:]):
        other = "gives counts, add --counts yes"
    elif any(one.header for one in edge_forms.layouts(table, replace(hints, format=None))):
        other = "is a header, add --header yes"
    else:
        return
    request.source.notes.warn(f"line {first.line} is read as an edge; if it {other}")
