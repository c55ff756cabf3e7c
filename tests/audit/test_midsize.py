"""Between the small graphs and the large ones come many random graphs of middling size."""

import time
from functools import partial
from itertools import islice, pairwise
from math import inf
from random import Random
from unittest.mock import patch

import pytest

import refimpl
from refimpl.audit import campaign, findings, midsize
from refimpl.audit.asking import Asked
from refimpl.audit.sketch import Sketch
from refimpl.conditions.registry import PROBLEMS
from tests.audit import sound
from tests.audit.test_graphs import plan


def first(number, problem, reach=48, **options):
    return list(
        islice(midsize.sketches(plan(problem, **options), midsize.LEAST_SIZE, reach), number)
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_they_are_valid_and_vary_in_size(problem):
    sizes = [len(sketch.instance().left) for sketch in first(100, problem)]
    assert min(sizes) < 10 < 35 < max(sizes) <= 52


def test_the_seed_fixes_them():
    assert first(20, "max-flow") == first(20, "max-flow") != first(20, "max-flow", seed=1)


def test_they_keep_the_promises_and_the_profiles():
    def greatest(**options):
        return max(abs(w) for s in first(200, "assignment", **options) for _, _, w in s.edges)

    assert greatest() == 30
    assert 900 < greatest(profiles=["small", "int32"], max_weight=1000) <= 1000
    assert max(s.size for s in first(100, "matching", reach=12, max_size=12)) == 12


def test_now_and_then_a_graph_is_followed_by_a_near_copy():
    def looks(sketch):
        return [edge[:2] for edge in sketch.edges], sorted(w for _, _, w in sketch.edges)

    graphs = first(200, "assignment")
    assert 8 < sum(a.edges != b.edges and looks(a) == looks(b) for a, b in pairwise(graphs)) < 20


@pytest.mark.parametrize(
    ("problem", "setting"),
    [("assignment", "any_size"), ("general-matching", "minimize"), ("max-flow", "terminals")],
)
def test_now_and_then_the_same_graph_comes_with_another_question(problem, setting):
    repeats = [(a, b) for a, b in pairwise(first(200, problem)) if a.edges == b.edges]
    assert sum(getattr(a, setting) != getattr(b, setting) for a, b in repeats) > 4


def test_a_near_copy_keeps_the_flow_bounded():
    arcs = (0, 2, inf), (2, 1, 1), (0, 3, 1), (3, 1, inf)
    planned = plan("max-flow", profiles="infinite")
    sketch = Sketch.around(planned.kind, arcs)
    copies = (midsize._near_copy(planned, sketch, Random(seed)) for seed in range(30))
    assert {refimpl.solve(copy.instance(), prover="exact").value for copy in copies} == {2}


def loses_a_column(graph):
    """Only in a crowded graph of middling size, which no recipe and no family gives."""
    is_crowded = 22 <= len(graph["left"]) <= 30 and 8 <= len(graph["right"]) <= 15
    edges = [edge for edge in graph["edges"] if not (is_crowded and edge[1] == 7)]
    return sound.kuhn(graph | {"edges": edges})


def test_a_fault_among_them_is_shrunk_and_the_climb_goes_on():
    audit = Asked(
        problem="matching", solver=loses_a_column, cases=60, size=40, case_timeout=20
    ).run()
    [(_, finding)] = audit.findings
    instance = finding.fault.instance
    assert (len(instance.left), len(instance.right), len(instance.edges)) == (22, 8, 1)
    assert (audit.rows[0].failures, audit.largest) == ({}, 40)


def test_only_a_default_number_of_cases_gives_way_to_the_clock(monkeypatch):
    monkeypatch.setattr(campaign, "_CASE_TIMES_FOR_SWEEPS", 0)
    asked = partial(Asked, problem="matching", solver=sound.kuhn, size=7)
    assert [asked(cases=cases).run().rows[0].cases for cases in (None, 300)] == [250, 300]


def test_no_answer_past_the_small_sizes_is_told_but_is_no_fault():
    def solver(graph):
        time.sleep(60 * (len(graph["left"]) > 32 > 8 > len(graph["right"])))
        return sound.kuhn(graph)

    with patch.object(findings, "SHRINK_BUDGET", 100):
        audit = Asked(
            problem="matching", solver=solver, cases=60, size=48, max_size=48, case_timeout=0.5
        ).run()
    assert audit.findings == []
    assert "no answer in time on" in audit.climb.stop


def test_amounts_are_as_large_as_costs_but_supplies_keep_to_the_profile():
    def graphs(**options):
        batches = plan("min-cost-flow", **options).batches("int32")
        return [sketch.instance() for sketch in batches.sample(300, "key")]

    assert max(graph.supplies.bound for graph in graphs()) < 2**31
    assert max(g.listed.weights.bound * g.costs.bound for g in graphs(max_weight=10**5)) > 2**32
