"""Maximal matchings by four greedy schemes."""

import heapq
import math

BATCH = 2048


def _edges(instance):
    return [(u, v) for u, v in instance["edges"] if u != v]


def _greedy(edges, mate):
    """Add edges to `mate` in order, and return those that were taken."""
    taken = []
    for u, v in edges:
        if u not in mate and v not in mate:
            mate[u], mate[v] = v, u
            taken.append((u, v))
    return taken


def _answer(mate):
    return {"pairs": [[u, v] for u, v in mate.items() if u < v]}


def _neighbours(instance):
    neighbours = [[] for _ in instance["nodes"]]
    for u, v in _edges(instance):
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


def handshakes(instance, rounds=math.inf):
    """In each round, an edge is taken if it is the first live edge of both its ends."""
    live, mate = _edges(instance), {}
    while live and rounds > 0:
        rounds -= 1
        first = {}
        for edge in live:
            for node in edge:
                first.setdefault(node, edge)
        _greedy([edge for edge in live if first[edge[0]] == edge == first[edge[1]]], mate)
        live = [(u, v) for u, v in live if u not in mate and v not in mate]
    return _answer(mate)


def in_batches(instance, sweep_all=True):
    """Match each batch alone, merge the results, and sweep up what the clashes left."""
    edges, mate, clashed = _edges(instance), {}, []
    for start in range(0, len(edges), BATCH):
        batch = edges[start : start + BATCH]
        proposed = _greedy(batch, {})
        taken = set(_greedy(proposed, mate))
        losers = {u for u, v in proposed if (u, v) not in taken}
        clashed += [edge for edge in batch if edge[0] in losers or edge[1] in losers]
    _greedy(edges if sweep_all else clashed, mate)
    return _answer(mate)


def least_degree_first(instance, degree_of=len):
    neighbours, mate = _neighbours(instance), {}
    degree = [degree_of(around) for around in neighbours]
    heap = sorted((count, node) for node, count in enumerate(degree))
    while heap:
        _, u = heapq.heappop(heap)
        if u in mate or degree[u] <= 0:
            continue
        v = min((w for w in neighbours[u] if w not in mate), key=degree.__getitem__)
        mate[u], mate[v] = v, u
        for w in neighbours[u] + neighbours[v]:
            degree[w] -= 1
            heapq.heappush(heap, (degree[w], w))
    return _answer(mate)


def greedy_with_swaps(instance, ends_differ=True):
    """After a greedy pass, trade a pair for two where both its ends have free neighbours."""
    neighbours, mate = _neighbours(instance), {}
    for u, v in _greedy(_edges(instance), mate):
        a = next((w for w in neighbours[u] if w not in mate), None)
        barred = a if ends_differ else None
        b = next((w for w in neighbours[v] if w not in mate and w != barred), None)
        if a is not None and b is not None:
            mate.update({u: a, a: u, v: b, b: v})
    return _answer(mate)


def maximal_matching_logarithmic_rounds(instance):
    """Stops after O(log n) rounds, which is enough only if the edges come in random order."""
    return handshakes(instance, rounds=4 * len(instance["nodes"]).bit_length() + 8)


def maximal_matching_half_swept_batches(instance):
    """When two batches clash, only the edges at the first end of the dropped pair are retried."""
    return in_batches(instance, sweep_all=False)


def maximal_matching_degree_mismatch(instance):
    """Degrees count distinct neighbours, but fall once for each parallel edge."""
    return least_degree_first(instance, degree_of=lambda around: len(set(around)))


def maximal_matching_swap_in_triangle(instance):
    """The swap does not check that the two free neighbours are different nodes."""
    return greedy_with_swaps(instance, ends_differ=False)


CASES = [
    (maximal_matching_logarithmic_rounds, handshakes, {}),
    (maximal_matching_half_swept_batches, in_batches, {}),
    (maximal_matching_degree_mismatch, least_degree_first, {}),
    (maximal_matching_swap_in_triangle, greedy_with_swaps, {}),
]
