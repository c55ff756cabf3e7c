"""Assignment, matching and semi-matching."""

from ctypes import c_float
from heapq import heappop, heappush
from itertools import accumulate, count
from math import inf, isqrt

from .common import numbered, pairs, scaled, signed


def assignment(instance, *, path_only=False, penalty_factor=None, store=lambda w: w):
    """Shortest augmenting paths. Each row has a column of its own that means no mate."""
    rows, columns, edges = len(instance["left"]), len(instance["right"]), numbered(instance)
    weights, _ = scaled(store(w) for _, _, w in edges)
    largest = max(map(abs, weights), default=0)
    penalty = 0 if instance.get("any_size") else (penalty_factor or 2 * rows) * largest + 1
    cost = [{columns + u: penalty} for u in range(rows)]
    for (u, v, _), w in zip(edges, weights, strict=True):
        cost[u][v] = w if instance.get("minimize") else -w
    price, owner, mate = [0] * (columns + rows), [None] * (columns + rows), [None] * rows
    for root in range(rows):
        distance, came, done, heap = {}, {}, set(), []
        u, offset = root, 0
        while u is not None:
            for v, c in cost[u].items():
                if v not in done and (d := offset + c + price[v]) < distance.get(v, inf):
                    distance[v], came[v] = d, u
                    heappush(heap, (d, owner[v] is not None, v))
            while (nearest := heappop(heap))[2] in done:
                pass
            reach, _, v = nearest
            done.add(v)
            if (u := owner[v]) is not None:
                offset = reach - cost[u][v] - price[v]
        path = []
        while v is not None:
            path.append(v)
            owner[v] = u = came[v]
            mate[u], v = v, mate[u]
        for v in path if path_only else done:
            price[v] += reach - distance[v]
    return pairs(instance, [v if v < columns else None for v in mate])


def assignment_path_prices(instance):
    """Raises the prices of the columns on the path, and not of all that were scanned."""
    return assignment(instance, path_only=True)


def assignment_small_penalty(instance):
    """Charges a free row 100 times the largest weight, however many rows there are."""
    return assignment(instance, penalty_factor=100)


def assignment_single_precision(instance):
    """Stores the weights as 32-bit floats."""
    return assignment(instance, store=lambda w: c_float(w).value)


def matching(instance, *, mark=True, root_phases=False, offset=int):
    """Hopcroft and Karp's method, on adjacency lists packed into one array."""
    rows, edges = len(instance["left"]), sorted(numbered(instance), key=lambda edge: edge[0])
    heads, degree = [edge[1] for edge in edges], [0] * rows
    for edge in edges:
        degree[edge[0]] += 1
    start = [offset(total) for total in accumulate(degree, initial=0)]
    near = [[heads[i] for i in range(start[u], start[u + 1])] for u in range(rows)]
    mate, owner = [None] * rows, [None] * len(instance["right"])
    for _ in range(isqrt(rows) + 1) if root_phases else count():
        free = [u for u in range(rows) if mate[u] is None]
        level, queue, last = dict.fromkeys(free, 0), list(free), inf
        for u in queue:
            for v in near[u]:
                if owner[v] is None:
                    last = min(last, level[u])
                elif owner[v] not in level and level[u] < last:
                    level[owner[v]] = level[u] + 1
                    queue.append(owner[v])
        if last == inf:
            break
        for root in free:
            stack = [(root, iter(near[root]))]
            while stack:
                if (v := next(stack[-1][1], None)) is None:
                    stack.pop()
                elif (u := owner[v]) is None:
                    while stack:
                        owner[v] = u = stack.pop()[0]
                        mate[u], v = v, mate[u]
                elif level.get(u) == len(stack) <= last:
                    stack.append((u, iter(near[u])))
                    if mark:
                        del level[u]
    return pairs(instance, mate)


def matching_unmarked(instance):
    """Never marks a node as visited, so it searches the same dead ends again and again."""
    return matching(instance, mark=False)


def matching_root_phases(instance):
    """Takes the bound of O(sqrt n) phases to mean sqrt n + 1."""
    return matching(instance, root_phases=True)


def matching_short_offsets(instance):
    """Keeps the offsets of the adjacency lists in signed 16-bit integers."""
    return matching(instance, offset=signed(16))


def semi_matching(instance, *, movable=None, depth=inf, store=int):
    """Adds each task along an alternating path to the lightest machine that it can reach."""
    near = [[] for _ in instance["left"]]
    for u, v, *_ in numbered(instance):
        near[u].append(v)
    mate, tasks = [None] * len(near), [[] for _ in instance["right"]]
    load = dict.fromkeys(sorted({v for row in near for v in row}), 0)

    def search(root):
        least = min(load[v] for v in near[root])
        came = {v: root for v in near[root] if load[v] == least}
        queue = [(v, 0) for v in came]
        for machine, moves in queue if least > min(load.values()) else ():
            for u in tasks[machine][:movable] if moves < depth else ():
                for v in near[u]:
                    if v not in came and load[v] <= least:
                        came[v] = u
                        if load[v] < least:
                            return v, came
                        queue.append((v, moves + 1))
        return queue[0][0], came

    for root in range(len(near)):
        v, came = search(root)
        load[v] = store(load[v] + 1)
        while v is not None:
            u = came[v]
            tasks[v].append(u)
            mate[u], v = v, mate[u]
            if v is not None:
                tasks[v].remove(u)
    return pairs(instance, mate)


def semi_matching_first_task(instance):
    """Tries to move only the first task of each machine."""
    return semi_matching(instance, movable=1)


def semi_matching_shallow(instance):
    """Gives up on a path after 32 moves."""
    return semi_matching(instance, depth=32)


def semi_matching_byte_loads(instance):
    """Counts each machine's load in an unsigned byte."""
    return semi_matching(instance, store=lambda load: load % 256)
