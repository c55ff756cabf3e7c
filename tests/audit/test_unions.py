"""Answers that are judged together pass only if the kernel passes each alone."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import refimpl
from refimpl import Answer, Assignment, MaxFlow
from refimpl.audit.replies import read_reply
from refimpl.audit.unions import plainly_right
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.formats.answers.objects import Received
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.echo import Notes
from tests.audit.test_graphs import sample

FORMS = [
    *((p, ["pairs"]) for p in ("assignment", "matching", "semi-matching", "maximal-matching")),
    *((p, ["pairs", "value"]) for p in ("assignment", "matching", "maximal-matching")),
    *((p, ["value"]) for p in ("assignment", "matching", "max-flow")),
    *(("max-flow", parts) for parts in (["flow"], ["cut", "value"], ["flow", "cut", "value"])),
]


def passed(answered, tolerance=None):
    return plainly_right([(g, Received(answer, Notes())) for g, answer in answered], tolerance)


def optimum(instance, parts):
    result = refimpl.solve(instance, prover="exact")
    whole = {**result.answer, "value": result.value}
    return Answer(**{part: whole[part] for part in parts})


def spoilt(instance, answer, random):
    part = random.choice(list(answer))
    claim = answer[part]
    if part == "value":
        claim += random.choice([-1, 1, Fraction(1, 10**30)])
    elif part == "cut":
        claim = list(set(claim) ^ {random.choice(instance.left)})
    else:
        width = 2 if part == "pairs" else 3
        strays = [edge[:width] for edge in instance.edges if edge[2] != float("inf")]
        strays += [(len(instance.left), 0, 1)[:width]]  # a node of the next graph
        claim = random.sample(claim, max(0, len(claim) - random.randint(0, 1)))
        claim += random.sample(strays, random.randint(0, 1))
    return Answer(**{**answer, part: claim})


@pytest.mark.parametrize(("problem", "parts"), FORMS)
def test_right_answers_pass_together_and_a_wrong_one_never_does(problem, parts):
    random, verdicts = Random(0), Counter()
    profiles = ["small"]
    if problem in ("assignment", "max-flow"):
        profiles += ["big", "infinite" if "flow" in parts else "decimal"]
    graphs = [s.instance() for name in profiles for s in sample(20, profile=name, problem=problem)]
    answered = [(graph, optimum(graph, parts)) for graph in graphs]
    assert passed(answered) == set(range(len(answered)))
    for graph, answer in answered:
        other = spoilt(graph, answer, random)
        is_right = bool(Certifier(graph, Options("exact")).check(other))
        company = random.sample(answered, 4)
        assert (2 in passed([*company[:2], (graph, other), *company[2:]])) == is_right
        verdicts[is_right] += 1
    assert verdicts[False] >= 8


def test_errors_in_two_values_do_not_cancel():
    graph = MaxFlow.from_edges([(0, 1, 5)], 0, 1)
    assert not passed([(graph, Answer(value=4)), (graph, Answer(value=6))])


@pytest.mark.parametrize(
    ("weight", "value", "passes"),
    [("2.5", "2.5024", True), ("2.5", "2.5026", False), (2500, 2501, False)],
)
def test_the_tolerance_is_only_for_weights_that_come_rounded(weight, value, passes):
    graph = Assignment.from_edges([(0, 0, weight)])
    answer = Answer(pairs=[(0, 0)], value=Fraction(value))
    assert bool(passed([(graph, answer)], Fraction(1, 1000))) == passes


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("semi-matching", Answer(pairs=[(0, 1), (2, 1)], value=2)),  # the size, not the cost
        ("matching", Answer(pairs=[(0, 1)], infeasible=True)),
    ],
)
def test_a_claim_that_a_union_cannot_check_is_left_out(problem, answer):
    kind = {"semi-matching": refimpl.SemiMatching, "matching": refimpl.Matching}[problem]
    graph = kind.from_edges([(0, 1), (2, 1)])
    assert not refimpl.check(graph, answer)
    assert not passed([(graph, answer)])


def test_a_reply_that_is_no_answer_is_left_out():
    graph = MaxFlow.from_edges([(0, 1, 5)], 0, 1)
    replies = [read_reply(graph, given, AnswerHints()) for given in ({"declined": True}, 5)]
    assert plainly_right([(graph, reply) for reply in replies], None) == {1}
