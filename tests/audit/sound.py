"""Right solvers of several styles and speeds. `planted.py` plants its bugs in their keywords."""

from collections import Counter, defaultdict, deque
from fractions import Fraction
from itertools import combinations, count
from math import inf


def exact(weight):
    return Fraction(weight) if isinstance(weight, float) else weight


def neighbours(graph):
    near = {u: [] for u in graph["left"]}
    for u, v, *_ in graph["edges"]:
        near[u].append(v)
    return near


def kuhn(graph, *, stamp=lambda turn: turn):
    """One breadth-first search per left node. A stamp marks what this search has seen."""
    near, owner, mate, seen = neighbours(graph), {}, {}, {}
    for turn, root in enumerate(near, 1):
        queue, parent, free = [root], {}, None
        for u in queue:
            for v in near[u]:
                if free is None and seen.get(v, 0) != stamp(turn):
                    seen[v], parent[v] = stamp(turn), u
                    if v in owner:
                        queue.append(owner[v])
                    else:
                        free = v
        while free is not None:
            u = parent[free]
            owner[free], mate[u], free = u, free, mate.get(u)
    return {"pairs": list(mate.items())}


def hungarian(graph, *, number=exact, epsilon=0, absent=None):
    """Shortest augmenting paths on a padded square matrix, in cubic time."""
    size = max(len(graph["left"]), len(graph["right"]))
    sign = 1 if graph["minimize"] else -1
    given = {(u, v): sign * number(weight) for u, v, weight in graph["edges"]}
    if graph["any_size"]:
        given, absent = {pair: cost for pair, cost in given.items() if cost < 0}, 0
    elif absent is None:
        absent = 2 * sum(map(abs, given.values())) + 1
    row_label, column_label, owner = [0] * size, [0] * (size + 1), [None] * (size + 1)
    for root in range(size):
        owner[size], column, done = root, size, set()
        slack, before = [inf] * size, [size] * size
        while owner[column] is not None:
            done.add(column)
            row, rest = owner[column], [v for v in range(size) if v not in done]
            for v in rest:
                cost = given.get((row, v), absent) - row_label[row] - column_label[v]
                if cost + epsilon < slack[v]:
                    slack[v], before[v] = cost, column
            column = min(rest, key=slack.__getitem__)
            step = slack[column]
            for v in done:
                row_label[owner[v]] += step
                column_label[v] -= step
            for v in rest:
                slack[v] -= step
        while column != size:
            owner[column], column = owner[before[column]], before[column]
    return {"pairs": [(owner[v], v) for v in range(size) if (owner[v], v) in given]}


def subsets(graph):
    """Assignment by a table over the sets of taken columns, in exponential time."""
    sign = -1 if graph["minimize"] else 1
    best = {0: (0, 0, ())}
    for row in graph["left"]:
        options = [(v, exact(weight)) for u, v, weight in graph["edges"] if u == row]
        for taken, (size, total, pairs) in list(best.items()):
            for v, weight in options:
                new = (size + (not graph["any_size"]), total + sign * weight, (*pairs, (row, v)))
                if not taken >> v & 1:
                    best[taken | 1 << v] = max(new, best.get(taken | 1 << v, new))
    return {"pairs": list(max(best.values())[2])}


def balance(graph, *, hops=inf, load_of=lambda load: load):
    """Give each task in turn the least loaded machine that an alternating path reaches."""
    near, machine_of, tasks = neighbours(graph), {}, defaultdict(set)
    for root in filter(near.get, near):
        queue, parent = [(root, 0)], {}
        for task, depth in queue:
            for machine in near[task]:
                if machine not in parent and depth <= hops:
                    parent[machine] = task
                    queue += [(other, depth + 1) for other in tasks[machine]]
        machine = min(parent, key=lambda v: load_of(len(tasks[v])))
        while machine is not None:
            task = parent[machine]
            tasks[machine].add(task)
            machine_of[task], machine = machine, machine_of.get(task)
            tasks[machine].discard(task)
    return {"pairs": list(machine_of.items())}


def residual(graph, *, both_ways=False):
    room = {u: Counter() for u in graph["nodes"]}
    for u, v, capacity in graph["edges"]:
        if u != v:
            room[u][v] += exact(capacity)
            room[v][u] += exact(capacity) * both_ways
    return room


def reach(room, source, epsilon=0):
    parent, queue = {source: None}, [source]
    for u in queue:
        for v, left in room[u].items():
            if left > epsilon and v not in parent:
                parent[v] = u
                queue.append(v)
    return parent


def edmonds_karp(room, source, sink, *, epsilon=0, rounds=inf, widest=inf):
    """The value and the source's side of a cut. `room` is used up."""
    value = 0
    for turn in count():
        parent = reach(room, source, epsilon)
        if sink not in parent or turn >= rounds:
            break
        path, v = [], sink
        while v != source:
            path.append((parent[v], v))
            v = parent[v]
        amount = min(widest, *(room[u][v] for u, v in path))
        for u, v in path:
            room[u][v] -= amount
            room[v][u] += amount
        value += amount
    return value, set(parent)


def shortest_paths(graph, **keywords):
    value, _ = edmonds_karp(residual(graph), graph["source"], graph["sink"], **keywords)
    return {"value": value}


def push_relabel(graph, *, ceiling=inf):
    """First in, first out, with no heuristics. A node as high as `ceiling` is given up."""
    room, source, sink = residual(graph), graph["source"], graph["sink"]
    height, excess, active = Counter({source: len(room)}), Counter(), deque()

    def push(u, v, amount):
        if amount and not excess[v] and v not in (source, sink):
            active.append(v)
        room[u][v] -= amount
        room[v][u] += amount
        excess[u] -= amount
        excess[v] += amount

    for v, left in room[source].items():
        push(source, v, left)
    while active:
        u = active.popleft()
        while excess[u] and height[u] < ceiling:
            height[u] = 1 + min(height[v] for v, left in room[u].items() if left)
            for v, left in room[u].items():
                if height[u] == height[v] + 1:
                    push(u, v, min(excess[u], left))
    return {"value": excess[sink]}


def every_cut(graph):
    """The least cut, by trying them all."""
    inner = [u for u in graph["nodes"] if u not in (graph["source"], graph["sink"])]
    sides = ({graph["source"], *s} for k in range(len(inner) + 1) for s in combinations(inner, k))

    def capacity(side):
        return sum(exact(c) for u, v, c in graph["edges"] if u in side and v not in side)

    return {"cut": sorted(min(sides, key=capacity))}


def gusfield(graph, *, swap=True, network=lambda graph: residual(graph, both_ways=True)):
    nodes = graph["nodes"]
    parent, weight = dict.fromkeys(nodes, nodes[0]), {}
    for u in nodes[1:]:
        v = parent[u]
        weight[u], side = edmonds_karp(network(graph), u, v)
        for other in side - {u}:
            if parent[other] == v and other != nodes[0]:
                parent[other] = u
        if swap and v != nodes[0] and parent[v] in side:
            parent[u], parent[v] = parent[v], u
            weight[u], weight[v] = weight[v], weight[u]
    return {"tree": [(u, parent[u], weight[u]) for u in nodes[1:]]}


def greedy(graph, *, slot=lambda node: node):
    taken, pairs = set(), []
    for u, v, *_ in graph["edges"]:
        if u != v and not {slot(u), slot(v)} & taken:
            taken |= {slot(u), slot(v)}
            pairs.append((u, v))
    return {"pairs": pairs}
