"""Each planted bug is real: an instance within the solver's promises shows it."""

import pytest

from refimpl import Assignment, CutTree, Matching, MaxFlow, MaximalMatching, SemiMatching
from refimpl.testing import assert_solves
from tests.audit.planted.limits import LIMITS, RIGHT


def complete(left, right):
    return [(u, v) for u in left for v in right]


def path(length):
    return [(u, u + 1) for u in range(length)]


def chain(length):
    """The last left node moves every other one along."""
    return [(u, v) for u in range(length) for v in (u, u + 1)] + [(length, 0)]


def network(edges, source, sink):
    size = 1 + max(max(u, v) for u, v, _ in edges)
    return MaxFlow.from_edges(edges, source, sink, nodes=range(size))


def two_layers(width):
    left, right = range(2, 2 + width), range(2 + width, 2 + 2 * width)
    ends = [(0, u, width) for u in left] + [(v, 1, width) for v in right]
    return network(ends + [(u, v, 1) for u, v in complete(left, right)], 0, 1)


def fed_path(length):
    """Every node of a path to the sink gets one unit, the nearest first."""
    feeds = [(0, v, 1) for v in range(2, length)]
    return network(feeds + [(v, v - 1, length) for v in range(2, length)], 0, 1)


SHOWN_BY = {
    "byte_stamps": lambda: Matching.from_edges([(u, u) for u in range(256)]),
    "adjacency_rows_of_100": lambda: Matching.from_edges(complete(range(101), range(101))),
    "recursive_search": lambda: Matching.from_edges(chain(3000)),
    "unmarks_on_return": lambda: Matching.from_edges(complete(range(21), range(20))),
    "million_for_no_edge": lambda: Assignment.from_edges(
        [(u, u, -(10**5)) for u in range(7)] + [(u, v, 10**5) for u, v in path(6)]
    ),
    "single_precision": lambda: Assignment.from_matrix([[2**24, 2**24 + 1]]),
    "slack_epsilon": lambda: Assignment.from_matrix([[2e-12, 1e-12], [9e-12, 1e-12]]),
    "twelve_best_per_row": lambda: Assignment.from_matrix([list(range(13))] * 13),
    "forty_hops": lambda: SemiMatching.from_edges(chain(45)),
    "signed_byte_loads": lambda: SemiMatching.from_edges(complete(range(258), range(2))),
    "loads_in_buckets": lambda: SemiMatching.from_edges(complete(range(32), range(2))),
    "residual_epsilon": lambda: network([(0, 1, 1e-11)], 0, 1),
    "as_many_paths_as_nodes": lambda: two_layers(4),
    "small_infinity": lambda: network([(0, 1, 2**62)], 0, 1),
    "heights_below_500": lambda: fed_path(600),
    "short_arc_numbers": lambda: network([(0, 1, 1)] * 4097, 0, 1),
    "clears_too_little": lambda: network([(0, 2, 5), (2, 1, 1)], 0, 1),
    "never_swaps": lambda: CutTree.from_edges([(0, 2, 1), (1, 2, 2)], nodes=range(3)),
    "sums_in_16_bits": lambda: CutTree.from_edges([(0, 1, 30000)] * 3),
    "taken_in_1024_bits": lambda: MaximalMatching.from_edges(path(1030)),
    "twenty_rounds_of_handshakes": lambda: MaximalMatching.from_edges(path(50)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LIMITS)
def test_the_bug_is_real(name):
    problem, solver, options = LIMITS[name]
    instance, tolerance = SHOWN_BY[name](), options.get("tolerance")
    with pytest.raises(AssertionError, match="FAULT"):
        assert_solves(instance, solver, tolerance=tolerance, case_timeout=2, after=[instance])
    right = next(solver for kind, solver, _ in RIGHT.values() if kind == problem)
    assert_solves(instance, right, case_timeout=60)
