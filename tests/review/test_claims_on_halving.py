"""The maximal-matching paper's lemmas, as the claims in `specs/` cite them."""

from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest

import refimpl
from refimpl.papers.halving import calculate_pairing, halve
from refimpl.papers.maximal_matching import alternate, match
from refimpl.relations.priority import Priority, datum_proximity
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y, z
from refimpl.studies.maximal_matching import RANDOM, STAIRCASE, graph_of
from tests.review.calls import calls_of, tuples


def degrees(relation):
    return np.bincount([u for u, _ in tuples(relation)], minlength=2**relation.space.bits)


def symmetric(graphs, seed):
    edges = graph_of(graphs, 5, seed).graph.edges
    return edges | edges(y, x), Priority(edges.space, datum_proximity)


@pytest.mark.parametrize(("graphs", "seed"), [(STAIRCASE, 0), (RANDOM, 0), (RANDOM, 1)])
def test_lemmas_4_to_6_at_high_degree(graphs, seed):
    edges, prefer = symmetric(graphs, seed)
    before = degrees(edges)
    assert before.max() > 10
    paired = degrees(exists(z, calculate_pairing(edges, prefer)))
    assert (paired == before // 2 * 2).all()
    assert (abs(2 * degrees(halve(edges, prefer)) - before) <= 1).all()
    matched = degrees(match(edges, prefer))
    assert matched.max() == 1
    assert 6 * sum(matched[u] | matched[v] for u, v in tuples(edges)) >= edges.count()


@pytest.mark.parametrize("seed", range(12))
def test_algorithm_4_keeps_the_larger_of_two_matchings(seed):
    random = Random(seed)
    pairs = [pair for pair in product(range(0, 14, 2), range(1, 14, 2)) if random.random() < 0.35]
    graph = nx.Graph(pairs)
    instance = refimpl.MaximalMatching.from_edges(pairs, nodes=range(14))
    [((partners,), kept), *_] = calls_of(alternate, instance)
    arcs, ours = tuples(partners), {pair for pair in tuples(kept) if pair[0] < pair[1]}
    assert len(arcs) == len(dict(arcs)) == len({v for _, v in arcs})
    assert 3 * len(graph.edges({node for arc in arcs for node in arc})) >= len(pairs)
    rest = {(min(arc), max(arc)) for arc in arcs} - ours
    assert nx.is_matching(graph, ours)
    assert nx.is_matching(graph, rest)
    assert len(ours) >= len(rest)
