"""Diagrams as plain arrays, for counting, listing, drawing and storing them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from refimpl.relations.manager import Bdd
from refimpl.relations.space import Space
from refimpl.relations.variables import Variable

FALSE, TRUE = 0, 1


@dataclass(frozen=True)
class Flat:
    """Node 0 is false and node 1 true; the others follow their children. No edge is negated."""

    space: Space
    levels: list[int]
    lows: list[int]
    highs: list[int]
    roots: list[int]

    @classmethod
    def of(cls, space: Space, roots: Sequence[Bdd]) -> Flat:
        bottom = len(space.levels)
        levels, lows, highs = [bottom, bottom], [FALSE, TRUE], [FALSE, TRUE]
        numbers = {int(space.false): FALSE, int(space.true): TRUE}
        stack = list(roots)
        while stack:
            node = stack[-1]
            if int(node) in numbers:
                stack.pop()
                continue
            # dd's `low` and `high` ignore the complement bit.
            children = (~node.low, ~node.high) if node.negated else (node.low, node.high)
            waiting = [child for child in children if int(child) not in numbers]
            stack.extend(waiting)
            if not waiting:
                numbers[int(node)] = len(levels)
                levels.append(node.level)
                lows.append(numbers[int(children[0])])
                highs.append(numbers[int(children[1])])
        return cls(space, levels, lows, highs, [numbers[int(root)] for root in roots])

    def counts(self, variables: Sequence[Variable]) -> list[int]:
        """How many tuples of codes satisfy each root. CUDD's own count is a float."""
        counted = [variable in variables for variable, _ in self.space.levels]
        above = [0, *np.cumsum(counted).tolist()]
        depth = [above[level] for level in self.levels]
        below = [0, 1]
        for node in range(2, len(self.levels)):
            children = self.lows[node], self.highs[node]
            below.append(sum(below[c] << (depth[c] - depth[node] - 1) for c in children))
        return [below[root] << depth[root] for root in self.roots]

    def holds(self, codes: dict[Variable, int]) -> list[bool]:
        """Each root's value at one tuple of codes."""
        values = []
        for root in self.roots:
            node = root
            while node > TRUE:
                variable, bit = self.space.levels[self.levels[node]]
                node = (self.highs if codes[variable] >> bit & 1 else self.lows)[node]
            values.append(node == TRUE)
        return values

    def first(self, variables: Sequence[Variable]) -> tuple[int, ...] | None:
        """One tuple that satisfies the first root."""
        node, codes = self.roots[0], dict.fromkeys(variables, 0)
        while node > TRUE:
            if self.lows[node] != FALSE:
                node = self.lows[node]
                continue
            variable, bit = self.space.levels[self.levels[node]]
            codes[variable] |= 1 << bit
            node = self.highs[node]
        return tuple(codes.values()) if node == TRUE else None
