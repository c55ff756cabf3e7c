"""refimpl's own JSON, with its long list of edges read as lines of cells."""

import hashlib
import json
import re
from typing import Any

from refimpl.formats.bulk import IrregularError, require
from refimpl.formats.bulk.building import End, assembled, named_ends
from refimpl.formats.bulk.columns import Column, columns
from refimpl.formats.bulk.decimals import decimals
from refimpl.formats.json_lines import entry_places
from refimpl.formats.request import Request
from refimpl.kernel import json_text
from refimpl.kernel.documents import instance_from
from refimpl.problems.edges import indices
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Order, Place, Settings
from refimpl.problems.nodes import Node, Nodes

_START = re.compile(r'"edges"[ \t\n]*:[ \t\n]*\[(?=[ \t\n]*\[)')
_BETWEEN, _END = re.compile(r"\][ \t]*,[ \t]*\["), re.compile(r"\][ \t\n]*\]")
_NAME = re.compile(r'"([^"\\\x00-\x1f]*)"|(0|-?[1-9][0-9]*)')


def read_instance(request: Request) -> Instance:
    text, kind = request.source.text, request.kind
    if not ((start := _START.search(text)) and (end := _END.search(text, start.end()))):
        raise IrregularError
    # No text holds its own digest, so finding it under "edges" shows that this was the list.
    mark = hashlib.sha256(request.source.data).hexdigest()
    try:
        document = json_text.loads(f'{text[: start.end()]}"{mark}"]{text[end.end() :]}')
    except InputError:
        raise IrregularError from None
    require(isinstance(document, dict) and document.get("edges") == [mark])
    cells = _columns(text[text.index("[", start.end()) + 1 : end.start()])
    require(len(cells) == 3 or (len(cells) == 2 and not kind.weighted))
    weights = decimals(cells[2].trimmed().unquoted()) if len(cells) == 3 else None
    ends = named_ends(cells[0], cells[1], _node_in, bipartite=kind.bipartite)
    document["edges"] = [range(len(cells))]  # an edge of the same width, for the notes
    del cells

    def build(_: object, settings: Settings, left: Any, right: Any, place: Place) -> Instance:
        require((left is None) == (right is None))
        if left is None:
            return assembled(kind, ends, weights, settings, place, Order.FIRST_MENTION)
        tails = _among(Nodes(left), ends[0])
        heads = _among(Nodes(right) if kind.bipartite else tails.nodes, ends[1])
        return assembled(kind, (tails, heads), weights, settings, place, Order.LISTED)

    place = entry_places(text, "edges")
    instance = instance_from(document, kind, request.settings, place, build)
    request.note("JSON")
    return instance


def _columns(edges: str) -> list[Column]:
    """A cut that falls inside a string leaves a cell that is no JSON, so it cannot pass unseen."""
    if "\n" in edges:
        edges = re.sub(r"\n[ \t]*", "\t", edges)
    if not (between := _BETWEEN.search(edges)):
        raise IrregularError
    width, edges = edges.count(",", 0, between.start()) + 1, edges.replace(between[0], "\n")
    require(not edges.endswith("\n"))
    return columns(edges, width, ",")


def _node_in(cell: str) -> Node:
    if plain := _NAME.fullmatch(cell := cell.strip(" \t")):
        return int(plain[2]) if plain[2] else plain[1]
    require(cell.startswith('"'))
    try:
        return str(json.loads(cell))
    except ValueError:
        raise IrregularError from None


def _among(nodes: Nodes, end: End) -> End:
    found = [at for name in end.nodes if (at := nodes.find(name)) is not None]
    require(len(found) == len(end.nodes))
    return End(nodes, indices(found)[end.positions])
