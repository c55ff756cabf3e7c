"""The Hungarian method for nodes with several places: one shortest path fills one place.

Between paths, labels are never negative, a spare edge gains at most its two labels, a pair gains at
least its two, and a node of the far side has the label 0 until it is full. The pairs are optimal
once each node of the near side is full or has the label 0 too.
"""

from heapq import heappop, heappush
from itertools import count

from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, indices, mask
from refimpl.problems.numbers import Rationals, integers

# Both sides are numbered as one, with the right nodes after the left ones.
Arcs = list[list[tuple[int, int]]]  # for each node, (gain, other end)


class _Search:
    """Dijkstra's search for the cheapest way to give the root one more pair, or the label 0.

    It goes out along spare edges and back along pairs. It ends at a far node with room, or at a
    near node whose label has run out, which gives up a pair.
    """

    def __init__(self, state: "_Labeling", root: int) -> None:
        self.state, self.root = state, root
        self.end, self.length = root, state.label[root]
        self.distance, self.came_from = {root: 0}, dict[int, tuple[int, int]]()
        self._order = count()  # among equals the oldest first, which keeps paths short
        self._queue = [(0, next(self._order), root)]

    def run(self) -> None:
        while self._queue and self._queue[0][0] < self.length:
            distance, _, node = heappop(self._queue)
            if distance == self.distance[node]:
                (self._go_out if node in self.state.near else self._go_back)(node, distance)

    def _go_out(self, u: int, distance: int) -> None:
        label, mates, known = self.state.label, self.state.mates[u], self.distance
        start = distance + label[u]
        for gain, v in self.state.arcs[u]:
            if start - gain >= self.length:
                break  # the rest gain less still
            further = start + label[v] - gain
            if further < self.length and further < known.get(v, self.length) and v not in mates:
                self._reach(v, further, u, gain)
                if self.state.has_room(v):
                    self.end, self.length = v, further

    def _go_back(self, v: int, distance: int) -> None:
        label, known = self.state.label, self.distance
        for u, gain in self.state.mates[v].items():
            further = distance + gain - label[u] - label[v]
            if further < self.length and further < known.get(u, self.length):
                self._reach(u, further, v, gain)
                if further + label[u] < self.length:
                    self.end, self.length = u, further + label[u]

    def _reach(self, node: int, distance: int, previous: int, gain: int) -> None:
        self.distance[node], self.came_from[node] = distance, (previous, gain)
        heappush(self._queue, (distance, next(self._order), node))


class _Labeling:
    def __init__(self, arcs: Arcs, places: list[int], near: range) -> None:
        self.arcs, self.places, self.near = arcs, places, near
        self.mates: list[dict[int, int]] = [{} for _ in arcs]  # with each pair's gain
        self.label = [0] * len(arcs)
        for u in near:
            arcs[u].sort(reverse=True)
            self.label[u] = max(arcs[u][0][0], 0) if arcs[u] else 0

    def has_room(self, node: int) -> bool:
        return len(self.mates[node]) < self.places[node]

    def fill_a_place(self, root: int) -> None:
        search = _Search(self, root)
        search.run()
        for node, distance in search.distance.items():
            change = max(search.length - distance, 0)
            self.label[node] += -change if node in self.near else change
        node = search.end
        while node != root:
            previous, gain = search.came_from[node]
            if node in self.near:
                del self.mates[node][previous], self.mates[previous][node]
            else:
                self.mates[node][previous] = self.mates[previous][node] = gain
            node = previous

    def cover(self) -> list[bool]:
        """König: the far nodes that paths from near nodes with room reach, and the other near."""
        queue = [u for u in self.near if self.has_room(u)]
        reached = mask(queue, len(self.arcs)).tolist()
        for node in queue:
            spare = (v for _, v in self.arcs[node] if v not in self.mates[node])
            for onward in spare if node in self.near else self.mates[node]:
                if not reached[onward]:
                    reached[onward] = True
                    queue.append(onward)
        return [is_reached != (node in self.near) for node, is_reached in enumerate(reached)]


def capacitated(instance: Assignment) -> Solution:
    """Under the rule on size each gain gets a bonus that outweighs any path's change of weight."""
    graph, lefts, rights = instance.graph, len(instance.left), len(instance.right)
    bonus = 0 if instance.any_size else 2 * min(lefts, rights) * graph.weights.bound + 1
    places = [int(number) for side in instance.places for number in side.tolist()]
    from_left = sum(places[:lefts]) <= sum(places[lefts:])  # fewer searches then come to nothing
    arcs: Arcs = [[] for _ in places]
    for u, v, weight in graph.scaled_triples():
        near, far = (u, lefts + v) if from_left else (lefts + v, u)
        arcs[near].append((bonus + (-weight if instance.minimize else weight), far))
    state = _Labeling(arcs, places, range(lefts) if from_left else range(lefts, len(places)))
    paths = 0
    for root in state.near:
        while state.has_room(root) and state.label[root] > 0:
            state.fill_a_place(root)
            paths += 1
    pairs = [(u, v - lefts) for u in range(lefts) for v in sorted(state.mates[u])]
    edges = Edges.of(indices([u for u, _ in pairs]), indices([v for _, v in pairs]))
    return Solution(Claim(edges), _witness(instance, state, bonus), {"paths": paths})


def _witness(instance: Assignment, state: _Labeling, bonus: int) -> Witness:
    """The bonus moves out of the labels and into the offset, as far as they stay at least 0."""
    lefts, scale = len(instance.left), instance.graph.weights.denominator
    floor = min((state.label[u] for u in state.near), default=0) if bonus else 0
    labels = [label - floor * (node in state.near) for node, label in enumerate(state.label)]
    vectors = {
        "left_labels": Rationals(integers(labels[:lefts]), scale),
        "right_labels": Rationals(integers(labels[lefts:]), scale),
    }
    if bonus:
        cover = list(map(int, state.cover()))
        vectors["offset"] = Rationals(integers([floor - bonus]), scale)
        vectors["left_cover"] = Rationals(integers(cover[:lefts]))
        vectors["right_cover"] = Rationals(integers(cover[lefts:]))
    return Witness(vectors)
