"""Each planted slip is real, and is its solver's only fault on the instance that shows it."""

from itertools import combinations, pairwise, product
from random import Random

import pytest

from refimpl import (
    Assignment,
    CutTree,
    GeneralMatching,
    Matching,
    MaxFlow,
    MaximalMatching,
    MinCostFlow,
    SemiMatching,
)
from tests.audit.planted.slips import SLIPS
from tests.audit.showing import assert_the_bug_shows

pytestmark = pytest.mark.slow


def drawn(seed, nodes, edges, *tops):
    """Edges with distinct ends, and a number from 1 to each top."""
    random = Random(seed)
    pairs = random.sample(list(combinations(range(nodes), 2)), edges)
    return [(*random.sample(pair, 2), *(random.randint(1, top) for top in tops)) for pair in pairs]


def chains(*lengths):
    """Paths in which taking each row's first edge leaves one augmenting path, end to end."""
    edges, start = [], 0
    for length in lengths:
        last = start + length - 1
        edges += [(u, v) for u in range(start, last) for v in (u + 1, u)] + [(last, last)]
        start += length
    return Matching.from_edges(edges, left=range(start), right=range(start))


def dear_chain():
    edges = [(u, u, 10**7) for u in range(120)] + [(u, u + 1, 1) for u in range(119)]
    return Assignment.from_edges(edges, minimize=True)


def near_ties(seed, size=40):
    """Two ways round a ring, whose weights differ little."""
    random = Random(seed)
    weights = dict.fromkeys(product(range(size), repeat=2), 0)
    for u in range(size):
        weights[u, u] = weights[u, (u + 1) % size] = 100
    u = random.randrange(size)
    weights[u, (u + random.randrange(2)) % size] += 1
    return Assignment.from_edges([(*pair, weight) for pair, weight in weights.items()])


def wide_frontier(width=200):
    """Machine 0 has two tasks, and the only idle machine lies behind its first neighbour."""
    return tasks([1, width + 1], *([v] for v in range(2, width + 1)), range(width + 1), [0])


def tasks(*choices):
    return SemiMatching.from_edges([(u, v) for u, row in enumerate(choices) for v in row])


def blind_layers(depth=40):
    """Layers that lead nowhere, beside a path to the sink that is just as long."""
    edges = [(0, 2, 1), (0, 3, 1)]
    edges += [
        (2 * i + a, 2 * i + 2 + b, 1) for i in range(1, depth) for a in (0, 1) for b in (0, 1)
    ]
    path = [0, *range(2 * depth + 2, 3 * depth + 2), 1]
    return MaxFlow.from_edges(edges + [(u, v, 1) for u, v in pairwise(path)], 0, 1)


def two_way_middle():
    """The first path crosses 1 -> 2, and the second must come back."""
    pairs = [(0, 1), (1, 2), (2, 1), (2, 3), (0, 4), (4, 5), (5, 2), (1, 6), (6, 7), (7, 3)]
    return MaxFlow.from_edges([(u, v, 2 * 10**9) for u, v in pairs], 0, 3, nodes=range(8))


def flow(seed, nodes, edges):
    return MaxFlow.from_edges(drawn(seed, nodes, edges, 100), 0, 1, nodes=range(nodes))


def priced(seed, nodes, edges):
    arcs = drawn(seed, nodes, edges, 5, 20)
    return MinCostFlow.from_edges(arcs, source=0, sink=1, nodes=range(nodes))


def tree(seed, nodes, edges):
    return CutTree.from_edges(drawn(seed, nodes, edges, 9), nodes=range(nodes))


def general(seed, nodes, edges, top=1):
    return GeneralMatching.from_edges(drawn(seed, nodes, edges, top), nodes=range(nodes))


WITNESSES = {
    "fixed_penalty": dear_chain,
    "coarse_auction": lambda: near_ties(1),
    "reduced_columns": lambda: Assignment.from_edges([(0, 0, 1), (0, 1, 2)]),
    "deep_recursion": lambda: chains(900),
    "too_few_phases": lambda: chains(*range(2, 16)),
    "wrong_stride": lambda: Matching.from_edges(
        [(0, 1), (0, 2), (1, 0)], left=range(2), right=range(3)
    ),
    "busiest_only": lambda: tasks([0], [0], [0], [0], [1, 2], [1]),
    "too_few_passes": lambda: tasks(*[[0, 1]] * 6, *[[0]] * 6),
    "short_queue": wide_frontier,
    "residual_overflow": two_way_middle,
    "dead_ends_revisited": blind_layers,
    "stale_gap_counts": lambda: flow(3038, 30, 90),
    "joined_keys": lambda: MaximalMatching.from_edges(
        [(0, 1), (1, 112), (11, 12)], nodes=range(113)
    ),
    "too_few_rounds": lambda: MaximalMatching.from_edges(pairwise(range(100))),
    "degrees_run_out": lambda: MaximalMatching.from_edges(
        [(0, 1), (1, 2), (1, 2), (1, 3), (1, 3), (2, 3)]
    ),
    "later_nodes_only": lambda: tree(0, 7, 10),
    "one_word_mask": lambda: tree(0, 80, 160),
    "double_capacities": lambda: CutTree.from_edges([(0, 1, 2**60 + 1)]),
    "false_negative_cycle": lambda: MinCostFlow.from_edges(
        [(0, 1, 1, 9 - i) for i in range(6)], source=0, sink=1
    ),
    "unsettled_potentials": lambda: priced(39, 10, 35),
    "narrow_product": lambda: MinCostFlow.from_edges([(0, 1, 10**5, 10**5)], source=0, sink=1),
    "inner_blossoms_left_out": lambda: general(274, 21, 40),
    "shuffles_for_blossoms": lambda: general(10, 200, 320),
    "never_expands": lambda: general(6, 12, 24, 50),
}


@pytest.mark.parametrize("name", SLIPS)
def test_the_bug_is_real(name):
    assert_the_bug_shows(name, WITNESSES[name]())
