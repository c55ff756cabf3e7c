"""A graph with one name space, as graph files hold it, fitted to the problem that was asked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from refimpl.formats.request import Request, node_named, on_lines
from refimpl.problems.errors import InputError, excerpt, located, some
from refimpl.problems.instance import Instance
from refimpl.problems.networks import Row, oriented
from refimpl.problems.nodes import Node, Nodes, label
from refimpl.problems.numbers import extended, looks_numeric

WEIGHT_KEYS = ("weight", "value", "capacity")
_NOT_WEIGHTS = ("id", "key", "label", "source", "target")
_SIDES = {"0": True, "false": True, "1": False, "true": False}


@dataclass
class Network:
    nodes: Sequence[Node]
    directed: bool
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    left: Sequence[Node] | None = None
    source: Node | None = None
    sink: Node | None = None

    def add(self, line: int, u: Node, v: Node, weight: object) -> None:
        self.rows.append((u, v, weight))
        self.lines.append(line)

    def drop_repeats(self) -> None:
        """For formats in which an edge listed from both ends is one edge."""
        first: dict[frozenset[Node], int] = {}
        for index, (u, v, weight) in enumerate(self.rows):
            earlier = first.setdefault(frozenset((u, v)), index)
            with located(f"line {self.lines[index]}"):
                if earlier != index and extended(self.rows[earlier][2]) != extended(weight):
                    where = f"line {self.lines[earlier]}"
                    raise InputError(f"the edge ({u}, {v}) has another weight on {where}")
        self.rows = [self.rows[index] for index in first.values()]
        self.lines = [self.lines[index] for index in first.values()]

    def take_sides(self, attributes: Sequence[Mapping[str, str]]) -> None:
        """networkx marks sides with `bipartite`, and igraph with `type`."""
        for key in ("bipartite", "type"):
            sides = [_SIDES.get(found.get(key, "").strip().lower()) for found in attributes]
            if sides and None not in sides:
                self.left = [node for node, left in zip(self.nodes, sides, strict=True) if left]
                return

    def take_weights(self, request: Request, attributes: Sequence[Mapping[str, str]]) -> None:
        key = _weight_key(request, attributes) if request.kind.weighted and attributes else None
        if key is None:
            return
        request.note(f"weights from {key!r}")
        for index, (u, v, _) in enumerate(self.rows):
            if key not in attributes[index]:
                raise InputError(f"line {self.lines[index]}: this edge has no {key!r}; others do")
            self.rows[index] = u, v, attributes[index][key]

    def instance(self, request: Request) -> Instance:
        kind, settings, rows, lines = request.kind, request.settings, self.rows, self.lines
        if kind.bipartite:
            left = self._left_side()
            on_left = set(left)
            right = [node for node in self.nodes if node not in on_left]
            turned = []
            for line, row in zip(lines, rows, strict=True):
                with located(f"line {line}"):
                    turned.append(oriented(row, on_left))
            return kind.build(turned, settings, left, right, on_lines(lines))
        if kind.directed and not self.directed:
            request.note("each edge as two opposite arcs")
            rows, lines = rows + [(v, u, weight) for u, v, weight in rows], lines * 2
        if self.directed and not kind.directed and kind.weighted:
            raise InputError(f"the graph is directed, but {kind.problem} needs an undirected one")
        if "source" in kind.setting_names:
            source = self.source if settings.source is None else settings.source
            sink = self.sink if settings.sink is None else settings.sink
            settings = replace(settings, source=source, sink=sink)
        return kind.build(rows, settings, self.nodes, None, on_lines(lines))

    def _left_side(self) -> Sequence[Node]:
        if self.left is not None:
            return self.left
        tails, known = {u for u, _, _ in self.rows}, Nodes(self.nodes)
        for line, (_, v, _) in zip(self.lines, self.rows, strict=True):
            if v in tails:
                raise InputError(
                    f"line {line}: node {label(v)} both starts and ends edges, so the two sides "
                    "are unknown; list each edge from the left, or mark nodes with `bipartite`"
                )
        return [node for node in known if node in tails]


def naming_key(attributes: Sequence[Mapping[str, str]], *keys: str) -> str | None:
    """The first of these attributes that gives every node a name of its own."""
    for key in keys:
        if len({node_named(found[key]) for found in attributes if key in found}) == len(attributes):
            return key
    return None


def _weight_key(request: Request, attributes: Sequence[Mapping[str, str]]) -> str | None:
    samples = {key: text for found in attributes for key, text in found.items()}
    asked = request.hints.weight
    if asked and asked.lower() not in samples:
        raise InputError(f"no edge has {asked!r}; they have {some(list(map(excerpt, samples)))}")
    usual = ("capacity", *WEIGHT_KEYS) if "source" in request.kind.setting_names else WEIGHT_KEYS
    for key in (asked.lower(),) if asked else usual:
        if key in samples:
            return key
    numeric = [k for k, text in samples.items() if k not in _NOT_WEIGHTS and looks_numeric(text)]
    if numeric:
        raise InputError(f"name the weight with --weight: {some(list(map(excerpt, numeric)))}?")
    request.note("no weights, so each is 1")
    return None
