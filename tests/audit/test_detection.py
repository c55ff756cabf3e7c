import pytest
from hypothesis import find, settings

import refimpl
from refimpl import strategies
from refimpl.audit import campaign, graphs, harness
from refimpl.audit.adapters import ADAPTERS, adapters_for
from refimpl.audit.campaign import Plan
from refimpl.audit.profiles import PROFILES
from refimpl.audit.promises import Promises
from refimpl.audit.solver_spec import SolverSpec
from refimpl.conditions.registry import PROBLEMS
from tests.audit.zoo import ZOO, has_no_reverse_arcs

OURS = [
    (problem, name)
    for problem in PROBLEMS
    for name in adapters_for(problem)
    if name.startswith("refimpl.") and name.split(".")[1] not in ("explicit", "heuristic")
]


def first_fault(name, seed=0, **more):
    """Profile by profile, so that one finding ends the search."""
    problem, solver, options = ZOO[name]
    for profile in options.get("profiles", PROFILES):
        plan = Plan(
            problem,
            SolverSpec(solver),
            seed=seed,
            case_seconds=20,
            **options | more | {"profiles": (profile,)},
        )
        if faults := campaign.run(plan).faults:
            return faults[0][1]
        if not plan.kind.weighted:
            break
    return None


@pytest.mark.parametrize("name", ZOO)
def test_every_wrong_solver_and_every_erratum_is_caught(name, monkeypatch):
    monkeypatch.setattr(harness, "_SHRINK_BUDGET", 0)
    fault = first_fault(name)
    assert fault.kind in ("wrong", "infeasible") or fault.reason.startswith(
        ("BudgetError", "UndefinedError", "ValueError", "IndexError")
    )


@pytest.mark.parametrize(
    ("name", "edges"),
    [("overwrites_parallel_arcs", [1, 0]), ("takes_loops", [1]), ("zero_is_no_edge", [0])],
)
def test_a_fault_shrinks_to_the_least_graph(name, edges):
    assert [weight for _, _, weight in first_fault(name).instance.edges] == edges


@pytest.mark.parametrize(("problem", "name"), OURS)
def test_our_own_solvers_pass_every_profile(problem, name):
    audit = campaign.run(Plan(problem, SolverSpec(adapter=name), cases=15, case_seconds=60))
    assert [(row.cases, row.fault) for row in audit.rows] == [(15, None)] * len(audit.rows)


@pytest.mark.parametrize("name", ADAPTERS)
def test_each_adapter_speaks_its_librarys_language(name):
    """On small weights and complete graphs, where no library is known to be wrong."""
    pytest.importorskip(ADAPTERS[name].module.partition(".")[0])
    plan = Plan(
        ADAPTERS[name].problem,
        SolverSpec(adapter=name),
        Promises(complete=True),
        ("small",),
        cases=25,
        case_seconds=60,
    )
    assert campaign.run(plan).faults == []


@pytest.mark.parametrize("promise", ["square", "complete", "full", "non_negative", "non_zero"])
def test_promises_are_kept_and_otherwise_broken(promise):
    def keeps(sketch):
        instance, weights = sketch.instance(), [w for _, _, w in sketch.edges]
        return {
            "square": sketch.left == sketch.right,
            "complete": len(weights) == sketch.left * sketch.right,
            "full": "too_few_neighbours" not in refimpl.solve(instance, prover="exact").details,
            "non_negative": min(weights, default=0) >= 0,
            "non_zero": all(weights),
        }[promise]

    for promised in (True, False):
        promises = Promises(**{promise: promised}, objectives=("max",))
        sample = graphs.sample(
            graphs.sketches(refimpl.Assignment, PROFILES["small"], promises, 5), 50, ""
        )
        assert all(map(keeps, sample)) == promised


def test_the_public_strategies_shrink_to_the_least_graph():
    def least(strategy, is_interesting):
        return find(strategy, is_interesting, settings=settings(max_examples=2000))

    network = least(strategies.max_flows(), lambda g: any(w >= 5 for _, _, w in g.edges))
    assert [weight for _, _, weight in network.edges] == [5]
    two = least(strategies.matchings(), lambda g: refimpl.solve(g, prover="exact").value >= 2)
    assert (len(two.edges), len(two.left), len(two.right)) == (2, 2, 2)


def test_a_seed_does_not_depend_on_which_source_files_are_loaded(tmp_path, monkeypatch):
    strategy = graphs.sketches(refimpl.MaxFlow, PROFILES["int32"], Promises(), 5)
    before = graphs.sample(strategy, 100, "key")
    (tmp_path / "constants_of_ours.py").write_text(f"NUMBERS = {list(range(1000, 1300))}")
    monkeypatch.syspath_prepend(tmp_path)
    __import__("constants_of_ours")
    assert graphs.sample(strategy, 100, "key") == before != graphs.sample(strategy, 100, "other")


def test_exhaustive_means_every_graph():
    every = graphs.EveryGraph(refimpl.MaximalMatching, Promises(), 4)
    assert len({every[index] for index in range(every.count)}) == every.count == 1 + 2 + 8 + 64


@pytest.mark.slow
def test_they_find_and_shrink_a_flow_that_must_be_cancelled():
    def fools(instance):
        return not refimpl.check(instance, has_no_reverse_arcs(instance.to_dict()), prover="exact")

    assert len(find(strategies.max_flows(), fools, settings=settings(max_examples=2000)).edges) <= 7
