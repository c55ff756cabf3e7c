"""The trees that printed and derived formulas share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

# Their parts are the bound variables, the body, and perhaps a condition on the variables.
BINDERS = ("exists", "forall", "sum", "max", "min")
_SPARE_VARIABLES = ("x", "y", "z", "w", "v", "xi", "theta")


class UnreadableError(Exception):
    """Some code has no formula. The message says why."""


@dataclass(frozen=True, eq=False)
class Term:
    """Compared by identity, so that one occurrence can be marked and not its twin."""

    op: str
    parts: tuple[Term, ...] = ()
    name: str = ""
    value: Any = None  # a constant, what is called, or the variables that an applied head is over

    def walk(self) -> Iterator[Term]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def names(self) -> set[str]:
        return {term.name for term in self.walk() if term.op == "name"}

    def copy(self) -> Term:
        return replace(self, parts=tuple(part.copy() for part in self.parts))


class Line(NamedTuple):
    """One statement. Those of a loop or a branch follow it, one level deeper."""

    kind: str  # such as "let", "while", "append", "return" or "holds"
    term: Term | None = None
    target: Term | None = None
    depth: int = 0
    label: str = (
        ""  # a condition's name; on a printed line, the place in ours that it is set against
    )


def node(op: str, *parts: Term, name: str = "", value: object = None) -> Term:
    return Term(op, parts, name, value)


def named(name: str) -> Term:
    return Term("name", name=name)


def constant(value: object) -> Term:
    return Term("constant", value=value)


def variables(names: Iterable[str]) -> tuple[Term, ...]:
    return tuple(Term("variable", name=name) for name in names)


def applied(head: Term, over: Iterable[str]) -> Term:
    over = tuple(over)
    return node("apply", head, *variables(over), value=over) if over else head


def binder(op: str, bound: Iterable[str], *body: Term) -> Term:
    return node(op, node("tuple", *variables(bound)), *body)


def head_of(term: Term) -> Term:
    return term.parts[0] if term.op == "apply" else term


def free_variables(term: Term) -> set[str]:
    if term.op == "variable":
        return {term.name}
    parts = term.parts[1:] if term.op == "apply" or term.op in BINDERS else term.parts
    free = {name for part in parts for name in free_variables(part)}
    return free - free_variables(term.parts[0]) if term.op in BINDERS else free


def fresh_variable(taken: Iterable[str]) -> str:
    taken = set(taken)
    return next(name for name in _SPARE_VARIABLES if name not in taken)


def renamed(term: Term, new: Mapping[str, str]) -> Term:
    """With its free variables renamed. A bound one steps aside if it would capture another."""
    if term.op == "variable":
        return replace(term, name=new.get(term.name, term.name))
    if term.op == "apply":
        head, *arguments = term.parts
        return replace(term, parts=(head, *(renamed(part, new) for part in arguments)))
    if term.op in BINDERS:
        new = {name: new.get(name, name) for name in free_variables(term)}
        for bound in term.parts[0].parts:
            taken = new.values()
            new[bound.name] = fresh_variable(taken) if bound.name in taken else bound.name
    return replace(term, parts=tuple(renamed(part, new) for part in term.parts))
