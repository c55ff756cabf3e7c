from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

import refimpl
from refimpl import Assignment, implicit
from refimpl.papers import scaled_matching
from refimpl.papers.steps import watched
from tests.support import assignments, cli, matrix

SCALED = "symbolic-scaled"
OBJECTIVES = list(product([False, True], repeat=2))


def agrees(instance, reference, **options):
    found = refimpl.solve(instance, SCALED, prover="exact", **options)
    return found and found.value == refimpl.solve(instance, reference, prover="exact").value


@settings(max_examples=15)
@given(assignments())
def test_it_agrees_with_brute_force(instance):
    """HUN-19, HUN-20, HUN-22, HUN-23."""
    assert agrees(instance, "brute-force")


def random_instance(seed, minimize, any_size):
    """Of any shape and density, so that nodes stay free on either side or on both."""
    random = np.random.default_rng(seed)
    left, right = random.integers(1, 13, 2)
    top, density = random.choice([2, 40, 3000]), random.choice([0.15, 0.3, 1])
    lowest = random.choice([-top, 0, top // 2])
    pairs = np.argwhere(random.random((left, right)) < density).tolist() or [(0, 0)]
    edges = [(u, v, int(random.integers(lowest, top))) for u, v in pairs]
    return Assignment.from_edges(edges, minimize=minimize, any_size=any_size)


@pytest.mark.parametrize("seeds", [6, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize("reach", [1, scaled_matching.REACH])
def test_it_agrees_with_the_explicit_solver_whatever_the_reach(seeds, reach, monkeypatch):
    """HUN-21."""
    monkeypatch.setattr(scaled_matching, "REACH", reach)
    for seed, objective in product(range(seeds), OBJECTIVES):
        priority = "datum" if seed % 2 else "relative"
        assert agrees(random_instance(seed, *objective), "explicit", priority=priority), seed


@pytest.mark.parametrize(
    "rows", ["- -; - -", "1 3; - 1", "1; 2", "1 2", "-2 -1; -1 -5", "1 - -; 2 - -; 90 1/3 0.7"]
)
def test_small_cases(backend, rows):
    for minimize, any_size in OBJECTIVES:
        assert agrees(matrix(rows, minimize=minimize, any_size=any_size), "brute-force")


def test_floats_are_exact_and_far_edges_are_dropped():
    instance, live = Assignment.from_matrix(np.random.default_rng(0).normal(size=(6, 8))), []

    def note(step, result):
        if step is scaled_matching.next_scale:
            live.append(result.live.count())

    with watched(note):
        assert agrees(instance, "explicit")
    assert live[0] == 48 > 16 > live[-1]


def test_the_distance_between_codes_of_24_bits(tmp_path):
    result = refimpl.solve(implicit.assignment(24, lambda x, y: abs(x - y)), SCALED)
    assert (result.verdict, result.value) == ("certified", 2**47)
    refimpl.save(result, tmp_path / "certificate.json")
    assert refimpl.verify(tmp_path / "certificate.json").value == 2**47


def test_a_family_is_not_listed_and_the_output_says_whose_method_it_is():
    done = cli("solve", "assignment", "--family", "xor:20", "--method", SCALED)
    assert f"{SCALED}: certified {2**20 * (2**20 - 1)}" in done.stdout
    assert "our addition" in done.stdout
