"""Instances of maximum flow."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Self

from refimpl import problems
from refimpl.problems.edges import Edges
from refimpl.problems.errors import InputError
from refimpl.problems.instance import USUAL_CAPACITY, Instance, Settings
from refimpl.problems.nodes import Node, Nodes, as_node, label
from refimpl.problems.numbers import Rationals, wide_enough


class MaxFlow(Instance):
    """The greatest net flow out of the source. Parallel arcs add; a capacity may be infinite."""

    problem = "max-flow"
    repeats_add = True
    setting_names = ("source", "sink")
    answer_parts = ("flow", "cut")

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[object]],
        source: Node,
        sink: Node,
        *,
        nodes: Iterable[Node] | None = None,
    ) -> Self:
        """From (tail, head, capacity). `nodes` can add isolated nodes."""
        return cls.build(edges, Settings(source=source, sink=sink), nodes)

    @classmethod
    def from_matrix(cls, array: Any, source: Node, sink: Node) -> Self:
        """Cell (u, v) of a dense or sparse square matrix is the capacity from u to v."""
        return cls.build_from_matrix(
            problems.matrices.matrix_of(array), Settings(source=source, sink=sink)
        )

    @classmethod
    def from_networkx(
        cls, graph: Any, source: Node, sink: Node, *, capacity: str = USUAL_CAPACITY
    ) -> Self:
        """As networkx reads it: no capacity means infinite, and an undirected edge is two arcs."""
        given = problems.networks.NetworkxGraph(graph, Settings(source=source, sink=sink))
        return given.instance(cls, weight=capacity, default=math.inf, optional=["capacity"])

    @property
    def nodes(self) -> Nodes:
        return self.left

    @property
    def source(self) -> Node:
        return self.settings.source

    @property
    def sink(self) -> Node:
        return self.settings.sink

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        return f"the greatest flow from {label(settings.source)} to {label(settings.sink)}"

    def _validate(self) -> None:
        self.terminals = self._terminal("source"), self._terminal("sink")
        source, sink = (self.nodes[position] for position in self.terminals)
        self.settings = Settings(source=source, sink=sink)
        if source == sink:
            raise InputError(f"the source and the sink are the same node, {label(source)}")
        if path := self._unlimited_path():
            route = " -> ".join(map(self.nodes.label, path))
            raise InputError(f"the flow is unbounded: every arc of {route} has infinite capacity")

    def _terminal(self, role: str) -> int:
        name = getattr(self.settings, role)
        if name is None:
            raise InputError(f"no {role} is given; name it with --{role}")
        position = self.nodes.find(as_node(name))
        if position is None:
            known = f"the nodes are {self.nodes.describe()}"
            raise InputError(f"the {role} {label(name)} is an unknown node ({known})")
        return position

    def _unlimited_path(self) -> list[int]:
        if not self.listed.unlimited.any():
            return []
        source, sink = self.terminals
        onward = self.graph.take(self.graph.unlimited).neighbours(len(self.nodes))
        previous, queue = {source: source}, deque([source])
        while queue:
            node = queue.popleft()
            fresh = [head for head in onward[node] if head not in previous]
            previous.update(dict.fromkeys(fresh, node))
            queue.extend(fresh)
        path = [sink] if sink in previous else []
        while path and path[-1] != source:
            path.append(previous[path[-1]])
        return path[::-1]

    @cached_property
    def finite_arcs(self) -> Edges:
        """For solvers: no loops, and more than all finite capacity in place of infinity."""
        arcs = self.graph
        if (loops := arcs.tails == arcs.heads).any():
            arcs = arcs.take(~loops)
        if not arcs.unlimited.any():
            return arcs
        plenty = int(arcs.weights.total() * arcs.weights.denominator) + 1
        capacities = wide_enough(arcs.weights.numerators, plenty).copy()
        capacities[arcs.unlimited] = plenty
        return Edges.of(arcs.tails, arcs.heads, Rationals(capacities, arcs.weights.denominator))
