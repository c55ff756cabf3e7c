"""What a pass within a tolerance T guarantees, on the code that grants it.

That code tests numbers, so it runs once for each way in which its tests can turn out. `allowed(v)`
stands for T times the scale of an optimum v, which the first theorem gives.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import combinations, permutations, product
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import z3

from proofs.branching import Number, Numbers, on_every_path, one_of, term_of
from proofs.definitions import (
    is_bipartite_matching,
    is_finite_cut,
    leaving,
    net_out_of,
    size,
    total,
)
from proofs.paths import Claims, explored, here
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import OpenGraph, Pairs, Unknowns, graph_on, marking, ones
from refimpl import CutTree
from refimpl.conditions import assignment, criteria, cut_tree, field_criteria, flows, max_flow
from refimpl.conditions.field_criteria import FieldCriteria, FieldStatement
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.terms import Terms
from refimpl.conditions.tolerance import relative_error
from refimpl.kernel.result import Result, Verdict
from refimpl.kernel.verdicts import Candidate
from refimpl.problems.answers import Answer, Claim, claim_of

T, BEST, CLAIMED = z3.Reals("T best claimed")
allowed = z3.Function("allowed", z3.RealSort(), z3.RealSort())


def _share() -> None:
    error, weights = z3.Real("error"), z3.RealVector("weight", 3)
    measure: Any = relative_error
    share = term_of(measure(Number(error), Number(BEST), Numbers(weights)))
    least = z3.RealVal(1)
    for size_of_weight in map(z3.Abs, weights):
        least = z3.If(z3.And(size_of_weight > 0, size_of_weight < least), size_of_weight, least)
    scale = z3.If(BEST == 0, least, z3.Abs(BEST))
    here().require("a share", {"of the scale": z3.And(scale > 0, share * scale == z3.Abs(error))})


@theorem(
    "all real numbers, with up to 3 weights",
    Break(relative_error, "min([", "max(["),
    Break(relative_error, "return abs(", "return ("),
)
def an_error_is_a_share_of_the_optimum() -> Iterator[Obligation]:
    """The share times the optimum's size is the error's size. For an optimum of 0, the least of 1
    and the sizes of the non-zero weights stands in."""
    for check in explored(_share):
        yield Obligation(check.facts, z3.And(*check.claims.values()))


def _is_near(number: Term, optimum: Term) -> Term:
    return z3.Abs(number - optimum) <= allowed(optimum)


def _some_share(error: Any, optimum: Any, weights: object) -> Number:
    """`relative_error` by what is proved of it, which keeps the rest linear."""
    share = z3.Real(here().fresh("share"))
    here().assume((share <= T) == (z3.Abs(term_of(error)) <= allowed(term_of(optimum))))
    return Number(share)


@contextmanager
def _numbers_read_off(u: Unknowns) -> Iterator[None]:
    """Lets the code look into fields of terms as it does into exact ones. Words are left out."""

    def truth(field: Terms) -> Any:
        entries = u.truths_of(field)
        return SimpleNamespace(
            any=lambda: here().decide(z3.Or(entries)),
            all=lambda: here().decide(z3.And(entries)),
            argmin=lambda: 0,
        )

    def entry(field: Terms, index: int) -> Number:
        return Number(u.numbers_of(field)[index])

    with ExitStack() as stack:
        enter = stack.enter_context
        enter(patch.multiple(Terms, create=True, truth=property(truth), __getitem__=entry))
        for module in (field_criteria, max_flow, cut_tree):
            enter(patch.object(module, "relative_error", _some_share))
        enter(patch.object(max_flow, "show", repr))
        enter(patch.object(criteria.Statement, "misstatement", lambda _: None))
        enter(patch.object(cut_tree.TreeStatement, "fault", lambda *_: None))
        yield


def _require_of_a_pass(u: Unknowns, statement: Any, optimum: Any, claims: Claims) -> None:
    judge: Any = SimpleNamespace(optimum=criteria.Optimum(optimum, optimum))
    within: Any = Candidate._within
    refuted: Any = Result(Verdict.REFUTED, "", None, None)
    with _numbers_read_off(u):
        if within(judge, Number(T), SimpleNamespace(statement=statement), refuted):
            here().require("a pass", claims)


def _claiming(value: Any) -> Claim:
    return Claim(value=value)


def _statement(problem: str, g: OpenGraph, fields: Any, claimed: bool, **settings: bool) -> Any:
    statement: Any = object.__new__(FieldStatement)
    statement.criteria, statement.conditions_run = criteria_of(problem), {}
    statement.layout = SimpleNamespace(graph=g, fields=fields)
    statement.instance = SimpleNamespace(graph=SimpleNamespace(weights=None), **settings)
    statement.instance.left, statement.instance.right = range(g.left_size), range(g.right_size)
    statement.claim = _claiming(Number(CLAIMED) if claimed else None)
    return statement


def _assignment_pass(any_size: bool, claimed: bool) -> None:
    u = Unknowns()
    g = graph_on(list(product(range(3), range(3))), u.truths("edge", 9), ones(3), ones(3))
    fields = {"weight": u.numbers("weight", 9), "amount": u.truths("chosen", 9)}
    chosen, best_size = u.truths_of(fields["amount"]), z3.Real("best_size")
    statement = _statement("assignment", g, fields, claimed, any_size=any_size)
    statement.edges = Number(size(chosen))
    optimum = SimpleNamespace(value=Number(BEST), edges=Number(best_size))
    claims = {
        "a matching": is_bipartite_matching(chosen, u.truths_of(g.is_edge), g),
        "no pair is missing": z3.Or(any_size, size(chosen) == best_size),
        "its weight": _is_near(total(u.numbers_of(fields["weight"]), chosen), BEST),
        "its claimed value": z3.Implies(claimed, _is_near(CLAIMED, BEST)),
    }
    with patch.object(assignment, "len", lambda pairs: pairs, create=True):
        _require_of_a_pass(u, statement, optimum, claims)


@theorem(
    "up to 3 by 3, all real weights and tolerances",
    Break(FieldCriteria.error, "statement.infeasibility or ", ""),
    Break(FieldCriteria.error, "misstated > gap", "misstated < gap"),
    Break(assignment.AssignmentCriteria.may_be_rounding, " == ", " < "),
    Break(Candidate._within, "error.gap > tolerance", "error.gap < tolerance"),
)
def an_assignment_within_tolerance_is_a_matching_near_the_optimum() -> Iterator[Obligation]:
    """A pass is a true matching with as many pairs as the optimum, unless any size will do. Its
    weight and its claimed value are both within T of the optimum."""
    for any_size, claimed in product([False, True], repeat=2):
        yield from on_every_path(partial(_assignment_pass, any_size, claimed))


def _flow_pass(claims_all: bool) -> None:
    u = Unknowns()
    g = graph_on(list(permutations(range(3), 2)), u.truths("edge", 6), ones(3))
    fields = {name: u.numbers(name, 6) for name in ("weight", "amount")}
    fields["unlimited"] = u.truths("unlimited", 6)
    fields |= {"is_source": marking(0, 3), "is_sink": marking(1, 3)}
    flow, capacities = u.numbers_of(fields["amount"]), u.numbers_of(fields["weight"])
    unlimited, edges = u.truths_of(fields["unlimited"]), u.truths_of(g.is_edge)
    breaches = [z3.Abs(net_out_of(2, flow, g))]
    for amount, capacity, is_free in zip(flow, capacities, unlimited, strict=True):
        is_over = z3.And(z3.Not(is_free), amount > capacity)
        breaches += [z3.If(is_over, amount - capacity, 0), z3.If(amount < 0, -amount, 0)]
    claims = {
        "only arcs": z3.And([z3.Or(e, f == 0) for e, f in zip(edges, flow, strict=True)]),
        "all breaches together": sum(breaches) <= allowed(BEST),
        "its value": _is_near(net_out_of(0, flow, g), BEST),
    }
    if claims_all:
        fields["claimed_cut"] = u.truths("claimed_cut", 3)
        inside = u.truths_of(fields["claimed_cut"])
        claims["a cut"] = is_finite_cut(inside, unlimited, g)
        claims["its capacity"] = _is_near(total(capacities, leaving(inside, g)), BEST)
        claims["its claimed value"] = _is_near(CLAIMED, BEST)
    optimum = SimpleNamespace(value=Number(BEST))
    _require_of_a_pass(u, _statement("max-flow", g, fields, claims_all), optimum, claims)


@theorem(
    "3 nodes and no loop, all real or infinite capacities, all tolerances",
    Break(flows.flow_defect, " + positive_part(net_out * -1)", ""),
    Break(max_flow.MaxFlowCriteria.error, "abs(number - best)", "number - best"),
    Break(max_flow.MaxFlowCriteria.error, " or capacity is None", ""),
    Break(max_flow.MaxFlowCriteria.error, "& ~g.is_edge", "& g.is_edge & ~g.is_edge"),
)
def a_flow_within_tolerance_is_nearly_a_greatest_flow() -> Iterator[Obligation]:
    """A pass uses only arcs, and all its breaches of capacity and conservation add up to at most T
    of the optimum. Its value, its claimed value and its claimed cut are within T of it."""
    for claims_all in (False, True):
        yield from on_every_path(partial(_flow_pass, claims_all))


# The one shape of tree on three nodes, with the nodes on the tail's side of each edge.
_SIDES: dict[Pairs, list[set[int]]] = {
    ((0, 1), (2, 1)): [{0}, {2}],
    ((0, 1), (1, 0)): [],  # no tree
}


def _tree_pass(edges: Pairs) -> None:
    u, pairs = Unknowns(), list(combinations(range(3), 2))
    instance = CutTree.from_edges([(a, b, 1) for a, b in pairs])
    claim = claim_of(instance, Answer(tree=[(a, b, 1) for a, b in edges]))
    statement: Any = cut_tree.TreeStatement(instance, claim)
    assert bool(statement.infeasibility) != bool(_SIDES[edges])  # on numbers, before the terms
    weight = u.numbers("weight", 3)
    g = graph_on([*pairs, *(pair[::-1] for pair in pairs)], ones(6), ones(3))
    fields = {"weight": Terms([*weight.entries] * 2)}
    statement.network._layout = SimpleNamespace(graph=g, fields=fields)
    stated, least = z3.RealVector("stated", 2), z3.RealVector("least", 2)
    vars(statement.edges)["weights"] = Numbers(stated)
    statement.claim, statement.value = _claiming(Number(CLAIMED)), None
    optimum: Any = object.__new__(cut_tree.TreeStatement)
    optimum.value = Number(BEST)
    optimum.forest = SimpleNamespace(
        edges=SimpleNamespace(weights=Numbers(least)),
        lightest={ends: edge for edge, ends in enumerate(edges)},
    )
    claims = {"a tree": z3.BoolVal(bool(_SIDES[edges])), "its value": _is_near(CLAIMED, BEST)}
    for edge, side in enumerate(_SIDES[edges]):
        cut = total(u.numbers_of(weight), [(a in side) != (b in side) for a, b in pairs])
        claims[f"edge {edge}"] = z3.And([_is_near(n, least[edge]) for n in (stated[edge], cut)])
    as_terms = SimpleNamespace(of=lambda side: Terms(side.astype(int).tolist()))
    with patch.object(cut_tree, "Exactly", as_terms):
        _require_of_a_pass(u, statement, optimum, claims)


@theorem(
    "3 nodes, all real weights and tolerances",
    Break(cut_tree.TreeStatement.error, "for n in (weight, cut)", "for n in (weight, weight)"),
    Break(cut_tree.TreeStatement.error, "if self.infeasibility", "if False"),
    Break(cut_tree.TreeStatement.error, "max(errors", "min(errors"),
)
def a_tree_within_tolerance_is_near_at_every_edge() -> Iterator[Obligation]:
    """A pass is a spanning tree. Each edge's weight, and the cut that the edge gives, are within T
    of the minimum cut between its ends, and the claimed value is within T of the optimum."""
    yield from on_every_path(lambda: _tree_pass(one_of(list(_SIDES))))
