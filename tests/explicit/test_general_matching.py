"""Both blossom algorithms, against brute force and networkx. Each answer is also certified."""

import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings

import refimpl
from refimpl import GeneralMatching
from refimpl.audit import general_matching as blossoms
from tests.support import agreed_value, general_matchings


def depth(result):
    sets = result.witness["odd_sets"]
    levels = [1] * len(sets)
    for at, each in reversed(list(enumerate(sets))):
        levels[at] += 0 if each["parent"] is None else levels[each["parent"]]
    return max(levels, default=0)


def random_instance(random, most):
    size = random.randint(3, most)
    if random.random() < 0.5:
        edges = random.choice(blossoms.FAMILIES).edges(random, size)
        edges = list({frozenset(edge[:2]): edge for edge in edges}.values())
        size = max([size, *(max(edge[:2]) + 1 for edge in edges)])  # a trap has a least size
    else:
        low, high = random.choice(
            [(1, 1), (1, 3), (10, 14), (-9, 9), (1, 10**6), (2**70, 2**70 + 9)]
        )
        share = random.uniform(1.5, 8) / size
        pairs = [pair for pair in combinations(range(size), 2) if random.random() < share]
        edges = [(u, v, random.randint(low, high)) for u, v in pairs]
    nodes = random.sample(range(size), size)
    minimize, any_size = random.random() < 0.25, random.random() < 0.4
    return GeneralMatching.from_edges(edges, minimize, any_size=any_size, nodes=nodes)


def by_networkx(instance):
    graph, sign = nx.Graph(), -1 if instance.minimize else 1
    graph.add_weighted_edges_from((u, v, sign * w) for u, v, w in instance.edges)
    pairs = nx.max_weight_matching(graph, maxcardinality=not instance.any_size)
    return pairs, sign * sum(graph.edges[pair]["weight"] for pair in pairs)


def sweep(seeds):
    """Counts the graphs in which each step, and each depth of nesting, is reached."""
    reached = Counter()
    for random in map(Random, seeds):
        instance = random_instance(random, random.choice([9, 20, 40]))
        result, (pairs, value) = refimpl.solve(instance, prover="exact"), by_networkx(instance)
        assert (result.verdict, result.value) == ("certified", value), instance
        assert instance.any_size or len(result.answer.pairs) == len(pairs), instance
        if len(instance.nodes) <= 9:
            assert agreed_value(instance) == value, instance
        reached.update([*result.runs[0].statistics, *range(1, depth(result) + 1)])
    return reached


def test_they_agree_and_reach_every_step():
    """GEN-1, GEN-2, GEN-3, GEN-4, GEN-5, GEN-6, GEN-7."""
    reached = sweep(range(250))
    assert min(reached[step] for step in ("grown", "shrunk", "augmented", "expanded", 2, 3)) >= 10


@pytest.mark.slow
def test_they_agree_on_many_thousands():
    reached = sweep(range(250, 10_250))
    print(reached)
    assert min(reached[step] for step in ("expanded", 2, 3)) >= 500


@settings(max_examples=40)
@given(general_matchings())
def test_every_method_agrees_and_z3_finds_a_witness_of_its_own(instance):
    assert refimpl.solve(instance, prover="z3").value == agreed_value(instance)


@pytest.mark.parametrize("seed", range(25))
def test_the_size_alone_on_sparse_graphs(seed):
    graph = nx.gnm_random_graph(80, 60 + 4 * seed, seed)
    result = refimpl.solve(GeneralMatching.from_networkx(graph), prover="exact")
    assert result.value == len(nx.max_weight_matching(graph))
    if crowd := result.details.get("too_many_odd_groups"):
        graph.remove_nodes_from(crowd["barrier"])
        odd = [piece for piece in nx.connected_components(graph) if len(piece) % 2]
        assert sorted(map(sorted, odd)) == sorted(map(sorted, crowd["groups"]))
        assert len(odd) - len(crowd["barrier"]) == 80 - 2 * result.value


@pytest.mark.parametrize("size", [2201, 2202], ids=["left nested", "turned at every level"])
def test_blossoms_nest_deeper_than_python_recurses(size):
    instance = GeneralMatching.from_edges(blossoms.nested_blossoms(Random(0), size))
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)  # some libraries raise it as they load
    try:
        result = refimpl.solve(instance)
    finally:
        sys.setrecursionlimit(usual)
    assert result
    assert depth(result) > 1000
    assert sum(len(each["nodes"]) for each in result.witness["odd_sets"]) <= size


def test_a_difference_that_no_float_holds_decides():
    edges = [(0, 1, 1), (2, 3, 1), (1, 2, 1), (3, 0, 1 + Fraction(1, 10**40))]
    assert refimpl.solve(GeneralMatching.from_edges(edges)).answer.pairs == [(0, 3), (1, 2)]
