"""Graphs with the structure that uniform random ones lack. Weights here are small.

Each recipe takes a source of chance and a size from 2 up, and gives edges on nodes from 0.
In a flow network, node 0 is the source and node 1 the sink.
"""

from collections.abc import Callable
from itertools import combinations, pairwise, permutations, product
from random import Random
from typing import TypeAlias

from refimpl.problems.instance import Instance

DEFAULT_SIZE = 7

Small: TypeAlias = list[tuple[int, int, int]]
Recipe: TypeAlias = Callable[[Random, int], Small]


def _weighed(random: Random, pairs: list[tuple[int, int]], density: float = 1) -> Small:
    low, high = random.choice([(0, 2), (1, 1), (1, 4), (1, 9), (1, 9), (0, 29)])  # ties, or few
    return [(u, v, random.randint(low, high)) for u, v in pairs if random.random() < density]


def square(random: Random, size: int) -> Small:
    return _weighed(random, list(product(range(size), range(size))))


def rectangle(random: Random, size: int) -> Small:
    pairs = list(product(range(size), range(random.randint(1, size + 2))))
    return _weighed(random, pairs, random.choice([0.3, 0.5, 0.7, 1]))


def chain(random: Random, size: int) -> Small:
    """One long path, whose tempting edges leave both its ends free."""
    needed, tempting = random.sample([random.randint(1, 3), random.randint(7, 20)], 2)
    path = [(u, u, needed) for u in range(size)] + [(u + 1, u, tempting) for u in range(size - 1)]
    return path + _weighed(random, list(product(range(size), range(size))), random.choice([0, 0.1]))


def spider(random: Random, size: int) -> Small:
    """Several augmenting paths of one length start at one free node, and only one can be used."""
    length, edges = 1 + size // 5, Small()
    for leg in range(random.randint(2, 3)):
        lefts = [0, *range(1 + leg * length, 1 + (leg + 1) * length)]
        rights = range(leg * (length + 1), (leg + 1) * (length + 1))
        edges += [(u, v, 1) for u, v in zip(lefts, rights, strict=True)]
        edges += [(u, v, random.choice([1, 2, 2])) for u, v in zip(lefts[1:], rights, strict=False)]
    return edges


def twins(random: Random, size: int) -> Small:
    """Left nodes with the same edges tie at every step, and bid against each other."""
    size = min(size + 1, 5)
    pairs = list(product(range(size - 1), range(size)))
    rows = [(u, v, random.randint(1, 9)) for u, v in pairs if random.random() < 0.8]
    return rows + [(size - 1, v, weight) for u, v, weight in rows if u == 0]


def bottleneck(random: Random, size: int) -> Small:
    """Some left nodes share too few neighbours, so no matching is full."""
    few = random.randint(1, max(1, size // 2))
    pairs = [(u, v) for u, v in product(range(size), repeat=2) if u > few or v < few]
    return _weighed(random, pairs, 0.7)


def ladder(random: Random, size: int) -> Small:
    """Work piled on the first machine can only be passed along, task by task, to the last."""
    options = [[0]] * random.randint(1, 4)
    for machine in range(size - 1):
        options += [[machine, machine + 1]] * random.randint(1, 2) + [[machine]] * random.randint(
            0, 1
        )
    return _weighed(random, [(task, v) for task, machines in enumerate(options) for v in machines])


def random_network(random: Random, size: int) -> Small:
    return _weighed(
        random, list(permutations(range(size + 1), 2)), random.choice([0.25, 0.45, 0.8])
    )


def layers(random: Random, size: int) -> Small:
    width = random.randint(2, 3)
    ranks = [
        [0],
        *(list(range(2 + n * width, 2 + (n + 1) * width)) for n in range(1 + size // 3)),
        [1],
    ]
    return _weighed(random, [p for near, far in pairwise(ranks) for p in product(near, far)], 0.8)


def crossing(random: Random, size: int) -> Small:
    """The shortest and widest path, source-2-3-sink, blocks others and must be cancelled."""
    wide, narrow = random.choice(
        [(1, 1), (2, 1), (2, 1), (random.randint(4, 12), random.randint(1, 4))]
    )
    arcs = [(u, v, wide + random.randint(0, wide // 3)) for u, v in pairwise([0, 2, 3, 1])]
    fresh = iter(range(4, 999))
    for start, end in [(0, 3), (2, 1)] * random.choice([1, 1, 2, 3, 3]):
        detour = [next(fresh) for _ in range(random.randint(0, size // 3))]
        arcs += [(u, v, random.randint(1, narrow)) for u, v in pairwise([start, *detour, end])]
    return arcs + [(3, 2, random.randint(1, wide))] * random.choice([0, 1, 1])


def second_thoughts(random: Random, size: int) -> Small:
    """Widest path first, the middle arc is filled, partly cancelled, and then needed again."""
    wide = random.choice([4, 8, 16])
    sides = [(0, 3, wide // 2), (2, 1, wide // 2)]
    return [
        (2, 3, wide),
        *sides,
        *((u, v, wide + random.randint(1, wide // 4)) for u, v in ((0, 2), (3, 1))),
    ]


def overflow(random: Random, size: int) -> Small:
    """Narrow arcs that are filled in two parts: directly, then by what a neighbour cannot pass."""
    arcs = [(0, 2, random.randint(20, 29)), (2, 1, random.randint(1, 3))]
    for hub in range(3, 4 + size // 2):
        arcs += [(0, hub, random.randint(1, 3)), (2, hub, random.randint(10, 20))]
        arcs.append((hub, 1, random.randint(5, 9)))
    return arcs


def matching_network(random: Random, size: int) -> Small:
    """A long augmenting path, as a unit network."""
    size = min(size, 5)
    middle = [(2 + u, 2 + size + v, 1) for u, v, _ in chain(random, size)]
    ends = [(0, 2 + u, 1) for u in range(size)] + [(2 + size + v, 1, 1) for v in range(size)]
    return middle + ends


def random_graph(random: Random, size: int) -> Small:
    return _weighed(random, list(combinations(range(size), 2)), random.choice([0.3, 0.5, 0.8, 1]))


def clusters(random: Random, size: int) -> Small:
    """Heavy groups joined by light bridges."""
    group = [random.randrange(random.randint(2, 3)) for _ in range(size)]
    return [
        (u, v, random.randint(5, 12) if group[u] == group[v] else random.randint(1, 6))
        for u, v in combinations(range(size), 2)
        if group[u] == group[v] or random.random() < 0.25
    ]


def tree(random: Random, size: int) -> Small:
    return _weighed(random, [(random.randrange(max(0, v - 2), v), v) for v in range(1, size + 1)])


def cycle(random: Random, size: int) -> Small:
    return _weighed(random, [(u, (u + 1) % (size + 1)) for u in range(size + 1)])


def _with_oddities(random: Random, edges: Small) -> Small:
    """Now and then a loop, a parallel edge or an antiparallel one."""
    extra = []
    while edges and random.random() < 0.4:
        u, v, weight = random.choice(edges)
        extra.append(
            (*random.choice([(u, u), (u, v), (v, u), (v, u)]), random.randint(0, weight + 1))
        )
    return edges + extra


def _recipes_for(kind: type[Instance]) -> list[Recipe]:
    if kind.bipartite:
        special = ladder if kind.serves_all_left else twins
        return [rectangle, square, chain, bottleneck, spider, special, special, special]
    if kind.directed:
        return [
            random_network,
            layers,
            matching_network,
            second_thoughts,
            *[crossing, overflow] * 3,
        ]
    return [random_graph, random_graph, clusters, tree, cycle, overflow, overflow]


def structured_edges(random: Random, kind: type[Instance], size: int) -> Small:
    """One recipe. A small result is made again, side by side, to give a rare fault more chances."""
    recipe, edges = random.choice(_recipes_for(kind)), Small()
    shared = () if kind.bipartite else (0, 1)
    for _ in range(random.choice([1, 4])):
        if len(edges) < 4 * size:
            start = 1 + max((max(u, v) for u, v, _ in edges), default=-1)
            part = recipe(random, random.randint(2, max(2, size)))
            edges += [
                (u + start * (u not in shared), v + start * (v not in shared), w)
                for u, v, w in part
            ]
    return edges if kind.bipartite else _with_oddities(random, edges)
