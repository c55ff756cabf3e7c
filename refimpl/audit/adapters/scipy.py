"""scipy's assignment, matching and flow."""

import importlib
from dataclasses import replace
from typing import Any

from refimpl.audit.adapters.adapter import (
    FULL,
    MACHINE_INTEGERS,
    MACHINE_NUMBERS,
    SIMPLE,
    Adapter,
    Document,
    columns,
    dense,
)


def _sparse(graph: Document) -> Any:
    tails, heads, weights = columns(graph)
    shape = [len(graph[side if side in graph else "nodes"]) for side in ("left", "right")]
    return importlib.import_module("scipy.sparse").csr_array((weights, (tails, heads)), shape=shape)


def _dense_assignment(optimize: Any, graph: Document) -> object:
    return optimize.linear_sum_assignment(dense(graph), maximize=not graph["minimize"])


def _sparse_assignment(csgraph: Any, graph: Document) -> object:
    return csgraph.min_weight_full_bipartite_matching(
        _sparse(graph), maximize=not graph["minimize"]
    )


def _matching(csgraph: Any, graph: Document) -> object:
    mates = csgraph.maximum_bipartite_matching(_sparse(graph), perm_type="column")
    return {"pairs": [(u, v) for u, v in enumerate(mates) if v >= 0]}


def _flow(csgraph: Any, graph: Document) -> object:
    return csgraph.maximum_flow(_sparse(graph), graph["source"], graph["sink"])


_CSGRAPH = "scipy.sparse.csgraph"
ADAPTERS = {
    "scipy.linear_sum_assignment": Adapter(
        "assignment",
        "scipy.optimize",
        _dense_assignment,
        replace(FULL, complete=True),
        MACHINE_NUMBERS,
    ),
    "scipy.min_weight_full_bipartite_matching": Adapter(
        "assignment", _CSGRAPH, _sparse_assignment, replace(FULL, non_zero=True), MACHINE_NUMBERS
    ),
    "scipy.maximum_bipartite_matching": Adapter("matching", _CSGRAPH, _matching),
    "scipy.maximum_flow": Adapter("max-flow", _CSGRAPH, _flow, SIMPLE, MACHINE_INTEGERS),
}
