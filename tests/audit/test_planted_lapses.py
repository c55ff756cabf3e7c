"""Each lapse shows on an instance that its mended solver gets right."""

from itertools import combinations, product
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
from tests.audit.planted.lapses import LAPSES
from tests.audit.showing import assert_the_bug_shows

pytestmark = pytest.mark.slow


def edges(text):
    """Edges from text such as "0 1 5, 1 2 7"."""
    return [tuple(map(int, edge.split())) for edge in text.split(",")]


def bipartite(kind, size, text):
    return kind.from_edges(edges(text), left=range(size), right=range(size))


def one_busy_machine_and_an_uneven_pair():
    """The busy machine makes the cost large, and the pair takes several passes to even out."""
    busy = [(u, 0) for u in range(600)]
    either = [(u, v) for u in range(600, 620) for v in (1, 2)]
    return SemiMatching.from_edges(busy + either + [(u, 1) for u in range(620, 640)])


def layers_of_two():
    """There are 2^40 shortest paths from the source to the sink."""
    rungs = [(u, u - u % 2 + step, 1) for u in range(2, 80) for step in (2, 3)]
    return MaxFlow.from_edges([(0, 2, 1), (0, 3, 1), *rungs, (80, 1, 1), (81, 1, 1)], 0, 1)


def fan_then_handle():
    """Ten paths from node 0 to node 1 share their last twenty edges."""
    fan = [(end, v, 1) for v in range(22, 32) for end in (0, 21)]
    return CutTree.from_edges(fan + [(v, v + 1, 10) for v in range(1, 21)], nodes=range(32))


INSTANCES = {
    "assignment_heap_parent": lambda: bipartite(
        Assignment,
        6,
        "0 1 29, 0 2 13, 0 4 29, 1 2 23, 1 4 12, 1 5 14, 2 0 26, 2 5 4, "
        "3 0 7, 3 2 14, 3 4 25, 4 0 6, 4 1 8, 4 2 15, 5 0 25",
    ),
    "assignment_price_war": lambda: Assignment.from_matrix(
        [[0, 1, 10**9, 10**9], [0, 2, 10**9, 10**9], [0, 3, 10**9, 10**9], [5, 5, 1, 2]],
        minimize=True,
    ),
    "assignment_packed_keys": lambda: Assignment.from_edges(
        [(u, v, 10**12) for u in range(100) for v in range(100)][:-98], minimize=True
    ),
    "matching_last_search_decides": lambda: bipartite(
        Matching, 8, "1 0, 1 2, 4 1, 4 5, 5 0, 5 1, 6 0"
    ),
    "matching_split_components": lambda: bipartite(
        Matching, 9, "5 8, 4 0, 3 6, 3 3, 2 0, 3 7, 6 4, 7 3, 6 0, 5 2, 5 7, 7 0, 7 2"
    ),
    "matching_added_bits": lambda: bipartite(Matching, 2, "1 0, 1 0"),
    "semi_matching_skipped_turn": lambda: SemiMatching.from_edges(
        edges("0 0, 1 0, 1 2, 2 2, 3 0, 3 1, 4 0, 4 2"), right=range(4)
    ),
    "semi_matching_near_enough": one_busy_machine_and_an_uneven_pair,
    "semi_matching_trusted_hash": lambda: SemiMatching.from_edges(
        edges("0 0, 0 33, 1 1, 1 2"), right=range(34)
    ),
    "maximal_matching_one_more_try": lambda: MaximalMatching.from_edges(
        edges("7 1, 0 6, 9 7, 0 2, 2 8, 1 3, 3 5, 8 9, 5 8, 6 7, 4 5, 4 9, 9 3, 4 6, 7 2"),
        nodes=range(10),
    ),
    "maximal_matching_tied_priorities": lambda: MaximalMatching.from_edges(
        product(range(8), range(8, 1508)), nodes=range(1508)
    ),
    "maximal_matching_sign_bit": lambda: MaximalMatching.from_edges(
        edges("0 31, 1 31"), nodes=range(32)
    ),
    "general_matching_base_only": lambda: GeneralMatching.from_edges(
        edges("2 3 16, 2 7 11, 2 8 15, 3 6 6, 4 5 7, 4 7 15, 5 7 9, 7 8 11"), nodes=range(9)
    ),
    "general_matching_numbers_run_out": lambda: GeneralMatching.from_edges(
        [(u, v, (u - v) ** 2) for u, v in combinations(range(21), 2)]
    ),
    "general_matching_int_slack": lambda: GeneralMatching.from_edges(
        [(u, v, w * 10**8) for u, v, w in edges("0 5 9, 1 3 9, 1 4 5, 2 5 9, 3 5 2")],
        any_size=True,
        nodes=range(6),
    ),
    "max_flow_last_lowest_arc": lambda: MaxFlow.from_edges(
        edges("0 1 3, 0 2 2, 0 3 2, 2 1 2, 3 1 2"), 0, 1
    ),
    "max_flow_marks_late": layers_of_two,
    "max_flow_widest_for_infinite": lambda: MaxFlow.from_edges(
        [(0, 2, inf), *edges("2 1 5, 2 3 5, 3 1 5")], 0, 1
    ),
    "min_cost_flow_last_phase_missed": lambda: MinCostFlow.from_edges(
        edges("1 2 1 -6, 2 1 1 4, 2 3 3 7, 3 1 2 -4, 3 2 3 -9"), {}, nodes=range(4)
    ),
    "min_cost_flow_few_buckets": lambda: MinCostFlow.from_edges(
        [(v, v + 1, 1, 1) for v in range(600)], {0: 1, 600: -1}
    ),
    "min_cost_flow_clipped_capacities": lambda: MinCostFlow.from_edges(
        edges("0 1 5 1, 1 0 3 -2"), {0: 1, 1: -1}
    ),
    "cut_tree_skips_empty_cuts": lambda: CutTree.from_edges(edges("0 1 2, 2 3 5")),
    "cut_tree_short_undo_log": fan_then_handle,
    "cut_tree_six_digits": lambda: CutTree.from_edges([(0, 1, 1234567)]),
}


@pytest.mark.parametrize("name", LAPSES)
def test_the_bug_shows_and_the_mended_solver_is_right(name):
    assert_the_bug_shows(name, INSTANCES[name]())
