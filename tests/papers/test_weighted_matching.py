from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl import Assignment, Matching
from refimpl.papers import alternating_paths, weighted_matching
from refimpl.papers.steps import watched
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y
from tests.support import agreed_value, assignments, matchings, matrix

OBJECTIVES = list(product([False, True], repeat=2))
priorities = st.sampled_from(["relative", "datum"])


@given(assignments(), priorities)
def test_symbolic_explicit_and_brute_force_agree_on_assignment(instance, priority):
    """HUN-1, HUN-2, HUN-11, HUN-12, HUN-18."""
    assert agreed_value(instance, priority=priority) == refimpl.solve(instance, prover="z3").value


@given(matchings(), priorities)
def test_they_agree_on_matching(instance, priority):
    """HUN-5, HUN-6, HUN-9, HUN-10."""
    assert agreed_value(instance, priority=priority) == refimpl.solve(instance, prover="z3").value


@pytest.mark.parametrize(
    ("rows", "objective", "value"),
    [
        ("6 6 3 3; 2 0 2 2; 4 4 3 0; 2 2 3 3", {}, 15),  # the paper's own example
        ("1 3; - 1", {}, 2),
        ("1 3; - 1", {"any_size": True}, 3),
        ("1; 2", {}, 2),
        ("0 1; - 0", {}, 0),
        ("-2 -1; -1 -5", {"any_size": True}, 0),
        ("0.1 1/3; 0.2 0.7", {"minimize": True}, Fraction(8, 15)),
        ("- -; - -", {}, 0),
    ],
)
def test_known_values(backend, rows, objective, value):
    assert agreed_value(matrix(rows, **objective)) == value


def test_an_instance_with_no_nodes():
    assert agreed_value(Assignment.from_edges([])) == agreed_value(Matching.from_edges([])) == 0


@given(assignments(size=6))
def test_every_update_gives_a_matching_and_every_sweep_a_path(instance):
    """HUN-4, HUN-7, HUN-8."""

    def inspect(step, found):
        if step in (alternating_paths.update_matching, alternating_paths.direct_matching):
            assert found.count() == exists(x, found).count() == exists(y, found).count()
        if step is alternating_paths.forward_sweep:
            assert len({layer.spare.count() for layer in found} - {0}) == 1
        if step is weighted_matching.least_slack:
            assert found > 0

    with watched(inspect):
        assert refimpl.solve(instance, "symbolic", prover="exact")


def test_a_run_reports_its_work(backend):
    [run] = refimpl.solve(matrix("2 1; 3 1"), "symbolic").runs
    assert (run.statistics["phases"], run.statistics["backend"]) == (2, f"dd.{backend}")
    assert run.statistics["operations"] > 0 < run.statistics["peak_nodes"]


def sweep(rows, columns, first, objectives):
    for rest in product([None, 0, 1, 2], repeat=rows * columns - len(first)):
        cells = (*first, *rest)
        table = [cells[row * columns : (row + 1) * columns] for row in range(rows)]
        for minimize, any_size in objectives:
            yield Assignment.from_matrix(table, minimize, any_size=any_size)


@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 2)])
def test_every_tiny_graph(shape):
    assert max(map(agreed_value, sweep(*shape, (), OBJECTIVES))) == 2 * min(shape)


@pytest.mark.slow
@pytest.mark.parametrize("first", list(product([None, 0, 1, 2], repeat=2)), ids=str)
@pytest.mark.parametrize("shape", [(2, 3), (3, 2), (3, 3)], ids=str)
def test_every_graph_up_to_three_by_three(shape, first):
    objectives = OBJECTIVES[:1] if shape == (3, 3) else OBJECTIVES  # 262,144 graphs: the paper's
    assert max(map(agreed_value, sweep(*shape, first, objectives))) >= 2 * min(shape) - 2
