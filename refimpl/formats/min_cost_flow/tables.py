"""Minimum-cost flow in tables: a list of arcs, a list of supplies, or a transportation table."""

from __future__ import annotations

import math
import re

from refimpl.formats.request import Hints, Request, node_named, on_lines
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import Grid, Row, is_number, is_text, plain_numbers
from refimpl.formats.tables.instances import grid_of
from refimpl.formats.tables.rows import below_titles, node_in, trimmed, without_index
from refimpl.kernel.source import Source
from refimpl.problems.errors import AmbiguityError, InputError, excerpt, located, some
from refimpl.problems.matrices import ABSENT
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.matrices import Route, Transport
from refimpl.problems.nodes import Node, Nodes
from refimpl.problems.numbers import Exact, extended, finite

_SUPPLY = re.compile(r"suppl(y|ies)|capacit(y|ies)|availab\w+|stock|angebot|offre|oferta")
_DEMAND = re.compile(r"demand[aes]?|require(d|ments?)|needed|needs?|bedarf|nachfrage")
_LOWER = re.compile(r"(lower|low|lb|min|minimum)(bound|limit|flow|capacity|cap)?")
_CAPACITY = re.compile(r"(upper|ub|max|maximum)(bound|limit|flow|capacity|cap)?|capacity|cap|limit")
_PLAIN_ORDER = ["from", "to", "capacity", "cost", "lower"]


def _sign(label: str) -> int:
    """1 if the label names supplies, -1 if it names demands, and otherwise 0."""
    words = [] if re.search(r"\d", label) else headers.words(label)
    return any(map(_SUPPLY.fullmatch, words)) - any(map(_DEMAND.fullmatch, words))


def _plain(rows: list[list[str]], lines: list[int], grid: Grid, hints: Hints) -> list[list[str]]:
    """The cells of equally long rows, with a point as the decimal mark."""
    width = len(rows[0]) if rows else 1
    cells, places = [c for row in rows for c in row], [n for n in lines for _ in range(width)]
    plain = plain_numbers(cells, places, grid.delimiter, hints.decimal)
    return [plain[start : start + width] for start in range(0, len(plain), width)]


def read_table(request: Request, grid: Grid) -> MinCostFlow:
    hints = request.hints
    rows = trimmed(_full_width(below_titles(grid, request.source)))
    is_matrix = hints.margins == "both" or hints.format in ("matrix", "labelled-matrix")
    has_ends = headers.end_columns(rows[0].cells) is not None and any(map(is_text, rows[0].cells))
    if not is_matrix and (has_ends or hints.format == "edges" or hints.header):
        return _arc_list(request, grid, rows, has_header=hints.header == "yes" or has_ends)
    if is_matrix or _named_margins(rows):
        return _transportation(request, grid, rows)
    raise AmbiguityError(
        "the table does not say what it holds. Head a list of arcs `from, to, capacity, cost`, "
        "or add --format edges for that order; label a transportation table's margins `supply` "
        "and `demand`, or add --margins both if they are its last column and row"
    )


def _full_width(rows: list[Row]) -> list[Row]:
    """The row of demands often stops short of the corner."""
    *body, last = rows
    is_short = len(body) > 0 and len(last.cells) == len(body[-1].cells) - 1
    has_margin = _sign(last.cells[0]) or not any(map(is_text, rows[0].cells))
    return [*body, Row(last.line, [*last.cells, ""])] if is_short and has_margin else rows


def _arc_list(request: Request, grid: Grid, rows: list[Row], *, has_header: bool) -> MinCostFlow:
    if has_header:
        top, *body = without_index(rows)
        header = top.cells
    else:
        header, body = _PLAIN_ORDER[: len(rows[0].cells)], rows
        if len(rows[0].cells) not in (4, 5) or any(map(is_text, rows[0].cells[2:])):
            raise InputError(f"line {rows[0].line}: expected `from, to, capacity, cost[, lower]`")
    ends = headers.end_columns(header) or (0, 1)
    columns, lines = _arc_columns(request, header, ends, body), [row.line for row in body]
    cells = [["" if c is None else row.cells[c] for c in columns] for row in body]
    numbers, arcs = _plain(cells, lines, grid, request.hints), []
    for row, (capacity, cost, lower) in zip(body, numbers, strict=True):
        if not capacity:
            request.note("no limit where no capacity is given")
        tail, head = (node_in(row, end) for end in ends)
        arcs.append((tail, head, capacity or math.inf, cost, lower or 0))
    return MinCostFlow.build(arcs, request.settings, None, None, on_lines(lines))


def _arc_columns(
    request: Request, header: list[str], ends: tuple[int, int], body: list[Row]
) -> list[int | None]:
    """Those of the capacity, the cost and the lower bound."""
    others, asked = [c for c in range(len(header)) if c not in ends], request.hints.weight
    costs = [c for c in others if headers.names_a_cost(header[c]) or header[c].lower() == "weight"]
    found = {
        "capacities": [c for c in others if _CAPACITY.fullmatch(headers.word(header[c]))],
        "costs": headers.columns_named(header, (asked,)) if asked else costs,
        "lower bounds": [c for c in others if _LOWER.fullmatch(headers.word(header[c]))],
    }
    if len(found["costs"]) != 1:
        names = some([excerpt(header[c]) for c in others]) or "there is no column for it"
        raise AmbiguityError(f"name the column of costs with --weight: {names}")
    for what, columns in found.items():
        if len(columns) > 1:
            raise InputError(f"{some([excerpt(header[c]) for c in columns])} all give {what}")
        if columns:
            request.note(f"{what} from {excerpt(header[columns[0]])}")
    for column in (c for c in others if [c] not in found.values()):
        title = excerpt(header[column])
        if _sign(header[column]) and not _CAPACITY.search(header[column].lower()):
            raise InputError(f"the column {title} is about nodes; give those with --supplies FILE")
        has_numbers = any(is_number(row.cells[column]) for row in body)
        if has_numbers and not found["capacities"] and column not in costs:
            raise AmbiguityError(
                f"if the column {title} gives capacities, head it `capacity`; else remove it"
            )
        request.source.notes.left_unread(f"column {title}")
    return [columns[0] if columns else None for columns in found.values()]


def _named_margins(rows: list[Row]) -> tuple[int, int] | None:
    """The row and the column of which one is labelled as supplies and the other as demands."""
    across = [c for c, cell in enumerate(rows[0].cells) if c and _sign(cell)]
    down = [r for r, row in enumerate(rows) if r and _sign(row.cells[0])]
    if len(across) != 1 or len(down) != 1:
        return None
    differ = _sign(rows[0].cells[across[0]]) != _sign(rows[down[0]].cells[0])
    return (down[0], across[0]) if differ else None


def _has_labels(request: Request, flag: str, cells: list[str]) -> bool:
    """Numbers are labels only if the user says so."""
    told = request.hints.answers(flag)
    return (
        told[0] if told else request.hints.format == "labelled-matrix" or any(map(is_text, cells))
    )


def _transportation(request: Request, grid: Grid, rows: list[Row]) -> MinCostFlow:
    if any(vars(request.settings)[key] is not None for key in MinCostFlow.setting_names):
        raise InputError("a transportation table has its own supplies, and no source or sink")
    top, side, named = rows[0].cells, [row.cells[0] for row in rows], _named_margins(rows)
    if not (named or request.hints.margins == "both"):
        raise AmbiguityError("label the margins `supply` and `demand`, or add --margins both")
    is_told = all(map(request.hints.answers, ("header", "index")))
    has_words = any(map(is_text, top)) and any(map(is_text, side))
    if not (top[0] or named or is_told or has_words):
        raise AmbiguityError("a blank corner may be above labels; add --header and --index")
    header = bool(named) or _has_labels(request, "header", top[1:])
    index = bool(named) or _has_labels(request, "index", side[1:])
    last_row, last_column = named or (len(rows) - 1, len(top) - 1)
    down = [r for r in range(header, len(rows)) if r != last_row]
    across = [c for c in range(index, len(top)) if c != last_column]
    lines = [rows[r].line for r in (*down, last_row)]
    cells = [[rows[r].cells[c] for c in (*across, last_column)] for r in (*down, last_row)]
    signs = header and _sign(top[last_column]), index and -_sign(side[last_row])
    table = Transport(_labels(side, down, index), _labels(top, across, header), sum(signs) >= 0)
    request.note(
        f"a transportation table, in which {'rows' if table.rows_supply else 'columns'} supply"
    )
    return _shipments(request, table, _plain(cells, lines, grid, request.hints), lines)


def _labels(cells: list[str], places: list[int], are_labels: bool) -> Nodes:
    if not are_labels:
        return Nodes(range(len(places)))
    for label in (cells[place] for place in places):
        if not label or headers.word(label) in ("total", "totals", "sum"):
            raise InputError(f"a row or column labelled {excerpt(label)} is no node; remove it")
    return Nodes(node_named(cells[place]) for place in places)


def _shipments(
    request: Request, table: Transport, cells: list[list[str]], lines: list[int]
) -> MinCostFlow:
    """The last row and column of the cells are the margins."""
    routes, margins = list[Route](), list[Exact]()
    for row, (*costs, amount) in enumerate(cells[:-1]):
        with located(f"line {lines[row]}"):
            priced = [(c, extended(cost)) for c, cost in enumerate(costs) if cost not in ABSENT]
            routes += [(row, c, math.inf, cost) for c, cost in priced if cost != math.inf]
            margins.append(finite(amount))
    with located(f"line {lines[-1]}"):
        margins += map(finite, cells[-1][:-1])
    if cells[-1][-1] not in ABSENT:
        request.source.notes.left_unread(f"the corner of the margins, {excerpt(cells[-1][-1])}")
    return table.instance(MinCostFlow, routes, margins, lambda n: f"line {lines[routes[n][0]]}")


def _from_the_nodes_on(rows: list[Row], source: Source) -> list[Row]:
    """A first column of numbers may be the nodes, or only count the rows."""
    top, rest = rows[0].cells, without_index(rows)
    if rest is rows or _sign(top[1]):
        return rows
    numbers, names = ([row.cells[column] for row in rows[1:]] for column in (0, 1))
    is_frame = headers.is_blank(top[0]) and headers.counts_from(0, numbers)
    is_headed = headers.word(top[1]) in ("node", "nodes", "nodeid", "vertex")
    if not (is_headed or (is_frame and all(map(is_text, names)))):
        raise AmbiguityError(
            f"the nodes may be in the first column or in {excerpt(top[1])}; head theirs `node`"
        )
    source.notes.left_unread(f"column 1 of {source.name}, which numbers the rows")
    return rest


def read_supplies(source: Source, hints: Hints) -> list[tuple[Node, Exact]]:
    """A node in each row, with its `supply`, its `demand` or both. With no header, its supply."""
    grid = grid_of(source, None)
    rows = _from_the_nodes_on(trimmed(below_titles(grid, source)), source)
    top = rows[0].cells
    if len(top) == 2 and is_number(top[1]):
        top = ["node", "supply"]
    else:
        rows = rows[1:]
    signs = {column: _sign(cell) for column, cell in enumerate(top) if column and _sign(cell)}
    if not signs or len(set(signs.values())) < len(signs):
        raise InputError("put the nodes first, and then a column headed `supply` or `demand`")
    for column, cell in enumerate(top[1:], 1):
        note = source.notes.chose if column in signs else source.notes.left_unread
        note(f"column {excerpt(cell)} of {source.name}")
    cells = [[row.cells[column] or "0" for column in signs] for row in rows]
    supplies = []
    for row, texts in zip(rows, _plain(cells, [r.line for r in rows], grid, hints), strict=True):
        with located(f"line {row.line}"):
            amounts = list(map(finite, texts))
            if len(amounts) > 1 and min(amounts) < 0:
                raise InputError("beside each other, a supply and a demand cannot be negative")
        net = sum(sign * amount for sign, amount in zip(signs.values(), amounts, strict=True))
        supplies.append((node_in(row, 0), net))
    return supplies
