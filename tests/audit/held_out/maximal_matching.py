"""Maximal matchings, found greedily or in rounds."""

from collections import defaultdict
from itertools import count
from random import Random

from .common import neighbours_of, pairs_by_mate

_shared_lists = defaultdict(list)


def draws(number):
    """Repeatable priorities of 16 bits."""
    source = Random(1)
    return [source.getrandbits(16) for _ in range(number)]


def local_maxima(graph, *, rank=lambda draw, index: (draw, index)):
    """In each round, takes the edges that rank highest at both their ends."""
    edges = sorted({(min(e[:2]), max(e[:2])) for e in graph["edges"] if e[0] != e[1]})
    live = [(rank(draw, i), *edges[i]) for i, draw in enumerate(draws(len(edges)))]
    pairs = []
    while live:
        top = {}
        for key, *ends in live:
            for end in ends:
                top[end] = max(top.get(end, key), key)
        chosen = [[u, v] for key, u, v in live if top[u] == key == top[v]]
        used = {end for pair in chosen for end in pair}
        pairs += chosen
        live = [(key, u, v) for key, u, v in live if u not in used and v not in used]
    return {"pairs": pairs}


def handshakes(graph, *, rounds=None):
    """In each round, free nodes point at their least free neighbour, and mutual ones pair up."""
    choices = [sorted(row, reverse=True) for row in neighbours_of(graph)]
    mate = [-1] * len(choices)
    for _ in range(rounds) if rounds else count():
        wish = {}
        for u, row in enumerate(choices):
            while row and mate[row[-1]] >= 0:
                row.pop()
            if row and mate[u] < 0:
                wish[u] = row[-1]
        if not wish:
            break
        for u, v in wish.items():
            if wish[v] == u:
                mate[u] = v
    return pairs_by_mate(mate)


def edge_by_edge(graph, *, key=lambda u, v: (u, v)):
    distinct = {key(u, v): (u, v) for u, v, *_ in graph["edges"] if u != v}
    mate = [-1] * len(graph["nodes"])
    for u, v in distinct.values():
        if mate[u] < 0 and mate[v] < 0:
            mate[u], mate[v] = v, u
    return pairs_by_mate(mate)


def node_by_node(graph, *, to_clear=lambda graph: graph["nodes"]):
    """Its adjacency lists are reused from call to call."""
    for u in to_clear(graph):
        _shared_lists[u].clear()
    for u, row in enumerate(neighbours_of(graph)):
        _shared_lists[u] += row
    mate = dict.fromkeys(range(len(graph["nodes"])), -1)
    for u in mate:
        v = next((v for v in _shared_lists[u] if mate.get(v) == -1), None)
        if mate[u] < 0 and v is not None:
            mate[u], mate[v] = v, u
    return pairs_by_mate(mate.values())


def maximal_matching_tied_priorities(graph):
    """Nothing breaks ties between 16-bit priorities, so two edges can both win at a node."""
    return local_maxima(graph, rank=lambda draw, index: draw)


def maximal_matching_logarithmic_rounds(graph):
    """Runs the 8 log n rounds that random choices would need, though its choices are by index."""
    return handshakes(graph, rounds=8 * len(graph["nodes"]).bit_length() + 1)


def maximal_matching_joined_keys(graph):
    """Repeats are found by a text key with no separator, so 1-10 and 11-0 are one edge."""
    return edge_by_edge(graph, key=lambda u, v: f"{u}{v}")


def maximal_matching_stale_lists(graph):
    """Clears only the lists of nodes that edges name, so an isolated node keeps old neighbours."""
    return node_by_node(graph, to_clear=lambda g: {end for e in g["edges"] for end in e[:2]})
