"""The conditions of minimum-cost flow, in the kernel and in the second checker."""

import json
from fractions import Fraction

import pytest

import refimpl
from refimpl import MinCostFlow, standalone
from refimpl.conditions.exact import violations
from refimpl.conditions.witness import OnNumbers
from refimpl.kernel.certificates import result_document
from refimpl.kernel.documents import instance_from
from refimpl.kernel.verdicts import Candidate
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import claim_of
from refimpl.problems.parts import from_parts
from tests.conditions.priced_cases import CASES, INFEASIBLE, ONE_UNIT, TERMINALS, endless, network


def failing(document, answer, given):
    instance = instance_from(document)
    candidate = Candidate(instance, claim_of(instance, from_parts(instance, answer)))
    on, statement = OnNumbers(by_position(instance, candidate.parts, given)), candidate.statement
    broken = [v.name for v in violations([*statement.feasible(on), *statement.optimal(on)])]
    second = standalone.MinCostFlow(document)
    read = second.read_answer(answer)
    conditions = second.named(second.feasible(read), second.optimal(read, given))
    assert [name for name, holds in conditions if not holds] == broken
    return broken


@pytest.mark.parametrize("name", CASES)
def test_an_answer_that_only_this_condition_stops(name):
    assert failing(*CASES[name]) == [name]


def test_an_endless_cycle_counts_only_beside_a_feasible_flow():
    stuck = network((0, 0, "inf", -1), **ONE_UNIT)
    assert failing(stuck, *endless([0], [1])) == ["supplies-met"]


def test_a_saving_that_sends_less_is_no_gain():
    assert failing(network((1, 0, "inf", -1), **TERMINALS), *endless([0], [1])) == ["cycle-gains"]
    assert failing(network((0, 1, "inf", 9), **TERMINALS), *endless([0], [1])) == []


@pytest.mark.parametrize("stranded", [[0], [1]])
def test_an_arc_without_a_limit_strands_nothing_and_is_never_full(stranded):
    wide = network((0, 1, "inf", 1), **ONE_UNIT)
    assert failing(wide, INFEASIBLE, {"stranded": stranded}) == ["set-cannot-balance"]
    assert failing(network((0, 1, "0.5", 1), **ONE_UNIT), INFEASIBLE, {"stranded": stranded}) == []
    potentials = {"potentials": [[0, 0], [1, 2]]}
    assert failing(wide, {"flow": [[0, 1, 1]]}, potentials) == ["cheap-arcs-full"]


@pytest.mark.parametrize(("total", "cost"), [(-2, -11), (0, -9), (1, -5), (4, 7), (20, 135)])
def test_one_total_fills_the_cheapest_arc_first(total, cost):
    arcs = [(0, 1, "inf", 8), (0, 1, 1, 4, -3), (0, 1, 3, 1, 1)]
    instance = MinCostFlow.from_edges(arcs, {0: total, 1: -total})
    result = refimpl.check(instance, {"flow": [(0, 1, total)]})
    assert (result.verdict, result.value) == ("certified", refimpl.solve(instance).value)
    assert result.value == cost


DEAR = MinCostFlow.from_edges([(0, 1, 10, 0), (1, 2, 10, 10**9)], {0: 4, 2: -4})
PIPES = MinCostFlow.from_edges([(0, 1, 4, 0), (2, 2, 1, -5)], source=0, sink=1)


@pytest.mark.parametrize(
    ("instance", "answer", "gap"),
    [
        (DEAR, {"flow": [(0, 1, "3.9"), (1, 2, 4)]}, Fraction(1, 20)),  # no cost hides a leak
        (DEAR, {"value": 5 * 10**9}, Fraction(1, 4)),
        (PIPES, {"flow": [(0, 1, 3), (2, 2, 1)]}, Fraction(1, 4)),
        (PIPES, {"flow": [(0, 1, 4), (2, 2, "0.9")]}, Fraction(1, 10)),
        (PIPES, {"flow": [(0, 1, 4), (2, 2, 1), (1, 2, "1e-9")]}, None),
        (PIPES, INFEASIBLE, None),
        (MinCostFlow.from_edges([(0, 1, "0.999", 1)], {0: 1, 1: -1}), [(0, 1, 1)], None),
    ],
)
def test_a_tolerance_covers_just_the_gap(instance, answer, gap):
    for tolerance in (gap, gap * Fraction(99, 100)) if gap else ("0.9",):
        result = refimpl.check(instance, answer, tolerance=tolerance)
        assert (bool(result), result.gap) == (tolerance == gap, gap)
        second = standalone.verify(json.loads(json.dumps(result_document(result))))
        assert (second.status == 0, second.gap) == (tolerance == gap, gap)
