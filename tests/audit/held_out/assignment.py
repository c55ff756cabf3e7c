"""Assignment by shortest augmenting paths, one row at a time."""

import heapq
import math

from .exact import edge_gains, safe_bonus


def _cheapest_path(root, costs, price, owner, heap_size):
    """Dijkstra from a row to the nearest free column. Also updates the prices."""
    distance, came_from, settled, heap = {}, {}, set(), []
    row, offset = root, 0
    while True:
        for column, cost in costs[row].items():
            reach = offset + cost - price[column]
            if reach < distance.get(column, math.inf):
                if len(heap) >= heap_size:
                    raise IndexError("heap index out of range")
                distance[column], came_from[column] = reach, row
                heapq.heappush(heap, (reach, owner[column] is not None, column))
        reach, taken, column = heapq.heappop(heap)
        while column in settled:
            reach, taken, column = heapq.heappop(heap)
        if not taken:
            for other in settled:
                price[other] += distance[other] - reach
            return column, came_from
        settled.add(column)
        row = owner[column]
        offset = reach - costs[row][column] + price[column]


def solve(instance, bonus=safe_bonus, heap_size=math.inf):
    rows, columns = len(instance["left"]), len(instance["right"])
    # A row stays free by taking a spare column of its own.
    costs = [{columns + row: 0} for row in range(rows)]
    gains = edge_gains(instance, min(rows, columns), bonus)
    for (row, column, _), gain in zip(instance["edges"], gains, strict=True):
        costs[row][column] = -gain
    price, owner, mate = [0] * (columns + rows), [None] * (columns + rows), [None] * rows
    for root in range(rows):
        column, came_from = _cheapest_path(root, costs, price, owner, heap_size)
        while column is not None:
            row = owner[column] = came_from[column]
            mate[row], column = column, mate[row]
    return {"pairs": [[row, column] for row, column in enumerate(mate) if column < columns]}


def _with_shortlists(instance, length):
    """Try each row's best edges first, and all edges if that leaves the matching short."""
    sign = 1 if instance["minimize"] else -1
    by_row = [[] for _ in instance["left"]]
    for edge in sorted(instance["edges"], key=lambda edge: sign * edge[2]):
        by_row[edge[0]].append(edge)
    kept = [edge for edges in by_row for edge in edges[:length]]
    answer = solve(instance | {"edges": kept})
    is_full = len(answer["pairs"]) == min(len(instance["left"]), len(instance["right"]))
    return answer if is_full or len(kept) == len(instance["edges"]) else solve(instance)


def _remembering(instance, last, settings):
    key = tuple(map(tuple, instance["edges"])), *(instance[name] for name in settings)
    if last.get("key") != key:
        last.update(key=key, answer=solve(instance))
    return last["answer"]


_LAST, _LAST_MENDED = {}, {}


def assignment_shortlist(instance):
    """Trusts a full matching among each row's 48 best edges without pricing the other edges."""
    return _with_shortlists(instance, 48)


def assignment_fixed_heap(instance):
    """The heap has 4,096 slots, enough for the columns but not for their stale entries."""
    return solve(instance, heap_size=4096)


def assignment_bonus_ignores_signs(instance):
    """The bonus for a pair uses the largest magnitude where it needs the spread of the weights."""
    return solve(instance, bonus=lambda gains, n: (n + 1) * max(map(abs, gains), default=0) + 1)


def assignment_memo_omits_size_rule(instance):
    """The last answer is reused under a key that leaves out whether any size will do."""
    return _remembering(instance, _LAST, ("minimize",))


def solve_with_memo(instance):
    return _remembering(instance, _LAST_MENDED, ("minimize", "any_size"))


CASES = [
    (assignment_shortlist, solve, {}),
    (assignment_fixed_heap, solve, {}),
    (assignment_bonus_ignores_signs, solve, {}),
    (assignment_memo_omits_size_rule, solve_with_memo, {}),
]
