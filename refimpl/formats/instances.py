"""Reading an instance from a file. The content, not the name, gives the format."""

from collections.abc import Callable

from refimpl.conditions.registry import criteria_of
from refimpl.formats import capacities, spellings
from refimpl.formats.bulk import dimacs as bulk_dimacs
from refimpl.formats.bulk import edge_lists as bulk_edge_lists
from refimpl.formats.bulk import json_edges as bulk_json
from refimpl.formats.bulk import matrix_market as bulk_matrix_market
from refimpl.formats.bulk import or_else
from refimpl.formats.graphs import (
    arrays,
    dimacs,
    gexf,
    gml,
    graphml,
    json_tables,
    matrix_market,
    metis,
    node_link,
    other_formats,
    pajek,
)
from refimpl.formats.json_lines import entry_places
from refimpl.formats.request import Hints, Request
from refimpl.formats.tables import instances as tables
from refimpl.formats.tables.workbook import is_workbook
from refimpl.kernel import json_text
from refimpl.kernel.documents import instance_from, name_unread_keys
from refimpl.kernel.source import FilePath, Source
from refimpl.overrides import own
from refimpl.problems.bulk import collector_paused
from refimpl.problems.errors import located, require_one_of
from refimpl.problems.instance import Instance, Settings


def _read_json(request: Request) -> Instance:
    text = request.source.text
    document = json_tables.records_by_line(text) or json_text.loads(text)
    request.note("JSON")
    if isinstance(document, dict) and "edges" not in document and "instance" in document:
        if "verdict" in document:
            request.note("the instance of a certificate")
        else:
            name_unread_keys(request.source.notes, document, ["instance"])
        document = document["instance"]
    if isinstance(document, dict) and node_link.is_node_link(document):
        return node_link.read_instance(request, document)
    if not (isinstance(document, dict) and "edges" in document):
        other_formats.refuse_json(document)
        if (table := json_tables.read_table(request, document)) is not None:
            return table
    place = entry_places(text, "edges")
    return instance_from(document, request.kind, request.settings, place)


def _read_table(request: Request) -> Instance:
    return tables.read_instance(request, tables.grid_of(request.source, request.hints.sheet))


_READERS: dict[str, Callable[[Request], Instance]] = {
    "json": or_else(bulk_json.read_instance, _read_json),
    **dict.fromkeys(json_tables.ORIENTATIONS, _read_json),
    "dimacs": or_else(bulk_dimacs.read_instance, dimacs.read_instance),
    "matrix-market": or_else(bulk_matrix_market.read_instance, matrix_market.read_instance),
    "gml": gml.read_instance,
    "graphml": graphml.read_instance,
    "gexf": gexf.read_instance,
    "pajek": pajek.read_instance,
    "metis": metis.read_instance,
    "numpy": arrays.read_instance,
    "or-library": _read_table,
    "csv": or_else(bulk_edge_lists.read_instance, _read_table),
}
_ALIASES = {"mtx": "matrix-market", "tsv": "csv", "xlsx": "csv", "npy": "numpy", "npz": "numpy"}
_MARKED_TEXT = {
    "graphml": graphml.is_graphml,
    "gexf": gexf.is_gexf,
    "matrix-market": matrix_market.is_matrix_market,
    "pajek": pajek.is_pajek,
    "json": json_text.is_json,
    "dimacs": dimacs.is_dimacs,
    "gml": gml.is_gml,
}
FORMATS = (*_READERS, *tables.SHAPES)


def _detected(source: Source, *, is_table: bool, directed: bool) -> str:
    if arrays.holds_arrays(source):
        return "numpy"
    if is_workbook(source):
        return "csv"
    other_formats.refuse_binary(source)
    other_formats.refuse_marked_text(source.text)
    for name, recognises in _MARKED_TEXT.items():
        if recognises(source.text):
            return name
    if is_table:
        return "csv"
    other_formats.refuse_unmarked_text(source)
    return "metis" if metis.is_metis(source, directed=directed) else "csv"


def _read_as_usual(request: Request, form: str, usual: Callable[[Request], Instance]) -> Instance:
    return usual(request)


@collector_paused()
def read_instance(problem: str, path: FilePath, flags: Settings, hints: Hints) -> Instance:
    kind = criteria_of(problem).kind
    kind.require_settings(flags)
    capacities.require_one_source(kind, flags, hints.capacities)
    told = _ALIASES.get(hints.format or "", hints.format)
    if told is not None:
        require_one_of("format", told, FORMATS)
    source = Source.open(path, hints.encoding)
    flags, capacity_headers = capacities.with_files_read(flags, hints.encoding, source.notes)
    with located(source.name):
        form = (
            told
            if told in _READERS
            else _detected(source, is_table=bool(told), directed=kind.directed)
        )
        read = own("formats", problem, "read", _read_as_usual)
        instance = read(Request(source, kind, flags, hints), form, _READERS[form])
        capacities.require_margin_read(hints.capacities, source.notes)
    capacities.require_true_headers(instance, capacity_headers)
    spellings.warn_of_twins(instance, source.notes)
    if kind.repeats_add and len(instance.graph) < len(instance.listed):
        source.notes.chose("repeated edges added up")
    source.notes.add(instance.notes)
    instance.notes = source.notes
    return instance
