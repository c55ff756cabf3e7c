"""Each held-out bug shows on an instance that its mended solver gets right."""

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
from tests.audit.planted import PLANTED

pytestmark = pytest.mark.slow


def edges(text):
    """Edges from text such as "0 1 5, 1 2 7"."""
    return [tuple(map(int, edge.split())) for edge in text.split(",")]


def digits(text):
    """A matrix from text with a word for each row and a digit for each entry."""
    return [list(map(int, row)) for row in text.split()]


def sides(rows, columns):
    return {"left": range(rows), "right": range(columns)}


def tower(floors=40):
    """A blossom forms at the far end, and is swallowed by a new one on each floor back."""
    root = 4 * floors
    links = [(v, v + 1) for v in range(0, root, 2)] + [(0, root), (2, root), (root - 3, root - 1)]
    for v in range(4, root, 4):
        links += [(v - 3, v), (v - 3, v + 2), (v - 1, v)]
    return GeneralMatching.from_edges([(u, v, 1) for u, v in links], nodes=range(root + 1))


INSTANCES = {
    "assignment_greedy_zeros": lambda: Assignment.from_matrix(
        digits(
            "1039099443 2920365755 1662984508 0124994974 5928981613 "
            "4666813753 1919582162 9719265247 3508171655 0177724497"
        ),
        minimize=True,
    ),
    "assignment_type_by_rows": lambda: Assignment.from_matrix([list(range(200))]),
    "assignment_swamped_costs": lambda: Assignment.from_edges(
        edges("0 6 9, 12 6 5"), **sides(14, 8)
    ),
    "matching_backward_scan_stops_short": lambda: Matching.from_edges(
        edges("7 6, 4 6, 4 5, 0 4, 0 5, 0 2, 1 4"), **sides(12, 10)
    ),
    "matching_dense_path_is_square": lambda: Matching.from_edges(
        list(product(range(64), range(32, 96))), **sides(64, 96)
    ),
    "matching_top_bit_by_logarithm": lambda: Matching.from_edges(
        [(0, v) for v in range(60)], **sides(1, 60)
    ),
    "semi_matching_receiver_leaves_heap": lambda: SemiMatching.from_edges(
        edges(
            "0 2, 1 1, 10 4, 3 1, 17 1, 2 0, 19 4, 12 1, 14 1, 18 4, 4 2, 16 4, 1 0, 15 2, "
            "11 4, 20 0, 5 2, 10 1, 7 2, 13 0, 0 0, 6 4, 16 1, 9 0, 21 4, 8 4"
        ),
        **sides(22, 5),
    ),
    "semi_matching_bulk_move_overdraws": lambda: SemiMatching.from_edges(
        edges("5 0, 4 0, 6 3, 1 6, 3 0, 6 0, 5 3, 3 3, 1 3, 0 0, 2 3, 2 0"), **sides(7, 7)
    ),
    "semi_matching_buffered_increment": lambda: SemiMatching.from_edges(
        edges("0 1, 1 0, 2 0, 2 1, 3 0"), **sides(4, 2)
    ),
    "maximal_matching_one_bucket_back": lambda: MaximalMatching.from_edges(
        list(combinations(range(4), 2)), nodes=range(4)
    ),
    "maximal_matching_unshared_remainder": lambda: MaximalMatching.from_edges(
        [(v, v + 1) for v in range(513)], nodes=range(514)
    ),
    "maximal_matching_loop_overruns_list": lambda: MaximalMatching.from_edges(
        edges("3 4, 2 2"), nodes=range(5)
    ),
    "general_matching_queued_again": tower,
    "general_matching_unwatched_parts": lambda: GeneralMatching.from_edges(
        edges(
            "5 13 0, 5 10 9, 9 14 8, 9 17 2, 8 15 4, 1 15 8, 6 14 9, 1 2 8, 2 7 9, 1 8 0, "
            "7 12 8, 9 12 8, 11 12 8, 1 7 9, 2 6 6"
        ),
        nodes=range(20),
    ),
    "general_matching_odd_slack_halved": lambda: GeneralMatching.from_edges(
        edges("0 5 8, 8 12 9, 0 8 0, 5 12 2, 1 2 3, 5 8 1, 0 12 2"), nodes=range(13), minimize=True
    ),
    "max_flow_neighbours_stay_passive": lambda: MaxFlow.from_edges(
        edges(
            "8 3 66, 5 6 32, 2 7 71, 3 12 42, 8 1 12, 4 6 37, 12 9 86, 2 4 43, 1 4 75, 4 6 52, "
            "8 2 72, 10 12 28, 9 6 89, 7 0 48, 2 4 11, 4 5 89, 0 6 26, 5 9 94, 8 10 37, "
            "3 1 86, 8 11 87, 11 4 14, 11 1 71"
        ),
        8,
        6,
        nodes=range(13),
    ),
    "max_flow_route_never_ends": lambda: MaxFlow.from_edges(
        edges("1 9 2, 3 8 7, 6 4 3, 2 9 8, 9 1 9, 2 10 4, 0 1 6, 8 0 7, 9 6 7, 10 3 3, 1 4 8"),
        2,
        4,
        nodes=range(12),
    ),
    "max_flow_noise_from_widest_arc": lambda: MaxFlow.from_edges([(0, 1, 10**15), (1, 2, 7)], 0, 2),
    "min_cost_flow_prunes_far_cycles": lambda: MinCostFlow.from_edges(
        edges("0 1 2 3, 2 3 1 -4, 3 2 1 1, 3 1 1 1"), {0: 1, 1: -1}
    ),
    "min_cost_flow_ring_by_plain_costs": lambda: MinCostFlow.from_edges(
        edges(
            "6 4 8 7, 8 1 7 2, 7 3 6 2, 7 4 6 2, 5 2 2 7, 0 7 5 4, 5 7 6 9, 5 8 6 9, 0 7 8 6, "
            "8 3 4 5, 7 8 4 8, 1 7 4 6, 0 8 9 0, 6 8 7 6"
        ),
        {0: 22, 1: -6, 3: -9, 4: -13, 5: 7, 6: 14, 7: -2, 8: -13},
        nodes=range(9),
    ),
    "min_cost_flow_loop_makes_supply": lambda: MinCostFlow.from_edges(
        edges("0 1 2 3, 1 1 2 1 1"), {0: 1, 1: -1}
    ),
    "cut_tree_weights_stay_behind": lambda: CutTree.from_edges(
        edges("0 2 1, 1 2 5"), nodes=range(3)
    ),
    "cut_tree_outdated_cuts": lambda: CutTree.from_edges([(v, v + 1, v + 1) for v in range(127)]),
    "cut_tree_doubled_bridge": lambda: CutTree.from_edges(edges("0 1 2, 1 2 4, 0 1 3")),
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
