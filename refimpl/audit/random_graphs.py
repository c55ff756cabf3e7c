"""Random graphs of about `size` nodes, from models that differ in degrees and in shape.

In a flow network, node 0 is the source and node 1 the sink.
"""

from collections.abc import Callable
from itertools import combinations, pairwise, product
from random import Random
from typing import TypeAlias

from refimpl.audit.recipes import Small
from refimpl.problems.instance import Instance

Pairs: TypeAlias = list[tuple[int, int]]

MOST_IN_A_FULL_GRAPH = 18


def _degrees(random: Random) -> Callable[[], int]:
    usual = random.choice([(1, 2), (2,), (2, 3), (1, 2, 3), (1, 1, 2, 6), (3, 4, 5), (0, 1, 2, 4)])
    return lambda: random.choice(usual)


def scattered(random: Random, left: int, right: int) -> Pairs:
    degree = _degrees(random)
    return [(u, random.randrange(right)) for u in range(left) for _ in range(degree())]


def banded(random: Random, left: int, right: int) -> Pairs:
    """Only near neighbours are joined, so paths are long and cycles short."""
    degree, reach = _degrees(random), random.randint(1, 4)
    near = ((u, u * right // left) for u in range(left) for _ in range(degree()))
    return [(u, (v + random.randint(-reach, reach)) % right) for u, v in near]


def skewed(random: Random, left: int, right: int) -> Pairs:
    """A few nodes are far more popular than the rest."""
    degree, skew = _degrees(random), random.choice([2, 3])
    tails = (u for u in range(left) for _ in range(degree()))
    return [(u, int(right * random.random() ** skew)) for u in tails]


def hidden_matching(random: Random, left: int, right: int) -> Pairs:
    """A full matching, listed after the edges that lead away from it."""
    decoys = [pair for pair in scattered(random, left, right) if random.random() < 0.6]
    return decoys + list(enumerate(random.sample(range(right), min(left, right))))


def choosy_last(random: Random, left: int, right: int) -> Pairs:
    """Those with the most choice come first, and take the places that the last ones need."""
    order = random.sample(range(right), right)
    share = random.choice([1, 1, 0.5])
    choices = (1 + (left - 1 - u) * min(right, 8) // left for u in range(left))
    rows = [(u * right // left * (right > 8), width) for u, width in enumerate(choices)]
    return [
        (u, order[(step - start) % right])
        for u, (start, width) in enumerate(rows)
        for step in range(width)
        if not step or random.random() < share
    ]


def nearly_full(random: Random, left: int, right: int) -> Pairs:
    share, most = random.choice([1, 1, 0.8, 0.5]), MOST_IN_A_FULL_GRAPH
    pairs = product(range(min(left, most)), range(min(right, most)))
    return [pair for pair in pairs if random.random() < share]


def _bipartite(random: Random, size: int) -> Pairs:
    few = random.randint(2, 6)
    other = random.choice([size, size, size, size - 1, size // 2, size // 4 + 1, few])
    model = random.choice([scattered, banded, skewed, hidden_matching, choosy_last, nearly_full])
    left, right = (other, size) if random.random() < 0.25 else (size, other)
    return model(random, left, right)


def _parallel(random: Random, size: int) -> Pairs:
    """Far more edges than there are pairs of nodes."""
    nodes = range(random.randint(2, 5))
    pairs = [(0, 1), *random.choices(list(combinations(nodes, 2)), k=len(nodes))]
    return random.choices(pairs, k=size)


def _in_pieces(random: Random, size: int) -> Pairs:
    """Dense groups with few edges between them, or none."""
    width, bridges = random.randint(3, 7), random.choice([0, 1, 1, 2])
    groups = [range(start, min(start + width, size)) for start in range(0, size, width)]
    inside = [pair for group in groups for pair in combinations(group, 2) if random.random() < 0.7]
    links = [(random.randrange(g.start), random.choice(g)) for g in groups[1:] * bridges]
    return inside + links


def _undirected(random: Random, size: int) -> Pairs:
    if (draw := random.random()) < 0.25:
        return _parallel(random, size) if draw < 0.08 else _in_pieces(random, size)
    model = random.choice([scattered, scattered, banded, skewed, hidden_matching, nearly_full])
    pairs = model(random, size, size)
    return [(u, v) for u, v in pairs if u < v or (u > v and model is not nearly_full)]


def _layered(random: Random, size: int) -> Pairs:
    width = random.randint(2, max(2, size // 3))
    layers = [range(start, min(start + width, size)) for start in range(2, size, width)]
    inner = [
        (near[u], far[v])
        for near, far in pairwise(layers)
        for u, v in scattered(random, len(near), len(far))
    ]
    inner += [(v, u) for u, v in inner if random.random() < 0.1]
    return [*((0, u) for u in layers[0]), *inner, *((u, 1) for u in layers[-1])]


def _network(random: Random, size: int) -> Pairs:
    if random.random() < 0.3:
        return _layered(random, size)
    pairs, turned, doubled = _undirected(random, size), *random.choices([0, 0.2, 0.5, 1], k=2)
    arcs = [(v, u) if random.random() < turned / 2 else (u, v) for u, v in pairs]
    arcs += [(v, u) for u, v in arcs if random.random() < doubled]
    nodes = sorted({node for pair in pairs for node in pair} - {0, 1})
    fan = random.choice([0, 1, 3, len(nodes) // 3]) if nodes else 0
    ends = [((0, random.choice(nodes)), (random.choice(nodes), 1)) for _ in range(fan)]
    return arcs + [arc for two in ends for arc in two]


def _weighed(random: Random, pairs: Pairs) -> Small:
    """Equal, tied or spread; nearly sums of a number for each node; distances; or in order."""
    last = max((max(pair) for pair in pairs), default=0)
    near, far = (random.choices(range(13), k=last + 1) for _ in range(2))
    styles: list[Callable[[int, int, int], int]] = [
        lambda place, u, v: 1,
        lambda place, u, v: random.randint(0, 2),
        lambda place, u, v: random.randint(1, 9),
        lambda place, u, v: random.randint(1, 29),
        lambda place, u, v: random.randint(1, 29),
        lambda place, u, v: near[u] + near[v] + random.randint(0, 2),
        lambda place, u, v: 2 * abs(near[u] - far[v]),
        lambda place, u, v: 29 - 29 * place // len(pairs),
    ]
    style = random.choice(styles)
    return [(u, v, style(place, u, v)) for place, (u, v) in enumerate(pairs)]


def random_edges(random: Random, kind: type[Instance], size: int) -> Small:
    """`size` is at least 4."""
    pairs = _bipartite if kind.bipartite else _network if kind.directed else _undirected
    return _weighed(random, pairs(random, size))
