"""What a result says of nodes that stay free, from witnesses written by hand."""

from fractions import Fraction

import pytest

from refimpl import Assignment, GeneralMatching
from refimpl.conditions import capacities, general_matching
from refimpl.conditions.exact import ExactGraph, Exactly, violations
from refimpl.kernel.verdicts import Candidate
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import Answer, claim_of
from refimpl.problems.edges import indices
from tests.conditions.odd_set_cases import PATH, of_size, witness
from tests.conditions.test_each_condition import cover, labels


def proved(instance, pairs, given):
    candidate = Candidate(instance, claim_of(instance, Answer(pairs=pairs)))
    assert candidate.prove(by_position(instance, candidate.parts, given)) is None
    return candidate


def test_of_sides_with_as_many_places_the_left_is_named_without_its_closed_nodes():
    instance = Assignment.from_matrix(
        [[0, None], [0, None], [0, None]], left_capacity=[2, 1, 0], right_capacity=[1, 2]
    )
    given = labels([0] * 3, [0] * 2) | cover([], [0]) | {"offset": 0}
    crowd = {"side": "left", "nodes": [0, 1], "places": 3, "most_pairs": 1}
    assert proved(instance, [(0, 0)], given).certified().details == {"unfilled_places": crowd}


def test_the_odd_groups_are_the_odd_pieces_and_each_node_in_no_piece():
    edges = [(0, 1), (1, 7), (1, 2), (2, 3), (3, 4), (2, 4), (5, 6)]
    instance = GeneralMatching.from_edges(edges, nodes=range(8))
    given = witness([0] * 8, offset=1, barrier=[1], pieces=[[2, 3, 4], [5, 6]])
    assert proved(instance, [(0, 1), (2, 3), (5, 6)], given).certified().details == {
        "too_many_odd_groups": {"barrier": [1], "groups": [[0], [2, 3, 4], [7]]}
    }


def test_nothing_is_said_if_no_node_is_free():
    assert proved(PATH, [(0, 1), (2, 3)], of_size([0], [[1, 2, 3]])).certified().details == {}


@pytest.mark.parametrize(("any_size", "gap"), [(True, Fraction(1, 100)), (False, None)])
def test_a_tolerance_covers_a_missing_pair_only_if_any_size_will_do(any_size, gap):
    instance = GeneralMatching.from_edges([(0, 1, 99), (2, 3, 1)], any_size=any_size)
    given = witness([99, 0, 1, 0], offset=0, barrier=[0, 2], pieces=[])
    result = proved(instance, [(0, 1), (2, 3)], given).judge(Answer(pairs=[(0, 1)]), Fraction(1, 2))
    assert (bool(result), result.gap) == (any_size, gap)


@pytest.mark.parametrize("is_edge", [0, 1])
def test_only_an_edge_needs_covering(is_edge):
    no, gain = Exactly.of(0), Exactly.of(5)
    g = ExactGraph(indices([0]), indices([0]), 1, 1, Exactly.of(is_edge))
    sets = (name + end for name in ("pieces", "odd_sets") for end in ("", "_around", "_full"))
    f = dict.fromkeys(["amount", "is_loop", "barrier", "labels", *sets], no)
    for conditions in (
        capacities.is_largest(g, no, (no, no), (no, no)),
        capacities.is_heaviest(g, gain, no, (no, no), (no, no)),
        general_matching.is_largest(g, f),
        general_matching.is_heaviest(g, f, gain, 0),
    ):
        assert len(list(violations(conditions))) == is_edge
