"""A residual network in flat lists, shared by the flow solvers."""

from collections.abc import Callable

import numpy as np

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
        by_tail = np.argsort(tails.astype(np.min_scalar_type(size)), kind="stable").tolist()
        stops = np.cumsum(np.bincount(tails, minlength=size)).tolist()
        self.out: list[list[int]] = [by_tail[a:b] for a, b in zip([0, *stops], stops, strict=False)]
        self.room = [0] * (2 * len(arcs))
        self.reset()

    def reset(self) -> None:
        self.room[0::2] = self.arcs.weights.numerators.tolist()
        self.room[1::2] = self.room[0::2] if self.undirected else [0] * len(self.arcs)

    def push(self, arc: int, amount: int) -> None:
        self.room[arc] -= amount
        self.room[arc ^ 1] += amount

    def distances_to(self, sink: int, source: int) -> list[int]:
        """Breadth first, backwards, until the source is found."""
        heads, room, out = self.heads, self.room, self.out
        distance, queue = [UNSEEN] * self.size, [sink]
        distance[sink] = 0
        for node in queue:
            further = distance[node] + 1
            for arc in out[node]:
                if room[arc ^ 1] and distance[heads[arc]] < 0:
                    distance[heads[arc]] = further
                    queue.append(heads[arc])
            if distance[source] >= 0:
                break
        return distance

    def maximise(self, source: int, sink: int, block: "BlockingFlow") -> tuple[Mask, int]:
        """Add blocking flows until none is left. Gives a minimum cut and the number of phases."""
        phases = 0
        while (distance := self.distances_to(sink, source))[source] != UNSEEN:
            block(self, distance, source, sink)
            phases += 1
        return np.array(distance) < 0, phases

    def flow(self) -> Edges:
        arcs = self.arcs
        bound = 2 * arcs.weights.bound
        unused = np.array(self.room[0::2], dtype=np.int64 if bound < WORD else object)
        net = wide_enough(arcs.weights.numerators, bound) - unused
        used = np.flatnonzero(net)
        forward, tails, heads = net[used] > 0, arcs.tails[used], arcs.heads[used]
        amounts = Rationals(abs(net[used]), arcs.weights.denominator)
        return Edges.of(np.where(forward, tails, heads), np.where(forward, heads, tails), amounts)


BlockingFlow = Callable[[Residual, list[int], int, int], None]


def solve_by_layers(instance: MaxFlow, block: BlockingFlow) -> Solution:
    network = Residual(instance.finite_arcs, len(instance.nodes))
    cut, phases = network.maximise(*instance.terminals, block)
    witness = Witness({"cut": Rationals.marking(cut)})
    return Solution(Claim(network.flow()), witness, {"phases": phases})
