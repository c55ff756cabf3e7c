"""The relation interface read as first-order logic, over a sort of nodes of any size.

The papers' step functions run on these objects unchanged, and so build their own formulas.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from types import SimpleNamespace
from typing import Any

import z3

from proofs.theorem import Term
from refimpl.relations.table import ite
from refimpl.relations.variables import Variable, w, x, y, z

NODE = z3.DeclareSort("Node")
AT = {variable: z3.Const(variable.name, NODE) for variable in Variable}


class _Over:
    """A z3 term whose free constants stand for variable vectors."""

    def __init__(self, term: Term, variables: Iterable[Variable]) -> None:
        self.term, self.variables = term, tuple(sorted(set(variables)))

    def at(self, *nodes: Term) -> Term:
        renaming = zip((AT[variable] for variable in self.variables), nodes, strict=True)
        return z3.substitute(self.term, *renaming)

    def __call__(self, *arguments: Variable) -> Any:
        return type(self)(self.at(*(AT[variable] for variable in arguments)), arguments)


class Formula(_Over):
    """Stands in for `Relation`."""

    def __and__(self, other: Formula) -> Formula:
        return Formula(z3.And(self.term, other.term), self.variables + other.variables)

    def __or__(self, other: Formula) -> Formula:
        return Formula(z3.Or(self.term, other.term), self.variables + other.variables)

    def __invert__(self) -> Formula:
        return Formula(z3.Not(self.term), self.variables)

    def exists(self, bound: tuple[Variable, ...]) -> Formula:
        return Formula(
            z3.Exists([AT[v] for v in bound], self.term), set(self.variables) - set(bound)
        )


def _lifted(combine: Callable[[Term, Term], Term], *, compares: bool) -> Callable[..., Any]:
    def method(self: Quantity, other: Quantity | Term) -> Any:
        other = other if isinstance(other, Quantity) else Quantity(other, ())
        kind = Formula if compares else Quantity
        return kind(combine(self.term, other.term), self.variables + other.variables)

    return method


class Quantity(_Over):
    """Stands in for `Table`."""

    __add__ = _lifted(operator.add, compares=False)
    __sub__ = _lifted(operator.sub, compares=False)
    __eq__ = _lifted(operator.eq, compares=True)
    __ge__ = _lifted(operator.ge, compares=True)
    __gt__ = _lifted(operator.gt, compares=True)

    def __mul__(self, where: Formula) -> Quantity:
        return Quantity(z3.If(where.term, self.term, 0), self.variables + where.variables)

    def minimum(self, where: Formula) -> Minimum:
        least = z3.FreshInt("least")
        return Minimum(
            least, [always(implies(where, self >= least)), somewhere(where & (self == least))]
        )


class Minimum(SimpleNamespace):
    """A number, and the facts that make it the least entry of a table."""

    def __init__(self, term: Term, facts: list[Term]) -> None:
        super().__init__(term=term, facts=facts)


def _choose(condition: Formula, then: Term, otherwise: Term) -> Any:
    return Quantity(z3.If(condition.term, then, otherwise), condition.variables)


ite.register(Formula, _choose)  # type: ignore[call-overload,unused-ignore,misc]


def _applied(name: str, variables: tuple[Variable, ...], sort: Term) -> Term:
    return z3.Function(name, *[NODE] * len(variables), sort)(*(AT[v] for v in variables))


def relation(name: str, *variables: Variable) -> Any:
    return Formula(_applied(name, variables, z3.BoolSort()), variables)


def table(name: str, *variables: Variable) -> Any:
    return Quantity(_applied(name, variables, z3.IntSort()), variables)


def same(a: Variable, b: Variable) -> Formula:
    return Formula(AT[a] == AT[b], (a, b))


def implies(premise: Any, conclusion: Any) -> Any:
    return ~premise | conclusion


def always(formula: Any) -> Term:
    return z3.ForAll([AT[v] for v in formula.variables], formula.term)


def somewhere(formula: Any) -> Term:
    return z3.Exists([AT[v] for v in formula.variables], formula.term)


def equivalent(a: Any, b: Any) -> Term:
    return always(implies(a, b) & implies(b, a))


def is_matching(pairs: Any) -> Term:
    one_each = implies(pairs & pairs(x, z), same(y, z)) & implies(pairs & pairs(z, y), same(x, z))
    return always(one_each)


def at_most(nodes: int) -> Term:
    return z3.ForAll([AT[x]], z3.Or([AT[x] == z3.Const(f"node{n}", NODE) for n in range(nodes)]))


class AnyPriority:
    """Stands in for `Priority`: for each base, any order in which two nodes are comparable."""

    def __init__(self) -> None:
        self._before = z3.Function("before", NODE, NODE, NODE, z3.BoolSort())
        self._mix = z3.Function("mixed", NODE, NODE, NODE)
        self.is_total = always(self(w, y, z) | self(w, z, y) | same(y, z))

    def __call__(
        self, base: Variable | tuple[Variable, Variable], a: Variable, b: Variable
    ) -> Formula:
        bases = base if isinstance(base, tuple) else (base,)
        origin = self._mix(*(AT[v] for v in bases)) if len(bases) == 2 else AT[bases[0]]
        return Formula(self._before(origin, AT[a], AT[b]), (*bases, a, b))
