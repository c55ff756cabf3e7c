"""The checks along a function's paths, as obligations: one for each named claim."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import z3

from proofs.first_order import NODE, at_most, some_nodes
from proofs.paths import Check
from proofs.theorem import Obligation, Term

# Ways to instantiate quantifiers. Each is quick on some goals, and runs away on others.
_STRATEGIES: tuple[dict[str, Any], ...] = (
    {"qi.eager_threshold": 2.0, "qi.lazy_threshold": 4.0},
    {},
    {"ematching": False},
)
_FEW_RESOURCES, _MORE_RESOURCES, _MOST_RESOURCES = 300_000, 1_500_000, 10_000_000
_NEAREST = 4
_UNKNOWN = re.compile(r"\w{2,}![\d.]+")  # as `Path.fresh` names them

_spelled: dict[tuple[int, int], tuple[Term, Term]] = {}


class Goal(Obligation):
    """A named claim. Those of one check share their hypotheses, so one example serves them all."""

    name: str
    nodes: int
    needs_example: bool

    def outcome(self) -> str:
        if not self._follows(_FEW_RESOURCES):
            if self._has_small_model(z3.Not(self.goal)):
                return "failed"
            if not (self._follows(_MORE_RESOURCES) or self._follows(_MOST_RESOURCES)):
                return "unknown"
        return "vacuous" if self.needs_example and not self._has_small_model() else "proved"

    def has_counterexample(self) -> bool:
        return not self._follows(_FEW_RESOURCES) and self._has_small_model(z3.Not(self.goal))

    def _follows(self, resources: int) -> bool:
        """The facts that speak of the same things as the goal are tried alone first."""
        near = sorted(self.hypotheses, key=lambda fact: -_likeness(fact, self.goal))[:_NEAREST]
        tries: list[Any] = [(near, _FEW_RESOURCES // 10, {})]
        tries += [(self.hypotheses, resources, options) for options in _STRATEGIES]
        return any(_answer([*facts, z3.Not(self.goal)], *how) == z3.unsat for facts, *how in tries)

    def _has_small_model(self, *more: Term) -> bool:
        for nodes in range(2, self.nodes + 1):
            terms = [spelled_out(term, nodes) for term in (*self.hypotheses, *more)]
            if _answer([*terms, *self.example, at_most(nodes)], _MOST_RESOURCES, {}) == z3.sat:
                return True
        return False


def _likeness(a: Term, b: Term) -> float:
    ours, theirs = (set(_UNKNOWN.findall(term.sexpr())) for term in (a, b))
    return len(ours & theirs) / (len(ours | theirs) or 1)


def _answer(terms: list[Term], resources: int, options: dict[str, Any]) -> Any:
    """In a context of its own, so that what was proved before cannot change the outcome."""
    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    solver.set(rlimit=resources, **options)
    solver.add(z3.And(terms).translate(context))
    return solver.check()


def spelled_out(term: Term, nodes: int) -> Term:
    """The same statement if `at_most(nodes)` holds, with no quantifier over nodes."""
    key = term.get_id(), nodes
    if key not in _spelled:
        _spelled[key] = term, _spell_out(term, nodes)  # the term is kept, or its id could be reused
    return _spelled[key][1]


def _spell_out(term: Term, nodes: int) -> Term:
    if not z3.is_quantifier(term):
        parts = [spelled_out(part, nodes) for part in term.children()]
        return term.decl()(*parts) if parts else term
    names = [f"bound{term.get_id()}.{n}" for n in range(term.num_vars())]
    bound = [z3.Const(name, term.var_sort(n)) for n, name in enumerate(names)]
    body = spelled_out(z3.substitute_vars(term.body(), *reversed(bound)), nodes)
    on_nodes = [each for each in bound if each.sort() == NODE]
    cases = [
        z3.substitute(body, *zip(on_nodes, case, strict=True))
        for case in product(some_nodes(nodes), repeat=len(on_nodes))
    ]
    join, quantify = (z3.And, z3.ForAll) if term.is_forall() else (z3.Or, z3.Exists)
    others = [each for each in bound if each.sort() != NODE]
    return quantify(others, join(cases)) if others else join(cases)


def goals_of(checks: list[Check], expected: Iterable[str], nodes: int) -> Iterator[Obligation]:
    def goal(name: str, check: Check, claim: Term, *, needs_example: bool) -> Goal:
        made = Goal(check.facts, claim, (at_most(nodes), *check.small))
        made.name, made.nodes, made.needs_example = f"{check.where}: {name}", nodes, needs_example
        return made

    for check in checks:
        for number, (name, claim) in enumerate(check.claims.items()):
            yield goal(name, check, claim, needs_example=number == 0)
    for where in sorted(set(expected) - {check.where for check in checks}):
        unreached = Check(where, [], {}, [])
        yield goal("some path gets here", unreached, z3.BoolVal(False), needs_example=False)
