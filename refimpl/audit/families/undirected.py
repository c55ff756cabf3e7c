"""Undirected graphs of `size` nodes."""

from itertools import combinations, pairwise, product
from math import isqrt
from random import Random

from refimpl.audit.families.family import Family
from refimpl.audit.families.keys import with_alike_keys
from refimpl.audit.recipes import Small


def _weighed(random: Random, pairs: list[tuple[int, int]]) -> Small:
    return [(u, v, random.randint(1, 29)) for u, v in pairs]


def sparse(random: Random, size: int) -> Small:
    pairs = {(random.randrange(v), v) for v in range(1, size) for _ in range(2)}
    return _weighed(random, sorted(pairs))


def dense(random: Random, size: int) -> Small:
    return _weighed(random, list(combinations(range(size), 2)))


def long_path(random: Random, size: int) -> Small:
    return _weighed(random, list(pairwise(range(size))))


def high_degree(random: Random, size: int) -> Small:
    """A star, whose last two leaves are also joined."""
    return _weighed(random, [*((0, v) for v in range(1, size)), (size - 2, size - 1)])


def long_cycle(random: Random, size: int) -> Small:
    return _weighed(random, [(u, (u + 1) % size) for u in range(size)])


def parallel_edges(random: Random, size: int) -> Small:
    """A path, with one edge given twice as many times as there are nodes."""
    return long_path(random, size) + _weighed(random, [(size // 2 - 1, size // 2)] * 2 * size)


def separate_edges(random: Random, size: int) -> Small:
    return _weighed(random, [(v - 1, v) for v in range(size - 1, 0, -2)])


def chain_of_clusters(random: Random, size: int) -> Small:
    """Heavy groups of four, with a light bridge from each to the next."""
    inside = [(u, v, 9 + v % 3) for v in range(size) for u in range(v // 4 * 4, v)]
    return inside + [(v - 1, v, random.randint(1, 5)) for v in range(4, size, 4)]


def grid(random: Random, size: int) -> Small:
    steps = {1, isqrt(size) + 1}
    return _weighed(random, [(u, u + s) for u in range(size) for s in steps if u + s < size])


def wide_search(random: Random, size: int) -> Small:
    """Of all that node 1 reaches at once, only the first and the last lead on to node 0."""
    fan = range(3, max(size, 5))
    exits = [(2, fan[0], 3), (0, 2, 2), (0, fan[-1], 4)]
    return [(1, v, random.randint(5, 29)) for v in fan] + exits


def two_hubs(random: Random, size: int) -> Small:
    """Nodes 0 and 1 are joined through each of the others, which can do without them."""
    others = [(v - 1, v) for v in range(3, size, 2)]
    return _weighed(random, [*others, *product((0, 1), range(2, size)), (0, 1)])


def ladders_beside_a_path(random: Random, size: int) -> Small:
    """A path joins nodes 0 and 1. From each, a ladder as long leads nowhere."""
    rungs, pairs = max(1, (size - 2) // 5), []
    for end in (0, 1):
        firsts = range(2 + 2 * rungs * end, 2 + 2 * rungs * (end + 1), 2)
        layers = [[end], *([v, v + 1] for v in firsts)]
        pairs += [pair for near, far in pairwise(layers) for pair in product(near, far)]
    return _weighed(random, [*pairs, *pairwise([0, *range(2 + 4 * rungs, size), 1])])


def many_phases(random: Random, size: int) -> Small:
    """Nodes 0 and 1 are joined by a path of each length, so their flow takes a phase for each."""
    spine = [(u, v, size) for u, v in pairwise([0, *range(2, size)])]
    return spine + [(v, 1, 1) for v in range(2, size)]


def two_cliques(random: Random, size: int) -> Small:
    """Every pair is an edge, but those between the halves are so light that they make a cut."""
    pairs = combinations(range(size), 2)
    return [(u, v, random.randint(size, 3 * size) if u % 2 == v % 2 else 1) for u, v in pairs]


def two_sides(random: Random, size: int) -> Small:
    """Each node of one half is joined to all of the other, so that all want the same few first."""
    return _weighed(random, list(product(range(size // 2), range(size // 2, size))))


def alike_keys(random: Random, size: int) -> Small:
    return _weighed(random, with_alike_keys(range(size)))


FAMILIES = (
    Family(sparse, is_ordinary=True),
    Family(dense, is_ordinary=True, is_dense=True),
    Family(long_path, is_deep=True),
    *map(Family, (high_degree, separate_edges, long_cycle, chain_of_clusters, grid)),
    *map(Family, (wide_search, parallel_edges)),
    Family(alike_keys, is_only_large=True),
    *(Family(edges, is_only_large=True) for edges in (two_hubs, ladders_beside_a_path)),
    Family(many_phases, needs_weights=True, is_only_large=True),
    Family(two_cliques, is_dense=True, needs_weights=True, is_only_large=True),
    Family(two_sides, is_dense=True, is_only_large=True),
)
