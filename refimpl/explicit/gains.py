"""An assignment's edges as whole gains to maximise, laid out for label searches."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from refimpl.problems.bipartite import Assignment
from refimpl.problems.numbers import Indices, Integers, Rationals, integers, wide_enough

SHORTLIST = 24


class Shortlists(NamedTuple):
    """Each left node's best edges, best first: those of u are at `starts[u]` up to `starts[u + 1]`.

    Right labels are never negative, so a search can read a row from its best gain down and stop
    early. Only a row that is wide enough to repay numpy keeps edges off its shortlist.
    """

    starts: list[int]
    heads: list[int]
    gains: list[int]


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
        self.raw: Integers = -weights if instance.minimize else weights  # without the bonus
        self.starts = graph.row_starts(len(instance.left))

    @cached_property
    def shortlists(self) -> Shortlists:
        graph, listed = self.instance.graph, self._listed()
        best_first = listed[np.argsort(self.raw[listed], kind="stable")[::-1]]
        edges = best_first[np.argsort(graph.tails[best_first], kind="stable")]
        starts = np.searchsorted(graph.tails[edges], np.arange(len(self.starts)))
        gains = self.raw[edges] + self.bonus
        return Shortlists(starts.tolist(), graph.heads[edges].tolist(), gains.tolist())

    def _listed(self) -> Indices:
        is_listed = np.ones(len(self.raw), dtype=bool)
        widest_listed = max(2 * SHORTLIST, len(self.instance.right) // 16)
        for u in np.flatnonzero(np.diff(self.starts) > widest_listed).tolist():
            row = slice(self.starts[u], self.starts[u + 1])
            is_listed[row] = False
            is_listed[row][self.raw[row].argpartition(-SHORTLIST)[-SHORTLIST:]] = True
        return np.flatnonzero(is_listed)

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
