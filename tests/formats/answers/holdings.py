"""One answer, held in the many ways that libraries and people hold it.

Each holder gives (the object or a function that writes a file, the keywords that say what it is).
"""

import json
from dataclasses import dataclass

import igraph
import lap
import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph

POSITIONS, NAMES = {"base": 0}, {"base": "names"}


def labels(random, style, size, prefix):
    shuffled = random.sample(range(size), size)
    return {
        "from 0": list(range(size)),
        "from 1": list(range(1, size + 1)),
        "shuffled": shuffled,
        "digits": list(map(str, range(size))),
        "shuffled digits": list(map(str, shuffled)),
        "badges": [100 + 7 * n + 200 * (prefix == "job") for n in shuffled],
        "words": [f"{prefix} {chr(97 + n)}" for n in shuffled],
    }[style]


STYLES = ("from 0", "from 1", "shuffled", "digits", "shuffled digits", "badges", "words")


@dataclass
class Pairing:
    """Some pairs, by position, in a labelled matrix of costs."""

    costs: np.ndarray
    left: list
    right: list
    pairs: list

    @property
    def named(self):
        return [(self.left[u], self.right[v]) for u, v in self.pairs]

    @property
    def marks(self):
        marks = np.zeros(self.costs.shape, dtype=int)
        for pair in self.pairs:
            marks[pair] = 1
        return marks

    @property
    def frame(self):
        return pd.DataFrame(self.marks, self.left, self.right)

    @property
    def long(self):
        rows = [(*name, self.costs[at]) for name, at in zip(self.named, self.pairs, strict=True)]
        return pd.DataFrame(rows, columns=["worker", "shift", "cost"])

    # The libraries reach these very pairs, as the only cheapest way through the marks.
    def scipy(self):
        return linear_sum_assignment(1 - self.marks)

    def lap(self):
        return lap.lapjv(1.0 - self.marks, extend_cost=True, return_cost=False)

    def mates(self, per):
        return csgraph.maximum_bipartite_matching(sparse.csr_array(self.marks), perm_type=per)

    def networkx(self):
        graph = nx.bipartite.from_biadjacency_matrix(sparse.csr_array(self.marks))
        return nx.bipartite.hopcroft_karp_matching(graph, range(len(self.left)))

    def igraph(self):
        return igraph.Graph.Biadjacency(self.marks.tolist()).maximum_bipartite_matching()

    @property
    def cost(self):
        return float((self.costs * self.marks).sum())


def shaped(shape, base):
    return {"shape": shape, **base}


def csv(frame, **options):
    return lambda path: frame.to_csv(path, **options)


def text(array, **options):
    return lambda path: np.savetxt(path, array, **options)


def npz(*arrays, **members):
    def write(path):
        with open(path, "wb") as stream:
            np.savez(stream, *arrays, **members)

    return write


def as_json(content):
    return lambda path: path.write_text(json.dumps(content))


def xlsx(frame, **options):
    def write(path):
        with open(path, "wb") as stream:
            frame.to_excel(stream, engine="openpyxl", **options)

    return write


TWO = shaped("rows-and-columns", POSITIONS)
BOTH = shaped("mates-both-ways", POSITIONS)
LISTED, NUMBERED = shaped("pairs", NAMES), shaped("pairs", POSITIONS)
PER_ROW, PER_COLUMN = shaped("column-per-row", POSITIONS), shaped("row-per-column", POSITIONS)
GRID, LABELLED = shaped("matrix", POSITIONS), shaped("matrix", NAMES)

PAIRINGS = {
    "scipy": lambda p: (p.scipy(), TWO),
    "scipy, stacked": lambda p: (np.array(p.scipy()), TWO),
    "scipy, as lists": lambda p: ([part.tolist() for part in p.scipy()], TWO),
    "scipy, zipped": lambda p: (list(zip(*p.scipy(), strict=True)), NUMBERED),
    "scipy, in columns": lambda p: (np.column_stack(p.scipy()), NUMBERED),
    "scipy and the cost": lambda p: ((p.cost, *p.scipy()), TWO),
    "lap's pair": lambda p: (p.lap(), BOTH),
    "lap's triple": lambda p: ((p.cost, *p.lap()), BOTH),
    "lap's x": lambda p: (p.lap()[0], PER_ROW),
    "lap's y": lambda p: (p.lap()[1], PER_COLUMN),
    "lap's x, enumerated": lambda p: (list(enumerate(p.lap()[0])), NUMBERED),
    "mates per row": lambda p: (p.mates("column").tolist(), PER_ROW),
    "mates per column": lambda p: (p.mates("row"), PER_COLUMN),
    "networkx's dict": lambda p: (p.networkx(), shaped("joint-numbers", POSITIONS)),
    "igraph's matching": lambda p: (p.igraph(), shaped("igraph", POSITIONS)),
    "igraph's list": lambda p: (p.igraph().matching, shaped("joint-numbers", POSITIONS)),
    "tuples": lambda p: (p.named, LISTED),
    "lists": lambda p: (list(map(list, p.named)), LISTED),
    "generator": lambda p: (iter(p.named), LISTED),
    "set": lambda p: (set(p.named), LISTED),
    "dict": lambda p: (dict(p.named), shaped("mates", NAMES)),
    "json shape": lambda p: ({"pairs": list(map(list, p.named)), "value": p.cost}, LISTED),
    "triples": lambda p: (p.long.to_numpy(object).tolist(), shaped("weighted-pairs", NAMES)),
    "variables": lambda p: (p.frame.stack().to_dict(), LISTED),
    "series": lambda p: (pd.Series(dict(p.named)), shaped("column-per-row", NAMES)),
    "long frame": lambda p: (p.long, shaped("weighted-pairs", NAMES)),
    "records": lambda p: (p.long.to_dict("records"), shaped("weighted-pairs", NAMES)),
    "marks": lambda p: (p.marks, GRID),
    "marks, as bools": lambda p: (p.marks > 0, GRID),
    "marks, as lists": lambda p: (p.marks.tolist(), GRID),
    "marks, sparse": lambda p: (sparse.csr_array(p.marks), GRID),
    "marks, in a bare frame": lambda p: (pd.DataFrame(p.marks), GRID),
    "marks, labelled": lambda p: (p.frame, LABELLED),
    "marks, reordered": lambda p: (p.frame.iloc[::-1, ::-1], LABELLED),
    "csv": lambda p: (csv(p.long[["worker", "shift"]], index=False), LISTED),
    "csv, bare": lambda p: (csv(p.long[["worker", "shift"]], index=False, header=False), LISTED),
    "csv, indexed": lambda p: (csv(p.long), shaped("weighted-pairs", NAMES)),
    "csv, default header": lambda p: (
        csv(pd.DataFrame(p.named), index=False),
        shaped("pairs-below-header", NAMES),
    ),
    "csv, default all": lambda p: (csv(pd.DataFrame(p.named)), LISTED),
    "csv, series": lambda p: (csv(pd.Series(dict(p.named))), LISTED),
    "csv grid": lambda p: (csv(p.frame), LABELLED),
    "csv grid of x": lambda p: (csv(p.frame.replace({0: "", 1: "x"})), LABELLED),
    "csv grid of TRUE": lambda p: (csv(p.frame > 0, sep=";"), LABELLED),
    "xlsx grid": lambda p: (xlsx(p.frame), LABELLED),
    "savetxt marks": lambda p: (text(p.marks), GRID),
    "npz, named": lambda p: (npz(col_ind=p.scipy()[1], row_ind=p.scipy()[0]), TWO),
    "npz, unnamed": lambda p: (npz(*p.scipy()), TWO),
    "npz, lap": lambda p: (npz(y=p.lap()[1], x=p.lap()[0], cost=p.cost), BOTH),
    "npz, pairs": lambda p: (npz(value=p.cost, pairs=np.array(p.pairs)), NUMBERED),
    "json dict": lambda p: (as_json(dict(p.named)), shaped("mates", NAMES)),
}
# Text keeps no sign of whether a number is a name, so these need nodes that count from 0.
PAIRINGS_FROM_ZERO = {
    "savetxt pairs": lambda p: (text(p.pairs), NUMBERED),
    "savetxt arrays": lambda p: (text(p.scipy(), fmt="%d"), TWO),
    "savetxt mates": lambda p: (text(p.lap()[0], fmt="%d"), PER_ROW),
    "series without index": lambda p: (
        csv(pd.Series(p.lap()[0]), index=False),
        shaped("column-per-row-below-header", POSITIONS),
    ),
}


@dataclass
class Flowing:
    """From the first node to the last: a maximum flow of `used`, a part of the capacities."""

    capacities: np.ndarray
    used: np.ndarray
    nodes: list

    def scipy(self):
        return csgraph.maximum_flow(sparse.csr_array(self.used), 0, len(self.nodes) - 1)

    @property
    def amounts(self):
        return np.maximum(self.scipy().flow.toarray(), 0)

    @property
    def arcs(self):
        ends = np.argwhere(self.capacities).tolist()
        return [(self.nodes[u], self.nodes[v], int(self.amounts[u, v])) for u, v in ends]

    def networkx(self, function):
        graph = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        for u, v in np.argwhere(self.capacities):
            graph.add_edge(self.nodes[u], self.nodes[v], capacity=int(self.used[u, v]))
        return function(graph, self.nodes[0], self.nodes[-1])

    def igraph(self):
        graph = igraph.Graph(len(self.nodes), np.argwhere(self.capacities).tolist(), directed=True)
        return graph.maxflow(0, len(self.nodes) - 1, self.used[self.capacities > 0].tolist())

    def ortools(self):
        from ortools.graph.python.max_flow import SimpleMaxFlow  # noqa: PLC0415

        solver = SimpleMaxFlow()
        solver.add_arc_with_capacity(0, len(self.nodes) - 1, 0)
        for u, v in np.argwhere(self.capacities):
            solver.add_arc_with_capacity(u, v, self.used[u, v])
        solver.solve(0, len(self.nodes) - 1)
        return solver

    @property
    def frame(self):
        return pd.DataFrame(self.amounts, self.nodes, self.nodes)

    @property
    def long(self):
        return pd.DataFrame(self.arcs, columns=["from", "to", "flow"])

    @property
    def side(self):
        """A cut that is minimum for `used`."""
        return np.isin(range(len(self.nodes)), self.igraph().partition[0])

    @property
    def leaving(self):
        crossing = np.argwhere(self.capacities * np.outer(self.side, ~self.side))
        return [(self.nodes[u], self.nodes[v]) for u, v in crossing]


ARCS = shaped("arcs", NAMES)
FLOWS = {
    "scipy": lambda f: (f.scipy(), shaped("scipy", POSITIONS)),
    "scipy's matrix": lambda f: (f.scipy().flow, GRID),
    "mirrored array": lambda f: (f.scipy().flow.toarray(), GRID),
    "value and matrix": lambda f: ((f.scipy().flow_value, f.amounts), GRID),
    "nested lists": lambda f: (f.amounts.tolist(), GRID),
    "frame": lambda f: (f.frame.iloc[::-1], LABELLED),
    "long frame": lambda f: (f.long, ARCS),
    "arcs": lambda f: (f.arcs, ARCS),
    "mirrored arcs": lambda f: (
        [arc for u, v, x in f.arcs if x for arc in ((u, v, x), (v, u, -x))],
        ARCS,
    ),
    "variables": lambda f: ({(u, v): x for u, v, x in f.arcs}, ARCS),
    "networkx": lambda f: (f.networkx(nx.maximum_flow), ARCS),
    "networkx's residual": lambda f: (f.networkx(nx.flow.edmonds_karp), ARCS),
    "igraph's amounts": lambda f: (f.igraph().flow, shaped("amount-per-arc", POSITIONS)),
    "csv": lambda f: (csv(f.long), ARCS),
    "csv grid": lambda f: (csv(f.frame), LABELLED),
    "csv, default header": lambda f: (
        csv(pd.DataFrame(f.arcs), index=False),
        shaped("arcs-below-header", NAMES),
    ),
    "savetxt": lambda f: (text(f.amounts), GRID),
    "npz": lambda f: (npz(flow=f.amounts, value=f.scipy().flow_value), GRID),
    "json": lambda f: (as_json(f.networkx(nx.maximum_flow)), ARCS),
}
CUTS = {
    "mask": lambda f: (f.side, shaped("source-mask", POSITIONS)),
    "mask of 0 and 1": lambda f: ({"cut": (f.side * 1).tolist()}, shaped("source-mask", POSITIONS)),
    "series": lambda f: (pd.Series(f.side, f.nodes).iloc[::-1], shaped("source-mask", NAMES)),
    "membership": lambda f: (f.igraph().membership, shaped("sink-mask", POSITIONS)),
    "side": lambda f: ({f.nodes[u] for u in np.flatnonzero(f.side)}, shaped("source-side", NAMES)),
    "sides": lambda f: (
        tuple({f.nodes[u] for u in np.flatnonzero(side)} for side in (f.side, ~f.side)),
        shaped("both-sides", NAMES),
    ),
    "arcs": lambda f: ({"cut": f.leaving}, shaped("cut-arcs", NAMES)),
}
