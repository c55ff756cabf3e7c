"""Bipartite matchings, and König's proof that one is as large as possible.

`chosen` says how many times the answer lists each pair.
"""

from collections.abc import Iterator

from refimpl.conditions.fields import Condition, F, Graph, Over


def pairs_are_edges(g: Graph[F], chosen: F) -> Condition[F]:
    return Condition("pairs-are-edges", Over.PAIRS, (chosen >= 1).implies(g.is_edge))


def is_matching(g: Graph[F], chosen: F) -> Iterator[Condition[F]]:
    """HUN-14 (eq. 13): the pairs are edges, and no node is in two."""
    yield pairs_are_edges(g, chosen)
    yield Condition("left-used-once", Over.LEFT, g.sum_out(chosen) <= 1)
    yield Condition("right-used-once", Over.RIGHT, g.sum_in(chosen) <= 1)


def is_largest(g: Graph[F], chosen: F, left_cover: F, right_cover: F) -> Iterator[Condition[F]]:
    """HUN-16: a set of nodes touches every edge and has just one node per pair."""
    tail, head = g.at_tail(left_cover), g.at_head(right_cover)
    yield Condition("cover-touches-edges", Over.PAIRS, g.is_edge.implies(tail | head))
    yield Condition("cover-takes-one-end", Over.PAIRS, (chosen >= 1).implies(~(tail & head)))
    yield Condition("left-cover-is-matched", Over.LEFT, left_cover <= g.sum_out(chosen))
    yield Condition("right-cover-is-matched", Over.RIGHT, right_cover <= g.sum_in(chosen))


def size(g: Graph[F], chosen: F) -> F:
    return g.total(chosen, Over.PAIRS)
