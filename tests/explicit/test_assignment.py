import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import refimpl
from refimpl import Assignment, InputError, Matching


def hard_matrices():
    rng = np.random.default_rng(7)
    span = np.arange(90)
    yield "uniform", rng.integers(0, 10**6, (120, 120))
    yield "ties", rng.integers(0, 3, (100, 100))
    yield "products", np.outer(span, span)
    yield "column offsets", rng.integers(0, 9, (90, 90)) + 50 * span
    yield "wide", rng.integers(-50, 50, (60, 130))
    yield "tall", rng.integers(-50, 50, (130, 60))


@pytest.mark.parametrize("minimize", [False, True])
@pytest.mark.parametrize("scale", [1, 2**36, 2**70], ids=["words", "at the bound", "past it"])
@pytest.mark.parametrize(
    ("name", "costs"), list(hard_matrices()), ids=lambda case: case if isinstance(case, str) else ""
)
def test_rows_past_the_shortlist(name, costs, scale, minimize):
    rows, columns = linear_sum_assignment(costs, maximize=not minimize)
    instance = Assignment.from_matrix(costs.astype(object) * scale, minimize)
    optimum = int(costs[rows, columns].sum()) * scale
    assert refimpl.solve(instance).value == optimum
    assert refimpl.check(instance, (rows, columns)).value == optimum
    swapped = refimpl.check(instance, (rows, np.roll(columns, 1)))
    assert (swapped.verdict, swapped.optimum) == ("refuted", optimum)


@pytest.mark.parametrize("any_size", [False, True])
def test_wide_rows_with_absent_pairs(any_size):
    rng = np.random.default_rng(3)
    costs = np.ma.masked_array(rng.integers(-40, 9, (100, 100)), rng.random((100, 100)) < 0.3)
    costs[:80, 70:] = np.ma.masked
    instance = Assignment.from_matrix(costs, any_size=any_size)
    solved = refimpl.solve(instance)
    assert solved.value == refimpl.solve(instance, "symbolic").value
    assert refimpl.check(instance, solved.answer)


def test_a_long_augmenting_path_needs_no_recursion():
    size = 5000
    edges = [(u, v, v - u) for u in range(size) for v in (u + 1, u) if v < size]
    assert refimpl.solve(Matching.from_edges(edges)).value == size
    instance = Assignment.from_edges(edges)
    assert refimpl.check(instance, refimpl.solve(instance).answer).value == 0
    short = refimpl.check(instance, [(u, u + 1) for u in range(size - 1)])
    assert short.reason.endswith("gives one more pair")


def test_brute_force_declines_a_large_graph_and_all_leaves_it_out():
    instance = Assignment.from_matrix(np.ones((9, 9)))
    with pytest.raises(InputError, match="brute force"):
        refimpl.solve(instance, "brute-force")
    assert [run.method for run in refimpl.solve(instance, "all").runs] == [
        "kuhn-munkres",
        "cost-scaling",
        "symbolic-scaled",
        "symbolic",
    ]


@pytest.mark.parametrize("scale", [1, 2**70])
@pytest.mark.parametrize("any_size", [False, True])
def test_a_large_sparse_answer_is_certified_or_shown_an_exchange(scale, any_size):
    rng = np.random.default_rng(5)
    edges = {
        (u, int(v)): int(rng.integers(-50, 99)) for u in range(600) for v in rng.integers(0, 590, 5)
    }
    most, least = (
        Assignment.from_edges(
            [(*pair, w * scale) for pair, w in edges.items()], minimize, any_size=any_size
        )
        for minimize in (False, True)
    )
    assert refimpl.check(most, refimpl.solve(most).answer)
    assert "raises the weight" in refimpl.check(most, refimpl.solve(least).answer).reason
