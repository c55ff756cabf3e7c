"""The graphs that the benchmarks use, and the work that we and the peers do on them."""

from functools import cache, partial

import igraph
import networkx as nx
import numpy as np
import scipy.sparse
from ortools.graph.python import linear_sum_assignment as or_assignment
from ortools.graph.python import max_flow as or_flow
from ortools.graph.python import min_cost_flow as or_priced

import refimpl
from refimpl import (
    Assignment,
    MaxFlow,
    MinCostFlow,
    families,
)
from refimpl.audit.families import networks
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of


@cache
def costs(size, top):
    return np.random.default_rng(size + top).integers(0, top + 1, (size, size))


@cache
def capacities(size=500, arcs=200_000):
    random, matrix = np.random.default_rng(size), np.zeros((size, size), dtype=np.int64)
    cells = random.permutation(np.flatnonzero(~np.eye(size, dtype=bool)))[:arcs]
    matrix.flat[cells] = random.integers(1, 1001, arcs)
    return matrix


@cache
def sparse(edges):
    """Ten edges a row, the diagonal among them."""
    random, size = np.random.default_rng(edges), edges // 10
    rows = np.repeat(np.arange(size), 10)
    columns = np.where(np.arange(edges) % 10, random.integers(0, size, edges), rows)
    return scipy.sparse.csr_array((random.integers(1, 1001, edges), (rows, columns)))


@cache
def weighted_graph(size, edges):
    random, (tails, heads) = np.random.default_rng(edges), np.triu_indices(size, 1)
    kept, weights = random.permutation(len(tails))[:edges], random.integers(1, 1001, edges)
    return scipy.sparse.csr_array((weights, (tails[kept], heads[kept])), shape=(size, size))


def long_path(size):
    """Its only full matching is the diagonal, and every other edge is cheaper."""
    return scipy.sparse.diags_array([2 * np.ones(size), np.ones(size - 1)], offsets=[0, 1]).tocsr()


def paths_of_every_length(size):
    """Each unit of flow needs a longer path than the last, which costs Dinic a phase each."""
    arcs = [(n, n + 1, size - n) for n in range(size)] + [(n, size + 1, 1) for n in range(size + 1)]
    tails, heads, amounts = zip(*arcs, strict=True)
    return scipy.sparse.csr_array((amounts, (tails, heads)), shape=(size + 2, size + 2))


@cache
def shipping(size, arcs):
    """A dear ring keeps it feasible. One node in twenty supplies or demands."""
    random, ring = np.random.default_rng(arcs), np.arange(size)
    cells = random.choice(size * size, 2 * arcs, replace=False)
    cells = cells[(cells % size - cells // size) % size > 1][: arcs - size]
    tails, heads = np.r_[ring, cells // size], np.r_[(ring + 1) % size, cells % size]
    limits = np.r_[np.full(size, 1000 * size), random.integers(1, 1001, len(cells))]
    prices = np.r_[np.full(size, 10**4), random.integers(1, 10**4, len(cells))]
    amounts = random.integers(1, 1001, size // 40)
    supplies = zip(
        random.permutation(size).tolist(), np.r_[amounts, -amounts].tolist(), strict=False
    )
    return np.column_stack((tails, heads, limits, prices)).tolist(), dict(supplies)


def priced(network):
    return MinCostFlow.from_edges(*network)


def networkx_simplex(network):
    graph = nx.DiGraph(
        (u, v, {"capacity": most, "weight": cost}) for u, v, most, cost in network[0]
    )
    graph.add_nodes_from((node, {"demand": -supply}) for node, supply in network[1].items())
    nx.network_simplex(graph)


def ortools_cheapest(network):
    solver = or_priced.SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(*np.array(network[0]).T)
    solver.set_nodes_supplies(list(network[1]), list(network[1].values()))
    solver.solve()
    return solver.flows(arcs)


def assignment(matrix):
    return Assignment.from_matrix(matrix, minimize=True)


def flow(matrix):
    return MaxFlow.from_matrix(matrix, 0, matrix.shape[0] - 1)


def undirected(kind):
    return lambda matrix: kind.from_matrix(scipy.sparse.triu(matrix))


def solving(build, method="explicit"):
    return lambda data: partial(certify, lambda: refimpl.solve(build(data), method))


def checking(build, answer_for=None):
    def prepare(data):
        part = build(data).answer_parts[0]
        answer = answer_for(data) if answer_for else {part: refimpl.solve(build(data)).answer[part]}
        return partial(certify, lambda: refimpl.check(build(data), answer))

    return prepare


def certify(work):
    assert work().verdict == "certified"


def peer(solve):
    return lambda data: partial(solve, data)


def networkx_flow(matrix):
    graph = nx.from_scipy_sparse_array(
        scipy.sparse.coo_array(matrix), create_using=nx.DiGraph, edge_attribute="capacity"
    )
    nx.maximum_flow(graph, 0, matrix.shape[0] - 1)


def igraph_flow(matrix):
    arcs = scipy.sparse.coo_array(matrix)
    graph = igraph.Graph(matrix.shape[0], np.column_stack(arcs.coords), directed=True)
    graph.maxflow(0, matrix.shape[0] - 1, arcs.data.tolist())


def ortools_flow(matrix):
    arcs, solver = scipy.sparse.coo_array(matrix), or_flow.SimpleMaxFlow()
    solver.add_arcs_with_capacity(*arcs.coords, arcs.data)
    solver.solve(0, matrix.shape[0] - 1)
    return solver.optimal_flow()


def ortools_assignment(matrix):
    solver = or_assignment.SimpleLinearSumAssignment()
    solver.add_arcs_with_cost(*np.indices(matrix.shape).reshape(2, -1), matrix.ravel())
    solver.solve()


def networkx_undirected(solve):
    return peer(
        lambda matrix: solve(
            nx.from_scipy_sparse_array(scipy.sparse.triu(matrix), edge_attribute="capacity")
        )
    )


def grid(k):
    return lambda _: partial(certify, lambda: refimpl.solve(families.grid(k)))


def hourglass(_):
    return partial(certify, lambda: refimpl.solve(families.hourglass(90)))


def hourglass_alone(_):
    def work():
        found = families.hourglass(90)
        proposer_of(found.problem).solve_diagrams(found.graph, found.settings, Options())

    return work


def ak_network():
    """Cherkassky and Goldberg's AK network, for k = 4102."""
    tails, heads, amounts = zip(*networks.ak(None, 4 * 4102 + 3), strict=True)
    size = max(heads) + 1
    ends = (np.where(np.equal(end, 1), size, end) for end in (tails, heads))  # the sink goes last
    return scipy.sparse.csr_array((amounts, tuple(ends)), shape=(size + 1, size + 1))


def at_size(prepare, edges):
    return lambda _: prepare(sparse(edges))
