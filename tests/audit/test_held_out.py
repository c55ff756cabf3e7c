"""Each held-out bug shows on an instance that its mended solver gets right."""

from itertools import count, islice, pairwise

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
from tests.audit.planted import PLANTED

pytestmark = pytest.mark.slow


def edges(text):
    """Edges from text such as "0 1 5, 1 2 7"."""
    return [tuple(map(int, edge.split())) for edge in text.split(",")]


def sides(rows, columns):
    return {"left": range(rows), "right": range(columns)}


def chain(n):
    """Each row would rather have the next column, but the last row has only its own."""
    return [(u, v, v - u) for u in range(n) for v in (u + 1, u) if v < n]


def detours(n):
    """Each step has a detour that starts dear, and saves more than all later ones together."""
    arcs = []
    for v in range(1, n + 1):
        arcs += [(v, v - 1, 1, 0), (v, n + v, 1, v), (n + v, v - 1, 1, -v - 2**v)]
    return MinCostFlow.from_edges(arcs, {n: 1, 0: -1})


def strands(n):
    """Nodes 0 and 1 are joined by a path of each length up to n."""
    fresh = count(2)
    links = [(*link, 1) for k in range(n) for link in pairwise([0, *islice(fresh, k), 1])]
    return CutTree.from_edges(links, nodes=range(next(fresh)))


INSTANCES = {
    "assignment_warm_prices": lambda: Assignment.from_matrix([[2, 0, 0], [0, 2, 0]]),
    "assignment_unsigned_negation": lambda: Assignment.from_matrix([[0, 5]]),
    "assignment_heap_fills_up": lambda: Assignment.from_matrix(
        [[u * v for v in range(40)] for u in range(40)], minimize=True
    ),
    "assignment_short_trail": lambda: Assignment.from_edges(chain(150), **sides(150, 150)),
    "matching_byte_levels": lambda: Matching.from_edges(
        [edge[:2] for edge in chain(150)], **sides(150, 150)
    ),
    "matching_short_cell_numbers": lambda: Matching.from_edges(
        edges("0 0, 218 136"), **sides(300, 300)
    ),
    "matching_forced_by_a_guess": lambda: Matching.from_edges(
        edges("0 0, 0 2, 1 1, 1 3, 2 0, 2 1, 3 0, 3 1, 3 3"), **sides(4, 4)
    ),
    "matching_static_stamps": lambda: Matching.from_edges([(0, 0)]),
    "semi_matching_unsorted_groups": lambda: SemiMatching.from_edges(edges("0 0, 1 1, 0 1")),
    "semi_matching_above_the_mean": lambda: SemiMatching.from_edges(
        edges("0 0, 0 1, 1 0, 2 2, 3 2, 4 2"), **sides(5, 3)
    ),
    "semi_matching_rows_by_the_mean": lambda: SemiMatching.from_edges(
        [(u, 0) for u in range(100)], **sides(100, 50)
    ),
    "semi_matching_pinned_tasks": lambda: SemiMatching.from_edges(
        [(u, v) for u in range(16) for v in range(16 - u)], **sides(16, 16)
    ),
    "maximal_matching_ends_left_over": lambda: MaximalMatching.from_edges(
        edges("0 1, 1 2, 0 3"), nodes=range(4)
    ),
    "maximal_matching_shared_neighbour": lambda: MaximalMatching.from_edges(edges("0 1, 1 2, 0 2")),
    "maximal_matching_next_block_only": lambda: MaximalMatching.from_edges(
        [(0, 599)], nodes=range(600)
    ),
    "maximal_matching_asks_again": lambda: MaximalMatching.from_edges(
        [(u, v) for v in range(100) for u in range(max(0, v - 2), v)], nodes=range(100)
    ),
    "general_matching_late_expansion": lambda: GeneralMatching.from_edges(
        edges("0 1 -844, 1 2 -562, 0 3 -587, 2 3 70, 0 2 540, 0 5 -707, 2 5 -241"), nodes=range(6)
    ),
    "general_matching_short_cycles": lambda: GeneralMatching.from_edges(
        [(v, (v + 1) % 71, 1) for v in range(71)]
    ),
    "general_matching_one_sided_start": lambda: GeneralMatching.from_edges(
        edges("0 2 1, 1 2 7, 1 3 3"), nodes=range(4), any_size=True
    ),
    "general_matching_any_leaf": lambda: GeneralMatching.from_edges(
        [(0, v, v) for v in range(1, 320)]
    ),
    "max_flow_byte_cursor": lambda: MaxFlow.from_edges(
        [(*arc, 1) for v in range(2, 302) for arc in ((0, v), (v, 1))], 0, 1
    ),
    "max_flow_half_reset": lambda: MaxFlow.from_edges(edges("0 1 2, 1 2 3"), 0, 2),
    "max_flow_scaling_ends_at_one": lambda: MaxFlow.from_edges(
        [(0, 1, 2.5), (1, 2, 2), (1, 2, 0.75)], 0, 2
    ),
    "max_flow_torn_line": lambda: MaxFlow.from_edges(
        [(*arc, 10**6) for v in range(2, 1502) for arc in 2 * ((0, v), (v, 1))], 0, 1
    ),
    "min_cost_flow_dijkstra_on_negatives": lambda: detours(30),
    "min_cost_flow_billion_is_far": lambda: MinCostFlow.from_edges(
        [(v, v + 1, 1, 9 * 10**6) for v in range(120)], {0: 1, 120: -1}
    ),
    "min_cost_flow_scaled_costs_wrap": lambda: MinCostFlow.from_edges(
        edges("0 1 1 9000000, 0 2 1 1, 2 1 1 1"), {0: 1, 1: -1}, nodes=range(250)
    ),
    "min_cost_flow_nets_opposite_arcs": lambda: MinCostFlow.from_edges(
        edges("0 1 3 1, 1 0 2 -4"), {0: 1, 1: -1}
    ),
    "cut_tree_either_end_alone": lambda: CutTree.from_edges(edges("1 2 3, 0 2 1"), nodes=range(3)),
    "cut_tree_int_weights": lambda: CutTree.from_edges(
        [(u, v, 10**9) for v in range(4) for u in range(v)]
    ),
    "cut_tree_twenty_phases": lambda: strands(22),
    "cut_tree_recursive_side": lambda: CutTree.from_edges([(v, v + 1, v + 1) for v in range(1100)]),
}

# What the same process is given first, for the bugs that keep something between calls.
EARLIER = {
    "assignment_warm_prices": lambda: Assignment.from_matrix([[9, 0, 0], [9, 0, 0]]),
    "matching_static_stamps": INSTANCES["matching_static_stamps"],
    "max_flow_half_reset": lambda: MaxFlow.from_edges(edges("0 1 5, 1 2 1"), 0, 2),
}


def test_no_name_is_planted_too():
    assert not HELD_OUT.keys() & PLANTED.keys()


@pytest.mark.parametrize("name", HELD_OUT)
def test_the_bug_shows_and_the_mended_solver_is_right(name):
    problem, solver, _ = HELD_OUT[name]
    instance, after = INSTANCES[name](), [EARLIER[name]()] if name in EARLIER else []
    assert instance.problem == problem
    assert_solves(instance, MENDED[name], after=after, case_timeout=60)
    with pytest.raises(AssertionError, match="FAULT"):
        assert_solves(instance, solver, after=after, case_timeout=3)
