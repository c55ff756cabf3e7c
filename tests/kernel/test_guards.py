"""Each check that the kernel makes of what it is handed, shown a case that only it stops."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import z3

import refimpl
from refimpl import CutTree, InputError, Matching, MaxFlow, MaximalMatching, MinCostFlow
from refimpl.conditions.witness import NUMBER, OnNumbers, WitnessError
from refimpl.families import family
from refimpl.kernel import implicit, prover
from refimpl.kernel.arrays import checked_claim, checked_witness
from refimpl.kernel.verdicts import Candidate
from refimpl.problems.answers import Answer, Claim, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.errors import UndecidedError
from refimpl.problems.numbers import Rationals
from refimpl.relations.table import Table
from tests.support import matrix

PAIRS = Matching.from_edges([(0, 0), (1, 2)], right=range(3))
ARC = MaxFlow.from_edges([(0, 1, 2)], 0, 1)
PATH = CutTree.from_edges([(0, 1, 2), (1, 2, 3)])
PRICED = MinCostFlow.from_edges([(0, 1, 2, 1)])


def edges(*triples):
    return Edges.scaled(list(triples), 1)


def damaged(value, **parts):
    vars(value).update(parts)
    return value


@pytest.mark.parametrize(
    ("parts", "fault"),
    [
        ({"denominator": 0}, "not positive"),
        ({"denominator": 1.0}, "not positive"),
        ({"numerators": [1]}, "not whole"),
        ({"numerators": np.array([[1]])}, "not whole"),
        ({"numerators": np.array([1], dtype="timedelta64")}, "not whole"),
        ({"numerators": np.array([0.5], dtype=object)}, "not whole"),
        ({"numerators": np.array([1, 0.5], dtype=object)}, "not whole"),
    ],
)
def test_numbers_must_be_whole_over_a_positive_denominator(parts, fault):
    with pytest.raises(UndecidedError, match=fault):
        checked_witness(ARC, Witness({"cut": damaged(Rationals.of([1]), **parts)}))


@pytest.mark.parametrize(
    ("instance", "claim", "fault"),
    [
        (ARC, Claim([(0, 1, 2)]), "other than edges"),
        (ARC, Claim(damaged(edges((0, 1, 2)), weights=[2])), "other than exact numbers"),
        (ARC, Claim(damaged(edges((0, 1, 2)), tails=np.array([0.0]))), "not positions"),
        (ARC, Claim(damaged(edges((0, 1, 2)), heads=np.array([1, 1]))), "different lengths"),
        (ARC, Claim(damaged(edges((0, 1, 2)), tails=np.array([0, 0]))), "different lengths"),
        (ARC, Claim(edges((0, 1, 2), (-1, 1, 2))), "the instance lacks"),
        (PAIRS, Claim(edges((2, 0, 1))), "the instance lacks"),
        (PAIRS, Claim(edges((0, 3, 1))), "the instance lacks"),
        (PAIRS, Claim(edges(), np.array([True, False])), "none is asked for"),
        (ARC, Claim(edges(), np.array([1, 0])), "no mask"),
        (ARC, Claim(edges(), np.array([True])), "no mask"),
        (ARC, Claim(edges(), infeasible=True), "cannot apply"),
        (PRICED, Claim(edges(), infeasible=True, unbounded=True), "cannot apply"),
    ],
)
def test_a_claim_must_fit_its_instance(instance, claim, fault):
    with pytest.raises(UndecidedError, match=fault):
        checked_claim(instance, claim)


def test_a_pair_counts_once_and_a_flow_keeps_its_amounts():
    assert list(checked_claim(PAIRS, Claim(edges((1, 2, 5)))).edges) == [(1, 2, 1)]
    assert list(checked_witness(ARC, Witness(flows=[edges((0, 1, 5))])).flows[0]) == [(0, 1, 5)]


def test_a_part_of_a_witness_must_be_there_at_its_length():
    on, arcs = (
        OnNumbers(Witness({"a": Rationals.of([1, 2])}, [edges((0, 1, 1), (1, 0, 1))])),
        edges((0, 1, 1)),
    )
    for ask, fault in [
        (lambda: on.vector("b", NUMBER, 2), "2 entries in b"),
        (lambda: on.vector("a", NUMBER, 1), "1 entries in a"),
        (lambda: on.flow(1, arcs), "too few flows"),
        (lambda: on.flow(0, arcs), "where there is no edge"),
    ]:
        with pytest.raises(WitnessError, match=fault):
            ask()


def test_a_proof_takes_no_spare_flow_and_keeps_no_spare_part():
    cut, candidate = {"cut": Rationals.of([1, 0])}, Candidate(ARC, Claim(edges((0, 1, 2))))
    assert "one flow for each" in candidate.prove(Witness(cut, [edges()]))
    assert candidate.prove(Witness(cut | {"spare": Rationals.of([1])})) is None
    assert list(candidate.optimum.witness.vectors) == ["cut"]
    misstated = Candidate(ARC, Claim(edges((0, 1, 2)), value=3))
    assert misstated.prove(Witness(cut)) == "the value is 2, not the claimed 3"


@pytest.mark.parametrize(
    ("instance", "answer", "value", "reason"),
    [
        (ARC, {"value": 3}, None, "the optimum is 2, not the claimed 3"),
        (ARC, {"value": 0}, None, "the optimum is 2, not the claimed 0"),
        (ARC, {"flow": [(0, 1, 2)], "value": 3}, 2, "the value is 2, not the claimed 3"),
        (ARC, {"flow": [(0, 1, 3)]}, None, "flow-within-capacity fails at (0, 1)"),
        (ARC, {"cut": [1]}, None, "cut-has-source fails at node 0"),
        (PAIRS, {"infeasible": True}, None, "the smaller side can be fully matched"),
        (PAIRS, {"pairs": [(0, 2), (1, 2)]}, None, "pairs-are-edges fails at (0, 2)"),
    ],
)
def test_the_kernels_own_reasons(instance, answer, value, reason):
    flow = instance is ARC
    best = Candidate(instance, Claim(edges((0, 1, 2)) if flow else edges((0, 0, 1), (1, 2, 1))))
    sets = {"cut": [1, 0], "left_cover": [1, 1], "right_cover": [0, 0, 0]}
    assert best.prove(Witness({name: Rationals.of(marks) for name, marks in sets.items()})) is None
    result = best.judge(Answer(**answer))
    assert (result.verdict, result.value, result.optimum) == ("refuted", value, 2)
    assert result.reason.endswith(reason)


@pytest.mark.parametrize(
    ("size", "verdict"),
    [(0, "refuted"), (1, "certified"), (2, "certified"), (3, "refuted"), ("1.25", "refuted")],
)
def test_a_size_is_right_if_some_maximal_matching_has_it(size, verdict):
    path = MaximalMatching.from_edges([(0, 1), (1, 2), (2, 3)])
    result = refimpl.check(path, {"value": size})
    assert result.verdict == verdict
    assert result or result.reason == f"no right answer has the value {size}"


def test_z3s_unknown_is_neither_yes_nor_no(monkeypatch):
    assert prover.satisfiable("(declare-const p Bool) (assert p)", None)
    assert not prover.satisfiable("(assert false)", 60)
    limits = []
    monkeypatch.setattr("z3.Solver.set", lambda _, *option: limits.append(option))
    monkeypatch.setattr("z3.Solver.check", lambda _: z3.unknown)
    for seconds in (0, 2, float("inf")):
        with pytest.raises(UndecidedError, match="z3 gave no answer"):
            prover.satisfiable("", seconds)
    assert limits == [("timeout", 1), ("timeout", 2000), ("timeout", 2**32 - 2)]


def test_a_result_says_what_it_is():
    instance, worse = matrix("4 1; 1 4"), {"pairs": [(0, 1), (1, 0)]}
    assert repr(refimpl.solve(instance, prover="exact")) == "<assignment certified, value 8>"
    near = refimpl.check(instance, worse, tolerance="0.75", prover="exact")
    assert repr(near) == "<assignment certified, value 2, within tolerance 0.75>"
    far = replace(refimpl.check(instance, worse, tolerance="0.5", prover="exact"), reason="why")
    assert repr(far) == "<assignment refuted, value 2: why>"


def test_minimum_cuts_come_only_from_a_certified_tree():
    solved = refimpl.solve(PATH, prover="exact")
    wrong = refimpl.check(PATH, {"tree": [(0, 1, 9), (1, 2, 9)]}, prover="exact")
    assert solved.min_cut(1, 2).value == wrong.min_cut(1, 2).value == 3
    for result in (replace(wrong, better=None), refimpl.solve(ARC), replace(solved, instance=None)):
        with pytest.raises(InputError, match="certified cut tree"):
            result.min_cut()


def test_a_diagram_must_be_of_its_own_kind_space_and_variables():
    instance = family("xor:1")
    best = refimpl.solve(instance)
    pairs, foreign = best.answer.diagram, family("xor:1").graph.edges
    for answer in (Table.indicator(pairs), foreign, instance.graph.left):
        with pytest.raises(UndecidedError, match="wrong kind"):
            implicit.prove(instance, answer, best.witness)
    with pytest.raises(UndecidedError, match="wrong kind"):
        implicit.prove(instance, pairs, best.witness | {"offset": None})
    with pytest.raises(InputError, match="takes no implicit graph"):
        implicit.implicit_criteria("cut-tree")


def test_on_diagrams_a_fault_is_placed_and_an_optimum_is_proved_again():
    instance = family("xor:1")
    best, edges = refimpl.solve(instance), instance.graph.edges
    assert implicit.judge(best, edges).reason.endswith("left-used-once fails at node 0")
    loose = implicit.prove(instance, edges & ~best.answer.diagram, best.witness)
    assert loose.endswith("fails at (0, 0)")
    forged = replace(best, answer=SimpleNamespace(diagram=edges))
    with pytest.raises(UndecidedError, match="before it was proved"):
        implicit.judge(forged, edges)


def test_on_diagrams_a_cut_lists_only_nodes():
    network = refimpl.implicit.max_flow(
        2, lambda u, v: v == u + 1, source=0, sink=1, nodes=lambda u: u < 2
    )
    best = refimpl.solve(network)
    roomy = best.witness["cut"] | ~network.graph.left
    assert implicit.prove(network, best.answer.diagram, {"cut": roomy}).answer.side.count() == 1
