"""Where a broken condition is said to fail."""

import pytest

from refimpl.conditions.exact import violations
from refimpl.conditions.witness import OnNumbers
from refimpl.kernel.documents import instance_from
from refimpl.kernel.verdicts import Candidate
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import claim_of
from refimpl.problems.parts import from_parts
from tests.conditions import odd_set_cases, priced_cases
from tests.conditions.test_each_condition import CASES, labels, roomy


def places(instance, answer, witness=None):
    parts = answer if isinstance(answer, dict) else {"pairs": answer}
    candidate = Candidate(instance, claim_of(instance, from_parts(instance, parts)))
    statement = candidate.statement
    if statement.infeasibility:
        return [statement.place(statement.infeasibility)]
    on = OnNumbers(by_position(instance, candidate.parts, witness))
    return list(map(statement.place, violations(statement.optimal(on))))


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("left-within-capacity", "left node 0"),
        ("right-within-capacity", "right node 0"),
        ("left-cover-is-full", "left node 0"),
        ("right-cover-is-full", "right node 0"),
        ("unfilled-left-labels-zero", "left node 0"),
        ("unfilled-right-labels-zero", "right node 0"),
        ("left-labels-cover-price", "left node 0"),
        ("right-labels-cover-price", "right node 0"),
        ("free-left-labels-at-price", "left node 0"),
        ("free-right-labels-at-price", "right node 0"),
    ],
)
def test_a_node_is_named_with_its_side(name, place):
    assert places(*CASES[name]) == [place]


def test_a_negative_label_is_named_with_its_side():
    assert places(roomy("-1"), [(0, 0)], labels([-1, 0], [0, 0])) == ["left node 0"]
    assert places(roomy("-1"), [(0, 0)], labels([0, 0], [-1, 0])) == ["right node 0"]


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("barrier-is-matched", "node 3"),
        ("labels-not-negative", "node 0"),
        ("free-labels-zero", "node 2"),
    ],
)
def test_a_node_of_any_graph_has_no_side(name, place):
    assert places(*odd_set_cases.CASES[name]) == [place]


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("rows-fit-arcs", "(0, 1)"),
        ("flow-meets-lower-bound", "arc 2 (0, 1)"),
        ("supplies-met", "node 0"),
        ("cycle-is-closed", "node 0"),
        ("cycle-gains", "the witness"),
    ],
)
def test_in_a_priced_network_it_is_a_row_an_arc_a_node_or_the_witness(name, place):
    document, *case = priced_cases.CASES[name]
    assert places(instance_from(document), *case) == [place]
