"""An instance and an answer side by side, as the fields that the conditions read."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from refimpl.conditions.exact import ExactGraph, Exactly
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Indices, Integers, Mask


@dataclass(frozen=True, eq=False)
class Layout:
    """The pairs are the edges, followed by whatever else the answer mentions."""

    graph: ExactGraph
    fields: dict[str, Exactly]

    @classmethod
    def of(cls, edges: Edges, used: Edges, left_size: int, right_size: int) -> Layout:
        places = edges.find(used)
        strays = used.take(places < 0).merged(add=False)
        if len(strays):
            places = np.where(places < 0, len(edges) + strays.find(used), places)
        size, weights = len(edges) + len(strays), edges.weights
        tails, heads = _joined(edges.tails, strays.tails), _joined(edges.heads, strays.heads)
        nothing = np.zeros(len(strays), dtype=np.int64)
        weight = _joined(weights.numerators, nothing)
        fields = {
            "weight": Exactly(weight, weights.denominator, weights.bound),
            "unlimited": Exactly.of(_padded(edges.unlimited, size)),
            "is_loop": Exactly.of(np.equal(tails, heads)),
            "amount": Exactly.of(used.weights.added_by(places, size)),
        }
        is_edge = Exactly.of(_padded(np.ones(len(edges), dtype=bool), size))
        return cls(ExactGraph(tails, heads, left_size, right_size, is_edge), fields)

    def pair(self, index: int) -> tuple[int, int]:
        return int(self.graph.tails[index]), int(self.graph.heads[index])


def _joined(first: Integers, second: Indices) -> Integers:
    return np.concatenate((first, second.astype(first.dtype))) if len(second) else first


def _padded(members: Mask, size: int) -> Mask:
    return np.pad(members, (0, size - len(members))) if size > len(members) else members
