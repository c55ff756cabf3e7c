"""Optimal answers straight from the definitions, by trying everything. For tiny graphs only."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import combinations, product

import numpy as np

from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, indices
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import Exact, Mask, Rationals

MOST_CANDIDATES = 200_000


class TooLargeError(InputError):
    """Brute force would not end in reasonable time."""


def require_few(choices: list[int]) -> None:
    if len(choices) > 64 or math.prod(choices) > MOST_CANDIDATES:
        raise TooLargeError(
            f"brute force would try more than {MOST_CANDIDATES:,} answers; use --method explicit"
        )


def _matchings(instance: Instance) -> Iterator[tuple[int, ...]]:
    options = [[FREE, *heads] for heads in instance.graph.neighbours(len(instance.left))]
    require_few([len(choices) for choices in options])
    for mates in product(*options):
        taken = [v for v in mates if v != FREE]
        if len(set(taken)) == len(taken):
            yield mates


def matching(instance: Instance) -> Solution:
    best = min(_matchings(instance), key=lambda mates: mates.count(FREE))
    return Solution(Claim(Edges.pairing(best)))


def assignment(instance: Assignment) -> Solution:
    candidates = list(_matchings(instance))
    weights = {(u, v): weight for u, v, weight in instance.graph}

    def rank(mates: tuple[int, ...]) -> tuple[int, Exact]:
        chosen = [weights[pair] for pair in enumerate(mates) if pair[1] != FREE]
        total = sum(chosen)
        return 0 if instance.any_size else len(chosen), -total if instance.minimize else total

    return Solution(Claim(Edges.pairing(max(candidates, key=rank))))


def assignment_with_options(instance: Assignment) -> Solution:
    """Each left node takes any set of its edges that its capacity allows."""
    left_places, right_places = (list(map(int, side.tolist())) for side in instance.places)
    rows = instance.graph.neighbours(len(instance.left))
    sizes = [range(min(p, len(row)) + 1) for row, p in zip(rows, left_places, strict=True)]
    require_few([sum(math.comb(len(row), k) for k in sizes[u]) for u, row in enumerate(rows)])
    options = [[c for k in sizes[u] for c in combinations(row, k)] for u, row in enumerate(rows)]
    weights = {(u, v): weight for u, v, weight in instance.graph}

    def is_allowed(pairs: list[tuple[int, int]]) -> bool:
        return all(load <= right_places[v] for v, load in Counter(v for _, v in pairs).items())

    def rank(pairs: list[tuple[int, int]]) -> tuple[int, Exact]:
        free = (
            len(rows) + len(right_places) - len({u for u, _ in pairs}) - len({v for _, v in pairs})
        )
        total = sum(weights[pair] for pair in pairs) + free * instance.price
        return 0 if instance.any_size else len(pairs), -total if instance.minimize else total

    answers = ([(u, v) for u, row in enumerate(taken) for v in row] for taken in product(*options))
    best = max(filter(is_allowed, answers), key=rank)
    return Solution(Claim(Edges.scaled([(u, v, 1) for u, v in best], 1)))


def semi_matching(instance: Instance) -> Solution:
    options = instance.graph.neighbours(len(instance.left))
    require_few([len(choices) for choices in options])

    def cost(machines: tuple[int, ...]) -> int:
        return sum(load * (load + 1) // 2 for load in Counter(machines).values())

    return Solution(Claim(Edges.pairing(min(product(*options), key=cost))))


def maximal_matching(instance: Instance) -> Solution:
    """A largest matching, which no edge can extend."""
    later = instance.graph.neighbours(len(instance.left))
    options = [[FREE, *(v for v in heads if v != u)] for u, heads in enumerate(later)]
    require_few([len(choices) for choices in options])

    def size(mates: tuple[int, ...]) -> int:
        ends = [node for pair in enumerate(mates) if pair[1] != FREE for node in pair]
        return len(ends) if len(set(ends)) == len(ends) else -1

    return Solution(Claim(Edges.pairing(max(product(*options), key=size))))


def minimum_cut(arcs: Edges, size: int, source: int, sink: int) -> tuple[Exact, Mask]:
    """The least capacity of any set with the source and without the sink, and such a set."""
    require_few([2] * size + [len(arcs) // 8 + 1])
    listed = list(arcs)
    options = [
        [node == source] if node in (source, sink) else [False, True] for node in range(size)
    ]

    def capacity(inside: tuple[bool, ...]) -> Exact:
        return sum(amount for u, v, amount in listed if inside[u] and not inside[v])

    best = min(product(*options), key=capacity)
    return capacity(best), np.array(best)


def max_flow(instance: MaxFlow) -> Solution:
    """Flows cannot be listed, so this gives the least cut; a flow is then found to match it."""
    capacity, cut = minimum_cut(instance.finite_arcs, len(instance.nodes), *instance.terminals)
    return Solution(Claim(cut=cut, value=capacity))


def cut_tree(instance: Instance) -> Solution:
    """The first tree, out of all, whose every edge gives a minimum cut between its ends."""
    size, arcs = len(instance.left), instance.graph.both_ways()
    require_few([size] * (size - 1))
    edges = list(instance.graph)
    least = {pair: minimum_cut(arcs, size, *pair)[0] for pair in combinations(range(size), 2)}

    @cache
    def weight(side: frozenset[int]) -> Exact:
        return sum(w for u, v, w in edges if (u in side) != (v in side))

    for parents in product(*([v for v in range(size) if v != u] for u in range(1, size))):
        below = _subtrees((0, *parents)[:size])
        links = list(enumerate(parents, 1))
        if below is not None and all(
            weight(below[u]) == least[min(u, v), max(u, v)] for u, v in links
        ):
            weights = Rationals.of([weight(below[u]) for u, _ in links])
            return Solution(Claim(Edges.of(np.arange(1, size), indices(parents), weights)))
    raise AssertionError("every graph has a cut tree")


def _subtrees(parents: tuple[int, ...]) -> list[frozenset[int]] | None:
    """The nodes at or below each node, or None if some node never reaches node 0."""
    below: list[set[int]] = [set() for _ in parents]
    for start in range(len(parents)):
        node = start
        while node:
            if start in below[node]:
                return None
            below[node].add(start)
            node = parents[node]
    return list(map(frozenset, below))
