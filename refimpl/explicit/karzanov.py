"""Karzanov's maximum flow: each layered network is blocked by waves of preflow."""

from collections import defaultdict

from refimpl.explicit.residual import UNSEEN, MaximumFlow, Residual, distances_to, solve_with
from refimpl.problems.answers import Solution
from refimpl.problems.max_flow import MaxFlow


class _Preflow:
    def __init__(self, network: Residual, distance: list[int]) -> None:
        self.network, self.distance = network, distance
        self.excess = [0] * network.size
        self.frozen = [False] * network.size
        self.tried = [0] * network.size
        self.arrivals: dict[int, list[tuple[int, int]]] = defaultdict(list)

    def move(self, arc: int, amount: int) -> None:
        self.network.push(arc, amount)
        self.excess[self.network.heads[arc ^ 1]] -= amount
        self.excess[self.network.heads[arc]] += amount

    def advance(self, node: int) -> None:
        """Push the excess on. A node that cannot is frozen, and takes no more."""
        arcs, heads, room = self.network.out(node), self.network.heads, self.network.room
        while self.excess[node] and self.tried[node] < len(arcs):
            arc = arcs[self.tried[node]]
            head = heads[arc]
            if (
                room[arc]
                and self.distance[head] == self.distance[node] - 1
                and not self.frozen[head]
            ):
                amount = min(self.excess[node], room[arc])
                self.move(arc, amount)
                self.arrivals[head].append((arc, amount))
            else:
                self.tried[node] += 1
        self.frozen[node] = self.excess[node] > 0

    def balance(self, node: int) -> None:
        """Send the excess back the way it came, the latest first."""
        while self.excess[node]:
            arc, amount = self.arrivals[node].pop()
            returned = min(amount, self.excess[node])
            self.move(arc ^ 1, returned)
            if returned < amount:
                self.arrivals[node].append((arc, amount - returned))


def _block(network: Residual, distance: list[int], source: int, sink: int) -> None:
    preflow = _Preflow(network, distance)
    inner = [node for node, steps in enumerate(distance) if 0 < steps < distance[source]]
    inner.sort(key=distance.__getitem__, reverse=True)
    preflow.excess[source] = sum(network.room[arc] for arc in network.out(source))
    preflow.advance(source)
    while any(preflow.excess[node] for node in inner):
        for node in inner:
            if preflow.excess[node] and not preflow.frozen[node]:
                preflow.advance(node)
        for node in reversed(inner):
            if preflow.frozen[node]:
                preflow.balance(node)


def _maximise(network: Residual, source: int, sink: int) -> MaximumFlow:
    distance, phases = [UNSEEN] * network.size, 0
    while True:
        distances_to(sink, source, distance, *network.lists)
        if distance[source] == UNSEEN:
            return MaximumFlow.of(distance, {"phases": phases})
        _block(network, distance, source, sink)
        phases += 1


def karzanov(instance: MaxFlow) -> Solution:
    return solve_with(_maximise, instance)
