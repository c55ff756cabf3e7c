"""GraphML, through expat, which gives line numbers and lets entities be refused."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from refimpl.formats.graphs.network import Network, naming_key
from refimpl.formats.request import Request, node_named
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.instance import Instance


def is_graphml(text: str) -> bool:
    return re.match(r"\s*<(\?xml|!--|!doctype|(\w+:)?graphml)", text, re.IGNORECASE) is not None


@dataclass
class _Element:
    tag: str
    line: int
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)  # by key; a key's default is under ""

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"line {self.line}: this {self.tag} has no {name}")
        return self.attributes[name].strip()


class _Document:
    def __init__(self, text: str) -> None:
        self.found: dict[str, list[_Element]] = {t: [] for t in ("graph", "key", "node", "edge")}
        self._open: list[_Element] = []
        self._skipped = text[: len(text) - len(text.lstrip())].count("\n")
        self._parser = parser = expat.ParserCreate("utf-8")  # the text is already decoded
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = lambda data: self._open[-1].text.append(data)
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        try:
            parser.Parse(text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            hint = (
                "; is the file cut short?" if cause.startswith(("no element", "unclosed")) else ""
            )
            raise InputError(f"line {self._line}: not valid XML: {cause}{hint}") from None

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError(f"line {self._line}: XML entities are not expanded; write the text out")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        limits.require_within(len(self._open), limits.NESTING, "levels of nesting")
        tag = name.rpartition(":")[2].lower()
        element = _Element(tag, self._line, {k.lower(): v for k, v in attributes.items()})
        if tag == "hyperedge":
            raise InputError(f"line {self._line}: a hyperedge is not an edge")
        if tag in self.found and all(outer.tag != "data" for outer in self._open):
            self.found[tag].append(element)
        self._open.append(element)

    def _end(self, name: str) -> None:
        element = self._open.pop()
        if element.tag in ("data", "default") and self._open:
            key, text = element.attributes.get("key", "").strip(), "".join(element.text).strip()
            if self._open[-1].data.setdefault(key, text) != text:
                raise InputError(f"line {element.line}: {excerpt(key)} is given twice")

    def values(self, tag: str) -> list[dict[str, str]]:
        """Each node's or edge's data by attribute name, with the keys' defaults filled in."""
        keys = [
            key for key in self.found["key"] if key.attributes.get("for", "all") in (tag, "all")
        ]
        names = {k.required("id"): k.attributes.get("attr.name", k.required("id")) for k in keys}
        defaults = {key.required("id"): key.data[""] for key in keys if "" in key.data}
        return [
            {names.get(key, key).strip().lower(): text for key, text in (defaults | e.data).items()}
            for e in self.found[tag]
        ]


def read_instance(request: Request) -> Instance:
    document = _Document(request.source.text)
    graphs = document.found["graph"]
    if len(graphs) != 1:
        raise InputError(f"a GraphML file needs one <graph>, and this has {len(graphs)}")
    request.note("GraphML")
    default = graphs[0].attributes.get("edgedefault", "undirected").strip().lower()
    if default not in ("directed", "undirected"):
        raise InputError(f"line {graphs[0].line}: edgedefault cannot be {excerpt(default)}")
    edges = document.found["edge"]
    usual = "true" if default == "directed" else "false"
    arrows = [e.attributes.get("directed", usual).strip().lower() in ("true", "1") for e in edges]
    if len(set(arrows)) > 1:
        line = edges[arrows.index(not arrows[0])].line
        raise InputError(f"line {line}: directed and undirected edges are mixed")
    ids, attributes = (
        [node.required("id") for node in document.found["node"]],
        document.values("node"),
    )
    # igraph numbers its ids n0, n1, ... and keeps the names as an attribute.
    is_igraph = ids == [f"n{number}" for number in range(len(ids))] and naming_key(
        attributes, "name"
    )
    nodes = list(map(node_named, (found["name"] for found in attributes) if is_igraph else ids))
    names, network = dict(zip(ids, nodes, strict=True)), Network(nodes, any(arrows))
    for edge in edges:
        u, v = (names.get(end, end) for end in map(edge.required, ("source", "target")))
        network.add(edge.line, u, v, 1)
    network.take_sides(attributes)
    network.take_weights(request, document.values("edge"))
    return network.instance(request)
