"""Reading instances, answers and certificates. The content, not the name, gives the format."""

from typing import Any

from refimpl.certify.result import Result
from refimpl.formats import json_text
from refimpl.formats.answers import tables as answer_tables
from refimpl.formats.certificates import verify_document
from refimpl.formats.graphs import arrays, dimacs
from refimpl.formats.request import Hints
from refimpl.formats.source import FilePath, Source
from refimpl.formats.tables.instances import grid_of
from refimpl.problems.answers import Answer, refuse_if_shifted
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import InputError, located
from refimpl.problems.foreign import as_answer
from refimpl.problems.instance import Instance


@collector_paused()
def read_answer(instance: Instance, path: FilePath, hints: Hints) -> Answer:
    source = Source.open(path, hints.encoding)
    with located(source.name):
        answer = _answer_in(source, instance, hints)
        refuse_if_shifted(instance, answer)
    return answer


def _answer_in(source: Source, instance: Instance, hints: Hints) -> Answer:
    if arrays.holds_arrays(source):
        found = tuple(arrays.arrays_in(source).values())
        return as_answer(instance, found[0] if len(found) == 1 else found)
    if source.is_archive:
        return answer_tables.read_answer(source, grid_of(source, None), instance, hints)
    if json_text.is_json(source.text):
        return as_answer(instance, json_text.loads(source.text))
    if dimacs.is_solution(source.text) and not _names_solution_letters(instance, source):
        return dimacs.read_answer(source, instance)
    return answer_tables.read_answer(source, grid_of(source, None), instance, hints)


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
