"""The product's conditions read as first-order logic, on the answer that an algorithm returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from proofs.finite import sum_over
from proofs.first_order import Formula, number, within
from proofs.paths import Claims
from refimpl.conditions.fields import Field, Graph, Over
from refimpl.conditions.registry import criteria_of
from refimpl.relations.variables import x, y


@dataclass(frozen=True, eq=False)
class Entries(Field):
    """A formula or a quantity: over x for left nodes, over y for right ones, or over both."""

    value: Any

    @property
    def truth(self) -> Any:
        return self.value if isinstance(self.value, Formula) else self.value != 0

    def __add__(self, other: Entries | int) -> Entries:
        return Entries(_number(self) + _number(other))

    def __sub__(self, other: Entries | int) -> Entries:
        return Entries(_number(self) - _number(other))

    def __mul__(self, other: Entries | int) -> Entries:
        return Entries(_number(self) * (other if isinstance(other, int) else other.value))

    def __le__(self, other: Entries | int) -> Entries:
        return Entries(_number(self) <= _number(other))

    def __ge__(self, other: Entries | int) -> Entries:
        return Entries(_number(self) >= _number(other))

    def equals(self, other: Entries | int) -> Entries:
        return Entries(_number(self) == _number(other))

    def __and__(self, other: Entries) -> Entries:
        return Entries(self.truth & other.truth)

    def __invert__(self) -> Entries:
        return Entries(~self.truth)


def _number(entries: Entries | int) -> Any:
    return number(entries if isinstance(entries, int) else entries.value)


class OnFormulas(Graph[Entries]):
    def __init__(self, edges: Any) -> None:
        self.is_edge = Entries(edges)

    def at_tail(self, on_nodes: Entries) -> Entries:
        return Entries(on_nodes.value(x))

    def at_head(self, on_nodes: Entries) -> Entries:
        return Entries(on_nodes.value(y))

    def sum_out(self, on_pairs: Entries) -> Entries:
        return Entries(sum_over(_number(on_pairs), y))

    def sum_in(self, on_pairs: Entries) -> Entries:
        return Entries(sum_over(_number(on_pairs), x))

    def total(self, values: Entries, over: Over) -> Entries:
        raise TypeError("no condition on a bipartite answer adds up over the whole graph")


def accepted(problem: str, graph: Any, settings: Any, found: Any) -> Claims:
    """Each condition of the problem, by its own name, on the `Diagrams` that a solver found."""
    criteria: Any = criteria_of(problem)
    witness = {name: found.witness[name] for name in criteria.witness_parts(settings)}
    values = {"amount": found.answer, "weight": graph.weights, **witness}
    g, f = OnFormulas(graph.edges), {name: Entries(value) for name, value in values.items()}
    domains: Mapping[Over, Any] = {
        Over.PAIRS: graph.edges | found.answer,
        Over.LEFT: graph.left,
        Over.RIGHT: graph.right,
    }
    conditions = [*criteria.feasible(g, f), *criteria.optimal(g, f, settings)]
    return {each.name: within(domains[each.over], each.holds.truth) for each in conditions}
