"""An answer in a file: JSON, numpy's arrays, Matrix Market, a DIMACS solution, or a table."""

import re
from typing import Any

from refimpl.formats.answers.choosing import chosen, require_shape
from refimpl.formats.answers.objects import Received, joined, whole_answer
from refimpl.formats.answers.pairing import is_node, several_mates
from refimpl.formats.answers.request import AnswerHints, AnswerRequest
from refimpl.formats.answers.sheets import Table
from refimpl.formats.graphs import arrays, dimacs, gexf, gml, graphml, matrix_market
from refimpl.formats.request import Hints, node_named
from refimpl.formats.tables import headers, margins
from refimpl.formats.tables.cells import Grid, Row, is_number, is_text
from refimpl.formats.tables.instances import grid_of
from refimpl.formats.tables.rows import trimmed, without_titles
from refimpl.kernel import json_text
from refimpl.kernel.source import FilePath, Source
from refimpl.problems.answers import Answer, Triple
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import finite

_PRINTED = re.compile(r"[\[{]?\(|[\[{]+'")
_GRAPH_FILES = {"GraphML": graphml.is_graphml, "GEXF": gexf.is_gexf, "GML": gml.is_gml}
_TOTALS = ("total", "sum", "value", "cost", "totalcost", "objective")
_SOLUTION = re.compile(r"^[ \t]*(s[ \t]+[-+.\d]\S*|f([ \t]+\S+){3})[ \t]*$", re.I | re.M)


@collector_paused()
def read_answer(instance: Instance, path: FilePath, hints: Hints, told: AnswerHints) -> Received:
    require_shape(type(instance), told.shape)
    source = Source.open(path, hints.encoding)
    with located(source.name):
        answer = _answer_in(source, AnswerRequest(instance, told, notes=source.notes), hints)
    return Received(answer, source.notes)


def _answer_in(source: Source, request: AnswerRequest, hints: Hints) -> Answer:
    if arrays.holds_arrays(source):
        return whole_answer(_arrays_in(source), request)
    if source.is_archive:
        return _table(source, request, hints)
    if matrix_market.is_matrix_market(source.text):
        return whole_answer(matrix_market.read_matrix(source), request)
    if json_text.is_json(source.text):
        source.notes.chose("JSON")
        return whole_answer(json_object(source.text), request)
    _refuse_graph_files(source.text)
    word = source.text.strip()[:40].lower().removeprefix("s ")
    if word in request.instance.outcomes and word not in request.instance.right:
        return whole_answer(word, request)
    if _is_solution(source, request.instance):
        return dimacs_solution(source, request)
    return _table(source, request, hints)


def _refuse_graph_files(text: str) -> None:
    for name, recognises in _GRAPH_FILES.items():
        if recognises(text):
            raise InputError(
                f"an answer cannot be {name}; save its edges as CSV, or in Python pass the graph"
            )


def _arrays_in(source: Source) -> Any:
    found = arrays.arrays_in(source)
    if {"format", "shape", "data"} <= set(found):
        return arrays.sparse_matrix(found)
    return found.get("", found)


def json_object(text: str) -> Any:
    """JSON writes every key as text, so a key that spells a number is that number."""

    def rekeyed(member: Any) -> Any:
        if not isinstance(member, dict):
            return member
        return {node_named(key): rekeyed(inner) for key, inner in member.items()}

    return rekeyed(json_text.loads(text))


def _is_solution(source: Source, instance: Instance) -> bool:
    """`s 7` is a pair rather than a DIMACS value if the instance has a node called s."""
    if not _SOLUTION.search(source.text):
        return False
    has_two_columns = all(len(text.split()) in (0, 2) for _, text in source.lines())
    return not ("s" in instance.left and instance.bipartite and has_two_columns)


def dimacs_solution(source: Source, request: AnswerRequest) -> Answer:
    answer, flow = Answer(), list[Triple]()
    part = request.instance.answer_parts[0]
    for line, letter, words in dimacs.records(source):
        with located(f"line {line}"):
            if letter == "s" and len(words) == 1 and answer.value is None:
                answer = Answer(value=finite(words[0]))
            elif letter == "f" and len(words) == 3:
                flow.append((node_named(words[0]), node_named(words[1]), finite(words[2])))
                if part == "pairs" and flow[-1][2] not in (0, 1):
                    raise InputError("a pair's flow must be 0 or 1")
            else:
                raise InputError("a solution has one `s VALUE` line and `f FROM TO AMOUNT` lines")
    source.notes.chose("DIMACS solution")
    if not flow:
        return answer
    if part not in ("flow", "pairs"):
        raise InputError(f"a flow is no answer to {request.instance.problem}")
    rows = flow if part == "flow" else [(u, v) for u, v, amount in flow if amount]
    return joined(whole_answer({part: rows}, request), answer)


def _table(source: Source, request: AnswerRequest, hints: Hints) -> Answer:
    grid = grid_of(source, None)
    is_column_of_names = all(len(row.cells) == 1 and is_text(row.cells[0]) for row in grid.rows)
    is_untitled = grid.rows and (
        is_column_of_names or _may_be_short(grid.rows[0], request.instance)
    )
    rows = grid.rows if is_untitled else without_titles(grid, source)
    rows = _without_margins(rows, request)
    if _PRINTED.match(rows[0].cells[0]) and rows[0].cells[0] not in request.instance.left:
        raise InputError("this looks like printed Python; write it with json.dump, or as CSV")
    for row in (rows[-1], rows[0]) if sum(any(row.cells) for row in rows) > 1 else ():
        if _is_a_total(row, request) or (row is rows[0] and _is_a_bare_value(rows, request)):
            [total] = Table([row], grid, request.instance, hints.decimal).numbers(row.cells[-1:])
            source.notes.chose(f"line {row.line} is the claimed value")
            rest = [other for other in rows if other is not row]
            return joined(_rows(rest, grid, request, hints), Answer(value=total))
    return _rows(rows, grid, request, hints)


def _is_node(cell: str, instance: Instance) -> bool:
    return is_node(node_named(cell), instance)


def _without_margins(rows: list[Row], request: AnswerRequest) -> list[Row]:
    """A grid may end in a row and a column of totals, supplies or demands."""
    top, instance = rows[0].cells, request.instance

    def is_margin(label: str) -> bool:
        is_named = margins.names_a_summary(label) or margins.names_a_capacity(label)
        return is_named and not _is_node(label, instance)

    labels = top[1 : len(top) - is_margin(top[-1])]
    is_headed = len(labels) > 1 and all(_is_node(cell, instance) for cell in labels)
    if not is_headed or len(rows) < 3 or is_number(top[0]) or _is_node(top[0], instance):
        return rows
    if is_margin(rows[-1].cells[0]) and sum(map(bool, rows[-1].cells)) > len(labels):
        request.notes.left_unread(f"row {excerpt(rows[-1].cells[0])}")
        rows = rows[:-1]
    if is_margin(top[-1]) and all(len(row.cells) == len(top) for row in rows):
        request.notes.left_unread(f"column {excerpt(top[-1])}")
        rows = [Row(line, cells[:-1]) for line, cells in rows]
    return rows


def _may_be_short(row: Row, instance: Instance) -> bool:
    """Where a row lists all of a node's mates, a short one is no title."""
    names = [node_named(cell) for cell in row.cells if cell]
    are_nodes = all(is_node(name, instance) for name in names)
    return any(several_mates(instance)) and bool(names) and are_nodes


def _is_a_total(row: Row, request: AnswerRequest) -> bool:
    """A line such as `Total, 6` beside pairs."""
    if "pairs" not in request.instance.answer_parts or len(row.cells) != 2:
        return False
    label, number = row.cells
    is_total = headers.word(label) in _TOTALS or margins.names_a_total(label)
    return is_total and is_number(number) and not _is_node(label, request.instance)


def _is_a_bare_value(rows: list[Row], request: AnswerRequest) -> bool:
    """One number above the rows, as contest programs print it. A count of the rows may not be."""
    (_, top), *rest = rows
    if len(top) != 1 or not is_number(top[0]) or any(len(row.cells) < 2 for row in rest):
        return False
    if any(several_mates(request.instance)) and _is_node(top[0], request.instance):
        return False
    counts_pairs = not (request.instance.weighted or request.instance.serves_all_left)
    return counts_pairs or top[0] != str(len(rest))


def _rows(rows: list[Row], grid: Grid, request: AnswerRequest, hints: Hints) -> Answer:
    is_ragged = _may_be_short(rows[0], request.instance) and len({len(r.cells) for r in rows}) > 1
    table = Table(
        rows if is_ragged or _has_blank_cells(rows, request) else trimmed(rows),
        grid,
        request.instance,
        hints.decimal,
    )
    is_lone = len(table.cells) == len(table.cells[0]) == 1 and request.hints.shape is None
    if is_lone and not _could_be_a_pair(table.cells[0][0], request):
        return Answer(value=table.numbers(table.cells[0])[0])
    return chosen(table.framings(request.notes), request.instance.answer_parts, request)


def _could_be_a_pair(cell: str, request: AnswerRequest) -> bool:
    """Beside a side of one node, one cell can be its mate, or the mark in a 1 by 1 grid."""
    instance, name = request.instance, node_named(cell)
    if not instance.bipartite or 1 not in request.sides:
        return False
    return name in instance.right or name in range(-1, max(*request.sides, 2))


def _has_blank_cells(rows: list[Row], request: AnswerRequest) -> bool:
    """In a grid of the graph's size, an empty row or column is a node with no pair."""
    return (len(rows), len(rows[0].cells)) == request.sides and not all(
        all(row.cells) for row in rows
    )
