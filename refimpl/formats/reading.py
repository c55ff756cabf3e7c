"""Reading instances, answers and certificates. The content, not the name, gives the format."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from refimpl.certify.options import require_one_of
from refimpl.certify.registry import judge_of
from refimpl.certify.result import Result
from refimpl.formats import (
    answer_tables,
    arrays,
    cells,
    dimacs,
    gml,
    graphml,
    json_text,
    matrix_market,
    metis,
    tables,
    workbook,
)
from refimpl.formats.certificates import verify_document
from refimpl.formats.documents import instance_from
from refimpl.formats.request import Hints, Request
from refimpl.formats.source import Source
from refimpl.problems.answers import Answer, refuse_if_shifted
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError, located
from refimpl.problems.foreign import as_answer
from refimpl.problems.instance import Instance, Settings

FilePath = str | os.PathLike[str]


def _read_json(request: Request) -> Instance:
    text = request.source.text
    document = json_text.loads(text)
    request.note("JSON")
    if isinstance(document, list) and all(isinstance(row, list) for row in document):
        texts = (["" if cell is None else str(cell) for cell in row] for row in document)
        rows = [cells.Row(number, row) for number, row in enumerate(texts, 1)]
        return tables.read_instance(request, cells.Grid(rows, ","))
    if isinstance(document, Mapping) and "edges" not in document:
        document = document.get("instance", document)
    place = json_text.entry_places(text, "edges")
    return instance_from(document, request.kind, request.settings, place)


def _grid(source: Source, hints: Hints) -> cells.Grid:
    return (
        workbook.split(source, hints.sheet) if workbook.is_workbook(source) else cells.split(source)
    )


def _read_table(request: Request) -> Instance:
    return tables.read_instance(request, _grid(request.source, request.hints))


_READERS: dict[str, Callable[[Request], Instance]] = {
    "json": _read_json,
    "dimacs": dimacs.read_instance,
    "matrix-market": matrix_market.read_instance,
    "gml": gml.read_instance,
    "graphml": graphml.read_instance,
    "metis": metis.read_instance,
    "numpy": arrays.read_instance,
    "or-library": _read_table,
    "csv": _read_table,
}
_ALIASES = {"mtx": "matrix-market", "tsv": "csv", "xlsx": "csv", "npy": "numpy", "npz": "numpy"}
_MARKED_TEXT = {
    "json": json_text.is_json,
    "matrix-market": matrix_market.is_matrix_market,
    "graphml": graphml.is_graphml,
    "dimacs": dimacs.is_dimacs,
    "gml": gml.is_gml,
}
FORMATS = (*_READERS, *tables.SHAPES)


def _holds_arrays(source: Source) -> bool:
    return arrays.is_npy(source) or (source.is_archive and not workbook.is_workbook(source))


def _detected(source: Source, *, is_table: bool) -> str:
    if _holds_arrays(source) or source.is_archive:
        return "numpy" if _holds_arrays(source) else "csv"
    for name, recognises in _MARKED_TEXT.items():
        if recognises(source.text):
            return name
    return "metis" if not is_table and metis.is_metis(source) else "csv"


def _require_known(hints: Hints) -> None:
    for what, given, choices in (
        ("format", _ALIASES.get(hints.format or "", hints.format), FORMATS),
        ("--zeros", hints.zeros, ("edge", "absent")),
        ("--decimal", hints.decimal, ("point", "comma")),
    ):
        if given is not None:
            require_one_of(what, given, choices)


@collector_paused()
def read_instance(
    problem: str, path: FilePath, flags: Settings, hints: Hints
) -> tuple[Instance, str]:
    """The instance, and an echo of how the file was read."""
    kind = judge_of(problem).kind
    kind.require_settings(flags)
    _require_known(hints)
    source = Source.open(path, hints.encoding)
    with located(source.name):
        told = _ALIASES.get(hints.format or "", hints.format)
        reader = _READERS[told if told in _READERS else _detected(source, is_table=bool(told))]
        instance = reader(Request(source, kind, flags, hints))
    if kind.repeats_add and len(instance.graph) < len(instance.listed):
        source.notes.append("repeated edges added up")
    return instance, f"{source.name} ({', '.join(source.notes)})"


@collector_paused()
def read_answer(instance: Instance, path: FilePath, hints: Hints) -> Answer:
    source = Source.open(path, hints.encoding)
    with located(source.name):
        answer = _answer_in(source, instance, hints)
        refuse_if_shifted(instance, answer)
    return answer


def _answer_in(source: Source, instance: Instance, hints: Hints) -> Answer:
    if _holds_arrays(source):
        found = tuple(arrays.arrays_in(source).values())
        return as_answer(instance, found[0] if len(found) == 1 else found)
    if source.is_archive:
        return answer_tables.read_answer(source, _grid(source, Hints()), instance, hints)
    if json_text.is_json(source.text):
        return as_answer(instance, json_text.loads(source.text))
    if dimacs.is_solution(source.text) and not _names_solution_letters(instance, source):
        return dimacs.read_answer(source, instance)
    return answer_tables.read_answer(source, cells.split(source), instance, hints)


def _names_solution_letters(instance: Instance, source: Source) -> bool:
    """`s 7` is a pair rather than a DIMACS value if the instance has a node called s."""
    rows = [words for _, text in source.lines() if (words := text.split())]
    return "s" in instance.left and all(len(words) == 2 for words in rows) and instance.bipartite


@collector_paused()
def verify_file(path: FilePath) -> Result[Any, Any]:
    source = Source.open(path)
    with located(source.name):
        if not json_text.is_json(source.text):
            raise InputError("this is not a certificate: it is not JSON")
        return verify_document(json_text.loads(source.text))
