"""The Kuhn-Munkres proof that a matching is the heaviest of its size."""

from collections.abc import Iterator

from refimpl.conditions.fields import Condition, F, Graph, Over


def is_heaviest(
    g: Graph[F], gain: F, chosen: F, left_labels: F, right_labels: F, offset: F | int
) -> Iterator[Condition[F]]:
    """HUN-15 (eqs. 1-3, Property 3): a feasible labeling that is tight on the pairs.

    Any matching of k pairs gains at most the sum of all labels plus k * offset, and this one
    gains exactly that. With offset 0 the bound holds for matchings of every size.
    """
    allowed = g.at_tail(left_labels + offset) + g.at_head(right_labels)
    free_left, free_right = g.sum_out(chosen).equals(0), g.sum_in(chosen).equals(0)
    yield Condition("labels-cover-edges", Over.PAIRS, g.is_edge.implies(allowed >= gain))
    yield Condition("pairs-are-tight", Over.PAIRS, (chosen >= 1).implies(allowed <= gain))
    yield Condition("left-labels-not-negative", Over.LEFT, left_labels >= 0)
    yield Condition("right-labels-not-negative", Over.RIGHT, right_labels >= 0)
    yield Condition("free-left-labels-zero", Over.LEFT, free_left.implies(left_labels <= 0))
    yield Condition("free-right-labels-zero", Over.RIGHT, free_right.implies(right_labels <= 0))


def gain_of(weight: F, minimize: bool) -> F:
    """The least weight is the greatest gain, with gain = -weight."""
    return weight * -1 if minimize else weight


def total_weight(g: Graph[F], weight: F, chosen: F) -> F:
    """HUN-14 (eq. 12)."""
    return g.total(weight * chosen, Over.PAIRS)
