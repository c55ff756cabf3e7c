"""Helpers and graph generators that several test modules share."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from random import Random

import cvc5
from hypothesis import strategies as st

import refimpl
from refimpl import (
    Assignment,
    CutTree,
    GeneralMatching,
    Matching,
    MaxFlow,
    MaximalMatching,
    SemiMatching,
)
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.formats.answers.files import read_answer
from refimpl.formats.answers.request import AnswerHints
from refimpl.formats.request import Hints
from tests.priced_networks import priced_network

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "docs" / "examples"


def matrix(rows, **objective):
    """An assignment from rows such as "1 - 2; - 3 4"."""
    return Assignment.from_matrix([row.split() for row in rows.split(";")], **objective)


def answer_in(instance, path, **told):
    return read_answer(instance, path, Hints(), AnswerHints(**told)).answer


def cli(*arguments, **options):
    command = [sys.executable, "-m", "refimpl", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def cli_json(*arguments, status=0, **options):
    done = cli(*arguments, "--json", **options)
    assert done.returncode == status, done.stdout + done.stderr
    return json.loads(done.stdout)


def cvc5_answer(script):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", "20000000")
    solver.setOption("full-saturate-quant", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "query")
    replies = []
    while not (command := parser.nextCommand()).isNull():
        replies.append(command.invoke(solver, parser.getSymbolManager()))
    return "".join(replies).strip()


def agreed_value(instance, **options):
    """The value that every exact method reaches, brute force included, each certified."""
    proposer = proposer_of(instance.problem)
    methods = [name for name in proposer.methods(Options()) if name not in proposer.heuristics]
    results = [refimpl.solve(instance, name, prover="exact", **options) for name in methods]
    assert all(results), results
    [value] = {result.value for result in results}
    return value


weights = st.one_of(
    st.integers(-3, 6),
    st.integers(-(2**70), 2**70),
    st.builds(Fraction, st.integers(-30, 30), st.sampled_from([2, 3, 10])),
)
capacities = weights.map(abs)


def _pairs(left, right, **options):
    return st.lists(st.tuples(st.integers(0, left - 1), st.integers(0, right - 1)), **options)


@st.composite
def assignments(draw, size=4):
    numbers = draw(st.sampled_from([st.integers(0, 3), st.integers(-9, 9), weights]))
    left, right = draw(st.integers(1, size)), draw(st.integers(1, size))
    cells = [[draw(st.none() | numbers | numbers) for _ in range(right)] for _ in range(left)]
    return Assignment.from_matrix(cells, draw(st.booleans()), any_size=draw(st.booleans()))


def matchings(size=5):
    return _pairs(size, size, max_size=14).map(Matching.from_edges)


def semi_matchings(tasks=6, machines=4):
    return _pairs(tasks, machines, max_size=14).map(SemiMatching.from_edges)


def maximal_matchings(size=7):
    return _pairs(size, size, max_size=14).map(MaximalMatching.from_edges)


@st.composite
def general_matchings(draw, size=7):
    numbers = draw(st.sampled_from([st.just(1), st.integers(4, 6), st.integers(-9, 9), weights]))
    pairs = {frozenset(pair): pair for pair in draw(_pairs(size, size, min_size=3, max_size=18))}
    edges = [(u, v, draw(numbers)) for u, v in pairs.values()]
    return GeneralMatching.from_edges(edges, draw(st.booleans()), any_size=draw(st.booleans()))


@st.composite
def _weighted_edges(draw, size):
    numbers = draw(st.sampled_from([st.integers(0, 3), st.integers(1, 40), capacities]))
    return [(u, v, draw(numbers)) for u, v in draw(_pairs(size, size, min_size=3, max_size=18))]


def flows(size=6):
    return _weighted_edges(size).map(lambda arcs: MaxFlow.from_edges(arcs, 0, 1, nodes=range(size)))


def cut_trees(size=6):
    return _weighted_edges(size).map(CutTree.from_edges)


def min_cost_flows():
    return st.integers().map(lambda seed: priced_network(Random(seed)))


INSTANCES = {
    "min-cost-flow": min_cost_flows(),
    "assignment": assignments(),
    "matching": matchings(),
    "semi-matching": semi_matchings(),
    "max-flow": flows(),
    "maximal-matching": maximal_matchings(),
    "cut-tree": cut_trees(),
    "general-matching": general_matchings(),
}


def modules_in(folder):
    """Each module's name below `refimpl`, and its file. Packages count, but not this one."""
    for path in sorted((ROOT / "refimpl" / folder).rglob("*.py")):
        name = ".".join(path.relative_to(ROOT / "refimpl").with_suffix("").parts)
        if (name := name.removesuffix(".__init__")) != folder:
            yield name, path
