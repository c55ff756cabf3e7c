"""Instances on bipartite graphs. Left and right nodes have separate name spaces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from refimpl import problems
from refimpl.problems.edges import Edges, Entries, mask
from refimpl.problems.errors import InputError
from refimpl.problems.instance import USUAL_WEIGHT, Instance, Place, Settings
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import Rationals, show


class Assignment(Instance):
    """As many pairs as possible, then the greatest weight.

    `minimize` asks for the least weight, and `any_size` drops the rule on size.
    """

    problem = "assignment"
    bipartite = True
    setting_names = ("minimize", "any_size")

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

    @property
    def minimize(self) -> bool:
        return self.settings.minimize

    @property
    def any_size(self) -> bool:
        return self.settings.any_size

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        weight = f"the {'least' if settings.minimize else 'greatest'} weight"
        if settings.any_size:
            return f"{weight}, with any number of pairs"
        return f"as many pairs as possible, then {weight}"

    def _admit(self, entries: Entries, place: Place) -> Edges:
        sought = np.flatnonzero(entries.infinite == (-1 if self.minimize else 1))
        if sought.size:
            hint = "leave out" if self.minimize else "add"
            raise InputError(
                f"{place(int(sought[0]))}: this infinite weight would always win; if it marks "
                f"a forbidden pair, change its sign or {hint} --minimize"
            )
        edges = Edges(entries.tails, entries.heads, entries.weights, entries.infinite != 0)
        self._require_one_weight_per_pair(edges, entries, place)
        return edges.take(~edges.unlimited) if edges.unlimited.any() else edges

    def _require_one_weight_per_pair(self, edges: Edges, entries: Entries, place: Place) -> None:
        conflict = edges.first_conflict()
        if not conflict and not edges.is_sorted and edges.unlimited.any():
            marks = Edges.of(edges.tails, edges.heads, Rationals.marking(edges.unlimited))
            conflict = marks.first_conflict()
        if conflict:
            pair = self.pair_label(int(edges.tails[conflict[0]]), int(edges.heads[conflict[0]]))
            first, second = (
                f"{'none' if entries.infinite[e] else show(edges.weights[e])} at {place(e)}"
                for e in conflict
            )
            raise InputError(f"the pair {pair} has two weights: {first} and {second}")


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
