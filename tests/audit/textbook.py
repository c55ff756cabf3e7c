"""Plain textbook solvers with a switch for each way in which size makes such code go wrong.

With no switch set they are right, and the audit must pass them.
"""

from collections import defaultdict, deque
from itertools import permutations


def neighbours(graph):
    onward = [[] for _ in graph["left"]]
    for u, v, *_ in graph["edges"]:
        onward[u].append(v)
    return onward


def kuhn(graph, longest=None, degree=None, slot=lambda v: v):
    """`longest` bounds a path's left nodes, `degree` a row, and `slot` is where a mark is kept."""
    onward, mate_of, column_of = [row[:degree] for row in neighbours(graph)], {}, {}
    for root in graph["left"]:
        came_from, marks, queue, end = {}, set(), deque([(root, 1)]), None
        while queue and end is None:
            u, length = queue.popleft()
            for v in (v for v in onward[u] if slot(v) not in marks):
                marks.add(slot(v))
                came_from[v] = u
                if v not in mate_of:
                    end = v
                    break
                if length != longest:
                    queue.append((mate_of[v], length + 1))
        while end is not None:
            u = mate_of[end] = came_from[end]
            column_of[u], end = end, column_of.get(u)
    return {"pairs": list(column_of.items())}


def recursive_kuhn(graph):
    onward, mate_of = neighbours(graph), {}

    def place(u, seen):
        for v in onward[u]:
            if v not in seen:
                seen.add(v)
                if v not in mate_of or place(mate_of[v], seen):
                    mate_of[v] = u
                    return True
        return False

    for u in graph["left"]:
        place(u, set())
    return {"pairs": [(u, v) for v, u in mate_of.items()]}


def hopcroft_karp(graph, most_phases=None, marks_dead_ends=True):
    onward, mate_of, column_of, phases = neighbours(graph), {}, {}, 0
    while phases != most_phases:
        free = [u for u in graph["left"] if u not in column_of]
        depth, last = dict.fromkeys(free, 0), None
        for u in (queue := list(free)):
            for v in onward[u] if last in (None, depth[u]) else ():
                if v not in mate_of:
                    last = depth[u]
                elif mate_of[v] not in depth:
                    depth[mate_of[v]] = depth[u] + 1
                    queue.append(mate_of[v])
        if last is None:
            break
        for root in free:
            stack = [[root, iter(onward[root]), None]]
            while stack:
                u, untried, _ = top = stack[-1]
                ahead = len(stack)
                top[2] = v = next(
                    (v for v in untried if depth.get(mate_of[v]) == ahead <= last)
                    if ahead <= last
                    else (v for v in untried if v not in mate_of),
                    None,
                )
                if v is None:
                    stack.pop()
                    depth[u] = None if marks_dead_ends else depth[u]
                elif v in mate_of:
                    stack.append([mate_of[v], iter(onward[mate_of[v]]), None])
                else:
                    for u, _, v in stack:
                        mate_of[v], column_of[u] = u, v
                    break
        phases += 1
    return {"pairs": list(column_of.items())}


def dinic(graph, most_phases=None, keeps_its_place=True, level_bits=None, epsilon=0):
    source, sink, heads, room, out = graph["source"], graph["sink"], [], [], defaultdict(list)
    for u, v, capacity in graph["edges"]:
        out[u].append(len(heads))
        out[v].append(len(heads) + 1)
        heads += [v, u]
        room += [capacity, 0]
    total = phases = 0
    while phases != most_phases:
        level = {source: 0}
        for u in (queue := [source]):
            for arc in out[u]:
                if room[arc] > epsilon and heads[arc] not in level:
                    level[heads[arc]] = level[u] + 1
                    level[heads[arc]] %= 2 ** (level_bits or 64)
                    queue.append(heads[arc])
        if sink not in level:
            break
        before, tried, path, node = total, defaultdict(int), [], source
        while True:
            if node == sink:
                amount = min(room[arc] for arc in path)
                for arc in path:
                    room[arc] -= amount
                    room[arc ^ 1] += amount
                total, path, node = total + amount, [], source
                tried = tried if keeps_its_place else defaultdict(int)
            if tried[node] == len(out[node]):
                if not path:
                    break
                tried[node] *= keeps_its_place
                node = heads[path.pop() ^ 1]
                tried[node] += 1
            elif (
                room[arc := out[node][tried[node]]] > epsilon
                and level.get(heads[arc]) == level[node] + 1
            ):
                path.append(arc)
                node = heads[arc]
            else:
                tried[node] += 1
        if total == before and level_bits:
            break
        phases += 1
    return {"value": total}


def hungarian(graph, most_steps=None):
    """Cubic, for complete square graphs and the least weight."""
    size = len(graph["left"])
    cost = [[0] * size for _ in range(size)]
    for u, v, weight in graph["edges"]:
        cost[u][v] = weight
    row_label, column_label, row_of = [0] * size, [0] * (size + 1), [None] * (size + 1)
    for root in range(size):
        row_of[size], column, slack, via, done = root, size, {}, {}, []
        while row_of[column] is not None:
            done.append(column)
            u, rest = row_of[column], [v for v in (slack or range(size)) if v != column]
            for v in rest:
                reduced = cost[u][v] - row_label[u] - column_label[v]
                if v not in slack or reduced < slack[v]:
                    slack[v], via[v] = reduced, column
            if most_steps is not None and len(done) > most_steps:
                rest = [v for v in rest if row_of[v] is None]
            column = min(rest, key=slack.get)
            step = slack.pop(column)
            for v in done:
                row_label[row_of[v]] += step
                column_label[v] -= step
            slack = {v: gap - step for v, gap in slack.items()}
        while column != size:
            row_of[column], column = row_of[via[column]], via[column]
    return {"pairs": [(u, v) for v, u in enumerate(row_of[:size])]}


def every_permutation(graph):
    cost = {(u, v): weight for u, v, weight in graph["edges"]}
    best = min(permutations(graph["right"]), key=lambda order: sum(map(cost.get, enumerate(order))))
    return {"pairs": list(enumerate(best))}


def every_subset_of_columns(graph):
    """Right, and it asks for 2^n cells at once."""
    size, cost = len(graph["left"]), {(u, v): weight for u, v, weight in graph["edges"]}
    least = [0] * (1 << size)
    for taken in range(1, 1 << size):
        row = taken.bit_count() - 1
        least[taken] = min(
            least[taken ^ 1 << v] + cost[row, v] for v in range(size) if taken >> v & 1
        )
    return {"value": least[-1]}
