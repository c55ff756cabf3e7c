"""A residual network in flat lists, shared by the flow solvers."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from refimpl.explicit.compiled import Words, part_of_search
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import WORD, Mask, Rationals, wide_enough

UNSEEN = -1


class Residual:
    """Arc 2i is the i-th given arc and 2i + 1 its reverse, so `arc ^ 1` turns any arc round."""

    def __init__(self, arcs: Edges, size: int, *, undirected: bool = False) -> None:
        self.arcs, self.size, self.undirected = arcs, size, undirected
        tails = np.column_stack((arcs.tails, arcs.heads)).ravel()
        self.heads: list[int] = np.column_stack((arcs.heads, arcs.tails)).ravel().tolist()
        by_tail = np.argsort(tails.astype(np.min_scalar_type(size)), kind="stable")
        self.by_tail: list[int] = by_tail.tolist()
        self.starts: list[int] = [0, *np.cumsum(np.bincount(tails, minlength=size)).tolist()]
        self.room = [0] * (2 * len(arcs))
        self.reset()

    def reset(self) -> None:
        self.room[0::2] = self.arcs.weights.numerators.tolist()
        self.room[1::2] = self.room[0::2] if self.undirected else [0] * len(self.arcs)

    def push(self, arc: int, amount: int) -> None:
        self.room[arc] -= amount
        self.room[arc ^ 1] += amount

    def out(self, node: int) -> list[int]:
        return self.by_tail[self.starts[node] : self.starts[node + 1]]

    @property
    def lists(self) -> tuple[Words, Words, Words, Words]:
        return self.heads, self.room, self.by_tail, self.starts

    def flow(self) -> Edges:
        arcs = self.arcs
        bound = 2 * arcs.weights.bound
        unused = np.array(self.room[0::2], dtype=np.int64 if bound < WORD else object)
        net = wide_enough(arcs.weights.numerators, bound) - unused
        used = np.flatnonzero(net)
        forward, tails, heads = net[used] > 0, arcs.tails[used], arcs.heads[used]
        amounts = Rationals(abs(net[used]), arcs.weights.denominator)
        return Edges.of(np.where(forward, tails, heads), np.where(forward, heads, tails), amounts)


@part_of_search
def distances_to(
    sink: int,
    source: int,
    distance: Words,
    heads: Words,
    room: Words,
    by_tail: Words,
    starts: Words,
) -> int:
    """Breadth first, backwards, until the source is found. Gives the number of arcs read."""
    for node in range(len(distance)):
        distance[node] = UNSEEN
    queue, done, found, read = [sink] * len(distance), 0, 1, 0
    distance[sink] = 0
    while done < found and distance[source] == UNSEEN:
        node, done = queue[done], done + 1
        further = distance[node] + 1
        for position in range(starts[node], starts[node + 1]):
            arc = by_tail[position]
            if room[arc ^ 1] and distance[heads[arc]] == UNSEEN:
                distance[heads[arc]] = further
                queue[found], found = heads[arc], found + 1
        read += starts[node + 1] - starts[node]
    return read


class MaximumFlow(NamedTuple):
    """What is known once the network holds a maximum flow."""

    cut: Mask
    statistics: dict[str, int | str]

    @classmethod
    def of(cls, distance: list[int], statistics: dict[str, int | str]) -> MaximumFlow:
        return cls(np.array(distance) == UNSEEN, statistics)


def solve_with(
    maximise: Callable[[Residual, int, int], MaximumFlow], instance: MaxFlow
) -> Solution:
    network = Residual(instance.finite_arcs, len(instance.nodes))
    cut, statistics = maximise(network, *instance.terminals)
    return Solution(Claim(network.flow()), Witness({"cut": Rationals.marking(cut)}), statistics)
