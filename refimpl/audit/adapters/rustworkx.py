"""rustworkx's blossom algorithm."""

from typing import Any

from refimpl.audit.adapters.adapter import MACHINE_INTEGERS, Adapter, Document
from refimpl.audit.promises import Promises


def _assignment(rx: Any, graph: Document) -> object:
    """The right nodes are numbered on from the left ones."""
    offset, built = len(graph["left"]), rx.PyGraph()
    built.add_nodes_from([*graph["left"], *graph["right"]])
    built.add_edges_from([(u, offset + v, weight) for u, v, weight in graph["edges"]])
    pairs = rx.max_weight_matching(built, max_cardinality=not graph["any_size"], weight_fn=int)
    return {"pairs": [(min(pair), max(pair) - offset) for pair in pairs]}


_GREATEST = Promises(objectives=("max", "max-any-size"))
ADAPTERS = {
    "rustworkx.max_weight_matching.bipartite": Adapter(
        "assignment", "rustworkx", _assignment, _GREATEST, (*MACHINE_INTEGERS, "big")
    )
}
