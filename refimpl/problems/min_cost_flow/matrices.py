"""Minimum-cost flow from a matrix of costs: a transportation table, or a square of arcs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from refimpl.problems.errors import InputError, counted, located
from refimpl.problems.instance import Order, Place, Settings
from refimpl.problems.matrices import Matrix, matrix_of
from refimpl.problems.nodes import Node, Nodes, as_node, label
from refimpl.problems.numbers import Exact, Extended, approximately, finite, show
from refimpl.problems.parts import items

if TYPE_CHECKING:
    from refimpl.problems.min_cost_flow import MinCostFlow

Kind = TypeVar("Kind", bound="MinCostFlow")
Route = tuple[int, int, Extended, object]  # row, column, capacity and cost


class Transport(NamedTuple):
    """A transportation table's labels. Its nodes are the rows, and then the columns."""

    rows: Nodes
    columns: Nodes
    rows_supply: bool = True

    def nodes(self) -> list[Node]:
        """If a label stands on both sides, every name says which side it is on."""
        if not any(name in self.columns for name in self.rows):
            return [*self.rows, *self.columns]
        ways = ("from", "to") if self.rows_supply else ("to", "from")
        sides = zip(ways, (self.rows, self.columns), strict=True)
        return [f"{way} {name}" for way, side in sides for name in side]

    def instance(
        self, kind: type[Kind], routes: Sequence[Route], margins: Sequence[Exact], place: Place
    ) -> Kind:
        """`margins` has the amount of each row, and then of each column."""
        nodes, split, way = self.nodes(), len(self.rows), 1 if self.rows_supply else -1
        for node, amount in zip(nodes, margins, strict=True):
            if amount < 0:
                raise InputError(f"{label(node)} has {show(amount)}; a margin cannot be negative")
        arcs = [(*(nodes[r], nodes[split + c])[::way], *terms) for r, c, *terms in routes]
        signed = [amount * (way if n < split else -way) for n, amount in enumerate(margins)]
        supplies = list(zip(nodes, signed, strict=True))
        instance = kind.build(arcs, Settings(supplies=supplies), nodes, None, place)
        instance.transport, instance.node_order = self, Order.MATRIX
        if 0 < abs(surplus := Fraction(sum(signed))) * 10**9 < sum(margins):
            instance.notes.warn(
                f"supply and demand differ by {approximately(abs(surplus))}, as rounded floats do, "
                "so no plan meets them; give them as fractions, or as text such as '0.1'"
            )
        elif surplus:
            more, dummy = ("supply", "customer") if surplus > 0 else ("demand", "supplier")
            instance.notes.warn(
                f"there is {show(abs(surplus))} more {more} than can be met, and all must be; "
                f"to allow that, add a {dummy} with that amount and costs of 0"
            )
        return instance


def from_arrays(kind: type[Kind], costs: Any, supplies: Any, demands: Any, limits: Any) -> Kind:
    matrix = matrix_of(costs)
    rows, columns = matrix.names or (Nodes(range(matrix.rows)), Nodes(range(matrix.columns)))
    routes = _routes(matrix, None if limits is None else matrix_of(limits))

    def place(route: int) -> str:
        return "row {}, column {}".format(*routes[route])

    margin = _amounts(supplies, rows, "supplies")
    if demands is not None:
        margin += _amounts(demands, columns, "demands")
        return Transport(rows, columns).instance(kind, routes, margin, place)
    if set(rows) != set(columns):
        raise InputError("give demands for the columns, or a matrix whose columns are its rows")
    arcs = [(rows[r], columns[c], *terms) for r, c, *terms in routes]
    settings = Settings(supplies=list(zip(rows, margin, strict=True)))
    instance = kind.build(arcs, settings, rows, None, place)
    instance.node_order = Order.MATRIX
    return instance


def _cells(matrix: Matrix) -> dict[tuple[int, int], Extended]:
    entries = matrix.entries
    places = zip(entries.tails.tolist(), entries.heads.tolist(), strict=True)
    numbers = zip(entries.weights.tolist(), entries.infinite.tolist(), strict=True)
    return dict(zip(places, (sign * math.inf if sign else n for n, sign in numbers), strict=True))


def _routes(costs: Matrix, capacities: Matrix | None) -> list[Route]:
    """An absent or infinite cost is no route. Neither is an absent capacity, if they are given."""
    priced = {cell: cost for cell, cost in _cells(costs).items() if cost != math.inf}
    if capacities is None:
        return [(*cell, math.inf, cost) for cell, cost in priced.items()]
    labels = [[list(side) for side in one.names] for one in (costs, capacities) if one.names]
    if (costs.rows, costs.columns) != (capacities.rows, capacities.columns) or labels[:1] != labels[
        -1:
    ]:
        raise InputError("the capacities need the same rows and columns as the costs")
    limits, stored = _cells(capacities), _cells(costs)
    if not costs.dense and (bare := [c for c, n in limits.items() if n and c not in stored]):
        raise InputError(
            "row {}, column {} has a capacity but no cost; store its 0".format(*bare[0])
        )
    return [(*cell, limits[cell], cost) for cell, cost in priced.items() if cell in limits]


def _amounts(given: Any, nodes: Nodes, what: str) -> list[Exact]:
    """In the nodes' order, or by label if they are a mapping or a series."""
    with located(what):
        if not hasattr(given, "items"):
            listed = list(map(finite, items(given, "they")))
            if len(listed) != len(nodes):
                raise InputError(f"{counted(len(listed), 'number')} for {len(nodes)} nodes")
            return listed
        found = {nodes.find(as_node(name)): finite(amount) for name, amount in given.items()}
        if None in found or len(found) < len(given):
            raise InputError(f"each must name another of the nodes, which are {nodes.describe()}")
        return [found.get(node, 0) for node in range(len(nodes))]
