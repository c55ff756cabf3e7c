"""Minimum-cost flow by shortest paths with capacity scaling."""

import heapq
import math
from collections import deque

from .exact import scaled, unscaled
from .network import Network


class _Shipping:
    far = math.inf  # the distance of a node that is not reached

    def __init__(self, instance):
        self.n, edges = len(instance["nodes"]), instance["edges"]
        self.terminals = None
        if instance.get("source") is not None:
            self.terminals = instance["source"], instance["sink"]
        supplies, m = instance.get("supplies") or [], len(edges)
        amounts, self.scale = scaled(
            [edge[2] for edge in edges]
            + [edge[4] if len(edge) > 4 else 0 for edge in edges]
            + [amount for _, amount in supplies]
        )
        costs, _ = scaled(edge[3] for edge in edges)
        self.plenty = 4 * sum(abs(amount) for amount in amounts if amount != math.inf) + 1
        self.lower, self.excess = amounts[m : 2 * m], [0] * self.n
        for (node, _), amount in zip(supplies, amounts[2 * m :], strict=True):
            self.excess[node] += amount
        self.arcs, self.unlimited = [], [[] for _ in range(self.n)]
        for edge, upper, lower, cost in zip(edges, amounts[:m], self.lower, costs, strict=True):
            u, v = edge[:2]
            self.excess[u] -= lower
            self.excess[v] += lower
            self.arcs.append((u, v, self.plenty if upper == math.inf else upper - lower, cost))
            if upper == math.inf:
                self.unlimited[u].append((v, cost))

    def solve(self):
        if not self.settle_amounts():
            return {"infeasible": True}
        if self.has_endless_path() or self.has_negative_cycle():
            return {"unbounded": True}
        rows = zip(self.arcs, self.lower, self.cheapest(), strict=True)
        return {"flow": [[*arc[:2], unscaled(low + more, self.scale)] for arc, low, more in rows]}

    def network(self, size):
        network = Network(size)
        for u, v, capacity, _ in self.arcs:
            network.add(u, v, capacity)
        return network

    def return_arcs(self, source, sink):
        return (sink, source), (source, sink)

    def settle_amounts(self):
        """False if there is no flow. With terminals, adds the greatest value to their excess."""
        network, start, end = self.network(self.n + 2), self.n, self.n + 1
        real = len(network.room)
        for u, v in self.return_arcs(*self.terminals) if self.terminals else ():
            network.add(u, v, self.plenty)
        for node, excess in enumerate(self.excess):
            network.add(*((start, node) if excess > 0 else (node, end)), abs(excess))
        needed = sum(excess for excess in self.excess if excess > 0)
        if sum(self.excess) or network.maximise(start, end) < needed:
            return False
        if self.terminals:
            network.room[real:] = [0] * (len(network.room) - real)
            network.maximise(*self.terminals)
            self.excess = [0] * self.n
            for (u, v, _, _), amount in zip(self.arcs, network.room[1:real:2], strict=True):
                self.excess[u] += amount
                self.excess[v] -= amount
        return True

    def has_endless_path(self):
        if not self.terminals:
            return False
        network = Network(self.n)
        for u, arcs in enumerate(self.unlimited):
            for v, _ in arcs:
                network.add(u, v, 1)
        return network.levels(self.terminals[0])[self.terminals[1]] >= 0

    def count_after(self, count, u, v):
        """The number of arcs on the path to v that has just been found through u."""
        return count[u] + 1

    def has_negative_cycle(self):
        """Bellman-Ford with a queue, on the unlimited arcs."""
        distance, count = [0] * self.n, [0] * self.n
        queue, waiting = deque(range(self.n)), set(range(self.n))
        while queue:
            u = queue.popleft()
            waiting.remove(u)
            for v, cost in self.unlimited[u]:
                if distance[u] + cost < distance[v]:
                    distance[v], count[v] = distance[u] + cost, self.count_after(count, u, v)
                    if count[v] >= self.n:
                        return True
                    if v not in waiting:
                        waiting.add(v)
                        queue.append(v)
        return False

    def first_unit(self):
        return 1 << max((arc[2] for arc in self.arcs), default=0).bit_length()

    def cheapest(self):
        network, excess, price = self.network(self.n), self.excess, [0] * self.n
        head, room = network.head, network.room
        cost = [signed for arc in self.arcs for signed in (arc[3], -arc[3])]

        def push(arc, amount):
            network.push(arc, amount)
            excess[head[arc ^ 1]] -= amount
            excess[head[arc]] += amount

        unit = self.first_unit()
        while unit:
            for arc, v in enumerate(head):
                if room[arc] >= unit and cost[arc] + price[head[arc ^ 1]] < price[v]:
                    push(arc, room[arc])
            while path := self.shortest_path(network, cost, price, unit):
                ends = excess[head[path[-1] ^ 1]], -excess[head[path[0]]]
                amount = min(*ends, *(room[arc] for arc in path))
                for arc in path:
                    push(arc, amount)
            unit //= 2
        return room[1::2]

    def shortest_path(self, network, cost, price, unit):
        """The arcs, last first, that take a unit from a surplus to a lack. Updates the prices."""
        distance = {v: 0 for v, excess in enumerate(self.excess) if excess >= unit}
        heap, via, settled = [(0, v) for v in distance], {}, []
        while heap:
            reach, u = heapq.heappop(heap)
            if reach > distance[u]:
                continue
            if self.excess[u] <= -unit:
                for v in settled:
                    price[v] += distance[v] - reach
                path = []
                while u in via:
                    path.append(via[u])
                    u = network.head[via[u] ^ 1]
                return path
            settled.append(u)
            for arc in network.out[u]:
                if network.room[arc] >= unit:
                    v = network.head[arc]
                    onward = reach + cost[arc] + price[u] - price[v]
                    if onward < distance.get(v, self.far):
                        distance[v], via[v] = onward, arc
                        heapq.heappush(heap, (onward, v))
        return None


def solve(instance):
    return _Shipping(instance).solve()


class _Unscaled(_Shipping):
    def first_unit(self):
        return 1


class _CountingRelaxations(_Shipping):
    def count_after(self, count, u, v):
        return count[v] + 1


class _NearInfinity(_Shipping):
    far = 0x3F3F3F3F


class _OneReturnArc(_Shipping):
    def return_arcs(self, source, sink):
        return ((sink, source),)


def min_cost_flow_no_scaling(instance):
    """Takes shortest paths however thin they are, which on some networks are exponentially many."""
    return _Unscaled(instance).solve()


def min_cost_flow_counts_relaxations(instance):
    """Reports a negative cycle once a node has been improved n times, which needs no cycle."""
    return _CountingRelaxations(instance).solve()


def min_cost_flow_near_infinity(instance):
    """Unreached nodes are at distance 0x3f3f3f3f, which a long path of dear arcs exceeds."""
    return _NearInfinity(instance).solve()


def min_cost_flow_one_return_arc(instance):
    """Assumes that the value is never negative, though bounds can force flow back to the source."""
    return _OneReturnArc(instance).solve()


CASES = [
    (min_cost_flow_no_scaling, solve, {}),
    (min_cost_flow_counts_relaxations, solve, {}),
    (min_cost_flow_near_infinity, solve, {"whole": True, "max_weight": 10**7}),
    (min_cost_flow_one_return_arc, solve, {}),
]
