"""Edges as a rooted forest: the sides of each edge, and the lightest edge on each path."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from refimpl.problems.answers import Triple, position, positioned
from refimpl.problems.edges import Edges
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import Mask


class Forest:
    def __init__(self, edges: Edges, size: int) -> None:
        self.edges, self.size = edges, size
        incident: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        for edge, (u, v, _) in enumerate(edges.scaled_triples()):
            incident[u].append((v, edge))
            incident[v].append((u, edge))
        self._child: dict[int, int] = {}  # of each edge that closes no cycle
        parent: dict[int, int] = {}
        preorder = []
        for root in range(size):
            stack = [] if root in parent else [root]
            parent.setdefault(root, root)
            while stack:
                preorder.append(node := stack.pop())
                for other, edge in incident[node]:
                    if other not in parent:
                        parent[other], self._child[edge] = node, other
                        stack.append(other)
        self._rank = np.argsort(preorder)
        self._below = [1] * size
        for node in reversed(preorder):
            if parent[node] != node:
                self._below[parent[node]] += self._below[node]

    def closing_edge(self) -> int | None:
        """An edge that closes a cycle."""
        return next((edge for edge in range(len(self.edges)) if edge not in self._child), None)

    def side(self, edge: int) -> Mask:
        """The nodes on the side of the edge's tail once the edge is removed."""
        child = self._child.get(edge)
        if child is None:
            return np.zeros(self.size, dtype=bool)
        first = self._rank[child]
        below: Mask = (self._rank >= first) & (self._rank < first + self._below[child])
        return below if below[self.edges.tails[edge]] else ~below

    def lightest_between(self, u: int, v: int) -> int:
        """For a tree: the edge of least weight on the path between two nodes."""
        ranks = int(self._rank[u]), int(self._rank[v])

        def on_path(edge: int) -> bool:
            first, count = int(self._rank[self._child[edge]]), self._below[self._child[edge]]
            return (first <= ranks[0] < first + count) != (first <= ranks[1] < first + count)

        return min(filter(on_path, self._child), key=self.edges.weights.numerators.__getitem__)

    @cached_property
    def lightest(self) -> NDArray[np.int32]:
        """For a tree: that edge for every pair, found by joining the heaviest edges first."""
        table = np.zeros((self.size, self.size), dtype=np.int32)
        group = [[node] for node in range(self.size)]
        for edge in np.argsort(self.edges.weights.numerators)[::-1].tolist():
            ends = group[self.edges.tails[edge]], group[self.edges.heads[edge]]
            small, large = sorted(ends, key=len)
            table[np.ix_(small, large)] = table[np.ix_(large, small)] = edge
            large += small
            for node in small:
                group[node] = large
        return table


class MinCut(NamedTuple):
    value: Fraction
    side: list[Node]


def min_cut_in(instance: Instance, tree: list[Triple], u: Node | None, v: Node | None) -> MinCut:
    """Off a cut tree: the least cut between two nodes with u's side, or the least of all."""
    nodes = instance.left
    if u is None and v is None and tree:
        u, v, _ = min(tree, key=lambda edge: edge[2])
    if (u is None and v is None) or position(u, nodes) == position(v, nodes):
        raise InputError("a cut needs two different nodes")
    first, forest = position(u, nodes), Forest(positioned(instance, tree), len(nodes))
    edge = forest.lightest_between(first, position(v, nodes))
    side = forest.side(edge)
    return MinCut(forest.edges.weights[edge], nodes.among(side if side[first] else ~side))
