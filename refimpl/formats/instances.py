"""Reading an instance from a file. The content, not the name, gives the format."""

from collections.abc import Callable, Mapping

from refimpl.certify.registry import judge_of
from refimpl.formats import json_text
from refimpl.formats.documents import instance_from
from refimpl.formats.graphs import arrays, dimacs, gml, graphml, matrix_market, metis
from refimpl.formats.request import Hints, Request
from refimpl.formats.source import FilePath, Source
from refimpl.formats.tables import cells
from refimpl.formats.tables import instances as tables
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import located, require_one_of
from refimpl.problems.instance import Instance, Settings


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


def _read_table(request: Request) -> Instance:
    return tables.read_instance(request, tables.grid_of(request.source, request.hints.sheet))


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


def _detected(source: Source, *, is_table: bool) -> str:
    if arrays.holds_arrays(source) or source.is_archive:
        return "numpy" if arrays.holds_arrays(source) else "csv"
    for name, recognises in _MARKED_TEXT.items():
        if recognises(source.text):
            return name
    return "metis" if not is_table and metis.is_metis(source) else "csv"


@collector_paused()
def read_instance(problem: str, path: FilePath, flags: Settings, hints: Hints) -> Instance:
    kind = judge_of(problem).kind
    kind.require_settings(flags)
    told = _ALIASES.get(hints.format or "", hints.format)
    if told is not None:
        require_one_of("format", told, FORMATS)
    source = Source.open(path, hints.encoding)
    with located(source.name):
        reader = _READERS[told if told in _READERS else _detected(source, is_table=bool(told))]
        instance = reader(Request(source, kind, flags, hints))
    if kind.repeats_add and len(instance.graph) < len(instance.listed):
        source.notes.chose("repeated edges added up")
    source.notes.add(instance.notes)
    instance.notes = source.notes
    return instance
