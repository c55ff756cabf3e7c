import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import MaximalMatching
from refimpl.families import grid
from refimpl.papers.halving import calculate_pairing, halve
from refimpl.papers.maximal_matching import find_maximal_bipartite_matching, match
from refimpl.relations.codec import tuples_of
from refimpl.relations.graph import encode
from refimpl.relations.priority import PROXIMITIES, Priority
from refimpl.relations.variables import x, y
from tests.support import maximal_matchings

priorities = st.sampled_from(list(PROXIMITIES))


@st.composite
def bipartite_graphs(draw):
    names = draw(st.permutations(range(12)))
    pairs = st.tuples(st.sampled_from(names[:6]), st.sampled_from(names[6:]))
    graph = nx.Graph(draw(st.lists(pairs, min_size=1, max_size=60)))
    edges = encode(MaximalMatching.from_edges(graph.edges, nodes=range(12)).graph, 12, 12).edges
    return graph, edges | edges(y, x), Priority(edges.space, PROXIMITIES[draw(priorities)])


def listed(relation):
    return list(zip(*(column.tolist() for column in tuples_of(relation)), strict=True))


@given(bipartite_graphs())
def test_lemma_4_all_but_at_most_one_edge_at_a_node_is_paired(case):
    """MAX-3, MAX-4."""
    graph, edges, prefer = case
    pairing = listed(calculate_pairing(edges, prefer))
    for node in graph:
        partner = [(a, b) for at, a, b in pairing if at == node]
        assert set(partner) == {(b, a) for a, b in partner if a != b}
        assert len(dict(partner)) == len(partner) == graph.degree(node) // 2 * 2
        assert set(dict(partner)) <= set(graph[node])


@given(bipartite_graphs())
def test_lemma_5_every_degree_is_halved(case):
    """MAX-5, MAX-6, MAX-7."""
    graph, edges, prefer = case
    kept = listed(halve(edges, prefer))
    assert all(graph.has_edge(u, v) and (v, u) in kept for u, v in kept)
    for node, degree in graph.degree:
        assert sum(u == node for u, _ in kept) in (degree // 2, (degree + 1) // 2)


@given(bipartite_graphs())
def test_lemma_6_the_matching_touches_a_sixth_of_the_edges(case):
    """MAX-8, MAX-9, MAX-10, MAX-11."""
    graph, edges, prefer = case
    mate = listed(match(edges, prefer))
    assert nx.is_matching(graph, {(u, v) for u, v in mate if u < v})
    assert 6 * len(graph.edges(dict(mate))) >= len(graph.edges)


@settings(max_examples=40)
@given(bipartite_graphs())
def test_algorithm_1_gives_a_maximal_matching(case):
    """MAX-1, MAX-2."""
    graph, edges, prefer = case
    mate = listed(find_maximal_bipartite_matching(edges, prefer).matching)
    assert nx.is_maximal_matching(graph, {(u, v) for u, v in mate if u < v})


@given(maximal_matchings(), priorities)
def test_every_method_is_certified_on_any_graph(instance, priority):
    """MAX-12."""
    runs = refimpl.solve(instance, "all", priority=priority).runs
    greedy, largest, symbolic = (run.value for run in runs)
    assert {run.verdict for run in runs} == {"certified"}
    assert largest / 2 <= min(greedy, symbolic) <= max(greedy, symbolic) <= largest


def test_both_back_ends(backend):
    assert refimpl.solve(MaximalMatching.from_networkx(nx.cycle_graph(5)), "symbolic").value == 2


def test_theorem_1_doubling_the_bits_costs_at_most_sixteen_times_the_operations():
    small, large = (refimpl.solve(grid(k)).runs[0].statistics["operations"] for k in (3, 6))
    assert small < large <= 16 * small


PATH = MaximalMatching.from_edges([(0, 0), (0, 1), (1, 2), (2, 3)])


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ([(0, 0), (1, 2)], "(0, 0) is a loop, which is never a pair"),
        ([(3, 0), (1, 2)], "the pair (0, 3) is not an edge"),
        ([(0, 1), (2, 1)], "node 1 is used twice: in (0, 1), (2, 1)"),
        ([(1, 0)], "the edge (2, 3) can be added: both its ends are free"),
        ({"value": 3}, "no right answer has the value 3"),
        ({"value": "1.5"}, "no right answer has the value 1.5"),
    ],
)
def test_refutations(answer, reason):
    assert refimpl.check(PATH, answer).reason == reason


def test_maximal_need_not_be_maximum_even_for_a_size_alone():
    assert refimpl.check(PATH, {1: 2, 2: 1}).value == 1
    assert refimpl.check(PATH, 1).answer.pairs == [(1, 2)]
    assert refimpl.check(PATH, 2).value == 2
    assert refimpl.check(PATH, 1, prover="exact").verdict == "unknown"
