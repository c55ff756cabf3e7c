"""What a theorem is, and how it is proved, shown not to be vacuous, and broken."""

from __future__ import annotations

import inspect
import linecache
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from textwrap import dedent
from typing import Any, NamedTuple, TypeAlias

import z3

from proofs.asking import Term, answer

__all__ = ["THEOREMS", "Break", "Obligation", "Term", "Theorem", "theorem"]

_RESOURCES = 100_000_000


class Obligation(NamedTuple):
    """`example` narrows the search for a model to one that is small, and not an empty graph."""

    hypotheses: list[Term]
    goal: Term
    example: tuple[Term, ...] = ()

    def outcome(self) -> str:
        found = self._answer(z3.Not(self.goal))
        if found != z3.unsat:
            return "failed" if found == z3.sat else "unknown"
        return "proved" if self._answer(*self.example) == z3.sat else "vacuous"

    def has_counterexample(self) -> bool:
        return bool(self._answer(z3.Not(self.goal), *self.example) == z3.sat)

    def smt_lib(self) -> str:
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.add([term.translate(solver.ctx) for term in (*self.hypotheses, z3.Not(self.goal))])
        # Not `to_smt2`, which prints nested binders of one name so that they capture each other.
        return f"(set-logic ALL)\n{solver.sexpr()}(check-sat)\n"

    def _answer(self, *more: Term) -> Any:
        return answer([*self.hypotheses, *more], _RESOURCES)


class Break(NamedTuple):
    """An edit to the source of a real function, under which the theorem must fail."""

    function: Callable[..., Any]
    old: str
    new: str

    @contextmanager
    def applied(self) -> Iterator[None]:
        function = inspect.unwrap(self.function)
        source = dedent(inspect.getsource(function))
        assert self.old in source, f"{function.__name__} no longer says {self.old!r}"
        edited: dict[str, Any] = {}
        text = source[source.index("def ") :].replace(self.old, self.new, 1)
        file = f"<edited {function.__name__}>"  # a proof about a loop reads the source back
        linecache.cache[file] = (len(text), None, text.splitlines(keepends=True), file)
        exec(compile(text, file, "exec"), function.__globals__, edited)
        original, function.__code__ = function.__code__, edited[function.__name__].__code__
        try:
            yield
        finally:
            function.__code__ = original


Obligations: TypeAlias = Callable[[], Iterable[Obligation]]


@dataclass(frozen=True)
class Theorem:
    name: str
    clauses: list[str]
    statement: str
    scope: str
    obligations: Obligations
    breaks: tuple[Break, ...]

    def outcome(self) -> str:
        outcomes = [obligation.outcome() for obligation in self.obligations()] or ["vacuous"]
        return next((outcome for outcome in outcomes if outcome != "proved"), "proved")


THEOREMS: dict[str, Theorem] = {}


def theorem(scope: str, *breaks: Break) -> Callable[[Obligations], Obligations]:
    """The docstring gives the clauses, a colon and the statement."""

    def register(obligations: Obligations) -> Obligations:
        paragraph = " ".join((obligations.__doc__ or "").split("\n\n")[0].split())
        opening = re.match(r"((?:[A-Z]{3}-\d+,? ?)*):? ?(.*)", paragraph)
        assert opening is not None
        clauses, statement = opening[1].replace(",", " ").split(), opening[2]
        name = obligations.__name__
        THEOREMS[name] = Theorem(
            name, clauses, statement[:1].upper() + statement[1:], scope, obligations, breaks
        )
        return obligations

    return register
