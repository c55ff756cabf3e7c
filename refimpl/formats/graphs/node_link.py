"""Node-link JSON, as networkx and d3 have it: nodes and edges are objects."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from refimpl.formats.graphs.attributed import AttributedGraph, Edge, Vertex, edge_weights
from refimpl.formats.request import Request, node_named
from refimpl.kernel import documents
from refimpl.problems.errors import AmbiguityError, InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node, as_node
from refimpl.problems.parts import items

Document = Mapping[str, Any]

_ENDS = (("source", "target"), ("from", "to"), ("u", "v"))
_MARKS = ("directed", "multigraph", "links")


def is_node_link(document: Document) -> bool:
    edges = document.get("edges", document.get("links"))
    if not isinstance(edges, list):
        return False
    nodes = document.get("nodes")
    listed = edges or (nodes if isinstance(nodes, list) else [])
    return isinstance(listed[0], Mapping) if listed else "multigraph" in document


def read_instance(request: Request, document: Document) -> Instance:
    if not _is_graph(document):
        return _own_instance(request, document)
    request.note("node-link")
    edges_key = "edges" if "edges" in document else "links"
    stated = documents.keys_read(request.kind, request.settings)
    read = ("nodes", edges_key, "directed", "multigraph", "graph", *stated)
    documents.name_unread_keys(request.source.notes, document, read)
    edges = _edges(document[edges_key], _is_directed(request, document))
    vertices = _vertices(document, edges, request.hints.node_names)
    graph = AttributedGraph(vertices, edges, is_text=False, unit="edge")
    if all("id" not in node for node in document.get("nodes", ()) if isinstance(node, Mapping)):
        graph.naming_keys = ("name",)
    graph.graph_keys = list(document["graph"]) if isinstance(document.get("graph"), dict) else ()
    settings = documents.settings_from(document, request.kind, request.settings)
    request = replace(request, settings=settings)
    if request.own_graph:
        return request.own_graph(request, graph)
    network = graph.network(request)
    if document.get("multigraph") is False:
        network.drop_repeats()
    return network.instance(request)


def _is_graph(document: Document) -> bool:
    nodes = document.get("nodes")
    has_objects = isinstance(nodes, list) and any(isinstance(node, Mapping) for node in nodes)
    return has_objects or any(mark in document for mark in _MARKS)


def _own_instance(request: Request, document: Document) -> Instance:
    """refimpl's own keys, but with each edge as an object."""
    if request.own_graph:
        graph = {key: part for key, part in document.items() if key != "problem"}
        return read_instance(request, graph | {"directed": True})
    edges = _edges(document["edges"], directed=True)
    told = documents.settings_from(document, request.kind, request.settings)
    weights = edge_weights(replace(request, settings=told), edges, "edge")
    width = 3 if request.kind.weighted else 2
    rows = [[e.source, e.target, w][:width] for e, w in zip(edges, weights, strict=True)]
    return documents.instance_from({**document, "edges": rows}, request.kind, request.settings)


def _is_directed(request: Request, document: Document) -> bool:
    directed, kind = document.get("directed"), request.kind
    if directed is None and kind.directed and not kind.bipartite:
        raise InputError('the edges may be arcs or not; add "directed": true or false to the file')
    if directed not in (None, True, False):
        raise InputError(f'"directed" must be true or false, not {excerpt(directed)}')
    return bool(directed)


def _name(given: object) -> Node:
    """networkx writes a tuple as a list."""
    if isinstance(given, list):
        return tuple(map(_name, given))
    return node_named(str(given)) if isinstance(given, Decimal) else as_node(given)


def _without(record: Document, *keys: str) -> dict[str, object]:
    return {key: value for key, value in record.items() if key not in keys}


def _edges(records: list[Any], directed: bool) -> list[Edge]:
    edges: list[Edge] = []
    try:
        for number, record in enumerate(records, 1):
            keys = record if isinstance(record, Mapping) else ()
            ends = next((ends for ends in _ENDS if ends[0] in keys and ends[1] in keys), None)
            if ends is None:
                raise InputError(f'an edge needs "source" and "target", unlike {excerpt(record)}')
            u, v = (_name(record[end]) for end in ends)
            edges.append(Edge(number, u, v, directed, _without(record, *ends)))
    except InputError:
        with located(f"edge {len(edges) + 1}"):
            raise
    return edges


def _vertices(document: Document, edges: list[Edge], asked: str | None) -> list[Vertex]:
    """An edge gives its ends by id. Where nodes have none, by name or, as in d3, by position."""
    ends = dict.fromkeys(end for edge in edges for end in (edge.source, edge.target))
    listed = items(document.get("nodes", list(ends)), '"nodes"')
    nodes = [node if isinstance(node, Mapping) else {"id": node} for node in listed]
    with located('"nodes"'):
        if all("id" in node for node in nodes):
            return [Vertex(0, _name(node["id"]), _without(node, "id")) for node in nodes]
        key = next((key for key in (asked, "name") if key and all(key in n for n in nodes)), None)
        names = [_name(node[key]) for node in nodes] if key else []
    positions: list[Node] = list(range(len(nodes)))
    fitting = [ids for ids in (names, positions) if ids and ends.keys() <= set(ids)]
    if not fitting or any("id" in node for node in nodes):
        raise InputError(
            'each node needs an "id"; or name the key that edges use with --node-names'
        )
    if ends and fitting[0] != fitting[-1] and key != asked:
        raise AmbiguityError(
            "the edges may give nodes by name (--node-names name), "
            'or by position (give each node its position as "id")'
        )
    return [Vertex(0, name, node) for name, node in zip(fitting[0], nodes, strict=True)]
