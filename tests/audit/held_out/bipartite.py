"""Assignment, matching and semi-matching."""

from collections import Counter
from heapq import heapify, heappop, heappush
from math import log2

import numpy as np
from scipy.optimize import linear_sum_assignment

from tests.audit.planted.bipartite import shortest_paths
from tests.audit.planted.oversights.common import pairs, scaled


def assignment_by_lines(instance, *, augment=True):
    """The Hungarian method as it is taught: cover the zeros with lines, and make new zeros."""
    n, edges = len(instance["left"]), instance["edges"]
    cost = [[0] * n for _ in range(n)]
    for (u, v, _), w in zip(edges, scaled(edge[2] for edge in edges)[0], strict=True):
        cost[u][v] = w if instance.get("minimize") else -w
    for _ in range(2):
        least = [min(row) for row in cost]
        cost = [[c - low for c, low in zip(x, least, strict=True)] for x in zip(*cost, strict=True)]

    def claim(u, seen):
        for v in zeros[u]:
            if v not in seen:
                seen.add(v)
                if v not in owner or claim(owner[v], seen):
                    owner[v] = u
                    return True
        return False

    while True:
        zeros = [[v for v, c in enumerate(row) if not c] for row in cost]
        left, owner, rows = {u: set(row) for u, row in enumerate(zeros)}, {}, []
        while left:
            u = min(left, key=lambda u: len(left[u]))
            if choices := left.pop(u):
                v = min(choices, key=lambda v: (sum(v in row for row in left.values()), v))
                owner[v] = u
                for row in left.values():
                    row.discard(v)
            else:
                rows.append(u)
        if augment:
            rows = [u for u in rows if not claim(u, set())]
        if not rows:
            return {"pairs": [[u, v] for v, u in owner.items()]}
        covered = set()
        for u in rows:
            rows += [owner[v] for v in zeros[u] if v not in covered and v in owner]
            covered.update(zeros[u])
        step = min(c for u in rows for v, c in enumerate(cost[u]) if v not in covered)
        for u in rows:
            cost[u] = [c - step for c in cost[u]]
        for row in cost:
            for v in covered:
                row[v] += step


def assignment_greedy_zeros(instance):
    """Picks zeros from the rows that have fewest, as if that always gave as many as possible."""
    return assignment_by_lines(instance, augment=False)


def assignment(instance, *, side="right"):
    """Shortest paths, with the rows' mates returned in the narrowest type that holds them."""
    found = np.array(shortest_paths(instance)["pairs"], dtype=int).reshape(-1, 2)
    mate = np.full(len(instance["left"]), -1, np.min_scalar_type(-len(instance[side]) - 1))
    mate[found[:, 0]] = found[:, 1]
    return pairs(instance, [None if v == -1 else v for v in mate.tolist()])


def assignment_type_by_rows(instance):
    """Chooses the integer type of the mates by the number of rows, though they are columns."""
    return assignment(instance, side="left")


def assignment_by_scipy(instance, *, forbidden=None):
    """Fills in the missing pairs, calls scipy, and drops the pairs that were filled in."""
    shape, sign = (len(instance["left"]), len(instance["right"])), 2 * instance["minimize"] - 1
    cost = {(u, v): sign * w for u, v, w in instance["edges"]}
    if instance.get("any_size"):
        cost, forbidden = {pair: c for pair, c in cost.items() if c < 0}, 0
    elif forbidden is None:
        forbidden = 2 * min(shape) * max(map(abs, cost.values()), default=0) + 1
    matrix = np.full(shape, float(forbidden))
    for pair, c in cost.items():
        matrix[pair] = c
    chosen = np.transpose(linear_sum_assignment(matrix)).tolist()
    return {"pairs": [pair for pair in chosen if tuple(pair) in cost]}


def assignment_swamped_costs(instance):
    """Gives a missing pair the cost 1e18, beside which doubles lose the real costs."""
    return assignment_by_scipy(instance, forbidden=1e18)


def neighbours(instance):
    near = [{} for _ in instance["left"]]
    for u, v, *_ in instance["edges"]:
        near[u][v] = None
    return [list(row) for row in near]


def flip(stack, v, mate, owner):
    """Gives the last row of the stack the column v, and each other row that of the next."""
    for u in reversed(stack):
        owner[v] = u
        mate[u], v = v, mate[u]


def matching_by_lookahead(instance, *, stop=-1):
    """Pothen and Fan's method. Every other phase walks the lists backwards."""
    near = neighbours(instance)
    mate, owner, ahead = [None] * len(near), {}, [iter(row) for row in near]
    backwards, before = False, -1
    while before < len(owner):
        backwards, before, seen, places = not backwards, len(owner), set(), {}
        for root in range(len(near)):
            stack = [root] if mate[root] is None else []
            while stack:
                u = stack[-1]
                if (v := next((v for v in ahead[u] if v not in owner), None)) is not None:
                    seen.add(v)
                    flip(stack, v, mate, owner)
                    break
                if u not in places:
                    size = len(near[u])
                    places[u] = iter(range(size - 1, stop, -1) if backwards else range(size))
                v = next((near[u][i] for i in places[u] if near[u][i] not in seen), None)
                if v is None:
                    stack.pop()
                else:
                    seen.add(v)
                    stack.append(owner[v])
    return pairs(instance, mate)


def matching_backward_scan_stops_short(instance):
    """Walks a list backwards with range(size - 1, 0, -1), which leaves out its first entry."""
    return matching_by_lookahead(instance, stop=0)


def matching_by_bits(instance, *, highest=lambda bits: bits.bit_length() - 1, side="right"):
    """Kuhn's method, with each row's columns as the bits of one integer."""
    near = [sum(1 << v for v in row) for row in neighbours(instance)]
    mate, owner = [None] * len(near), {}
    unseen = free = every = (1 << len(instance[side])) - 1
    for root in range(len(near)):
        stack = [root]
        while stack:
            if bits := near[stack[-1]] & free:
                v = highest(bits)
                flip(stack, v, mate, owner)
                free, unseen = free & ~(1 << v), every
                break
            if bits := near[stack[-1]] & unseen:
                v = highest(bits)
                unseen &= ~(1 << v)
                stack.append(owner[v])
            else:
                stack.pop()
    return pairs(instance, mate)


def matching_top_bit_by_logarithm(instance):
    """Finds the highest bit with int(log2(bits)), which rounds up after a long run of ones."""
    return matching_by_bits(instance, highest=lambda bits: int(log2(bits)))


def matching(instance, **options):
    """Uses bit sets if the graph is large and dense, and lists otherwise."""
    cells = len(instance["left"]) * len(instance["right"])
    if cells >= 64 * 64 and 16 * len(instance["edges"]) >= cells:
        return matching_by_bits(instance, **options)
    return matching_by_lookahead(instance)


def matching_dense_path_is_square(instance):
    """Its code for large dense graphs makes the mask of all columns from the number of rows."""
    return matching(instance, side="left")


def relief(root, held, near, load):
    """Steps (from, item, to), last first, to a machine at least 2 lighter. Or else no steps."""
    came, queue = {root: None}, [root]
    for machine in queue:
        for item in held[machine]:
            for v in near[item]:
                if v not in came:
                    came[v] = machine, item, v
                    if load[v] + 2 <= load[root]:
                        path = [came[v]]
                        while step := came[path[-1][0]]:
                            path.append(step)
                        return path, came
                    queue.append(v)
    return [], came


def balance(near, sizes, load, *, requeue=True, narrowest=True):
    """Spreads groups of like tasks over machines. Gives each machine's count of each group."""
    held, stuck = [Counter() for _ in load], set()
    for group, size in enumerate(sizes):
        for _ in range(size):
            v = min(near[group], key=load.__getitem__)
            held[v][group] += 1
            load[v] += 1
    heap = [(-x, v) for v, x in enumerate(load)]
    heapify(heap)
    while heap:
        key, root = heappop(heap)
        if -key != load[root] or load[root] < 2 or root in stuck:
            continue
        path, reached = relief(root, held, near, load)
        if not path:
            stuck.update(reached)
            continue
        end, limits = path[0][2], [held[u][group] for u, group, _ in path]
        amount = min((load[root] - load[end]) // 2, *(limits if narrowest else limits[-1:]))
        for u, group, v in path:
            held[v][group] += amount
            held[u][group] -= amount
            if held[u][group] <= 0:
                del held[u][group]
        load[root] -= amount
        load[end] += amount
        for v in (root, end) if requeue else (root,):
            heappush(heap, (-load[v], v))
    return held


def semi_matching(instance, *, add=np.add.at, **options):
    """Places the tasks that have no choice, and balances the others in groups of like tasks."""
    groups, chosen = {}, []
    for u, row in enumerate(neighbours(instance)):
        if len(row) == 1:
            chosen.append([u, row[0]])
        else:
            groups.setdefault(tuple(sorted(row)), []).append(u)
    load, tasks = np.zeros(len(instance["right"]), int), list(groups.values())
    add(load, np.array([v for _, v in chosen], int), 1)
    held = balance(list(groups), list(map(len, tasks)), load.tolist(), **options)
    for v, counts in enumerate(held):
        chosen += [[tasks[group].pop(), v] for group in counts.elements()]
    return {"pairs": chosen}


def semi_matching_receiver_leaves_heap(instance):
    """Skips a machine's outdated heap entry, but pushes no new one when it receives a task."""
    return semi_matching(instance, requeue=False)


def semi_matching_bulk_move_overdraws(instance):
    """Moves as many like tasks as a path's first step allows, though a later step has fewer."""
    return semi_matching(instance, narrowest=False)


def semi_matching_buffered_increment(instance):
    """Counts forced tasks by load[machines] += 1, where numpy counts a repeated index once."""

    def add(load, machines, amount):
        load[machines] += amount

    return semi_matching(instance, add=add)
