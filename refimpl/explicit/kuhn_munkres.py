"""The Kuhn-Munkres algorithm, in its shortest-path form: one search over slacks per left node."""

from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from refimpl.explicit import compiled
from refimpl.explicit.compiled import Words, part_of_search, places
from refimpl.explicit.gains import Gains
from refimpl.explicit.hopcroft_karp import FREE, Mates, alternating_search
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Indices, Integers

# What a queue entry stands for.
_SHORTLISTED, _REST_OF_ROW = range(2)
_STEPS_PER_SCAN = 100  # what numpy takes to read a row, in steps of Python

_Row = tuple[Indices, Integers]


class _Labeling(NamedTuple):
    """Feasible labels and a tight matching on the left nodes taken in so far."""

    left: Words
    right: Words
    mate_of_left: Words
    mate_of_right: Words
    taken_in: Words  # one number: how many left nodes
    # Twice the label, plus 1 if matched: among equally near nodes a free one comes first.
    right_keys: Integers
    # The shortlists, and the whole rows.
    list_starts: Words
    list_heads: Words
    list_gains: Words
    starts: Words
    heads: Indices
    raw_gains: Integers
    bonus: int
    far: int  # beyond every key
    # The search tree. An entry counts only if its mark is the present root.
    distance: Words
    parent: Words
    queued_by: Words
    settled_by: Words
    settled: Words


@part_of_search
def _scan(
    keys: Integers, came_from: Indices, right_keys: Integers, row: _Row, u: int, base: int
) -> None:
    """Lower the keys to what u offers along the whole of its row."""
    heads, gains = row
    is_full = len(heads) == len(keys)
    for place in places(len(heads)):
        v = place if is_full else heads[place]
        offered, key, origin = right_keys[v] - 2 * (gains[place] - base), keys[v], came_from[v]
        came_from[v] = origin + (offered < key) * (u - origin)
        keys[v] = np.minimum(key, offered)


@part_of_search
def _search(state: _Labeling, root: int) -> tuple[int, int, int, int, int]:
    """Dijkstra. Gives how far the nearest end is, its last pair, the nodes settled, and the steps.

    Distances along shortlists wait in the queue. Those along whole rows wait in `keys`: none is
    below `least`, and `nearest` has that distance, or is FREE while that is not worked out.
    """
    left, right, mate_of, far = state.left, state.right, state.mate_of_right, state.far
    starts, list_starts, heads, gains = (
        state.starts,
        state.list_starts,
        state.list_heads,
        state.list_gains,
    )
    distance, queued_by, settled_by = state.distance, state.queued_by, state.settled_by
    limit, last_u, last_v, count, steps = left[root], root, FREE, 0, 0
    queue = [(limit, _SHORTLISTED, FREE, root)]
    keys = open_keys = state.right_keys[:0]
    came_from, nearest, least = state.heads[:0], FREE, far
    u, reach = root, 0
    while True:
        base = reach + left[u]
        if base < limit:
            limit, last_u, last_v = base, u, FREE
        steps += list_starts[u + 1] - list_starts[u]
        for place in range(list_starts[u], list_starts[u + 1]):
            if base - gains[place] >= limit:
                break
            v = heads[place]
            reach = base - gains[place] + right[v]
            if reach < limit and (queued_by[v] != root or reach < distance[v]):
                if mate_of[v] == FREE:
                    limit, last_u, last_v = reach, u, v
                else:
                    distance[v], queued_by[v] = reach, root
                    heappush(queue, (reach, _SHORTLISTED, v, u))
        else:
            if list_starts[u + 1] - list_starts[u] < starts[u + 1] - starts[u]:
                heappush(queue, (base - gains[list_starts[u + 1] - 1], _REST_OF_ROW, base, u))
        while True:
            reach, kind, v, u = queue[0]
            if min(reach, least) >= limit:
                return limit, last_u, last_v, count, steps
            if least <= reach and nearest == FREE:
                nearest = int(keys.argmin())
                least = int(keys[nearest]) // 2
                continue
            if least <= reach:
                reach, kind, v, u = least, _SHORTLISTED, nearest, int(came_from[nearest])
                if mate_of[v] == FREE:
                    return reach, u, v, count, steps
                keys[v], open_keys[v], nearest = far, far + far // 2, FREE
            else:
                heappop(queue)
            if kind == _SHORTLISTED and settled_by[v] != root:
                break
            if kind == _REST_OF_ROW:
                if not len(keys):
                    keys, open_keys = np.full_like(state.right_keys, far), state.right_keys.copy()
                    came_from = np.zeros(len(keys), dtype=np.int64)
                a, b = starts[u], starts[u + 1]
                row = state.heads[a:b], state.raw_gains[a:b]
                _scan(keys, came_from, open_keys, row, u, v - state.bonus)
                nearest, least, steps = FREE, min(least, reach), steps + _STEPS_PER_SCAN
        distance[v], queued_by[v], settled_by[v], state.parent[v] = reach, root, root, u
        state.settled[count], count, u = v, count + 1, mate_of[v]


def _take_in(state: _Labeling, allowed: int) -> tuple[bool, int]:
    """Match each left node in turn, or lower some left label to 0 and let that node go free."""
    left, right, mate_of_left, mate_of_right, taken_in, right_keys = state[:6]
    steps = 0
    while taken_in[0] < len(left) and steps < allowed:
        root = taken_in[0]
        alpha, u, v, count, taken = _search(state, root)
        taken_in[0], steps = root + 1, steps + taken
        left[root] -= alpha
        for reached in state.settled[:count]:
            left[mate_of_right[reached]] -= alpha - state.distance[reached]
            right[reached] += alpha - state.distance[reached]
            right_keys[reached] = 2 * right[reached] + 1
        if v != FREE:
            right_keys[v] = 1
        while True:
            given_up, mate_of_left[u] = mate_of_left[u], v
            if v != FREE:
                mate_of_right[v] = u
            if u == root:
                break
            u, v = state.parent[given_up], given_up
    return taken_in[0] == len(left), steps


def kuhn_munkres(instance: Assignment) -> Solution:
    gains, mates, size = Gains(instance), Mates(instance), len(instance.right)
    lists = gains.shortlists
    left = [max(0, lists.gains[a]) if a < b else 0 for a, b in pairwise(lists.starts)]
    right = [0] * size
    labels = left, right, mates.of_left, mates.of_right, [0], gains.zero_right_labels()
    rows = gains.starts, instance.graph.heads, gains.raw, gains.bonus, gains.bound // 2
    tree = [[FREE] * size for _ in range(5)]
    state = _Labeling._make((*labels, *lists, *rows, *tree))
    how = compiled.run(_take_in, state, edges=len(instance.graph), bound=gains.bound)
    vectors = gains.witness(left, right)
    if not instance.any_size:
        vectors |= alternating_search(instance, mates).cover(instance)
    return Solution(Claim(Edges.pairing(mates.of_left)), Witness(vectors), how)
