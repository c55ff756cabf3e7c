"""With every solver and search replaced by one that returns anything, no verdict is wrong."""

from dataclasses import replace
from fractions import Fraction
from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import Matching, Verdict, strategies
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.conditions.registry import PROBLEMS, criteria_of
from refimpl.conditions.witness import FLOWS
from refimpl.families import FAMILIES
from refimpl.kernel.verdicts import Candidate
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.errors import UndecidedError
from refimpl.problems.numbers import Rationals
from refimpl.relations.table import Table, as_table
from tests.support import INSTANCES


class Saboteur:
    """Starts from an honest solution, so that much of what it returns nearly holds."""

    def __init__(self, random, instance):
        self.random, self.instance = random, instance
        solver = next(iter(proposer_of(instance.problem).methods(Options()).values()))
        self.honest = solver(instance)
        self.proof = self.honest.witness or proposer_of(instance.problem).search(
            Candidate(instance, self.honest.claim).statement
        )

    def array(self, honest):
        random, size = self.random, len(honest)
        ways = [
            lambda: np.full(size, random.choice([-1, 0, 1, 2])),
            lambda: np.array([random.randint(-1, 2) for _ in range(size)], dtype=np.int64),
            lambda: honest[:1],
            lambda: honest[:-1],
            lambda: np.append(honest, 0),
            lambda: honest[::-1],
            lambda: honest.astype(float) + random.choice([0, 0.5, np.nan]),
            lambda: np.full(size, -(2**63)),
            lambda: np.full(size, 2**64 - 1, dtype=np.uint64),
            lambda: np.full(size, Fraction(1, 2), dtype=object),
            lambda: honest.reshape(1, -1),
        ]
        return honest if random.random() < 0.7 else random.choice(ways)()

    def numbers(self, honest):
        denominator = self.random.choice([honest.denominator] * 12 + [-honest.denominator, 0, 2])
        return Rationals(self.array(honest.numerators), denominator)

    def edges(self, honest):
        if self.random.random() < 0.4:
            honest = honest.take(np.array([self.random.random() < 0.5 for _ in honest], bool))
        ends = self.array(honest.tails), self.array(honest.heads)
        return Edges(*ends, self.numbers(honest.weights), honest.unlimited)

    def search(self, *_):
        if self.random.random() < 0.1:
            return "a false accusation"
        vectors = {name: self.numbers(part) for name, part in self.proof.vectors.items()}
        vectors = {name: part for name, part in vectors.items() if self.random.random() < 0.95}
        return Witness(vectors, [self.edges(flow) for flow in self.proof.flows])

    def solve(self, *_):
        witness = self.search()
        cut = self.random.choice([None] * 8 + [self.array(np.ones(len(self.instance.left), bool))])
        claim = Claim(
            self.edges(self.honest.claim.edges), cut, self.random.choice([None] * 9 + [1])
        )
        for word in self.instance.outcomes if self.instance.may_lack_optimum else ():
            is_honest = self.random.random() < 0.8
            claim = replace(claim, **{word: bool(getattr(self.honest.claim, word)) == is_honest})
        return Solution(claim, None if isinstance(witness, str) else witness)


DRAWN = {
    **{problem: INSTANCES[problem] for problem in PROBLEMS},
    "capacities": strategies.assignments(size=4, left_capacity=True, right_capacity=True),
    "unmatched": strategies.assignments(size=4, unmatched=True),
}


@pytest.mark.parametrize("problem", DRAWN)
@settings(max_examples=40)
@given(data=st.data(), seed=st.integers())
def test_the_verdict_is_right_or_unknown(problem, data, seed):
    instance = data.draw(DRAWN[problem])
    proposer = proposer_of(instance.problem)
    saboteur, best = Saboteur(Random(seed), instance), refimpl.solve(instance, prover="exact")
    part = instance.answer_parts[0]
    answers = [best.answer, {part: best.answer.get(part, [])[1:]}, {"value": best.value or 0}]
    if instance.may_lack_optimum:  # without its first row, the rest may not fit parallel arcs
        answers[1:2] = [{part: []}, *({word: True} for word in instance.outcomes)]
    truths = [refimpl.check(instance, answer, prover="exact").verdict for answer in answers]
    for _ in range(4):
        with patch.multiple(
            proposer, methods=lambda _: {"x": saboteur.solve}, search=saboteur.search
        ):
            solved = refimpl.solve(instance, prover="exact")
            verdicts = [refimpl.check(instance, a, prover="exact").verdict for a in answers]
        assert all(v in (truth, "unknown") for v, truth in zip(verdicts, truths, strict=True))
        assert solved.verdict is not Verdict.REFUTED
        if solved:
            assert refimpl.check(instance, solved.answer, prover="exact").value == solved.value
            assert refimpl.check(instance, solved.answer, prover="exact")


def test_a_cover_of_minus_ones_proves_nothing():
    instance = Matching.from_matrix(np.ones((30, 30)))
    cover = dict.fromkeys(("left_cover", "right_cover"), Rationals(np.full(30, -1)))
    solver = {"x": lambda _: Solution(Claim(Edges.pairing([])), Witness(cover))}
    with patch.object(proposer_of("matching"), "methods", lambda _: solver):
        assert refimpl.solve(instance).verdict == "unknown"


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=5)
@given(data=st.data())
def test_a_candidate_gives_no_verdict_before_it_is_proved(problem, data):
    instance = data.draw(INSTANCES[problem])
    saboteur = Saboteur(Random(0), instance)
    candidate = Candidate(instance, saboteur.honest.claim)
    with pytest.raises(UndecidedError, match="before it was proved"):
        candidate.certified()
    if FLOWS not in criteria_of(problem).witness_parts(instance.settings).values():
        assert candidate.prove(replace(saboteur.proof, flows=[Edges.pairing([])]))
    assert candidate.prove(saboteur.proof) is None


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("damage", ["minus one", "nothing", "missing", "halved"])
def test_on_diagrams_too(name, damage):
    graph = FAMILIES[name](2)
    proposer = proposer_of(graph.problem)
    honest = proposer.solve_diagrams(graph.graph, graph.settings, Options())
    damaged = {
        "minus one": lambda part: Table.constant(part.space, -1, *part.variables),
        "nothing": lambda part: as_table(part) != as_table(part),
        "missing": lambda part: None,
        "halved": lambda part: as_table(part) * 2,
    }[damage]
    witness = {key: damaged(part) for key, part in honest.witness.items()}
    found = replace(honest, answer=damaged(honest.answer), witness=witness)
    with patch.object(proposer, "solve_diagrams", lambda *_: found):
        assert refimpl.solve(graph).verdict == "unknown"
        assert refimpl.check(graph, lambda u, v: u == v).verdict == "unknown"
