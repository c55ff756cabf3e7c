"""The symbolic algorithm for optimal semi-matching: a reconstruction.

Gu, Chang and Xu, "The Symbolic OBDD Algorithm for Finding Optimal Semi-matching in Bipartite
Graphs". Our copy lacks the equations and the pseudo-code, so this follows the prose, and the same
authors' weighted-matching paper where the prose describes the same step.
"""

from typing import NamedTuple

from refimpl.papers.alternating_paths import Residual, augment, direct_matching, layered_network
from refimpl.papers.steps import step
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists
from refimpl.relations.table import Table, times
from refimpl.relations.variables import x, y


class Balanced(NamedTuple):
    matching: Relation
    phases: int


@step
def initial_matching(graph: SymbolicGraph, prefer: Priority) -> Relation:
    """SEM-1 (eq. 4.1): a direct matching."""
    return direct_matching(graph.edges, prefer)


@step
def loads(matching: Relation) -> Table:
    """SEM-2 (eq. 4.2): each machine's degree in the semi-matching."""
    return Table.indicator(matching).sum_over(x)


@step
def lightest_machines(graph: SymbolicGraph, matching: Relation, ceiling: int) -> Relation:
    """SEM-3 (eq. 4.3): "the nodes with the smallest degree" are those at or below the ceiling."""
    return graph.right & (loads(matching) <= ceiling)


@step
def residual_network(graph: SymbolicGraph, matching: Relation, ceiling: int) -> Residual:
    """SEM-3 (eqs. 4.3-4.4): from the unmatched tasks to the lightest machines."""
    waiting = graph.left & ~exists(y, matching)
    targets = lightest_machines(graph, matching, ceiling)
    return Residual(waiting, targets, graph.edges & ~matching, matching)


@step
def raised_ceiling(matching: Relation, reached: Relation) -> int:
    """SEM-4 (not in the prose): when no light machine can be reached, the lightest that can."""
    return loads(matching).minimum(reached)


@step
def optimal_semi_matching(graph: SymbolicGraph, prefer: Priority) -> Balanced:
    """SEM-5 (Fig. 3, eqs. 4.5-4.9): augment towards the lightest machines until no task waits."""
    matching, ceiling, phases = initial_matching(graph, prefer), 0, 0
    while not (residual := residual_network(graph, matching, ceiling)).starts.is_empty():
        network = layered_network(residual)
        if network.meets_target:
            matching, phases = augment(residual, network, prefer), phases + 1
        else:
            ceiling = raised_ceiling(matching, network.right)
    return Balanced(matching, phases)


@step
def levels(graph: SymbolicGraph, matching: Relation) -> Table:
    """SEM-6 (not in the paper): the witness: the least load that a machine's tasks can reach."""
    load, unranked = loads(matching), graph.right
    level = Table.constant(graph.space, 0, y)
    while not unranked.is_empty():
        least = load.minimum(unranked)
        frontier = unranked & (load == least)
        while not frontier.is_empty():
            level, unranked = level + times(least, frontier), unranked & ~frontier
            frontier = exists(x, exists(y, graph.edges & frontier) & matching) & unranked
    return level
