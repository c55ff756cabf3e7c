"""Values, errors and the places that conditions speak of, on cases worked out from definitions."""

from fractions import Fraction

import numpy as np
import pytest

import refimpl
from refimpl import CutTree, Matching, MaxFlow, MaximalMatching, SemiMatching
from refimpl.conditions.criteria import Statement
from refimpl.conditions.exact import ExactGraph, Exactly
from refimpl.conditions.fields import Over
from refimpl.conditions.flows import Network, cut_capacity, flow_defect
from refimpl.conditions.tolerance import relative_error
from refimpl.problems.numbers import Rationals
from tests.support import matrix

RIGHT_ANSWERS = [
    (matrix("1 5 2; -3 7 -"), {"pairs": [(0, 2), (1, 1)]}, 9),
    (matrix("2 5 2; -3 7 -", minimize=True), {"pairs": [(0, 2), (1, 0)]}, -1),
    (Matching.from_edges([(0, 0), (1, 0), (2, 0), (3, 1), (3, 2)]), {"pairs": [(0, 0), (3, 2)]}, 2),
    (
        SemiMatching.from_edges([(0, 0), (1, 0), (2, 0), (3, 1), (3, 0)]),
        {"pairs": [(0, 0), (1, 0), (2, 0), (3, 1)]},
        7,
    ),
    (
        MaxFlow.from_edges([(0, 1, 9), (1, 0, 1), (1, 2, 3), (2, 0, 4)], 0, 2),
        {"flow": [(0, 1, 4), (1, 0, 1), (1, 2, 3)]},
        3,
    ),
    (
        MaximalMatching.from_edges([(0, 0), (0, 1), (1, 2), (2, 3), (3, 3)], nodes=range(4)),
        {"pairs": [(1, 2)]},
        1,
    ),
    (CutTree.from_edges([(0, 1, 2), (1, 2, 3)]), {"tree": [(0, 1, 2), (2, 1, 3)]}, 5),
    (CutTree.from_edges([], nodes=[0]), {"tree": []}, 0),
    (CutTree.from_edges([]), {"tree": []}, 0),
]


@pytest.mark.parametrize(("instance", "answer", "value"), RIGHT_ANSWERS)
def test_a_right_answer_passes_with_its_value_and_each_condition_spans_its_domain(
    instance, answer, value, monkeypatch
):
    sizes = {Over.LEFT: len(instance.left), Over.RIGHT: len(instance.right), Over.WHOLE: 1}
    first_violation = Statement.first_violation

    def measured(statement, conditions):
        conditions = list(conditions)
        for condition in conditions:
            assert len(condition.holds.truth) == sizes.get(
                condition.over, len(condition.holds.truth)
            )
            assert instance.bipartite or condition.over is not Over.RIGHT
        return first_violation(statement, conditions)

    monkeypatch.setattr(Statement, "first_violation", measured)
    result = refimpl.check(instance, answer, prover="exact")
    assert (result.verdict, result.value) == ("certified", value)


def test_values_on_diagrams_are_summed_over_the_right_nodes():
    tasks = refimpl.implicit.semi_matching(2, left=lambda u: u < 2, right=lambda v: v == 3)
    assert refimpl.solve(tasks).value == 3


def test_on_diagrams_a_pair_that_is_no_edge_need_not_be_touched():
    assert refimpl.solve(refimpl.implicit.maximal_matching(2, lambda u, v: u + v == 1)).value == 1


def field(*values):
    return Exactly.of(Rationals.of(values))


PATH = ExactGraph(np.array([0, 1, 2]), np.array([1, 2, 3]), 4, 4, field(1, 1, 1))
NETWORK = Network(field(5, 0, 7), field(0, 1, 0), field(1, 0, 0, 0), field(0, 0, 0, 1))


@pytest.mark.parametrize(
    ("flow", "defect"),
    [
        ((4, 4, 4), 0),
        ((8, 8, 8), 3 + 1),
        ((-2, -2, -2), 6),
        ((1, 3, 3), 2),
        ((3, 3, 1), 2),
        ((Fraction(1, 2), 0, Fraction(1, 4)), Fraction(3, 4)),
    ],
)
def test_a_flows_defect_adds_up_every_breach(flow, defect):
    assert flow_defect(PATH, NETWORK, field(*flow))[0] == defect


def test_a_cuts_capacity_counts_the_leaving_arcs():
    assert cut_capacity(PATH, field(5, 6, 7), field(1, 0, 1, 0))[0] == 12


@pytest.mark.parametrize(
    ("error", "optimum", "weights", "share"),
    [
        (-1, 4, [99], "1/4"),
        (1, -4, [99], "1/4"),
        (-2, 0, [99, 0], "2"),
        (2, 0, [Fraction(-1, 4), -9], "8"),
    ],
)
def test_an_error_is_a_share_of_the_optimum(error, optimum, weights, share):
    assert relative_error(error, optimum, Rationals.of(weights)) == Fraction(share)
