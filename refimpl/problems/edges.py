"""Edges as arrays of node positions. Pairs, flows and trees are held the same way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from refimpl.problems.numbers import Exact, Extended, Indices, Mask, Rationals, integers


def indices(positions: Sequence[int]) -> Indices:
    return np.array(positions, dtype=np.int64)


def mask(positions: Sequence[int] | Indices, size: int) -> Mask:
    members = np.zeros(size, dtype=bool)
    members[np.asarray(positions, dtype=np.int64)] = True
    return members


@dataclass(frozen=True, eq=False)
class Edges:
    tails: Indices
    heads: Indices
    weights: Rationals
    unlimited: Mask  # of infinite capacity; the stored weight is then 0

    @classmethod
    def of(cls, tails: Indices, heads: Indices, weights: Rationals | None = None) -> Edges:
        weights = Rationals.ones(len(tails)) if weights is None else weights
        return cls(tails, heads, weights, np.zeros(len(tails), dtype=bool))

    @classmethod
    def pairing(cls, mates: Sequence[int]) -> Edges:
        """An edge from each position to its mate; a negative mate means none."""
        heads = indices(mates)
        tails = np.flatnonzero(heads >= 0)
        return cls.of(tails, heads[tails])

    @classmethod
    def scaled(cls, triples: Sequence[tuple[int, int, int]], denominator: int) -> Edges:
        """Edges from (tail, head, numerator)."""
        tails, heads, numerators = zip(*triples, strict=True) if triples else ((), (), ())
        return cls.of(indices(tails), indices(heads), Rationals(integers(numerators), denominator))

    def __len__(self) -> int:
        return len(self.tails)

    def __iter__(self) -> Iterator[tuple[int, int, Exact]]:
        return zip(self.tails.tolist(), self.heads.tolist(), self.weights.tolist(), strict=True)

    def scaled_triples(self) -> Iterator[tuple[int, int, int]]:
        numerators = self.weights.numerators.tolist()
        return zip(self.tails.tolist(), self.heads.tolist(), numerators, strict=True)

    @cached_property
    def keys(self) -> Indices:
        """One integer per ordered pair, in the order of the pairs."""
        keys: Indices = self.tails << 32
        keys |= self.heads
        return keys

    def take(self, selection: Indices | Mask) -> Edges:
        weights, unlimited = self.weights.take(selection), self.unlimited[selection]
        return Edges(self.tails[selection], self.heads[selection], weights, unlimited)

    def undirected(self) -> Edges:
        """Each edge from its lower end."""
        ends = np.minimum(self.tails, self.heads), np.maximum(self.tails, self.heads)
        return Edges(*ends, self.weights, self.unlimited)

    def both_ways(self) -> Edges:
        """Each edge but the loops as two opposite arcs, sorted."""
        twice = self.take(np.tile(np.flatnonzero(self.tails != self.heads), 2))
        half = len(twice) // 2
        tails, heads = twice.tails.copy(), twice.heads.copy()
        tails[half:], heads[half:] = twice.heads[half:], twice.tails[half:]
        return Edges(tails, heads, twice.weights, twice.unlimited).merged(add=False)

    @cached_property
    def is_sorted(self) -> bool:
        """Whether the pairs rise strictly, so that none repeats."""
        return bool((self.keys[1:] > self.keys[:-1]).all())

    @cached_property
    def has_repeats(self) -> bool:
        return not (self.is_sorted or np.diff(np.sort(self.keys)).all())

    def merged(self, *, add: bool) -> Edges:
        """Sorted, with one edge per ordered pair: repeats are added up, or the first is kept."""
        if not self.has_repeats:
            return self if self.is_sorted else self.take(np.argsort(self.keys))
        _, first, groups = np.unique(self.keys, return_index=True, return_inverse=True)
        kept = self.take(first)
        if not add:
            return kept
        unlimited = mask(groups[self.unlimited], len(kept))
        totals = self.weights.added_by(groups, len(kept))
        totals.numerators[unlimited] = 0
        return Edges(kept.tails, kept.heads, totals, unlimited)

    def first_conflict(self) -> tuple[int, int] | None:
        """Two edges that join the same ordered pair with different weights."""
        if not self.has_repeats:
            return None
        _, first, groups = np.unique(self.keys, return_index=True, return_inverse=True)
        weights = self.weights.numerators
        differing = np.flatnonzero(weights != weights[first[groups]])
        return (int(first[groups[differing[0]]]), int(differing[0])) if differing.size else None

    def find(self, others: Edges) -> Indices:
        """Where each of `others` stands among these sorted edges, or -1."""
        if not len(self):
            return np.full(len(others), -1)
        places = np.minimum(np.searchsorted(self.keys, others.keys), len(self) - 1)
        return np.where(self.keys[places] == others.keys, places, -1)

    def row_starts(self, size: int) -> list[int]:
        """For sorted edges: those out of node u are at `starts[u]` up to `starts[u + 1]`."""
        return list(np.searchsorted(self.tails, np.arange(size + 1)).tolist())

    def neighbours(self, size: int) -> list[list[int]]:
        """For sorted edges: the heads of each tail."""
        starts, heads = self.row_starts(size), self.heads.tolist()
        return [heads[starts[node] : starts[node + 1]] for node in range(size)]


@dataclass(frozen=True, eq=False)
class Entries:
    """Edges before a problem has said what an infinity or a repeat means."""

    tails: Indices
    heads: Indices
    weights: Rationals
    infinite: NDArray[np.int8]  # -1 or 1 for an infinity, whose stored weight is 0

    @classmethod
    def of(cls, tails: Indices, heads: Indices, weights: list[Extended]) -> Entries:
        if set(map(type, weights)) <= {int}:
            return cls(tails, heads, Rationals(integers(weights)), np.zeros(len(tails), np.int8))  # type: ignore[arg-type]
        signs = [int(math.copysign(1, w)) if isinstance(w, float) else 0 for w in weights]
        exact = Rationals.of([0 if isinstance(w, float) else w for w in weights])
        return cls(tails, heads, exact, np.array(signs, dtype=np.int8))

    def take(self, kept: Indices) -> Entries:
        weights = self.weights.take(kept)
        return Entries(self.tails[kept], self.heads[kept], weights, self.infinite[kept])
