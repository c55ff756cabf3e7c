"""The instance in a list of edges."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from refimpl.formats.request import Request, on_lines
from refimpl.formats.tables import counts, headers, margins, marks
from refimpl.formats.tables.cells import Row, is_number, plain_numbers
from refimpl.formats.tables.rows import SAMPLE, node_in
from refimpl.formats.tables.table import Layout, Table
from refimpl.problems.errors import AmbiguityError, InputError, counted, excerpt, some
from refimpl.problems.instance import Instance, Order, Settings
from refimpl.problems.nodes import Node

Ends = tuple[int, int]


class Chosen(NamedTuple):
    """The columns that hold the edges, and the rows that are edges."""

    ends: Ends
    weight: int | None
    body: list[Row]
    kept: list[Row]
    lines: list[int]
    weights: list[str]


def chosen_columns(request: Request, table: Table, layout: Layout) -> Chosen:
    rows = [Row(n, cells[1:]) for n, cells in table.listed] if layout.index else table.listed
    if len(rows[0].cells) < 2:
        raise InputError(f"line {rows[0].line}: an edge list needs two columns of nodes")
    header, body = rows[0].cells if layout.header else None, rows[layout.header :]
    ends = _end_columns(request, header)
    body = _without_totals(request, body, ends, layout.margins)
    if not body:
        raise InputError(f"line {rows[0].line}: there are no edges below this header")
    request.note("edge list")
    if header and ends != (0, 1):
        request.note(f"ends from {' and '.join(excerpt(header[end]) for end in ends)}")
    if layout.index:
        request.source.notes.left_unread("column 1, which labels the rows")
    others = {
        column: excerpt(header[column])
        if header and header[column]
        else str(column + 1 + layout.index)
        for column in range(len(rows[0].cells))
        if column not in ends
    }
    weight = _weight_column(request, header, body, others) if request.kind.weighted else None
    kept = _rows_that_are_edges(request, header, body, others, weight)
    kept = kept if weight is not None else _with_both_ends(request, kept, ends)
    lines = [row.line for row in kept]
    weights = ["1"] * len(kept)
    if weight is not None:
        weights = _weights([row.cells[weight] for row in kept])
        if "" in weights and request.kind.weights_optional:
            request.note(f"1 for {counted(weights.count(''), 'edge')} with no weight")
            weights = [weight or "1" for weight in weights]
        if "" in weights:
            raise InputError(f"line {lines[weights.index('')]}: this edge has no weight")
        weights = plain_numbers(weights, lines, table.delimiter, request.hints.decimal)
        warn_of_costs(request, header[weight] if header else "")
    return Chosen(ends, weight, body, kept, lines, weights)


def read_edges(request: Request, table: Table, layout: Layout) -> Instance:
    ends, _, body, kept, lines, weights = chosen_columns(request, table, layout)
    tail, head = ends
    edges = [(node_in(r, tail), node_in(r, head), w) for r, w in zip(kept, weights, strict=True)]
    if layout.counts or len(kept) < len(body):
        named = [[node_in(row, end) for row in body] for end in ends]
        return _with_all_nodes(request, edges, lines, named, layout.counts or counts.UNCHECKED)
    return request.kind.build(edges, request.settings, place=on_lines(lines))


def _end_columns(request: Request, header: list[str] | None) -> Ends:
    left, right = headers.ends_or_first_two(header)
    if header and request.kind.serves_all_left and headers.names_tasks(header[right]):
        if right < left and headers.name_roles(header, (left, right)):
            left, right = right, left
        elif not headers.names_tasks(header[left]):
            request.source.notes.warn(
                f"each {excerpt(header[left])} gets one {excerpt(header[right])}, since the first "
                "column holds the tasks; if it is the other way round, swap the columns"
            )
    request.source.notes.sides = (header[left], header[right]) if header else ("", "")
    return left, right


def _na_is_a_name(request: Request) -> bool:
    """R writes a missing node as NA, and a node of that name in quotes."""
    source = request.source
    return bool(request.hints.zeros_are_edges) or (not source.is_archive and '"NA"' in source.text)


def _with_both_ends(request: Request, rows: list[Row], ends: Ends) -> list[Row]:
    kept = [row for row in rows if all(row.cells[end] != "NA" for end in ends)]
    if len(kept) == len(rows) or _na_is_a_name(request) or request.source.is_archive:
        return rows
    if request.hints.zeros_are_edges is None:
        raise AmbiguityError(
            "NA may be no node (--zeros absent) or a name (--zeros edge); say which"
        )
    request.note(f"no edge in {counted(len(rows) - len(kept), 'row')} with NA")
    return kept


def _without_totals(request: Request, body: list[Row], ends: Ends, told: str) -> list[Row]:
    if told == "none" or not body:
        return body
    if told != "row":
        raise InputError("an edge list has no column of margins; use --margins row or none")
    label = margins.summary_in_list([body[-1].cells[end] for end in ends])
    kept = [row for row in body[:-1] if all(row.cells[end] != label for end in ends)]
    part = f"the rows of {excerpt(label)}" if label else f"line {body[-1].line}"
    request.source.notes.left_unread(part)
    return kept


def _weight_column(
    request: Request, header: list[str] | None, body: list[Row], others: dict[int, str]
) -> int | None:
    kind, asked, line = request.kind, request.hints.weight, body[0].line
    if kind.weights_optional and header and not asked:
        has_weights = headers.columns_named(header, headers.WEIGHTS)
        others = others if has_weights or not all(_is_prose(body, c) for c in others) else {}
    if not others:
        if asked or not (kind.repeats_add or kind.weights_optional):
            raise InputError(f"line {line}: {kind.problem} needs a column of weights")
        request.note("no weights, so each edge has 1")
        return None
    usual = headers.CAPACITIES if kind.repeats_add else headers.WEIGHTS
    named = [
        c for c in headers.columns_named(header or [], (asked,) if asked else usual) if c in others
    ]
    if asked:
        named = named or [column for column, name in others.items() if name == asked]
    elif len(others) == 1:
        named = list(others)
    elif not named:
        named = [c for c in others if any(is_number(row.cells[c]) for row in body[:SAMPLE])]
        named = [c for c in named if all(_is_remark(body, o) for o in others if o != c)]
    if len(named) != 1:
        choices = some(list(others.values()))
        raise InputError(f"line {line}: name the weight's column with --weight ({choices}?)")
    if asked or len(others) > 1:
        request.note(f"weights from {'' if header else 'column '}{others[named[0]]}")
    return named[0]


def _is_remark(body: list[Row], column: int) -> bool:
    """A column with no digit in it cannot be meant as weights."""
    return not any(letter.isdigit() for row in body[:SAMPLE] for letter in row.cells[column])


def _is_prose(body: list[Row], column: int) -> bool:
    """Words that are neither numbers nor marks for yes and no."""
    cells = {row.cells[column] for row in body} - {""}
    is_numeric = any(letter.isdigit() for cell in cells for letter in cell) or any(
        map(is_number, cells)
    )
    return not (is_numeric or marks.meanings(cells) or cells.intersection(marks.NOT_AVAILABLE))


def _weights(cells: list[str]) -> list[str]:
    found = marks.meanings(cells)
    if found and not marks.are_numbers(found):
        return [str(int(found[cell])) for cell in cells]
    return cells


def warn_of_costs(request: Request, heading: str) -> None:
    maximises = "minimize" in request.kind.setting_names and not request.settings.minimize
    if maximises and headers.names_a_cost(heading):
        request.source.notes.warn(
            f"{excerpt(heading)} sounds like a cost, and the greatest total is sought; "
            "for the least, add --minimize"
        )


def _rows_that_are_edges(
    request: Request,
    header: list[str] | None,
    body: list[Row],
    others: dict[int, str],
    weight: int | None,
) -> list[Row]:
    """Another column may say which rows are edges, or that they run both ways."""
    kind, told, notes = request.kind, request.hints.zeros_are_edges, request.source.notes
    denials = {}
    for column, name in others.items():
        values = {row.cells[column] for row in body}
        if (
            column != weight
            and kind.directed
            and not kind.bipartite
            and "undirected" in map(str.lower, values)
        ):
            raise InputError(
                f"{kind.problem} takes arcs; list an undirected edge in both directions"
            )
        is_named_weight = column in headers.columns_named(header or [], headers.WEIGHTS)
        if header and headers.word(header[column]) == "value" and not kind.weighted:
            is_named_weight = not marks.meanings(values)  # as pandas heads a melted grid of marks
        denied = _denials(request, values, column == weight, is_named_weight)
        if denied and told is None:
            raise AmbiguityError(
                f"the column {name} may say which rows are edges; "
                "add --zeros absent if so, and --zeros edge if not"
            )
        if denied and not told:
            denials[column] = denied
        elif column != weight:
            notes.left_unread(f"column {name}")
    if len(denials) > 1:
        names = some([others[column] for column in denials])
        raise InputError(f"the columns {names} may each say which rows are edges; keep one")
    if weight is not None:
        denials[weight] = denials.get(weight, set()) | set(marks.NOT_AVAILABLE)
    for column, denied in denials.items():
        kept = [row for row in body if row.cells[column] not in denied]
        if len(kept) < len(body):
            request.note(
                f"no edge in {counted(len(body) - len(kept), 'row')}, by column {others[column]}"
            )
        body = kept
    return body


def _denials(
    request: Request, values: set[str], is_weight: bool, is_named_weight: bool
) -> set[str]:
    """The cells of a column that may mean that their row is no edge."""
    kind, found = request.kind, marks.meanings(values)
    if not found:
        has_gaps = not kind.weighted and is_named_weight and any(map(is_number, values))
        return values.intersection(marks.NOT_AVAILABLE) if has_gaps else marks.noes_among(values)
    if is_weight and (kind.repeats_add or marks.are_numbers(found)):
        return set()
    if marks.are_digits(found):
        if is_named_weight and (kind.weighted or request.hints.zeros is None):
            return set()
        if kind.weighted and not any(found.values()):
            return set()
    return {cell for cell, says_yes in found.items() if not says_yes}


def _with_all_nodes(
    request: Request,
    edges: list[tuple[Node, Node, str]],
    lines: list[int],
    named: list[list[Node]],
    promised: counts.Counts,
) -> Instance:
    """Keep the nodes that have no edge: those that line 1 counts, or a row denies."""
    kind, settings = request.kind, _with_terminals(request, promised.terminals)
    if not kind.bipartite:
        named = [[*(n for pair in zip(*named, strict=True) for n in pair), *promised.terminals]]
    sides = [list(dict.fromkeys(nodes)) for nodes in named]
    is_name = any("NA" in edge[:2] for edge in edges) or _na_is_a_name(request)
    if not is_name and any("NA" in side for side in sides):
        request.note("NA is no node")
        sides = [[node for node in side if node != "NA"] for side in sides]
    is_counted = len(promised.sizes) == len(sides)
    numbered = counts.numbering(promised.sizes, [set(s) for s in sides]) if is_counted else None
    if is_counted and not numbered:
        _note_unnamed(
            request, [size - len(s) for size, s in zip(promised.sizes, sides, strict=True)]
        )
    nodes = numbered or sides
    instance = kind.build(edges, settings, nodes[0], nodes[-1], on_lines(lines))
    instance.node_order = Order.LISTED if numbered else Order.FIRST_MENTION
    return instance


def _note_unnamed(request: Request, missing: list[int]) -> None:
    if missing[0] > 0 and request.kind.serves_all_left:
        raise InputError(f"the first line counts {counted(missing[0], 'task')} with no machine")
    if sum(missing) > 0:
        nodes = counted(sum(missing), "node")
        request.source.notes.left_unread(f"{nodes} that the first line counts and no edge names")


def _with_terminals(request: Request, terminals: tuple[int, ...]) -> Settings:
    """A flag overrides the source or sink that the file gives."""
    settings = request.settings
    for role, node in zip(("source", "sink"), terminals, strict=False):
        told = getattr(settings, role)
        if told is None and role in request.kind.setting_names:
            settings = replace(settings, **{role: node})  # type: ignore[arg-type]
        elif str(told) != str(node):
            request.source.notes.left_unread(f"the first line's {role}, {node}")
    return settings
