"""Cost scaling, after Goldberg and Tarjan, "Finding minimum-cost circulations by successive
approximation".

A flow is ε-optimal if, at some prices, no arc with room has a reduced cost below -ε. Costs are
multiplied by more than the number of nodes, so that a 1-optimal flow is optimal. Each phase
divides ε by a constant and relabels each node O(n) times.
"""

from collections import deque
from heapq import heappop, heappush

from refimpl.explicit.residual import Residual

_SHRINK = 16


class Circulation:
    """Makes the flow in a residual network cheapest, and keeps what each node sends."""

    def __init__(self, network: Residual, costs: list[int]) -> None:
        self.network, scale = network, network.size + 1
        self.cost = [sign * scale * cost for cost in costs for sign in (1, -1)]
        self.price, self.excess = [0] * network.size, [0] * network.size
        heads = network.heads
        self.out = [
            [(arc, heads[arc], self.cost[arc]) for arc in network.out(node) if heads[arc] != node]
            for node in range(network.size)
        ]

    def cheapen(self) -> int:
        """Gives the number of phases."""
        self._fill_loops()
        epsilon, phases = max(self.cost, default=0), 0
        while epsilon > 1:
            epsilon, phases = max(1, epsilon // _SHRINK), phases + 1
            self._saturate()
            self._discharge(epsilon)
        return phases

    def _fill_loops(self) -> None:
        network = self.network
        for arc, cost in enumerate(self.cost):
            if cost < 0 and network.heads[arc] == network.heads[arc ^ 1]:
                network.push(arc, network.room[arc])

    def _saturate(self) -> None:
        """Fill each arc of negative reduced cost, which leaves the nodes out of balance."""
        room, price, excess = self.network.room, self.price, self.excess
        for node, arcs in enumerate(self.out):
            here = price[node]
            for arc, head, cost in arcs:
                if (amount := room[arc]) and cost + here < price[head]:
                    self.network.push(arc, amount)
                    excess[node] -= amount
                    excess[head] += amount

    def _discharge(self, epsilon: int) -> None:
        """Push along arcs of negative reduced cost, and lower the price of a node that has none."""
        room, price, excess, out = self.network.room, self.price, self.excess, self.out
        active = deque(node for node, amount in enumerate(excess) if amount > 0)
        relabels = len(price)
        while active:
            if relabels >= len(price):
                self._reprice(epsilon)
                relabels = 0
            node = active.popleft()
            left, here = excess[node], price[node]
            while left:
                for arc, head, cost in out[node]:
                    if room[arc] and cost + here < price[head]:
                        amount = min(left, room[arc])
                        room[arc] -= amount
                        room[arc ^ 1] += amount
                        if -amount < excess[head] <= 0:
                            active.append(head)
                        excess[head] += amount
                        if not (left := left - amount):
                            break
                else:
                    here = max([price[v] - cost for a, v, cost in out[node] if room[a]]) - epsilon
                    relabels += 1
            excess[node], price[node] = 0, here

    def _reprice(self, epsilon: int) -> None:
        """Lower all prices at once, so that each excess has a path to push along to a deficit."""
        room, price, excess = self.network.room, self.price, self.excess
        waiting = sum(amount > 0 for amount in excess)
        heap = [(0, node) for node, amount in enumerate(excess) if amount < 0]
        steps, level = {node: 0 for _, node in heap}, 0
        while waiting:
            level, node = heappop(heap)
            if level > steps[node]:
                continue
            waiting -= excess[node] > 0
            here = price[node]
            for arc, tail, cost in self.out[node]:
                if room[arc ^ 1]:
                    further = level + (price[tail] - cost - here) // epsilon + 1
                    if tail not in steps or further < steps[tail]:
                        steps[tail] = further
                        heappush(heap, (further, tail))
        for node in range(len(price)):
            price[node] -= min(steps.get(node, level), level) * epsilon
