"""The Kuhn-Munkres proof that a matching is the heaviest of its size."""

import importlib
from collections.abc import Iterable, Iterator, Mapping

from refimpl.conditions.criteria import Optimum
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.matching import COVER, PairsCriteria, is_largest
from refimpl.conditions.witness import (
    LEFT_NUMBERS,
    NUMBER,
    RIGHT_NUMBERS,
    Part,
)
from refimpl.problems.answers import Claim
from refimpl.problems.bipartite import Assignment
from refimpl.problems.instance import Settings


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


class AssignmentCriteria(PairsCriteria[Assignment]):
    kind = Assignment

    def statement(self, instance: Assignment, claim: Claim) -> FieldStatement[Assignment]:
        """Capacities and a price have conditions of their own, which load only where they apply."""
        if not instance.options:
            return FieldStatement(self, instance, claim)
        option = "capacities" if instance.has_capacities else "unmatched"
        criteria = importlib.import_module(f"refimpl.conditions.{option}").CRITERIA
        return FieldStatement(criteria, instance, claim)

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        labels = {"left_labels": LEFT_NUMBERS, "right_labels": RIGHT_NUMBERS}
        return labels if settings.any_size else {**labels, "offset": NUMBER, **COVER}

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        if not settings.any_size:
            yield from is_largest(g, f["amount"], f["left_cover"], f["right_cover"])
        gain = gain_of(f["weight"], settings.minimize)
        offset: F | int = 0 if settings.any_size else f["offset"]
        yield from is_heaviest(g, gain, f["amount"], f["left_labels"], f["right_labels"], offset)

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return total_weight(g, f["weight"], f["amount"])

    def may_be_rounding(self, statement: FieldStatement[Assignment], optimum: Optimum) -> bool:
        """A missing pair is no rounding."""
        return statement.instance.any_size or len(statement.edges) == len(optimum.statement.edges)


CRITERIA = AssignmentCriteria()
