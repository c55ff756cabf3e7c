"""Assignment, matching and semi-matching. Each is right with its default keywords."""

from collections import deque
from heapq import heappop, heappush
from itertools import count
from math import inf, isqrt

from tests.audit.planted.arithmetic import scaled


def shortest_paths(graph, *, penalty=None, reduce_columns=False):
    """Dijkstra from each row in turn. Each row has a column of its own that means "free"."""
    weights, _ = scaled(w for _, _, w in graph["edges"])
    sign = 1 if graph["minimize"] else -1
    if graph["any_size"]:
        penalty = 0
    elif penalty is None:
        penalty = 4 * sum(map(abs, weights)) + 1
    width = max(graph["right"], default=-1) + 1
    costs = {u: {width + u: penalty} for u in graph["left"]}
    least = {}
    for (u, v, _), weight in zip(graph["edges"], weights, strict=True):
        costs[u][v] = sign * weight
        least[v] = min(least.get(v, inf), sign * weight)
    price, owner, mate = least if reduce_columns else {}, {}, {}
    for root in costs:
        heap, best, parent, done = [], {}, {}, {}
        row, offset = root, 0
        while row is not None:
            for v, cost in costs[row].items():
                distance = offset + cost - price.get(v, 0)
                if v not in done and distance < best.get(v, inf):
                    best[v], parent[v] = distance, row
                    heappush(heap, (distance, v in owner, v))
            distance, _, column = heappop(heap)
            while column in done:
                distance, _, column = heappop(heap)
            done[column], row = distance, owner.get(column)
            if row is not None:
                offset = distance - costs[row][column] + price.get(column, 0)
        for v, reached in done.items():
            price[v] = price.get(v, 0) + reached - distance
        while column is not None:
            row = parent[column]
            owner[column], mate[row], column = row, column, mate.get(row)
    return {"pairs": [(u, v) for u, v in mate.items() if v < width]}


def auction(graph, *, precision=None):
    """Bidding on a full square matrix of integers, down to an epsilon of 1 / precision."""
    rows, columns = graph["left"], graph["right"]
    if len(rows) < 2:
        return {"pairs": list(zip(rows, columns, strict=True))}
    factor = (precision or len(rows) + 1) * (-1 if graph["minimize"] else 1)
    gains = {u: {} for u in rows}
    for u, v, weight in graph["edges"]:
        gains[u][v] = factor * int(weight)
    price = dict.fromkeys(columns, 0)
    epsilon = max(abs(gain) for row in gains.values() for gain in row.values())
    while True:
        epsilon, owner, waiting = max(1, epsilon // 5), {}, deque(rows)
        while waiting:
            u = waiting.popleft()
            first = second = -inf
            for v, gain in gains[u].items():
                profit = gain - price[v]
                if profit > first:
                    first, second, wanted = profit, first, v
                elif profit > second:
                    second = profit
            price[wanted] += first - second + epsilon
            if wanted in owner:
                waiting.append(owner[wanted])
            owner[wanted] = u
        if epsilon == 1:
            return {"pairs": [(u, v) for v, u in owner.items()]}


def hopcroft_karp(graph, *, recursive=False, root_phases=False, stride="right"):
    near, known = {u: [] for u in graph["left"]}, set()
    for u, v, *_ in graph["edges"]:
        key = u * len(graph[stride]) + v
        if key not in known:
            known.add(key)
            near[u].append(v)
    owner, mate = {}, {}

    def take(u, v):
        owner[v], mate[u] = u, v
        return True

    def descend(u):
        depth = level.pop(u)
        return any(
            (v not in owner or (level.get(owner[v]) == depth + 1 and descend(owner[v])))
            and take(u, v)
            for v in near[u]
        )

    def walk(root):
        del level[root]
        stack = [(root, iter(near[root]))]
        while stack:
            for v in stack[-1][1]:
                if v not in owner:
                    for u, _ in reversed(stack):
                        before = mate.get(u)
                        take(u, v)
                        v = before
                    return
                if level.get(owner[v]) == len(stack):
                    del level[owner[v]]
                    stack.append((owner[v], iter(near[owner[v]])))
                    break
            else:
                stack.pop()

    side = max(len(graph["left"]), len(graph["right"]))
    for _ in range(isqrt(side) + 2) if root_phases else count():
        roots = [u for u in near if u not in mate]
        level, layer = dict.fromkeys(roots, 0), roots
        while layer and all(v in owner for u in layer for v in near[u]):
            depth = level[layer[0]] + 1
            layer = list({owner[v] for u in layer for v in near[u] if owner[v] not in level})
            level.update(dict.fromkeys(layer, depth))
        if not layer:
            break
        for root in roots:
            (descend if recursive else walk)(root)
    return {"pairs": list(mate.items())}


def unload(graph, *, busiest_only=False, pass_per_machine=False, queue_size=None):
    """A greedy start, then passes in which each machine sheds one task along a path."""
    near, tasks = {u: [] for u in graph["left"]}, {v: {} for v in graph["right"]}
    for u, v, *_ in graph["edges"]:
        near[u].append(v)

    def load(machine):
        return len(tasks[machine])

    def shed(root, stuck):
        parent, queue = {root: None}, deque([root], queue_size)
        while queue:
            machine = queue.popleft()
            for task in tasks[machine]:
                for v in near[task]:
                    if v in parent or v in stuck:
                        continue
                    parent[v] = task, machine
                    if load(v) + 2 <= load(root):
                        while v != root:
                            moved, before = parent[v]
                            tasks[v][moved] = tasks[before].pop(moved)
                            v = before
                        return True
                    queue.append(v)
        stuck.update(parent)
        return False

    for task, machines in near.items():
        tasks[min(machines, key=load)][task] = True
    for _ in range(len(tasks)) if pass_per_machine else count():
        order, stuck, moves = sorted(tasks, key=load, reverse=True), set(), 0
        if busiest_only:
            order = [v for v in order if load(v) == load(order[0])]
        for v in order:
            moves += v not in stuck and load(v) > 1 and shed(v, stuck)
        if not moves:
            break
    return {"pairs": [(u, v) for v in tasks for u in tasks[v]]}
