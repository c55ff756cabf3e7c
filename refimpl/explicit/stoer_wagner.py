"""Stoer and Wagner's global minimum cut, which uses no flows."""

from collections import Counter
from fractions import Fraction
from heapq import heappop, heappush

from refimpl.problems.undirected import CutTree


def stoer_wagner(instance: CutTree) -> tuple[Fraction, list[int]]:
    """The least weight of any cut of a graph with two or more nodes, and one of its sides."""
    members = {node: [node] for node in range(len(instance.nodes))}
    weights: dict[int, Counter[int]] = {node: Counter() for node in members}
    for u, v, weight in instance.graph.scaled_triples():
        if u != v:
            weights[u][v] = weights[v][u] = weight
    best: tuple[int, list[int]] | None = None
    while len(members) > 1:
        *_, previous, last = _most_tightly_joined_order(weights)
        cut = sum(weights[last].values())
        if best is None or cut < best[0]:
            best = cut, members[last]
        members[previous] = members[previous] + members.pop(last)
        for other, weight in weights.pop(last).items():
            del weights[other][last]
            if other != previous:
                weights[previous][other] += weight
                weights[other][previous] += weight
    assert best is not None
    return Fraction(best[0], instance.graph.weights.denominator), best[1]


def _most_tightly_joined_order(weights: dict[int, Counter[int]]) -> list[int]:
    pull = dict.fromkeys(weights, 0)
    queue, order = sorted((0, node) for node in weights), []
    while pull:
        _, node = heappop(queue)
        if pull.pop(node, None) is not None:
            order.append(node)
            for other, weight in weights[node].items():
                if other in pull:
                    pull[other] += weight
                    heappush(queue, (-pull[other], other))
    return order
