"""A long list of edges. The careful reader settles its layout from its first and last lines."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from refimpl.formats.bulk import IrregularError, require
from refimpl.formats.bulk.building import assembled, named_ends
from refimpl.formats.bulk.columns import Column, columns
from refimpl.formats.bulk.decimals import decimals, whole_numbers
from refimpl.formats.request import Request, node_named, on_lines
from refimpl.formats.tables import instances, marks, readings, rows
from refimpl.formats.tables.cells import WIDEST_EDGE, is_number, is_text, split
from refimpl.formats.tables.edge_lists import chosen_columns
from refimpl.formats.tables.table import EDGES, Layout
from refimpl.kernel.source import Source
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Order
from refimpl.problems.nodes import Node

_MARGIN = 40  # lines: room for comments above the sample, and what is read at the end
_NAME = re.compile(r' *(?:([^\s"#%/][^"]*)|"([^\s"][^"]*)")')

# What each column but the nodes and labels may hold: only these cells, or any decimal.
_Known = dict[int, set[str] | None]


class _Plan(NamedTuple):
    """How the careful reader reads a part of the file. Columns count from the first of all."""

    layout: Layout
    delimiter: str
    first_line: int  # of the edges
    top: list[str]
    ends: tuple[int, int]
    weight: int | None
    notes: Notes


def read_instance(request: Request) -> Instance:
    text, kind = request.source.text, request.kind
    plan, known = _agreed_plan(request)
    require(plan.delimiter != " " or '"' not in text)
    cells = columns(text[_offset(text, plan.first_line) :], len(plan.top), plan.delimiter)
    size, (tail, head), weights = len(cells[0]), plan.ends, None
    require(not {size, size - 1} & set(map(node_named, plan.top)))  # line 1 may count the rows
    if plan.layout.index:
        require(len(np.unique(whole_numbers(cells[0].unquoted()))) == size)
    for column, allowed in known.items():
        require(allowed is None or allowed.issuperset(cells[column].distinct()[0]))
        if allowed is None or column == plan.weight:
            numbers = decimals(cells[column].trimmed())
            weights = numbers if column == plan.weight else weights
    if weights is not None and (plan.delimiter == ";" or request.hints.decimal == "comma"):
        require("." not in text)
    node_in = _node_in if plan.delimiter != " " else _word_in
    ends = named_ends(cells[tail], cells[head], node_in, bipartite=kind.bipartite)
    del cells
    words = list(filter(is_text, plan.top)) if plan.layout.header else []
    require(not any(word in end.nodes.names for word in words for end in ends))
    request.source.notes.add(plan.notes)
    request.source.notes.sides = plan.notes.sides
    place = on_lines(range(plan.first_line, plan.first_line + size))
    return assembled(kind, ends, weights, request.settings, place, Order.FIRST_MENTION)


def _node_in(cell: str) -> Node:
    """Only words and whole numbers, as in the lines from which the layout was settled."""
    if cell.isalnum() and cell[0].isalpha() and cell[-1].isdigit():
        return cell
    if not (found := _NAME.fullmatch(cell)):
        raise IrregularError
    name = (found[1] or found[2]).strip()
    require(name.isdigit() or (is_text(name) and not all(map(str.isdigit, name.split()))))
    return node_named(name)


def _word_in(cell: str) -> Node:
    require(cell.split() == [cell])
    return _node_in(cell)


def _offset(text: str, line: int) -> int:
    offset = 0
    for _ in range(line - 1):
        offset = text.find("\n", offset) + 1
        require(offset)
    return offset


def _agreed_plan(request: Request) -> tuple[_Plan, _Known]:
    """The first lines alone show a run of labels. The last ones may hold totals."""
    text = request.source.text
    cut = _offset(text, rows.SAMPLE + _MARGIN)
    last = text[max(cut, len(text) - 100_000) :].rstrip("\n").split("\n")[1:][-_MARGIN:]
    require(len(last) == _MARGIN)
    try:
        plan, sampled = _plan(request, text[:cut])
        require(_plan(request, text[:cut] + "\n".join(last))[0] == plan)
    except InputError:
        raise IrregularError from None
    return plan, sampled


def _plan(request: Request, text: str) -> tuple[_Plan, _Known]:
    source = Source(request.source.name, text.encode(errors="surrogatepass"), "utf-8")
    request, lines = replace(request, source=source), text.split("\n", 2 * _MARGIN)
    require(len(re.findall(r"[^\s,;|]+", lines[-2])) <= 4 * WIDEST_EDGE)  # spare a wide matrix
    grid = split(source)
    require(not grid.lists_edges and grid.rows and rows.below_titles(grid, source) is grid.rows)
    width = len(grid.rows[0].cells)
    require(2 <= width <= WIDEST_EDGE and all(len(row.cells) == width for row in grid.rows))
    table, layout = instances.laid_out(request, grid, grid.rows)
    require(layout.format == EDGES and not layout.counts and layout.margins == "none")
    require(len(table.listed) > rows.SAMPLE and len(table.listed[0].cells) == width)
    is_told = request.hints.format == EDGES
    is_evident = readings.says_it_lists_edges(table, layout, request.hints)
    require(is_told or is_evident or not request.kind.bipartite)
    chosen, shift = chosen_columns(request, table, layout), int(layout.index)
    require(len(chosen.kept) == len(chosen.body))
    first_line, ends = chosen.body[0].line, (chosen.ends[0] + shift, chosen.ends[1] + shift)
    written = columns(text[_offset(text, first_line) :], width, grid.delimiter)
    sampled = {c: _allowed(written[c]) for c in range(shift, width) if c not in ends}
    weight = None if chosen.weight is None else chosen.weight + shift
    top = table.listed[0].cells
    return _Plan(layout, grid.delimiter, first_line, top, ends, weight, source.notes), sampled


def _allowed(column: Column) -> set[str] | None:
    """Later cells must leave a column what the sample made of it: numbers, marks or remarks."""
    cells, _ = column.distinct()
    require(all(re.fullmatch('[^"]*|"[^"]*"', cell) for cell in cells))
    stripped = [cell.strip() for cell in cells]
    return None if all(map(is_number, stripped)) and not marks.meanings(stripped) else set(cells)
