"""Lists of unknown length, and unknown values in the shape of known ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from itertools import count
from typing import Any

import z3

from proofs.first_order import AT, NODE, Formula, Quantity, number
from proofs.paths import here
from proofs.theorem import Term

_MOST_ITEMS_IN_AN_EXAMPLE = 3


class Items:
    """Stands in for a list. `at` takes a z3 integer, and means nothing outside the list."""

    def __init__(self, length: Term, at: Callable[[Term], Any]) -> None:
        self.length, self.at = z3.simplify(number(length).term), at

    @classmethod
    def of(cls, items: Items | list[Any], like: Any = None) -> Items:
        """An empty list takes the shape of its items from `like`."""
        if isinstance(items, Items):
            return items
        listed = cls(0, lambda _: items[0] if items else like)
        for item in items:
            listed.append(item)
        return listed

    def append(self, item: Any) -> None:
        end, at = self.length, self.at
        self.length = z3.simplify(end + 1)
        self.at = lambda i: either(i == end, item, at(i))

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return self._slice(place)
        i = self.length + place if isinstance(place, int) and place < 0 else number(place).term
        here().require("an index", {"is in range": self.has(i)})
        return self.at(z3.simplify(i))

    def _slice(self, part: slice) -> Items:
        length, at = self.length, self.at
        if part == slice(None, None, -1):
            return Items(length, lambda i: at(z3.simplify(length - 1 - i)))
        if part.step is not None:
            raise TypeError("a list of unknown length is sliced in steps of 1, or reversed")
        start, stop = self._bound(part.start, z3.IntVal(0)), self._bound(part.stop, length)
        # Inside a slice that starts at 0 or later, the start was not cut short.
        first = start if (part.start or 0) < 0 else part.start or 0
        return Items(z3.If(stop > start, stop - start, 0), lambda i: at(z3.simplify(first + i)))

    def _bound(self, bound: int | None, default: Term) -> Term:
        if bound is None:
            return default
        if bound < 0:
            return z3.If(self.length + bound < 0, 0, self.length + bound)
        return z3.If(self.length < bound, self.length, bound)

    def __reversed__(self) -> Any:
        return self[::-1]

    def __bool__(self) -> bool:
        return here().decide(self.length > 0)

    def __iter__(self) -> Iterator[Any]:
        raise TypeError("a loop runs over a list of unknown length: give it an invariant")

    def has(self, i: Term) -> Term:
        return z3.And(i >= 0, i < self.length)

    def map(self, function: Callable[[Any], Any]) -> Items:
        i = z3.Int(here().fresh("i"))
        item = function(self.at(i))  # now, since the variables that it reads may change

        def at(j: Term) -> Any:
            return mapped(lambda v: type(v)(z3.substitute(v.term, (i, j)), v.variables), item)

        return Items(self.length, at)

    def each(self, claim: Callable[[Term, Any], Term]) -> Term:
        """That `claim(i, item)` holds of every item."""
        i = z3.Int(here().fresh("i"))
        return z3.ForAll([i], z3.Implies(self.has(i), claim(i, self.at(i))))

    def each_pair(self, claim: Callable[[Term, Any, Term, Any], Term]) -> Term:
        """That `claim(i, a, j, b)` holds of every two items, the same one twice included."""
        i, j = z3.Int(here().fresh("i")), z3.Int(here().fresh("j"))
        body = claim(i, self.at(i), j, self.at(j))
        return z3.ForAll([i, j], z3.Implies(z3.And(self.has(i), self.has(j)), body))

    def each_and_next(self, claim: Callable[[Any, Any], Term]) -> Term:
        """With two indices, so that z3 does not make up ever new ones."""
        return self.each_pair(lambda i, a, j, b: z3.Implies(j == i + 1, claim(a, b)))

    def union(self) -> Any:
        i = z3.Int(here().fresh("i"))
        item = self.at(i)
        return Formula(z3.Exists([i], z3.And(self.has(i), item.term)), item.variables)


def mapped(change: Callable[..., Any], *values: Any) -> Any:
    """Apply `change` to the matching parts of values of one shape. Other objects stay as is."""
    values = tuple(_lifted(value) for value in values)
    first = values[0]
    if isinstance(first, Formula | Quantity | Items):
        return change(*values)
    if isinstance(first, tuple):
        parts = (mapped(change, *part) for part in zip(*values, strict=True))
        return type(first)(*parts) if hasattr(first, "_fields") else tuple(parts)
    if is_dataclass(first) and not isinstance(first, type):
        names = [part.name for part in fields(first)]
        return replace(
            first, **{n: mapped(change, *(getattr(v, n) for v in values)) for n in names}
        )
    if any(value is not first for value in values):
        raise TypeError(f"a {type(first).__name__} changes, and a proof cannot make it unknown")
    return first


def _lifted(value: Any) -> Any:
    if isinstance(value, bool):
        return Formula(z3.BoolVal(value))
    if isinstance(value, int):
        return number(value)
    return Items.of(value) if isinstance(value, list) else value


def either(test: Term, then: Any, otherwise: Any) -> Any:
    def choose(a: Any, b: Any) -> Any:
        _require_same_kind(a, b)
        return type(a)(z3.If(test, a.term, b.term), a.variables)

    return mapped(choose, then, otherwise)


def _require_same_kind(a: Any, b: Any) -> None:
    if type(a) is not type(b) or getattr(a, "variables", ()) != getattr(b, "variables", ()):
        raise TypeError("a value is not of the kind, or over the variables, that its proof expects")


def conformed(like: Any, value: Any) -> Any:
    """`value`, with Python's numbers and lists made terms. It must have the shape of `like`."""

    def conform(expected: Any, found: Any) -> Any:
        _require_same_kind(expected, found)
        if not isinstance(found, Items):
            return found
        item = expected.at(z3.IntVal(0))
        if found.at(z3.IntVal(0)) is None:
            return Items.of([], item)
        conformed(item, found.at(z3.IntVal(0)))
        return Items(found.length, found.at)

    return mapped(conform, like, value)


def unknown(name: str, like: Any) -> Any:
    """Any value at all that has the shape of `like`."""
    return _unknown(here().fresh(name), like, ())


def _unknown(name: str, like: Any, indices: tuple[Term, ...]) -> Any:
    numbers = count()

    def part(known: Any) -> Any:
        own = f"{name}.{next(numbers)}"
        if isinstance(known, Items):
            length, item = z3.Int(f"{own}.length"), known.at(z3.IntVal(0))
            here().assume(length >= 0)
            here().small.append(length <= _MOST_ITEMS_IN_AN_EXAMPLE)
            return Items(length, lambda i: _unknown(own, item, (i,)))
        sorts = [z3.IntSort()] * len(indices) + [NODE] * len(known.variables)
        function = z3.Function(own, *sorts, known.term.sort())
        return type(known)(function(*indices, *(AT[v] for v in known.variables)), known.variables)

    return mapped(part, like)
