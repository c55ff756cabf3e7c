"""Instances on bipartite graphs. Left and right nodes have separate name spaces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from refimpl import problems
from refimpl.problems.edges import mask
from refimpl.problems.errors import InputError
from refimpl.problems.instance import USUAL_WEIGHT, Instance, Settings
from refimpl.problems.nodes import Node
from refimpl.problems.weighted_pairs import WeightedPairs


class Assignment(WeightedPairs):
    """As many pairs as possible, then the greatest weight.

    `minimize` asks for the least weight, and `any_size` drops the rule on size.
    """

    problem = "assignment"
    bipartite = True

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[object]],
        minimize: bool = False,
        *,
        any_size: bool = False,
        left: Iterable[Node] | None = None,
        right: Iterable[Node] | None = None,
    ) -> Self:
        """From (left node, right node, weight). `left` and `right` can add isolated nodes."""
        return cls.build(edges, Settings(bool(minimize), bool(any_size)), left, right)

    @classmethod
    def from_matrix(cls, array: Any, minimize: bool = False, *, any_size: bool = False) -> Self:
        """Rows are left nodes. `None`, a masked cell or the shunned infinity is no edge."""
        return cls.build_from_matrix(
            problems.matrices.matrix_of(array), Settings(bool(minimize), bool(any_size))
        )

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        left: Iterable[Node] | None = None,
        *,
        minimize: bool = False,
        any_size: bool = False,
        weight: str = USUAL_WEIGHT,
    ) -> Self:
        """`left` defaults to the nodes marked `bipartite=0`. A missing weight is 1."""
        given = problems.networks.NetworkxGraph(graph, Settings(bool(minimize), bool(any_size)))
        return given.instance(cls, left=left, weight=weight, optional=["weight"])


class _Unweighted(Instance):
    bipartite = True
    weighted = False

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[object]],
        *,
        left: Iterable[Node] | None = None,
        right: Iterable[Node] | None = None,
    ) -> Self:
        """From (left node, right node). `left` and `right` can add isolated nodes."""
        return cls.build(edges, Settings(), left, right)

    @classmethod
    def from_matrix(cls, array: Any) -> Self:
        """From a matrix of 0 and 1, or a sparse matrix, whose stored entries are the edges."""
        return cls.build_from_matrix(problems.matrices.matrix_of(array), Settings())

    @classmethod
    def from_networkx(cls, graph: Any, left: Iterable[Node] | None = None) -> Self:
        """`left` defaults to the nodes marked `bipartite=0`."""
        return problems.networks.NetworkxGraph(graph).instance(cls, left=left)


class Matching(_Unweighted):
    """As many pairs as possible in a bipartite graph."""

    problem = "matching"

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        return "as many pairs as possible"


class SemiMatching(_Unweighted):
    """Every task (left) on one of its machines (right), with the loads as even as possible."""

    problem = "semi-matching"
    serves_all_left = True

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        return "every task on a machine, at the least sum of load*(load+1)/2"

    def _validate(self) -> None:
        idle = np.flatnonzero(~mask(self.listed.tails, len(self.left)))
        if idle.size:
            raise InputError(f"task {self.left.label(int(idle[0]))} has no machine")
