"""A largest matching in any graph, after Edmonds, "Paths, trees, and flowers".

A tree of alternating paths grows from one free node. Its outer nodes are an even number of steps
from the root, and its inner nodes an odd number. An edge between two outer nodes closes an odd
cycle, a blossom, round which every node can be reached in an even number of steps.
"""

from collections import deque
from collections.abc import Iterator

from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.edges import Edges, indices, mask
from refimpl.problems.general_matching import NONE
from refimpl.problems.numbers import Rationals


class AlternatingTree:
    def __init__(self, root: int, mate: list[int]) -> None:
        self.mate = mate
        self.towards_base = {root: root}  # for each outer node; a base points at itself
        self.came_from: dict[int, int] = {}  # over an edge that is no pair, on the way to the root
        self.unscanned = deque([root])

    def is_outer(self, node: int) -> bool:
        return node in self.towards_base

    def inner_nodes(self) -> list[int]:
        return [node for node in self.came_from if not self.is_outer(node)]

    def base(self, node: int) -> int:
        """The one node of this node's blossom that is not paired within it."""
        towards = self.towards_base
        while towards[node] != node:
            towards[node] = towards[towards[node]]
            node = towards[node]
        return node

    def grow(self, outer: int, matched: int) -> None:
        """GEN-1: a matched node joins as inner, and its mate as outer."""
        self.came_from[matched] = outer
        self._make_outer(self.mate[matched])

    def shrink(self, u: int, v: int) -> None:
        """GEN-2: the cycle that the edge closes becomes one outer node."""
        base = self._first_shared_base(u, v)
        for node in [*self._turn_back(u, v, base), *self._turn_back(v, u, base)]:
            if not self.is_outer(node):
                self._make_outer(node)
            self.towards_base[self.base(node)] = base

    def augment(self, outer: int, free: int) -> None:
        """GEN-3: along the path from a free node to the root, pairs and other edges swap."""
        while True:
            left_behind = self.mate[outer]
            self.mate[outer], self.mate[free] = free, outer
            if left_behind == FREE:
                return
            outer, free = self.came_from[left_behind], left_behind

    def _make_outer(self, node: int) -> None:
        self.towards_base[node] = node
        self.unscanned.append(node)

    def _first_shared_base(self, u: int, v: int) -> int:
        """Both ends climb in turn, so the cost is that of the cycle and not of the tree."""
        seen: set[int] = set()
        while True:
            if u != FREE:
                u = self.base(u)
                if u in seen:
                    return u
                seen.add(u)
                u = FREE if self.mate[u] == FREE else self.came_from[self.mate[u]]
            u, v = v, u

    def _turn_back(self, node: int, across: int, base: int) -> Iterator[int]:
        """One side of the cycle. Its nodes learn the way to the root round the other side."""
        while self.base(node) != base:
            self.came_from[node], across = across, self.mate[node]
            yield from (node, across)
            node = self.came_from[across]


class LargestMatching:
    """Enlarges the given matching until it is largest."""

    def __init__(self, edges: Edges, mate: list[int]) -> None:
        self.neighbours, self.mate = edges.both_ways().neighbours(len(mate)), list(mate)
        self.barrier: set[int] = set()
        self.shrunk = 0
        for root in range(len(mate)):
            if self.mate[root] == FREE:
                self._search(AlternatingTree(root, self.mate))

    def _search(self, tree: AlternatingTree) -> None:
        """GEN-4: a tree that is stuck is so for good. Its inner nodes wall it off."""
        while tree.unscanned:
            u = tree.unscanned.popleft()
            for v in self.neighbours[u]:
                if tree.is_outer(v):
                    if tree.base(u) != tree.base(v):
                        tree.shrink(u, v)
                        self.shrunk += 1
                elif self.mate[v] == FREE:
                    tree.augment(u, v)
                    return
                elif v not in tree.came_from and v not in self.barrier:
                    tree.grow(u, v)
        self.barrier.update(tree.inner_nodes())

    def proof(self) -> dict[str, Rationals]:
        """The barrier, and the connected pieces that are left without it."""
        size = len(self.mate)
        pieces = [NONE] * size
        for start in range(size):
            reached = [] if start in self.barrier or pieces[start] != NONE else [start]
            while reached:
                for node in self.neighbours[reached.pop()]:
                    if node not in self.barrier and pieces[node] == NONE:
                        pieces[node] = start
                        reached.append(node)
        barrier = Rationals.marking(mask(list(self.barrier), size))
        return {"barrier": barrier, "pieces": Rationals(indices(pieces))}
