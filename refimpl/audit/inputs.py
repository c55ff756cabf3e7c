"""What a Python solver is called with: a dict, a matrix, a sparse matrix or a networkx graph.

But for the dict, a flow's source and sink follow as the second and third arguments.
"""

import importlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from refimpl.audit.promises import Promises
from refimpl.audit.protocols import as_dict
from refimpl.audit.sketch import is_rounded
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.weighted_pairs import WeightedPairs


class Input(NamedTuple):
    graph: Callable[[Instance], object]
    promises: Callable[[type[Instance]], Promises]  # so that nothing is lost in this form
    module: str | None = None

    def arguments(self, instance: Instance) -> tuple[object, ...]:
        terminals = () if self.graph is as_dict else getattr(instance, "terminals", ())
        return self.graph(instance), *terminals

    def load(self) -> None:
        try:
            importlib.import_module(self.module or "numpy")
        except ImportError:
            raise InputError(f"this input needs {self.module}, which is not installed") from None


def _for_a_matrix(kind: type[Instance], promises: Promises) -> Promises:
    if kind is MinCostFlow:
        raise InputError(f"a matrix cannot hold {kind.problem}'s arcs; try --input networkx")
    return promises & Promises(simple=not kind.bipartite)


def _for_networkx(kind: type[Instance]) -> Promises:
    """Its flows with costs have demands and no lower bounds, and it raises if there is none."""
    if kind is MinCostFlow:
        return Promises(simple=True, feasible=True, no_lower_bounds=True, with_supplies=True)
    return Promises(simple=not kind.bipartite)


def priced_graph(nx: Any, graph: dict[str, Any]) -> Any:
    """A multigraph only if it has parallel arcs. An infinite capacity is left out."""
    is_simple = len({tuple(arc[:2]) for arc in graph["edges"]}) == len(graph["edges"])
    built = nx.DiGraph() if is_simple else nx.MultiDiGraph()
    built.add_nodes_from(graph["nodes"])
    built.add_nodes_from((node, {"demand": -supply}) for node, supply in graph.get("supplies", ()))
    for u, v, capacity, cost in graph["edges"]:
        built.add_edge(u, v, weight=cost, **{} if capacity == np.inf else {"capacity": capacity})
    return built


def _cells(instance: Instance) -> tuple[Any, Any, Any]:
    edges = instance.graph if instance.directed else instance.graph.both_ways()
    is_float = is_rounded(instance) or edges.unlimited.any()
    weights = np.array(edges.weights.tolist(), dtype=float if is_float else np.int64)
    if is_float:
        weights[edges.unlimited] = np.inf
    return edges.tails, edges.heads, weights


def _dense(instance: Instance) -> object:
    tails, heads, weights = _cells(instance)
    matrix = np.zeros((len(instance.left), len(instance.right)), weights.dtype)
    matrix[tails, heads] = weights
    return matrix


def _sparse(instance: Instance) -> object:
    tails, heads, weights = _cells(instance)
    ends, shape = (
        (tails.astype(np.int32), heads.astype(np.int32)),
        (len(instance.left), len(instance.right)),
    )
    return importlib.import_module("scipy.sparse").csr_array((weights, ends), shape=shape)


def _networkx(instance: Instance) -> object:
    """As networkx makes a graph of a matrix: the right nodes are numbered on from the left."""
    nx, offset = importlib.import_module("networkx"), len(instance.left) * instance.bipartite
    if isinstance(instance, MinCostFlow):
        return priced_graph(nx, as_dict(instance))
    graph = nx.DiGraph() if instance.directed and not instance.bipartite else nx.Graph()
    graph.add_nodes_from(range(offset), bipartite=0)
    graph.add_nodes_from(
        range(offset, offset + len(instance.right)), **{"bipartite": 1} if offset else {}
    )
    keys = ("weight", "capacity")[: 1 + instance.repeats_add] * instance.weighted
    for u, v, *weight in as_dict(instance)["edges"]:
        graph.add_edge(u, offset + v, **dict.fromkeys(keys, *weight))
    return graph


INPUTS = {
    "dict": Input(as_dict, lambda kind: Promises()),
    "matrix": Input(
        _dense,
        lambda kind: _for_a_matrix(kind, Promises(complete=issubclass(kind, WeightedPairs))),
    ),
    "sparse": Input(
        _sparse,
        lambda kind: _for_a_matrix(kind, Promises(non_zero=kind.weighted)),
        "scipy.sparse",
    ),
    "networkx": Input(_networkx, _for_networkx, "networkx"),
}
