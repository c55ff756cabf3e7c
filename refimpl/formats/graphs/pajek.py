"""Pajek's networks: `*Vertices`, then arcs or edges as pairs, as lists or as a matrix."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from refimpl.formats.graphs.attributed import AttributedGraph, Edge, Vertex
from refimpl.formats.request import Request, count_in, require_count
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import looks_numeric, parse

_START = re.compile(r"(?:\s|[%#].*+|\*network\b.*+)*+\*vertices[ \t]+\d+(?!\S)", re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_TIME = re.compile(r"\[[\d*,-]+\]")
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_NODE_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def is_pajek(text: str) -> bool:
    return _START.match(text) is not None


@dataclass
class _Section:
    line: int
    name: str
    heading: list[str]
    body: list[tuple[int, list[str]]] = field(default_factory=list)


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    for line, text in source.lines():
        words = [bare or quoted.replace("&#34;", '"') for quoted, bare in _WORD.findall(text)]
        if not words or text.lstrip()[0] in "%#":
            continue
        if words[0].startswith("*"):
            sections.append(_Section(line, words[0].lower(), words[1:]))
        elif not sections or sections[-1].name == "*network":
            raise InputError(f"line {line}: expected `*Vertices NODES`")
        else:
            sections[-1].body.append((line, words))
    return [section for section in sections if section.name != "*network"]


def _parameters(words: list[str]) -> dict[str, str]:
    """What follows the numbers on a line: perhaps a node's shape, then names with values."""
    if any(map(_TIME.fullmatch, words)):
        raise InputError("this graph changes over time; export one moment")
    shape, pairs = words[: len(words) % 2], words[len(words) % 2 :]
    return dict.fromkeys(["shape"] * len(shape), "") | dict(
        zip(pairs[::2], pairs[1::2], strict=True)
    )


class _Reader:
    def __init__(self, header: _Section) -> None:
        with located(f"line {header.line}"):
            if header.name != "*vertices" or len(header.heading) not in (1, 2):
                raise InputError("expected `*Vertices NODES`, or `*Vertices NODES LEFT`")
            self.size, *first_mode = (count_in(word, "a size") for word in header.heading)
            limits.require_within(self.size, limits.NODES, "nodes")
            self.left = sum(first_mode)
            if self.left > self.size:
                raise InputError("the first mode has more nodes than the network")
        self._header = header

    def node(self, text: str) -> int:
        number = count_in(text, "a node")
        if not 1 <= number <= self.size:
            raise InputError(f"unknown node {number}: the header allows 1 to {self.size}")
        return number

    def vertices(self) -> list[Vertex]:
        """A node needs no line of its own."""
        described: dict[int, Vertex] = {}
        for line, (first, *words) in self._header.body:
            with located(f"line {line}"):
                if (number := self.node(first)) in described:
                    raise InputError(f"node {number} is listed twice")
                described[number] = Vertex(line, number, _node_attributes(words))
        numbers = range(1, self.size + 1)
        return [described.get(n) or Vertex(self._header.line, n, {}) for n in numbers]

    def edges(self, section: _Section) -> Iterator[Edge]:
        if section.name == "*matrix":
            yield from self._matrix(section)
            return
        directed = section.name.startswith("*arcs")
        for line, words in section.body:
            with located(f"line {line}"):
                heads, rest = (words[1:], []) if "list" in section.name else (words[1:2], words[2:])
                if not heads and "list" not in section.name:
                    raise InputError("expected `FROM TO [WEIGHT]`; is the line cut short?")
                tail, attributes = self.node(words[0]), _edge_attributes(rest)
                yield from [Edge(line, tail, self.node(v), directed, attributes) for v in heads]

    def _matrix(self, section: _Section) -> Iterator[Edge]:
        """A 0 is no edge. With two modes, rows are the first and columns the second."""
        rows, width = self.left or self.size, self.size - self.left
        cells = [(line, word) for line, words in section.body for word in words]
        require_count(len(cells), rows * width, "numbers", section.line)
        weights = []
        for line, word in cells:
            with located(f"line {line}"):
                weights.append(parse(word))
        is_symmetric = not self.left and all(
            weights[u * width + v] == weights[v * width + u] for u in range(rows) for v in range(u)
        )
        for index, (line, word) in enumerate(cells):
            u, v = divmod(index, width)
            if weights[index] and not (is_symmetric and v < u):
                yield Edge(line, u + 1, self.left + v + 1, not is_symmetric, {"weight": word})


def _node_attributes(words: list[str]) -> dict[str, str]:
    if not words:
        return {}
    label, *rest = words
    numbers = next((n for n, word in enumerate(rest) if not looks_numeric(word)), len(rest))
    position = {"position": " ".join(rest[:numbers])} if numbers else {}
    return position | _parameters(rest[numbers:]) | {"label": label}


def _edge_attributes(words: list[str]) -> dict[str, str]:
    """The weight is optional, and names with values follow it."""
    weight = words[: len(words) % 2]
    if words and not weight and looks_numeric(words[0]) and not _TIME.fullmatch(words[-1]):
        raise InputError(f"after the weight come names with values, not {excerpt(words[1])} alone")
    return _parameters(words[len(weight) :]) | dict(zip(["weight"], weight, strict=False))


def _links(sections: list[_Section], source: Source) -> list[_Section]:
    """The sections that hold edges. A project file goes on with data about the nodes."""
    links, previous = [], ""
    for section in sections:
        if section.name in _LINKS:
            links.append(section)
        elif section.name in _NODE_DATA:
            source.notes.left_unread(f"section {section.name} on line {section.line}")
        elif section.name != "*vertices":
            raise InputError(f"line {section.line}: unknown section {excerpt(section.name)}")
        elif previous not in _NODE_DATA:
            raise InputError(f"line {section.line}: a second network; save one to a file")
        previous = section.name
    relations = {word for section in links for word in section.heading[:1] if word[:1] == ":"}
    if len(relations) > 1:
        raise InputError(f"the network has {len(relations)} relations; save one to a file")
    return links


def read_instance(request: Request) -> Instance:
    request.note("Pajek")
    header, *rest = _sections(request.source) or [_Section(1, "", [])]
    reader = _Reader(header)
    edges = [edge for section in _links(rest, request.source) for edge in reader.edges(section)]
    graph = AttributedGraph(reader.vertices(), edges, naming_keys=("label",))
    graph.weight_is_optional = True
    graph.left_ids = range(1, reader.left + 1) if reader.left else None
    return graph.instance(request)
