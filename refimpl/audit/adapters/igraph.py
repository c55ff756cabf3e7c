"""igraph's flow and cut tree."""

from typing import Any

from refimpl.audit.adapters.adapter import MACHINE_NUMBERS, Adapter, Document


def _graph(igraph: Any, graph: Document) -> tuple[Any, list[object]]:
    ends = [edge[:2] for edge in graph["edges"]]
    built = igraph.Graph(len(graph["nodes"]), ends, directed="source" in graph)
    return built, [edge[2] for edge in graph["edges"]]


def _flow(igraph: Any, graph: Document) -> object:
    built, capacities = _graph(igraph, graph)
    found = built.maxflow(graph["source"], graph["sink"], capacities)
    flow = [(*ends, amount) for ends, amount in zip(built.get_edgelist(), found.flow, strict=True)]
    [side] = (side for side in found.partition if graph["source"] in side)
    return {"value": found.value, "flow": flow, "cut": side}


def _tree(igraph: Any, graph: Document) -> object:
    built, capacities = _graph(igraph, graph)
    return {"tree": [(*edge.tuple, edge["flow"]) for edge in built.gomory_hu_tree(capacities).es]}


ADAPTERS = {
    "igraph.maxflow": Adapter("max-flow", "igraph", _flow, profiles=MACHINE_NUMBERS),
    "igraph.gomory_hu_tree": Adapter("cut-tree", "igraph", _tree, profiles=MACHINE_NUMBERS),
}
