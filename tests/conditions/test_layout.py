"""What a statement says of itself: its pairs, its size and its figures."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import refimpl
from refimpl import CutTree, InputError, Matching, SemiMatching
from refimpl.conditions.exact import ExactGraph, Exactly, product_bound, sum_bound
from refimpl.conditions.fields import Over
from refimpl.conditions.layout import Layout
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.tolerance import relative_error
from refimpl.conditions.witness import LEFT_SET, in_range
from refimpl.problems.answers import Answer, claim_of
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Rationals
from tests.support import matrix


def statement(instance, **parts):
    return criteria_of(instance.problem).statement(instance, claim_of(instance, Answer(**parts)))


def test_pairs_that_are_no_edges_follow_the_edges_with_their_own_amounts():
    edges = Edges.scaled([(0, 0, 5), (0, 1, 6)], 1)
    used = Edges.scaled([(1, 1, 3), (0, 0, 1), (1, 0, 2), (1, 1, 4), (0, 1, 9)], 1)
    layout = Layout.of(edges, used, 2, 2)
    assert [layout.pair(n) for n in range(len(layout.graph.tails))] == [
        (0, 0),
        (0, 1),
        (1, 0),
        (1, 1),
    ]
    assert layout.fields["amount"].numerators.tolist() == [1, 9, 2, 7]
    assert layout.fields["weight"].numerators.tolist() == [5, 6, 0, 0]
    only_strays = Layout.of(Edges.scaled([], 1), used, 2, 2)
    assert only_strays.fields["weight"].numerators.tolist() == [0] * 4
    assert layout.graph.is_edge.truth.tolist() == [True, True, False, False]


def test_the_size_that_decides_whether_z3_is_asked():
    assert statement(Matching.from_edges([(0, 0), (0, 1), (0, 2), (1, 2)]), pairs=[]).size == 4 + 5
    path = [(node, node + 1, 1) for node in range(8)]
    assert statement(CutTree.from_edges(path), tree=path).size == 8 * (16 + 9) // 4


def test_bounds_cover_the_operands_and_the_result():
    for a, b in product((0, 1, 5, 9), repeat=2):
        assert sum_bound(a, b) >= a + b
        assert product_bound(a, b) >= max(a, b, a * b)


def test_a_product_of_fractions_has_both_denominators():
    half, third = (Exactly.of(Rationals.of([Fraction(1, n)])) for n in (2, 3))
    assert (half * third)[0] == Fraction(1, 6)


def test_the_greatest_of_no_entries_is_zero():
    nothing = Exactly.of(np.zeros(0, dtype=bool))
    assert (
        ExactGraph(np.array([]), np.array([]), 0, 0, nothing).greatest_of(nothing, Over.LEFT) == 0
    )


@pytest.mark.parametrize(
    ("instance", "figures"),
    [
        (SemiMatching.from_edges([(0, 0), (1, 0)], right=range(3)), (3, 2, Fraction(8, 9))),
        (SemiMatching.from_edges([(0, 0), (1, 0), (2, 0)]), (6, 3, 0)),
        (SemiMatching.from_edges([]), (0, 0, 0)),
        (
            refimpl.implicit.semi_matching(
                2, lambda u, v: v == 3, left=lambda u: u < 2, right=lambda v: v > 0
            ),
            (3, 2, Fraction(8, 9)),
        ),
    ],
)
def test_idle_machines_count_in_the_figures(instance, figures):
    details = refimpl.solve(instance).details
    assert (details["cost"], details["makespan"], details["variance"]) == figures


def test_an_unknown_problem_is_refused_by_name():
    with pytest.raises(InputError, match="sorting"):
        criteria_of("sorting")


def test_it_may_be_true_that_no_matching_is_full():
    crowded = Matching.from_edges([(0, 0), (1, 0)], right=range(2))
    result = refimpl.check(crowded, {"infeasible": True}, prover="exact")
    assert (result.verdict, result.value) == ("certified", 1)


@pytest.mark.parametrize(
    ("instance", "crowded"),
    [
        (Matching.from_edges([(0, 0), (1, 0)], right=range(3)), ("left", [0, 1], [0])),
        (Matching.from_edges([(0, 0), (0, 1)], left=range(3)), ("right", [0, 1], [0])),
        (Matching.from_edges([(0, 0), (0, 1)], left=range(2)), ("left", [1], [])),
        (Matching.from_edges([(0, 0), (0, 1)]), None),
        (matrix("1 -; 1 -", any_size=True), None),
    ],
)
def test_a_side_that_is_not_full_has_nodes_with_too_few_neighbours(instance, crowded):
    found = refimpl.solve(instance, prover="exact").details.get("too_few_neighbours")
    assert crowded == (found and (found["side"], found["nodes"], found["neighbours"]))


@pytest.mark.parametrize(("entry", "holds"), [(0, True), (1, True), (2, False), ("1/2", False)])
def test_a_set_holds_only_0_and_1(entry, holds):
    field = Exactly.of(Rationals.of([Fraction(entry)]))
    [condition] = in_range({"cut": LEFT_SET}, {"cut": field})
    assert condition.holds.truth.all() == holds


def test_a_share_of_whole_numbers_is_exact():
    assert relative_error(1, 3, Rationals.of([1])) == Fraction(1, 3)
    assert type(relative_error(1, 0, Rationals.of([1]))) is Fraction
