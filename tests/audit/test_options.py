"""Audits with capacities and prices, which a solver gets only on request."""

import pytest

from refimpl import Assignment, InputError
from refimpl.audit.asking import Asked
from refimpl.audit.families import families_for
from refimpl.audit.large import FIRST_RUNG, Case
from refimpl.audit.probing import prepared
from refimpl.audit.sketch import Sketch
from refimpl.testing import assert_solves
from tests.audit.zoo import ZOO, right
from tests.support import matrix

OPTIONS = ["left_capacity", "right_capacity", "unmatched"]


@pytest.mark.parametrize("option", [None, *OPTIONS])
def test_small_and_large_graphs_have_just_the_option_that_is_asked_for(option):
    asked = {option: True} if option else {}
    plan = prepared(Asked(problem="assignment", solver=right, **asked).plan())
    small = plan.batches("small").sample(25, "a key")
    large = [Case(plan, family, FIRST_RUNG).sketch() for family in families_for(Assignment)[:6]]
    for sketches in (small, large):
        assert {name for each in sketches for name in each.instance().options} == set(asked)


@pytest.mark.parametrize("options", [OPTIONS[:2], OPTIONS[2:]])
def test_a_right_solver_passes_every_profile(options):
    asked = dict.fromkeys(options, True)
    audit = Asked(problem="assignment", solver=right, cases=15, size=6, case_timeout=60, **asked)
    assert not audit.run().findings


def test_a_pair_taken_twice_shrinks_to_one_edge_with_two_places_at_each_end():
    problem, solver, options = ZOO["copies_the_nodes_of_both_sides"]
    small = {"profiles": "small", "cases": 25, "size": 5, "case_timeout": 60}
    instance = (
        Asked(problem=problem, solver=solver, **small, **options)
        .run()
        .findings[0][1]
        .fault.instance
    )
    assert (len(instance.edges), Sketch.of(instance).places) == (1, ((2,), (2,)))


@pytest.mark.parametrize(
    "asked",
    [
        {"solver": right, "input": "matrix"},
        {"adapter": "scipy.linear_sum_assignment"},
        {"solver": right, "exhaustive": 2},
        {"solver": right, "unmatched": True},
        {"solver": right, "problem": "matching"},
    ],
)
def test_capacities_are_refused_where_they_would_be_lost(asked):
    with pytest.raises(InputError, match="capacities"):
        Asked(**{"problem": "assignment", "right_capacity": True} | asked).plan()


def test_a_replay_does_not_lose_them_either():
    with pytest.raises(InputError, match="JSON shape"):
        assert_solves(matrix("1 2", left_capacity=2), right, input="matrix")
