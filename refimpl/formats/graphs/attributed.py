"""A file's nodes and edges with their attributes: which give the names, sides and weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from refimpl.formats.graphs.network import Network
from refimpl.formats.request import Request, node_named
from refimpl.problems import networks
from refimpl.problems.errors import InputError, excerpt, some
from refimpl.problems.instance import Instance
from refimpl.problems.networks import Attributes, keys_of, name_unread, spelled
from refimpl.problems.nodes import Node, as_node, label

_BOOKKEEPING = ("id", "key", "networkx_key")  # they only tell parallel edges apart


class Vertex(NamedTuple):
    line: int
    id: Node
    attributes: Attributes


class Edge(NamedTuple):
    line: int
    source: Node
    target: Node
    directed: bool
    attributes: Attributes


@dataclass
class AttributedGraph:
    vertices: Sequence[Vertex]
    edges: Sequence[Edge]
    graph_keys: Sequence[str] = ()  # attributes of the whole graph
    naming_keys: Sequence[str] = ()  # the first that tells all nodes apart is preferred to the ids
    is_text: bool = True  # so that `7` names the integer
    weight_is_optional: bool = False  # the format says that an edge without `weight` weighs 1
    left_ids: Sequence[Node] | None = None
    unit: str = "line"
    _read: list[object] = field(default_factory=list)  # the node attributes that were used

    def instance(self, request: Request) -> Instance:
        if request.own_graph:
            return request.own_graph(request, self)
        return self.network(request).instance(request)

    def names_by_id(self, request: Request) -> dict[Node, Node]:
        names = self._by_id(self._names(request))
        for edge in self.edges:
            for end in (edge.source, edge.target):
                if end not in names:
                    raise InputError(f"{self.unit} {edge.line}: unknown node {label(end):.40}")
        return names

    def unread_node_keys(self, names: Sequence[Node]) -> list[str]:
        return [k for k in self._node_keys() if k not in self._read and not self._repeats(k, names)]

    def network(self, request: Request) -> Network:
        names = self.names_by_id(request)
        network = Network(list(names.values()), unit=self.unit)
        for edge, weight in zip(self.edges, self._weights(request), strict=True):
            network.add(edge.line, names[edge.source], names[edge.target], weight, edge.directed)
        if (left := self._left_ids(request)) is not None:
            network.left = [names[node] for node in left]
        name_unread(request.source.notes, "node", self.unread_node_keys(network.nodes))
        name_unread(request.source.notes, "graph", self.graph_keys)
        return network

    def _by_id(self, names: list[Node]) -> dict[Node, Node]:
        by_id: dict[Node, Node] = {}
        for vertex, name in zip(self.vertices, names, strict=True):
            if vertex.id in by_id:
                where = f"line {vertex.line}: " if self.unit == "line" else ""
                raise InputError(f"{where}the id {excerpt(vertex.id)} is used twice")
            by_id[vertex.id] = name
        return by_id

    def _node_keys(self) -> list[str]:
        return keys_of(vertex.attributes for vertex in self.vertices)

    def _repeats(self, key: str, names: Sequence[Node]) -> bool:
        said = (vertex.attributes.get(key) for vertex in self.vertices)
        return all(str(value) == str(name) for value, name in zip(said, names, strict=True))

    def _names(self, request: Request) -> list[Node]:
        asked = request.hints.node_names
        for key in (asked,) if asked else (*self.naming_keys, "id"):
            if (names := self._names_under(key)) is not None:
                request.note(f"nodes named by {key}")
                self._read.append(spelled(key, self._node_keys()) if key != "id" else None)
                self._require_terminals(request, names)
                return names
        if not asked:
            return [vertex.id for vertex in self.vertices]  # two of them are the same
        usable = [key for key in ("id", *self._node_keys()) if self._names_under(key) is not None]
        raise InputError(
            f"{excerpt(asked)} does not give every node a name of its own; "
            f"--node-names may be {some(list(map(excerpt, usable)))}"
        )

    def _names_under(self, wanted: str) -> list[Node] | None:
        """None unless each node has a name of its own."""
        key = spelled(wanted, self._node_keys())
        given = [v.id if wanted == "id" else v.attributes.get(key) for v in self.vertices]
        try:
            names = [node_named(str(name)) if self.is_text else as_node(name) for name in given]
        except InputError:
            return None
        return names if None not in given and len(set(names)) == len(names) else None

    def _require_terminals(self, request: Request, names: list[Node]) -> None:
        """Points to the flag if the source and the sink go by another of the nodes' names."""
        ends = {str(end) for end in (request.settings.source, request.settings.sink)}
        if "source" not in request.kind.setting_names or ends <= set(map(str, names)):
            return
        for key in ("id", *self._node_keys()):
            if ends <= set(map(str, self._names_under(key) or ())):
                raise InputError(
                    f"the source and the sink are known only by {excerpt(key)}; "
                    f"add --node-names {key}"
                )

    def _left_ids(self, request: Request) -> Sequence[Node] | None:
        if self.left_ids is not None or not request.kind.bipartite:
            return self.left_ids
        marked = networks.marked_sides([vertex.attributes for vertex in self.vertices])
        if marked is None:
            return None
        key, is_left = marked
        request.note(f"sides from {key!r}")
        self._read.append(key)
        return [vertex.id for vertex, left in zip(self.vertices, is_left, strict=True) if left]

    def _weights(self, request: Request) -> list[object]:
        return edge_weights(request, self.edges, self.unit, self.weight_is_optional)


def edge_weights(
    request: Request, edges: Sequence[Edge], unit: str, weight_is_optional: bool = False
) -> list[object]:
    kind, notes, asked = request.kind, request.source.notes, request.hints.weight or None
    data = [edge.attributes for edge in edges]
    keys, is_weighed = keys_of(data), kind.weighted and bool(edges)
    if is_weighed and asked and spelled(asked, keys) is None:
        known = some(list(map(excerpt, keys))) or "no attributes"
        raise InputError(f"no edge has {asked!r}; they have {known}")
    key = networks.weight_key(kind, data, asked) if is_weighed else None
    name_unread(notes, "edge", keys, (key, *_BOOKKEEPING))
    if not is_weighed:
        return [1] * len(edges)
    if "cost" in str(key).lower():
        networks.warn_if_maximised(notes, kind, request.settings, f"the costs in {excerpt(key)}")
    may_lack = kind.weights_optional or (weight_is_optional and key == "weight")
    default = 1 if key is None or may_lack else None
    return networks.weights_under(key, data, default, lambda e: f"{unit} {edges[e].line}", notes)
