"""Between the small graphs and the large ones come many random graphs of middling size."""

from functools import partial
from itertools import islice

import pytest

from refimpl.audit import campaign, midsize
from refimpl.audit.asking import Asked
from refimpl.conditions.registry import PROBLEMS
from tests.audit import sound
from tests.audit.test_graphs import plan


def first(number, problem, reach=48, **options):
    return list(islice(midsize.sketches(plan(problem, **options), reach), number))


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
