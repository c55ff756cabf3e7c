"""The munkres package, which takes Python's own numbers."""

from typing import Any

from refimpl.audit.adapters.adapter import Adapter, Document
from refimpl.audit.promises import Promises


def _compute(munkres: Any, graph: Document) -> object:
    costs = [[munkres.DISALLOWED] * len(graph["right"]) for _ in graph["left"]]
    for u, v, cost in graph["edges"]:
        costs[u][v] = cost
    try:
        return {"pairs": munkres.Munkres().compute(costs)}
    except munkres.UnsolvableMatrix:
        return {"infeasible": True}


ADAPTERS = {
    "munkres.compute": Adapter("assignment", "munkres", _compute, Promises(objectives=("min",)))
}
