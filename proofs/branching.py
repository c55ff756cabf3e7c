"""Plain Python run on unknown numbers. Each comparison forks the path."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any

import z3

from proofs.paths import explored, here
from proofs.theorem import Obligation, Term


def term_of(value: Any) -> Term:
    return value.term if isinstance(value, Number) else z3.RealVal(value)


def _computing(combine: Callable[[Term, Term], Term]) -> Callable[[Any, Any], Number]:
    return lambda a, b: Number(combine(term_of(a), term_of(b)))


def _testing(compare: Callable[[Term, Term], Term]) -> Callable[[Any, Any], bool]:
    def test(a: Any, b: Any) -> bool:
        """A test that this path has already decided is not put again."""
        claim, decided = z3.simplify(compare(term_of(a), term_of(b))), here().ghosts
        if z3.is_true(claim) or z3.is_false(claim):
            return bool(claim)
        if (key := claim.sexpr()) not in decided:
            decided[key] = here().decide(claim)
        return bool(decided[key])

    return test


class Number:  # equality is a test on the path, so there is no hash
    """Stands in for `Fraction` or `int`."""

    def __init__(self, term: Term) -> None:
        self.term = term

    __sub__, __truediv__ = _computing(operator.sub), _computing(operator.truediv)
    __rmul__ = _computing(operator.mul)
    __add__ = __radd__ = _computing(operator.add)
    __rsub__ = _computing(lambda a, b: b - a)
    __le__, __ge__ = map(_testing, (operator.le, operator.ge))
    __lt__, __gt__, __eq__ = map(_testing, (operator.lt, operator.gt, operator.eq))

    def __neg__(self) -> Number:
        return Number(-self.term)

    def __abs__(self) -> Number:
        return Number(z3.Abs(self.term))

    def __bool__(self) -> bool:
        return not self == 0  # noqa: SIM201


class Numbers(list[Number]):
    """Stands in for `Rationals`."""

    def __init__(self, terms: list[Term]) -> None:
        super().__init__(map(Number, terms))

    def tolist(self) -> list[Number]:
        return self


def on_every_path(run: Callable[[], None]) -> Iterator[Obligation]:
    """One for all paths, so that it is vacuous if none passes."""
    checks = [check for check in explored(run) if check.where != "a test"]
    paths = [z3.And(check.facts) for check in checks]
    goals = [z3.Implies(z3.And(c.facts), z3.And(*c.claims.values())) for c in checks]
    yield Obligation([z3.Or(False, *paths)], z3.And(True, *goals))


def one_of(choices: list[Any]) -> Any:
    """Each choice, on a path of its own."""
    picked = (c for c in choices[:-1] if here().decide(z3.Bool(here().fresh("choice"))))
    return next(picked, choices[-1])
