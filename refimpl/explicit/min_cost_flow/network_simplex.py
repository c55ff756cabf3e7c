"""The network simplex method. It is usually quick, but has no polynomial bound, so it may give up.

The basis is a tree that hangs from an added root. At first each node hangs by an arc of its own,
which carries its supply and is dearer than any path.
"""

from math import isqrt

import numpy as np

from refimpl.explicit.residual import Residual
from refimpl.problems.edges import indices
from refimpl.problems.numbers import integers, wide_enough


class NetworkSimplex:
    """As in `Residual`, `arc ^ 1` turns an arc round. `up` leads from a node to its parent."""

    def __init__(self, network: Residual, costs: list[int]) -> None:
        self.network, root = network, network.size
        self.heads, self.room = list(network.heads), [0] * len(network.room)
        self.room[0::2] = capacities = network.arcs.weights.numerators.tolist()
        self.cost = [sign * cost for cost in costs for sign in (1, -1)]
        dear, plenty = (max(self.cost, default=0) + 1) * (root + 1), 2 * sum(capacities) + 1
        self.parent, self.depth = [root] * root + [-1], [1] * root + [0]
        self.children: list[set[int]] = [*(set() for _ in range(root)), set(range(root))]
        self.up, self.price = list[int](), list[int]()
        for node, supply in enumerate(_supplies(network)):
            self.up.append(len(self.heads))
            self.heads += root, node
            self.room += (plenty, supply) if supply >= 0 else (-supply, plenty)
            self.price.append(0 if supply >= 0 else dear)
        self.price.append(0)
        self.has_room = np.array(self.room, dtype=bool)  # kept true only outside the tree
        self.bound, self.pivots = 8 * dear, 0

    def cheapen(self, most_pivots: int) -> bool:
        """Leaves the network as it was, and gives False, if that many pivots are not enough."""
        heads, room, cost, price = self.heads, self.room, self.cost, self.price
        count = len(cost)
        all_heads, costs = indices(heads[:count]), wide_enough(integers(cost), self.bound)
        all_tails, batch = all_heads[np.arange(count) ^ 1], 2 * isqrt(count) + 1
        while self.pivots <= most_pivots:
            prices = np.array(price, dtype=costs.dtype)
            reduced = costs + prices[all_tails] - prices[all_heads]
            saving = np.flatnonzero((reduced < 0) & self.has_room[:count])
            if not len(saving):
                self.network.room = room[:count]
                return True
            if len(saving) > batch:
                saving = saving[np.argpartition(reduced[saving], batch)[:batch]]
            for arc in saving[np.argsort(reduced[saving])].tolist():
                if (gain := cost[arc] + price[heads[arc ^ 1]] - price[heads[arc]]) < 0:
                    self._pivot(arc, gain)
        return False

    def _pivot(self, arc: int, gain: int) -> None:
        """Send what fits round the arc's cycle. Of the arcs that fill, the last one leaves."""
        room, up, parent, depth = self.room, self.up, self.parent, self.depth
        tail, head = u, v = self.heads[arc ^ 1], self.heads[arc]
        down, back = [], []
        while u != v:
            if depth[u] > depth[v]:
                down.append(up[u] ^ 1)
                u = parent[u]
            else:
                back.append(up[v])
                v = parent[v]
        cycle = [*reversed(back), arc, *down]  # backwards, from the top of the cycle
        leaving = min(cycle, key=room.__getitem__)
        if amount := room[leaving]:
            for step in cycle:
                room[step] -= amount
                room[step ^ 1] += amount
        self.has_room[leaving], self.has_room[leaving ^ 1] = False, room[leaving ^ 1] > 0
        self.pivots += 1
        if leaving in down:
            self._rehang(tail, arc, self.heads[leaving], -gain)
        elif leaving != arc:
            self._rehang(head, arc ^ 1, self.heads[leaving ^ 1], gain)

    def _rehang(self, top: int, arc: int, old_top: int, change: int) -> None:
        """The subtree below `old_top` now hangs from its node `top`, by this arc."""
        up, parent, children = self.up, self.parent, self.children
        node, above = top, self.heads[arc]
        while above != old_top:
            children[parent[node]].remove(node)
            children[above].add(node)
            parent[node], up[node], arc, above, node = above, arc, up[node] ^ 1, node, parent[node]
        depth, price, moved = self.depth, self.price, [top]
        for node in moved:
            depth[node] = depth[parent[node]] + 1
            price[node] += change
            moved += children[node]


def _supplies(network: Residual) -> list[int]:
    """What each node sends under the network's flow."""
    heads, supplies = network.heads, [0] * network.size
    for head, tail, amount in zip(heads[0::2], heads[1::2], network.room[1::2], strict=True):
        supplies[tail] += amount
        supplies[head] -= amount
    return supplies
