"""Algorithms 4 and 1, and their use on any graph, end with a matching that the kernel accepts."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, is_matching, same, somewhere, table, within
from proofs.judging import Entries, OnFormulas
from proofs.maximal.codes import (
    BITS,
    CODE,
    EDGES,
    HAS_CODES,
    NODES,
    PREFER,
    agree_below,
    bit,
    is_bipartite,
    is_graph,
    with_codes,
)
from proofs.maximal.halving import HALVE
from proofs.maximal.squaring import ALTERNATE, BY_INVARIANT, is_pairing, starts
from proofs.paths import Because, Claims, here
from proofs.theorem import Break, Obligation, theorem
from refimpl.certify.maximal_matching import PROPOSER, MaximalMatchingProposer
from refimpl.conditions.maximal_matching import CRITERIA
from refimpl.papers.maximal_matching import (
    Maximal,
    choose_partners,
    find_maximal_bipartite_matching,
    find_maximal_matching,
    match,
    take_matching,
    two_or_more_neighbours,
)
from refimpl.problems.instance import Settings
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y, z


def _is_busy(s: State) -> Claims:
    two = s.edges & s.edges(x, z) & ~same(y, z)
    return {
        "a node with two neighbours is busy": within(two, s.result),
        "and no other": within(s.result, exists((y, z), two)),
    }


BUSY = Contract(
    two_or_more_neighbours,
    arguments={"edges": EDGES},
    requires=lambda s: {},
    result=NODES,
    ensures=_is_busy,
)


def _is_chosen(s: State) -> Claims:
    leaves, chosen = s.edges & ~s.busy(y), s.result
    has_leaf = exists(y, leaves)
    return {
        "a node with a leaf takes no other": within(chosen, leaves | (s.partners & ~has_leaf)),
        "one without keeps its partner": within(s.partners & ~has_leaf, chosen),
        "one with takes one": within(leaves, exists(y, chosen)),
        "the first": within(chosen & leaves(x, z), ~PREFER(x, z, y)),
        "and only that": within(has_leaf & chosen & chosen(x, z), same(y, z)),
    }


def _first_leaf(s: State) -> Claims:
    leaves, rank = s.edges & ~s.busy(y), PREFER.rank
    first = leaves & (-rank == (-rank).max_over(y, leaves))
    return {"a finite set has a first member, which is taken": within(first, s.result)}


CHOOSE_PARTNERS = Contract(
    choose_partners,
    arguments={"edges": EDGES, "busy": NODES, "partners": EDGES, "prefer": PREFER},
    requires=lambda s: {},
    result=EDGES,
    ensures=_is_chosen,
    lemmas=_first_leaf,
)


@theorem(
    "any size",
    Break(two_or_more_neighbours, "(at_y != at_z) & ", ""),
    Break(choose_partners, "partners & ~exists(z, favourite(x, z))", "partners"),
)
def a_node_takes_its_first_leaf_as_its_partner() -> Iterator[Obligation]:
    """MAX-8, MAX-9: a node with neighbours of degree 1 takes the first of them as its one partner,
    and any other node keeps what it had."""
    return with_codes(BUSY, CHOOSE_PARTNERS)


def _can_be_taken(partners: Any) -> Any:
    return partners & (partners(y, x) | starts(partners))


def _choosing(s: State) -> Claims:
    given, partners = s.given.edges, s.partners
    return {
        "the edges are a part of the graph": within(s.edges, given & s.edges(y, x)),
        "and so are the partners": within(partners, given),
        "one arc in and one out at most": is_matching(partners),
        "a chosen node has no edge left": always(~(partners & s.edges(y, z))),
        "some partners are mutual, or start a path": z3.Implies(
            somewhere(partners), somewhere(_can_be_taken(partners))
        ),
        "the edges do not run out first": z3.Implies(
            somewhere(given), somewhere(s.edges | partners)
        ),
    }


def _leaves_are_chosen(before: State, after: State) -> Claims:
    edges, halving, choice = before.edges, after.last_halve, after.last_choose_partners
    is_busy, has_two = _is_busy(after.last_two_or_more_neighbours).values()
    from_leaves, keeps, takes, _, just_one = _is_chosen(choice).values()
    part, _, one_each, are_gone, could_be_taken, _ = _choosing(before).values()
    *_, matching, is_gone, can_be_taken, lasts = _choosing(after).values()
    smaller, *_, all_paired, one_of_each = HALVE.ensures(halving).values()
    are_edges, *_ = is_pairing(after.pairs, halving.edges).values()
    leaves = edges & ~after.busy(y)
    chosen = [part, is_busy, from_leaves, are_gone]
    new_arcs = within(after.partners & exists(y, leaves), _can_be_taken(after.partners))
    has_pair = z3.Or(somewhere(leaves), somewhere(after.pairs))
    return {
        "a leaf is chosen once": Because(matching, [*chosen, one_each, just_one]),
        "and is then gone": Because(is_gone, [*chosen, smaller]),
        "a new arc can be taken": Because(new_arcs, chosen),
        "so one always can": Because(
            can_be_taken, [could_be_taken, new_arcs, from_leaves, keeps, takes]
        ),
        "there is a leaf or a pair": Because(
            has_pair, [somewhere(edges), part, has_two, all_paired]
        ),
        "so something is left": Because(lasts, [has_pair, takes, one_of_each]),
        "and some edge goes": Because(
            somewhere(edges & ~after.edges), [has_pair, smaller, are_edges, one_of_each]
        ),
    }


def _matches(pairs: Any, edges: Any) -> Claims:
    return {
        "the pairs are edges, both ways": within(pairs, edges & pairs(y, x)),
        "no node is in two": is_matching(pairs),
    }


_ON_TWO_SIDES = {"edges": EDGES, "prefer": PREFER, "side": NODES}

MATCH = Contract(
    match,
    arguments=_ON_TWO_SIDES,
    requires=lambda s: is_bipartite(s.edges, s.side),
    result=EDGES,
    ensures=lambda s: {
        **_matches(s.result, s.edges),
        "with an edge, there is a pair": z3.Implies(somewhere(s.edges), somewhere(s.result)),
    },
    loops=[Loop(_choosing, measure=lambda s: [s.edges], lemmas=_leaves_are_chosen)],
    uses=[BUSY, CHOOSE_PARTNERS, HALVE, ALTERNATE],
    nodes=2,
)


@theorem(
    BY_INVARIANT,
    Break(match, " & busy(x) & busy(y)", ""),
    Break(match, "alternate(partners)", "partners"),
)
def match_ends_with_a_matching() -> Iterator[Obligation]:
    """MAX-11: each turn drops an edge, and no node ever has two partners or is the
    partner of two. So Algorithm 4 ends with a matching, which is not empty unless the graph is."""
    return with_codes(MATCH)


def _growing(s: State) -> Claims:
    free, given = ~exists(y, s.matching), s.given.edges
    return {
        **_matches(s.matching, given),
        "the edges between free nodes are left": equivalent(s.edges, given & free & free(y)),
    }


def _is_maximal(s: State) -> Claims:
    matched = exists(y, s.result.matching)
    return {
        **_matches(s.result.matching, s.edges),
        "every edge has a matched end": within(s.edges, matched | matched(y)),
    }


ON_BIPARTITE = Contract(
    find_maximal_bipartite_matching,
    arguments=_ON_TWO_SIDES,
    requires=MATCH.requires,
    result=Maximal(EDGES, 0),
    ensures=_is_maximal,
    loops=[Loop(_growing, measure=lambda s: [s.edges])],
    uses=[MATCH],
)


@theorem(
    BY_INVARIANT,
    Break(take_matching, " & ~touched(y)", ""),
    Break(take_matching, "matching | found", "matching"),
)
def a_bipartite_matching_ends_maximal() -> Iterator[Obligation]:
    """MAX-1, MAX-2: Algorithm 1 keeps a matching and the edges between free nodes. Each round drops
    one of those, so it ends, and then the matching is maximal."""
    return with_codes(ON_BIPARTITE)


def _by_bits(s: State) -> Claims:
    return {
        **_growing(s),
        "their ends agree in the bits so far": within(s.edges, agree_below(s.turns)),
        "the next bit gives the sides": equivalent(s.side, bit(s.turns)),
    }


def _first_bit(s: State) -> dict[str, Any]:
    here().assume(within(agree_below(BITS), same(x, y)))  # a code is its bits
    return {"side": bit(s.turns)}


ON_ANY_GRAPH = Contract(
    find_maximal_matching,
    arguments={"edges": EDGES, "prefer": PREFER},
    requires=lambda s: is_graph(s.edges),
    result=Maximal(EDGES, 0),
    ensures=_is_maximal,
    loops=[Loop(_by_bits, ghosts=_first_bit, advance=lambda _, after: {"side": bit(after.turns)})],
    uses=[ON_BIPARTITE],
    nodes=2,
)


class _Undirected(OnFormulas):
    def sum_in(self, on_pairs: Entries) -> Entries:
        return Entries(super().sum_in(on_pairs).value(x))


def _is_given(s: State) -> Claims:
    edges = s.graph.edges
    both_ways = (edges | edges(y, x)) & ~same(x, y)
    has_sides = z3.And(*is_bipartite(both_ways, s.side).values())
    return {
        "an edge is listed from its lower end": within(edges, CODE(y) >= CODE),
        **HAS_CODES,
        "a graph that says so has two sides": z3.Implies(s.graph.is_bipartite.term, has_sides),
    }


def _is_accepted(s: State) -> Claims:
    """At every pair and every code, which covers any domain."""
    g = _Undirected(s.graph.edges)
    f = {"amount": Entries(s.result.answer), "is_loop": Entries(same(x, y))}
    conditions = [*CRITERIA.feasible(g, f), *CRITERIA.proved(g, f, Settings())]
    return {condition.name: always(condition.holds.truth) for condition in conditions}


SOLVE = Contract(
    MaximalMatchingProposer.run,
    arguments={
        "self": PROPOSER,
        "graph": SymbolicGraph(NODES, NODES(y), EDGES, table("weights", x, y)),
        "settings": None,
        "prefer": PREFER,
        "side": NODES,
    },
    requires=_is_given,
    result=None,
    ensures=_is_accepted,
    uses=[ON_BIPARTITE, ON_ANY_GRAPH],
    nodes=2,
)


@theorem(
    BY_INVARIANT,
    Break(find_maximal_matching, "edges & crossing", "edges"),
    Break(find_maximal_matching, "edges.space.bits", "edges.space.bits - 1"),
    Break(MaximalMatchingProposer.run, "matching & (at_x <= at_y)", "matching"),
)
def the_matching_of_any_graph_is_accepted() -> Iterator[Obligation]:
    """MAX-12, MAX-13: the edges whose ends differ in one bit are bipartite, and none is left after
    its turn. So the answer meets every condition of `maximal-matching`."""
    return with_codes(ON_ANY_GRAPH, SOLVE)
