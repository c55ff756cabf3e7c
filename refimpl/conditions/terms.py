"""The conditions read on SMT-LIB terms. Known numbers are worked out as the terms are built.

Unknowns are named by position, so nothing from a user's file ever enters a script.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from refimpl.conditions.exact import ExactGraph, Exactly
from refimpl.conditions.fields import Condition, Field, Graph, Over
from refimpl.conditions.witness import Arithmetic, Part
from refimpl.problems.answers import Witness
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Exact, Rationals


class Formula(NamedTuple):
    """A Boolean term. A numeric term is a plain `str`."""

    text: str


Term: TypeAlias = Exact | str | Formula


def numeric(term: Term) -> str:
    if isinstance(term, str):
        return term
    if isinstance(term, Formula):
        return f"(ite {term.text} 1.0 0.0)"
    size = f"{abs(term.numerator)}.0"
    if term.denominator > 1:
        size = f"(/ {size} {term.denominator}.0)"
    return f"(- {size})" if term < 0 else size


def boolean(term: Term) -> str:
    if isinstance(term, str):
        return f"(not (= {term} 0.0))"
    return term.text if isinstance(term, Formula) else "true" if term else "false"


def _add(terms: Iterable[Term]) -> Term:
    known: Exact = 0
    unknown = []
    for term in terms:
        if isinstance(term, str | Formula):
            unknown.append(term)
        else:
            known += term
    parts = [*unknown, known] if known or not unknown else unknown
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(map(numeric, parts))})"


def _subtract(a: Term, b: Term) -> Term:
    return f"(- {numeric(a)} {numeric(b)})" if isinstance(b, str | Formula) else _add((a, -b))


def _multiply(a: Term, b: Term) -> Term:
    if not isinstance(a, str | Formula) and not isinstance(b, str | Formula):
        return a * b
    for factor, other in ((a, b), (b, a)):
        if factor in (0, 1):
            return other if factor == 1 else 0
    for factor, other in ((a, b), (b, a)):
        if isinstance(factor, Formula):  # stays linear
            return f"(ite {factor.text} {numeric(other)} 0.0)"
    return f"(* {numeric(a)} {numeric(b)})"


def _comparison(symbol: str, test: Callable[[Exact, Exact], bool]) -> Callable[[Term, Term], Term]:
    def compare(a: Term, b: Term) -> Term:
        if isinstance(a, str | Formula) or isinstance(b, str | Formula):
            return Formula(f"({symbol} {numeric(a)} {numeric(b)})")
        return int(test(a, b))

    return compare


_at_most, _equal = _comparison("<=", operator.le), _comparison("=", operator.eq)


def _both(a: Term, b: Term) -> Term:
    for one, other in ((a, b), (b, a)):
        if not isinstance(one, str | Formula):
            return _negate(_negate(other)) if one else 0
    return Formula(f"(and {boolean(a)} {boolean(b)})")


def _negate(term: Term) -> Term:
    if not isinstance(term, str | Formula):
        return int(not term)
    text = boolean(term)
    return Formula(text[5:-1] if text.startswith("(not ") else f"(not {text})")


@dataclass(frozen=True, eq=False)
class Terms(Field):
    entries: Sequence[Term]

    @classmethod
    def known(cls, values: Exactly) -> Terms:
        return cls(Rationals(values.numerators + 0, values.denominator).tolist())

    def _with(self, other: Terms | int, combine: Callable[[Term, Term], Term]) -> Terms:
        mine, theirs = self.entries, [other] if isinstance(other, int) else other.entries
        if len(mine) == 1:
            return Terms([combine(mine[0], b) for b in theirs])
        if len(theirs) == 1:
            return Terms([combine(a, theirs[0]) for a in mine])
        return Terms([combine(a, b) for a, b in zip(mine, theirs, strict=True)])

    def __add__(self, other: Terms | int) -> Terms:
        return self._with(other, lambda a, b: _add((a, b)))

    def __sub__(self, other: Terms | int) -> Terms:
        return self._with(other, _subtract)

    def __mul__(self, other: Terms | int) -> Terms:
        return self._with(other, _multiply)

    def __le__(self, other: Terms | int) -> Terms:
        return self._with(other, _at_most)

    def __ge__(self, other: Terms | int) -> Terms:
        return self._with(other, lambda a, b: _at_most(b, a))

    def equals(self, other: Terms | int) -> Terms:
        return self._with(other, _equal)

    def __and__(self, other: Terms) -> Terms:
        return self._with(other, _both)

    def __invert__(self) -> Terms:
        return Terms([_negate(term) for term in self.entries])


@dataclass(frozen=True, eq=False)
class TermGraph(Graph[Terms]):
    tails: Sequence[int]
    heads: Sequence[int]
    left_size: int
    right_size: int
    is_edge: Terms

    def at_tail(self, on_nodes: Terms) -> Terms:
        return Terms([on_nodes.entries[node] for node in self.tails])

    def at_head(self, on_nodes: Terms) -> Terms:
        return Terms([on_nodes.entries[node] for node in self.heads])

    def sum_out(self, on_pairs: Terms) -> Terms:
        return _added_by(on_pairs, self.tails, self.left_size)

    def sum_in(self, on_pairs: Terms) -> Terms:
        return _added_by(on_pairs, self.heads, self.right_size)

    def total(self, values: Terms, over: Over) -> Terms:
        return Terms([_add(values.entries)])


def _added_by(values: Terms, groups: Sequence[int], size: int) -> Terms:
    members: list[list[Term]] = [[] for _ in range(size)]
    for group, term in zip(groups, values.entries, strict=True):
        members[group].append(term)
    return Terms([_add(terms) for terms in members])


@dataclass
class Script(Arithmetic[Terms]):
    """An SMT-LIB script in the making, in which the witness is unknown."""

    purpose: str
    logic: str = "QF_LRA"
    lines: list[str] = field(default_factory=list)
    is_false: bool = False  # whether the known numbers alone break a condition
    has_unknowns: bool = False  # whether some condition depends on the witness
    witness: Witness = field(default_factory=Witness)

    def known(self, values: Exactly) -> Terms:
        return Terms.known(values)

    def graph(self, g: ExactGraph) -> TermGraph:
        ends = g.tails.tolist(), g.heads.tolist()
        return TermGraph(*ends, g.left_size, g.right_size, Terms.known(g.is_edge))

    def vector(self, name: str, part: Part, length: int) -> Terms:
        return (self.truths if part.is_set else self.numbers)(name, length)

    def flow(self, number: int, arcs: Edges) -> Terms:
        return self.numbers(f"flow{number}", len(arcs))

    def numbers(self, name: str, size: int) -> Terms:
        return Terms(self._declare(name, size, "Real"))

    def truths(self, name: str, size: int) -> Terms:
        return Terms([Formula(symbol) for symbol in self._declare(name, size, "Bool")])

    def _declare(self, name: str, size: int, sort: str) -> list[str]:
        symbols = [f"{name}_{position}" for position in range(size)]
        self.lines.extend(f"(declare-const {symbol} {sort})" for symbol in symbols)
        return symbols

    def require(self, conditions: Iterable[Condition[Terms]]) -> None:
        for condition in conditions:
            self.lines.append(f"; {condition.name}")
            claims = dict.fromkeys(map(boolean, condition.holds.entries))
            self.is_false |= "false" in claims
            self.has_unknowns |= bool(claims.keys() - {"true", "false"})
            self.lines.extend(f"(assert {claim})" for claim in claims if claim != "true")

    def text(self) -> str:
        head = [f"; {self.purpose}", f"(set-logic {self.logic})"]
        return "\n".join([*head, *self.lines, "(check-sat)", ""])
