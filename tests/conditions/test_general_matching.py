"""The conditions on odd sets, in both checkers, and the sums over a forest."""

import json
from random import Random

import pytest

from refimpl import GeneralMatching, standalone
from refimpl.conditions.exact import Exactly
from refimpl.conditions.general_matching.listed_sets import listing
from refimpl.conditions.general_matching.odd_sets import Family
from refimpl.conditions.layout import Layout
from refimpl.conditions.witness import OnNumbers
from refimpl.kernel.certificates import instance_document
from refimpl.kernel.verifying import verify_document
from refimpl.problems.answers import Witness
from refimpl.problems.edges import Edges, indices
from refimpl.problems.general_matching import NONE
from refimpl.problems.numbers import Rationals
from tests.conditions.odd_set_cases import CASES, FORK, PATH, heaviest, of_size, witness
from tests.conditions.test_each_condition import failing


def by_both_checkers(instance, pairs, proof, value=None):
    head = {"format_version": 1, "verdict": "certified", "problem": instance.problem}
    parts = {"instance": instance_document(instance), "answer": {"pairs": pairs}, "witness": proof}
    text = json.dumps(head | parts | {"value": value})
    return standalone.verify(json.loads(text)).line, verify_document(json.loads(text)).reason


@pytest.mark.parametrize("name", CASES)
def test_a_wrong_answer_that_only_this_condition_stops(name):
    """GEN-8, GEN-9."""
    assert failing(*CASES[name]) == [name]
    assert all(f"condition {name} fails" in line for line in by_both_checkers(*CASES[name]))


TRIANGLE = [(0, 1, 5), (1, 2, 5), (0, 2, 5)]
NESTED = GeneralMatching.from_edges([*TRIANGLE, (2, 3, 2), (3, 4, 2), (4, 0, 2)], any_size=True)


@pytest.mark.parametrize(
    ("case", "value"),
    [
        ((heaviest(*TRIANGLE, (1, 1, 99)), [(2, 1)], witness([0] * 3, [(5, [0, 1, 2], None)])), 5),
        ((NESTED, [(0, 1), (3, 4)], witness([0] * 5, [(3, [0, 1, 2], 1), (2, [3, 4], None)])), 7),
        ((FORK, [(1, 2)], witness([0, 2, 0], [(0, [0, 1], None)])), 2),
        ((PATH, [(0, 1), (2, 3)], of_size([0], [[1, 2, 3]])), 2),
    ],
)
def test_witnesses_that_hold(case, value):
    assert failing(*case) == []
    line, reason = by_both_checkers(*case, value)
    assert (line.startswith("CERTIFIED"), reason) == (True, None)


@pytest.mark.parametrize(
    "sets",
    [
        [(5, [0, 1, 2], 0)],
        [(5, [0, 1, 2], 1), (0, [], 0)],
        [(0, [], None), (5, [0, 1, 2], 0)],
        [(5, [0, 1, 2], 1)],
        [(5, [0, 1, 2], -1)],
        [(5, [0, 1, 2], True), (0, [], None)],
        [(5, [0, 1, 2], None), (0, [2], None)],
        [(5, [0, 1, 2, 2], None)],
        [(5, [0, 1, 2, 3], None)],
        [("inf", [0, 1, 2], None)],
    ],
    ids=str,
)
def test_sets_that_are_no_forest_prove_nothing(sets):
    lines = by_both_checkers(heaviest(*TRIANGLE), [(0, 1)], witness([0] * 3, sets), 5)
    assert all("does not hold" in line for line in lines)


@pytest.mark.parametrize("seed", range(30))
def test_sums_over_a_forest_are_those_over_its_sets(seed):
    random, on, nodes = Random(seed), OnNumbers(Witness()), 12
    count, reach = random.randint(0, 40), random.choice([1, 2, 9])
    above = [at + random.randint(1, reach) for at in range(count)]
    parents = [parent if parent < count else NONE for parent in above]
    innermost = [random.randint(NONE, count - 1) for _ in range(nodes)]
    sets = [set() for _ in parents]
    for node, at in enumerate(innermost):
        while at != NONE:
            sets[at].add(node)
            at = parents[at]
    pairs = [(u, v, random.randint(0, 9)) for u in range(nodes) for v in range(u, nodes)]
    edges, labels = Edges.scaled(pairs, 1), [random.randint(-9, 2**62) for _ in sets]
    g = Layout.of(edges, Edges.pairing([]), nodes, nodes).graph
    for family in Family.nested(g, indices(innermost), indices(parents)), listing(g, sets):
        assert family.sizes(on).numerators.tolist() == list(map(len, sets))
        assert family.within(on, Exactly.of(edges.weights)).numerators.tolist() == [
            sum(amount for u, v, amount in pairs if {u, v} <= each) for each in sets
        ]
        assert family.around(on, Exactly.of(Rationals.of(labels))).numerators.tolist() == [
            sum(z for z, each in zip(labels, sets, strict=True) if {u, v} <= each)
            for u, v, _ in pairs
        ]
