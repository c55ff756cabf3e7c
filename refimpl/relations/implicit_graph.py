"""An instance whose graph exists only as diagrams."""

from __future__ import annotations

from dataclasses import replace

from refimpl.problems import limits
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Settings, size_in_words
from refimpl.relations.codec import tuples_of, values_of
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import Relation, exists
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y


class ImplicitGraph:
    """Build one with a function of `refimpl.implicit`. A node's name is its code."""

    def __init__(
        self,
        kind: type[Instance],
        graph: SymbolicGraph,
        settings: Settings,
        name: str | None = None,
    ) -> None:
        self.kind, self.settings, self.name = kind, settings, name
        right = graph.right if kind.bipartite else graph.left(y)
        edges = graph.edges if kind.directed else from_lower_end(graph.edges)
        edges = edges & graph.left & right
        weights = graph.weights * edges if kind.weighted else Table.indicator(edges)
        self.graph = replace(graph, right=right, edges=edges, weights=weights)
        self._validate()

    def _validate(self) -> None:
        graph, source, sink = self.graph, self.settings.source, self.settings.sink
        for option in self.kind.option_names:
            if getattr(self.settings, option) is not None:
                raise InputError(f"an implicit graph takes no --{option.replace('_', '-')}")
        if self.kind.repeats_add and (arc := (graph.weights < 0).first()):
            raise InputError(f"the arc {arc} has a negative capacity")
        if self.kind.serves_all_left and (idle := (graph.left & ~exists(y, graph.edges)).first()):
            raise InputError(f"task {idle[0]} has no machine")
        if "source" in self.kind.setting_names:
            self.require_node(source, graph.left)
            self.require_node(sink, graph.left)
            if source == sink:
                raise InputError(f"the source and the sink are the same node, {source}")

    def require_node(self, node: object, side: Relation) -> int:
        if type(node) is not int or node >> side.space.bits or not side.holds(node):
            raise InputError(f"{node!r} is not the code of a node")
        return node

    @property
    def problem(self) -> str:
        return self.kind.problem

    @property
    def objective(self) -> str:
        return self.kind.objective_for(self.settings)

    @property
    def node_count(self) -> int:
        return self.graph.left.count() + self.kind.bipartite * self.graph.right.count()

    @property
    def edge_count(self) -> int:
        return self.graph.edges.count()

    def describe(self) -> str:
        sizes = self.graph.left.count(), self.graph.right.count(), self.edge_count
        return size_in_words(self.kind, *sizes)

    def expand(self) -> Instance:
        """The same instance with its edges listed. It must be small enough for that."""
        graph = self.graph
        limits.require_within(self.node_count, limits.NODES, "nodes")
        limits.require_within(self.edge_count, limits.EDGES, "edges")
        limits.require_within(graph.space.bits, 62, "bits in a listed code")
        tails, heads = tuples_of(graph.edges)
        weights = values_of(graph.weights, (tails, heads))
        rows = zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True)
        left, right = (tuples_of(side)[0].tolist() for side in (graph.left, graph.right))
        return self.kind.build(rows, self.settings, left, right)

    def __repr__(self) -> str:
        return f"<implicit {self.problem}: {self.describe()}>"


def from_lower_end(pairs: Relation) -> Relation:
    """Unordered pairs, each as (lower code, higher code)."""
    return (pairs | pairs(y, x)) & (Table.code(pairs.space, x) <= Table.code(pairs.space, y))
