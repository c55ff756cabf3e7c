"""The direct matching and the layered network, on graphs of any size.

The matching may give a right node several partners, so the semi-matching shares these contracts.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.finite import AnyRanking
from proofs.first_order import (
    always,
    is_matching,
    relation,
    same,
    somewhere,
    table,
    within,
)
from proofs.paths import Because, Claims
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.values import Items
from refimpl.papers.alternating_paths import (
    Layer,
    Network,
    Residual,
    direct_matching,
    layered_network,
)
from refimpl.relations.relation import exists
from refimpl.relations.table import ite
from refimpl.relations.variables import x, y, z

BY_INVARIANT = "any size, by induction over the loops"

LEFT, RIGHT, PAIRS = relation("left", x), relation("right", y), relation("pairs", x, y)
PREFER = AnyRanking()
LAYERS = [Layer(PAIRS, PAIRS)]
RESIDUAL = Residual(LEFT, RIGHT, PAIRS, PAIRS)
NETWORK = Network(LAYERS, False, LEFT, RIGHT)


def one_per_left_node(pairs: Any) -> Term:
    return within(pairs & pairs(x, z), same(y, z))


def one_per_right_node(pairs: Any) -> Term:
    return within(pairs & pairs(z, y), same(x, z))


def _first_choices(s: State) -> Claims:
    """A finite set has a first member: each x has a favourite, and some y a first suitor."""
    rank, edges = s.prefer.rank, s.edges
    best = (-rank).max_over(y, edges)
    picked = edges & ~exists(z, edges(x, z) & (rank(x, z) < rank))
    has_favourite = Because(
        within(edges, exists(y, picked)),
        [within(edges, exists(y, edges & (-rank == best))), within(edges, -rank <= best)],
    )
    first = rank(y, x).minimum(picked)
    wins = picked & (rank(y, x) == first)
    one_wins, is_kept = z3.Implies(somewhere(edges), somewhere(wins)), within(wins, s.result)
    has_a_pair = z3.Implies(somewhere(edges), somewhere(s.result))
    return {
        "each x with an edge picks one": has_favourite,
        "if there is an edge, one wins": one_wins,
        "and is in the matching": Because(is_kept, [within(picked, rank(y, x) >= first)]),
        "which then has a pair": Because(has_a_pair, [one_wins, is_kept]),
    }


DIRECT_MATCHING = Contract(
    direct_matching,
    arguments={"edges": PAIRS, "prefer": PREFER},
    requires=lambda s: {},
    result=PAIRS,
    ensures=lambda s: {
        "it is a matching": is_matching(s.result),
        "of the given edges": within(s.result, s.edges),
        "and is empty only if they are": z3.Implies(somewhere(s.edges), somewhere(s.result)),
    },
    lemmas=_first_choices,
)


@theorem(
    "any size",
    Break(direct_matching, "picked(z, y) & prefer(y, z, x)", "picked(x, z) & prefer(y, z, x)"),
    Break(direct_matching, "~exists(z, picked(z, y)", "exists(z, picked(z, y)"),
)
def direct_matching_is_a_matching() -> Iterator[Obligation]:
    """HUN-4: under any strict total priority, eq. 17 gives a matching of the given edges, which is
    empty only if there is no edge."""
    return DIRECT_MATCHING.obligations()


def are_layers(layers: Items, residual: Residual, right: Any, depth: Any) -> Claims:
    def leaves_its_nodes(i: Term, layer: Layer) -> Term:
        from_starts = z3.And(within(layer.spare, residual.starts), always(~layer.matched))
        return z3.If(i == 0, from_starts, within(layer.spare, exists(y, layer.matched)))

    return {
        "spare edges enter their own layer": layers.each(
            lambda i, layer: within(layer.spare, residual.spare & right & (depth == i))
        ),
        "matched edges leave the layer below": layers.each(
            lambda i, layer: within(layer.matched, residual.matching & right & (depth == i - 1))
        ),
        "spare edges start where matched ones end": layers.each(leaves_its_nodes),
        "matched edges start where spare ones end": layers.each_and_next(
            lambda below, layer: within(layer.matched, exists(x, below.spare))
        ),
    }


def is_entered_from_below(residual: Any, right: Any, depth: Any) -> Term:
    """`depth` falls along some alternating path from each of these nodes back to a start."""
    starts, _, spare, matching = residual
    from_below = exists(z, matching(x, z) & right(z) & (depth(z) < depth))
    return within(right, exists(x, spare & (starts | from_below)))


def is_reached(residual: Any, left: Any, right: Any, depth: Any) -> Claims:
    return {
        "a left node is a start, or matched into the right ones": within(
            left, residual.starts | exists(y, residual.matching & right)
        ),
        "a right node is entered from a lower depth": is_entered_from_below(residual, right, depth),
    }


def is_closed(residual: Any, left: Any, right: Any) -> Claims:
    return {
        "the starts are reached": within(residual.starts, left),
        "no spare edge leads out": within(left & residual.spare, right),
        "no matched edge leads out": within(right & residual.matching, left),
        "no target is reached": always(~(right & residual.targets)),
    }


def _search_invariant(s: State) -> Claims:
    count, last = s.layers.length, s.layers.at(s.layers.length - 1)
    at_first = z3.And(always(~s.matched), within(s.frontier, s.starts), always(~s.right))
    later = z3.And(
        within(s.matched, s.matching & exists(x, last.spare)),
        within(s.frontier, exists(y, s.matched)),
    )
    return {
        **are_layers(s.layers, s.residual, s.right, s.depth),
        **is_reached(s.residual, s.left, s.right, s.depth),
        **is_closed(s.residual, s.left, s.right),
        "no spare edge leads out": within(s.left & ~s.frontier & s.spare, s.right),
        "the frontier follows the last layer": z3.If(count == 0, at_first, later),
        "depths are those of layers": within(s.right, s.depth < count),
    }


def _deepened(s: State) -> dict[str, Any]:
    return {"depth": ite(s.right, s.depth, s.layers.length)}


def _is_network(s: State) -> Claims:
    layers, meets, left, right = s.result
    meets_target = somewhere(layers.at(layers.length - 1).spare & s.residual.targets)
    return {
        **are_layers(layers, s.residual, right, s.depth),
        **is_reached(s.residual, left, right, s.depth),
        "the last layer meets a target": z3.Implies(
            meets.term, z3.And(layers.length > 0, meets_target)
        ),
        "or else the search is complete": z3.Or(
            meets.term, z3.And(*is_closed(s.residual, left, right).values())
        ),
    }


LAYERED_NETWORK = Contract(
    layered_network,
    arguments={"residual": RESIDUAL},
    requires=lambda s: {},
    result=NETWORK,
    ensures=_is_network,
    shows={"depth": table("depth", y)},
    witness=lambda s: _deepened(s.head),
    loops=[
        Loop(
            _search_invariant,
            measure=lambda s: [~s.right, s.frontier],
            ghosts=lambda s: {"depth": table("depth", y)},
            advance=lambda before, after: _deepened(before),
            shapes=lambda s: {"layers": LAYERS},
        )
    ],
)


@theorem(
    BY_INVARIANT,
    Break(layered_network, " & ~right", ""),
    Break(layered_network, "left |= frontier", "pass"),
)
def the_search_ends_with_layers_or_a_closed_forest() -> Iterator[Obligation]:
    """HUN-5: the search ends. Its layers alternate and share no node. Either the last meets a
    target, or the nodes reached are just those on alternating paths, and none is a target."""
    return LAYERED_NETWORK.obligations()


def _is_a_path(s: State) -> Claims:
    """Any alternating path from a start: its right nodes, each with its place from 0 up."""
    return {
        "it is a path": is_entered_from_below(s.residual, s.path, s.place),
        "counted from 0": always(s.place >= 0),
    }


def _is_shortest(s: State) -> Claims:
    is_no_nearer = within(s.path & s.residual.targets, s.place >= s.result.layers.length - 1)
    return {"no target is nearer": z3.Implies(s.result.meets_target.term, is_no_nearer)}


@theorem(
    BY_INVARIANT,
    Break(layered_network, "not (arrived & targets).is_empty()", "(arrived & ~targets).is_empty()"),
)
def the_layered_paths_are_shortest() -> Iterator[Obligation]:
    """HUN-5: as both papers claim, no augmenting path is shorter than those through the layers."""
    [loop] = LAYERED_NETWORK.loops
    assert loop is not None

    def invariant(s: State) -> Claims:
        nearer = within(s.path & (s.place < s.layers.length), s.right)
        return {**_search_invariant(s), "the path's nearer nodes are reached": nearer}

    return replace(
        LAYERED_NETWORK,
        arguments={"residual": RESIDUAL, "path": RIGHT, "place": table("place", y)},
        requires=_is_a_path,
        ensures=_is_shortest,
        loops=[replace(loop, invariant=invariant)],
    ).obligations()
