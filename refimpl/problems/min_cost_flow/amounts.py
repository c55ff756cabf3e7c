"""From the rows of a flow to an amount on each arc, where arcs may be parallel."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from refimpl.problems.edges import Edges
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.numbers import Exact, Indices, Mask, Rationals


class Bundles(NamedTuple):
    """For each row of a flow, the arcs and the rows that have the same two ends."""

    by_ends: Indices  # all arcs, with parallel ones together and in the instance's order
    first: Indices  # where the row's arcs start in `by_ends`
    arcs: Indices  # how many they are
    rows: Indices  # how many rows they have
    rank: Indices  # which of those rows this is

    @classmethod
    def of(cls, arcs: Edges, flow: Edges) -> "Bundles":
        by_ends, in_order = (np.argsort(edges.keys, kind="stable") for edges in (arcs, flow))
        first, arc_count = _run(arcs.keys[by_ends], flow.keys)
        first_row, row_count = _run(flow.keys[in_order], flow.keys)
        return cls(by_ends, first, arc_count, row_count, np.argsort(in_order) - first_row)

    @property
    def fit(self) -> Mask:
        """A row for each arc, or one total. Rows with no arc are another matter."""
        fit: Mask = (self.rows == self.arcs) | (self.rows == 1) | (self.arcs == 0)
        return fit


def _run(ordered: Indices, keys: Indices) -> tuple[Indices, Indices]:
    start = np.searchsorted(ordered, keys)
    return start, np.searchsorted(ordered, keys, side="right") - start


def amounts_on_arcs(instance: MinCostFlow, flow: Edges, bundles: Bundles) -> Rationals:
    """An arc with no row carries 0."""
    each = np.flatnonzero(bundles.rows == bundles.arcs)
    own_arcs = bundles.by_ends[(bundles.first + bundles.rank)[each]]
    amounts = flow.weights.take(each).added_by(own_arcs, len(instance.listed))
    totals = np.flatnonzero((bundles.rows == 1) & (bundles.arcs > 1)).tolist()
    if not totals:
        return amounts
    spread = amounts.tolist()
    for row in totals:
        parallel = bundles.by_ends[bundles.first[row] :][: bundles.arcs[row]].tolist()
        for arc, amount in _cheapest_first(instance, parallel, flow.weights[row]).items():
            spread[arc] = amount
    return Rationals.of(spread)


def _cheapest_first(instance: MinCostFlow, arcs: list[int], total: Fraction) -> dict[int, Exact]:
    """Each arc gets its lower bound. The dearest takes what is left, whether or not that fits."""
    amounts: dict[int, Exact] = {arc: instance.lowers[arc] for arc in arcs}
    left = total - sum(amounts.values())
    *cheaper, dearest = sorted(arcs, key=instance.costs.__getitem__)
    for arc in cheaper:
        room = instance.listed.weights[arc] - amounts[arc]
        more = max(left if instance.listed.unlimited[arc] else min(left, room), Fraction(0))
        amounts[arc] += more
        left -= more
    amounts[dearest] += left
    return amounts


def rows_of(instance: MinCostFlow, amounts: Rationals) -> Edges:
    """A row for each arc that carries something, and for each arc parallel to one."""
    arcs = instance.listed
    is_listed = np.isin(arcs.keys, arcs.keys[amounts.support])
    return Edges.of(arcs.tails, arcs.heads, amounts).take(is_listed)
