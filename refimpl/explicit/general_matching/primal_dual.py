"""A heaviest matching in any graph, after Edmonds, "Maximum matching and a polyhedron".

Every free node is the root of an alternating tree of tight edges. A clock drives the labels:
those of outer nodes fall, those of inner nodes rise, and a blossom's own label makes up for its
nodes, so that its edges stay tight. The clock stops whenever an edge becomes tight or an inner
blossom's label reaches 0. One of four steps follows: grow, shrink, expand or augment.

Gains are doubled. Then the nodes of all trees have labels of one parity, and every time is whole.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from refimpl.explicit.general_matching.blossoms import (
    INNER,
    OUTER,
    UNREACHED,
    Blossom,
    Link,
    Nesting,
)
from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.general_matching import NONE

Edge = tuple[int, int, int]  # both ends, and the gain


class Alarms:
    """When to look at an edge or a blossom again. An alarm may ring early, but never late."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, int | Blossom]] = []
        self._earliest: dict[int | Blossom, int] = {}
        self._order = count()

    def set(self, time: int | None, subject: int | Blossom) -> None:
        if time is not None and time < self._earliest.get(subject, time + 1):
            self._earliest[subject] = time
            heapq.heappush(self._heap, (time, next(self._order), subject))

    def ringing(self, until: int | None) -> Iterator[tuple[int, int | Blossom]]:
        while self._heap and (until is None or self._heap[0][0] < until):
            time, _, subject = heapq.heappop(self._heap)
            if self._earliest.get(subject) == time:
                del self._earliest[subject]
                yield time, subject


class PrimalDual(Nesting):
    """With `any_size`, it stops when the labels of free nodes reach 0. Else they fall further."""

    def __init__(self, size: int, edges: Sequence[Edge], *, any_size: bool) -> None:
        super().__init__(size)
        self.edges = [(u, v, 2 * gain) for u, v, gain in edges if u != v]
        self.edges_at: list[list[int]] = [[] for _ in range(size)]
        for edge, (u, v, _) in enumerate(self.edges):
            self.edges_at[u].append(edge)
            self.edges_at[v].append(edge)
        self.first_label = max([0, *(gain // 2 for _, _, gain in self.edges)])
        self.label_at_start, self.drift = [self.first_label] * size, [OUTER] * size
        self.trees = {root: [blossom] for root, blossom in enumerate(self.leaf)}
        for blossom in self.leaf:
            blossom.place, blossom.root = OUTER, blossom.base
        self.now, self.alarms, self.steps = 0, Alarms(), Counter[str]()
        for edge in range(len(self.edges)):
            self.alarms.set(self._time_tight(edge), edge)
        self._run(self.first_label if any_size else None)

    # ---- Changing the labels ----

    def _run(self, until: int | None) -> None:
        """GEN-5: the labels move as far as they can while every edge stays covered."""
        for time, subject in self.alarms.ringing(until):
            self.now, due = time, self._time_due(subject)
            if due != self.now:
                self.alarms.set(due, subject)
            elif isinstance(subject, Blossom):
                self.expand(subject)
            else:
                self._use(*self.edges[subject][:2])
            if not self.trees:
                return
        self.now = self.now if until is None else until

    def label(self, node: int) -> int:
        return self.label_at_start[node] + self.drift[node] * self.now

    def own_label(self, blossom: Blossom) -> int:
        return blossom.label_at_start - 2 * blossom.place * self.now

    def _time_due(self, subject: int | Blossom) -> int | None:
        return self._time_tight(subject) if isinstance(subject, int) else self._time_empty(subject)

    def _time_tight(self, edge: int) -> int | None:
        """None if its slack is not falling."""
        u, v, gain = self.edges[edge]
        fall = -self.drift[u] - self.drift[v]
        if fall <= 0 or self.top[u] is self.top[v]:
            return None
        return (self.label_at_start[u] + self.label_at_start[v] - gain) // fall

    def _time_empty(self, blossom: Blossom) -> int | None:
        return blossom.label_at_start // 2 if blossom.place == INNER and blossom.children else None

    def _steer_own_label(self, blossom: Blossom, place: int) -> None:
        blossom.label_at_start += 2 * (place - blossom.place) * self.now
        blossom.place = place
        self.alarms.set(self._time_empty(blossom), blossom)

    def _put(
        self, blossom: Blossom, place: int, root: int = FREE, entry: Link | None = None
    ) -> None:
        """Give an outermost blossom a place, from which its labels move on in the new way."""
        self._steer_own_label(blossom, place)
        blossom.root, blossom.entry = root, entry
        if place != UNREACHED:
            self.trees[root].append(blossom)
        for node in blossom.nodes():
            change, self.drift[node] = place - self.drift[node], place
            self.label_at_start[node] -= change * self.now
            for edge in self.edges_at[node] if change < 0 else ():
                self.alarms.set(self._time_tight(edge), edge)

    # ---- The four steps ----

    def _use(self, u: int, v: int) -> None:
        """A tight edge, from an outer node to one that is not inner."""
        if self.top[u].place != OUTER:
            u, v = v, u
        if self.top[v].place == UNREACHED:
            self.grow(u, v)
        elif self.top[u].root == self.top[v].root:
            self.shrink(u, v)
        else:
            self.augment(u, v)

    def grow(self, outer: int, node: int) -> None:
        """GEN-1: a blossom joins the tree as inner, and the one paired with it as outer."""
        self.steps["grown"] += 1
        root, base = self.top[outer].root, self.top[node].base
        self._put(self.top[node], INNER, root, (outer, node))
        self._put(self.top[self.mate[base]], OUTER, root, (base, self.mate[base]))

    def shrink(self, u: int, v: int) -> None:
        """GEN-2: the cycle that the edge closes becomes an outer blossom with the label 0."""
        self.steps["shrunk"] += 1
        from_u, from_v = dict(self._way_up(u)), dict(self._way_up(v))
        first = self.top[u]
        while first in from_u and first not in from_v:
            first = self.top[from_u[first][0]]
        down = [(child, entry) for child, entry in from_u.items() if child not in from_v][::-1]
        up = [(child, entry[::-1]) for child, entry in from_v.items() if child not in from_u]
        children = [first, *(child for child, _ in down + up)]
        links = [*(link for _, link in down), (u, v), *(link for _, link in up)]
        for child in children:
            self._steer_own_label(child, UNREACHED)
        self._put(self.wrap(children, links), OUTER, first.root, first.entry)

    def expand(self, blossom: Blossom) -> None:
        """GEN-6: an inner blossom with the label 0 opens. Its even side stays in the tree."""
        self.steps["expanded"] += 1
        assert blossom.entry is not None, "a root is never inner"
        entered = self.child_holding(blossom.entry[1], blossom)
        way = [(blossom.entry, entered), *blossom.even_way_to_base(entered)]
        self._steer_own_label(blossom, UNREACHED)
        self.unwrap(blossom)
        for step, (link, child) in enumerate(way):
            self._put(child, OUTER if step % 2 else INNER, blossom.root, link)
        for child in blossom.children:
            if child.place == UNREACHED:
                self._put(child, UNREACHED)

    def augment(self, u: int, v: int) -> None:
        """GEN-3: the edge joins two roots by a path, along which pairs and other edges swap."""
        self.steps["augmented"] += 1
        roots = self.top[u].root, self.top[v].root
        inner = [entry for end in (u, v) for at, entry in self._way_up(end) if at.place == INNER]
        for one, other in [(u, v), *inner]:
            self.pair_outwards(one, other)
            self.pair_outwards(other, one)
        for root in roots:
            for blossom in self.trees.pop(root):
                if blossom.root == root and blossom.place != UNREACHED:
                    self._put(blossom, UNREACHED)

    def _way_up(self, node: int) -> Iterator[tuple[Blossom, Link]]:
        """The blossoms from this node's up to the root's, without that, each with its entry."""
        blossom = self.top[node]
        while blossom.entry is not None:
            yield blossom, blossom.entry
            blossom = self.top[blossom.entry[0]]

    # ---- The proof ----

    def odd_sets(self) -> tuple[list[int], list[int], list[int]]:
        """GEN-7: the blossoms with a label. Each node's innermost, and their parents and labels."""
        cycles = self.cycles()
        labelled = [blossom for blossom in reversed(cycles) if self.own_label(blossom)]
        number: dict[Blossom | None, int] = {None: NONE}
        number |= {blossom: at for at, blossom in enumerate(labelled)}
        for blossom in cycles:
            number.setdefault(blossom, number[blossom.parent])
        innermost = [number[leaf.parent] for leaf in self.leaf]
        parents = [number[blossom.parent] for blossom in labelled]
        return innermost, parents, list(map(self.own_label, labelled))
