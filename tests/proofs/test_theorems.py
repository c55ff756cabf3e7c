import pytest
import z3

from proofs import THEOREMS
from proofs.coverage import earned
from proofs.theorem import Obligation
from tests.support import ROOT, cvc5_answer

QUICK = {f"proofs.{name}" for name in ("any_size", "bounded", "fairness", "words")}


def marks(theorem):
    return () if theorem.obligations.__module__ in QUICK else pytest.mark.proofs


NAMES = [pytest.param(name, marks=marks(t)) for name, t in THEOREMS.items()]
BREAKS = [
    pytest.param(t, edit, id=f"{name}-{n}", marks=marks(t))
    for name, t in THEOREMS.items()
    for n, edit in enumerate(t.breaks)
]


@pytest.mark.parametrize("name", NAMES)
def test_it_is_proved_from_hypotheses_that_can_hold(name):
    assert THEOREMS[name].outcome() == "proved"
    assert THEOREMS[name].breaks


@pytest.mark.parametrize("name", NAMES)
def test_it_runs_the_code_of_each_clause_that_it_names(name):
    assert list(earned(THEOREMS[name])) == THEOREMS[name].clauses


@pytest.mark.parametrize(("theorem", "edit"), BREAKS)
def test_it_fails_on_broken_code(theorem, edit):
    with edit.applied():
        assert any(obligation.has_counterexample() for obligation in theorem.obligations())


def test_nothing_but_a_proof_passes(monkeypatch):
    a, b, c = z3.Ints("a b c")
    assert Obligation([a > 0], a > 1).outcome() == "failed"
    assert Obligation([a > 0, a < 0], a > 1).outcome() == "vacuous"
    monkeypatch.setattr("proofs.theorem._RESOURCES", 20_000)
    assert (
        Obligation([a > 0, b > 0, c > 0], a * a * a + b * b * b != c * c * c).outcome() == "unknown"
    )


def test_proving_leaves_no_trace_that_could_change_a_later_outcome():
    def fresh_names():
        return int(str(z3.FreshInt(ctx=z3.IntVal(0).translate(z3.Context()).ctx)).split("!")[1])

    before = fresh_names()
    for name in ("direct_matching_is_a_matching", "the_greedy_start_ends_with_a_maximal_matching"):
        assert THEOREMS[name].outcome() == "proved"
    for theorem in THEOREMS.values():
        if theorem.obligations.__module__ == "proofs.any_size":
            assert all(each.smt_lib() for each in theorem.obligations())
    assert fresh_names() == before


@pytest.mark.parametrize("name", [name for name, t in THEOREMS.items() if not marks(t)])
def test_cvc5_agrees_with_the_export(name):
    assert {cvc5_answer(each.smt_lib()) for each in THEOREMS[name].obligations()} == {"unsat"}


def test_the_readme_counts_the_theorems():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    quick = sum(not marks(theorem) for theorem in THEOREMS.values())
    assert f"[{len(THEOREMS)} theorems]" in readme
    assert f"`make test` runs {quick} of them" in readme
