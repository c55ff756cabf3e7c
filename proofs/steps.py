"""The papers' steps keep their invariants, on graphs of any size."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.first_order import (
    AnyPriority,
    always,
    at_most,
    equivalent,
    implies,
    is_matching,
    relation,
    same,
    somewhere,
    table,
)
from proofs.theorem import Break, Obligation, theorem
from refimpl.papers.max_flow import State, add_flow, unit_network, unused_capacity
from refimpl.papers.maximal_matching import choose_partners, take_matching
from refimpl.papers.unit_flow import link_arcs
from refimpl.relations.relation import exists
from refimpl.relations.variables import w, x, y, z

ANY_SIZE = "any size"
_SMALL = at_most(3)


def _priority() -> Any:
    return AnyPriority()


@theorem(
    ANY_SIZE,
    Break(unit_network, "(state.flow > 0)(y, x)", "(state.flow > 0)"),
    Break(add_flow, "units & ~carries(y, x)", "units"),
    Break(unused_capacity, "units(y, x) & carries", "units & carries"),
)
def the_flow_update_keeps_capacities() -> Iterator[Obligation]:
    """FLO-2, FLO-8, FLO-9: step 6 keeps 0 <= F <= C and unused = C - F, and moves delta per unit.

    Every flow is a multiple of delta, of which only "0 or at least delta" is used.
    """
    capacity, flow, units, delta = (
        table("C", x, y),
        table("F", x, y),
        relation("f", x, y),
        z3.Int("delta"),
    )
    before = State(flow, capacity - flow)
    after: Any = State(add_flow(flow, units, delta), unused_capacity(before, units, delta))
    hypotheses = [
        delta > 0,
        always(((flow == 0) | (flow >= delta)) & (capacity >= flow)),
        always(implies(units, unit_network(before, delta) & ~units(y, x))),
    ]
    within = (after.flow >= 0) & (capacity >= after.flow) & (after.unused == capacity - after.flow)
    moved = (after.flow - after.flow(y, x)) - (flow - flow(y, x))
    by_delta = implies(units, moved == delta) & implies(~units & ~units(y, x), moved == 0)
    yield Obligation(hypotheses, always(within & by_delta), (at_most(2), somewhere(units)))


@theorem(
    ANY_SIZE,
    Break(link_arcs, "picked & ~exists(w, picked(x, y, w) & prefer((x, y), w, z))", "picked"),
)
def linked_arcs_are_edge_disjoint() -> Iterator[Obligation]:
    """FLO-4: a link joins an arc in to an arc out, and neither has another link at that node."""
    incoming, outgoing, prefer = relation("In", x, y), relation("Out", x, y), _priority()
    links = link_arcs(incoming, outgoing, prefer)
    one_each = implies(links & links(w, y, z), same(w, x)) & implies(
        links & links(x, y, w), same(w, z)
    )
    goal = always(one_each & implies(links, incoming & outgoing(y, z)))
    yield Obligation([prefer.is_total], goal, (_SMALL, somewhere(links)))


@theorem(ANY_SIZE, Break(choose_partners, "partners & ~exists(z, favourite(x, z))", "partners"))
def a_node_has_one_partner() -> Iterator[Obligation]:
    """MAX-9: if no node had two partners before step 4, none has after it."""
    partners, prefer = relation("P", x, y), _priority()
    after = choose_partners(relation("E", x, y), relation("busy", x), partners, prefer)
    before, goal = (always(implies(p & p(x, z), same(y, z))) for p in (partners, after))
    yield Obligation([prefer.is_total, before], goal, (_SMALL, somewhere(after)))


@theorem(
    ANY_SIZE,
    Break(take_matching, " & ~touched(y)", ""),
    Break(take_matching, "matching | found", "matching"),
)
def a_round_keeps_a_matching_and_the_exit_means_maximal() -> Iterator[Obligation]:
    """MAX-1: Algorithm 1 keeps a matching, and is left with the edges between free nodes."""
    graph, edges, matching, found = (relation(name, x, y) for name in ("G", "E", "M", "found"))

    def matches(pairs: Any, within: Any) -> Any:
        return z3.And(is_matching(pairs), always(implies(pairs, within & pairs(y, x))))

    def invariant(remaining: Any, kept: Any) -> Any:
        free = ~exists(y, kept)
        return z3.And(matches(kept, graph), equivalent(remaining, graph & free & free(y)))

    remaining, kept = take_matching(edges, matching, found)
    hypotheses = [invariant(edges, matching), matches(found, edges)]
    example = _SMALL, somewhere(found)
    yield Obligation(hypotheses, invariant(remaining, kept), example)
    larger = relation("larger", x, y)
    at_exit = [
        *hypotheses,
        always(~remaining),
        matches(larger, graph),
        always(implies(kept, larger)),
    ]
    yield Obligation(at_exit, equivalent(larger, kept), example)
