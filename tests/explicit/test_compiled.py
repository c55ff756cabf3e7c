"""Each search gives the same with numba as without, and numba is used only where it may be."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse

import refimpl
from refimpl import Assignment, CutTree, MaxFlow
from refimpl.explicit import compiled

pytest.importorskip("numba")


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.delenv("REFIMPL_FAST", raising=False)
    monkeypatch.setattr(compiled, "LARGE", 1)
    monkeypatch.setattr(compiled, "PATIENCE", 10)
    monkeypatch.setattr(compiled, "_SLICE", 100)
    monkeypatch.setattr(compiled, "_steps_in_python", {})


def drawn(seed):
    random = np.random.default_rng(seed)
    rows, columns = random.integers(2, 90, 2)
    weights = random.integers(-5, random.choice([3, 100, 10**9]), (rows, columns))
    if seed % 3 == 0:
        weights += np.outer(range(rows), range(columns))
    holes = np.ma.masked_array(weights, random.random(weights.shape) < random.choice([0, 0.2, 0.9]))
    yield Assignment.from_matrix(holes, minimize=seed % 2, any_size=seed % 5 == 0)
    capacities = scipy.sparse.random_array((rows, rows), density=0.3, random_state=random) * 50
    capacities = capacities.astype(np.int64)
    yield MaxFlow.from_matrix(capacities, 0, rows - 1)
    if rows < 30:
        yield CutTree.from_matrix(scipy.sparse.triu(capacities))


def compiler_of(result):
    return result.runs[0].statistics.get("compiled_by", "")


def test_both_ways_give_the_same_answer_and_witness(eager, monkeypatch):
    instances = [instance for seed in range(40) for instance in drawn(seed)]
    fast = [refimpl.solve(instance, prover="exact") for instance in instances]
    monkeypatch.setenv("REFIMPL_FAST", "0")
    plain = [refimpl.solve(instance, prover="exact") for instance in instances]
    assert all(fast + plain)
    assert [(r.answer, r.witness) for r in fast] == [(r.answer, r.witness) for r in plain]
    assert {r.problem for r in fast if "numba" in compiler_of(r)} == {r.problem for r in fast}
    assert not any(map(compiler_of, plain))


@pytest.mark.parametrize(("bits", "is_compiled"), [(61, True), (62, False), (200, False)])
def test_capacities_past_the_word_stay_in_python(eager, bits, is_compiled):
    arcs = [(u, v, 2**bits) for u in range(9) for v in range(u + 1, 9)]
    result = refimpl.solve(MaxFlow.from_edges(arcs, 0, 8), prover="exact")
    assert (result.verdict, result.value) == ("certified", 8 * 2**bits)
    assert bool(compiler_of(result)) == is_compiled


def test_a_check_names_the_compiler_and_its_certificate_holds(eager, tmp_path):
    instance = Assignment.from_matrix(np.outer(range(60), range(60)), minimize=True)
    result = refimpl.check(instance, {"value": 1})
    assert result.verdict == "refuted"
    assert "numba" in compiler_of(result)
    refimpl.save(result, tmp_path / "c.json")
    assert refimpl.verify(tmp_path / "c.json").optimum == result.optimum


def test_easy_work_does_not_load_numba():
    program = (
        "import sys, numpy, refimpl\n"
        "costs = numpy.random.default_rng(0).integers(0, 999, (100, 100))\n"
        "assert refimpl.solve(refimpl.Assignment.from_matrix(costs), prover='exact')\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
