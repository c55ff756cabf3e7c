"""Lemma 5: of each pair of edges, `halve` deletes exactly one."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import AT, NODE, Formula, always, equivalent, implies, number, within
from proofs.maximal.codes import (
    CODE,
    EDGES,
    NODES,
    PAIRING,
    PREFER,
    differ,
    is_bipartite,
    with_codes,
)
from proofs.maximal.squaring import BY_INVARIANT, CALCULATE_PAIRING, is_pairing
from proofs.maximal.trails import (
    BETWEEN_ARCS,
    REACH,
    TOGETHER,
    TRAIL,
    TRAILS,
    are_trails,
    gap,
    is_a_jump,
    law_of_a_stop,
    laws_of_a_distance,
)
from proofs.paths import Because, Claims, here
from proofs.powers import power
from proofs.theorem import Break, Obligation, Term, theorem
from refimpl.papers.halving import first_red_edges, halve
from refimpl.relations.relation import exists
from refimpl.relations.variables import v, w, x, y, z

_BOTH_WAYS = within(TOGETHER, TRAIL(w, v) == TRAIL(y, x))


def _agree(s: State) -> Claims:
    red = s.result
    return {
        "red arcs are edges, both ways": within(red, s.edges & red(y, x)),
        "those of one trail start on one side": within(
            red(v, w) & red & TOGETHER, ~differ(s.side(v), s.side)
        ),
    }


def _meets_the_trail(s: State) -> Any:
    return implies(s.edges, exists((v, w), s.result(v, w) & TOGETHER))


FIRST_RED_EDGES = Contract(
    first_red_edges,
    arguments={"edges": EDGES, "reachable": BETWEEN_ARCS, "prefer": PREFER, "side": NODES},
    requires=lambda s: {**is_bipartite(s.edges, s.side), **are_trails(s.reachable, s.edges)},
    result=EDGES,
    ensures=lambda s: {**_agree(s), "each trail has one": always(_meets_the_trail(s))},
)

_ARC = z3.Consts("some_tail some_head", NODE)


def _least_on_a_trail(s: State) -> Claims:
    """Of any one arc's trail. A finite set has a first member, so these two nodes exist."""
    least, best = z3.Consts("least_node best_neighbour", NODE)
    trail, is_least = number(TRAIL.at(*_ARC)), Formula(AT[x] == least, [x])
    on_it = (trail == TRAIL) | (TRAIL(y, x) == trail)
    here().assume(
        on_it.at(least, best),
        within(on_it, number(CODE.at(least)) <= CODE),
        within(on_it & is_least, PREFER.rank >= PREFER.rank.at(least, best)),
    )
    is_edge = s.edges.at(*_ARC)
    return {
        "the way back is one trail": _BOTH_WAYS,
        "the first edge is an edge": z3.Implies(is_edge, s.edges.at(least, best)),
        "and is red": z3.Implies(is_edge, s.result.at(least, best)),
        "both ways": z3.Implies(is_edge, s.result.at(best, least)),
    }


@theorem(
    "any size",
    Break(first_red_edges, " & forall(xi, ~enters_x | prefer(x, y, xi))", ""),
    Break(first_red_edges, "red | red(y, x)", "red"),
)
def each_trail_gets_first_red_edges_that_agree() -> Iterator[Obligation]:
    """MAX-6: every trail gets a red arc, and any two on one trail are an even distance apart."""
    return with_codes(
        replace(FIRST_RED_EDGES, ensures=_agree),
        replace(
            FIRST_RED_EDGES,
            lemmas=_least_on_a_trail,
            ensures=lambda s: {"any one trail has one": _meets_the_trail(s).at(*_ARC)},
        ),
    )


def _trails_of_a_pairing(s: State) -> Claims:
    """What `squaring_finds_the_trails` and `a_pairing_cuts_the_edges_into_trails` give together."""
    here().assume(*laws_of_a_distance(s.pairing))
    return {**TRAILS.ensures(s), **are_trails(s.result.reachable, s.edges)}


_TRAILS_OF_A_PAIRING = replace(
    TRAILS,
    arguments={**TRAILS.arguments, "edges": EDGES},
    requires=lambda s: {
        **TRAILS.requires(s),
        **is_bipartite(s.edges, s.side),
        **is_pairing(s.pairing, s.edges),
    },
    ensures=_trails_of_a_pairing,
)


def _in_step(first: Any, side: Any) -> Any:
    """The arc (v, w) is red from the first, and (x, y) starts on its side."""
    return first(v, w) & ~differ(side(v), side)


def _colouring(s: State) -> Claims:
    in_step, covered = _in_step(s.entry.red, s.side), power(s.turns + 1)
    power(s.turns)
    return {
        "a red arc is in step with a first one": within(s.red, exists((v, w), in_step & TOGETHER)),
        "all that are near enough after one are red": within(
            in_step & REACH & (gap < covered), s.red
        ),
    }


def _at_first(s: State) -> dict[str, Any]:
    pairing, (_, near) = s.last_calculate_pairing.result, _colouring(s).values()
    known = [*is_bipartite(s.edges, s.side).values(), *is_pairing(pairing, s.edges).values()]
    premises = [*known, *laws_of_a_distance(pairing)[:2], power(s.turns + 1) == 2]
    here().establish("halve, at first", {"one step changes sides": Because(near, premises)})
    return {}


def _one_jump_further(before: State, after: State) -> Claims:
    steps, (in_step, near) = power(after.turns), _colouring(before).values()
    jump, stop = is_a_jump(after.distance, steps, after.side), always(law_of_a_stop(gap - steps))
    still_in_step, further = _colouring(after).values()
    reach = equivalent(after.reachable, REACH)
    here().assume(stop)
    return {
        "a jump stays on the trail": Because(
            still_in_step, [in_step, jump, reach, *_named(after.reachable, after.edges)]
        ),
        "and goes twice as far": Because(
            further, [near, jump, stop, steps >= 1, power(after.turns + 1) == 2 * steps]
        ),
    }


def _named(reach: Any, edges: Any) -> list[Term]:
    """What ties the names of trails to reachability."""
    return list(are_trails(reach, edges).values())[:2]


def _deleted(s: State) -> Claims:
    first, pairing = s.last_first_red_edges, s.last_calculate_pairing.result
    in_step, (sound, near) = _in_step(first.result, s.side), _colouring(s.head).values()
    reachable, _ = s.last_trails.result
    trails = [equivalent(reachable, REACH), *_named(reachable, s.edges)]
    graph = [*is_bipartite(s.edges, s.side).values(), *_agree(first).values()]
    all_red = within(in_step & REACH, s.head.red)
    is_deleted = exists((v, w), in_step & TOGETHER)
    deleted = within(s.edges & is_deleted, ~s.result)
    no_other = within(s.edges & ~s.result, is_deleted)
    linked, paired = within(pairing, TRAIL(y, x) == TRAIL(x, z)), is_pairing(pairing, s.edges)
    known = [linked, next(iter(paired.values())), *graph]
    one_goes = within(pairing, ~s.result(y, x) | ~s.result(x, z))
    one_stays = within(pairing, s.result(y, x) | s.result(x, z))
    return {
        "the way back is one trail": Because(_BOTH_WAYS, trails),
        "all in step after a first red arc are red": Because(
            all_red, [near, always(gap < power(s.head.turns + 1))]
        ),
        "so an edge in step is deleted": Because(deleted, [all_red, *trails, *graph]),
        "and no other": Because(no_other, [sound, _BOTH_WAYS, *graph]),
        "a pair is on one trail": Because(linked, [*trails, *laws_of_a_distance(pairing)[:2]]),
        "so one of it goes": Because(one_goes, [*known, deleted, always(_meets_the_trail(first))]),
        "and one stays": Because(one_stays, [*known, no_other]),
        "which is the claim": Because(
            within(pairing, differ(s.result, s.result(x, z))),
            [one_goes, one_stays, *graph, known[1]],
        ),
    }


def _is_halved(s: State) -> Claims:
    return {
        "what is left is a part of the graph": within(s.result, s.edges & s.result(y, x)),
        **is_pairing(s.pairs, s.edges),
        "it has one edge of each pair": within(s.pairs, differ(s.result, s.result(x, z))),
    }


HALVE = Contract(
    halve,
    arguments={"edges": EDGES, "prefer": PREFER, "side": NODES},
    requires=lambda s: is_bipartite(s.edges, s.side),
    result=EDGES,
    ensures=_is_halved,
    shows={"pairs": PAIRING},
    witness=lambda s: {"pairs": s.last_calculate_pairing.result},
    lemmas=_deleted,
    loops=[Loop(_colouring, ghosts=_at_first, lemmas=_one_jump_further)],
    uses=[CALCULATE_PAIRING, _TRAILS_OF_A_PAIRING, FIRST_RED_EDGES],
)


@theorem(
    BY_INVARIANT,
    Break(halve, "in distances:", "in distances[1:]:"),
    Break(halve, " & ~red(y, x)", ""),
)
def halving_keeps_one_edge_of_each_pair() -> Iterator[Obligation]:
    """MAX-7: Lemma 5. In a bipartite graph, all of a node's edges but at most one are in pairs, and
    exactly one of each pair is deleted. So its degree is halved, rounded up or down."""
    return with_codes(HALVE)
