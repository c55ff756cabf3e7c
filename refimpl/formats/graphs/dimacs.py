"""DIMACS files: `p asn`, `p max`, `p edge` and `p cut`."""

import re
from collections.abc import Iterable, Iterator

from refimpl.formats.graphs.network import Network
from refimpl.formats.request import Request, count_in, require_count
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.networks import warn_if_maximised

_PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+([a-z]+)[ \t]+\d+[ \t]+\d+[ \t]*$", re.I | re.M)
_COMMENTS = re.compile(r"(?:\s|[c#%].*+)*+", re.IGNORECASE)
_GRAPH_LINE = re.compile(rf"{_COMMENTS.pattern}[aen][ \t]+\d+\s", re.IGNORECASE)
_OTHER_KINDS = ("min", "sp", "cnf", "wcnf", "tw", "ds", "mat", "geom")
_KINDS = {"asn": "asn", "max": "max", "cut": "cut", "edge": "edge", "edges": "edge", "col": "edge"}


def is_dimacs(text: str) -> bool:
    """A table may have a row such as `p q 1 2`, so two of three signs are needed."""
    if not any(mark in text for mark in ("p ", "p\t", "P ", "P\t")):  # far quicker than the search
        return False
    if not (found := _PROBLEM_LINE.search(text)):
        return False
    signs = (
        found[1].lower() in (*_KINDS, *_OTHER_KINDS),
        _COMMENTS.fullmatch(text, 0, found.start()),
        _GRAPH_LINE.match(text, found.end()),
    )
    return sum(map(bool, signs)) >= 2


def records(source: Source) -> Iterator[tuple[int, str, list[str]]]:
    return _records(source.lines())


def _records(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str, list[str]]]:
    for line, text in lines:
        words = text.split()
        if words and words[0][0] not in "cC#%":
            yield line, words[0].lower(), words[1:]


class Reader:
    def __init__(self, words: list[str]) -> None:
        if len(words) != 3 or words[0].lower() not in _KINDS:
            raise InputError("the DIMACS problem line must be `p asn|max|edge|cut NODES EDGES`")
        self.kind = _KINDS[words[0].lower()]
        self.size, self.edges = count_in(words[1], "NODES"), count_in(words[2], "EDGES")
        limits.require_within(self.size, limits.NODES, "nodes")
        limits.require_within(self.edges, limits.EDGES, "edges")
        self.network = Network(range(1, self.size + 1))
        self.left: set[int] = set()
        self.has_weights = self.has_node_weights = False

    def node(self, text: str) -> int:
        number = count_in(text, "a node")
        if not 1 <= number <= self.size:
            raise InputError(f"unknown node {number}: the header allows 1 to {self.size}")
        return number

    def read(self, line: int, letter: str, words: list[str]) -> None:
        if letter in ("a", "e"):
            if len(words) != 3 and not (len(words) == 2 and self.kind == "edge"):
                raise InputError(f"expected `{letter} FROM TO WEIGHT`; is the line cut short?")
            weight = words[2] if len(words) == 3 else 1
            self.has_weights |= len(words) == 3
            ends = self.node(words[0]), self.node(words[1])
            self.network.add(line, *ends, weight, directed=self.kind == "max")
        elif letter != "n":
            raise InputError(f"a line cannot start with {excerpt(letter)} here")
        elif self.kind == "asn" and len(words) == 1:
            self.left.add(self.node(words[0]))
        elif self.kind == "max" and len(words) == 2 and words[1].lower() in ("s", "t"):
            role = "source" if words[1].lower() == "s" else "sink"
            if getattr(self.network, role) is not None:
                raise InputError(f"a second {role}")
            setattr(self.network, role, self.node(words[0]))
            if self.network.source == self.network.sink:
                raise InputError(f"the source and the sink are the same node, {words[0]}")
        elif self.kind == "edge":
            self.has_node_weights = True
        else:
            raise InputError("a node line is `n NODE` in asn, and `n NODE s|t` in max")


def read_lines(request: Request, numbered: Iterable[tuple[int, str]]) -> tuple[Reader, int]:
    """Also gives the number of the problem line."""
    lines = _records(numbered)
    header_line, letter, words = next(lines, (1, "", []))
    with located(f"line {header_line}"):
        if letter != "p":
            raise InputError("only comments may come before the problem line, `p ...`")
        reader = Reader(words)
        if reader.kind == "asn" and not request.kind.bipartite:
            raise InputError(f"this is an assignment file, not one for {request.kind.problem}")
    line = header_line
    try:
        for line, letter, words in lines:
            reader.read(line, letter, words)
    except InputError:
        with located(f"line {line}"):
            raise
    return reader, header_line


def read_instance(request: Request) -> Instance:
    reader, header_line = read_lines(request, request.source.lines())
    network, listed = reader.network, len(reader.network.rows)
    if reader.kind == "edge":
        network.drop_repeats()
    if len(network.rows) != reader.edges or listed not in (reader.edges, 2 * reader.edges):
        require_count(listed, reader.edges, "edges", header_line)
    if reader.left:
        network.left = sorted(reader.left)
    echo(request, reader)
    return network.instance(request)


def echo(request: Request, reader: Reader) -> None:
    notes = request.source.notes
    notes.chose(f"DIMACS {reader.kind}")
    if reader.has_node_weights:
        notes.left_unread("the node weights")
    if reader.has_weights and not request.kind.weighted:
        notes.left_unread("the edge weights")
    if reader.kind == "asn":
        warn_if_maximised(notes, request.kind, request.settings, "the costs of a DIMACS asn file")
