"""The checks along a function's paths, as obligations: one for each named claim."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import z3

from proofs.asking import answer
from proofs.first_order import NODE, at_most, some_nodes
from proofs.paths import Check
from proofs.theorem import Obligation, Term

# Ways to instantiate quantifiers. Each is quick on some goals, and runs away on others.
_STRATEGIES: tuple[dict[str, Any], ...] = (
    {"qi.eager_threshold": 2.0, "qi.lazy_threshold": 4.0},
    {},
    {"ematching": False},
)
_FEW_RESOURCES, _MOST_RESOURCES = 300_000, 10_000_000
# A search that runs away seldom comes back, so starting again from another seed pays.
_RESTARTS = (*[_FEW_RESOURCES] * 3, *[1_500_000] * 3, *[_MOST_RESOURCES] * 3)
_NEAREST = (4, 2, 8, 16)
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
            if not any(self._follows(most, seed) for seed, most in enumerate(_RESTARTS, 1)):
                return "unknown"
        return "vacuous" if self.needs_example and not self._has_small_model() else "proved"

    def has_counterexample(self) -> bool:
        return not self._follows(_FEW_RESOURCES) and self._has_small_model(z3.Not(self.goal))

    def _follows(self, resources: int, seed: int = 0) -> bool:
        """The facts that speak of the same things as the goal are tried alone first."""
        ranked = sorted(self.hypotheses, key=lambda fact: -_likeness(fact, self.goal))
        tries: list[Any] = [(ranked[: _NEAREST[seed % len(_NEAREST)]], resources // 10, {})]
        tries += [(self.hypotheses, resources, options) for options in _STRATEGIES]
        return any(
            answer([*facts, z3.Not(self.goal)], most, simple=True, random_seed=seed, **options)
            == z3.unsat
            for facts, most, options in tries
        )

    def _has_small_model(self, *more: Term) -> bool:
        for nodes in range(2, self.nodes + 1):
            terms = [spelled_out(term, nodes) for term in (*self.hypotheses, *more)]
            if (
                answer([*terms, *self.example, at_most(nodes)], _MOST_RESOURCES, simple=True)
                == z3.sat
            ):
                return True
        return False


def _likeness(a: Term, b: Term) -> float:
    ours, theirs = (set(_UNKNOWN.findall(term.sexpr())) for term in (a, b))
    return len(ours & theirs) / (len(ours | theirs) or 1)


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
    depth = z3.Z3_get_depth(term.ctx_ref(), term.as_ast())  # less than that of any binder around it
    names = [f"bound{depth}.{n}" for n in range(term.num_vars())]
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
