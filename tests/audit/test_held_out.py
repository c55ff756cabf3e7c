"""Each held-out solver fails on a witness that its mended twin solves."""

import math
from itertools import combinations, product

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

pytestmark = pytest.mark.slow


def sides(left, right):
    return {"left": range(left), "right": range(right)}


def row_that_should_yield(n=60):
    """Row 0 hardly cares, so it should take its worst column and leave row 1 a good one."""
    edges = [(0, j, 1000 - j) for j in range(n)] + [(1, n - 1, 0), (1, 0, 1000)]
    edges += [(i, i - 1, 0) for i in range(2, n)]
    return Assignment.from_edges(edges, **sides(n, n))


def products(n=140):
    edges = [(i, j, i * j) for i, j in product(range(n), repeat=2)]
    return Assignment.from_edges(edges, minimize=True, **sides(n, n))


def costly_last_pair(any_size=False, n=4):
    edges = [(i, i, -10) for i in range(n)] + [(i, i + 1, 10) for i in range(n - 1)]
    return Assignment.from_edges(edges, any_size=any_size, **sides(n, n))


def dead_ladder_beside_path(depth=40):
    ladder, n = 2 * depth, 3 * depth + 2
    edges = [(i, i) for i in range(n - 1)]
    edges += [(i, i - i % 2 + step) for i in range(ladder - 2) for step in (2, 3)]
    edges += [(i, i + 1) for i in range(ladder, n - 1)]
    edges += [(n - 1, 0), (n - 1, 1), (n - 1, ladder)]
    return Matching.from_edges(edges, **sides(n, n))


def late_rival():
    edges = [(0, 0), (0, 255), *((i, i) for i in range(1, 255)), (255, 0)]
    return Matching.from_edges(edges, **sides(256, 256))


def paths_of_every_length(longest=16):
    edges, start = [], 0
    for length in range(1, longest + 1):
        last = start + length - 1
        edges += [(i, j) for i in range(start, last) for j in (i, i + 1)] + [(last, start)]
        start += length
    return Matching.from_edges(edges, **sides(start, start))


def lookalike_edges():
    return Matching.from_edges([(1, 11), (11, 1)], **sides(12, 12))


def busy_machine():
    edges = [(task, 0) for task in range(257)] + [(256, 1)]
    return SemiMatching.from_edges(edges, **sides(257, 2))


def chain_of_tasks(n=120):
    edges = [(i, j) for i in range(n - 1) for j in (i, i + 1)] + [(n - 1, 0)]
    return SemiMatching.from_edges(edges, **sides(n, n))


def light_corner():
    edges = [(0, 0), (0, 1), (1, 0), *((task, 2) for task in range(2, 6))]
    return SemiMatching.from_edges(edges, **sides(6, 3))


def last_machine_only():
    return SemiMatching.from_edges([(0, 9), (1, 9)], **sides(2, 10))


def first_or_last_machine():
    return SemiMatching.from_edges([(0, 0), (1, 0), (1, 9)], **sides(2, 10))


def ordered_path(n=200):
    return MaximalMatching.from_edges([(i, i + 1) for i in range(n - 1)], nodes=range(n))


def clash_across_batches():
    edges = [(0, 1), *combinations(range(4, 70), 2), (0, 2), (2, 3)]
    return MaximalMatching.from_edges(edges, nodes=range(70))


def path_with_repeats():
    return MaximalMatching.from_edges([(0, 1), *[(1, 2)] * 3, *[(1, 3)] * 3, (2, 3)])


def triangle():
    return MaximalMatching.from_edges([(0, 1), (1, 2), (0, 2)])


def triangles(count=10):
    edges = [(3 * i + a, 3 * i + b, 1) for i in range(count) for a, b in combinations(range(3), 2)]
    return GeneralMatching.from_edges(edges, nodes=range(3 * count))


def inner_blossom():
    edges = [(1, 6, 10), (1, 3, 0), (7, 10, 1), (4, 11, 2), (2, 7, 13), (6, 7, 3)]
    edges += [(6, 10, 4), (4, 7, 0), (5, 11, 6), (5, 8, 20), (8, 10, 16), (2, 3, 6)]
    return GeneralMatching.from_edges(edges, minimize=True, nodes=range(12))


def nested_triangles(depth=520):
    edges = [(2 * i, 2 * i + 1, 1) for i in range(depth)]
    for i in range(depth):
        before = 2 * i - 2 if i else 2 * depth
        edges += [(before, 2 * i, 1), (before, 2 * i + 1, 1)]
    return GeneralMatching.from_edges(edges, nodes=range(2 * depth + 1))


def tiny_weights():
    return GeneralMatching.from_edges([(0, 1, 2.0**-40), (1, 2, 2.0**-38)])


def many_idle_arcs(n=190):
    idle = [(u, v, 1) for u, v in product(range(2, n), repeat=2) if u != v]
    return MaxFlow.from_edges([*idle, (0, 1, 1)], 0, 1, nodes=range(n))


def pipe_with_narrow_end(n=100):
    edges = [(i, i + 1, 2 if i < n - 2 else 1) for i in range(n - 1)]
    return MaxFlow.from_edges(edges, 0, n - 1)


def unlimited_arc_before_mesh(k=4):
    near, far = range(3, 3 + k), range(3 + k, 3 + 2 * k)
    edges = [(0, 2, math.inf), *((2, u, math.inf) for u in near)]
    edges += [(u, v, 1) for u, v in product(near, far)] + [(v, 1, math.inf) for v in far]
    return MaxFlow.from_edges(edges, 0, 1, nodes=range(3 + 2 * k))


def funnel():
    edges = [(u, v, 10**9) for middle in (1, 2, 3) for u, v in ((0, middle), (middle, 4))]
    return MaxFlow.from_edges([*edges, (4, 5, 10**9)], 0, 5, nodes=range(6))


def binary_counter(bits=24):
    """Each layer doubles the number of shortest paths. Layer i has the nodes 2i and 2i + 1."""
    edges = [(0, 1, 1, 0)]
    for i in range(1, bits + 1):
        s, t, width = 2 * i, 2 * i + 1, 2 ** (i - 1)
        edges += [(s, s - 2, width, 0), (t - 2, t, width, 0)]
        edges += [(s, t - 2, width, 2**i - 1), (s - 2, t, width, 2**i - 1)]
    return MinCostFlow.from_edges(edges, source=s, sink=t, nodes=range(t + 1))


def ever_cheaper_arcs():
    edges = [(0, 1, math.inf, -1), (0, 1, math.inf, -2)]
    return MinCostFlow.from_edges(edges, {0: 1, 1: -1})


def dear_path(n=120):
    return MinCostFlow.from_edges([(i, i + 1, 1, 10**7) for i in range(n)], {0: 1, n: -1})


def forced_backflow():
    return MinCostFlow.from_edges([(0, 1, 1, 1), (1, 0, 3, 1, 2)], source=0, sink=1)


def short_path():
    return CutTree.from_edges([(0, 2, 3), (1, 2, 1)], nodes=range(3))


def three_hubs(n=300):
    edges = [(hub, v, hub + 1) for hub in range(3) for v in range(3, n)]
    return CutTree.from_edges(edges, nodes=range(n))


def heavy_and_light():
    return CutTree.from_edges([(0, 1, 10**13), (1, 2, 1)])


def ring(n=140):
    return CutTree.from_edges([(i, (i + 1) % n, 1) for i in range(n)])


WITNESSES = {
    "assignment_shortlist": row_that_should_yield,
    "assignment_fixed_heap": products,
    "assignment_bonus_ignores_signs": costly_last_pair,
    "assignment_memo_omits_size_rule": costly_last_pair,
    "matching_revisits_dead_ends": dead_ladder_beside_path,
    "matching_byte_stamps": late_rival,
    "matching_root_n_phases": paths_of_every_length,
    "matching_joined_keys": lookalike_edges,
    "semi_matching_byte_loads": busy_machine,
    "semi_matching_short_chains": chain_of_tasks,
    "semi_matching_settles_below_mean": light_corner,
    "semi_matching_stale_loads": first_or_last_machine,
    "maximal_matching_logarithmic_rounds": ordered_path,
    "maximal_matching_half_swept_batches": clash_across_batches,
    "maximal_matching_degree_mismatch": path_with_repeats,
    "maximal_matching_swap_in_triangle": triangle,
    "general_matching_leaks_blossom_numbers": triangles,
    "general_matching_unhalved_blossom_dual": inner_blossom,
    "general_matching_recursive_leaves": nested_triangles,
    "general_matching_fixed_point": tiny_weights,
    "max_flow_short_arc_numbers": many_idle_arcs,
    "max_flow_sweep_strands_excess": pipe_with_narrow_end,
    "max_flow_small_infinity": unlimited_arc_before_mesh,
    "max_flow_narrow_excess": funnel,
    "min_cost_flow_no_scaling": binary_counter,
    "min_cost_flow_counts_relaxations": ever_cheaper_arcs,
    "min_cost_flow_near_infinity": dear_path,
    "min_cost_flow_one_return_arc": forced_backflow,
    "cut_tree_moves_only_later_nodes": short_path,
    "cut_tree_short_undo_log": three_hubs,
    "cut_tree_relative_epsilon": heavy_and_light,
    "cut_tree_byte_levels": ring,
}
EARLIER = {
    "assignment_memo_omits_size_rule": lambda: [costly_last_pair(any_size=True)],
    "semi_matching_stale_loads": lambda: [last_machine_only()],
}


@pytest.mark.parametrize("name", HELD_OUT)
def test_the_bug_shows_and_the_twin_is_right(name):
    problem, solver, _ = HELD_OUT[name]
    instance, after = WITNESSES[name](), EARLIER.get(name, list)()
    assert instance.problem == problem
    assert_solves(instance, MENDED[name], after=after, case_timeout=60)
    with pytest.raises(AssertionError, match="FAULT"):
        assert_solves(instance, solver, after=after, case_timeout=3)
