"""From a bare matching to its labels, or to an exchange that gains.

The least right labels that cover every edge are longest-path distances, found here by
Bellman-Ford with Tarjan's subtree disassembly. Nothing here is trusted.
"""

from collections import deque
from collections.abc import Iterable

import numpy as np

from refimpl.explicit.gains import SHORTLIST, Gains
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.explicit.ranges import ranges
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Indices, Integers, Rationals, integers, wide_enough

Exchange = list[tuple[int, int]]  # pairs to add; (u, FREE) drops u's pair

_BULK_FROM, _BULK_PASSES, _BULK_WIDTH = 2000, 40, 2 * SHORTLIST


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
        """If few edges can matter, some whole rounds in numpy usually find the labels sooner."""
        gains, graph = self._gains, self._gains.instance.graph
        own = wide_enough(integers(self._own_gain), gains.bound)
        floor, tails, heads, raw = 0, graph.tails, graph.heads, gains.raw
        if len(graph) < _BULK_FROM:
            return False
        if len(graph) > _BULK_WIDTH * len(own):
            # While every left label stays above a floor, no edge below that floor can bid.
            floor = max(0, 2 * int(own.min()) - int(own.max()))
            may_bid = raw > floor - gains.bonus
            if np.count_nonzero(may_bid) > _BULK_WIDTH * len(own):
                return False
            kept = np.flatnonzero(may_bid)
            tails, heads, raw = tails[kept], heads[kept], raw[kept]
        starts = np.searchsorted(tails, np.arange(len(own) + 1))
        holders = np.array(self._mates.of_right)
        left, right, due = own.copy(), gains.zero_right_labels(), np.arange(len(own))
        budget, bid_at, falls = _BULK_PASSES * len(tails), own.copy(), np.zeros_like(own)
        while len(due) and budget > 0:
            bid_at[due], falls[due] = left[due], 0
            edges, widths = ranges(starts, due)
            bids = raw.take(edges) + np.repeat(gains.bonus - left[due], widths)
            ends = heads.take(edges)
            higher = np.flatnonzero(bids > right.take(ends))
            np.maximum.at(right, raised := ends[higher], bids[higher])
            outbid = holders[raised]
            left[outbid] = lowered = own[outbid] - right[raised]
            if (outbid == FREE).any() or (lowered < floor).any():
                return False
            falls[outbid] = bid_at[outbid] - lowered
            due = _fallen_furthest(falls)
            budget -= len(edges) + _BULK_FROM + len(own) // 20
        if len(due) or (left < floor).any():
            return False
        self._left, self._right = left.tolist(), right.tolist()
        return True

    def _uncovered(self, u: int) -> Iterable[tuple[int, int]]:
        gains, label, right = self._gains, self._left[u], self._right
        starts, heads, listed = gains.shortlists
        start, stop, row = starts[u], starts[u + 1], slice(gains.starts[u], gains.starts[u + 1])
        if stop - start < row.stop - row.start and listed[stop - 1] > label:
            raw, ends = gains.raw[row], gains.instance.graph.heads[row]
            found = np.flatnonzero(raw - self._right_array[ends] > label - gains.bonus)
            return zip((raw[found] + gains.bonus).tolist(), ends[found].tolist(), strict=True)
        uncovered = []
        for place in range(start, stop):
            if listed[place] <= label:
                break
            if listed[place] - right[heads[place]] > label:
                uncovered.append((listed[place], heads[place]))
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


def _fallen_furthest(falls: Integers) -> Indices:
    """A label that fell a little is likely to be overtaken by a greater fall, so it can wait."""
    due = np.flatnonzero(falls > 0)
    if len(due) < _BULK_FROM // 10:
        return due
    sample = np.sort(falls[due[:: len(due) // 100]])
    return due.compress(falls[due] >= sample[len(sample) * 3 // 4])
