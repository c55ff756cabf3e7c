"""Each held-out solver fails on a witness that its mended twin solves."""

from itertools import combinations
from math import inf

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
from refimpl.testing import assert_solves
from tests.audit.held_out import HELD_OUT, MENDED
from tests.audit.held_out.maximal_matching import draws

pytestmark = pytest.mark.slow

WITNESSES = {}


def witness(build):
    """Registers a builder of an instance, or of a list of instances that ends in the witness."""
    WITNESSES[build.__name__] = build
    return build


def two_sided(kind, edges, **settings):
    left, right = (range(1 + max(edge[end] for edge in edges)) for end in (0, 1))
    return kind.from_edges(edges, left=left, right=right, **settings)


def one_sided(kind, edges, **settings):
    return kind.from_edges(edges, nodes=range(1 + max(max(e[:2]) for e in edges)), **settings)


@witness
def assignment_shortlists():
    edges = [(0, v, int(v == 33)) for v in range(34)] + [(1, 33, 100)]
    return two_sided(Assignment, edges + [(u, u - 1, 0) for u in range(1, 34)], minimize=True)


@witness
def assignment_fixed_auction_scale():
    ring = [(u, (u + 1) % 100, int(u == 0)) for u in range(100)]
    return two_sided(Assignment, [(u, u, 0) for u in range(100)] + ring)


@witness
def assignment_one_sided_penalty():
    return two_sided(Assignment, [(0, 0, -9), (1, 1, -9), (2, 2, -9), (1, 0, 9), (2, 1, 9)])


@witness
def assignment_warm_prices():
    first = [(0, 0, 9), (1, 0, 9), (0, 1, 0), (1, 2, 0)]
    return [two_sided(Assignment, edges) for edges in (first, [(0, 0, 5), (0, 1, 1), (1, 2, 0)])]


@witness
def matching_byte_stamps():
    return two_sided(Matching, [(0, 0), (0, 1), (1, 2), (1, 3), (2, 0), (2, 2), (257, 0)])


@witness
def matching_dead_ends_kept():
    own = [(u, u) for u in range(81)]
    layers = [(u, u // 2 * 2 + step) for u in range(78) for step in (2, 3)]
    return two_sided(Matching, [*own, *layers, (80, 81), (81, 0), (81, 80)])


@witness
def matching_degrees_fall_twice():
    return two_sided(Matching, [(2, 0), (1, 1), (0, 1), (2, 1), (1, 1), (1, 0), (1, 2)])


@witness
def matching_low_label_ceiling():
    return two_sided(Matching, [(3, 0), (0, 3), (1, 1), (2, 3), (1, 0), (0, 2), (0, 1)])


@witness
def semi_matching_ring_queue():
    edges = [(u, u) for u in range(300)] + [(0, 300)] + [(300, v) for v in range(300)]
    return two_sided(SemiMatching, edges)


@witness
def semi_matching_sweep_limit():
    return two_sided(SemiMatching, [(u, 0) for u in range(600)] + [(u, 1) for u in range(300)])


@witness
def semi_matching_marks_in_index_order():
    return two_sided(SemiMatching, [(1, 1), (0, 0), (0, 2), (1, 2), (2, 1)])


@witness
def semi_matching_stops_at_mean():
    return two_sided(SemiMatching, [(0, 0), (0, 2), (1, 0), (2, 1), (3, 1)])


@witness
def maximal_matching_tied_priorities():
    drawn = draws(1000)
    last = next(i for i, draw in enumerate(drawn) if draw in drawn[:i])
    edges = [(u, 1000 + u) for u in range(last)] + [(last, 1000 + drawn.index(drawn[last]))]
    return one_sided(MaximalMatching, edges)


@witness
def maximal_matching_logarithmic_rounds():
    return one_sided(MaximalMatching, [(u, u + 1) for u in range(199)])


@witness
def maximal_matching_joined_keys():
    return one_sided(MaximalMatching, [(1, 10), (11, 0)])


@witness
def maximal_matching_stale_lists():
    return [one_sided(MaximalMatching, [edge]) for edge in ((0, 1), (1, 2))]


@witness
def general_matching_queue_overflow():
    # A spine of pairs with a side pair at each level. Blossoms nest from the far end up.
    edges = [(u, u + 1) for u in range(0, 242, 2)]
    edges += [(u + 1, u + step) for u in range(0, 240, 4) for step in (4, 2)]
    edges += [(u + 3, u + 8) for u in range(0, 236, 4)]
    return one_sided(GeneralMatching, [*edges, (239, 241), (242, 0)])


@witness
def general_matching_early_merge():
    tails = [1, 0, 1, 2, 8, 0, 18, 16, 8, 2, 8, 5, 6, 6, 1, 2, 9]
    heads = [17, 9, 12, 17, 16, 13, 19, 17, 12, 12, 13, 18, 17, 16, 5, 11, 12]
    return one_sided(GeneralMatching, list(zip(tails, heads, strict=True)))


@witness
def general_matching_leaked_numbers():
    edges = [(3, 4, 37), (0, 2, 42), (2, 3, 39), (2, 6, 58), (2, 5, 48)]
    return one_sided(GeneralMatching, [*edges, (4, 5, 46), (0, 1, 28), (5, 6, 57), (0, 6, 55)])


@witness
def general_matching_children_never_open():
    edges = [(3, 5, 60), (2, 6, 62), (0, 5, 47), (2, 3, 60), (1, 6, 44)]
    return one_sided(GeneralMatching, [*edges, (4, 7, 46), (6, 7, 59), (2, 7, 60), (5, 6, 61)])


@witness
def max_flow_one_sided_relabelling():
    edges = [(u, u + 1, 2) for u in range(99)] + [(99, 100, 1)]
    return one_sided(MaxFlow, edges, source=0, sink=100)


@witness
def max_flow_short_arc_indices():
    edges = [(u, v, 1) for u, v in combinations(range(2, 260), 2)]
    return one_sided(MaxFlow, [*edges, (0, 1, 1)], source=0, sink=1)


@witness
def max_flow_low_infinity():
    return one_sided(MaxFlow, [(0, 1, inf)] + [(1, 2, 1)] * 5, source=0, sink=2)


@witness
def max_flow_rounded_early_exit():
    return one_sided(MaxFlow, [(0, 1, 2**60), (0, 2, 1), (2, 1, 1)], source=0, sink=1)


@witness
def min_cost_flow_reopening_dijkstra():
    # Each detour looks worse at first, and then saves more than all later ones together.
    edges = [(0, 1, 1, -(2**40))]
    for i in range(32):
        u, toll = 2 * i + 1, 32 - i
        edges += (u, u + 2, 1, 0), (u, u + 1, 1, toll), (u + 1, u + 2, 1, -toll - 2**toll)
    return one_sided(MinCostFlow, edges, source=0, sink=65)


@witness
def min_cost_flow_packed_heap_keys():
    edges = [(u, u + 1, 1, 1) for u in range(1099)]
    return one_sided(MinCostFlow, edges, supplies={0: 1, 1099: -1})


@witness
def min_cost_flow_partial_repricing():
    edges = [(0, 1, 8, -4), (7, 0, 8, 0), (1, 0, 4, -7), (6, 5, 1, -1), (4, 6, 7, 7)]
    edges += (5, 7, 3, -1), (6, 7, 5, 3), (4, 6, 4, 5), (6, 1, 4, -1), (5, 1, 9, -4)
    edges += (0, 4, 1, -9), (2, 6, 3, -1), (1, 6, 8, -8), (7, 3, 6, 4)
    return one_sided(MinCostFlow, edges, supplies={0: 1, 1: -1})


@witness
def min_cost_flow_unmet_demand():
    return one_sided(MinCostFlow, [(0, 1, 2, 1)], supplies={0: 1, 1: -2})


@witness
def cut_tree_later_nodes_only():
    return one_sided(CutTree, [(2, 0, 2), (2, 1, 1)])


@witness
def cut_tree_relative_epsilon():
    return one_sided(CutTree, [(0, 1, 10**15), (1, 2, 7)])


@witness
def cut_tree_short_undo_log():
    return one_sided(CutTree, [(u, (u + 1) % 600, 1) for u in range(600)])


@witness
def cut_tree_recursive_side():
    return one_sided(CutTree, [(u, u + 1, 1) for u in range(1200)])


@pytest.mark.parametrize("name", HELD_OUT)
def test_the_bug_shows_and_its_twin_is_right(name):
    problem, solver, _ = HELD_OUT[name]
    built = WITNESSES[name]()
    *after, instance = built if isinstance(built, list) else [built]
    assert instance.problem == problem
    assert_solves(instance, MENDED[name], after=after, case_timeout=60)
    with pytest.raises(AssertionError, match="FAULT"):
        assert_solves(instance, solver, after=after, case_timeout=3)
