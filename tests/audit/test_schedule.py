"""The order of the large graphs, on a clock that the tests set."""

import math

import pytest

from refimpl.audit.large import AS_BUILT, MIRRORED, RAISED
from refimpl.audit.schedule import Schedule
from tests.audit.test_graphs import plan


def tried(seconds_for, budget=12, problem="max-flow", overflows=False, **options):
    schedule, cases = Schedule(plan(problem, **options), overflows=overflows), []
    while case := schedule.next_within(budget):
        seconds = seconds_for(case)
        schedule.record(case, seconds if seconds < 2 else None)
        budget -= min(seconds, 2)
        cases.append(case)
    return cases, schedule.untried


def by_edges(case):
    return 0.001 + 1e-5 * case.size * (case.size * case.family.share if case.is_dense else 3)


def largest(cases, family, variant=AS_BUILT):
    return max(c.size for c in cases if (c.family.name, c.variant) == (family, variant))


def test_with_time_enough_every_variant_reaches_its_last_size():
    cases, untried = tried(by_edges, budget=math.inf)
    assert untried == []
    assert (largest(cases, "long path", RAISED), largest(cases, "dense")) == (2052, 260)


def test_one_slow_family_does_not_hold_the_others_back():
    cases, untried = tried(lambda c: c.size**2 / 1e5 if c.family.name == "ak" else by_edges(c))
    assert untried
    assert largest(cases, "ak") <= 516
    assert largest(cases, "long path") == 2052
    assert largest(cases, "long path", RAISED) >= 1028


@pytest.mark.parametrize(
    ("problem", "family"),
    [
        ("cut-tree", "long path"),
        ("max-flow", "tributaries"),
        ("min-cost-flow", "dear path"),
        ("general-matching", "windmill"),
        ("matching", "long augmenting path"),
    ],
)
def test_a_slow_solver_is_still_taken_past_the_depth_of_a_stack(problem, family):
    cases, _ = tried(lambda c: 1.5e-6 * c.size**2 * (1 + 30 * c.is_dense), problem=problem)
    assert largest(cases, "mosaic") < 1028 <= largest(cases, family)


@pytest.mark.parametrize("seconds_at_48", [1.9, 9])
def test_a_solver_that_is_slow_on_dense_graphs_gets_only_sparse_ones(seconds_at_48):
    def seconds(case):
        return seconds_at_48 * (case.size / 48) ** 4 if case.is_dense else by_edges(case)

    cases, _ = tried(seconds, problem="cut-tree")
    assert {case.family.name for case in cases if case.is_dense} == {"dense"}
    assert largest(cases, "long path") == 2052


def test_a_solver_that_is_late_on_a_sparse_graph_gets_no_larger_one():
    cases, untried = tried(lambda case: 9 if case.size > 20 else 0.01)
    assert ([case.size for case in cases if case.size > 20], untried) == ([24], [])


@pytest.mark.parametrize("problem", ["max-flow", "matching"])
def test_no_graph_is_tried_again_as_another_familys_mirror_image(problem):
    cases = Schedule(plan(problem, size=68)).untried
    graphs = {
        variant: {c.family.name: c.sketch().edges for c in cases if c.variant == variant}
        for variant in (AS_BUILT, MIRRORED)
    }
    for name, mirrored in graphs[MIRRORED].items():
        assert {other for other, built in graphs[AS_BUILT].items() if built == mirrored} <= {name}


def test_one_delay_does_not_end_a_family():
    def with_a_delay(case):
        return by_edges(case) + 0.05 * ((case.family.name, case.size) == ("long path", 132))

    assert largest(tried(with_a_delay)[0], "long path") == 2052


def test_no_answer_in_time_ends_the_family_at_that_size():
    cases, _ = tried(lambda c: 9 if c.family.name == "ak" and c.size > 200 else by_edges(c))
    assert [case.size for case in cases if case.family.name == "ak" and case.size > 200] == [260]


@pytest.mark.parametrize(("earlier", "last"), [(0.01, 260), (0.4, 132)])
def test_a_family_is_not_given_up_just_as_its_time_takes_off(earlier, last):
    times = {68: earlier, 132: 1.9, 260: 9}
    cases, _ = tried(lambda c: times[c.size] if c.family.name == "ak" else by_edges(c), math.inf)
    assert largest(cases, "ak") == last


def test_a_solver_of_full_matrices_gets_a_large_one():
    cases, _ = tried(lambda c: 2e-6 * c.size**2, problem="assignment", complete=True, square=True)
    assert largest(cases, "dense") == 1028


@pytest.mark.parametrize("overflows", [False, True])
def test_a_solver_that_overflows_gets_no_heavy_graphs(overflows):
    cases, _ = tried(by_edges, problem="assignment", overflows=overflows)
    assert any(case.is_heavy for case in cases) != overflows
