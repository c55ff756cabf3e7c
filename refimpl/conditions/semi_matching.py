"""Semi-matchings, and the levels that prove one best for every convex cost of the loads."""

from collections.abc import Iterator

from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.matching import pairs_are_edges


def is_semi_matching(g: Graph[F], chosen: F) -> Iterator[Condition[F]]:
    """SEM-7 (eq. 3.5): every task is on exactly one of its machines."""
    yield pairs_are_edges(g, chosen)
    yield Condition("task-placed-once", Over.LEFT, g.sum_out(chosen).equals(1))


def is_balanced(g: Graph[F], chosen: F, levels: F) -> Iterator[Condition[F]]:
    """SEM-8: each load is its machine's level or one more, and no task could move to a lower level.

    For a convex cost f, the price f(level + 1) - f(level) of a machine is then a dual solution.
    """
    load, level = g.sum_in(chosen), g.at_head(levels)
    own_level = g.sum_out(level * chosen)
    yield Condition("load-fits-level", Over.RIGHT, load.equals(levels) | load.equals(levels + 1))
    yield Condition("no-lower-level", Over.PAIRS, g.is_edge.implies(g.at_tail(own_level) <= level))


def twice_the_cost(g: Graph[F], chosen: F) -> F:
    """SEM-7 (eq. 3.4): a machine with load k finishes its tasks at times 1 + 2 + ... + k."""
    load = g.sum_in(chosen)
    return g.total(load * (load + 1), Over.RIGHT)
