"""Properties of augmenting paths and flows, as the claims in `specs/` cite them."""

from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from refimpl import Matching, MaxFlow
from refimpl.papers import alternating_paths, max_flow, unit_flow, weighted_matching
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y, z
from refimpl.review.values import rows_of
from tests.review.calls import calls_of, tuples
from tests.support import assignments, matrix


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


@settings(max_examples=30)
@given(assignments(size=6))
def test_each_phase_grows_the_matching_or_the_forest(instance):
    phases = calls_of(weighted_matching.next_alpha, instance)
    sizes = [(found.matching.count(), found.forest.right.count()) for (_, _, found, _), _ in phases]
    rising = sizes[: len(sizes) - instance.any_size]  # the last phase may only bring labels to 0
    assert rising == sorted(set(rising))


def test_a_relabelling_may_take_an_edge_out_of_the_equality_graph():
    calls = calls_of(weighted_matching.equality_graph, matrix("1 3 3; 2 4 1; 0 4 3"))
    before, after, _ = (tuples(tight) for _, tight in calls)
    assert (before - after, after - before) == ({(0, 1)}, {(2, 2)})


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
