"""Maximum flow by Dinic's algorithm and by push-relabel."""

import math
from collections import deque

from .exact import scaled, unscaled
from .network import Network

RELABELS_PER_SWEEP = 1000


class _PushRelabel(Network):
    """First in, first out, with all heights recomputed now and then."""

    def plus(self, excess, amount):
        return excess + amount

    def sweep_roots(self, source, sink):
        return sink, source

    def exact_heights(self, source, sink):
        n = len(self.out)
        height = [2 * n] * n
        height[source], height[sink] = n, 0
        for root in self.sweep_roots(source, sink):
            queue = [root]
            for u in queue:
                for arc in self.out[u]:
                    v = self.head[arc]
                    if self.room[arc ^ 1] and height[v] == 2 * n:
                        height[v] = height[u] + 1
                        queue.append(v)
        return height

    def maximise(self, source, sink):
        n, head, room = len(self.out), self.head, self.room
        height, excess, current, active = [0] * n, [0] * n, [0] * n, deque()
        height[source], relabels = n, 0

        def send(arc, amount):
            v = head[arc]
            self.push(arc, amount)
            if not excess[v] and v not in (source, sink):
                active.append(v)
            excess[v] = self.plus(excess[v], amount)

        for arc in self.out[source]:
            if room[arc]:
                send(arc, room[arc])
        while active:
            u = active.popleft()
            while excess[u] > 0 and height[u] < 2 * n:
                if current[u] == len(self.out[u]):
                    height[u] = 1 + min(height[head[arc]] for arc in self.out[u] if room[arc])
                    current[u], relabels = 0, relabels + 1
                    if relabels % RELABELS_PER_SWEEP == 0:
                        height, current = self.exact_heights(source, sink), [0] * n
                    continue
                arc = self.out[u][current[u]]
                if room[arc] and height[u] == height[head[arc]] + 1:
                    amount = min(excess[u], room[arc])
                    excess[u] -= amount
                    send(arc, amount)
                else:
                    current[u] += 1
        return excess[sink]


def solve(instance, kind=Network, plenty=lambda finite: sum(finite) + 1):
    edges = [edge for edge in instance["edges"] if edge[0] != edge[1]]
    capacities, scale = scaled(edge[2] for edge in edges)
    unlimited = plenty([capacity for capacity in capacities if capacity != math.inf])
    network = kind(len(instance["nodes"]))
    for (u, v, _), capacity in zip(edges, capacities, strict=True):
        network.add(u, v, unlimited if capacity == math.inf else capacity)
    network.maximise(instance["source"], instance["sink"])
    amounts = zip(edges, network.room[1::2], strict=True)
    return {"flow": [[u, v, unscaled(amount, scale)] for (u, v, _), amount in amounts]}


def push_relabel(instance):
    return solve(instance, _PushRelabel)


class _ShortArcs(Network):
    def stored(self, arc):
        return arc & 0xFFFF


class _SinkOnlySweep(_PushRelabel):
    def sweep_roots(self, source, sink):
        return (sink,)


class _NarrowExcess(_PushRelabel):
    def plus(self, excess, amount):
        return (excess + amount + 2**31) % 2**32 - 2**31


def max_flow_short_arc_numbers(instance):
    """Arc numbers are stored in 16 bits, which overlooks that each edge makes two arcs."""
    return solve(instance, _ShortArcs)


def max_flow_sweep_strands_excess(instance):
    """The periodic sweep retires nodes cut off from the sink, so their excess never goes back."""
    return solve(instance, _SinkOnlySweep)


def max_flow_small_infinity(instance):
    """Takes n times the largest capacity for infinity, though a cut can have more than n arcs."""
    n = len(instance["nodes"])
    return solve(instance, plenty=lambda finite: n * max(finite, default=0) + 1)


def max_flow_narrow_excess(instance):
    """A node's excess is a 32-bit integer like the capacities, though it is a sum of them."""
    return solve(instance, _NarrowExcess)


CASES = [
    (max_flow_short_arc_numbers, solve, {}),
    (max_flow_sweep_strands_excess, push_relabel, {}),
    (max_flow_small_infinity, solve, {}),
    (max_flow_narrow_excess, push_relabel, {"whole": True, "max_weight": 10**9}),
]
