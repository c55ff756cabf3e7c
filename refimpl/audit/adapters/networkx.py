"""networkx's flows, cuts and matchings."""

from dataclasses import replace
from functools import partial
from typing import Any

from refimpl.audit.adapters.adapter import GREATEST, MACHINE_INTEGERS, SIMPLE, Adapter, Document
from refimpl.audit.min_cost_flow.inputs import priced_graph
from refimpl.audit.promises import Promises


def _graph(nx: Any, graph: Document) -> Any:
    built = nx.DiGraph() if "source" in graph else nx.Graph()
    built.add_nodes_from(graph["nodes"])
    built.add_edges_from((u, v, {"capacity": w[0]} if w else {}) for u, v, *w in graph["edges"])
    return built


def _flow(name: str, nx: Any, graph: Document) -> object:
    return getattr(nx, name)(_graph(nx, graph), graph["source"], graph["sink"])


def _undirected(name: str, nx: Any, graph: Document) -> object:
    return getattr(nx, name)(_graph(nx, graph))


def _matching(nx: Any, graph: Document) -> object:
    left = [("left", u) for u in graph["left"]]
    built = nx.Graph((("left", u), ("right", v)) for u, v in graph["edges"])
    built.add_nodes_from(left)
    mates = nx.bipartite.hopcroft_karp_matching(built, top_nodes=left)
    return {"pairs": [(u, v) for (side, u), (_, v) in mates.items() if side == "left"]}


def _weighed(nx: Any, graph: Document) -> Any:
    built = nx.Graph()
    built.add_nodes_from(graph["nodes"])
    built.add_weighted_edges_from(graph["edges"])
    return built


def _heaviest(nx: Any, graph: Document) -> object:
    return nx.max_weight_matching(_weighed(nx, graph), maxcardinality=not graph["any_size"])


def _lightest(nx: Any, graph: Document) -> object:
    return nx.min_weight_matching(_weighed(nx, graph))


def _cheapest(name: str, nx: Any, graph: Document) -> object:
    terminals = [graph[role] for role in ("source", "sink") if role in graph]
    try:
        return getattr(nx, name)(priced_graph(nx, graph), *terminals)
    except nx.NetworkXUnfeasible:
        return {"infeasible": True}
    except nx.NetworkXUnbounded:
        return {"unbounded": True}


def _priced(name: str, promises: Promises) -> Adapter:
    """Their documentation warns against floats."""
    profiles = (*MACHINE_INTEGERS, "big", "infinite")
    return Adapter("min-cost-flow", "networkx", partial(_cheapest, name), promises, profiles)


_DEMANDS = Promises(no_lower_bounds=True, with_supplies=True)
ADAPTERS = {
    "networkx.max_weight_matching": Adapter("general-matching", "networkx", _heaviest, GREATEST),
    "networkx.min_weight_matching": Adapter(
        "general-matching", "networkx", _lightest, Promises(objectives=("min",))
    ),
    "networkx.network_simplex": _priced("network_simplex", _DEMANDS),
    "networkx.capacity_scaling": _priced("capacity_scaling", _DEMANDS),
    "networkx.max_flow_min_cost": _priced(
        "max_flow_min_cost", Promises(simple=True, with_terminals=True)
    ),
    "networkx.minimum_cut": Adapter("max-flow", "networkx", partial(_flow, "minimum_cut"), SIMPLE),
    "networkx.maximum_flow": Adapter(
        "max-flow", "networkx", partial(_flow, "maximum_flow"), SIMPLE
    ),
    "networkx.hopcroft_karp_matching": Adapter("matching", "networkx", _matching),
    "networkx.maximal_matching": Adapter(
        "maximal-matching", "networkx", partial(_undirected, "maximal_matching")
    ),
    "networkx.gomory_hu_tree": Adapter(
        "cut-tree",
        "networkx",
        partial(_undirected, "gomory_hu_tree"),
        replace(SIMPLE, non_empty=True),
    ),
}
