"""The other ways to give capacities than as a list of (node, places)."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from refimpl.problems.errors import InputError
from refimpl.problems.nodes import Nodes
from refimpl.problems.parts import items


def _go_by_position(given: object) -> bool:
    """Whether these capacities are bare numbers in the order of the nodes."""
    is_list = isinstance(given, list | tuple | range) or getattr(given, "ndim", 0) > 0
    entries = items(given, "they") if is_list and not hasattr(given, "items") else []
    return any(not isinstance(entry, list | tuple | np.ndarray) for entry in entries)


def with_nodes(given: Any, nodes: Nodes) -> Iterable[Any]:
    if hasattr(given, "items"):  # a dict or a series
        return list(given.items())
    if _go_by_position(given):
        if nodes.by_mention:
            raise InputError("these nodes have no order, so give each capacity with its node")
        if len(given) != len(nodes):
            raise InputError(f"there are {len(given):,} for {len(nodes):,} nodes")
        return list(zip(nodes, items(given, "they"), strict=True))
    given = given.tolist() if isinstance(given, np.ndarray) else given
    is_one_number = isinstance(given, str) or not isinstance(given, Iterable)
    return [(node, given) for node in nodes] if is_one_number else list(given)
