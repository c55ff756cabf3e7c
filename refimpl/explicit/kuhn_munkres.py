"""The Kuhn-Munkres algorithm, in its shortest-path form: one search over slacks per left node."""

from heapq import heappop, heappush

import numpy as np

from refimpl.explicit.gains import Gains
from refimpl.explicit.hopcroft_karp import FREE, Mates, alternating_search
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Integers

# What a queue entry stands for.
_SHORTLISTED, _NEAREST_OF_WIDE, _REST_OF_ROW = range(3)


class _WideScans:
    """Distances found by reading whole rows with numpy. Only the least is in the queue."""

    def __init__(self, gains: Gains, right_keys: Integers) -> None:
        self._gains, self._right_keys = gains, right_keys.copy()
        self._keys = np.full_like(right_keys, gains.bound // 2)
        self._came_from = np.zeros(len(right_keys), dtype=np.int64)

    def scan(self, u: int, base: int) -> None:
        row = self._gains.rows[u]
        everywhere = len(row.heads) == len(self._keys)
        at = slice(None) if everywhere else row.heads
        keys = self._right_keys[at] - 2 * (row.raw_gains - (base - self._gains.bonus))
        nearer = np.flatnonzero(keys < self._keys[at])
        heads = row.heads[nearer]
        self._keys[heads], self._came_from[heads] = keys[nearer], u

    def close(self, v: int) -> None:
        self._keys[v], self._right_keys[v] = self._gains.bound // 2, self._gains.bound * 3 // 4

    def nearest(self) -> tuple[int, int, int, int]:
        v = int(self._keys.argmin())
        self.latest = int(self._keys[v]) // 2, _NEAREST_OF_WIDE, v, int(self._came_from[v])
        return self.latest


class _Labeling:
    """Feasible labels and a tight matching on the left nodes taken in so far."""

    def __init__(self, instance: Assignment) -> None:
        self.gains, self.mates = Gains(instance), Mates(instance)
        self.left = [max(0, row.shortlist[0][0]) if row.shortlist else 0 for row in self.gains.rows]
        self.right = [0] * len(instance.right)
        # Twice the label, plus 1 if matched: among equally near nodes a free one comes first.
        self.right_keys = self.gains.zero_right_labels()

    def take_in(self, root: int) -> None:
        """Match `root`, or lower some left label to 0 and let that node go free."""
        alpha, (u, v), settled = self._search(root)
        self.left[root] -= alpha
        for reached, (distance, _) in settled.items():
            self.left[self.mates.of_right[reached]] -= alpha - distance
            self.right[reached] += alpha - distance
            self.right_keys[reached] = 2 * self.right[reached] + 1
        if v != FREE:
            self.right_keys[v] = 1
        while True:
            given_up, self.mates.of_left[u] = self.mates.of_left[u], v
            if v != FREE:
                self.mates.of_right[v] = u
            if u == root:
                return
            u, v = settled[given_up][1], given_up

    def _search(self, root: int) -> tuple[int, tuple[int, int], dict[int, tuple[int, int]]]:
        """Dijkstra: how far the nearest end is, its last pair, and the right nodes before it."""
        rows, left, right, mate_of = self.gains.rows, self.left, self.right, self.mates.of_right
        limit, end = left[root], (root, FREE)
        queue: list[tuple[int, int, int, int]] = []
        queued: dict[int, int] = {}
        settled: dict[int, tuple[int, int]] = {}
        wide: _WideScans | None = None
        u, distance = root, 0
        while True:
            base = distance + left[u]
            if base < limit:
                limit, end = base, (u, FREE)
            for gain, v in rows[u].shortlist:
                if base - gain >= limit:
                    break
                reach = base - gain + right[v]
                if reach < limit and reach < queued.get(v, limit):
                    if mate_of[v] == FREE:
                        limit, end = reach, (u, v)
                    else:
                        queued[v] = reach
                        heappush(queue, (reach, _SHORTLISTED, v, u))
            else:
                if not rows[u].is_complete:
                    heappush(queue, (base - gain, _REST_OF_ROW, base, u))
            while True:
                if not queue or queue[0][0] >= limit:
                    return limit, end, settled
                distance, kind, v, u = entry = heappop(queue)
                if kind == _NEAREST_OF_WIDE and wide and entry is not wide.latest:
                    continue
                if kind != _SHORTLISTED:
                    wide = wide or _WideScans(self.gains, self.right_keys)
                    if kind == _REST_OF_ROW:
                        wide.scan(u, base=v)
                    elif mate_of[v] == FREE:
                        return distance, (u, v), settled
                    else:
                        wide.close(v)
                    heappush(queue, wide.nearest())
                if kind != _REST_OF_ROW and v not in settled:
                    break
            settled[v], u = (distance, u), mate_of[v]


def kuhn_munkres(instance: Assignment) -> Solution:
    labeling = _Labeling(instance)
    for root in range(len(instance.left)):
        labeling.take_in(root)
    vectors = labeling.gains.witness(labeling.left, labeling.right)
    if not instance.any_size:
        vectors |= alternating_search(instance, labeling.mates).cover(instance)
    return Solution(Claim(Edges.pairing(labeling.mates.of_left)), Witness(vectors))
