"""The gap of each kind of error, worked out by hand, and the errors that no tolerance covers."""

from fractions import Fraction

import pytest

import refimpl
from refimpl import CutTree, Matching, MaxFlow, SemiMatching
from tests.support import matrix

NETWORK = MaxFlow.from_edges([(0, 1, 10), (1, 2, 12), (2, 3, "inf"), (3, 4, 15)], 0, 4)
PATH = CutTree.from_edges([(0, 1, 10), (1, 2, 20)])
TREE = [(0, 1, 10), (1, 2, 20)]


def along(amount):
    return [(node, node + 1, amount) for node in range(4)]


def checked(instance, answer, **options):
    return refimpl.check(instance, answer, prover="exact", **options)


@pytest.mark.parametrize(
    ("instance", "answer", "gap"),
    [
        (matrix("10 1; 1 10", any_size=True), {"pairs": [(0, 0)]}, "1/2"),
        (matrix("10 1; 1 10"), {"pairs": [(0, 0), (1, 1)], "value": 21}, "1/20"),
        (SemiMatching.from_edges([(0, 0), (1, 0), (1, 1)]), {"pairs": [(0, 0), (1, 0)]}, "1/2"),
        (NETWORK, {"flow": along(9)}, "1/10"),
        (NETWORK, {"flow": [*along(9), (0, 2, 0)]}, "1/10"),
        (NETWORK, {"flow": along(10), "value": 8}, "1/5"),
        (NETWORK, {"flow": along(10), "cut": [0, 1]}, "1/5"),
        (NETWORK, {"flow": [(0, 1, 10), (1, 2, 10), (2, 3, 10), (3, 4, 7)]}, "3/10"),
        (PATH, {"tree": [(0, 1, 11), (1, 2, 20)]}, "1/10"),
        (PATH, {"tree": [(0, 1, "10.001"), (1, 2, 20)]}, "1/10000"),
        (PATH, {"tree": TREE, "value": 33}, "1/10"),
        (
            CutTree.from_edges([(0, 1, 10), (0, 2, 1), (1, 2, 1)]),
            {"tree": [(0, 1, 11), (1, 2, 3)]},
            "1/2",
        ),
        (
            CutTree.from_edges([(0, 1, 5), (0, 2, 5), (1, 2, 6)]),
            {"tree": [(1, 0, 10), (0, 2, 10)]},
            "1/10",
        ),
    ],
)
def test_an_answer_passes_at_its_gap_and_not_below(instance, answer, gap):
    gap = Fraction(gap)
    passed, failed = (
        checked(instance, answer, tolerance=t) for t in (gap, gap * Fraction(99, 100))
    )
    assert (passed.verdict, passed.gap, passed.reason) == ("certified", gap, None)
    assert (failed.verdict, failed.gap) == ("refuted", gap)
    assert checked(instance, answer).verdict == "refuted"


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (matrix("10 1; 1 10"), {"pairs": [(0, 0)]}),
        (matrix("10 1; 1 10"), {"pairs": [(0, 0), (1, 0)]}),
        (Matching.from_edges([(0, 0), (1, 1)]), {"pairs": [(0, 0)]}),
        (Matching.from_edges([(0, 0)]), {"infeasible": True}),
        (NETWORK, {"flow": [*along(10), (0, 2, 1)]}),
        (NETWORK, {"flow": [*along(10), (0, 2, -1)]}),
        (NETWORK, {"flow": along(10), "cut": [0, 1, 2]}),
        (NETWORK, {"flow": along(10), "cut": [1]}),
        (NETWORK, {"flow": along(10), "cut": [0, 4]}),
        (PATH, {"tree": TREE[:1]}),
    ],
)
def test_what_is_no_rounding_never_passes(instance, answer):
    result = checked(instance, answer, tolerance=0.999)
    assert (result.verdict, result.gap) == ("refuted", None)


def test_past_the_tolerance_the_reason_is_the_largest_error():
    answer = {"pairs": [(0, 1), (1, 0)], "value": 40}
    assert "not the claimed 40" in checked(matrix("10 9; 9 10"), answer, tolerance=0.5).reason
    tied = checked(matrix("10 9; 9 10"), answer | {"value": 22}, tolerance=0.01)
    assert "not the claimed" not in tied.reason


@pytest.mark.parametrize(
    ("cut", "verdict"),
    [([0], "certified"), ([0, 1], "refuted"), ([1], "refuted"), ([0, 4], "refuted")],
)
def test_a_claimed_cut_is_judged_and_kept(cut, verdict):
    result = checked(NETWORK, {"flow": along(10), "cut": cut})
    assert (result.verdict, result.answer.cut) == (verdict, cut)


def test_of_two_least_cuts_the_claimed_one_is_kept_and_a_missing_one_is_supplied():
    tied, flow = MaxFlow.from_edges([(0, 1, 1), (1, 2, 1)], 0, 2), [(0, 1, 1), (1, 2, 1)]
    for cut in ([0], [0, 1]):
        assert checked(tied, {"flow": flow, "cut": cut}).answer.cut == cut
    assert checked(NETWORK, {"flow": along(10)}).answer.cut == [0]
