"""rustworkx's blossom algorithm."""

from typing import Any

from refimpl.audit.adapters.adapter import GREATEST, MACHINE_INTEGERS, SIMPLE, Adapter, Document


def _assignment(rx: Any, graph: Document) -> object:
    """The right nodes are numbered on from the left ones."""
    offset, built = len(graph["left"]), rx.PyGraph()
    built.add_nodes_from([*graph["left"], *graph["right"]])
    built.add_edges_from([(u, offset + v, weight) for u, v, weight in graph["edges"]])
    pairs = rx.max_weight_matching(built, max_cardinality=not graph["any_size"], weight_fn=int)
    return {"pairs": [(min(pair), max(pair) - offset) for pair in pairs]}


def _general(rx: Any, graph: Document) -> object:
    built = rx.PyGraph()
    built.add_nodes_from(graph["nodes"])
    built.add_edges_from(list(map(tuple, graph["edges"])))
    return rx.max_weight_matching(built, max_cardinality=not graph["any_size"], weight_fn=int)


_WHOLE = (*MACHINE_INTEGERS, "big")
ADAPTERS = {
    "rustworkx.max_weight_matching": Adapter(
        "general-matching", "rustworkx", _general, GREATEST & SIMPLE, _WHOLE
    ),
    "rustworkx.max_weight_matching.bipartite": Adapter(
        "assignment", "rustworkx", _assignment, GREATEST, _WHOLE
    ),
}
