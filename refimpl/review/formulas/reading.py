"""One more reading of `Relation` and `Table`: each operation writes itself down."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from types import SimpleNamespace
from typing import Any

from refimpl.relations.table import Table, ite
from refimpl.relations.variables import Variable
from refimpl.review.formulas import terms
from refimpl.review.formulas.shapes import PLAIN, Shape, list_of
from refimpl.review.formulas.terms import Term, UnreadableError, binder, named, node

_TESTS = ("<", "<=", ">", ">=", "=", "!=")


def _infix(op: str, *, flipped: bool = False) -> Callable[[Formula, object], Any]:
    return lambda a, b: combined(op, b, a) if flipped else combined(op, a, b)


class Formula:
    """A relation or a table, or a number, list or record that a step handles beside them."""

    def __init__(self, term: Term, shape: Shape = PLAIN) -> None:
        self.term, self.shape = term, shape

    @property
    def space(self) -> SimpleNamespace:
        return SimpleNamespace(bits=Formula(named("bits")))

    def __call__(self, *arguments: Any) -> Formula:
        if self.shape.kind == "priority":
            return _preference(self.term, *arguments)
        new = dict(zip(_names(self.shape.variables), _names(arguments), strict=True))
        return _diagram(terms.renamed(self.term, new), self.shape.kind, arguments)

    __and__, __rand__ = _infix("and"), _infix("and", flipped=True)
    __or__, __ror__ = _infix("or"), _infix("or", flipped=True)
    __add__, __radd__ = _infix("+"), _infix("+", flipped=True)
    __sub__, __rsub__ = _infix("-"), _infix("-", flipped=True)
    __mul__, __rmul__ = _infix("*"), _infix("*", flipped=True)
    __xor__, __rpow__ = _infix("xor"), _infix("power", flipped=True)
    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(_infix, _TESTS)

    def __neg__(self) -> Formula:
        return Formula(node("negative", self.term), self.shape)

    def __invert__(self) -> Formula:
        if self.term.op == "exists" and (body := self.term.parts[1]).op == "not":
            return Formula(node("forall", self.term.parts[0], *body.parts), self.shape)
        return Formula(node("not", self.term), self.shape)

    def __bool__(self) -> bool:
        raise UnreadableError("it branches inside a function that is not a step")

    def _bound(self, op: str, bound: Iterable[Variable], *where: Formula) -> Formula:
        bound = tuple(bound)
        term = binder(op, _names(bound), self.term, *(each.term for each in where))
        return _diagram(term, self.shape.kind, set(_variables(self, *where)) - set(bound))

    def exists(self, bound: tuple[Variable, ...]) -> Formula:
        return self._bound("exists", bound)

    def sum_over(self, variable: Variable) -> Formula:
        return self._bound("sum", [variable])

    def max_over(self, variable: Variable, where: Formula) -> Formula:
        return self._bound("max", [variable], where)

    def maximum(self, where: Formula) -> Formula:
        return Formula(self._bound("max", _variables(self, where), where).term)

    def minimum(self, where: Formula) -> Formula:
        return Formula(self._bound("min", _variables(self, where), where).term)

    def field(self, start: object, width: object) -> Formula:
        return Formula(node("field", self.term, lift(start).term, lift(width).term), self.shape)

    def nothing(self) -> Formula:
        return Formula(node("nothing"), self.shape)

    def is_empty(self) -> Formula:
        return Formula(node("empty", self.term))

    def same_as(self, other: Formula) -> Formula:
        return Formula(node("same", self.term, other.term))


def _names(variables: Iterable[Variable]) -> list[str]:
    return [variable.name for variable in variables]


def _variables(*formulas: Formula) -> list[Variable]:
    return sorted({variable for formula in formulas for variable in formula.shape.variables})


def _diagram(term: Term, kind: str, variables: Iterable[Variable]) -> Formula:
    return Formula(term, Shape(kind, tuple(sorted(set(variables)))))


def _preference(head: Term, base: Any, first: Variable, second: Variable) -> Formula:
    bases = base if isinstance(base, tuple) else (base,)
    *origins, a, b = terms.variables(_names([*bases, first, second]))
    origin = node("xor", *origins) if len(origins) > 1 else origins[0]
    return _diagram(node("apply", head, origin, a, b), "relation", [*bases, first, second])


def symbol(head: Term, shape: Shape) -> Formula:
    """Something known only by its name: a diagram is that name applied to its variables."""
    return Formula(terms.applied(head, _names(shape.variables)), shape)


def record(fields: dict[str, Formula], cls: type = tuple) -> Formula:
    shape = Shape("record", fields={name: part.shape for name, part in fields.items()})
    if cls is tuple:
        return Formula(node("tuple", *(part.term for part in fields.values())), shape)
    parts = (node("keyword", part.term, name=name) for name, part in fields.items())
    return Formula(node("record", *parts, name=cls.__name__, value=cls), shape)


def lift(value: object) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, tuple):
        return record({str(place): lift(part) for place, part in enumerate(value)})
    if isinstance(value, list):
        parts = [lift(part) for part in value]
        shapes = [p.shape.element if p.term.op == "star" else p.shape for p in parts]
        return Formula(node("list", *(p.term for p in parts)), list_of([*filter(None, shapes)]))
    if isinstance(value, SimpleNamespace):
        return Formula(named("space"))
    return Formula(terms.constant(value))


def combined(op: str, *operands: object) -> Formula:
    parts = [lift(operand) for operand in operands]
    kinds = {part.shape.kind for part in parts}
    if not kinds & {"relation", "table"}:
        shape = parts[0].shape if kinds == {"list"} and op == "+" else PLAIN
        return Formula(node(op, *(part.term for part in parts)), shape)
    if op in ("and", "or") and "table" in kinds:
        raise UnreadableError("it combines tables bit by bit")
    if "table" in kinds:
        parts = [indicator(part) if part.shape.kind == "relation" else part for part in parts]
    kind = "table" if "table" in kinds and op not in _TESTS else "relation"
    return _diagram(node(op, *(part.term for part in parts)), kind, _variables(*parts))


def indicator(relation: Formula) -> Formula:
    return _diagram(node("indicator", relation.term), "table", relation.shape.variables)


def cases(condition: Formula, then: object, otherwise: object) -> Formula:
    yes, no = lift(then), lift(otherwise)
    return Formula(node("cases", yes.term, condition.term, no.term), yes.shape.merged(no.shape))


def _ite(condition: Formula, then: object, otherwise: object) -> Formula:
    if isinstance(otherwise, int) and otherwise == 0:
        return combined("*", then, indicator(condition))
    over = _variables(condition, lift(then), lift(otherwise))
    return _diagram(cases(condition, then, otherwise).term, "table", over)


def code(space: object, variable: Variable) -> Formula:
    return _diagram(node("code", *terms.variables([variable.name])), "table", [variable])


def _constant(space: object, value: object, *variables: Variable) -> Formula:
    return _diagram(lift(value).term, "table", variables)


ite.register(Formula, _ite)  # type: ignore[arg-type]
CONSTRUCTORS: dict[Any, Callable[..., Formula]] = {
    Table.code: code,
    Table.constant: _constant,
    Table.indicator: indicator,
}
