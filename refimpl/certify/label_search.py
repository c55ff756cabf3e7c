"""From a bare matching to its labels, or to an exchange that gains.

The least right labels that cover every edge are longest-path distances, found here by
Bellman-Ford with Tarjan's subtree disassembly. Nothing here is trusted.
"""

from collections import deque
from collections.abc import Iterable

import numpy as np

from refimpl.explicit.gains import SHORTLIST, Gains
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, mask
from refimpl.problems.numbers import Rationals, integers, wide_enough

Exchange = list[tuple[int, int]]  # pairs to add; (u, FREE) drops u's pair

_BULK_FROM, _BULK_PASSES = 2000, 40


class LabelSearch:
    def __init__(self, instance: Assignment, pairs: Edges, mates: Mates) -> None:
        self._gains, self._mates = Gains(instance), mates
        self._own_gain = [0] * len(instance.left)
        own = self._gains.raw[instance.graph.find(pairs)].tolist()
        for u, gain in zip(pairs.tails.tolist(), own, strict=True):
            self._own_gain[u] = gain + self._gains.bonus
        self._left = list(self._own_gain)
        self._right = [0] * len(instance.right)
        self._right_array = self._gains.zero_right_labels()
        # A left node's parent is the one that last bid up its mate.
        self._parent: dict[int, int] = {}
        self._children: dict[int, set[int]] = {}
        self._due = set(range(len(instance.left)))

    def run(self) -> dict[str, Rationals] | Exchange:
        if self._settle_in_bulk():
            return self._gains.witness(self._left, self._right)
        queue = deque(range(len(self._left)))
        while queue:
            u = queue.popleft()
            if u not in self._due:
                continue
            self._due.remove(u)
            if self._left[u] < 0:
                return self._exchange(u, FREE)
            for gain, v in self._uncovered(u):
                holder = self._mates.of_right[v]
                if holder == FREE or not self._detach(holder, unless_above=u):
                    return self._exchange(u, v)
                self._right[v] = self._right_array[v] = gain - self._left[u]
                self._left[holder] = self._own_gain[holder] - self._right[v]
                self._parent[holder] = u
                self._children.setdefault(u, set()).add(holder)
                if holder not in self._due:
                    self._due.add(holder)
                    queue.append(holder)
        return self._gains.witness(self._left, self._right)

    def _settle_in_bulk(self) -> bool:
        """On a large sparse graph, a few whole rounds in numpy usually find the labels sooner."""
        gains, graph = self._gains, self._gains.instance.graph
        if not _BULK_FROM <= len(graph) <= 2 * SHORTLIST * len(self._left):
            return False
        starts, holders = (
            np.array(graph.row_starts(len(self._left))),
            np.array(self._mates.of_right),
        )
        own = wide_enough(integers(self._own_gain), gains.bound)
        left, right, due = own.copy(), gains.zero_right_labels(), np.arange(len(own))
        budget = _BULK_PASSES * len(graph)
        while len(due) and budget > 0:
            widths = starts[due + 1] - starts[due]
            edges = np.arange(widths.sum()) + np.repeat(
                starts[due] - (np.cumsum(widths) - widths), widths
            )
            bids, heads = (
                gains.raw[edges] + np.repeat(gains.bonus - left[due], widths),
                graph.heads[edges],
            )
            higher = np.flatnonzero(bids > right[heads])
            np.maximum.at(right, heads[higher], bids[higher])
            raised = np.flatnonzero(mask(heads[higher], len(right)))
            due = holders[raised]
            left[due] = own[due] - right[raised]
            if (due == FREE).any() or (left[due] < 0).any():
                return False
            budget -= len(edges) + _BULK_FROM + len(right) // 50
        if len(due) or (left < 0).any():
            return False
        self._left, self._right = left.tolist(), right.tolist()
        return True

    def _uncovered(self, u: int) -> Iterable[tuple[int, int]]:
        row, label, right = self._gains.rows[u], self._left[u], self._right
        if not row.is_complete and row.shortlist[-1][0] > label:
            bonus = self._gains.bonus
            found = np.flatnonzero(row.raw_gains - self._right_array[row.heads] > label - bonus)
            return zip(
                (row.raw_gains[found] + bonus).tolist(), row.heads[found].tolist(), strict=True
            )
        uncovered = []
        for gain, v in row.shortlist:
            if gain <= label:
                break
            if gain - right[v] > label:
                uncovered.append((gain, v))
        return uncovered

    def _detach(self, top: int, unless_above: int) -> bool:
        """Set aside the nodes below `top`, whose labels must fall again. False on a cycle."""
        below = [top]
        for node in below:
            if node == unless_above:
                return False
            below.extend(self._children.get(node, ()))
        if top in self._parent:
            self._children[self._parent[top]].discard(top)
        for node in below:
            self._children.pop(node, None)
            self._parent.pop(node, None)
        self._due.difference_update(below[1:])
        return True

    def _exchange(self, u: int, v: int) -> Exchange:
        closes_cycle = FREE if v == FREE else self._mates.of_right[v]
        moves = [(u, v)]
        while u != closes_cycle and u in self._parent:
            u, v = self._parent[u], self._mates.of_left[u]
            moves.append((u, v))
        return moves[::-1]
