"""Nested blossoms, and the matching that runs through them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from refimpl.explicit.hopcroft_karp import FREE

Link: TypeAlias = tuple[int, int]  # an edge, from one node to another

# A place in the alternating trees, as the way in which the labels of the nodes there move.
OUTER, UNREACHED, INNER = -1, 0, 1


@dataclass(eq=False, slots=True)
class Blossom:
    """One node, or an odd cycle of smaller blossoms.

    `links[i]` leads from `children[i]` to the next child. Links 1, 3, 5, ... are pairs, so only
    the base, which is in the first child, is not paired within the blossom.
    """

    base: int
    children: list[Blossom] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    parent: Blossom | None = None
    label_at_start: int = 0  # what its label would have been, had it always moved as it does now
    place: int = UNREACHED
    root: int = FREE  # of its tree
    entry: Link | None = None  # the edge by which its tree reaches it

    def nodes(self) -> Iterator[int]:
        unopened = [self]
        while unopened:
            blossom = unopened.pop()
            if blossom.children:
                unopened += blossom.children
            else:
                yield blossom.base

    def even_way_to_base(self, child: Blossom) -> list[tuple[Link, Blossom]]:
        """Each step from this child to the first, round the side that starts with a pair."""
        start, size = self.children.index(child), len(self.children)
        if start % 2:
            return [(self.links[i], self.children[(i + 1) % size]) for i in range(start, size)]
        return [(self.links[i][::-1], self.children[i]) for i in reversed(range(start))]


class Nesting:
    """A matching, and the blossoms that are shrunk."""

    def __init__(self, size: int) -> None:
        self.mate = [FREE] * size
        self.leaf = [Blossom(node) for node in range(size)]
        self.top = list(self.leaf)  # each node's outermost blossom

    def wrap(self, children: list[Blossom], links: list[Link]) -> Blossom:
        blossom = Blossom(children[0].base, children, links)
        for child in children:
            child.parent = blossom
        self._make_outermost(blossom)
        return blossom

    def unwrap(self, blossom: Blossom) -> None:
        for child in blossom.children:
            child.parent = None
            self._make_outermost(child)

    def _make_outermost(self, blossom: Blossom) -> None:
        for node in blossom.nodes():
            self.top[node] = blossom

    def child_holding(self, node: int, blossom: Blossom) -> Blossom:
        child = self.leaf[node]
        while child.parent is not None and child.parent is not blossom:
            child = child.parent
        return child

    def pair_outwards(self, node: int, mate: int) -> None:
        """Give a node a mate outside its blossoms. It becomes the base of each of them."""
        self.mate[node] = mate
        new_bases = [(node, self.top[node])]
        while new_bases:
            base, outermost = new_bases.pop()
            child = self.leaf[base]
            while child is not outermost and child.parent is not None:
                new_bases += self._turn(child.parent, child)
                child = child.parent

    def _turn(self, blossom: Blossom, first: Blossom) -> list[tuple[int, Blossom]]:
        """Start the cycle at this child. Gives the other children that need a new base."""
        steps = blossom.even_way_to_base(first)
        new_bases = []
        for (_, near), ((u, v), far) in zip(steps[::2], steps[1::2], strict=True):
            self.mate[u], self.mate[v] = v, u
            new_bases += [(u, near), (v, far)]
        start = blossom.children.index(first)
        blossom.children = blossom.children[start:] + blossom.children[:start]
        blossom.links = blossom.links[start:] + blossom.links[:start]
        blossom.base = first.base
        return new_bases

    def cycles(self) -> list[Blossom]:
        """The blossoms that are more than a node, each after its parent."""
        found = [blossom for blossom in dict.fromkeys(self.top) if blossom.children]
        for blossom in found:
            found += [child for child in blossom.children if child.children]
        return found
