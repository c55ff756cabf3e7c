"""GEXF, as Gephi and networkx write it."""

from refimpl.formats.graphs.attributed import AttributedGraph, Edge, Vertex
from refimpl.formats.graphs.xml_tree import Element, only_graph, put_once, root_tag
from refimpl.formats.request import Request
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance

_EDGE_TYPES = ("directed", "undirected", "mutual")
_STRUCTURE = ("id", "source", "target", "type")
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def is_gexf(text: str) -> bool:
    return root_tag(text) == "gexf"


class _Columns:
    """The attributes that are declared for nodes or for edges."""

    def __init__(self, graph: Element, owner: str) -> None:
        groups = [g for g in graph.named("attributes") if g.attributes.get("class") == owner]
        declared = [column for group in groups for column in group.named("attribute")]
        self._titles = {
            column.required("id"): column.attributes.get("title", column.required("id"))
            for column in declared
        }
        self._defaults = {
            self._titles[column.required("id")]: default.text
            for column in declared
            for default in column.named("default")
        }

    def values(self, element: Element) -> dict[str, str]:
        _require_timeless(element)
        values = element.other_attributes(*_STRUCTURE)
        for group in element.named("attvalues"):
            for value in group.named("attvalue"):
                _require_timeless(value)
                key = value.attributes.get("id") or value.required("for")  # `id` before GEXF 1.1
                put_once(values, self._titles.get(key, key), value.required("value"), value.line)
        looks = {f"<{child.tag}>": "" for child in element.children if child.tag != "attvalues"}
        return self._defaults | values | looks


def _require_timeless(element: Element) -> None:
    if _TIMES & element.attributes.keys() or element.named("spells") or element.named("slices"):
        raise InputError(f"line {element.line}: this graph changes over time; export one moment")


def read_instance(request: Request) -> Instance:
    _, graph = only_graph(request.source.text, "gexf")
    request.note("GEXF")
    of_nodes, of_edges = _Columns(graph, "node"), _Columns(graph, "edge")
    vertices = [Vertex(n.line, n.required("id"), of_nodes.values(n)) for n in graph.below("node")]
    default = graph.choice("defaultedgetype", _EDGE_TYPES, "undirected")
    edges = [_edge(element, default, of_edges) for element in graph.below("edge")]
    return AttributedGraph(vertices, edges, weight_is_optional=True).instance(request)


def _edge(element: Element, default: str, columns: _Columns) -> Edge:
    directed = element.choice("type", _EDGE_TYPES, default) == "directed"
    ends = element.required("source"), element.required("target")
    return Edge(element.line, *ends, directed, columns.values(element))
