"""GraphML."""

from refimpl.formats.graphs.attributed import AttributedGraph, Edge, Vertex
from refimpl.formats.graphs.xml_tree import Element, only_graph, put_once, root_tag
from refimpl.formats.request import Request
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance

_STRUCTURE = ("id", "source", "target", "directed", "edgedefault")


def is_graphml(text: str) -> bool:
    return root_tag(text) == "graphml"


class _Keys:
    """The attributes that are declared for nodes, for edges or for the graph."""

    def __init__(self, root: Element, tag: str) -> None:
        keys = [
            key for key in root.below("key") if key.attributes.get("for", "all") in (tag, "all")
        ]
        self._names = {
            k.required("id"): k.attributes.get("attr.name", k.required("id")) for k in keys
        }
        self._defaults = {
            self._names[key.required("id")]: default.text
            for key in keys
            for default in key.named("default")
        }

    def values(self, element: Element) -> dict[str, str]:
        values: dict[str, str] = {}
        for data in element.named("data"):
            key = data.attributes.get("key", "")
            put_once(values, self._names.get(key, key), data.text, data.line)
        return element.other_attributes(*_STRUCTURE) | self._defaults | values


def read_instance(request: Request) -> Instance:
    root, graph = only_graph(request.source.text, "graphml")
    request.note("GraphML")
    if hyperedge := next(graph.below("hyperedge"), None):
        raise InputError(f"line {hyperedge.line}: a hyperedge is not an edge")
    node_keys, edge_keys = _Keys(root, "node"), _Keys(root, "edge")
    vertices = [Vertex(n.line, n.required("id"), node_keys.values(n)) for n in graph.below("node")]
    default = graph.choice("edgedefault", ("directed", "undirected"), "undirected")
    edges = [_edge(element, default, edge_keys) for element in graph.below("edge")]
    # igraph numbers its ids n0, n1, ... and keeps the names as an attribute.
    is_igraph = all(vertex.id == f"n{number}" for number, vertex in enumerate(vertices))
    graph_keys = list(_Keys(root, "graph").values(graph))
    return AttributedGraph(vertices, edges, graph_keys, ("name",) * is_igraph).instance(request)


def _edge(element: Element, default: str, keys: _Keys) -> Edge:
    arrow = element.choice("directed", ("true", "1", "false", "0"), str(default == "directed"))
    ends = element.required("source"), element.required("target")
    return Edge(element.line, *ends, arrow in ("true", "1"), keys.values(element))
