"""The conditions read on diagrams, for graphs too large to list.

A field on nodes is over x, whichever side they are on. The pairs are all pairs of codes.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from refimpl.conditions.fields import Condition, Field, Measurable, Over
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import Relation, constant
from refimpl.relations.table import Diagram, Table, as_table
from refimpl.relations.variables import x, y


@dataclass(frozen=True, eq=False)
class OnDiagrams(Field):
    table: Table

    @classmethod
    def of(cls, diagram: Diagram) -> OnDiagrams:
        table = as_table(diagram)
        return cls(table(x) if len(table.variables) == 1 else table)

    @property
    def truth(self) -> Relation:
        return self.table != 0

    def __add__(self, other: OnDiagrams | int) -> OnDiagrams:
        return OnDiagrams(self.table + _operand(other))

    def __sub__(self, other: OnDiagrams | int) -> OnDiagrams:
        return OnDiagrams(self.table - _operand(other))

    def __mul__(self, other: OnDiagrams | int) -> OnDiagrams:
        return OnDiagrams(self.table * _operand(other))

    def __le__(self, other: OnDiagrams | int) -> OnDiagrams:
        return _truth(self.table <= _operand(other))

    def __ge__(self, other: OnDiagrams | int) -> OnDiagrams:
        return _truth(self.table >= _operand(other))

    def equals(self, other: OnDiagrams | int) -> OnDiagrams:
        return _truth(self.table == _operand(other))

    def __and__(self, other: OnDiagrams) -> OnDiagrams:
        return _truth(self.truth & other.truth)

    def __invert__(self) -> OnDiagrams:
        return _truth(~self.truth)


def _operand(other: OnDiagrams | int) -> Table | int:
    return other if isinstance(other, int) else other.table


def _truth(relation: Relation) -> OnDiagrams:
    return OnDiagrams(Table.indicator(relation))


class DiagramGraph(Measurable[OnDiagrams]):
    def __init__(self, graph: SymbolicGraph) -> None:
        self.is_edge = OnDiagrams.of(graph.edges)
        self._domains = {
            Over.PAIRS: constant(graph.space, True, x, y),
            Over.LEFT: graph.left,
            Over.RIGHT: graph.right(x),
        }

    def at_tail(self, on_nodes: OnDiagrams) -> OnDiagrams:
        return on_nodes

    def at_head(self, on_nodes: OnDiagrams) -> OnDiagrams:
        return OnDiagrams(on_nodes.table(y))

    def sum_out(self, on_pairs: OnDiagrams) -> OnDiagrams:
        return OnDiagrams(on_pairs.table.sum_over(y))

    def sum_in(self, on_pairs: OnDiagrams) -> OnDiagrams:
        return OnDiagrams(on_pairs.table.sum_over(x)(x))

    def total(self, values: OnDiagrams, over: Over) -> OnDiagrams:
        total = (values.table * self._domains[over]).total()
        return OnDiagrams(Table.constant(values.table.space, total))

    def sum_of(self, values: OnDiagrams, over: Over) -> Fraction:
        return Fraction(self.total(values, over).table.at())

    def greatest_of(self, values: OnDiagrams, over: Over) -> Fraction:
        return Fraction(values.table.maximum(self._domains[over]))

    def counterexample(self, condition: Condition[OnDiagrams]) -> tuple[int, ...] | None:
        """The codes of a pair or a node at which the condition fails."""
        return (self._domains[condition.over] & ~condition.holds.truth).first()
