"""Matchings in any undirected graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

from refimpl import problems
from refimpl.problems.instance import USUAL_WEIGHT, Settings
from refimpl.problems.nodes import Node, Nodes
from refimpl.problems.weighted_pairs import WeightedPairs

NONE = -1  # in place of a set


def forest_vectors(name: str) -> tuple[str, str, str]:
    """A witness holds nested sets of nodes as a forest, in these three vectors."""
    return f"{name}_innermost", f"{name}_parents", f"{name}_labels"


class GeneralMatching(WeightedPairs):
    """In any graph: as many pairs as possible, then the greatest weight.

    `minimize` asks for the least weight, and `any_size` drops the rule on size.
    An edge with no weight weighs 1, and a loop is never a pair.
    """

    problem = "general-matching"
    directed = False
    weights_optional = True
    when_full = "every node can be paired"

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[object]],
        minimize: bool = False,
        *,
        any_size: bool = False,
        nodes: Iterable[Node] | None = None,
    ) -> Self:
        """From (u, v) or (u, v, weight). `nodes` can add isolated nodes."""
        return cls.build(edges, Settings(bool(minimize), bool(any_size)), nodes)

    @classmethod
    def from_matrix(
        cls,
        array: Any,
        minimize: bool = False,
        *,
        any_size: bool = False,
        zeros_are_edges: bool | None = None,
    ) -> Self:
        """A symmetric matrix. No edge is `None`, a masked cell, or -inf (inf with `minimize`)."""
        matrix, settings = (
            problems.matrices.matrix_of(array),
            Settings(bool(minimize), bool(any_size)),
        )
        return cls.build_from_matrix(matrix, settings, zeros_are_edges=zeros_are_edges)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        *,
        minimize: bool = False,
        any_size: bool = False,
        weight: str | None = USUAL_WEIGHT,
    ) -> Self:
        """A missing weight is 1. With `weight=None`, so is every other."""
        given = problems.networks.NetworkxGraph(graph, Settings(bool(minimize), bool(any_size)))
        return given.instance(cls, weight=weight)

    @property
    def nodes(self) -> Nodes:
        return self.left

    @property
    def outcomes(self) -> tuple[str, ...]:
        return () if self.any_size else ("infeasible",)

    def is_full(self, pairs: int) -> bool:
        return 2 * pairs == len(self.nodes)
