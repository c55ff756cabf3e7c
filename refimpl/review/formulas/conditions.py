"""One more reading of `conditions/fields.py`: each field writes down its entry."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any, TypeAlias, get_origin

from refimpl.conditions.fields import Condition, Field, Graph, Over
from refimpl.review.formulas.terms import (
    Line,
    Term,
    applied,
    binder,
    constant,
    fresh_variable,
    named,
    node,
)

Names: TypeAlias = tuple[str, ...]
PLACES = {
    Over.PAIRS: ("x", "y"),
    Over.LEFT: ("x",),
    Over.RIGHT: ("y",),
    Over.SETS: ("z",),
    Over.WHOLE: (),
}


class Written(Field):
    """`entry` takes the variables of a node or a pair, and all those that are in use."""

    def __init__(self, entry: Callable[[Names, Names], Term]) -> None:
        self.entry = entry

    def __add__(self, other: Written | int) -> Written:
        return _joined("+", self, other)

    def __sub__(self, other: Written | int) -> Written:
        return _joined("-", self, other)

    def __mul__(self, other: Written | int) -> Written:
        return _joined("*", self, other)

    def __le__(self, other: Written | int) -> Written:
        return _joined("<=", self, other)

    def __ge__(self, other: Written | int) -> Written:
        return _joined(">=", self, other)

    def equals(self, other: Written | int) -> Written:
        return _joined("=", self, other)

    def __and__(self, other: Written) -> Written:
        return _joined("and", self, other)

    def __or__(self, other: Written) -> Written:
        return _joined("or", self, other)

    def implies(self, other: Written) -> Written:
        return _joined("implies", self, other)

    def __invert__(self) -> Written:
        def entry(at: Names, used: Names) -> Term:
            term = self.entry(at, used)
            return term.parts[0] if term.op == "not" else node("not", term)

        return Written(entry)


def _joined(op: str, *operands: Written | int | Callable[..., Any]) -> Written:
    def entry(at: Names, used: Names) -> Term:
        parts = (o.entry(at, used) if isinstance(o, Written) else constant(o) for o in operands)
        return node(op, *parts)

    return Written(entry)


def _field(name: str) -> Written:
    return Written(lambda at, used: applied(named(name), at))


def _summed(values: Written, pair: Callable[[str, str], Names]) -> Written:
    def entry(at: Names, used: Names) -> Term:
        other = fresh_variable(used)
        return binder("sum", [other], values.entry(pair(at[0], other), (*used, other)))

    return Written(entry)


class _WrittenGraph(Graph[Written]):
    is_edge = _field("is_edge")

    def at_tail(self, on_nodes: Written) -> Written:
        return Written(lambda at, used: on_nodes.entry(at[:1], used))

    def at_head(self, on_nodes: Written) -> Written:
        return Written(lambda at, used: on_nodes.entry(at[1:], used))

    def sum_out(self, on_pairs: Written) -> Written:
        return _summed(on_pairs, lambda here, other: (here, other))

    def sum_in(self, on_pairs: Written) -> Written:
        return _summed(on_pairs, lambda here, other: (other, here))

    def total(self, values: Written, over: Over) -> Written:
        bound = PLACES[over]
        return Written(lambda at, used: binder("sum", bound, values.entry(bound, bound)))


class _FieldsByName(dict[str, Written]):
    def __missing__(self, name: str) -> Written:
        return _field(name)


def _argument(parameter: inspect.Parameter) -> object:
    kind = get_origin(parameter.annotation) or parameter.annotation
    if kind is Graph:
        return _WrittenGraph()
    if kind is Mapping:
        return _FieldsByName()
    if hasattr(kind, "_fields"):
        return kind(*map(_field, kind._fields))
    if int in (kind, *getattr(parameter.annotation, "__args__", ())):
        return Written(lambda at, used: named(parameter.name))
    return _field(parameter.name)


def _line(result: Condition[Written] | Written) -> Line:
    if isinstance(result, Written):
        return Line("return", result.entry((), ()))
    at = PLACES[result.over]
    return Line("holds", result.holds.entry(at, at), label=result.name)


def derive_conditions(function: Callable[..., Any]) -> list[Line]:
    """The conditions that the function states, or the value that it gives."""
    parameters = inspect.signature(function, eval_str=True).parameters.values()
    # Python's own `max` would have to know which number is the greater.
    scope = function.__globals__ | {"max": lambda *numbers: _joined("call", max, *numbers)}
    result = FunctionType(function.__code__, scope)(*map(_argument, parameters))
    return [*map(_line, [result] if isinstance(result, Condition | Written) else result)]
