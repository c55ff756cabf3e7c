"""Floyd-Hoare proofs of the real functions: a contract for each, and an invariant for each loop.

A specification is a function of `s`, which holds the code's variables and the ghosts by name, and
gives named claims. A ghost is a value that only the proof keeps, such as each node's depth. Two
come unasked: `s.head` is the state at the start of the latest turn of a loop, and `s.last_f` has
the arguments and result of the latest call to `f` that a contract stood in for.
`proofs/layering.py` has short examples.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, TypeAlias

import z3

from proofs.cutting import with_loops_cut
from proofs.first_order import Formula, Quantity, somewhere, tables_as_formulas, within
from proofs.goals import goals_of
from proofs.paths import Claims, EndOfPathError, explored, here
from proofs.theorem import Obligation, Term
from proofs.values import Items, conformed, mapped, unknown
from refimpl.papers.steps import swapped

State: TypeAlias = Any
Values: TypeAlias = Mapping[str, Any]


def _none(*states: State) -> dict[str, Any]:
    return {}


@dataclass(frozen=True)
class Loop:
    """Besides the variables, `s.given` has the function's arguments and `s.entry` the state before
    the loop. In a `for` loop, `s.turns` is the number of items done, as a z3 integer."""

    invariant: Callable[[State], Claims]
    # Sets that shrink and numbers that fall but not below 0, the most significant first.
    measure: Callable[[State], Sequence[Any]] | None = None  # a `for` loop needs none
    ghosts: Callable[[State], Values] = _none  # their first values
    advance: Callable[[State, State], Values] = _none  # the ghosts that a turn changes
    lemmas: Callable[[State, State], Claims] = _none  # proved in order at the end of a turn
    # For a list that starts empty, one with an item like those that it will hold.
    shapes: Callable[[State], Values] = _none
    # Lists that grow from the end of this one, and are best numbered as it is.
    mirrors: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Contract:
    """`arguments` and `result` give shapes only: the proof makes every part of them unknown.

    A name in `arguments` that is no parameter is a ghost: a caller must have a ghost or an
    argument of that name. `shows` gives the shapes of the ghosts that a caller gets, and `witness`
    their values, if no loop kept them.
    """

    function: Callable[..., Any]
    arguments: Values
    requires: Callable[[State], Claims]
    result: Any  # None will do if no other contract uses this one
    ensures: Callable[[State], Claims]  # of the arguments as they were given, and `s.result`
    loops: Sequence[Loop | None] = ()
    uses: Sequence[Contract] = ()  # these calls are replaced by their contracts; others are run
    shows: Values = field(default_factory=dict)
    witness: Callable[[State], Values] = _none
    lemmas: Callable[[State], Claims] = _none  # proved in order on returning
    nodes: int = 3  # enough for an example of every path

    @property
    def name(self) -> str:
        return self.function.__name__

    def obligations(self) -> Iterator[Obligation]:
        """All that it takes for the function to end and keep this contract, if those used do."""
        cut = _Cut(self)
        scope = inspect.unwrap(self.function).__globals__
        stand_ins = {u.name: u.stand_in for u in self.uses if scope.get(u.name) is u.function}
        function = with_loops_cut(self.function, cut, stand_ins)
        with tables_as_formulas(), ExitStack() as swaps:
            for used in self.uses:
                swaps.enter_context(swapped(used.function, used.stand_in))
            checks = list(explored(lambda: self._run(function, cut)))
        expected = [cut.name(n, "a turn") for n, loop in enumerate(self.loops) if loop]
        return goals_of(checks, [f"{self.name} returns", *expected], self.nodes)

    def _run(self, function: Callable[..., Any], cut: _Cut) -> None:
        path, parameters = here(), inspect.signature(self.function).parameters
        given = {name: unknown(name, like) for name, like in self.arguments.items()}
        cut.given = SimpleNamespace(**given)
        path.ghosts |= given
        path.assume(*self.requires(cut.given).values())
        copies = {name: conformed(given[name], given[name]) for name in parameters}
        result = function(**copies)
        for name, copy in copies.items():
            mapped(_require_unchanged, given[name], copy)
        result = result if self.result is None else conformed(self.result, result)
        s = SimpleNamespace(**{**path.ghosts, **given}, result=result)
        s.__dict__.update(self.witness(s))
        s.__dict__.update({n: conformed(like, getattr(s, n)) for n, like in self.shows.items()})
        path.establish(f"{self.name} returns", self.lemmas(s))
        path.require(f"{self.name} returns", self.ensures(s))

    def stand_in(self, *arguments: Any, **keywords: Any) -> Any:
        path = here()
        passed = inspect.signature(self.function).bind(*arguments, **keywords).arguments
        known = {**path.ghosts, **passed}
        s = SimpleNamespace(**{n: conformed(like, known[n]) for n, like in self.arguments.items()})
        path.require(f"{self.name} is called", self.requires(s))
        shown = {name: unknown(name, like) for name, like in self.shows.items()}
        s.__dict__.update(shown, result=unknown(self.name, self.result))
        path.assume(*self.ensures(s).values())
        path.ghosts |= {**shown, f"last_{self.name}": s}
        return conformed(s.result, s.result)


def _require_unchanged(given: Any, copy: Any) -> None:
    if isinstance(given, Items) and copy.at is not given.at:
        raise TypeError("the function changes a list that it is given, which no contract can say")


@dataclass
class _Head:
    """A loop at the start of a turn."""

    state: State
    changed: Values
    items: Items | None


class _Cut:
    """What the recompiled function calls at its loops."""

    def __init__(self, contract: Contract) -> None:
        self.function, self.loops = contract.name, contract.loops
        self.given: State = None
        self._heads: dict[int, _Head] = {}

    def name(self, number: int, event: str) -> str:
        return f"{self.function}, loop {number + 1}, {event}"

    def _state(self, variables: Values, **more: Any) -> State:
        return SimpleNamespace(**{**here().ghosts, **variables, "given": self.given, **more})

    def enter(self, number: int, variables: Values, names: list[str], items: Any) -> Values:
        path, loop = here(), self.loops[number]
        assert loop is not None
        entry = self._state(variables, turns=z3.IntVal(0))
        entry.entry = entry
        first = {**{n: variables[n] for n in names if n in variables}, **loop.ghosts(entry)}
        shapes = {**first, **loop.shapes(entry)}
        entry.__dict__.update({name: conformed(shapes[name], first[name]) for name in first})
        path.require(self.name(number, "on entry"), loop.invariant(entry))

        changed = {name: unknown(name, like) for name, like in shapes.items()}
        for name, mirror in loop.mirrors.items():
            backwards = Items(getattr(entry, mirror).length, changed[name].at)[::-1]
            changed[name] = Items(changed[name].length, backwards.at)
        path.ghosts |= {name: changed[name] for name in changed if name not in names}
        head = self._state({**variables, **changed}, entry=entry)
        if items is not None:
            items, head.turns = conformed(items, items), z3.Int(path.fresh("turns"))
            path.assume(head.turns >= 0, head.turns <= items.length)
        path.assume(*loop.invariant(head).values())
        self._heads[number] = _Head(head, changed, items)
        path.ghosts["head"] = head
        return {name: conformed(value, value) for name, value in changed.items()}

    def turn(self, number: int) -> list[Any]:
        """The next item of a `for` loop, or none."""
        head = self._heads[number]
        assert head.items is not None
        goes_on = here().decide(head.state.turns < head.items.length)
        return [head.items.at(head.state.turns)] if goes_on else []

    def repeat(self, number: int, variables: Values) -> None:
        path, loop, head = here(), self.loops[number], self._heads[number]
        assert loop is not None
        before, where = head.state, self.name(number, "a turn")
        after = self._state(variables, entry=before.entry)
        if head.items is not None:
            after.turns = before.turns + 1
        after.__dict__.update(loop.advance(before, after))
        after.__dict__.update({n: conformed(v, getattr(after, n)) for n, v in head.changed.items()})
        path.establish(where, loop.lemmas(before, after))
        claims = dict(loop.invariant(after))
        if head.items is None:
            assert loop.measure is not None, f"{where} needs a measure"
            claims["the measure falls"] = falls(loop.measure(before), loop.measure(after))
        path.require(where, claims)
        raise EndOfPathError


def falls(before: Sequence[Formula | Quantity], after: Sequence[Any]) -> Term:
    """Lexicographically. This cannot go on for ever, since a graph has finitely many nodes."""
    later = z3.BoolVal(False)
    for old, new in reversed(list(zip(before, after, strict=True))):
        if isinstance(old, Formula):
            stays, drops = within(new, old), somewhere(old & ~new)
        else:
            assert not old.variables
            stays, drops = new.term <= old.term, z3.And(new.term < old.term, old.term > 0)
        later = z3.And(stays, z3.Or(drops, later))
    return later
