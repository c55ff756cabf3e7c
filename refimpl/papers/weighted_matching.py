"""The symbolic Hungarian algorithm.

Gu, Chang and Xu, "A Novel Symbolic Algorithm for Maximum Weighted Matching in Bipartite Graphs".
`specs/weighted-matching.md` lists where this departs from the printed text, and why.
"""

from typing import NamedTuple

from refimpl.papers.alternating_paths import (
    Network,
    Residual,
    augment,
    direct_matching,
    layered_network,
)
from refimpl.papers.steps import step
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists
from refimpl.relations.table import Table, times
from refimpl.relations.variables import x, y


class Labels(NamedTuple):
    """l(x) and l(y)."""

    left: Table
    right: Table


class Forest(NamedTuple):
    """S and N(S) of eq. 16: the nodes that alternating paths reach from the free left nodes."""

    left: Relation
    right: Relation


class Largest(NamedTuple):
    matching: Relation
    forest: Forest
    rounds: int


class Heaviest(NamedTuple):
    matching: Relation
    labels: Labels
    forest: Forest
    phases: int


@step
def initial_labels(graph: SymbolicGraph, *, all_get_matched: bool, any_size: bool) -> Labels:
    """HUN-1 (Fig. 6): l(y) = 0, and l(x) is the greatest weight in x's row.

    If some x will stay free, the free ones must share the least label, so all start level.
    """
    zero = Table.constant(graph.space, 0, y)
    if all_get_matched:
        return Labels(graph.weights.max_over(y, graph.edges), zero)
    greatest = graph.weights.maximum(graph.edges)
    return Labels(Table.constant(graph.space, max(greatest, 0) if any_size else greatest, x), zero)


@step
def equality_graph(graph: SymbolicGraph, labels: Labels) -> Relation:
    """HUN-2 (eq. 14): the edges whose weight is the sum of their ends' labels."""
    return (graph.weights == labels.left + labels.right) & graph.edges


@step
def free_nodes(graph: SymbolicGraph, matching: Relation) -> tuple[Relation, Relation]:
    """HUN-9 (eq. 24): A(x) and B(y)."""
    return graph.left & ~exists(y, matching), graph.right & ~exists(x, matching)


@step
def residual_network(graph: SymbolicGraph, usable: Relation, matching: Relation) -> Residual:
    """HUN-9 (eq. 24): the free nodes, and the usable edges outside the matching."""
    return Residual(*free_nodes(graph, matching), usable & ~matching, matching)


@step
def greedy_matching(
    graph: SymbolicGraph, usable: Relation, matching: Relation, prefer: Priority
) -> Relation:
    """HUN-10 (Fig. 6): add direct matchings between free nodes while there are any."""
    free_left, free_right = free_nodes(graph, matching)
    while not (found := direct_matching(usable & free_left & free_right, prefer)).is_empty():
        matching |= found
        free_left &= ~exists(y, found)
        free_right &= ~exists(x, found)
    return matching


@step
def hungarian_forest(residual: Residual, network: Network) -> Forest:
    """HUN-11 (eq. 15): S and N(S) are what the last, fruitless search reached."""
    return Forest(network.left, network.right)


@step
def maximum_matching(
    graph: SymbolicGraph, usable: Relation, matching: Relation, prefer: Priority
) -> Largest:
    """HUN-10 (Fig. 6, second stage): grow a matching within `usable` until no path augments it."""
    matching, rounds = greedy_matching(graph, usable, matching, prefer), 0
    while True:
        residual = residual_network(graph, usable, matching)
        network = layered_network(residual)
        if not network.meets_target:
            return Largest(matching, hungarian_forest(residual, network), rounds)
        matching, rounds = augment(residual, network, prefer), rounds + 1


@step
def leaving_edges(graph: SymbolicGraph, forest: Forest) -> Relation:
    """HUN-11 (eq. 16): the edges from S to outside N(S), over which alpha is least."""
    return graph.edges & (forest.left & ~forest.right)


@step
def least_slack(graph: SymbolicGraph, labels: Labels, leaving: Relation) -> int:
    """HUN-11 (eq. 16): alpha."""
    return (labels.left + labels.right - graph.weights * leaving).minimum(leaving)


@step
def relabel(labels: Labels, forest: Forest, alpha: int) -> Labels:
    """HUN-11 (eq. 16): S falls by alpha and N(S) rises by it."""
    return Labels(
        labels.left - times(alpha, forest.left), labels.right + times(alpha, forest.right)
    )


@step
def next_alpha(graph: SymbolicGraph, labels: Labels, found: Largest, any_size: bool) -> int | None:
    """HUN-12 (Fig. 6): how far to relabel, or None when the matching is final.

    It is final when no edge leaves the forest. With no rule on size, labels stop at 0 instead.
    """
    leaving = leaving_edges(graph, found.forest)
    alpha = None if leaving.is_empty() else least_slack(graph, labels, leaving)
    if not any_size:
        return alpha
    room = labels.left.minimum(found.forest.left)
    return None if room == 0 else room if alpha is None else min(alpha, room)


@step
def maximum_weighted_matching(graph: SymbolicGraph, prefer: Priority, any_size: bool) -> Heaviest:
    """HUN-12, HUN-18 (Fig. 6): each phase matches all it can in E_l, then relabels."""
    matching, phases = graph.edges.nothing(), 0
    all_get_matched = (
        not any_size
        and maximum_matching(graph, graph.edges, matching, prefer).forest.left.is_empty()
    )
    labels = initial_labels(graph, all_get_matched=all_get_matched, any_size=any_size)
    while True:
        phases += 1
        found = maximum_matching(graph, equality_graph(graph, labels), matching, prefer)
        matching, forest, _ = found
        alpha = next_alpha(graph, labels, found, any_size)
        if alpha is None:
            return Heaviest(matching, labels, forest, phases)
        labels = relabel(labels, forest, alpha)
