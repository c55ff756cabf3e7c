"""Between arrays and diagrams, a whole level at a time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from refimpl.problems.numbers import Indices, Integers, Mask, magnitude, wide_enough
from refimpl.relations.flat import FALSE, TRUE, Flat
from refimpl.relations.manager import Bdd
from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable


class Encoder:
    """Builds diagrams on some distinct tuples of codes, given as one array per variable."""

    def __init__(self, space: Space, codes: Mapping[Variable, Indices]) -> None:
        self._space, self._variables = space, tuple(codes)
        levels = [(variable, bit) for variable, bit in space.levels if variable in codes]
        keys = sum(_spread(column, variable, levels) for variable, column in codes.items())
        self._order = np.argsort(keys)
        keys = np.asarray(keys)[self._order]
        # The trie of the keys, from the bottom: each entry's slot among its parents' children.
        self._steps: list[tuple[Bdd, Indices, int]] = []
        for variable, bit in reversed(levels if len(keys) else []):
            prefixes = keys >> 1
            starts = np.concatenate(([True], prefixes[1:] != prefixes[:-1]))
            slots = (np.cumsum(starts) - 1) * 2 + (keys & 1)
            keys = prefixes[starts]
            self._steps.append((space.literals[variable][bit], slots, len(keys)))

    def relation(self) -> Relation:
        """Holds for just these tuples."""
        return Relation(self._space, self._node(np.ones(len(self._order), bool)), self._variables)

    def table(self, values: Integers) -> Table:
        """Has these values at these tuples, and 0 elsewhere."""
        values = values[self._order]
        width = magnitude(values).bit_length() + 1
        bits = [self._node((values >> place & 1).astype(bool)) for place in range(width)]
        return Table(self._space, bits, self._variables)

    def _node(self, members: Mask) -> Bdd:
        space, ite = self._space, self._space.bdd.ite
        if not members.any():
            return space.false
        nodes, numbers = [space.false, space.true], members.astype(np.int64)
        for literal, slots, parents in self._steps:
            children = np.zeros(2 * parents, dtype=np.int64)
            children[slots] = numbers
            pairs, numbers = _distinct(
                children[0::2] * len(nodes) + children[1::2], len(nodes) ** 2
            )
            lows, highs = (half.tolist() for half in np.divmod(pairs, len(nodes)))
            nodes = [ite(literal, nodes[h], nodes[lo]) for lo, h in zip(lows, highs, strict=True)]
        return nodes[numbers[0]]


def _spread(codes: Indices, variable: Variable, levels: list[tuple[Variable, int]]) -> Indices:
    """Move each bit of the codes to its level's place in a key."""
    every = np.arange(int(codes.max(initial=0)) + 1)
    spread = np.zeros_like(every)
    for place, (owner, bit) in enumerate(reversed(levels)):
        if owner == variable:
            spread |= (every >> bit & 1) << place
    return spread[codes]


def _distinct(pairs: Indices, limit: int) -> tuple[Indices, Indices]:
    """The distinct values, with 0 (the false node) always first, and each entry's rank in them."""
    if limit <= 4 * len(pairs):
        seen = np.zeros(limit, dtype=bool)
        seen[0] = seen[pairs] = True
        return np.flatnonzero(seen), (np.cumsum(seen) - 1)[pairs]
    values, ranks = np.unique(np.append(pairs, 0), return_inverse=True)
    return values, ranks[:-1]


def tuples_of(relation: Relation) -> list[Indices]:
    """The tuples in a relation, as one array of codes per variable."""
    flat = Flat.of(relation.space, [relation.node])
    levels, lows, highs = map(np.array, (flat.levels, flat.lows, flat.highs))
    nodes = np.array([root for root in flat.roots if root != FALSE], dtype=np.int64)
    codes = {variable: np.zeros(len(nodes), dtype=np.int64) for variable in relation.variables}
    for level, (variable, bit) in enumerate(relation.space.levels):
        if variable in codes:
            tested = levels[nodes] == level
            low, high = (np.where(tested, child[nodes], nodes) for child in (lows, highs))
            zeros, ones = np.flatnonzero(low), np.flatnonzero(high)
            nodes = np.concatenate((low[zeros], high[ones]))
            codes = {var: column[np.concatenate((zeros, ones))] for var, column in codes.items()}
            codes[variable][len(zeros) :] |= 1 << bit
    order = np.lexsort(list(codes.values())[::-1])
    return [column[order] for column in codes.values()]


def values_of(table: Table, codes: Sequence[Indices]) -> Integers:
    """A table's entries at the given tuples."""
    flat = Flat.of(table.space, table.bits)
    levels, children = np.array(flat.levels), np.array([flat.lows, flat.highs])
    columns = dict(zip(table.variables, codes, strict=True))
    nodes = np.repeat(np.array(flat.roots)[:, None], len(codes[0]), axis=1)
    for level, (variable, bit) in enumerate(table.space.levels):
        if variable in columns:
            onward = children[columns[variable] >> bit & 1, nodes]
            nodes = np.where(levels[nodes] == level, onward, nodes)
    digits = wide_enough((nodes == TRUE).astype(np.int64), 2 ** len(table.bits))
    values: Integers = -digits[-1]
    for digit in digits[-2::-1]:
        values = values * 2 + digit
    return values
