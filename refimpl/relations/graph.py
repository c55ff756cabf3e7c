"""A graph as diagrams: what every symbolic algorithm is given."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from refimpl.problems.edges import Edges
from refimpl.problems.instance import Settings
from refimpl.relations.codec import Encoder
from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable, x, y


@dataclass(frozen=True, eq=False)
class SymbolicGraph:
    """The papers' s(x), t(y), E(x, y) and W(x, y). Unless bipartite, both sides are all nodes."""

    left: Relation
    right: Relation
    edges: Relation
    weights: Table  # 0 off the edges
    is_bipartite: bool = False  # known of a graph whose two sides are all the nodes

    @property
    def space(self) -> Space:
        return self.edges.space

    def node(self, code: int, variable: Variable = x) -> Relation:
        return Table.code(self.space, variable) == code

    def terminals(self, settings: Settings) -> tuple[Relation, Relation]:
        """The source and the sink, which the settings give as codes."""
        return self.node(cast(int, settings.source)), self.node(cast(int, settings.sink))


def encode(edges: Edges, left_size: int, right_size: int) -> SymbolicGraph:
    """HUN-13 (eqs. 8-11): a node's code is its position, and a weight is its numerator."""
    bits = max(1, (max(left_size, right_size, 1) - 1).bit_length())
    space = Space(bits, large=len(edges) > 100)
    encoder = Encoder(space, {x: edges.tails, y: edges.heads})
    relation, weights = encoder.relation(), edges.weights.numerators
    return SymbolicGraph(
        left=Table.code(space, x) < left_size,
        right=Table.code(space, y) < right_size,
        edges=relation,
        weights=Table.indicator(relation) if np.all(weights == 1) else encoder.table(weights),
    )
