"""Instances on undirected graphs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

from refimpl import problems
from refimpl.problems.edges import Edges, Entries
from refimpl.problems.errors import InputError
from refimpl.problems.instance import USUAL_CAPACITY, Instance, Place, Settings
from refimpl.problems.nodes import Node, Nodes


class _Undirected(Instance):
    directed = False

    @classmethod
    def from_edges(
        cls, edges: Iterable[Sequence[object]], *, nodes: Iterable[Node] | None = None
    ) -> Self:
        """From (u, v) or (u, v, weight). `nodes` can add isolated nodes."""
        return cls.build(edges, Settings(), nodes)

    @classmethod
    def from_matrix(cls, array: Any) -> Self:
        """From a symmetric or triangular matrix, dense or sparse."""
        return cls.build_from_matrix(problems.matrices.matrix_of(array), Settings())

    @property
    def nodes(self) -> Nodes:
        return self.left


class MaximalMatching(_Undirected):
    """A matching, in any graph, to which no edge can be added."""

    problem = "maximal-matching"
    weighted = False

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        return problems.networks.NetworkxGraph(graph).instance(cls)

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        return "a matching to which no edge can be added"


class CutTree(_Undirected):
    """A Gomory-Hu tree: removing a tree edge gives a minimum cut between its ends."""

    problem = "cut-tree"
    repeats_add = True
    answer_parts = ("tree",)

    @classmethod
    def from_networkx(cls, graph: Any, *, weight: str | None = None) -> Self:
        """`weight` defaults to `capacity`, which networkx's own cut trees use, or else `weight`."""
        key = weight or USUAL_CAPACITY
        return problems.networks.NetworkxGraph(graph).instance(
            cls, weight=key, optional=["capacity", "weight"]
        )

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        return "a tree whose every edge gives a minimum cut between its ends"

    def _admit(self, entries: Entries, place: Place) -> Edges:
        edges = super()._admit(entries, place)
        if edges.unlimited.any():
            where = place(int(edges.unlimited.argmax()))
            raise InputError(f"{where}: a cut tree needs finite weights; merge the two ends")
        return edges
