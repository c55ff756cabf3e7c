"""Maximum flows by Dinic's algorithm and by push and relabel."""

from collections import deque
from math import inf

from .common import from_whole, to_whole
from .residual import Network


def _build(graph, kind=Network, stand_in=sum):
    edges = graph["edges"]
    finite, unit = to_whole(c for *_, c in edges if c != inf)
    plenty, rest = stand_in(finite) + 1, iter(finite)
    network = kind(len(graph["nodes"]))
    for u, v, capacity in edges:
        network.add(u, v, plenty if capacity == inf else next(rest))
    return network, unit


def _answer(graph, network, unit):
    sent = zip(graph["edges"], network.room[1::2], strict=True)
    return {"flow": [[u, v, from_whole(amount, unit)] for (u, v, _), amount in sent]}


def dinic(graph, *, kind=Network, stand_in=sum, reaches=lambda total, bound: total >= bound):
    network, unit = _build(graph, kind, stand_in)
    bound = sum(network.room[arc] for arc in network.out[graph["source"]])
    network.dinic(graph["source"], graph["sink"], lambda total: reaches(total, bound))
    return _answer(graph, network, unit)


def push_relabel(graph, *, searches_from_source=True):
    """First in, first out, with exact heights after every 1,000 relabellings."""
    network, unit = _build(graph)
    out, head, room = network.out, network.head, network.room
    n, source, sink = len(out), graph["source"], graph["sink"]
    height, excess, active, relabels = [0] * n, [0] * n, deque(), 0
    height[source] = n

    def send(u, arc, amount):
        v = head[arc]
        if amount and not excess[v] and v not in (source, sink):
            active.append(v)
        network.push(arc, amount)
        excess[u] -= amount
        excess[v] += amount

    def measure():
        near = network.levels(sink, backwards=1)
        far = network.levels(source, backwards=1) if searches_from_source else {source: 0}
        return [near.get(v, n + far.get(v, n)) for v in range(n)]

    for arc in out[source]:
        if head[arc] != source:
            send(source, arc, room[arc])
    while active:
        u = active.popleft()
        while excess[u] and height[u] < 2 * n:
            for arc in out[u]:
                if room[arc] and height[u] == height[head[arc]] + 1:
                    send(u, arc, min(excess[u], room[arc]))
                    if not excess[u]:
                        break
            else:
                height[u] = 1 + min(height[head[a]] for a in out[u] if room[a] and head[a] != u)
                relabels += 1
                if relabels % 1000 == 0:
                    height = measure()
    return _answer(graph, network, unit)


class _ShortIndices(Network):
    def stored(self, arc):
        return arc & 0xFFFF


def max_flow_one_sided_relabelling(graph):
    """The periodic relabelling searches only from the sink, and so strands excess cut off by it."""
    return push_relabel(graph, searches_from_source=False)


def max_flow_short_arc_indices(graph):
    """Adjacency lists hold arc numbers in 16 bits, which wrap after 32,768 edges."""
    return dinic(graph, kind=_ShortIndices)


def max_flow_low_infinity(graph):
    """Infinity becomes n times the largest finite capacity, though a cut can have more arcs."""
    return dinic(graph, stand_in=lambda finite: len(graph["nodes"]) * max(finite, default=0))


def max_flow_rounded_early_exit(graph):
    """The test that the source's arcs are full is made in doubles, and misses a small remainder."""
    return dinic(graph, reaches=lambda total, bound: float(total) >= float(bound))
