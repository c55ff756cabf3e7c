"""From columns to an instance, as `Instance.build` would get there from rows."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from refimpl.formats.bulk import require
from refimpl.formats.bulk.columns import Column
from refimpl.problems import limits, shared_names
from refimpl.problems.edges import Entries, indices
from refimpl.problems.instance import Instance, Order, Place, Settings
from refimpl.problems.nodes import Node, Nodes
from refimpl.problems.numbers import Indices, Rationals


class End(NamedTuple):
    """One end of every edge."""

    nodes: Nodes
    positions: Indices


def named_ends(
    tails: Column, heads: Column, node_in: Callable[[str], Node], *, bipartite: bool
) -> tuple[End, End]:
    """Nodes come in order of first mention."""
    require(len(tails) < limits.EDGES)
    if bipartite:
        return _named(tails, node_in), _named(heads, node_in)
    nodes, positions = _named(tails.interleaved(heads), node_in)
    return End(nodes, positions[0::2].copy()), End(nodes, positions[1::2].copy())


def _named(column: Column, node_in: Callable[[str], Node]) -> End:
    cells, places = column.distinct()
    seen: dict[Node, int] = {}
    positions = indices([seen.setdefault(node_in(cell), len(seen)) for cell in cells])
    require(len(seen) <= limits.NODES)
    return End(Nodes(seen), positions[places])


def entries(tails: Indices, heads: Indices, weights: Rationals | None) -> Entries:
    weights = Rationals.ones(len(tails)) if weights is None else weights
    return Entries(tails, heads, weights, np.zeros(len(tails), dtype=np.int8))


def assembled(
    kind: type[Instance],
    ends: Sequence[End],
    weights: Rationals | None,
    settings: Settings,
    place: Place,
    order: Order,
) -> Instance:
    (left, tails), (right, heads) = ends
    instance = kind(left, right, entries(tails, heads, weights), settings, place)
    instance.node_order = order
    if kind.bipartite and order is Order.FIRST_MENTION:
        shared_names.warn_if_any(instance)
    return instance
