"""Us beside a peer, in one run, from an array in memory to a certified result. Not a test.

python -m tests.benchmarks.speed [WORD...]    runs the rows whose name has a WORD
"""

import sys
from contextlib import closing
from functools import cache, partial
from time import perf_counter

import igraph
import networkx as nx
import numpy as np
import scipy.sparse
from ortools.graph.python import linear_sum_assignment as or_assignment
from ortools.graph.python import max_flow as or_flow
from ortools.graph.python import min_cost_flow as or_priced
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import maximum_bipartite_matching, min_weight_full_bipartite_matching

import refimpl
from refimpl import (
    Assignment,
    CutTree,
    GeneralMatching,
    Matching,
    MaxFlow,
    MaximalMatching,
    MinCostFlow,
    SemiMatching,
    families,
)
from refimpl.audit.families import networks
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.processes.worker import Failure, Worker
from refimpl.studies.study import peak_mebibytes
from tests.benchmarks import files

PATIENCE = 400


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


SCIPY = "scipy", peer(linear_sum_assignment)
NETWORKX = "networkx", peer(networkx_flow)
WIDE, NARROW = partial(costs, 1000, 10**6), partial(costs, 1000, 100)
SCALED = {
    "assignment": assignment,
    "matching": Matching.from_matrix,
    "semi-matching": SemiMatching.from_matrix,
    "max-flow": flow,
    "maximal-matching": undirected(MaximalMatching),
}
ROWS = [
    (
        "check assignment, 1000 by 1000, weights to 10^6",
        WIDE,
        checking(assignment, linear_sum_assignment),
        SCIPY,
    ),
    (
        "explicit assignment, the same",
        WIDE,
        solving(assignment),
        SCIPY,
        ("OR-Tools", peer(ortools_assignment)),
    ),
    (
        "cost scaling, the same",
        WIDE,
        solving(assignment, "cost-scaling"),
        ("OR-Tools", peer(ortools_assignment)),
    ),
    (
        "assignment with capacities, 1000 rows, 50 columns of 20 places",
        lambda: WIDE()[:, :50],
        solving(partial(Assignment.from_matrix, minimize=True, right_capacity=20)),
        ("scipy, on copied columns", peer(lambda m: linear_sum_assignment(m.repeat(20, axis=1)))),
    ),
    (
        "symbolic assignment, 1000 by 1000, weights to 100",
        NARROW,
        solving(assignment, "symbolic"),
        SCIPY,
    ),
    (
        "explicit flow, 500 nodes, 200,000 arcs",
        capacities,
        solving(flow),
        NETWORKX,
        ("igraph", peer(igraph_flow)),
        ("OR-Tools", peer(ortools_flow)),
    ),
    ("symbolic flow, the same", capacities, solving(flow, "symbolic"), NETWORKX),
    ("check flow, the same", capacities, checking(flow), NETWORKX),
    (
        "explicit general matching, 500 nodes, 10,000 edges",
        partial(weighted_graph, 500, 10_000),
        solving(GeneralMatching.from_matrix),
        ("networkx", peer(lambda m: nx.max_weight_matching(nx.from_scipy_sparse_array(m), True))),
    ),
    ("grid:32", tuple, grid(32), ("grid:16", grid(16))),
    (
        "check matching, 10^5 edges",
        partial(sparse, 10**5),
        checking(Matching.from_matrix),
        ("scipy", peer(maximum_bipartite_matching)),
    ),
    (
        "check semi-matching, 10^5 edges",
        partial(sparse, 10**5),
        checking(SemiMatching.from_matrix),
        ("our solve", solving(SemiMatching.from_matrix)),
    ),
    (
        "check maximal matching, 10^5 edges",
        partial(sparse, 10**5),
        checking(undirected(MaximalMatching)),
        ("networkx", networkx_undirected(nx.maximal_matching)),
    ),
    (
        "check cut tree, 200 nodes",
        partial(sparse, 2000),
        checking(undirected(CutTree)),
        ("networkx", networkx_undirected(nx.gomory_hu_tree)),
    ),
    *(
        (
            f"check {name}, 10^6 edges",
            tuple,
            at_size(checking(build), 10**6),
            ("10^5 edges", at_size(checking(build), 10**5)),
        )
        for name, build in SCALED.items()
    ),
    *(
        (
            f"read {name}, 10^6 edges",
            files.edge_files,
            files.reading(problem, f"edges.{suffix}"),
            ("pandas, the CSV", files.pandas_reading),
        )
        for name, problem, suffix in (
            ("CSV", "assignment", "csv"),
            ("JSON", "assignment", "json"),
            ("Matrix Market", "assignment", "mtx"),
            ("DIMACS", "max-flow", "max"),
        )
    ),
    (
        "save and verify a 1000 by 1000 certificate",
        lambda: files.stored(WIDE()),
        files.saving_and_verifying,
        ("json, loading and dumping it", files.loading_and_dumping),
    ),
    (
        "check the value of the AK network, 24,618 arcs",
        ak_network,
        checking(flow, lambda matrix: {"value": ortools_flow(matrix)}),
        ("OR-Tools", peer(ortools_flow)),
    ),
    (
        "explicit min-cost flow, 2,000 nodes and 20,000 arcs",
        partial(shipping, 2000, 20_000),
        solving(priced),
        ("networkx", peer(networkx_simplex)),
        ("OR-Tools", peer(ortools_cheapest)),
    ),
    (
        "check min-cost flow, the same",
        partial(shipping, 2000, 20_000),
        checking(priced),
        ("networkx", peer(networkx_simplex)),
    ),
    (
        "check min-cost flow, a million arcs",
        partial(shipping, 100_000, 10**6),
        checking(priced, ortools_cheapest),
        ("OR-Tools", peer(ortools_cheapest)),
    ),
    (
        "explicit assignment, weights u * v, 500 by 500",
        lambda: np.outer(range(500), range(500)),
        solving(assignment),
        SCIPY,
    ),
    (
        "explicit assignment, a path of 10^5 nodes",
        partial(long_path, 50_000),
        solving(assignment),
        ("scipy", peer(min_weight_full_bipartite_matching)),
    ),
    (
        "check assignment, the same",
        partial(long_path, 50_000),
        checking(assignment),
        ("scipy", peer(min_weight_full_bipartite_matching)),
    ),
    (
        "explicit flow, paths of 2,000 lengths",
        partial(paths_of_every_length, 2000),
        solving(flow),
        NETWORKX,
    ),
    (
        "symbolic assignment, 100 by 100, weights to 10^6",
        partial(costs, 100, 10**6),
        solving(assignment, "symbolic"),
        SCIPY,
    ),
    (
        "symbolic-scaled, 100 by 100, weights to 10^6",
        partial(costs, 100, 10**6),
        solving(assignment, "symbolic-scaled"),
        ("our symbolic", solving(assignment, "symbolic")),
    ),
    ("hourglass:90, certified", tuple, hourglass, ("its solving alone", hourglass_alone)),
]


def measure(work):
    """The best of up to five runs, and the memory that the first adds, in a process of its own."""

    def run(_):
        before, times, added = peak_mebibytes(), [], None
        while len(times) < 5 and sum(times[1:]) < 4 and sum(times) < 20:
            start = perf_counter()
            work()
            times.append(perf_counter() - start)
            added = peak_mebibytes() - before if added is None else added
        return min(times), added

    with closing(Worker(run)) as worker:
        found = worker.call(None, PATIENCE)
    if isinstance(found, Failure):
        raise SystemExit(f"a run failed: {found.detail}")
    return found


def run_row(index):
    """Each row is prepared in a fresh process, so that none reuses memory that another freed."""
    name, make, ours, *peers = ROWS[index]
    data, lines = make(), []
    seconds, memory = measure(ours(data))
    for peer_name, theirs in peers:
        their_seconds, their_memory = measure(theirs(data))
        times = f"{seconds / their_seconds:,.2f} | {seconds:.4f} | {their_seconds:.4f}"
        lines.append(f"| {name} | {peer_name} | {times} | {memory:.0f} | {their_memory:.0f} |")
    return "\n".join(lines)


def main(*words):
    refimpl.solve(assignment(costs(2, 9)), "all")  # so that no row pays for an import
    print(
        "| Work | Peer | Ratio | Our s | Peer's s | Our MiB | Peer's MiB |\n" + "| --- " * 7 + "|"
    )
    for index in (
        index for index, row in enumerate(ROWS) if any(w in row[0] for w in words or [""])
    ):
        with closing(Worker(run_row)) as worker:
            print(worker.call(index, 3 * PATIENCE), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
