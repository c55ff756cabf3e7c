"""Each oversight shows on an instance that its mended solver gets right."""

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
from tests.audit.planted.oversights import OVERSIGHTS
from tests.audit.showing import assert_the_bug_shows

pytestmark = pytest.mark.slow


def chain(first, last):
    """Each left node from `first` up to `last` has its own right node, and then the next."""
    return [(u, v) for u in range(first, last) for v in (u, u + 1)]


def ladder_then_chain():
    """The last left node meets 2^40 dead ends before its one augmenting path."""
    own = [(u, u) for u in range(80)]
    rungs = [(u, u - u % 2 + step) for u in range(78) for step in (2, 3)]
    return Matching.from_edges([*own, *rungs, *chain(80, 130), (130, 0), (130, 80)])


def chains_of_each_length():
    edges = []
    for length in range(12):
        first = 20 * length
        edges += [*chain(first, first + length), (first + length, first)]
    return Matching.from_edges(edges)


def parallel_arcs(costs, amount):
    return MinCostFlow.from_edges([(0, 1, 1, cost) for cost in costs], {0: amount, 1: -amount})


def weighted(text):
    """Edges from text such as "0 1 5, 1 2 7"."""
    return [tuple(map(int, edge.split())) for edge in text.split(",")]


INSTANCES = {
    "assignment_path_prices": lambda: Assignment.from_edges(
        weighted("0 1 2, 0 2 6, 1 0 4, 1 2 6, 3 0 6, 3 2 7")
    ),
    "assignment_small_penalty": lambda: Assignment.from_edges(
        [(u, u, 0) for u in range(150)] + [(u + 1, u, 1) for u in range(149)]
    ),
    "assignment_single_precision": lambda: Assignment.from_edges(
        [(0, 0, 2**24), (0, 1, 2**24 + 1)]
    ),
    "matching_unmarked": ladder_then_chain,
    "matching_root_phases": chains_of_each_length,
    "matching_short_offsets": lambda: Matching.from_edges(
        [(u, v) for u in range(185) for v in range(185)]
    ),
    "semi_matching_first_task": lambda: SemiMatching.from_edges(
        [(0, 0), (2, 1), (3, 1), (3, 0), (4, 1)]
    ),
    "semi_matching_shallow": lambda: SemiMatching.from_edges([*chain(0, 40), (40, 0)]),
    "semi_matching_byte_loads": lambda: SemiMatching.from_edges(
        [(u, v) for u in range(600) for v in range(2)]
    ),
    "max_flow_stays_dead": lambda: MaxFlow.from_edges(weighted("0 2 5, 0 3 1, 2 3 2, 3 1 2"), 0, 1),
    "max_flow_epsilon": lambda: MaxFlow.from_edges([(0, 1, 2.0**-32)], 0, 1),
    "max_flow_int_residuals": lambda: MaxFlow.from_edges(
        [(0, 1, 2 * 10**9), (1, 0, 2 * 10**9)], 0, 1
    ),
    "maximal_matching_impatient": lambda: MaximalMatching.from_edges([(0, 1), (1, 2), (2, 3)]),
    "maximal_matching_round_limit": lambda: MaximalMatching.from_edges(
        [(u, u + 1) for u in range(250)]
    ),
    "maximal_matching_joined_keys": lambda: MaximalMatching.from_edges(
        [(1, 112), (11, 12)], nodes=range(113)
    ),
    "cut_tree_later_only": lambda: CutTree.from_edges(
        weighted("1 0 1, 2 1 8, 3 0 6, 3 2 8"),
    ),
    "cut_tree_double_totals": lambda: CutTree.from_edges([(0, 1, 2**53 + 1)]),
    "cut_tree_ring_queue": lambda: CutTree.from_edges(
        [(0, 2, 1)] + [(1, v, 1) for v in range(2, 262)], nodes=range(262)
    ),
    "min_cost_flow_whole_blocks": lambda: parallel_arcs(range(11, 0, -1), 1),
    "min_cost_flow_pivot_limit": lambda: parallel_arcs(range(1200), 1100),
    "min_cost_flow_double_prices": lambda: parallel_arcs([2**55 + 3, 2**55 + 1], 1),
    "general_matching_no_rescan": lambda: GeneralMatching.from_edges(
        weighted("1 0 2, 3 1 12, 5 1 2, 5 4 10, 6 0 13, 6 2 2, 6 3 14, 7 0 20, 7 1 18")
        + weighted("8 4 7, 8 6 15, 8 7 18, 9 3 10")
    ),
    "general_matching_flat_augment": lambda: GeneralMatching.from_edges(
        weighted("1 0 5, 3 2 16, 4 2 9, 4 3 19, 5 4 4, 6 0 7, 6 2 17, 7 5 12, 9 1 17, 9 2 4")
    ),
    "general_matching_fixed_point": lambda: GeneralMatching.from_edges(
        [(0, 1, 2.0**-22), (1, 2, 2.0**-24)]
    ),
}


@pytest.mark.parametrize("name", OVERSIGHTS)
def test_the_bug_shows_and_the_mended_solver_is_right(name):
    assert_the_bug_shows(name, INSTANCES[name]())
