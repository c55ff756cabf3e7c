"""An answer that exists only as diagrams, and the questions that it can be asked."""

from dataclasses import dataclass

from refimpl.problems.errors import InputError, counted
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.relation import Relation, exists
from refimpl.relations.table import Diagram, as_table
from refimpl.relations.variables import x, y


@dataclass(frozen=True, eq=False, repr=False)
class ImplicitAnswer:
    instance: ImplicitGraph
    diagram: Diagram  # the pairs or the flow
    side: Relation | None = None  # the source's side of a minimum cut

    @property
    def size(self) -> int:
        """How many pairs there are, or how many arcs carry flow."""
        return (as_table(self.diagram) != 0).count()

    def mate(self, node: int) -> int | None:
        """A node's partner, or None. In a bipartite graph, a left node's."""
        graph, pairs = self.instance.graph, self._pairs()
        if not self.instance.kind.directed:
            pairs |= pairs(y, x)
        found = exists(x, pairs & graph.node(self.instance.require_node(node, graph.left))).first()
        return None if found is None else found[0]

    def load(self, node: int) -> int:
        """How many pairs a right node is in."""
        graph = self.instance.graph
        if not self.instance.kind.bipartite:
            raise InputError(f"{self.instance.problem} has no right nodes")
        return (
            self._pairs() & graph.node(self.instance.require_node(node, graph.right), y)
        ).count()

    def flow(self, tail: int, head: int) -> int:
        if isinstance(self.diagram, Relation):
            raise InputError(f"an answer to {self.instance.problem} has no flow")
        nodes = self.instance.graph.left
        return self.diagram.at(*(self.instance.require_node(end, nodes) for end in (tail, head)))

    def in_cut(self, node: int) -> bool:
        """Whether a node is on the source's side of the minimum cut."""
        if self.side is None:
            raise InputError("this answer has no cut")
        return self.side.holds(self.instance.require_node(node, self.instance.graph.left))

    def _pairs(self) -> Relation:
        if not isinstance(self.diagram, Relation):
            raise InputError(f"an answer to {self.instance.problem} has no pairs")
        return self.diagram

    def describe(self) -> str:
        if isinstance(self.diagram, Relation):
            return counted(self.size, "pair")
        cut = (
            ""
            if self.side is None
            else f"; cut with {counted(self.side.count(), 'node')} on the source's side"
        )
        return f"flow on {counted(self.size, 'arc')}{cut}"

    def __repr__(self) -> str:
        return f"<implicit answer: {self.describe()}>"
