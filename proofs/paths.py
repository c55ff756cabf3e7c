"""Running code on unknown values, once for each way in which its tests can turn out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import z3

from proofs.asking import Term, answer

Claims: TypeAlias = Mapping[str, Term]

_MOST_TESTS = 40
_RESOURCES_FOR_A_DEAD_BRANCH = 30_000


class Check(NamedTuple):
    """Named claims that must follow from what is known at one point of one path."""

    where: str
    facts: list[Term]
    claims: Claims
    small: list[Term]  # narrows the search for an example


class Because(NamedTuple):
    """A lemma that z3 is to prove from these premises alone, as all the facts would swamp it."""

    claim: Term
    premises: list[Term]


class EndOfPathError(Exception):
    """Raised where a path has nothing more to show, as at the end of a loop's turn."""


@dataclass
class Path:
    """One way through the code. It replays the `answers` to its first tests, then goes on alone."""

    answers: list[bool] = field(default_factory=list)
    facts: list[Term] = field(default_factory=list)
    small: list[Term] = field(default_factory=list)
    ghosts: dict[str, Any] = field(default_factory=dict)
    sums: list[Any] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    untried: list[list[bool]] = field(default_factory=list)
    _asked: int = 0
    _names: Counter[str] = field(default_factory=Counter)

    def fresh(self, name: str) -> str:
        self._names[name] += 1
        return f"{name}!{self._names[name]}"

    def assume(self, *facts: Term) -> None:
        self.facts += facts

    def require(self, where: str, claims: Claims) -> None:
        self._check(where, self.facts, claims)

    def _check(self, where: str, facts: list[Term], claims: Claims) -> None:
        is_replay = self._asked < len(self.answers)
        if claims and not is_replay:
            self.checks.append(Check(where, list(facts), claims, list(self.small)))

    def establish(self, where: str, lemmas: Claims) -> None:
        """Each lemma must follow, and then helps with all that comes after it."""
        for name, lemma in lemmas.items():
            claim, facts = lemma, self.facts
            if isinstance(lemma, Because):
                claim, facts = lemma
                new = [p for p in facts if not any(p.eq(fact) for fact in self.facts)]
                self.require(where, {f"{name}, premise {n}": p for n, p in enumerate(new, 1)})
            self._check(where, facts, {name: claim})
            self.assume(claim)

    def decide(self, test: Term) -> bool:
        if self._asked == _MOST_TESTS:
            raise RecursionError("a loop runs on unknown values: give it an invariant")
        if self._asked == len(self.answers):
            self.answers.append(self._first_answer(test))
        outcome = self.answers[self._asked]
        self._asked += 1
        self.assume(test if outcome else z3.Not(test))
        return outcome

    def _first_answer(self, test: Term) -> bool:
        for outcome, claim in ((True, test), (False, z3.Not(test))):
            if answer([*self.facts, z3.Not(claim)], _RESOURCES_FOR_A_DEAD_BRANCH) == z3.unsat:
                self.require("a test", {"has only one outcome": claim})
                return outcome
        self.untried.append([*self.answers, False])
        return True


_current: ContextVar[Path] = ContextVar("path")


def here() -> Path:
    """The path that is being run."""
    return _current.get()


def explored(run: Callable[[], object]) -> Iterator[Check]:
    """The checks that `run` asks for, on all its paths."""
    untried: list[list[bool]] = [[]]
    while untried:
        path = Path(untried.pop())
        token = _current.set(path)
        try:
            run()
        except EndOfPathError:
            pass
        finally:
            _current.reset(token)
        untried += path.untried
        yield from path.checks
