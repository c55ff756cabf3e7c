"""A clause counts for a theorem only if the theorem runs its code."""

from dataclasses import replace

from proofs import THEOREMS
from proofs.__main__ import evidence
from proofs.coverage import WITHOUT_A_THEOREM, earned, implemented_clauses, reasons

GREEDY = THEOREMS["the_greedy_start_ends_with_a_maximal_matching"]


def test_a_clause_that_is_only_named_or_only_stood_in_for_is_not_earned():
    boasting = replace(GREEDY, clauses=["HUN-4", "HUN-10", "HUN-12"])
    assert earned(boasting) == {"HUN-10": ["greedy_matching"]}


def test_the_json_has_what_was_earned_and_a_reason_for_all_else():
    found = evidence([replace(GREEDY, clauses=["HUN-10", "HUN-12"])])
    [row] = found["theorems"]
    assert (row["clauses"], row["outcome"]) == (["HUN-10"], "proved")
    assert set(found["without_theorem"]) == set(implemented_clauses()) - {"HUN-10"}
    assert found["without_theorem"]["HUN-13"] == WITHOUT_A_THEOREM["HUN-13"]


def test_the_reasons_are_for_just_the_clauses_that_have_no_theorem():
    """`test_theorems.py` shows that each theorem earns all that it names."""
    named = {clause for theorem in THEOREMS.values() for clause in theorem.clauses}
    assert reasons(named) == WITHOUT_A_THEOREM
    assert len(WITHOUT_A_THEOREM) <= len(implemented_clauses()) / 10
