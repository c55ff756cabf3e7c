import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl import InputError, MaxFlow
from refimpl.papers import max_flow, unit_flow
from refimpl.papers.steps import watched
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, z
from tests.support import agreed_value, flows


def network(text):
    """From arcs such as "sa5 at2.5", between s and t."""
    arcs = [(arc[0], arc[1], arc[2:]) for arc in text.split()]
    return MaxFlow.from_edges(
        arcs, "s", "t", nodes=sorted({"s", "t"}.union(*(a[:2] for a in arcs)))
    )


def flow(text):
    return [(arc[0], arc[1], arc[2:]) for arc in text.split()]


@given(flows(), st.sampled_from(["relative", "datum"]))
def test_all_methods_agree(instance, priority):
    """FLO-1, FLO-2, FLO-3, FLO-6, FLO-7, FLO-8, FLO-10."""
    assert agreed_value(instance, priority=priority) == refimpl.solve(instance, prover="z3").value


@pytest.mark.parametrize("seed", range(8))
def test_they_agree_on_larger_graphs_and_the_steps_keep_their_shape(seed):
    """FLO-4, FLO-5, FLO-9."""
    rng = np.random.default_rng(seed)
    capacities = rng.integers(1, 30, (40, 40)) * (rng.random((40, 40)) < 0.15)

    def inspect(step, found):
        if step is unit_flow.link_arcs:
            assert found.count() == exists(x, found).count() == exists(z, found).count()
        if step is max_flow.saturate:
            assert (
                found[0].flow + found[0].unused
            ).total() == capacities.sum() - capacities.trace()

    with watched(inspect):
        result = refimpl.solve(MaxFlow.from_matrix(capacities, 0, 39), "all")
    assert [run.verdict for run in result.runs] == ["certified"] * 3


@pytest.mark.parametrize(
    ("arcs", "value"),
    [
        ("sa1/3 sa0.5 at9 aa4", Fraction(5, 6)),
        ("sa3 as2 at2 ta7", 2),
        ("sainf ab7 btinf bainf", 7),
        ("sa0 at0", 0),
        ("sa4", 0),
        ("", 0),
        ("sa9 ab8 bt9 sb3 at3", 12),
    ],
)
def test_awkward_networks(backend, arcs, value):
    assert agreed_value(network(arcs)) == value


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: network("sainf atinf st1"), "every arc of s -> a -> t has infinite capacity"),
        (lambda: network("st-1"), "edge 1: a capacity cannot be negative"),
        (lambda: MaxFlow.from_edges([(0, 1, 1)], 0, 0), "are the same node"),
        (lambda: MaxFlow.from_edges([(0, 1, 1)], 0, 2), "the sink 2 is an unknown node"),
        (lambda: MaxFlow.from_matrix([[1, 2]], 0, 1), "square"),
    ],
)
def test_bad_networks(build, message):
    with pytest.raises(InputError, match=message):
        build()


DIAMOND = network("sa1 sb1 ab1 at1 bt1 cd5 dcinf")
FULL = flow("sa1 sb1 at1 bt1")


@pytest.mark.parametrize(
    "answer",
    [
        {"flow": FULL},
        {"flow": FULL + flow("cd2 dc2 ts0")},
        {"cut": ["s", "a", "b"]},
        {"value": 2},
        {"flow": FULL, "cut": ["s"], "value": "2.0"},
    ],
)
def test_a_flow_a_cut_a_value_or_any_mix(answer):
    result = refimpl.check(DIAMOND, answer)
    assert (result.value, result.checked_by) == (2, ("exact", "z3"))
    assert result.answer.flow
    assert "s" in result.answer.cut


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ({"flow": flow("sa1/2 at1/2 sb1 bt1")}, "0.5 more can be sent along s -> a -> t"),
        ({"flow": flow("sa1 ab1 bt1")}, "1 more can be sent along s -> b -> a -> t, by cancelling"),
        ({"flow": flow("sa1")}, "node a takes in 1 but sends out 0"),
        ({"flow": flow("sa2 at2")}, "(a, t) carries 2, over its capacity of 1"),
        ({"flow": flow("st1")}, "(s, t) carries 1, but is not an arc"),
        ({"flow": flow("sa-1")}, "(s, a) carries -1, which is negative"),
        ({"flow": FULL, "cut": ["s", "a"]}, "the cut has capacity 3, but a minimum cut has 2"),
        ({"cut": ["s", "d"]}, "the cut has infinite capacity"),
        ({"cut": ["t"]}, "the cut must list the source's side, but leaves out the source"),
        ({"cut": ["s", "t"]}, "the cut must list the source's side, but has the sink"),
        ({"value": 3}, "the optimum is 2, not the claimed 3"),
    ],
)
def test_refutations(answer, reason):
    result = refimpl.check(DIAMOND, answer)
    assert (result.verdict, result.optimum) == ("refuted", 2)
    assert result.reason.startswith(reason)


def test_what_networkx_and_scipy_return():
    capacities = np.array([[0, 4, 3, 0], [2, 0, 1, 2], [0, 0, 0, 9], [0, 0, 0, 0]], np.int32)
    sparse = scipy.sparse.csr_array(capacities)
    assert (
        refimpl.check(
            MaxFlow.from_matrix(sparse, 0, 3), scipy.sparse.csgraph.maximum_flow(sparse, 0, 3)
        ).value
        == 6
    )
    graph = nx.from_numpy_array(capacities, create_using=nx.DiGraph, edge_attr="capacity")
    graph.add_edge(3, "end")
    instance = MaxFlow.from_networkx(graph, 0, "end")
    assert instance.edges[-1] == (3, "end", math.inf)
    for solver in (nx.maximum_flow, nx.minimum_cut, nx.maximum_flow_value):
        assert refimpl.check(instance, solver(graph, 0, "end")).value == 6


@pytest.mark.parametrize(
    ("answer", "gap"),
    [
        ({"flow": flow("sa5.001 at5")}, "1/5000"),
        ({"flow": flow("sa-0.001 at-0.001")}, "5001/5000"),
        ({"flow": flow("sa5 at5 st0.001")}, None),
        ({"flow": flow("sa5.001 at5.001")}, "1/5000"),
        ({"flow": flow("sa4.999 at4.999")}, "1/5000"),
        ({"value": "5.001"}, "1/5000"),
        ({"flow": flow("sa5 at0")}, "1"),
        ({"cut": ["s"]}, "199999999999999999"),
        ({"cut": ["a"]}, None),
    ],
)
def test_a_huge_capacity_hides_no_error(answer, gap):
    result = refimpl.check(network("sa1e18 at5"), answer, tolerance="0.001")
    assert (result.gap, bool(result)) == (gap and Fraction(gap), gap == "1/5000")
