"""Instances on bipartite graphs. Left and right nodes have separate name spaces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

from refimpl import problems
from refimpl.problems.edges import mask
from refimpl.problems.errors import InputError
from refimpl.problems.instance import USUAL_WEIGHT, Instance, Settings
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import Exact, Rationals, finite
from refimpl.problems.weighted_pairs import WeightedPairs


class Assignment(WeightedPairs):
    """As many pairs as possible, then the greatest weight.

    `minimize` asks for the least weight, and `any_size` drops the rule on size.
    `left_capacity` and `right_capacity` let a node be in several pairs. Each is one number for all,
    a mapping or a list of (node, places) with 1 for the rest, or a number for each row or column.
    `unmatched` is a price that each free node adds to the value, and then any size will do.
    """

    problem = "assignment"
    bipartite = True
    option_names = ("left_capacity", "right_capacity", "unmatched")

    def _validate(self) -> None:
        if self.options:
            option = problems.prices if "unmatched" in self.options else problems.capacities
            self.settings = option.settled(self)

    @property
    def has_capacities(self) -> bool:
        return bool(self.settings.left_capacity or self.settings.right_capacity)

    @cached_property
    def price(self) -> Exact:
        """What each free node adds to the value."""
        return finite(self.settings.unmatched or 0)

    @cached_property
    def places(self) -> tuple[Rationals, Rationals]:
        """How many pairs each left node may be in, and each right node."""
        places, given = problems.capacities.places, self.settings
        return places(given.left_capacity, self.left), places(given.right_capacity, self.right)

    def to_dict(self) -> dict[str, object]:
        document = super().to_dict()
        return document | {"unmatched": self.price} if "unmatched" in document else document

    def is_full(self, pairs: int) -> bool:
        if self.has_capacities:
            return pairs == min(side.total() for side in self.places)
        return super().is_full(pairs)

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        plain = super().objective_for(settings)
        if settings.unmatched is not None:
            return f"{plain}, and a price for each free node"
        has_capacities = settings.left_capacity or settings.right_capacity
        return f"within the capacities, {plain}" if has_capacities else plain

    def describe(self) -> str:
        if self.settings.unmatched is not None:
            return f"{super().describe()}, a price of {self.settings.unmatched}"
        if not self.has_capacities:
            return super().describe()
        left, right = (int(side.total()) for side in self.places)
        return f"{super().describe()}, places for {left:,} on the left and {right:,} on the right"

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[object]],
        minimize: bool = False,
        *,
        any_size: bool = False,
        left: Iterable[Node] | None = None,
        right: Iterable[Node] | None = None,
        left_capacity: object = None,
        right_capacity: object = None,
        unmatched: object = None,
    ) -> Self:
        """From (left node, right node, weight). `left` and `right` can add isolated nodes."""
        settings = _settings(minimize, any_size, left_capacity, right_capacity, unmatched)
        return cls.build(edges, settings, left, right)

    @classmethod
    def from_matrix(
        cls,
        array: Any,
        minimize: bool = False,
        *,
        any_size: bool = False,
        left_capacity: object = None,
        right_capacity: object = None,
        unmatched: object = None,
    ) -> Self:
        """Rows are left nodes. No edge is `None`, a masked cell, or -inf (inf with `minimize`)."""
        settings = _settings(minimize, any_size, left_capacity, right_capacity, unmatched)
        return cls.build_from_matrix(problems.matrices.matrix_of(array), settings)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        left: Iterable[Node] | None = None,
        *,
        minimize: bool = False,
        any_size: bool = False,
        weight: str = USUAL_WEIGHT,
        left_capacity: object = None,
        right_capacity: object = None,
        unmatched: object = None,
    ) -> Self:
        """`left` defaults to the nodes marked `bipartite=0`. A missing weight is 1."""
        settings = _settings(minimize, any_size, left_capacity, right_capacity, unmatched)
        given = problems.networks.NetworkxGraph(graph, settings)
        return given.instance(cls, left=left, weight=weight, optional=["weight"])


def _settings(minimize: object, any_size: object, *options: Any) -> Settings:
    named = dict(zip(Assignment.option_names, options, strict=True))
    return Settings(bool(minimize), bool(any_size), **named)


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
