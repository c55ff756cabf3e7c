"""What is said of a wrong cut tree, on a case worked out by hand."""

from fractions import Fraction

import pytest

import refimpl
from refimpl import CutTree
from refimpl.kernel.certificates import result_document
from refimpl.kernel.verifying import verify_document

PATH = CutTree.from_edges([(0, 1, 3), (1, 2, 2), (2, 3, 1)])


def checked(*tree):
    return refimpl.check(PATH, {"tree": list(tree)}, prover="exact")


def test_wrong_pairs_come_worst_first_and_a_cut_shows_each_that_is_too_high():
    result = checked((0, 1, 1), (1, 2, 2), (2, 3, 4))
    assert result.deviations == [(2, 3, 4, 1), (0, 1, 1, 3), (0, 2, 1, 2), (1, 3, 2, 1)]
    summary = result.details["wrong_pairs"]
    figures = [summary[key] for key in ("count", "of", "share", "worst_ratio")]
    assert figures == [4, 6, Fraction(2, 3), 4]
    assert [proof.get("cut") for proof in summary["proofs"]] == [0, None, None, 0]
    assert summary["cuts"] in ([[3]], [[0, 1, 2]])


@pytest.mark.parametrize(("weight", "ratio"), [(0, "inf"), (-1, "inf"), ("1/2", 2)])
def test_the_worst_ratio(weight, ratio):
    result = checked((0, 1, 3), (1, 2, 2), (2, 3, weight))
    assert result.details["wrong_pairs"]["worst_ratio"] == ratio


def test_a_claim_below_a_true_value_of_zero_has_no_ratio():
    apart = CutTree.from_edges([], nodes=range(2))
    result = refimpl.check(apart, {"tree": [(0, 1, -1)]}, prover="exact")
    assert result.details["wrong_pairs"]["worst_ratio"] == "inf"


def test_right_values_can_come_with_a_wrong_cut():
    result = checked((0, 1, 3), (0, 2, 2), (2, 3, 1))
    assert (result.deviations, result.details) == ([], {"wrong_cuts": [[0, 1, 3, 5]]})


def test_the_least_of_all_cuts_is_stated_and_a_wrong_edge_is_named():
    assert checked((0, 1, 3), (1, 2, 2), (2, 3, 1)).details == {"global_minimum_cut": 1}
    wrong = refimpl.check(PATH, [(0, 1, 3), (1, 2, 2), (2, 3, 9)], tolerance=0.5, prover="exact")
    assert "the tree edge (2, 3) weighs 9" in wrong.reason


def test_a_negative_claim_is_no_worse_than_a_claim_of_zero():
    result = checked((0, 1, 0), (1, 2, 2), (2, 3, -1))
    assert [(u, v) for u, v, *_ in result.deviations] == [(0, 1), (0, 2), (0, 3), (1, 3), (2, 3)]


@pytest.mark.parametrize(
    ("side", "shows"), [([0], True), ([1, 2], True), ([2], False), ([1], False)]
)
def test_a_cut_shows_a_pair_only_if_it_parts_them_and_has_their_true_value(side, shows):
    """The pair is (0, 1). The side [2] weighs 1 but keeps them together, and [1] weighs 2."""
    even = CutTree.from_edges([(0, 1, 1), (1, 2, 1)])
    document = result_document(refimpl.check(even, [(0, 1, 5), (1, 2, 1)], prover="exact"))
    document["details"]["wrong_pairs"] |= {"proofs": [{"cut": 0}], "cuts": [side]}
    assert ("is not true" not in verify_document(document).reason) == shows
