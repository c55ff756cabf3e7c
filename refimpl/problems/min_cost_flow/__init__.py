"""Instances of minimum-cost flow."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np

from refimpl.problems import parts
from refimpl.problems.edges import Edges, Entries, indices
from refimpl.problems.errors import InputError, excerpt, located, some
from refimpl.problems.instance import Instance, Order, Place, Settings, by_number
from refimpl.problems.nodes import Node, Nodes, as_node, label
from refimpl.problems.numbers import Exact, Extended, Rationals, extended, finite, show

if TYPE_CHECKING:
    from refimpl.problems.min_cost_flow.matrices import Transport

Supplies: TypeAlias = Mapping[Any, object] | Iterable[Sequence[object]]


@dataclass(frozen=True, eq=False)
class PricedEntries(Entries):
    """The weights are the capacities."""

    costs: Rationals
    lowers: Rationals


class MinCostFlow(Instance):
    """The cheapest flow that meets the supplies, or else the cheapest of the greatest flows.

    Parallel arcs and loops keep their own costs and bounds. The weight in `edges` is the capacity.
    """

    problem = "min-cost-flow"
    may_lack_optimum = True
    setting_names = ("supplies", "source", "sink")
    answer_parts = ("flow",)
    arc_keys: Sequence[object] | None = None  # what a multigraph calls each arc
    transport: Transport | None = None  # the table that it came from

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[object]],
        supplies: Supplies | None = None,
        *,
        source: Node | None = None,
        sink: Node | None = None,
        nodes: Iterable[Node] | None = None,
    ) -> Self:
        """From (tail, head, capacity, cost[, lower bound]). A supply is what leaves its node."""
        return cls.build(edges, Settings(source=source, sink=sink, supplies=supplies), nodes)

    @classmethod
    def from_matrix(
        cls, costs: Any, supplies: Any, demands: Any = None, *, capacities: Any = None
    ) -> Self:
        """With `demands`, a transportation table: each row ships to each column at that cost.

        Without, the matrix is square, and cell (u, v) is the arc from u to v. Capacities are a
        matrix of the same shape, and infinite by default.
        """
        from refimpl.problems.min_cost_flow import matrices  # noqa: PLC0415  # not for `verify`

        return matrices.from_arrays(cls, costs, supplies, demands, capacities)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        source: Node | None = None,
        sink: Node | None = None,
        *,
        demand: str = "demand",
        capacity: str = "capacity",
        weight: str = "weight",
        lower: str = "lower",
    ) -> Self:
        """As networkx reads it: no capacity means infinite, and no weight or demand means 0."""
        from refimpl.problems.min_cost_flow import attributes  # noqa: PLC0415  # not for `verify`

        keys = attributes.Keys(demand, capacity, weight, lower)
        return attributes.from_networkx(cls, graph, Settings(source=source, sink=sink), keys)

    @classmethod
    def build(
        cls,
        rows: Iterable[Sequence[object]],
        settings: Settings,
        left: Iterable[object] | None = None,
        right: Iterable[object] | None = None,
        place: Place = by_number,
    ) -> Self:
        ends, capacities, costs, lowers = _columns(rows, place)
        supplies = _listed_supplies(settings.supplies)
        nodes = Nodes(dict.fromkeys(ends) if left is None else left)
        apart = [] if left is not None else [node for node, _ in supplies if node not in nodes]
        nodes = Nodes(chain(nodes, dict.fromkeys(apart))) if apart else nodes
        positions = indices([-1 if (at := nodes.find(end)) is None else at for end in ends])
        for end in np.flatnonzero(positions < 0)[:1].tolist():
            with located(place(end // 2)):
                _position(ends[end], nodes, "node")
        plain = Entries.of(positions[0::2].copy(), positions[1::2].copy(), capacities)
        entries = PricedEntries(
            **vars(plain), costs=Rationals.of(costs), lowers=Rationals.of(lowers)
        )
        instance = cls(nodes, nodes, entries, replace(settings, supplies=supplies), place)
        instance.node_order = Order.FIRST_MENTION if left is None else Order.LISTED
        if apart:
            instance.notes.warn(f"no arc touches {some(list(map(label, apart)))} in the supplies")
        return instance

    def _admit(self, entries: Entries, place: Place) -> Edges:
        if not isinstance(entries, PricedEntries):
            raise InputError(f"{self.problem} needs both a capacity and a cost for each arc")
        self.costs, self.lowers, capacities = entries.costs, entries.lowers, entries.weights
        for numbers in (self.costs, self.lowers):
            self._require_modest(numbers, place)
        suspects = (capacities.numerators < 0) | (self.lowers.numerators > 0)
        suspects = np.where(entries.infinite, entries.infinite < 0, suspects)
        for arc in np.flatnonzero(suspects).tolist():
            if entries.infinite[arc] or capacities[arc] < self.lowers[arc]:
                lower = show(self.lowers[arc])
                raise InputError(f"{place(arc)}: the capacity is below the lower bound, {lower}")
        return Edges(entries.tails, entries.heads, capacities, entries.infinite > 0)

    def _validate(self) -> None:
        supplies: dict[int, Exact] = {}
        for name, amount in _listed_supplies(self.settings.supplies):
            if (node := _position(name, self.nodes, "node with a supply")) in supplies:
                raise InputError(f"node {label(name)} is given two supplies")
            supplies[node] = amount
        self.supplies = Rationals.of([supplies.get(node, 0) for node in range(len(self.nodes))])
        self._require_modest(self.supplies, lambda node: f"the supply of {self.nodes.label(node)}")
        self.terminals = self._terminals()
        source, sink = [self.nodes[node] for node in self.terminals] or (None, None)
        named = [(self.nodes[node], amount) for node, amount in supplies.items()]
        self.settings = Settings(source=source, sink=sink, supplies=named)

    def _terminals(self) -> tuple[int, ...]:
        names = {role: getattr(self.settings, role) for role in ("source", "sink")}
        if all(name is None for name in names.values()):
            return ()
        if self.supplies.bound:
            raise InputError("give supplies, or a source and a sink, but not both")
        for role in (role for role, name in names.items() if name is None):
            raise InputError(f"no {role} is given; name it with --{role}")
        source, sink = (_position(as_node(name), self.nodes, role) for role, name in names.items())
        if source == sink:
            raise InputError(f"the source and the sink are the same node, {label(names['sink'])}")
        return source, sink

    @property
    def nodes(self) -> Nodes:
        return self.left

    @property
    def outcomes(self) -> tuple[str, ...]:
        return ("infeasible", "unbounded")

    @property
    def rows(self) -> list[tuple[Any, ...]]:
        """(tail, head, capacity, cost), and then the lower bound unless it is 0."""
        terms = zip(self.edges, self.costs.tolist(), self.lowers.tolist(), strict=True)
        return [(*edge, cost, lower) if lower else (*edge, cost) for edge, cost, lower in terms]

    @property
    def stated_settings(self) -> dict[str, Any]:
        names = ("source", "sink") if self.terminals else ("supplies",)
        return {name: getattr(self.settings, name) for name in names}

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        if settings.source is None:
            return "the cheapest flow that meets the supplies"
        ends = f"from {label(settings.source)} to {label(settings.sink)}"
        return f"the greatest flow {ends}, then the least cost"

    def arc_label(self, arc: int) -> str:
        """With its number, if its ends do not tell it from the others."""
        arcs = self.listed
        ends = self.pair_label(int(arcs.tails[arc]), int(arcs.heads[arc]))
        return f"arc {arc + 1} {ends}" if (arcs.keys == arcs.keys[arc]).sum() > 1 else ends


def _columns(
    rows: Iterable[Sequence[object]], place: Place
) -> tuple[list[Node], list[Extended], list[Exact], list[Exact]]:
    """Each tail and its head in turn, the capacities, the costs and the lower bounds."""
    ends, capacities, costs, lowers = list[Node](), list[Extended](), list[Exact](), list[Exact]()
    if hasattr(rows, "itertuples"):
        raise InputError("arcs are rows, as from frame.itertuples(index=False)")
    try:
        for row in rows:
            if not isinstance(row, list | tuple | np.ndarray) or len(row) not in (4, 5):
                raise InputError(
                    "an arc is [u, v, capacity, cost] or [u, v, capacity, cost, lower], "
                    f"not {excerpt(row)}"
                )
            ends += as_node(row[0]), as_node(row[1])
            capacities.append(extended(row[2]))
            costs.append(finite(row[3]))
            lowers.append(finite(row[4]) if len(row) == 5 else 0)
    except InputError:
        with located(place(len(lowers))):
            raise
    return ends, capacities, costs, lowers


def _listed_supplies(given: Any) -> list[tuple[Node, Exact]]:
    given = given.items() if hasattr(given, "items") else () if given is None else given
    listed = parts.rows(given, 2, '"supplies"')
    with located('"supplies"'):
        return [(as_node(name), finite(amount)) for name, amount in listed]


def _position(name: Node, nodes: Nodes, role: str) -> int:
    found = nodes.find(name)
    if found is None:
        raise InputError(f"unknown {role}, {label(name)} (the nodes are {nodes.describe()})")
    return found
