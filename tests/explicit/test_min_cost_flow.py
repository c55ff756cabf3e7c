"""Minimum-cost flow beside brute force, networkx and OR-Tools."""

from random import Random

import networkx as nx
import pytest
from ortools.graph.python import min_cost_flow

import refimpl
from refimpl import MinCostFlow
from refimpl.explicit import min_cost_flow as solvers
from refimpl.report.html import result_page
from tests.priced_networks import priced_network

QUICK_AND_SLOW = [range(60), pytest.param(range(60, 3000), marks=pytest.mark.slow)]


def outcome(result):
    assert result, result
    return next(iter(result.answer)) if result.value is None else result.value


@pytest.mark.parametrize("seeds", QUICK_AND_SLOW)
def test_every_method_agrees_and_only_the_true_outcome_is_certified(seeds):
    seen = set()
    for seed in seeds:
        instance, prover = priced_network(Random(seed)), "exact" if seed % 6 else "z3"
        solved = refimpl.solve(instance, "all", prover=prover)
        assert [run.value for run in solved.runs] == [solved.value] * 3
        seen.add(truth := outcome(solved))
        for claim in ("infeasible", "unbounded", solved.value or 0):
            verdict = refimpl.check(instance, claim, prover=prover).verdict
            assert verdict == ("certified" if claim == truth else "refuted")
    assert {"infeasible", "unbounded"} < seen


def by_peers(instance):
    """Neither has lower bounds, so those are sent first. OR-Tools has no infinity either."""
    graph, solver, paid = nx.MultiDiGraph(), min_cost_flow.SimpleMinCostFlow(), 0
    supplies = instance.supplies.tolist()
    for (u, v, capacity, cost, *_), lower in zip(
        instance.rows, instance.lowers.tolist(), strict=True
    ):
        supplies[u] -= lower
        supplies[v] += lower
        paid += lower * cost
        graph.add_edge(u, v, capacity=min(capacity - lower, 10**6), weight=cost)
        solver.add_arc_with_capacity_and_unit_cost(u, v, min(capacity - lower, 10**6), cost)
    for node, supply in enumerate(supplies):
        graph.add_node(node, demand=-supply)
        solver.set_node_supply(node, supply)
    found = [solver.optimal_cost() + paid if solver.solve() == solver.OPTIMAL else "infeasible"]
    try:
        found.append(nx.network_simplex(graph)[0] + paid)
    except nx.NetworkXUnfeasible:
        found.append("infeasible")
    return ["unbounded" if cost != "infeasible" and cost < -(10**5) else cost for cost in found]


@pytest.mark.parametrize("seeds", QUICK_AND_SLOW)
def test_the_peers_agree(seeds):
    for seed in seeds:
        instance = priced_network(Random(seed), 12, 40, is_whole=True)
        if not instance.terminals:
            methods = ("explicit", "cost-scaling")
            ours = [outcome(refimpl.solve(instance, name, prover="exact")) for name in methods]
            assert ours == by_peers(instance)


ARCS = [("s", "a", 1, 1), ("a", "t", 1, 1), ("s", "t", 2, 5), ("s", "t", 1, 7, 0)]
TWO_UNITS = MinCostFlow.from_edges(ARCS, {"s": 2, "t": -2})


def test_cost_scaling_takes_over_when_the_pivots_run_out(monkeypatch):
    monkeypatch.setattr(solvers, "_PIVOTS_EACH", 0)
    [run] = refimpl.solve(TWO_UNITS).runs
    assert (run.value, list(run.statistics)) == (7, ["pivots", "scaling_phases"])


@pytest.mark.parametrize("method", ["explicit", "cost-scaling"])
def test_nothing_circles_at_no_cost_through_unlimited_arcs(method):
    instance = MinCostFlow.from_edges([(0, 1, "inf", -1), (1, 0, "inf", 1)], {0: 1, 1: -1})
    assert refimpl.solve(instance, method).answer.flow == [(0, 1, 1)]


@pytest.mark.parametrize(
    ("amounts", "reason"),
    [
        ([0, 0, 2, 0], "3 is saved by sending 1 round"),
        ([1, 1, 0, 1], "which moves it from arc 4 to arc 3"),
        ([0, 0, 0, 2], "arc 4 (s, t) carries 2, over its capacity of 1"),
        ([1, 1, 2, -1], "carries -1, under its lower bound of 0"),
        ([1, 1, 0, 0], "node s takes in 0 and sends out 1, but its supply is 2"),
    ],
)
def test_a_refutation_says_what_is_wrong_and_draws_each_arc(amounts, reason):
    result = refimpl.check(TWO_UNITS, amounts)
    assert reason in result.reason
    page = result_page(result, "", [])
    assert all(text in page for text in ("1 of 2 @ 5", "1 @ 7", "supply 2", "potential"))


def test_the_pictures_show_why_there_is_no_optimum():
    loop = MinCostFlow.from_edges([(0, 0, "inf", -1)])
    assert "loop 1 of inf @ -1" in result_page(refimpl.solve(loop), "", [])
    short = MinCostFlow.from_edges([(0, 1, 1, 1)], {0: 2, 1: -2})
    assert "node marked" in result_page(refimpl.check(short, [(0, 1, 1), (0, 9, 1)]), "", [])
