import pytest
from hypothesis import find, settings

import refimpl
from refimpl import strategies
from refimpl.audit.adapters import ADAPTERS, adapters_for
from refimpl.audit.asking import Asked
from refimpl.audit.exhaustive import EveryGraph
from refimpl.audit.promises import Promises
from refimpl.conditions.registry import PROBLEMS
from tests.audit.catching import is_caught
from tests.audit.zoo import ZOO, has_no_reverse_arcs

OURS = [
    (problem, name)
    for problem in PROBLEMS
    for name in adapters_for(problem)
    if name.startswith("refimpl.") and name.split(".")[1] not in ("explicit", "heuristic")
]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.slow] * ("exhaustive" in options))
        for name, (_, _, options) in ZOO.items()
    ],
)
def test_every_wrong_solver_and_every_erratum_is_caught(name):
    problem, solver, options = ZOO[name]
    quick = {"size": 7} if "profiles" in options else {"size": 7, "cases": 100}
    assert is_caught(problem, solver, quick | options, case_timeout=20)


@pytest.mark.parametrize(
    ("name", "edges"),
    [("overwrites_parallel_arcs", [1, 0]), ("takes_loops", [1]), ("zero_is_no_edge", [0])],
)
def test_a_fault_shrinks_to_the_least_graph(name, edges):
    problem, solver, _ = ZOO[name]
    audit = Asked(problem=problem, solver=solver, profiles="small", cases=100, size=7).run()
    assert [weight for _, _, weight in audit.findings[0][1].fault.instance.edges] == edges


@pytest.mark.parametrize(("problem", "name"), OURS)
def test_our_own_solvers_pass_every_profile(problem, name):
    audit = Asked(problem=problem, adapter=name, cases=12, size=7, case_timeout=60).run()
    assert [(row.cases, row.findings) for row in audit.rows] == [(12, [])] * len(audit.rows)


@pytest.mark.parametrize("name", ADAPTERS)
def test_each_adapter_speaks_its_librarys_language(name):
    """On small weights and complete graphs, where no library is known to be wrong."""
    pytest.importorskip(ADAPTERS[name].module)  # here, so that each fork has it already
    narrow = {"complete": True, "non_empty": True, "profiles": "small", "cases": 25, "size": 7}
    audit = Asked(problem=ADAPTERS[name].problem, adapter=name, case_timeout=60, **narrow).run()
    assert audit.findings == []


def test_the_public_strategies_shrink_to_the_least_graph():
    def least(strategy, is_interesting):
        return find(strategy, is_interesting, settings=settings(max_examples=2000))

    network = least(strategies.max_flows(), lambda g: any(w >= 5 for _, _, w in g.edges))
    assert [weight for _, _, weight in network.edges] == [5]
    two = least(strategies.matchings(), lambda g: refimpl.solve(g, prover="exact").value >= 2)
    assert (len(two.edges), len(two.left), len(two.right)) == (2, 2, 2)


def test_exhaustive_means_every_graph():
    every = EveryGraph(refimpl.MaximalMatching, Promises(), 4)
    assert len({every[index] for index in range(every.count)}) == every.count == 1 + 2 + 8 + 64


@pytest.mark.slow
def test_they_find_and_shrink_a_flow_that_must_be_cancelled():
    def fools(instance):
        return not refimpl.check(instance, has_no_reverse_arcs(instance.to_dict()), prover="exact")

    found = find(strategies.max_flows(), fools, settings=settings(max_examples=2000))
    # An empty arc may stay, since dropping it would renumber the nodes and change the search.
    assert len(found.edges) <= 8
    assert sum(capacity > 0 for _, _, capacity in found.edges) <= 7
