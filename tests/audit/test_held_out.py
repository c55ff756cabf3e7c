"""Each held-out bug shows on an instance that its mended solver gets right."""

from itertools import combinations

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

BILLION = 10**9


def edges(text):
    """Edges from text such as "0 1 5, 1 2 7"."""
    return [tuple(map(int, edge.split())) for edge in text.split(",")]


def bipartite(size, links):
    return Matching.from_edges(links, left=range(size), right=range(size))


def one_long_path(n=20):
    """The last row is matched only by moving every other row."""
    return bipartite(n, [(u, u + step) for u in range(n - 1) for step in (0, 1)] + [(n - 1, 0)])


def windmill(blades=600):
    """Each triangle at the hub makes a blossom round the one before."""
    rims = [(v, v + 1, 1) for v in range(0, 2 * blades, 2)]
    spokes = [(v, 2 * blades, 1) for v in range(2 * blades)]
    return GeneralMatching.from_edges(rims + spokes, nodes=range(2 * blades + 1))


def binary_counter(n=30):
    """Each node improves the distances of all before it, and they then do the same again."""
    first = [(0, u, 1, (n + 1 - u) * 2**n) for u in range(1, n + 1)]
    back = [(u, v, 1, (u - v) * 2**n - 2**u) for u in range(2, n + 1) for v in range(u - 1, 0, -1)]
    return MinCostFlow.from_edges(first + back, {0: 1, 1: -1}, nodes=range(n + 1))


def wide_cycle():
    """Two units cannot reach the sink, and wait on a cycle that carries far more."""
    wide = [(9, 6, BILLION), (2, 7, 1), (7, 9, 2 * BILLION), (0, 7, BILLION + 1)]
    rest = [(7, 6, BILLION + 1), (2, 9, 2 * BILLION), (2, 1, 1), (6, 2, 2 * BILLION)]
    return MaxFlow.from_edges([(6, 1, 1), *wide, *rest], 0, 1, nodes=range(10))


INSTANCES = {
    "assignment_lost_runner_up": lambda: Assignment.from_matrix(
        [[36, 46, 86], [33, 37, 110], [2, 33, 87]], any_size=True
    ),
    "assignment_priced_once": lambda: Assignment.from_matrix(
        [[(u - 2 * v) ** 2 for v in range(22)] for u in range(22)], minimize=True
    ),
    "assignment_never_tight": lambda: Assignment.from_matrix(
        [[0.9, 2.1, 6.3], [2.4, 0.1, 8.2], [2.1, 5.0, 1.3]]
    ),
    "matching_gives_up_on_trees": lambda: bipartite(9, edges("2 7, 2 5, 5 7, 8 3, 0 3, 2 1, 0 5")),
    "matching_low_label_limit": one_long_path,
    "matching_empty_last_word": lambda: bipartite(64, [(v, v) for v in range(64)]),
    "semi_matching_stale_slot": lambda: SemiMatching.from_edges(
        edges("0 2, 1 0, 2 1, 2 0, 3 2, 3 1, 4 0, 5 1, 6 1, 7 1, 8 1"), right=range(3)
    ),
    "semi_matching_average_room": lambda: SemiMatching.from_edges(
        [(u, max(u - 60, 0)) for u in range(80)]
    ),
    "semi_matching_packed_load": lambda: SemiMatching.from_edges([(v, v) for v in range(1001)]),
    "maximal_matching_shared_neighbour": lambda: MaximalMatching.from_edges(
        edges("0 1, 0 2, 1 2, 1 3")
    ),
    "maximal_matching_line_between_batches": lambda: MaximalMatching.from_edges(
        [(0, v) for v in range(1, 1025)] + [(1025, 1026)]
    ),
    "maximal_matching_loops_by_identity": lambda: MaximalMatching.from_edges(
        [(0, 1), (299, 299)], nodes=range(300)
    ),
    "general_matching_old_marks": lambda: GeneralMatching.from_edges(
        edges("1 2, 2 7, 5 1, 7 6, 9 8, 2 5, 9 5, 6 8"), nodes=range(10)
    ),
    "general_matching_recursive_leaves": windmill,
    "general_matching_abs_of_max": lambda: GeneralMatching.from_edges(edges("0 1 2, 2 3 -20")),
    "max_flow_stale_top": lambda: MaxFlow.from_edges(
        edges(
            "6 8 13, 16 9 6, 15 4 14, 11 1 17, 14 1 18, 2 6 19, 9 1 8, 8 16 9, 6 11 1, "
            "13 14 15, 0 11 20, 0 16 13, 0 6 11, 8 12 10, 0 2 12, 12 13 15, 16 11 17"
        ),
        0,
        1,
        nodes=range(17),
    ),
    "max_flow_excess_in_circles": wide_cycle,
    "max_flow_int_excess": lambda: MaxFlow.from_edges(
        [(u, v, BILLION) for w in (2, 3, 4) for u, v in ((0, w), (w, 5))] + [(5, 1, 7)], 0, 1
    ),
    "min_cost_flow_forward_arcs_only": lambda: MinCostFlow.from_edges(
        edges("3 1 4 9, 0 3 5 0, 0 3 3 5, 3 2 2 8"), source=0, sink=1, nodes=range(5)
    ),
    "min_cost_flow_front_of_queue": binary_counter,
    "min_cost_flow_near_infinity": lambda: MinCostFlow.from_edges(
        [(v, v + 1, 1, 10**8) for v in range(11)], {0: 1, 11: -1}
    ),
    "cut_tree_series_rule": lambda: CutTree.from_edges(
        edges("0 1 5, 1 2 5, 2 3 1, 3 0 1"), nodes=[1, 0, 2, 3]
    ),
    "cut_tree_one_arc_per_edge": lambda: CutTree.from_edges(
        [(u, v, 1) for u, v in combinations(range(71), 2)]
    ),
    "cut_tree_overfull_arcs": lambda: CutTree.from_edges(
        [(1, 2, 0.9), (3, 0, 2.2), (2, 3, 2.4), (0, 2, 0.3)], nodes=range(6)
    ),
}


def test_no_name_is_planted_too():
    assert not HELD_OUT.keys() & PLANTED.keys()


@pytest.mark.parametrize("name", HELD_OUT)
def test_the_bug_shows_and_the_mended_solver_is_right(name):
    problem, solver, options = HELD_OUT[name]
    instance, tolerance = INSTANCES[name](), options.get("tolerance")
    assert instance.problem == problem
    assert_solves(instance, MENDED[name], tolerance=tolerance)
    with pytest.raises(AssertionError, match="FAULT"):
        assert_solves(instance, solver, tolerance=tolerance, case_timeout=3)
