"""Maximal matchings in any graph. Each edge is one pair, from its lower end."""

from collections.abc import Iterable, Iterator, Mapping

from refimpl.conditions.field_criteria import FieldCriteria
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.matching import size
from refimpl.conditions.pairs import is_matching, uses
from refimpl.conditions.witness import (
    Part,
)
from refimpl.problems.instance import Settings
from refimpl.problems.undirected import MaximalMatching


def is_maximal(g: Graph[F], is_loop: F, chosen: F) -> Iterator[Condition[F]]:
    """MAX-13 (section 2.2): every edge but a loop has a matched end."""
    matched = uses(g, chosen) >= 1
    touched = g.at_tail(matched) | g.at_head(matched)
    yield Condition("no-free-edge", Over.PAIRS, (g.is_edge & ~is_loop).implies(touched))


class MaximalMatchingCriteria(FieldCriteria[MaximalMatching]):
    kind = MaximalMatching
    one_optimum = False

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        return {}

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_matching(g, f["amount"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        return is_maximal(g, f["is_loop"], f["amount"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return size(g, f["amount"])


CRITERIA = MaximalMatchingCriteria()
