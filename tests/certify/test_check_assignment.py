import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl import Assignment, Verdict
from refimpl.certify import assignment
from refimpl.kernel import prover
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.edges import Edges
from tests.support import assignments, matrix


@pytest.mark.parametrize(
    ("instance", "answer", "reason"),
    [
        (matrix("1 2"), [(0, 0), (0, 1)], "left node 0 is used twice: in (0, 0), (0, 1)"),
        (matrix("1; 2"), [(0, 0), (1, 0)], "right node 0 is used twice: in (0, 0), (1, 0)"),
        (matrix("1"), [(0, 0), (0, 0)], "left node 0 is used twice: in (0, 0), (0, 0)"),
        (matrix("1 -"), [(0, 1)], "the pair (0, 1) is not an edge"),
        (
            matrix("1"),
            [(0, 7)],
            "right node 7 is not in the instance (its right nodes are numbered 0 to 0)",
        ),
        (matrix("1"), [], "adding (0, 0) gives one more pair"),
        (matrix("1 3; - 1"), [(0, 1)], "replacing (0, 1) by (1, 1), (0, 0) gives one more pair"),
        (matrix("1 2.5"), [(0, 0)], "replacing (0, 0) by (0, 1) raises the weight by 1.5"),
        (
            matrix("3; 1", minimize=True),
            [(0, 0)],
            "replacing (0, 0) by (1, 0) lowers the weight by 2",
        ),
        (matrix("-2", any_size=True), [(0, 0)], "dropping (0, 0) raises the weight by 2"),
        (matrix("4"), {"pairs": [(0, 0)], "value": 5}, "the value is 4, not the claimed 5"),
        (matrix("4"), {"value": "4.5"}, "the optimum is 4, not the claimed 4.5"),
    ],
)
def test_refutations_are_sentences(instance, answer, reason):
    result = refimpl.check(instance, answer)
    assert (result.verdict, result.reason) == ("refuted", reason)
    assert refimpl.check(instance, result.better).value == result.optimum


@given(assignments(), st.randoms())
def test_any_matching_is_judged_as_brute_force_would_and_z3_agrees(instance, random):
    pairs, weight = {}, 0
    for u, v, w in random.sample(instance.edges, len(instance.edges)):
        if u not in pairs and v not in pairs.values() and random.random() < 0.9:
            pairs[u], weight = v, weight + w
    best = refimpl.solve(instance, "brute-force", prover="exact")
    right = weight == best.value and (instance.any_size or len(pairs) == len(best.answer.pairs))
    result = refimpl.check(instance, {"pairs": list(pairs.items())})
    assert (result.verdict, result.value) == ("certified" if right else "refuted", weight)
    assert result.checked_by == ("exact", "z3")
    if gain := re.search(r"weight by (.*)", result.reason or ""):
        assert 0 < Fraction(gain[1]) <= abs(best.value - weight)


def test_a_right_answer_is_checked_without_solving(monkeypatch):
    monkeypatch.setattr(assignment, "kuhn_munkres", None)
    assert refimpl.check(matrix("1 2; 2 4"), [(0, 0), (1, 1)]).value == 5


def test_the_nodes_with_too_few_neighbours_are_named():
    result = refimpl.solve(matrix("7 - -; 2 - -; 3 4 5"))
    assert result.details["too_few_neighbours"] == {
        "side": "left",
        "nodes": [0, 1],
        "neighbours": [0],
    }
    tall = refimpl.solve(matrix("1 1; - -; - -"), "symbolic").details["too_few_neighbours"]
    assert tall == {"side": "right", "nodes": [0, 1], "neighbours": [0]}


def test_checked_by_lists_only_what_ran():
    large = Assignment.from_matrix([[(u * v) % 7 for v in range(21)] for u in range(21)])
    assert refimpl.solve(large).checked_by == ("exact",)
    assert refimpl.solve(large, prover="z3").checked_by == ("exact", "z3")
    assert refimpl.solve(matrix("1"), prover="exact").checked_by == ("exact",)


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (matrix("1 2"), [(0, 0), (0, 1)]),
        (refimpl.MaximalMatching.from_edges([(0, 1)]), [(0, 1)]),
        (refimpl.MaximalMatching.from_edges([(0, 1)]), []),
    ],
)
def test_z3_is_not_named_where_the_known_numbers_settle_its_query(instance, answer):
    assert refimpl.check(instance, answer, prover="z3").checked_by == ("exact",)


def test_a_z3_timeout_is_unknown():
    large = Assignment.from_matrix([[(u * v) % 101 for v in range(70)] for u in range(70)])
    result = refimpl.solve(large, prover="z3", timeout=0.001)
    assert (result.verdict, result.checked_by, bool(result)) == (Verdict.UNKNOWN, (), False)


@pytest.mark.parametrize("answer", [[(0, 0)], [(0, 1)]])
def test_checkers_that_disagree_give_no_verdict(monkeypatch, answer):
    honest = prover.satisfiable
    monkeypatch.setattr(prover, "satisfiable", lambda *query: not honest(*query))
    assert refimpl.check(matrix("1 2"), answer).verdict == "unknown"


def test_a_broken_solver_or_search_gives_no_wrong_verdict(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(assignment, "kuhn_munkres", lambda _: Solution(Claim(Edges.pairing([0]))))
        assert refimpl.solve(matrix("1 2")).verdict == "unknown"
        assert refimpl.solve(matrix("1 2"), "all").verdict == "unknown"
        assert refimpl.check(matrix("1 2"), {"value": 2}).verdict == "unknown"
    monkeypatch.setattr(assignment.AssignmentProposer, "search", lambda *_: "a false accusation")
    assert refimpl.check(matrix("1 2"), [(0, 1)]).verdict == "certified"


def test_tolerance_is_relative_to_the_optimum():
    instance = matrix("1 1.000001 1e12", minimize=True)
    near = refimpl.check(instance, [(0, 1)], tolerance=1e-6)
    assert (near.verdict, near.gap, near.optimum) == ("certified", Fraction(1, 10**6), 1)
    assert refimpl.check(instance, [(0, 1)], tolerance=1e-7).verdict == "refuted"
    assert (
        refimpl.check(instance, {"pairs": [(0, 0)], "value": 1.1}, tolerance=1e-6).verdict
        == "refuted"
    )
    assert refimpl.check(matrix("0 1e-9", minimize=True), [(0, 1)], tolerance=0.5).gap == 1


@pytest.mark.parametrize("answer", [[(0, 0)], [(0, 0), (1, 0)]])
def test_tolerance_excuses_no_missing_or_illegal_pair(answer):
    assert refimpl.check(matrix("9 -; 0 0"), answer, tolerance=0.5).verdict == "refuted"
