"""Families of sets of nodes, and the sums over them that Edmonds' conditions need.

Nested sets are held as a forest: each node names its innermost set, and each set its parent.
A sum along the forest doubles its reach in each round, so that deep nesting stays cheap.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from refimpl.conditions.exact import ExactGraph, Exactly
from refimpl.conditions.fields import F
from refimpl.conditions.witness import Arithmetic
from refimpl.problems.edges import indices
from refimpl.problems.general_matching import NONE
from refimpl.problems.numbers import Indices


@dataclass(frozen=True, eq=False)
class Family:
    """A pair or a node is in the sets that it links to, and in all sets above those."""

    of_pairs: ExactGraph
    of_nodes: ExactGraph
    climbs: Sequence[ExactGraph] = ()  # from each set to the one 1, 2, 4, ... levels above it

    @classmethod
    def nested(cls, g: ExactGraph, innermost: Indices, parents: Indices) -> Family:
        """A parent must come after its children, which rules out a cycle."""
        jumps, count = _jumps(parents), len(parents)
        shared = _lowest_shared(innermost[g.tails], innermost[g.heads], jumps)
        climbs = [_links(jump[:-1], count) for jump in jumps[:-1]]
        return cls(_links(shared, count), _links(innermost, count), climbs)

    def __len__(self) -> int:
        return self.of_nodes.right_size

    def around(self, on: Arithmetic[F], on_sets: F) -> F:
        """For each pair, the sum over the sets that hold both its ends."""
        for climb in map(on.graph, self.climbs):
            on_sets = on_sets + climb.sum_out(climb.at_head(on_sets))
        links = on.graph(self.of_pairs)
        return links.sum_out(links.at_head(on_sets))

    def within(self, on: Arithmetic[F], on_pairs: F) -> F:
        """For each set, the sum over the pairs that have both ends in it."""
        return self._gathered(on, self.of_pairs, on_pairs)

    def sizes(self, on: Arithmetic[F]) -> F:
        return self._gathered(on, self.of_nodes, on.known(ones(self.of_nodes.left_size)))

    def _gathered(self, on: Arithmetic[F], links: ExactGraph, values: F) -> F:
        g = on.graph(links)
        totals = g.sum_in(g.at_tail(values))
        for climb in map(on.graph, self.climbs):
            totals = totals + climb.sum_in(climb.at_tail(totals))
        return totals


def ones(size: int) -> Exactly:
    return Exactly.of(np.ones(size, dtype=bool))


def _links(targets: Indices, sets: int) -> ExactGraph:
    sources = np.flatnonzero(targets != NONE)
    return ExactGraph(sources, targets[sources], len(targets), sets, ones(len(sources)))


def _jumps(parents: Indices) -> list[Indices]:
    """Each set's ancestor 1, 2, 4, ... levels up, until none has one. NONE is the last entry."""
    jumps = [np.append(parents, NONE)]
    while (jumps[-1] != NONE).any():
        jumps.append(jumps[-1][jumps[-1]])
    return jumps


def _lowest_shared(first: Indices, second: Indices, jumps: list[Indices]) -> Indices:
    """Lift the deeper of two sets to the other's level, then both to just below their meeting."""
    parents = jumps[0].tolist()
    levels = [0] * len(parents)
    for child in reversed(range(len(parents) - 1)):
        levels[child] = levels[parents[child]] + 1
    lead = indices(levels)[first] - indices(levels)[second]
    deep, high = np.where(lead > 0, first, second), np.where(lead > 0, second, first)
    for power, jump in enumerate(jumps):
        deep = np.where(np.abs(lead) >> power & 1, jump[deep], deep)
    for jump in reversed(jumps):
        apart = jump[deep] != jump[high]
        deep, high = np.where(apart, jump[deep], deep), np.where(apart, jump[high], high)
    return np.where(deep == high, deep, jumps[0][deep])
