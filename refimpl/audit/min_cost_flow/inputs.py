"""The forms in which a Python solver can get a network with costs."""

import importlib
from typing import Any

import numpy as np

from refimpl.audit import inputs
from refimpl.audit.promises import Promises
from refimpl.audit.protocols import as_dict
from refimpl.problems.instance import Instance

# networkx's flows with costs have demands and no lower bounds, and it raises if there is none.
_DEMANDS = Promises(simple=True, feasible=True, no_lower_bounds=True, with_supplies=True)


def priced_graph(nx: Any, graph: dict[str, Any]) -> Any:
    """A multigraph only if it has parallel arcs. An infinite capacity is left out."""
    is_simple = len({tuple(arc[:2]) for arc in graph["edges"]}) == len(graph["edges"])
    built = nx.DiGraph() if is_simple else nx.MultiDiGraph()
    built.add_nodes_from(graph["nodes"])
    built.add_nodes_from((node, {"demand": -supply}) for node, supply in graph.get("supplies", ()))
    for u, v, capacity, cost in graph["edges"]:
        built.add_edge(u, v, weight=cost, **{} if capacity == np.inf else {"capacity": capacity})
    return built


def _networkx(instance: Instance) -> object:
    return priced_graph(importlib.import_module("networkx"), as_dict(instance))


INPUTS = {
    "dict": inputs.INPUTS["dict"],
    "networkx": inputs.Input(_networkx, lambda kind: _DEMANDS, "networkx"),
}
