from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl import InputError, SemiMatching
from tests.support import agreed_value, semi_matchings


def tasks(*machines):
    return SemiMatching.from_edges((t, m) for t, options in enumerate(machines) for m in options)


@given(semi_matchings(), st.sampled_from(["relative", "datum"]))
def test_all_methods_agree(instance, priority):
    """SEM-1, SEM-2, SEM-3, SEM-4, SEM-5, SEM-6."""
    assert agreed_value(instance, priority=priority) == refimpl.solve(instance, prover="z3").value


@pytest.mark.parametrize("seed", range(6))
def test_they_agree_where_paths_are_long(seed):
    rng = np.random.default_rng(seed)
    near = (rng.random(150) ** 2 * 40).astype(int)
    result = refimpl.solve(tasks(*({m, m + rng.integers(3)} for m in near)), "all")
    assert [run.verdict for run in result.runs] == ["certified"] * 3


def test_loads_cost_makespan_and_variance(backend):
    result = refimpl.solve(tasks([0], [0], [0], [0, 1], [1, 2]), "symbolic")
    assert result.details == {
        "loads": [[0, 3], [1, 1], [2, 1]],
        "cost": 8,
        "makespan": 3,
        "variance": Fraction(8, 9),
    }


@given(semi_matchings(), st.randoms())
def test_any_semi_matching_is_judged_by_its_cost_and_the_best_wins_on_every_measure(
    instance, random
):
    options = [[v for u, v, _ in instance.edges if u == task] for task in instance.left]
    result = refimpl.check(
        instance, {"pairs": list(zip(instance.left, map(random.choice, options), strict=True))}
    )
    loads = [[choice.count(m) for m in instance.right] for choice in product(*options)]
    assert bool(result) == (result.value == min(sum(k * (k + 1) // 2 for k in ks) for ks in loads))
    if result:
        assert result.details["makespan"] == min(max(ks, default=0) for ks in loads)


@pytest.mark.parametrize(
    ("pairs", "reason"),
    [
        (
            [(0, 0), (1, 0), (2, 1)],
            "moving 1 from 0 to 1, 2 from 1 to 2 lowers the cost by 1: "
            "machine 0 has load 2, and 2 only 0",
        ),
        ([(0, 0), (1, 1)], "task 2 is on no machine"),
        ([(0, 0), (1, 0), (1, 1), (2, 2)], "left node 1 is used twice: in (1, 0), (1, 1)"),
    ],
)
def test_refutations(pairs, reason):
    assert refimpl.check(tasks([0], [0, 1], [1, 2]), pairs).reason == reason


def test_a_task_with_no_machine_is_named():
    with pytest.raises(InputError, match="task idle has no machine"):
        SemiMatching.from_edges([("busy", 0)], left=["busy", "idle"])
