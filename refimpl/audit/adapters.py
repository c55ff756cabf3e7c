"""Well-known solvers behind the audit's protocol. Each gets only input that its docs allow."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from refimpl.audit.functions import Function
from refimpl.audit.profiles import PROFILES
from refimpl.audit.promises import Promises
from refimpl.audit.replies import DeclinedError
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.kernel.documents import instance_from
from refimpl.problems.answers import answer_of
from refimpl.problems.errors import InputError, require_one_of

Document = dict[str, Any]
_MACHINE_INTEGERS = ("small", "int32", "int64")
_MACHINE_NUMBERS = (*_MACHINE_INTEGERS, "decimal", "float", "tiny")


@dataclass(frozen=True)
class Adapter:
    problem: str
    module: str
    solve: Callable[[Any, Document], object]
    promises: Promises = field(default_factory=Promises)
    profiles: tuple[str, ...] = tuple(PROFILES)

    def load(self) -> Function:
        try:
            return partial(self.solve, importlib.import_module(self.module))
        except ImportError:
            raise InputError(f"{self.module.partition('.')[0]} is not installed") from None


def _columns(graph: Document) -> tuple[Any, Any, Any]:
    tails, heads = (np.array([edge[end] for edge in graph["edges"]], np.int32) for end in (0, 1))
    weights = [edge[2] if len(edge) > 2 else 1 for edge in graph["edges"]]
    return tails, heads, np.array(weights, type(weights[0]) if weights else int)


def _sparse(graph: Document) -> Any:
    tails, heads, weights = _columns(graph)
    shape = [len(graph.get(side) or graph["nodes"]) for side in ("left", "right")]
    return importlib.import_module("scipy.sparse").csr_array((weights, (tails, heads)), shape=shape)


def _dense(graph: Document) -> Any:
    tails, heads, weights = _columns(graph)
    matrix = np.zeros((len(graph["left"]), len(graph["right"])), weights.dtype)
    matrix[tails, heads] = weights
    return matrix


def _scipy_dense(optimize: Any, graph: Document) -> object:
    return optimize.linear_sum_assignment(_dense(graph), maximize=not graph["minimize"])


def _scipy_sparse(csgraph: Any, graph: Document) -> object:
    return csgraph.min_weight_full_bipartite_matching(
        _sparse(graph), maximize=not graph["minimize"]
    )


def _scipy_matching(csgraph: Any, graph: Document) -> object:
    mates = csgraph.maximum_bipartite_matching(_sparse(graph), perm_type="column")
    return {"pairs": [(u, v) for u, v in enumerate(mates) if v >= 0]}


def _scipy_flow(csgraph: Any, graph: Document) -> object:
    return csgraph.maximum_flow(_sparse(graph), graph["source"], graph["sink"])


def _networkx_graph(nx: Any, graph: Document) -> Any:
    built = nx.DiGraph() if "source" in graph else nx.Graph()
    built.add_nodes_from(graph["nodes"])
    built.add_edges_from((u, v, {"capacity": w[0]} if w else {}) for u, v, *w in graph["edges"])
    return built


def _networkx_flow(name: str, nx: Any, graph: Document) -> object:
    return getattr(nx, name)(_networkx_graph(nx, graph), graph["source"], graph["sink"])


def _networkx_undirected(name: str, nx: Any, graph: Document) -> object:
    return getattr(nx, name)(_networkx_graph(nx, graph))


def _networkx_matching(nx: Any, graph: Document) -> object:
    left = [("left", u) for u in graph["left"]]
    built = nx.Graph((("left", u), ("right", v)) for u, v in graph["edges"])
    built.add_nodes_from(left)
    mates = nx.bipartite.hopcroft_karp_matching(built, top_nodes=left)
    return {"pairs": [(u, v) for (side, u), (_, v) in mates.items() if side == "left"]}


def _igraph_graph(igraph: Any, graph: Document) -> tuple[Any, list[object]]:
    ends = [edge[:2] for edge in graph["edges"]]
    built = igraph.Graph(len(graph["nodes"]), ends, directed="source" in graph)
    return built, [edge[2] for edge in graph["edges"]]


def _igraph_flow(igraph: Any, graph: Document) -> object:
    built, capacities = _igraph_graph(igraph, graph)
    found = built.maxflow(graph["source"], graph["sink"], capacities)
    flow = [(*ends, amount) for ends, amount in zip(built.get_edgelist(), found.flow, strict=True)]
    [side] = (side for side in found.partition if graph["source"] in side)
    return {"value": found.value, "flow": flow, "cut": side}


def _igraph_tree(igraph: Any, graph: Document) -> object:
    built, capacities = _igraph_graph(igraph, graph)
    return {"tree": [(*edge.tuple, edge["flow"]) for edge in built.gomory_hu_tree(capacities).es]}


def _lapjv(lap: Any, graph: Document) -> object:
    _, columns, _ = lap.lapjv(_dense(graph).astype(float))
    return {"pairs": list(enumerate(columns))}


def _require_optimal(solver: Any, status: Any) -> None:
    if status == solver.POSSIBLE_OVERFLOW:
        raise DeclinedError("POSSIBLE_OVERFLOW")
    if status != solver.OPTIMAL:
        raise RuntimeError(f"status {status.name}")


def _ortools_assignment(module: Any, graph: Document) -> object:
    solver = module.SimpleLinearSumAssignment()
    solver.add_arcs_with_cost(*_columns(graph))
    _require_optimal(solver, solver.solve())
    return {"pairs": [(u, solver.right_mate(u)) for u in graph["left"]]}


def _ortools_flow(module: Any, graph: Document) -> object:
    solver, arcs = module.SimpleMaxFlow(), [*graph["edges"], (graph["source"], graph["sink"], 0)]
    for arc in arcs:  # the last one makes sure that the solver knows both terminals
        solver.add_arc_with_capacity(*arc)
    _require_optimal(solver, solver.solve(graph["source"], graph["sink"]))
    flow = [(u, v, solver.flow(index)) for index, (u, v, _) in enumerate(arcs)]
    return {"value": solver.optimal_flow(), "flow": flow, "cut": solver.get_source_side_min_cut()}


def _our_own(method: str, _: Any, graph: Document) -> object:
    instance = instance_from(graph)
    solvers = proposer_of(instance.problem).methods(Options())
    solver = next(iter(solvers.values())) if method == "explicit" else solvers[method]
    return answer_of(instance, solver(instance).claim)


_CSGRAPH, _ORTOOLS = "scipy.sparse.csgraph", "ortools.graph.python"
_SIMPLE, _FULL = Promises(simple=True), Promises(full=True, objectives=("max", "min"))
_LEAST_PERFECT = Promises(square=True, full=True, objectives=("min",))
ADAPTERS = {
    "scipy.linear_sum_assignment": Adapter(
        "assignment",
        "scipy.optimize",
        _scipy_dense,
        replace(_FULL, complete=True),
        _MACHINE_NUMBERS,
    ),
    "scipy.min_weight_full_bipartite_matching": Adapter(
        "assignment", _CSGRAPH, _scipy_sparse, replace(_FULL, non_zero=True), _MACHINE_NUMBERS
    ),
    "scipy.maximum_bipartite_matching": Adapter("matching", _CSGRAPH, _scipy_matching),
    "scipy.maximum_flow": Adapter("max-flow", _CSGRAPH, _scipy_flow, _SIMPLE, _MACHINE_INTEGERS),
    "networkx.minimum_cut": Adapter(
        "max-flow", "networkx", partial(_networkx_flow, "minimum_cut"), _SIMPLE
    ),
    "networkx.maximum_flow": Adapter(
        "max-flow", "networkx", partial(_networkx_flow, "maximum_flow"), _SIMPLE
    ),
    "networkx.hopcroft_karp_matching": Adapter("matching", "networkx", _networkx_matching),
    "networkx.maximal_matching": Adapter(
        "maximal-matching", "networkx", partial(_networkx_undirected, "maximal_matching")
    ),
    "networkx.gomory_hu_tree": Adapter(
        "cut-tree", "networkx", partial(_networkx_undirected, "gomory_hu_tree"), _SIMPLE
    ),
    "igraph.maxflow": Adapter("max-flow", "igraph", _igraph_flow, profiles=_MACHINE_NUMBERS),
    "igraph.gomory_hu_tree": Adapter("cut-tree", "igraph", _igraph_tree, profiles=_MACHINE_NUMBERS),
    "lap.lapjv": Adapter(
        "assignment", "lap", _lapjv, replace(_LEAST_PERFECT, complete=True), _MACHINE_NUMBERS
    ),
    "ortools.linear_sum_assignment": Adapter(
        "assignment",
        f"{_ORTOOLS}.linear_sum_assignment",
        _ortools_assignment,
        _LEAST_PERFECT,
        _MACHINE_INTEGERS,
    ),
    "ortools.max_flow": Adapter(
        "max-flow", f"{_ORTOOLS}.max_flow", _ortools_flow, profiles=_MACHINE_INTEGERS
    ),
}


def adapters_for(problem: str) -> dict[str, Adapter]:
    methods = [
        "explicit",
        *(name for name in proposer_of(problem).methods(Options()) if name != "brute-force"),
    ]
    # dd is imported ahead, so that the first case is not charged for it.
    ours = {f"refimpl.{name}": Adapter(problem, "dd", partial(_our_own, name)) for name in methods}
    return {
        name: adapter for name, adapter in ADAPTERS.items() if adapter.problem == problem
    } | ours


def adapter_named(problem: str, name: str) -> Adapter:
    known = adapters_for(problem)
    require_one_of(f"{problem} adapter", name, tuple(known))
    return known[name]
