"""Us beside a peer, in one run, from an array in memory to a certified result. Not a test.

python -m tests.benchmarks.speed [WORD...]    runs the rows whose name has a WORD
"""

import sys
from contextlib import closing
from functools import partial
from time import perf_counter

import networkx as nx
import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import maximum_bipartite_matching, min_weight_full_bipartite_matching

import refimpl
from refimpl import (
    Assignment,
    CutTree,
    GeneralMatching,
    Matching,
    MaximalMatching,
    SemiMatching,
)
from refimpl.processes.worker import Failure, Worker
from refimpl.studies.study import peak_mebibytes
from tests.benchmarks import files
from tests.benchmarks.works import (
    ak_network,
    assignment,
    at_size,
    capacities,
    checking,
    costs,
    flow,
    grid,
    hourglass,
    hourglass_alone,
    igraph_flow,
    long_path,
    networkx_flow,
    networkx_simplex,
    networkx_undirected,
    ortools_assignment,
    ortools_cheapest,
    ortools_flow,
    paths_of_every_length,
    peer,
    priced,
    shipping,
    solving,
    sparse,
    undirected,
    weighted_graph,
)

PATIENCE = 400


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
