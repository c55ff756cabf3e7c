"""The papers' steps keep their invariants, on graphs of any size."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import Any

import z3

from proofs.first_order import (
    AT,
    NODE,
    AnyPriority,
    Formula,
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
from refimpl.papers.alternating_paths import (
    Layer,
    backward_traverse,
    direct_matching,
    forward_sweep,
    update_matching,
)
from refimpl.papers.max_flow import State, add_flow, unit_network, unused_capacity
from refimpl.papers.maximal_matching import choose_partners, take_matching
from refimpl.papers.steps import swapped
from refimpl.papers.unit_flow import link_arcs
from refimpl.relations.relation import exists
from refimpl.relations.variables import w, x, y, z

ANY_SIZE = "any size"
_SMALL = at_most(3)


def _priority() -> Any:
    return AnyPriority()


@theorem(
    ANY_SIZE,
    Break(direct_matching, "picked(z, y) & prefer(y, z, x)", "picked(x, z) & prefer(y, z, x)"),
)
def direct_matching_is_a_matching() -> Iterator[Obligation]:
    """HUN-4: eq. 17 gives a matching of the given edges, under any total priority."""
    edges, prefer = relation("E", x, y), _priority()
    found = direct_matching(edges, prefer)
    goal = z3.And(is_matching(found), always(implies(found, edges)))
    yield Obligation([prefer.is_total], goal, (_SMALL, somewhere(found)))


@theorem(
    "any finite size", Break(direct_matching, "~exists(z, picked(z, y)", "exists(z, picked(z, y)")
)
def direct_matching_makes_progress() -> Iterator[Obligation]:
    """HUN-4: if there is an edge, eq. 17 finds a pair.

    Finiteness enters as two uses of the fact that a non-empty set has a first member.
    """
    edges, prefer = relation("E", x, y), _priority()
    favourite, suitor = z3.Function("favourite", NODE, NODE), z3.Function("suitor", NODE, NODE)
    wants: Any = exists(y, edges) & Formula(favourite(AT[x]) == AT[y], (x, y))  # type: ignore[operator]
    wins = Formula(suitor(AT[y]) == AT[x], (x, y))
    finite = [
        always(implies(wants, edges & ~exists(z, edges(x, z) & prefer(x, z, y)))),
        always(implies(exists(x, wants) & wins, wants & ~exists(z, wants(z, y) & prefer(y, z, x)))),  # type: ignore[operator]
    ]
    u, v = z3.Consts("u0 v0", NODE)
    goal = direct_matching(edges, prefer).at(suitor(favourite(u)), favourite(u))  # type: ignore[attr-defined]
    yield Obligation([prefer.is_total, edges.at(u, v), *finite], goal, (_SMALL,))


@theorem(ANY_SIZE, Break(update_matching, " & ~removed", ""))
def the_update_gives_a_matching() -> Iterator[Obligation]:
    """HUN-8: M + MP - RP is a matching if MP is one, and RP has each pair of M that MP touches."""
    matching, added, removed = (relation(name, x, y) for name in ("M", "MP", "RP"))
    touched = matching & (exists(y, added) | exists(x, added))
    hypotheses = [is_matching(matching), is_matching(added), always(implies(touched, removed))]
    goal = is_matching(update_matching(matching, [Layer(removed, added)]))
    yield Obligation(hypotheses, goal, (_SMALL, somewhere(added), somewhere(touched)))


def _some_matching(facts: list[Any], edges: Any, prefer: object) -> Any:
    """Eq. 17 by what `direct_matching_is_a_matching` proves of it, which keeps formulas small."""
    found = relation(f"chosen{len(facts)}", x, y)
    facts += [is_matching(found), always(implies(found, edges))]
    return found


@theorem(
    "any size, with paths of up to 5 edges",
    Break(forward_sweep, "layer.spare & exists(y, matched)", "layer.spare"),
    Break(backward_traverse, "layer.spare & wanted", "layer.spare"),
)
def traced_paths_give_a_matching() -> Iterator[Obligation]:
    """HUN-6, HUN-7, HUN-8: tracing a layered network and updating M along it gives a matching."""
    matching, prefer = relation("M", x, y), _priority()
    for depth in (1, 2, 3):
        left = [relation(f"X{n}", x) for n in range(depth)]
        right = [relation(f"Y{n}", y) for n in range(depth)]
        spare = relation("P", x, y) & ~matching
        layers = [Layer(matching & ~matching, left[0] & spare & right[0])]
        layers += [
            Layer(right[n - 1] & matching & left[n], left[n] & spare & right[n])
            for n in range(1, depth)
        ]
        hypotheses = [prefer.is_total, is_matching(matching), always(~(left[0] & matching))]
        hypotheses += [always(~(a & b)) for side in (left, right) for a, b in combinations(side, 2)]
        with swapped(direct_matching, partial(_some_matching, hypotheses)):
            paths = forward_sweep(backward_traverse(layers, ~exists(x, matching), prefer))
        example = at_most(depth + 1), somewhere(layers[-1].spare)
        yield Obligation(hypotheses, is_matching(update_matching(matching, paths)), example)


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
