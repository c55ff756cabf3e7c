"""One answered graph of a union, and how the edges of several are put together."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from refimpl.problems.answers import Claim
from refimpl.problems.edges import Edges, Entries, indices
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Indices, Rationals


class Piece(NamedTuple):
    instance: Instance
    claim: Claim
    tolerance: Fraction

    @property
    def parts(self) -> tuple[bool, bool]:
        """Whether it claims edges, and whether a cut."""
        return self.claim.edges is not None, self.claim.cut is not None

    @property
    def scale(self) -> int:
        """In the union, its numbers are this many times as great, and so whole."""
        return self.instance.listed.weights.denominator


def firsts(sides: Sequence[Nodes]) -> Indices:
    """Where the nodes of each begin in the union, and then their total."""
    return indices([0, *accumulate(map(len, sides))])


def side_by_side(parts: Sequence[Edges], left: Indices, right: Indices) -> Edges:
    """With each part's numerators for its weights."""
    sizes = list(map(len, parts))
    return Edges(
        np.concatenate([part.tails for part in parts]) + np.repeat(left[: len(parts)], sizes),
        np.concatenate([part.heads for part in parts]) + np.repeat(right[: len(parts)], sizes),
        Rationals(np.concatenate([part.weights.numerators for part in parts])),
        np.concatenate([part.unlimited for part in parts]),
    )


def as_entries(edges: Edges) -> Entries:
    return Entries(edges.tails, edges.heads, edges.weights, edges.unlimited.astype(np.int8))


def state_their_values(pieces: Sequence[Piece], scaled: Rationals) -> bool:
    """Whether each piece that states a value states this one."""
    return all(
        abs(piece.claim.value * piece.scale - value) <= abs(value) * piece.tolerance
        for piece, value in zip(pieces, scaled.numerators.tolist(), strict=True)
        if piece.claim.value is not None
    )
