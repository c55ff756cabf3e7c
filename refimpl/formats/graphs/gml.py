"""GML, read exactly: networkx's reader rounds numbers and refuses repeated edges."""

from __future__ import annotations

import html
import re
from dataclasses import dataclass, field

from refimpl.formats.graphs.attributed import AttributedGraph, Edge, Vertex
from refimpl.formats.request import Request
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.instance import Instance

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"?|[][]|[^\s[\]"]+')
_KEY = re.compile(r"[A-Za-z_][\w.-]*")
_STRUCTURE = ("graph", "node", "edge", "id", "source", "target", "directed", "multigraph")
# An atomic group, since early releases of Python 3.11 get a group's *+ wrong.
_PREAMBLE = r'(?>(?:\s|#.*+|(?!graph\b)\w++\s*+(?:"[^"]*+"|[-+.\w]++))*)'
_START = re.compile(rf'{_PREAMBLE}graph\s*\[\s*(?:\]\s*\Z|\Z|#|\w+[\s["])', re.IGNORECASE)
_LATER_START = re.compile(r"^[ \t]*graph\s*\[\s*\n(?:.*\n)*?\s*node\s*\[", re.I | re.M)


def is_gml(text: str) -> bool:
    """Also when something else stands above it, so that the complaint is about GML."""
    return bool(_START.match(text[:65536]) or _LATER_START.search(text[:4096]))


@dataclass
class _Block:
    key: str
    line: int
    values: dict[str, str] = field(default_factory=dict)
    blocks: list[_Block] = field(default_factory=list)

    def named(self, key: str) -> list[_Block]:
        return [block for block in self.blocks if block.key == key]

    def required(self, key: str) -> str:
        if key not in self.values:
            raise InputError(f"line {self.line}: this {self.key} has no {key}")
        return self.values[key]

    def attributes(self, *besides: str) -> dict[str, str]:
        nested = {block.key: "[...]" for block in self.blocks}
        return {key: text for key, text in (nested | self.values).items() if key not in besides}


def _parse(text: str) -> _Block:
    stack, key, line = [_Block("", 1)], None, 1
    for found in _TOKEN.finditer(text):
        token, block = found[0], stack[-1]
        if token[0] in "\n#":
            pass
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token.lower() if token.lower() in _STRUCTURE else token
        elif key is None or token == "]" or (token[0] == '"' and token.count('"') == 1):
            raise InputError(f"line {line}: {excerpt(token)} cannot stand here")
        elif token == "[":
            limits.require_within(len(stack), limits.NESTING, "levels of nesting")
            block.blocks.append(_Block(key, line))
            stack.append(block.blocks[-1])
            key = None
        else:
            value = html.unescape(token[1:-1]) if token[0] == '"' else token
            if block.values.setdefault(key, value) != value and block.key == "edge":
                raise InputError(f"line {line}: this edge has {excerpt(key)} twice")
            key = None
        line += token.count("\n")
    if len(stack) > 1 or key is not None:
        raise InputError(f"line {stack[-1].line}: this is never closed; is the file cut short?")
    return stack[0]


def read_instance(request: Request) -> Instance:
    top = _parse(request.source.text)
    graphs = top.named("graph")
    if len(graphs) != 1:
        raise InputError(f"a GML file needs one `graph [ ... ]`, and this has {len(graphs)}")
    [graph] = graphs
    request.note("GML")
    directed = graph.values.get("directed", "0").lower()
    if directed not in ("0", "1", "true", "false"):
        raise InputError(f"line {graph.line}: `directed` is 0 or 1, not {excerpt(directed)}")
    vertices = [Vertex(n.line, n.required("id"), n.attributes("id")) for n in graph.named("node")]
    # igraph lists an undirected edge from its later node, whichever way it was given.
    is_turned = top.values.get("Creator", "").startswith("igraph") and directed == "0"
    ends = ("target", "source") if is_turned and request.kind.bipartite else ("source", "target")
    edges = [_edge(block, ends, directed in ("1", "true")) for block in graph.named("edge")]
    graph_keys = list(graph.attributes("node", "edge", "directed", "multigraph"))
    return AttributedGraph(vertices, edges, graph_keys, ("label", "name")).instance(request)


def _edge(block: _Block, ends: tuple[str, str], directed: bool) -> Edge:
    u, v = map(block.required, ends)
    return Edge(block.line, u, v, directed, block.attributes(*ends))
