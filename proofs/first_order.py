"""The relation interface read as first-order logic, over a sort of nodes of any size.

The papers' step functions run on these objects unchanged, and so build their own formulas.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import z3

from proofs.paths import here
from proofs.theorem import Term
from refimpl.relations.table import Table, ite
from refimpl.relations.variables import Variable, x, y, z

NODE = z3.DeclareSort("Node")
AT = {variable: z3.Const(variable.name, NODE) for variable in Variable}


class _Over:
    """A z3 term whose free constants stand for variable vectors."""

    def __init__(self, term: Term, variables: Iterable[Variable] = ()) -> None:
        self.term, self.variables = term, tuple(sorted(set(variables)))

    @property
    def space(self) -> Any:
        return SimpleNamespace(bits=Quantity(z3.Int("bits")))

    def at(self, *nodes: Term) -> Term:
        renaming = zip((AT[variable] for variable in self.variables), nodes, strict=True)
        return z3.substitute(self.term, *renaming)

    def __call__(self, *arguments: Variable) -> Any:
        return type(self)(self.at(*(AT[variable] for variable in arguments)), arguments)


class Formula(_Over):
    """Stands in for `Relation`, and without variables for `bool`: testing it forks the path."""

    def __and__(self, other: Formula) -> Formula:
        return Formula(z3.And(self.term, other.term), self.variables + other.variables)

    def __or__(self, other: Formula) -> Formula:
        return Formula(z3.Or(self.term, other.term), self.variables + other.variables)

    def __invert__(self) -> Formula:
        return Formula(z3.Not(self.term), self.variables)

    def __bool__(self) -> bool:
        if self.variables:
            raise TypeError("a relation has no single truth value")
        return here().decide(self.term)

    def exists(self, bound: tuple[Variable, ...]) -> Formula:
        return Formula(
            z3.Exists([AT[v] for v in bound], self.term), set(self.variables) - set(bound)
        )

    def nothing(self) -> Formula:
        return Formula(z3.BoolVal(False), self.variables)

    def is_empty(self) -> Formula:
        return Formula(always(~self))


def _lifted(combine: Callable[[Term, Term], Term], *, compares: bool) -> Callable[..., Any]:
    def method(self: Quantity, other: Quantity | Term) -> Any:
        other = number(other)
        kind = Formula if compares else Quantity
        return kind(combine(self.term, other.term), self.variables + other.variables)

    return method


class Quantity(_Over):
    """Stands in for `Table`, and without variables for `int`."""

    __add__ = __radd__ = _lifted(operator.add, compares=False)
    __sub__ = _lifted(operator.sub, compares=False)
    __rsub__ = _lifted(lambda a, b: b - a, compares=False)
    __eq__ = _lifted(operator.eq, compares=True)
    __ne__ = _lifted(operator.ne, compares=True)
    __ge__ = _lifted(operator.ge, compares=True)
    __gt__ = _lifted(operator.gt, compares=True)
    __le__ = _lifted(operator.le, compares=True)
    __lt__ = _lifted(operator.lt, compares=True)

    def __neg__(self) -> Quantity:
        return Quantity(-self.term, self.variables)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Formula):
            return _choose(other, self, 0)
        return _lifted(operator.mul, compares=False)(self, other)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def minimum(self, where: Formula) -> Any:
        return self._extreme(self.variables + where.variables, where, operator.ge)

    def maximum(self, where: Formula) -> Any:
        return self._extreme(self.variables + where.variables, where, operator.le)

    def max_over(self, variable: Variable, where: Formula) -> Any:
        return self._extreme((variable,), where, operator.le)

    def sum_over(self, variable: Variable) -> Any:
        from proofs.finite import sum_over  # noqa: PLC0415 (its laws are written with this class)

        return sum_over(self, variable)

    def _extreme(self, bound: Iterable[Variable], where: Formula, bounded: Any) -> Any:
        """There is one because graphs are finite. It is 0 if `where` is empty, as in `Table`."""
        bound = tuple(sorted(set(bound)))
        rest = sorted(set(self.variables + where.variables) - set(bound))
        extreme = table(here().fresh("extreme"), *rest)
        is_met = (where & (self == extreme)).exists(bound)
        here().assume(
            always(implies(where, bounded(self, extreme))),
            always(is_met | (~where.exists(bound) & (extreme == 0))),
        )
        return extreme


def number(value: Any) -> Any:
    """A `Quantity` for an int, a z3 integer, or a formula read as 1 or 0."""
    if isinstance(value, Formula):
        return _choose(value, 1, 0)
    if isinstance(value, Quantity):
        return value
    return Quantity(z3.IntVal(value) if isinstance(value, int) else value)


def _choose(condition: Formula, then: Any, otherwise: Any) -> Any:
    yes, no = number(then), number(otherwise)
    variables = condition.variables + yes.variables + no.variables
    return Quantity(z3.If(condition.term, yes.term, no.term), variables)


ite.register(Formula, _choose)  # type: ignore[call-overload,unused-ignore,misc]


@contextmanager
def tables_as_formulas() -> Iterator[None]:
    """`Table`'s constructors take no relation to dispatch on, so they are replaced for a while."""

    def constant(space: object, value: Any, *variables: Variable) -> Quantity:
        return Quantity(number(value).term, variables)

    with patch.multiple(Table, constant=constant, indicator=number):
        yield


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
    bound = [AT[v] for v in formula.variables]
    return z3.ForAll(bound, formula.term) if bound else formula.term


def somewhere(formula: Any) -> Term:
    return formula.exists(formula.variables).term if formula.variables else formula.term


def within(part: Any, whole: Any) -> Term:
    return always(implies(part, whole))


def equivalent(a: Any, b: Any) -> Term:
    return always(implies(a, b) & implies(b, a))


def is_matching(pairs: Any) -> Term:
    one_each = implies(pairs & pairs(x, z), same(y, z)) & implies(pairs & pairs(z, y), same(x, z))
    return always(one_each)


def some_nodes(count: int) -> list[Term]:
    return [z3.Const(f"node{n}", NODE) for n in range(count)]


def at_most(nodes: int) -> Term:
    return z3.ForAll([AT[x]], z3.Or([AT[x] == node for node in some_nodes(nodes)]))
