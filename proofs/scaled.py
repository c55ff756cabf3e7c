"""The steps of our scaled Hungarian algorithm keep the labels feasible and the pairs tight.

That a scale ends, and that an edge which stops being live is never needed, is argued only in the
specification.
"""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, somewhere, table, within
from proofs.largest import FOREST, GRAPH, MAXIMUM_MATCHING, is_bipartite, matches_within
from proofs.layering import BY_INVARIANT, LEFT, PAIRS, PREFER, RIGHT
from proofs.paths import Claims
from proofs.theorem import Break, Obligation, theorem
from refimpl.papers import scaled_matching
from refimpl.papers.scaled_matching import (
    REACH,
    Unforced,
    displacing_matching,
    first_scale,
    hungarian_phases,
    is_settled,
    least_lift,
    near_edges,
    next_scale,
)
from refimpl.papers.weighted_matching import Labels, Largest
from refimpl.relations.relation import exists
from refimpl.relations.table import times
from refimpl.relations.variables import x, y

LABELS = Labels(table("left", x), table("right", y))
SCALE = scaled_matching.State(PAIRS, LABELS, PAIRS, table("slack", x, y))
WEIGHTS = table("revealed", x, y)  # a ghost: the bits of the weights that the scales have seen


def _is_feasible(state: Any, weights: Any) -> Claims:
    matching, (left, right), live, slack = state
    return {
        **matches_within(live & (slack == 0), matching),
        "a live edge's slack is known": within(live, slack == left + right - weights),
        "the labels cover the live edges": within(live, slack >= 0),
    }


FIRST_SCALE = Contract(
    first_scale,
    arguments={"graph": GRAPH, "unforced": Unforced(LEFT, RIGHT), "sign": PAIRS},
    requires=lambda s: is_bipartite(s.graph),
    result=SCALE,
    ensures=lambda s: {
        **_is_feasible(s.result, times(-1, s.sign)),
        "all labels are 0": always((s.result.labels.left == 0) & (s.result.labels.right == 0)),
        "just the edges within the cover are set aside": equivalent(
            s.result.live, s.graph.edges & ~(~s.unforced.left & ~s.unforced.right)
        ),
    },
)


def _is_the_next_scale(s: State) -> Claims:
    old, new = s.state, s.result
    rise = new.labels.left - old.labels.left * 2
    return {
        **_is_feasible(new, s.weights * 2 + s.bit),
        "just the edges of great slack are dropped": equivalent(
            new.live, old.live & (old.slack <= s.most_nodes)
        ),
        "right labels double": always(new.labels.right == old.labels.right * 2),
        "left labels double and rise by at most 1": always((rise == 0) | (rise == 1)),
        "a label that rose has a tight edge": within(
            rise == 1, exists(y, new.live & (new.slack == 0))
        ),
        "the pairs that are still tight stay": equivalent(
            new.matching, old.matching & (new.slack == 0)
        ),
    }


NEXT_SCALE = Contract(
    next_scale,
    arguments={"state": SCALE, "bit": PAIRS, "most_nodes": 0, "weights": WEIGHTS},
    requires=lambda s: {
        **_is_feasible(s.state, s.weights),
        "nodes are counted": always(s.most_nodes >= 0),
    },
    result=SCALE,
    ensures=_is_the_next_scale,
)


@theorem(
    "any size",
    Break(first_scale, "times(1,", "times(2,"),
    Break(next_scale, " * 2 + raised", " * 2"),
    Break(next_scale, "state.matching & (slack == 0)", "state.matching"),
)
def each_scale_starts_with_feasible_tight_labels() -> Iterator[Obligation]:
    """HUN-19, HUN-20: the first scale's labels cover the signs of the live edges. With each next
    bit they cover the longer weights, rise no more than they must, and the kept pairs are tight."""
    yield from FIRST_SCALE.obligations()
    yield from NEXT_SCALE.obligations()


def _displaces(s: State) -> Claims:
    matching, (left, right), _ = s.result
    return {
        **matches_within(s.tight, matching),
        "a matched right node stays matched": within(s.matching, exists(x, matching)),
        "only a resting node loses its mate": within(s.matching & ~s.resting, exists(y, matching)),
        "the forest has the other free nodes": within(
            s.graph.left & ~s.resting & ~exists(y, matching), left
        ),
        "no resting node is in it": within(left, ~s.resting),
        "no tight edge leaves it": within(s.tight & left, right),
        "no pair enters it": within(matching & right, left),
    }


DISPLACING_MATCHING = Contract(
    displacing_matching,
    arguments={
        "graph": GRAPH,
        "tight": PAIRS,
        "matching": PAIRS,
        "resting": LEFT,
        "prefer": PREFER,
    },
    requires=lambda s: {
        "tight edges join the two sides": within(s.tight, s.graph.left & s.graph.right),
        **matches_within(s.tight, s.matching),
    },
    result=Largest(PAIRS, FOREST, 0),
    ensures=_displaces,
    uses=[MAXIMUM_MATCHING],
)


def _stays_within_reach(s: State) -> Claims:
    state, (left, right) = s.state, s.moves
    slack = state.slack + left + right
    return {
        **matches_within(s.edges & (slack == 0), s.matching),
        "the near edges stay covered": within(s.edges, slack >= 0),
        "some reach is left": always(s.reach >= 0),
        "left labels fall by the reach used": always((left <= 0) & (left >= s.reach - REACH)),
        "right labels rise": always(right >= 0),
        "unforced labels stop at 0": within(s.unforced, state.labels.left + left >= 0),
        "matched right nodes stay so": within(state.matching, exists(x, s.matching)),
    }


def _is_no_worse(s: State) -> Claims:
    old, new = s.state, s.result
    return {
        **_is_feasible(new, s.weights),
        "the same edges are live": equivalent(old.live, new.live),
        "unforced labels stop at 0": within(s.unforced, new.labels.left >= 0),
        "right labels do not fall": always(new.labels.right >= old.labels.right),
        "matched right nodes stay so": within(old.matching, exists(x, new.matching)),
        "it stops when all are settled, or the reach is used": z3.Or(
            within(s.graph.left & ~exists(y, new.matching), s.unforced & (new.labels.left == 0)),
            always(s.head.reach == 0),
        ),
    }


HUNGARIAN_PHASES = Contract(
    hungarian_phases,
    arguments={
        "graph": GRAPH,
        "unforced": LEFT,
        "state": SCALE,
        "prefer": PREFER,
        "weights": WEIGHTS,
    },
    requires=lambda s: {
        **_is_feasible(s.state, s.weights),
        "live edges join the two sides": within(s.state.live, s.graph.left & s.graph.right),
        "unforced labels are not negative": within(s.unforced, s.state.labels.left >= 0),
    },
    result=SCALE,
    ensures=_is_no_worse,
    loops=[Loop(_stays_within_reach, measure=lambda s: [s.reach])],
    uses=[DISPLACING_MATCHING],
)


IS_SETTLED = Contract(
    is_settled,
    arguments={"free": LEFT, "unforced": LEFT, "labels": LABELS.left},
    requires=lambda s: {},
    result=False,
    ensures=lambda s: {
        "it says so": s.result.term == within(s.free, s.unforced & (s.labels == 0)),
    },
)

MIRRORED = Contract(
    scaled_matching._mirrored,
    arguments={"state": SCALE, "weights": WEIGHTS},
    requires=lambda s: _is_feasible(s.state, s.weights),
    result=SCALE,
    ensures=lambda s: {
        **_is_feasible(s.result, s.weights(y, x)),
        "the pairs are turned": equivalent(s.result.matching, s.state.matching(y, x)),
        "so are the live edges": equivalent(s.result.live, s.state.live(y, x)),
    },
)


@theorem(
    BY_INVARIANT,
    Break(near_edges, "REACH + 1", "REACH - 1"),
    Break(displacing_matching, " & ~exists(x, found.matching)", ""),
    Break(hungarian_phases, "min(alpha, left.minimum(falling))", "alpha"),
)
def phases_on_the_near_edges_keep_all_live_edges_covered() -> Iterator[Obligation]:
    """HUN-21, HUN-22: a run of phases ends. Though it looks only at the near edges, the labels
    still cover every live edge, the pairs are tight, and no unforced label falls below 0.
    Exchanging the sides keeps all that."""
    yield from DISPLACING_MATCHING.obligations()
    yield from HUNGARIAN_PHASES.obligations()
    yield from IS_SETTLED.obligations()
    yield from MIRRORED.obligations()


def _is_the_least_lift(s: State) -> Claims:
    """The offset falls by the lift, so an edge with both ends in the cover gains it once."""
    (left, right), inside = s.labels, s.graph.edges & s.left & s.right
    rooms = (
        (s.left, left + s.result),
        (s.right, right + s.result),
        (inside, left + right + s.result - s.graph.weights),
    )
    return {
        "it lifts": always(s.result >= 0),
        "it is enough": z3.And(*(within(where, room >= 0) for where, room in rooms)),
        "no less would be": z3.Or(
            always(s.result == 0), *(somewhere(where & (room == 0)) for where, room in rooms)
        ),
    }


LEAST_LIFT = Contract(
    least_lift,
    arguments={"graph": GRAPH, "left": LEFT, "right": RIGHT, "labels": LABELS},
    requires=lambda s: is_bipartite(s.graph),
    result=0,
    ensures=_is_the_least_lift,
)


@theorem("any size", Break(least_lift, ", -lowest", ""), Break(least_lift, "maximum", "minimum"))
def the_lift_is_the_least_that_serves() -> Iterator[Obligation]:
    """HUN-23: after the lift the cover's labels are not negative and cover the edges set aside,
    and no smaller lift would do."""
    return LEAST_LIFT.obligations()
