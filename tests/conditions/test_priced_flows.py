"""The borders of minimum-cost flow's conditions, and its figures, worked out by hand."""

import pytest

from refimpl import MinCostFlow
from refimpl.conditions.min_cost_flow.priced_flows import defect
from refimpl.kernel.documents import instance_from
from refimpl.kernel.verdicts import Candidate
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import Answer, claim_of
from refimpl.problems.errors import UndecidedError
from tests.conditions.priced_cases import (
    FREE,
    INFEASIBLE,
    ONE_UNIT,
    PIPE,
    TERMINALS,
    TWO_WAYS,
    endless,
    flow,
    network,
    prices,
)
from tests.conditions.test_each_condition import numbers
from tests.conditions.test_min_cost_flow import failing


def candidate(document, answer):
    instance = instance_from(document)
    return Candidate(instance, claim_of(instance, Answer(**answer)))


def proved(document, answer, witness):
    found = candidate(document, answer)
    assert found.prove(by_position(found.instance, found.parts, witness)) is None
    return found


@pytest.mark.parametrize("supply", [1, -1])
def test_a_node_may_send_neither_less_nor_more_than_its_supply(supply):
    lopsided = network((0, 1, 1, 0), supplies=[[0, supply]])
    assert failing(lopsided, flow(0), prices(0, 0)) == ["supplies-met"]


def test_an_arc_that_is_dear_by_ever_so_little_must_be_at_its_least():
    close = network((0, 1, 2, 1), (0, 1, 2, "1.5"), **ONE_UNIT)
    assert failing(close, flow(0, 1), prices(0, 1)) == ["dear-arcs-least"]


def test_a_row_with_no_arc_may_carry_nothing():
    assert failing(TWO_WAYS, {"flow": [[0, 1, 1], [1, 0, 0]]}, prices(0, 1)) == []


FORCED = network((0, 1, 2, 0, 1), **TERMINALS)
DEAD_END = network((0, 1, 1, 0), (0, 2, 2, 0, 1), **TERMINALS)


@pytest.mark.parametrize(
    ("document", "stranded", "names"),
    [
        (FREE, [1], ["set-cannot-balance"]),  # a demand of 2, and just 2 can enter
        (FORCED, [0], ["terminals-stay-together"]),
        (DEAD_END, [0, 1], []),
        (network((0, 1, 1, 0), (1, 0, 1, 0), **ONE_UNIT), [0], ["set-cannot-balance"]),
        (network((0, 1, 3, 0), (1, 0, 5, 0, 3), **ONE_UNIT), [0], []),  # 3 must come back
        (network((0, 1, 0, 0), (1, 0, "inf", 0), **ONE_UNIT), [0], []),
    ],
)
def test_which_sets_are_stranded(document, stranded, names):
    assert failing(document, INFEASIBLE, {"stranded": stranded}) == names


def test_a_node_is_in_a_set_once_or_not_at_all():
    """Counted twice, a supply that can leave would seem stranded."""
    fault = "the condition sets-are-0-or-1 fails at node 0"
    assert candidate(FREE, INFEASIBLE).prove(numbers(stranded=[2, 0])) == fault
    assert candidate(PIPE, flow(1)).prove(numbers(cut=[2, 0], potentials=[0, 0])) == fault


@pytest.mark.parametrize(
    ("arc", "amount", "supply", "total"),
    [
        ((5, 0, 2), 3, 3, 0),
        ((5, 0, 2), 8, 8, 3),
        ((5, 0, 2), 1, 1, 1),
        (("inf", 0, 2), 8, 8, 0),
        ((5, 0, 2), 3, 4, 2),  # 1 is missing at each end
        ((5, 0, 2), 8, 4, 11),
    ],
)
def test_the_defect_adds_up_all_that_is_out_of_bounds_or_balance(arc, amount, supply, total):
    document = network((0, 1, *arc), supplies=[[0, supply], [1, -supply]])
    statement = candidate(document, flow(amount)).statement
    assert defect(statement.graph, statement.network, statement.flow)[0] == total


@pytest.mark.parametrize(("supply", "total"), [(3, 3), (-3, 3)])
def test_a_surplus_and_a_shortage_each_count_once(supply, total):
    statement = candidate(network((0, 1, 1, 0), supplies=[[0, supply]]), flow(0)).statement
    assert defect(statement.graph, statement.network, statement.flow)[0] == total


NARROW = network((0, 1, 3, 0), (1, 0, 9, 0, 1), supplies=[[0, 5], [1, -5]])
LOOP = network((0, 1, "inf", -3), (1, 0, "inf", 1), (0, 1, 1, 7))


@pytest.mark.parametrize(
    ("case", "details"),
    [
        ((TWO_WAYS, flow(1, 0), prices(0, 1)), {}),
        ((PIPE, flow(1), prices(0, 0) | {"cut": [0]}), {"amount_sent": 1}),
        (
            (NARROW, INFEASIBLE, {"stranded": [0]}),
            {"stranded_nodes": [0], "their_supply": 5, "most_out": 2},
        ),
        (
            (NARROW, INFEASIBLE, {"stranded": [1]}),
            {"stranded_nodes": [1], "their_demand": 5, "most_in": 2},
        ),
        (
            (LOOP, *endless([0, 0, 0], [1, 1, 0])),
            {"endless_arcs": [[0, 1], [1, 0]], "their_cost": -2},
        ),
    ],
)
def test_what_a_result_says_beyond_its_verdict(case, details):
    assert proved(*case).certified().details == details


def test_a_cost_must_be_the_flows_own_and_a_word_has_none():
    misstated = candidate(TWO_WAYS, flow(1, 0) | {"value": 2}).statement
    assert misstated.misstatement() == "the value is 1, not the claimed 2"
    word = candidate(NARROW, INFEASIBLE | {"value": 2}).statement
    assert word.misstatement() == "the instance is infeasible, so there is no least cost"
    with pytest.raises(UndecidedError, match="asked for its cost"):
        word.value  # noqa: B018


def test_a_claim_that_no_flow_exists_is_sized_by_every_set_of_nodes():
    """The size decides whether z3 is asked, and z3 may have to try them all."""
    path = MinCostFlow.from_edges([(0, 1, 1, 0), (1, 2, 1, 0)]).to_dict()
    assert candidate(path, {"flow": []}).statement.size == 2 + 3
    assert candidate(path, INFEASIBLE).statement.size == 2 + 3 + 8
