"""An assignment's edges as whole gains to maximise, laid out for label searches."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from refimpl.problems.bipartite import Assignment
from refimpl.problems.numbers import Indices, Integers, Rationals, integers, wide_enough

SHORTLIST = 24


class Row(NamedTuple):
    """The edges of one left node.

    Right labels are never negative, so a search can read a row from its best gain down and stop
    early. Only a row that is wide enough to repay numpy keeps edges off its shortlist.
    """

    shortlist: list[tuple[int, int]]  # (gain, right node), best first
    is_complete: bool
    heads: Indices
    raw_gains: Integers  # without the bonus


class Gains:
    """Every gain gets a bonus so large that one more pair outweighs any choice of pairs.

    That turns "largest, then heaviest" into plain "heaviest". With `any_size` the bonus is 0.
    """

    def __init__(self, instance: Assignment) -> None:
        self.instance, graph = instance, instance.graph
        most_pairs = min(len(instance.left), len(instance.right))
        self.bonus = 0 if instance.any_size else (2 * most_pairs + 1) * graph.weights.bound + 1
        # Labels and distances stay below twice the greatest gain; searches double and add a few.
        self.bound = 32 * (self.bonus + graph.weights.bound + 1)
        weights = wide_enough(graph.weights.numerators, self.bound)
        self.raw: Integers = -weights if instance.minimize else weights

    @cached_property
    def rows(self) -> list[Row]:
        starts = self.instance.graph.row_starts(len(self.instance.left))
        return [self._row(start, stop) for start, stop in pairwise(starts)]

    def _row(self, start: int, stop: int) -> Row:
        heads, gains = self.instance.graph.heads[start:stop], self.raw[start:stop]
        is_complete = stop - start <= max(2 * SHORTLIST, len(self.instance.right) // 16)
        best = slice(None) if is_complete else np.argpartition(gains, -SHORTLIST)[-SHORTLIST:]
        entries = zip((gains[best] + self.bonus).tolist(), heads[best].tolist(), strict=True)
        return Row(sorted(entries, reverse=True), is_complete, heads, gains)

    def zero_right_labels(self) -> Integers:
        return wide_enough(np.zeros(len(self.instance.right), dtype=np.int64), self.bound)

    def witness(self, left: list[int], right: list[int]) -> dict[str, Rationals]:
        """Labels for the gains without the bonus, which moves into the offset."""
        scale = self.instance.graph.weights.denominator
        floor = 0 if self.instance.any_size else min(left, default=0)
        vectors = {
            "left_labels": Rationals(integers([label - floor for label in left]), scale),
            "right_labels": Rationals(integers(right), scale),
        }
        if not self.instance.any_size:
            vectors["offset"] = Rationals(integers([floor - self.bonus]), scale)
        return vectors
