"""A graph with one name space, as graph files hold it, fitted to the problem that was asked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from refimpl.formats.request import Request
from refimpl.problems.errors import InputError, located, some
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.networks import Row, oriented
from refimpl.problems.nodes import Node, label
from refimpl.problems.numbers import extended


@dataclass
class Network:
    nodes: Sequence[Node]
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    arrows: list[bool] = field(default_factory=list)  # whether each edge is directed
    left: Sequence[Node] | None = None
    source: Node | None = None
    sink: Node | None = None
    unit: str = "line"  # what `lines` counts

    def add(self, line: int, u: Node, v: Node, weight: object, directed: bool = False) -> None:
        self.rows.append((u, v, weight))
        self.lines.append(line)
        self.arrows.append(directed)

    def place(self, edge: int) -> str:
        return f"{self.unit} {self.lines[edge]}"

    def drop_repeats(self) -> None:
        """For formats in which an edge listed twice, or from both ends, is one edge."""
        first: dict[object, int] = {}
        for index, (u, v, weight) in enumerate(self.rows):
            earlier = first.setdefault((u, v) if self.arrows[index] else frozenset((u, v)), index)
            if earlier == index:
                continue
            with located(self.place(index)):
                if extended(self.rows[earlier][2]) != extended(weight):
                    where = self.place(earlier)
                    raise InputError(f"the edge ({u}, {v}) has another weight on {where}")
        self.rows = [self.rows[index] for index in first.values()]
        self.lines = [self.lines[index] for index in first.values()]
        self.arrows = [self.arrows[index] for index in first.values()]

    def instance(self, request: Request) -> Instance:
        kind, settings = request.kind, self.settings(request)
        if kind.bipartite:
            return self._bipartite(request, settings)
        if self.left is not None:
            request.source.notes.left_unread("the sides of the nodes")
        if any(self.arrows) and not kind.directed:
            if kind.weighted:
                raise InputError(
                    f"the graph is directed, but {kind.problem} needs an undirected one"
                )
            request.source.notes.left_unread("the directions of the edges")
        if not kind.directed or all(self.arrows):
            return kind.build(self.rows, settings, self.nodes, None, self.place)
        request.note(f"each {'undirected ' * any(self.arrows)}edge as two opposite arcs")
        edges = range(len(self.rows))
        both_ways = [edge for edge in edges if not self.arrows[edge]]
        back = [(v, u, weight) for u, v, weight in (self.rows[edge] for edge in both_ways)]
        origins = [*edges, *both_ways]
        return kind.build(
            self.rows + back, settings, self.nodes, None, lambda arc: self.place(origins[arc])
        )

    def settings(self, request: Request) -> Settings:
        """A flag replaces the file's source or sink."""
        settings = request.settings
        for role in ("source", "sink"):
            if (stated := getattr(self, role)) is None:
                continue
            if role in request.kind.setting_names and getattr(settings, role) is None:
                settings = replace(settings, **{role: stated})
            elif str(getattr(settings, role)) != str(stated):
                request.source.notes.left_unread(f"the file's {role}, node {label(stated)}")
        return settings

    def _bipartite(self, request: Request, settings: Settings) -> Instance:
        left = self._starting_nodes(request) if self.left is None else self.left
        on_left = set(left)
        right = [node for node in self.nodes if node not in on_left]
        turned: list[Row] = []
        try:
            for row in self.rows:
                turned.append(oriented(row, on_left))
        except InputError:
            with located(self.place(len(turned))):
                raise
        return request.kind.build(turned, settings, left, right, self.place)

    def _starting_nodes(self, request: Request) -> Sequence[Node]:
        tails = {u for u, _, _ in self.rows}
        for edge, (_, v, _) in enumerate(self.rows):
            if v in tails:
                raise InputError(
                    f"{self.place(edge)}: node {label(v)} both starts and ends edges, so the two "
                    "sides are unknown; list each edge from the left, or mark nodes with "
                    "`bipartite`"
                )
        left = [node for node in self.nodes if node in tails]
        request.note("each edge starts on the left")
        if request.kind.serves_all_left and not all(self.arrows):
            request.source.notes.warn(
                f"the file marks no sides, so the tasks are taken to be "
                f"{some(list(map(label, left)), 3)}; mark tasks with `bipartite` 0, machines with 1"
            )
        return left
