from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import CutTree, InputError
from refimpl.papers import min_cut_tree
from refimpl.papers.min_cut_tree import READINGS, Contraction
from refimpl.papers.steps import watched
from tests.support import agreed_value, cut_trees

SMALLEST = CutTree.from_edges([(0, 1, 1), (0, 2, 1), (1, 3, 2), (2, 4, 2)])


def cut_weight(instance, side):
    return sum(w for u, v, w in instance.edges if (u in side) != (v in side))


def least_cut(instance, u, v):
    others = [node for node in instance.nodes if node not in (u, v)]
    sides = ({u, *more} for k in range(len(others) + 1) for more in combinations(others, k))
    return min(cut_weight(instance, side) for side in sides)


@settings(max_examples=60)
@given(cut_trees(5))
def test_gomory_hu_brute_force_and_stoer_wagner_agree(instance):
    """CUT-7, CUT-8."""
    result = refimpl.solve(instance, prover="z3")
    assert agreed_value(instance) == result.value
    least = {pair: least_cut(instance, *pair) for pair in combinations(instance.nodes, 2)}
    for (u, v), true in least.items():
        value, side = result.min_cut(v, u)
        assert (value, cut_weight(instance, side), v in side, u in side) == (
            true,
            true,
            True,
            False,
        )
    if least:
        value, side = result.min_cut()
        assert value == cut_weight(instance, side) == min(least.values())
        assert 0 < len(side) < len(instance.nodes)


@pytest.mark.parametrize(
    ("edges", "nodes", "value"),
    [
        ([], [], 0),
        ([], ["a"], 0),
        ([(0, 1, 0), (2, 3, "1/2"), (3, 2, 1)], range(5), Fraction(3, 2)),
    ],
)
def test_single_nodes_zero_weights_and_disconnected_graphs(edges, nodes, value):
    instance = CutTree.from_edges(edges, nodes=nodes)
    assert agreed_value(instance) == refimpl.solve(instance, "heuristic").value == value


def test_a_networkx_tree_is_an_answer():
    graph = nx.karate_club_graph()
    assert refimpl.check(CutTree.from_networkx(graph), nx.gomory_hu_tree(graph, "weight"))


@settings(max_examples=60)
@given(cut_trees(), st.randoms())
def test_deviations_are_exactly_the_wrong_pairs_each_with_its_proof(instance, random):
    nodes = list(instance.nodes)
    tree = [(v, random.choice(nodes[:n]), random.randint(0, 9)) for n, v in enumerate(nodes) if n]
    graph = nx.Graph((u, v, {"weight": w}) for u, v, w in tree)
    expected = set()
    for u, v in combinations(nodes, 2):
        claimed = min(
            graph.edges[e]["weight"] for e in nx.utils.pairwise(nx.shortest_path(graph, u, v))
        )
        if claimed != least_cut(instance, u, v):
            expected.add((u, v, claimed, least_cut(instance, u, v)))
    result = refimpl.check(instance, {"tree": tree})
    assert set(result.deviations) == expected
    found = result.details.get("wrong_pairs", {"proofs": [], "confirmed_by": ["z3"]})
    assert "z3" in found["confirmed_by"]
    for (u, v, claimed, true), proof in zip(result.deviations, found["proofs"], strict=True):
        if claimed > true:
            side = found["cuts"][proof["cut"]]
            assert (cut_weight(instance, side), u in side) == (true, v not in side)
        else:
            assert sum(f * ((a == u) - (b == u)) for a, b, f in proof["flow"]) == true


def test_right_values_from_wrong_cuts_are_a_finding_of_their_own():
    star = CutTree.from_edges([(0, 1, 1), (0, 2, 1)])
    result = refimpl.check(star, [(0, 1, 1), (1, 2, 1)])
    assert (result.deviations, result.details) == ([], {"wrong_cuts": [[0, 1, 1, 2]]})
    assert "right weight, 1, but removing it splits the graph along a cut of 2" in result.reason


@pytest.mark.parametrize(
    ("tree", "reason"),
    [
        ([(0, 1, 1)], "a tree on 5 nodes has 4 edges, not 1"),
        (
            [(0, 1, 1), (1, 0, 1), (2, 3, 0), (3, 4, 0)],
            "this is no tree: the edge (1, 0) closes a cycle",
        ),
    ],
)
def test_what_is_no_tree(tree, reason):
    assert refimpl.check(SMALLEST, {"tree": tree}, tolerance=0.5).reason == reason


def test_tolerance_is_relative_to_each_cut():
    path = CutTree.from_edges([(0, 1, 10**9), (1, 2, 1)])
    assert refimpl.check(path, [(0, 1, 10**9 + 1), (1, 2, 1)], tolerance=1e-6)
    assert not refimpl.check(path, [(0, 1, 10**9), (1, 2, 2)], tolerance=1e-6)


def test_only_a_certified_cut_tree_gives_cuts():
    with pytest.raises(InputError, match="only a result with a certified cut tree"):
        refimpl.solve(refimpl.Matching.from_edges([])).min_cut(0, 1)


def test_the_smallest_failure_stage_by_stage():
    """CUT-1, CUT-2, CUT-3, CUT-4, CUT-5, CUT-6."""
    stages = []
    with watched(lambda step, found: stages.append(found) if step is min_cut_tree.merge else None):
        result = refimpl.solve(SMALLEST, "heuristic")
    assert [(s.lighter, s.heavier, s.merged_bound) for s in stages[:2]] == [
        ([0], [1], 3),
        ([3], [1, 0], 1),
    ]
    assert result.verdict == "refuted"
    assert result.deviations == [(0, 1, 2, 1), (0, 3, 2, 1)]
    assert refimpl.solve(SMALLEST, "all").verdict == "certified"


def failures(nodes, edges, weights):
    for pairs in combinations(combinations(range(nodes), 2), edges):
        for chosen in product(weights, repeat=edges):
            rows = [(*pair, w) for pair, w in zip(pairs, chosen, strict=True)]
            if not refimpl.solve(
                CutTree.from_edges(rows, nodes=range(nodes)), "heuristic", prover="exact"
            ):
                yield rows


def test_no_smaller_graph_fails():
    assert not any(any(failures(4, edges, (1, 2))) for edges in range(7))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("nodes", "edges"), [*((4, m) for m in range(7)), *((5, m) for m in range(4))]
)
def test_no_smaller_graph_fails_with_weights_to_six(nodes, edges):
    assert not any(failures(nodes, edges, range(1, 7)))


@pytest.mark.parametrize("clique", [8, 16, 32])
def test_no_constant_ratio_holds(clique):
    inside = [(u + s, v + s, 100) for u, v in combinations(range(clique), 2) for s in (0, clique)]
    barbell = CutTree.from_edges([*inside, (0, clique, 201)], nodes=range(2 * clique))
    result = refimpl.solve(barbell, "heuristic", prover="exact")
    assert result.details["wrong_pairs"]["worst_ratio"] >= Fraction(100 * (clique - 1), 201)


@given(cut_trees())
def test_by_default_no_value_is_too_low(instance):
    assert all(
        d.claimed > d.true for d in refimpl.solve(instance, "heuristic", prover="exact").deviations
    )


DENSE = [(0, 2, 7), (0, 3, 7), (0, 4, 4), (1, 2, 2), (1, 3, 5), (1, 4, 4), (2, 3, 6), (2, 4, 7)]
TELLING_GRAPHS = {
    "strict": [(0, 1, 3), (0, 2, 1), (2, 5, 1), (3, 5, 8)],
    "best-partner": [(0, 3, 1), (0, 4, 3), (0, 6, 1), (1, 4, 1), (1, 7, 1), (2, 7, 3), (3, 4, 3)],
    "increment-over-smaller": [(0, 1, 6), (0, 2, 5), (0, 3, 3), (1, 2, 6), (1, 3, 7), (2, 3, 7)],
    "lighter-keeps-edges": [(1, 3, 8), (1, 5, 6)],
    "bound-never-rises": DENSE,
    "lemma-caps-arcs": DENSE,
}


@pytest.mark.parametrize("reading", READINGS)
def test_each_reading_changes_the_outcome_on_some_graph(reading):
    instance = CutTree.from_edges(TELLING_GRAPHS[reading], nodes=range(8))
    default, other = (refimpl.solve(instance, "heuristic", reading=r) for r in ((), reading))
    assert default.deviations != other.deviations


@pytest.mark.parametrize("reading", ["bound-never-rises", "lemma-caps-arcs"])
def test_a_reading_may_have_every_value_right_and_a_cut_wrong(reading):
    result = refimpl.solve(CutTree.from_edges(DENSE, nodes=range(5)), "heuristic", reading=reading)
    assert (result.verdict, result.deviations) == ("refuted", [])
    assert list(result.details) == ["wrong_cuts"]


@given(cut_trees(), st.sampled_from(["bound-never-rises", "lemma-caps-arcs"]))
def test_under_those_readings_an_arc_is_capped_by_its_ends(instance, reading):
    """CUT-5."""
    result = refimpl.solve(instance, "heuristic", reading=reading, prover="exact")
    assert result.value is not None, "it is a spanning tree"
    for u, v, weight in result.answer.tree:
        assert weight <= min(cut_weight(instance, {u}), cut_weight(instance, {v}))


def test_only_one_reading_builds_the_tree():
    with pytest.raises(InputError, match="each build the tree; choose one"):
        refimpl.solve(SMALLEST, "heuristic", reading=["lemma-caps-arcs", "bound-never-rises"])


@pytest.mark.parametrize("reading", READINGS)
def test_one_path_fails_under_every_reading(reading):
    path = CutTree.from_edges([(0, 2, 1), (0, 4, 4), (1, 3, 4), (2, 3, 2)], nodes=range(5))
    assert refimpl.solve(path, "heuristic", reading=reading).deviations


@settings(max_examples=40)
@given(cut_trees(5))
def test_the_lemma(instance):
    bound, scale = Contraction(instance).bound, instance.graph.weights.denominator
    for (i, u), (j, v) in combinations(enumerate(instance.nodes), 2):
        assert least_cut(instance, u, v) * scale <= min(bound[i], bound[j])


def test_the_assumption_can_fail():
    graph = Contraction(SMALLEST)
    lighter, heavier = min_cut_tree.reducing_pair(graph, ())
    assert graph.merged_bound(heavier, 3) < graph.bound[lighter] < graph.bound[heavier]
