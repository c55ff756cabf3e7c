"""Assignments in which a node may be in several pairs, though a pair still counts once.

A chosen pair cannot be taken again, so it may escape the cover and gain more than its labels.
"""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from refimpl.conditions.assignment import AssignmentCriteria, gain_of
from refimpl.conditions.criteria import Optimum
from refimpl.conditions.exact import Exactly
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.layout import Layout
from refimpl.conditions.pairs import pairs_are_edges
from refimpl.problems.answers import Claim
from refimpl.problems.bipartite import Assignment
from refimpl.problems.instance import Settings


def is_within_capacities(
    g: Graph[F], chosen: F, left_places: F, right_places: F
) -> Iterator[Condition[F]]:
    yield pairs_are_edges(g, chosen)
    yield Condition("pairs-count-once", Over.PAIRS, chosen <= 1)
    yield Condition("left-within-capacity", Over.LEFT, g.sum_out(chosen) <= left_places)
    yield Condition("right-within-capacity", Over.RIGHT, g.sum_in(chosen) <= right_places)


def is_largest(
    g: Graph[F], chosen: F, is_full: tuple[F, F], cover: tuple[F, F]
) -> Iterator[Condition[F]]:
    """No answer has more pairs than the cover has places, plus the edges that it misses."""
    tail, head, is_pair = g.at_tail(cover[0]), g.at_head(cover[1]), chosen >= 1
    is_spare = g.is_edge & ~is_pair
    yield Condition("cover-touches-spare-edges", Over.PAIRS, is_spare.implies(tail | head))
    yield Condition("cover-takes-one-end", Over.PAIRS, is_pair.implies(~(tail & head)))
    yield Condition("left-cover-is-full", Over.LEFT, cover[0].implies(is_full[0]))
    yield Condition("right-cover-is-full", Over.RIGHT, cover[1].implies(is_full[1]))


def is_heaviest(
    g: Graph[F], gain: F, chosen: F, is_full: tuple[F, F], labels: tuple[F, F]
) -> Iterator[Condition[F]]:
    """No answer gains more than each label times its places, plus each edge's surplus over them."""
    left, right = labels
    allowed, is_pair = g.at_tail(left) + g.at_head(right), chosen >= 1
    is_spare = g.is_edge & ~is_pair
    yield Condition("labels-cover-spare-edges", Over.PAIRS, is_spare.implies(allowed >= gain))
    yield Condition("pairs-reach-labels", Over.PAIRS, is_pair.implies(allowed <= gain))
    yield Condition("left-labels-not-negative", Over.LEFT, left >= 0)
    yield Condition("right-labels-not-negative", Over.RIGHT, right >= 0)
    yield Condition("unfilled-left-labels-zero", Over.LEFT, is_full[0] | (left <= 0))
    yield Condition("unfilled-right-labels-zero", Over.RIGHT, is_full[1] | (right <= 0))


class CapacityCriteria(AssignmentCriteria):
    def layout(self, instance: Assignment, claim: Claim) -> Layout:
        layout, (left, right) = super().layout(instance, claim), map(Exactly.of, instance.places)
        return Layout(layout.graph, layout.fields | {"left_places": left, "right_places": right})

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_within_capacities(g, f["amount"], f["left_places"], f["right_places"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        chosen, gain = f["amount"], gain_of(f["weight"], settings.minimize)
        is_full = g.sum_out(chosen) >= f["left_places"], g.sum_in(chosen) >= f["right_places"]
        if not settings.any_size:
            yield from is_largest(g, chosen, is_full, (f["left_cover"], f["right_cover"]))
            gain = gain - f["offset"]  # the same for all answers of this size
        yield from is_heaviest(g, gain, chosen, is_full, (f["left_labels"], f["right_labels"]))

    def details(self, statement: FieldStatement[Assignment], optimum: Optimum) -> dict[str, object]:
        """If the side with fewer places is not full, its nodes outside the cover cannot be."""
        instance, graph = statement.instance, statement.instance.graph
        if instance.any_size or instance.is_full(len(optimum.statement.edges)):
            return {}
        near = int(instance.places[0].total() > instance.places[1].total())
        side, ends = ("left", "right")[near], (graph.tails, graph.heads)
        own, others = instance.places[near], instance.places[1 - near]
        crowded = ~optimum.witness.vectors[f"{side}_cover"].support & own.support
        edges_in = np.bincount(ends[1 - near][crowded[ends[near]]], minlength=len(others))
        crowd = {
            "side": side,
            "nodes": (instance.left, instance.right)[near].among(crowded),
            "places": int(own.take(crowded).total()),
            "most_pairs": sum(map(min, edges_in.tolist(), others.tolist())),
        }
        return {"unfilled_places": crowd}


CRITERIA = CapacityCriteria()
