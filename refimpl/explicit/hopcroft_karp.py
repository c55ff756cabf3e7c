"""Hopcroft and Karp's maximum bipartite matching, with König's cover."""

from dataclasses import dataclass

import numpy as np

from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges, mask
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Rationals

FREE = -1


class Mates:
    """A matching, from both sides."""

    def __init__(self, instance: Instance, pairs: Edges | None = None) -> None:
        of_left, of_right = np.full(len(instance.left), FREE), np.full(len(instance.right), FREE)
        if pairs is not None:
            of_left[pairs.tails], of_right[pairs.heads] = pairs.heads, pairs.tails
        self.of_left: list[int] = of_left.tolist()
        self.of_right: list[int] = of_right.tolist()

    def join(self, u: int, v: int) -> None:
        self.of_left[u], self.of_right[v] = v, u

    def free_left(self) -> list[int]:
        return [u for u, mate in enumerate(self.of_left) if mate == FREE]


@dataclass(frozen=True)
class Search:
    """What alternating paths reach from the free left nodes, up to the first free right node."""

    depth: dict[int, int]  # of left nodes
    came_from: dict[int, int]  # of right nodes
    free_end: int | None

    def path(self, mates: Mates) -> list[tuple[int, int]]:
        """The new pairs of one augmenting path."""
        pairs, v = [], FREE if self.free_end is None else self.free_end
        while v != FREE:
            pairs.append((self.came_from[v], v))
            v = mates.of_left[self.came_from[v]]
        return pairs[::-1]

    def cover(self, instance: Instance) -> dict[str, Rationals]:
        """König: if no path augments, the left nodes not reached and the right nodes reached."""
        return {
            "left_cover": Rationals.marking(~mask(list(self.depth), len(instance.left))),
            "right_cover": Rationals.marking(mask(list(self.came_from), len(instance.right))),
        }


def alternating_search(instance: Instance, mates: Mates) -> Search:
    starts, heads = instance.graph.row_starts(len(instance.left)), instance.graph.heads
    queue = mates.free_left()
    depth = dict.fromkeys(queue, 0)
    came_from: dict[int, int] = {}
    free_end = None
    for u in queue:
        if free_end is not None and depth[u] > depth[came_from[free_end]]:
            break
        for v in heads[starts[u] : starts[u + 1]].tolist():
            if v not in came_from:
                came_from[v], mate = u, mates.of_right[v]
                if mate != FREE:
                    depth[mate] = depth[u] + 1
                    queue.append(mate)
                elif free_end is None:
                    free_end = v
    return Search(depth, came_from, free_end)


def _augment_disjoint(neighbours: list[list[int]], mates: Mates, depth: dict[int, int]) -> None:
    """Flip a maximal set of paths that go one layer down at each step."""
    for root in mates.free_left():
        stack, taken = [(root, iter(neighbours[root]))], []
        while stack:
            u, untried = stack[-1]
            for v in untried:
                mate = mates.of_right[v]
                if mate == FREE or depth.get(mate) == len(stack):
                    taken.append((u, v))
                    break
            else:
                stack.pop()
                del taken[-1:]
                continue
            if mate == FREE:
                break
            del depth[mate]  # one visit per phase
            stack.append((mate, iter(neighbours[mate])))
        for u, v in taken:
            mates.join(u, v)


def hopcroft_karp(instance: Instance) -> Solution:
    neighbours, mates, phases = instance.graph.neighbours(len(instance.left)), Mates(instance), 0
    while (search := alternating_search(instance, mates)).free_end is not None:
        _augment_disjoint(neighbours, mates, search.depth)
        phases += 1
    claim = Claim(Edges.pairing(mates.of_left))
    return Solution(claim, Witness(search.cover(instance)), {"phases": phases})
