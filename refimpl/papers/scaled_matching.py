"""The symbolic Hungarian steps inside a scaling of the weights. Our addition, not the paper's.

The paper relabels once for each distinct slack, so wide weights cost it many phases. Here the
weights are revealed from the top bit down, as in Gabow, "Scaling Algorithms for Network Problems",
and each scale only mends the optimum of the last. `specs/weighted-matching.md` has the reasons.
"""

from dataclasses import replace
from typing import NamedTuple

from refimpl.papers.steps import step
from refimpl.papers.weighted_matching import (
    Forest,
    Labels,
    Largest,
    equality_graph,
    free_nodes,
    least_slack,
    leaving_edges,
    maximum_matching,
    relabel,
)
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists
from refimpl.relations.table import Table, times
from refimpl.relations.variables import x, y

REACH = 7  # how far labels may move before the slacks are updated; any number above 0 is right


class Unforced(NamedTuple):
    """The nodes that may stay free. Their labels stop at 0, and the others' have no floor."""

    left: Relation
    right: Relation


class State(NamedTuple):
    """Feasible labels, a matching that is tight under them, and the slack of each live edge."""

    matching: Relation
    labels: Labels
    live: Relation
    slack: Table


class Scaled(NamedTuple):
    matching: Relation
    labels: Labels
    offset: int
    forest: Forest


def zero_labels(graph: SymbolicGraph) -> Labels:
    return Labels(Table.constant(graph.space, 0, x), Table.constant(graph.space, 0, y))


@step
def first_scale(graph: SymbolicGraph, unforced: Unforced, sign: Relation) -> State:
    """HUN-19 (not in the paper): every weight is 0 or -1, so labels of 0 are feasible."""
    live = graph.edges & (unforced.left | unforced.right)
    return State(live.nothing(), zero_labels(graph), live, times(1, sign & live))


@step
def next_scale(state: State, bit: Relation, most_nodes: int) -> State:
    """HUN-20 (not in the paper): double all, and raise each x that the new bit leaves too low."""
    live = state.live & (state.slack < most_nodes + 1)
    raised = exists(y, live & bit & (state.slack == 0))
    labels = Labels(state.labels.left * 2 + raised, state.labels.right * 2)
    slack = state.slack * live * 2 + (times(1, live & raised) - (live & bit))
    return State(state.matching & (slack == 0), labels, live, slack)


@step
def near_edges(state: State) -> Relation:
    """HUN-21 (not in the paper): the edges that can become tight within the reach."""
    return state.live & (state.slack < REACH + 1)


@step
def displacing_matching(
    graph: SymbolicGraph, tight: Relation, matching: Relation, resting: Relation, prefer: Priority
) -> Largest:
    """HUN-22 (not in the paper): HUN-10, in which a resting x gives up its mate to any other."""
    others = replace(graph, left=graph.left & ~resting)
    found = maximum_matching(others, tight & ~resting, matching & ~resting, prefer)
    kept = matching & resting & ~exists(x, found.matching)
    return Largest(found.matching | kept, found.forest, found.rounds)


def hungarian_phases(
    graph: SymbolicGraph, unforced: Relation, state: State, prefer: Priority
) -> State:
    """The paper's phases while the reach lasts, on near edges that weigh minus their slack."""
    edges = near_edges(state)
    near = replace(graph, edges=edges, weights=-(state.slack * edges))
    matching, moves, reach = state.matching, zero_labels(graph), REACH
    while True:
        left = state.labels.left + moves.left
        tight, resting = equality_graph(near, moves), unforced & (left == 0)
        matching, forest, _ = displacing_matching(near, tight, matching, resting, prefer)
        if forest.left.is_empty() or not reach:
            break
        alpha = reach
        if not (leaving := leaving_edges(near, forest)).is_empty():
            alpha = min(alpha, least_slack(near, moves, leaving))
        if not (falling := forest.left & unforced).is_empty():
            alpha = min(alpha, left.minimum(falling))
        moves, reach = relabel(moves, forest, alpha), reach - alpha
    slack = state.slack + (moves.left + moves.right) * state.live
    return State(matching, Labels(left, state.labels.right + moves.right), state.live, slack)


def is_settled(free: Relation, unforced: Relation, labels: Table) -> bool:
    """Whether each of these free nodes may stay free, and has the label 0."""
    return (free & ~(unforced & (labels == 0))).is_empty()


def settle_left(graph: SymbolicGraph, unforced: Relation, state: State, prefer: Priority) -> State:
    while not is_settled(free_nodes(graph, state.matching)[0], unforced, state.labels.left):
        state = hungarian_phases(graph, unforced, state, prefer)
    return state


def settle(graph: SymbolicGraph, unforced: Unforced, state: State, prefer: Priority) -> State:
    """The left nodes, then the right ones with the sides exchanged, which unsettles no left one."""
    state = settle_left(graph, unforced.left, state, prefer)
    if is_settled(free_nodes(graph, state.matching)[1], unforced.right, state.labels.right):
        return state
    mirrored = _mirrored(state)
    mirror = SymbolicGraph(graph.right(x), graph.left(y), mirrored.live, -mirrored.slack)
    return _mirrored(settle_left(mirror, unforced.right(x), mirrored, prefer))


def _mirrored(state: State) -> State:
    matching, (left, right), live, slack = state
    return State(matching(y, x), Labels(right(x), left(y)), live(y, x), slack(y, x))


@step
def least_lift(graph: SymbolicGraph, left: Relation, right: Relation, labels: Labels) -> int:
    """HUN-23 (not in the paper): how far the cover's labels must rise for HUN-15 to hold."""
    inside = graph.edges & left & right
    shortfall = graph.weights * inside - labels.left * inside - labels.right * inside
    lowest = min(labels.left.minimum(left), labels.right.minimum(right))
    return max(0, shortfall.maximum(inside), -lowest)


def scaled_weighted_matching(graph: SymbolicGraph, prefer: Priority, any_size: bool) -> Scaled:
    """An optimum for each prefix of the weights' bits, the last of which is the weights."""
    forest = Forest(graph.left, graph.right.nothing())
    if not any_size:
        forest = maximum_matching(graph, graph.edges, graph.edges.nothing(), prefer).forest
    unforced = Unforced(forest.left, graph.right & ~forest.right)
    *bits, sign = (Relation(graph.space, bit, (x, y)) for bit in graph.weights.bits)
    state = settle(graph, unforced, first_scale(graph, unforced, sign), prefer)
    for bit in reversed(bits):
        state = settle(graph, unforced, next_scale(state, bit, 2**graph.space.bits), prefer)
    left, right = graph.left & ~forest.left, forest.right
    lift = least_lift(graph, left, right, state.labels)
    labels = Labels(state.labels.left + times(lift, left), state.labels.right + times(lift, right))
    return Scaled(state.matching, labels, -lift, forest)
