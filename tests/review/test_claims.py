"""The papers' lemmas and worked examples, as the claims in `specs/` cite them."""

import math
from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import Matching, MaxFlow, families
from refimpl.papers import alternating_paths, max_flow, unit_flow, weighted_matching
from refimpl.papers.halving import calculate_pairing, halve, neighbour_order
from refimpl.papers.maximal_matching import alternate, match
from refimpl.relations.codec import Encoder
from refimpl.relations.flat import Flat
from refimpl.relations.graph import encode
from refimpl.relations.priority import PROXIMITIES, Priority, datum_proximity
from refimpl.relations.relation import exists
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y, z
from refimpl.review.values import rows_of
from refimpl.studies.diagram_sizes import add_size, interleaved, nodes_by_level
from refimpl.studies.maximal_matching import RANDOM, STAIRCASE, graph_of
from tests.review.calls import calls_of
from tests.support import assignments, matrix

few = settings(max_examples=30)


def tuples(relation):
    return set(map(tuple, rows_of(relation)))


def size(relation):
    return len(Flat.of(relation.space, [relation.node]).levels)


def truth_table(function, variables):
    return np.array([function(*at) for at in product((0, 1), repeat=variables)])


def width(values, every=1):
    """Of the complete diagram: the most subfunctions at any level."""
    levels = range(0, int(math.log2(len(values))), every)
    return max(len({row.tobytes() for row in values.reshape(2**n, -1)}) for n in levels)


def test_the_example_diagrams():
    obdd = truth_table(lambda a, b, c: a & c | b & c, 3)
    assert (obdd[0b010], sum(nodes_by_level(obdd))) == (0, 5)
    assert sum(nodes_by_level(truth_table(lambda a, b, c, d: a * b + 2 * c * d, 4))) == 10


def cubes(printed):
    """Each term as its bits, with 0 for a primed variable."""
    return {int(term, 2) for term in printed.split()}


def test_the_example_sets_and_relation():
    code = Table.code(Space(3), x)
    a, b = code < 4, (code == 4) | (code == 5) | (code == 6)
    assert [{c for [c] in rows_of(each)} for each in (a, b)] == [
        cubes("000 001 010 011"),
        cubes("100 101 110"),
    ]
    assert {c for [c] in rows_of(a | b)} - cubes("100 001 010 011 100 101 110") == {0b000}
    pairs = [("a", 1), ("a", 5), ("b", 1), ("b", 7), ("c", 1), ("c", 5), ("d", 7)]
    edges = encode(Matching.from_edges(pairs).graph, 4, 3).edges
    assert {4 * u + v for u, v in tuples(edges)} == cubes("0000 0001 0100 0110 1000 1001 1110")


def test_the_example_matrix():
    example = matrix("6 6 3 3; 2 0 2 2; 4 4 3 0; 2 2 3 3")
    terms = {6: "0000 0001", 4: "1000 1001", 3: "0010 0011 1010 1110 1111"}
    terms[2] = "0100 0110 0111 1100 1101"
    entries = rows_of(encode(example.graph, 4, 4).weights)
    assert {(4 * u + v, w) for u, v, w in entries} == {
        (at, w) for w, printed in terms.items() for at in cubes(printed)
    }
    assert add_size(example.graph.weights.numerators.reshape(4, 4)) == 14
    assert refimpl.solve(example, "symbolic").value == 15


@pytest.mark.parametrize("proximity", PROXIMITIES.values())
def test_the_priority_functions_have_linear_size(proximity):
    def sizes(bits):
        space = Space(bits)
        same = Table.code(space, x) == Table.code(space, y)
        return np.array([size(Priority(space, proximity)(x, y, z)), size(same)])

    assert (sizes(48) - sizes(32) == sizes(32) - sizes(16)).all()


@pytest.mark.parametrize("name", ["xor:40", "hourglass:30"])
def test_graphs_too_large_to_list(name):
    graph = families.family(name)
    assert graph.edge_count > 10**18
    assert refimpl.solve(graph)


def sparse_matching(seed):
    random = Random(seed)
    return Matching.from_edges((u, v) for u in range(24) for v in random.sample(range(24), 2))


def directed(spare, matching):
    arcs = [(("x", u), ("y", v)) for u, v in spare] + [(("y", v), ("x", u)) for u, v in matching]
    return nx.DiGraph(arcs)


def flipped_paths(before, after):
    """The parts of the difference that are augmenting paths for `before`."""
    difference = directed(after - before, before - after)
    parts = map(difference.subgraph, nx.weakly_connected_components(difference))
    return [p for p in parts if 2 * sum(u[0] == "x" for u, _ in p.edges) > len(p.edges)]


@pytest.mark.parametrize("seed", range(4))
def test_property_1_each_flipped_path_adds_a_pair_and_frees_no_node(seed):
    updates = calls_of(alternating_paths.update_matching, sparse_matching(seed))
    assert updates
    for (matching, paths), result in updates:
        before, after = tuples(matching), tuples(result)
        assert len(after) == len(dict(after)) == len({v for _, v in after})
        assert len(after) == len(before) + paths[0].spare.count()
        assert all({p[end] for p in before} < {p[end] for p in after} for end in (0, 1))


@pytest.mark.parametrize("seed", range(4))
def test_property_2_a_smaller_matching_has_disjoint_augmenting_paths(seed):
    instance = sparse_matching(seed)
    [(_, smaller)] = calls_of(weighted_matching.greedy_matching, instance)
    [(_, largest)] = calls_of(weighted_matching.maximum_matching, instance)
    before, after = tuples(smaller), tuples(largest.matching)
    assert len(flipped_paths(before, after)) >= len(after) - len(before) > 0


@pytest.mark.parametrize("seed", range(4))
def test_the_layers_hold_every_shortest_path_and_the_traced_ones_are_disjoint(seed):
    instance = sparse_matching(seed)
    searches = calls_of(alternating_paths.layered_network, instance)
    updates = calls_of(alternating_paths.update_matching, instance)
    assert len(searches) == len(updates) + 1 > 1
    for ((residual,), network), (_, updated) in zip(searches, updates, strict=False):
        graph = directed(tuples(residual.spare), tuples(residual.matching))
        graph.add_edges_from(("start", ("x", u)) for [u] in rows_of(residual.starts))
        graph.add_edges_from((("y", v), "end") for [v] in rows_of(residual.targets))
        shortest = [path[1:-1] for path in nx.all_shortest_paths(graph, "start", "end")]
        layers = nx.compose_all(
            directed(tuples(n.spare), tuples(n.matched)) for n in network.layers
        )
        assert all(nx.is_path(layers, path) for path in shortest)
        traced = flipped_paths(tuples(residual.matching), tuples(updated))
        assert {(len(p), len(p.edges) + 1) for p in traced} == {(len(shortest[0]),) * 2}


@few
@given(assignments(size=6))
def test_each_phase_grows_the_matching_or_the_forest(instance):
    phases = calls_of(weighted_matching.next_alpha, instance)
    sizes = [(found.matching.count(), found.forest.right.count()) for (_, _, found, _), _ in phases]
    rising = sizes[: len(sizes) - instance.any_size]  # the last phase may only bring labels to 0
    assert rising == sorted(set(rising))


def unit_network(seed):
    arcs = np.random.default_rng(seed).random((24, 24)) < 0.2
    arcs[0, 1:7], arcs[17:23, 23], arcs[0, 7:] = True, True, False
    return MaxFlow.from_matrix(arcs.astype(int), 0, 23)


@pytest.mark.parametrize("seed", range(4))
def test_definition_4_no_node_has_more_chosen_arcs_in_than_out(seed):
    rounds = calls_of(unit_flow.backward_links, unit_network(seed))
    assert rounds
    for (layers, _), links in rounds:
        chosen = nx.DiGraph(tuples(layers[-1]))
        chosen.add_edges_from(arc for each in links.onward for arc in tuples(exists(z, each)))
        assert nx.ancestors(chosen, 23) == set(chosen) - {23}
        assert all(chosen.in_degree(n) <= chosen.out_degree(n) for n in set(chosen) - {23})


@pytest.mark.parametrize("seed", range(4))
def test_a_round_gives_disjoint_paths_from_source_to_sink(seed):
    rounds = calls_of(unit_flow.forward_paths, unit_network(seed))
    assert rounds
    for _, paths in rounds:
        graph = nx.DiGraph(tuples(paths))
        assert graph.out_degree(0) == graph.in_degree(23) > 0
        assert all(graph.in_degree(n) == graph.out_degree(n) for n in set(graph) - {0, 23})


def test_a_round_may_leave_a_path():
    """The links are maximal at each node, but one of them is on no path from the source."""
    arcs = [(0, 1), (0, 2), (1, 3), (2, 3), (2, 4), (3, 5), (4, 5)]
    code = dict(enumerate([0, 3, 4, 18, 20, 23]))
    instance = MaxFlow.from_edges([(code[u], code[v], 1) for u, v in arcs], 0, 23, nodes=range(24))
    [(_, paths), _] = calls_of(unit_flow.forward_paths, instance)
    left_over = {(code[u], code[v]) for u, v in arcs} - tuples(paths)
    assert nx.shortest_path_length(nx.DiGraph(left_over), 0, 23) == 3


@pytest.mark.parametrize("seed", range(4))
def test_eqs_6_and_7_give_the_network_that_the_steps_keep(seed):
    """With antiparallel arcs too, since a flow is always a multiple of the scale."""
    instance = MaxFlow.from_matrix(np.random.default_rng(seed).integers(0, 30, (8, 8)), 0, 7)
    [((first, _), _), *_] = calls = calls_of(max_flow.unit_network, instance)
    for (state, delta), network in calls:
        assert network.same_as(first.unused - state.flow + state.flow(y, x) >= delta)


tables = st.lists(st.booleans(), min_size=64, max_size=64).map(np.array)


def relation_of(values):
    tails, heads = np.nonzero(values.reshape(8, 8))
    return Encoder(Space(3), {x: tails, y: heads}).relation()


@few
@given(tables)
def test_theorem_2_nodes_are_distinct_subfunctions(values):
    relation, in_order = relation_of(values), interleaved(values.reshape(8, 8))
    levels = Flat.of(relation.space, [relation.node]).levels[2:]
    ours = [n for n, (variable, _) in enumerate(relation.space.levels) if variable in (x, y)]
    for depth, level in enumerate(ours):
        halves = in_order.reshape(2**depth, 2, -1)
        depending = {both.tobytes() for both in halves if (both[0] != both[1]).any()}
        assert levels.count(level) == len(depending) == nodes_by_level(in_order)[depth]


@pytest.mark.parametrize("moduli", [(3, 5), (3, 7), (5, 7)])
def test_lemma_1_quantifying_bounds_the_width(moduli):
    """The first variable picks a test of divisibility, and quantifying it multiplies the widths."""
    values = np.array([np.arange(2**12) % modulus == 0 for modulus in moduli])
    before, after = width(values.ravel()), width(values.any(axis=0))
    assert before < after <= 2**before


def test_lemma_2_the_grid_has_linear_size():
    small, middle, large = (size(families.grid(k).graph.edges) for k in (8, 16, 24))
    assert large - middle == middle - small


def test_lemma_3_a_step_on_the_grid_has_constant_width():
    def widest_level(k):
        edges = families.grid(k).graph.edges
        order = neighbour_order(edges | edges(y, x), Priority(edges.space, datum_proximity))
        return np.bincount(Flat.of(edges.space, [order.node]).levels).max()

    assert widest_level(6) == widest_level(12) == widest_level(18)


def test_the_width_of_the_grid():
    for k in (3, 4):
        r1, r2, c1, c2 = np.indices((2**k,) * 4)
        joined = (abs(r1 - r2) + abs(c1 - c2) == 1).reshape((2,) * 4 * k)
        least_first = [part * k + bit for bit in reversed(range(k)) for part in range(4)]
        values = joined.transpose(least_first).ravel()
        assert (width(values), width(values, every=4)) == (10, 6)


@pytest.mark.parametrize("density", [0.001, 0.02, 0.5])
def test_a_graph_has_a_diagram_of_bounded_size(density):
    joined = np.random.default_rng(0).random((128, 128)) < density
    assert add_size(joined) <= min(2 * 128**2 / 7, 2 + 2 * 7 * joined.sum())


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
