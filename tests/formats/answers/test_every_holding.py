"""However an answer is held, it is read rightly, at once or with the flag that a refusal names."""

from dataclasses import replace
from random import Random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

import refimpl
from refimpl import Assignment, CutTree, MaxFlow
from refimpl.formats.answers.objects import received
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.errors import AmbiguityError
from tests.formats.answers import holdings
from tests.formats.answers.holdings import STYLES, Flowing, Pairing, labels
from tests.support import answer_in

ROUNDS = 3  # for each style of label
# These have two meanings on ordinary graphs. All others must be read with no flag.
DOUBTFUL = {
    "lap's pair",
    "lap's x",
    "lap's y",
    "mates per row",
    "mates per column",
    "savetxt mates",
    "series without index",
    "csv, default header",
    "igraph's amounts",
    "membership",
}


def verdict_on(instance, hold, path, *, is_plain):
    """Refusals are followed as a user would: by adding just the flag that they name."""
    told = {}
    while True:
        held, meant = hold()
        try:
            if not callable(held):
                answer = received(instance, held, AnswerHints(**told)).answer
            else:
                held(path)
                answer = answer_in(instance, path, **told)
            return refimpl.check(instance, answer, prover="exact")
        except AmbiguityError as refusal:
            key = "shape" if "--answer-shape" in str(refusal) else "base"
            assert not is_plain, refusal  # noqa: PT017
            assert key not in told, refusal  # noqa: PT017
            assert f"--answer-{key} {meant[key]}" in str(refusal)  # noqa: PT017
            told[key] = meant[key]


def pairings(name, styles, rounds):
    random = Random(name)
    for style in styles * rounds:
        rows, columns = random.randint(2, 6), random.randint(2, 6)
        columns = random.choice([rows, columns])
        costs = np.array([[random.randint(0, 9) for _ in range(columns)] for _ in range(rows)])
        left, right = labels(random, style, rows, "worker"), labels(random, style, columns, "job")
        best = linear_sum_assignment(costs)
        found = best if random.random() < 0.5 else linear_sum_assignment(-costs)
        pairs = list(zip(*(part.tolist() for part in found), strict=True))
        yield style, Pairing(costs, left, right, pairs), costs[best].sum()


def check_pairings(name, holder, styles, rounds, path):
    for style, pairing, least in pairings(name, styles, rounds):
        frame = pd.DataFrame(pairing.costs, pairing.left, pairing.right)
        instance = Assignment.from_matrix(frame, minimize=True)
        is_plain = name not in DOUBTFUL and min(frame.shape) > 3 and style in ("from 0", "words")
        result = verdict_on(instance, lambda p=pairing: holder(p), path, is_plain=is_plain)
        read = {tuple(map(str, pair)) for pair in result.answer.pairs}
        assert read == {tuple(map(str, pair)) for pair in pairing.named}, (style, pairing)
        assert bool(result) == (pairing.cost == least), (style, pairing)


@pytest.mark.parametrize("name", holdings.PAIRINGS)
def test_pairs(name, tmp_path):
    check_pairings(name, holdings.PAIRINGS[name], STYLES, ROUNDS, tmp_path / "answer")


@pytest.mark.parametrize("name", holdings.PAIRINGS_FROM_ZERO)
def test_positions_in_text(name, tmp_path):
    holder = holdings.PAIRINGS_FROM_ZERO[name]
    check_pairings(name, holder, ("from 0", "digits", "words"), 2 * ROUNDS, tmp_path / "answer")


def flowings(name):
    random = Random(name)
    for style in STYLES * ROUNDS:
        size = random.randint(3, 6)
        cells = [[random.choice([0, 1, 2, 5]) * (u != v) for v in range(size)] for u in range(size)]
        capacities = np.array(cells, dtype=np.int32)
        capacities[0, 1] += 1
        used = capacities // random.choice([1, 2])
        flowing = Flowing(capacities, used, labels(random, style, size, "town"))
        frame = pd.DataFrame(capacities, flowing.nodes, flowing.nodes)
        instance = MaxFlow.from_matrix(frame, flowing.nodes[0], flowing.nodes[-1])
        is_plain = name not in DOUBTFUL and size > 3 and style in ("from 0", "words")
        yield instance, flowing, replace(flowing, used=capacities).scipy().flow_value, is_plain


@pytest.mark.parametrize("name", holdings.FLOWS)
def test_flows(name, tmp_path):
    for instance, flowing, greatest, is_plain in flowings(name):
        hold = lambda f=flowing: holdings.FLOWS[name](f)  # noqa: E731
        result = verdict_on(instance, hold, tmp_path / "answer", is_plain=is_plain)
        assert result.value == flowing.scipy().flow_value, flowing
        assert bool(result) == (result.value == greatest), flowing


@pytest.mark.parametrize("name", holdings.CUTS)
def test_cuts(name, tmp_path):
    for instance, flowing, greatest, is_plain in flowings(name):
        hold = lambda f=flowing: holdings.CUTS[name](f)  # noqa: E731
        result = verdict_on(instance, hold, tmp_path / "answer", is_plain=is_plain)
        capacity = (flowing.capacities * np.outer(flowing.side, ~flowing.side)).sum()
        assert bool(result) == (capacity == greatest), flowing


@pytest.mark.parametrize("library", ["igraph", "ortools"])
def test_results_with_a_flow_a_cut_and_a_value(library):
    for instance, flowing, greatest, _ in flowings(library):
        found = getattr(flowing, library)()
        result = refimpl.check(instance, found, prover="exact")
        assert (result.value, set(result.answer)) == (
            flowing.scipy().flow_value,
            {"flow", "cut", "value"},
        )
        if (flowing.used == flowing.capacities).all() or result.value < greatest:
            assert bool(result) == (result.value == greatest)


TREES = {
    "networkx": lambda graph: nx.gomory_hu_tree(graph),
    "igraph": lambda graph: igraph.Graph.from_networkx(graph).gomory_hu_tree("capacity"),
    "frame": lambda graph: nx.to_pandas_edgelist(nx.gomory_hu_tree(graph)),
    "adjacency": lambda graph: nx.to_pandas_adjacency(nx.gomory_hu_tree(graph)),
    "edge view": lambda graph: nx.gomory_hu_tree(graph).edges(data="weight"),
    "edge dicts": lambda graph: list(nx.gomory_hu_tree(graph).edges(data=True)),
}


@pytest.mark.parametrize("name", TREES)
def test_trees(name):
    random = Random(name)
    for style in STYLES:
        graph = nx.complete_graph(labels(random, style, random.randint(4, 6), "town"))
        nx.set_edge_attributes(graph, {e: random.randint(1, 9) for e in graph.edges}, "capacity")
        base = "names" if (name, style) == ("frame", "shuffled") else None
        instance, tree = CutTree.from_networkx(graph), TREES[name](graph)
        assert refimpl.check(instance, tree, prover="exact", base=base), style
        nx.set_edge_attributes(graph, 10, "capacity")
        assert not refimpl.check(instance, TREES[name](graph), prover="exact", base=base), style
