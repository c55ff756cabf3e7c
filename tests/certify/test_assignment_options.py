"""Capacities, a price and cost scaling, beside the definitions and other people's solvers."""

import json
import random
from collections import Counter
from fractions import Fraction

import lap
import numpy as np
import pytest
from ortools.graph.python import min_cost_flow
from scipy.optimize import linear_sum_assignment

import refimpl
from refimpl import Assignment, InputError, standalone
from refimpl.kernel import json_text
from refimpl.kernel.certificates import result_document
from refimpl.kernel.verifying import verify_document
from tests.support import matrix

SWEEPS = [60, pytest.param(3000, marks=pytest.mark.slow)]
NUMBERS = [range(3), range(-9, 10), [10**20, -(10**20), 1, Fraction(1, 3), Fraction(-7, 10)]]


def drawn(rng, option, size=4):
    numbers, density = rng.choice(NUMBERS), rng.choice([0.4, 0.8, 1])
    sides = [range(rng.randint(0, size)) for _ in range(2)]
    edges = [
        (u, v, rng.choice(numbers)) for u in sides[0] for v in sides[1] if rng.random() < density
    ]
    options = {
        "plain": {},
        "price": {"unmatched": Fraction(rng.choice(numbers), rng.choice([1, 2]))},
        "capacities": {
            f"{side}_capacity": [rng.choice([0, 1, 1, 2, 2, 3]) for _ in nodes]
            for side, nodes in zip(("left", "right"), sides, strict=True)
            if rng.random() < 0.8
        },
    }[option]
    objective = {"minimize": rng.random() < 0.5, "any_size": rng.random() < 0.3}
    return Assignment.from_edges(edges, left=sides[0], right=sides[1], **objective, **options)


def both_checkers(result):
    text = json_text.dumps(result_document(result))
    again, second = verify_document(json_text.loads(text)), standalone.verify(json.loads(text))
    assert "does not hold" not in f"{again.reason} {second.line}", text
    assert (again.verdict, second.status) == (result.verdict, int(not result)), text


def some_answer(rng, instance):
    """Mostly feasible, and often with no room left."""
    room = [side.tolist() for side in instance.places]
    pairs = []
    for u, v, _ in rng.sample(instance.edges, len(instance.edges)):
        if (room[0][u] > 0 and room[1][v] > 0 and rng.random() < 0.9) or rng.random() < 0.02:
            pairs.append((u, v))
            room[0][u] -= 1
            room[1][v] -= 1
    return pairs, min(room[0] + room[1], default=0) >= 0


@pytest.mark.parametrize("cases", SWEEPS)
@pytest.mark.parametrize("option", ["capacities", "price"])
def test_every_verdict_is_that_of_brute_force_and_is_confirmed(option, cases):
    rng, seen = random.Random(option), Counter()
    for case in range(cases):
        instance = drawn(rng, option)
        prover = "exact" if case % 5 else "z3"
        best = refimpl.solve(instance, "all", prover=prover)
        assert best, instance
        assert {"kuhn-munkres", "brute-force"} <= {run.method for run in best.runs}
        both_checkers(best)
        pairs, is_feasible = some_answer(rng, instance)
        weight = {(u, v): w for u, v, w in instance.edges}
        free = len(instance.left) + len(instance.right) - 2 * len(pairs)
        value = sum(weight[pair] for pair in pairs) + free * instance.price
        has_size = instance.any_size or len(pairs) == len(best.answer.pairs)
        result = refimpl.check(instance, {"pairs": pairs}, prover=prover)
        is_right = is_feasible and has_size and value == best.value
        assert result.verdict == ("certified" if is_right else "refuted"), (instance, pairs)
        assert "the condition" not in (result.reason or "")
        both_checkers(result)
        seen[result.verdict] += 1
    assert min(seen["certified"], seen["refuted"]) > cases // 8


@pytest.mark.parametrize("cases", SWEEPS)
def test_cost_scaling_agrees_with_the_hungarian_method_and_with_scipy(cases):
    rng = random.Random(1)
    for _ in range(cases):
        instance = drawn(rng, rng.choice(["plain", "plain", "price"]), size=9)
        found = refimpl.solve(instance, "cost-scaling", prover="exact")
        assert found, instance
        assert found.value == refimpl.solve(instance, prover="exact").value
        rows, columns = rng.randint(1, 12), rng.randint(1, 12)
        costs = np.array([rng.choices(range(-999, 999), k=columns) for _ in range(rows)])
        found = refimpl.solve(Assignment.from_matrix(costs, True), "cost-scaling", prover="exact")
        assert found.value == costs[linear_sum_assignment(costs)].sum()


@pytest.mark.parametrize("cases", SWEEPS)
def test_capacities_agree_with_or_tools(cases):
    rng = random.Random(2)
    for _ in range(cases):
        left, right = ([rng.randint(0, 4) for _ in range(rng.randint(1, 14))] for _ in range(2))
        pairs = [(u, v) for u in range(len(left)) for v in range(len(right))]
        edges = [(u, v, rng.randint(-50, 50)) for u, v in pairs if rng.random() < 0.4]
        flow = min_cost_flow.SimpleMinCostFlow()
        for u, v, cost in edges:
            flow.add_arc_with_capacity_and_unit_cost(u, len(left) + v, 1, cost)
        for node, supply in enumerate(left + [-places for places in right]):
            flow.set_node_supply(node, supply)
        assert flow.solve_max_flow_with_min_cost() == flow.OPTIMAL
        sides = {"left": range(len(left)), "right": range(len(right))}
        instance = Assignment.from_edges(
            edges, True, left_capacity=left, right_capacity=right, **sides
        )
        found = refimpl.solve(instance, prover="exact")
        assert (len(found.answer.pairs), found.value) == (flow.maximum_flow(), flow.optimal_cost())


@pytest.mark.parametrize("cases", SWEEPS)
def test_laps_cost_limit_is_twice_the_price(cases):
    rng, wrong_at_full_price = np.random.default_rng(3), 0
    for _ in range(cases):
        costs = rng.integers(0, 64, rng.integers(1, 8, 2)) / 64  # so that lap rounds nothing
        limit = rng.integers(1, 64) / 64
        answer = lap.lapjv(costs, extend_cost=True, cost_limit=limit)
        result = refimpl.check(
            Assignment.from_matrix(costs, True, unmatched=limit / 2), answer, prover="exact"
        )
        assert result, (costs, limit, result.reason)
        other = Assignment.from_matrix(costs, True, unmatched=limit)
        wrong_at_full_price += not refimpl.check(other, answer, prover="exact")
    assert wrong_at_full_price > cases // 8


PROJECTS = matrix("1 2; 1 5; 1 9", minimize=True, right_capacity=[2, 1])
TRACKS = matrix("0.1 0.7; 0.7 0.95", minimize=True, unmatched="0.4")


@pytest.mark.parametrize(
    ("instance", "pairs", "reason"),
    [
        (PROJECTS, [(0, 0), (1, 0), (2, 0)], "in (0, 0), (1, 0), (2, 0), but it has 2 places"),
        (PROJECTS, [(0, 0), (0, 0)], "the pair (0, 0) is listed again, but a pair counts once"),
        (PROJECTS, [(0, 1), (1, 0)], "adding (2, 0) gives one more pair"),
        (PROJECTS, [(0, 0), (1, 1), (2, 0)], "by (0, 1), (1, 0) lowers the weight by 3"),
        (TRACKS, [(0, 0), (1, 1)], "dropping (1, 1) lowers the value by 0.15"),
    ],
)
def test_a_refutation_says_what_to_change(instance, pairs, reason):
    assert refimpl.check(instance, {"pairs": pairs}).reason.endswith(reason)


def test_a_method_that_does_not_cover_capacities_says_so_and_all_skips_it():
    for method in ("symbolic", "cost-scaling"):
        with pytest.raises(InputError, match=f"{method} does not cover capacities"):
            refimpl.solve(PROJECTS, method)
    runs = refimpl.solve(PROJECTS, "all").runs
    assert [run.method for run in runs] == ["kuhn-munkres", "brute-force"]


def test_places_that_cannot_be_filled_are_named_and_may_be_claimed():
    instance = matrix("1 1 -; - - 1", left_capacity=[1, 2], right_capacity=2)
    crowd = {"side": "left", "nodes": [1], "places": 2, "most_pairs": 1}
    assert refimpl.solve(instance).details == {"unfilled_places": crowd}
    assert refimpl.check(instance, {"infeasible": True})
    assert refimpl.check(PROJECTS, {"infeasible": True}).verdict == "refuted"


@pytest.mark.parametrize("option", [{"right_capacity": [2, 1]}, {"unmatched": 5}])
def test_a_tolerance_covers_a_near_optimum_and_no_overfull_node(option):
    instance = matrix("1 1; 1 1.000000001", minimize=True, **option)
    near = {"pairs": [(0, 0), (1, 1)]}
    assert not refimpl.check(instance, near)
    both_checkers(passed := refimpl.check(instance, near, tolerance="1e-6"))
    assert passed.gap == Fraction(1, 2 * 10**9)
    assert not refimpl.check(instance, {"pairs": [(0, 1), (1, 1)]}, tolerance="0.5")
