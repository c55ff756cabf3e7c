"""An answer in a file: JSON, numpy's arrays, a DIMACS solution, or a table."""

import re
from typing import Any

from refimpl.formats.answers.choosing import chosen, require_shape
from refimpl.formats.answers.objects import Received, joined, whole_answer
from refimpl.formats.answers.request import AnswerHints, AnswerRequest
from refimpl.formats.answers.sheets import Table
from refimpl.formats.graphs import arrays, dimacs
from refimpl.formats.request import Hints, node_named
from refimpl.formats.tables.instances import grid_of
from refimpl.formats.tables.rows import trimmed, without_titles
from refimpl.kernel import json_text
from refimpl.kernel.source import FilePath, Source
from refimpl.problems.answers import Answer, Triple
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import finite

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
    if not source.is_archive and json_text.is_json(source.text):
        source.notes.chose("JSON")
        return whole_answer(json_object(source.text), request)
    if not source.is_archive and _is_solution(source, request.instance):
        return dimacs_solution(source, request)
    return _table(source, request, hints)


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
    rows = without_titles(grid, source)
    table = Table(
        rows if _has_blank_cells(rows, request) else trimmed(rows),
        grid,
        request.instance,
        hints.decimal,
    )
    if len(table.cells) == len(table.cells[0]) == 1 and request.hints.shape is None:
        return Answer(value=table.numbers(table.cells[0])[0])
    return chosen(table.framings(source.notes), request.instance.answer_parts, request)


def _has_blank_cells(rows: list[Any], request: AnswerRequest) -> bool:
    """In a grid of the graph's size, an empty row or column is a node with no pair."""
    return (len(rows), len(rows[0].cells)) == request.sides and not all(
        all(row.cells) for row in rows
    )
