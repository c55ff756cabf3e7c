"""The second stage of the Hungarian algorithm finds a largest matching, on graphs of any size."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, is_matching, somewhere, table, within
from proofs.judging import accepted
from proofs.layering import (
    BY_INVARIANT,
    DIRECT_MATCHING,
    LAYERED_NETWORK,
    LEFT,
    PAIRS,
    PREFER,
    RIGHT,
    is_closed,
    is_reached,
)
from proofs.paths import Claims
from proofs.theorem import Break, Obligation, theorem
from proofs.tracing import AUGMENT
from refimpl.certify.matching import PROPOSER, MatchingProposer, cover_diagrams
from refimpl.papers.alternating_paths import Residual
from refimpl.papers.weighted_matching import (
    Forest,
    Largest,
    free_nodes,
    greedy_matching,
    maximum_matching,
    residual_network,
)
from refimpl.problems.instance import Settings
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y

GRAPH = SymbolicGraph(LEFT, RIGHT, PAIRS, table("weights", x, y))
FOREST = Forest(LEFT, RIGHT)


def is_bipartite(graph: Any) -> Claims:
    return {"edges join the two sides": within(graph.edges, graph.left & graph.right)}


def residual_of(graph: Any, usable: Any, matching: Any) -> Any:
    """Stated apart from the code's own, so that a fault there cannot hide in the specification."""
    free = graph.left & ~exists(y, matching), graph.right & ~exists(x, matching)
    return Residual(*free, usable & ~matching, matching)


def matches_within(usable: Any, matching: Any) -> Claims:
    return {"it is a matching": is_matching(matching), "of usable edges": within(matching, usable)}


def _may_grow(s: State) -> Claims:
    return {
        "usable edges join the two sides": within(s.usable, s.graph.left & s.graph.right),
        **matches_within(s.usable, s.matching),
    }


def _greedy_invariant(s: State) -> Claims:
    free_left, free_right, *_ = residual_of(s.graph, s.usable, s.matching)
    return {
        **matches_within(s.usable, s.matching),
        "no pair is dropped": within(s.given.matching, s.matching),
        "the free left nodes are known": equivalent(s.free_left, free_left),
        "the free right nodes are known": equivalent(s.free_right, free_right),
    }


_GROWING = {"graph": GRAPH, "usable": PAIRS, "matching": PAIRS, "prefer": PREFER}

GREEDY_MATCHING = Contract(
    greedy_matching,
    arguments=_GROWING,
    requires=_may_grow,
    result=PAIRS,
    ensures=lambda s: {
        **matches_within(s.usable, s.result),
        "no pair is dropped": within(s.matching, s.result),
        "no edge joins two free nodes": within(s.usable, exists(x, s.result) | exists(y, s.result)),
    },
    loops=[Loop(_greedy_invariant, measure=lambda s: [s.free_left])],
    uses=[DIRECT_MATCHING],
)


@theorem(
    BY_INVARIANT,
    Break(greedy_matching, "matching |= found", "pass"),
    Break(free_nodes, " & ~exists(x, matching)", ""),
)
def the_greedy_start_ends_with_a_maximal_matching() -> Iterator[Obligation]:
    """HUN-9, HUN-10: adding direct matchings ends, drops no pair, and leaves a matching with no
    usable edge between two free nodes."""
    return GREEDY_MATCHING.obligations()


def _has_grown(usable: Any, old: Any, new: Any) -> Claims:
    return {
        **matches_within(usable, new),
        "a matched node stays matched": within(old, exists(x, new) & exists(y, new)),
        "if it changed, it matches more": z3.Or(
            equivalent(old, new), somewhere(new & ~exists(y, old))
        ),
    }


def _is_largest(s: State) -> Claims:
    residual = residual_of(s.graph, s.usable, s.result.matching)
    left, right = s.result.forest
    return {
        **_has_grown(s.usable, s.matching, s.result.matching),
        **is_closed(residual, left, right),
        **is_reached(residual, left, right, s.depth),
    }


MAXIMUM_MATCHING = Contract(
    maximum_matching,
    arguments=_GROWING,
    requires=_may_grow,
    result=Largest(PAIRS, FOREST, 0),
    ensures=_is_largest,
    shows={"depth": table("depth", y)},
    loops=[
        Loop(
            lambda s: {
                **_has_grown(s.usable, s.given.matching, s.matching),
                "the rounds are counted": always(s.rounds == s.flips),
            },
            measure=lambda s: [~exists(y, s.matching)],
            ghosts=lambda s: {"flips": 0},
            advance=lambda before, _: {"flips": before.flips + 1},
        )
    ],
    uses=[GREEDY_MATCHING, LAYERED_NETWORK, AUGMENT],
)

SOLVE_MATCHING = Contract(
    MatchingProposer.run,
    arguments={"self": PROPOSER, "graph": GRAPH, "settings": Settings(), "prefer": PREFER},
    requires=lambda s: is_bipartite(s.graph),
    result=None,
    ensures=lambda s: accepted("matching", s.graph, s.settings, s.result),
    uses=[MAXIMUM_MATCHING],
)


@theorem(
    BY_INVARIANT,
    Break(maximum_matching, "augment(residual, network, prefer)", "matching"),
    Break(residual_network, "usable & ~matching", "graph.edges & ~matching"),
    Break(cover_diagrams, "~forest.left", "forest.left"),
)
def the_second_stage_ends_with_a_largest_matching() -> Iterator[Obligation]:
    """HUN-9, HUN-10, HUN-11, HUN-14, HUN-16: each round keeps a matching and matches more nodes, so
    the stage ends. Its matching and the cover from its forest meet every condition of `matching`.

    So a matching that is not largest has an augmenting path, which is Property 2 for one path.
    """
    yield from MAXIMUM_MATCHING.obligations()
    yield from SOLVE_MATCHING.obligations()
