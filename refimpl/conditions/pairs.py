"""What makes a list of pairs a matching. `chosen` says how many times it lists each pair."""

from collections.abc import Iterator

from refimpl.conditions.fields import Condition, F, Graph, Over


def pairs_are_edges(g: Graph[F], chosen: F) -> Condition[F]:
    return Condition("pairs-are-edges", Over.PAIRS, (chosen >= 1).implies(g.is_edge))


def uses(g: Graph[F], chosen: F) -> F:
    """In a graph with no sides. A loop uses its node twice, so it is never a pair."""
    return g.sum_out(chosen) + g.sum_in(chosen)


def is_matching(g: Graph[F], chosen: F) -> Iterator[Condition[F]]:
    """MAX-13 (section 2.2): the pairs are edges, and no node is in two."""
    yield pairs_are_edges(g, chosen)
    yield Condition("node-used-once", Over.LEFT, uses(g, chosen) <= 1)
