"""GML, read exactly: networkx's reader rounds numbers and refuses repeated edges."""

from __future__ import annotations

import html
import re
from dataclasses import dataclass, field

from refimpl.formats.graphs.network import Network, naming_key
from refimpl.formats.request import Request, node_named
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node

_TOKEN = re.compile(r'\n|#[^\n]*|"[^"]*"?|[][]|[^\s[\]"]+')
_KEY = re.compile(r"[A-Za-z_][\w.-]*")


def is_gml(text: str) -> bool:
    return re.search(r"(?:^|[\"\d][ \t])[ \t]*graph\s*\[", text[:65536], re.I | re.M) is not None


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


def _parse(text: str) -> _Block:
    stack, key, line = [_Block("", 1)], None, 1
    for found in _TOKEN.finditer(text):
        token, block = found[0], stack[-1]
        if token[0] in "\n#":
            pass
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token.lower()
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
    graphs = _parse(request.source.text).named("graph")
    if len(graphs) != 1:
        raise InputError(f"a GML file needs one `graph [ ... ]`, and this has {len(graphs)}")
    nodes, edges = graphs[0].named("node"), graphs[0].named("edge")
    naming = naming_key([node.values for node in nodes], "label", "name") or "id"
    request.note(f"GML, nodes named by {naming}")
    names: dict[str, Node] = {}
    for node in nodes:
        if node.required("id") in names:
            raise InputError(f"line {node.line}: the id {excerpt(node.values['id'])} is used twice")
        names[node.values["id"]] = node_named(node.values[naming])
    directed = graphs[0].values.get("directed", "0").lower()
    if directed not in ("0", "1", "true", "false"):
        raise InputError(f"line {graphs[0].line}: `directed` is 0 or 1, not {excerpt(directed)}")
    network = Network(list(names.values()), directed in ("1", "true"))
    for edge in edges:
        ends = edge.required("source"), edge.required("target")
        for end in ends:
            if end not in names:
                raise InputError(f"line {edge.line}: unknown node {excerpt(end)}")
        network.add(edge.line, names[ends[0]], names[ends[1]], 1)
    network.take_sides([node.values for node in nodes])
    network.take_weights(request, [edge.values for edge in edges])
    return network.instance(request)
