"""Assignment, matching and semi-matching."""

from collections import Counter
from heapq import heappop, heappush
from itertools import groupby
from math import inf
from operator import itemgetter

from tests.audit.planted.oversights.common import numbered, pairs, scaled

_PRICES, _STAMPS = {}, {}


def assignment(instance, *, price=None, negate=int.__neg__, heap_per_node=inf, trail=inf):
    """Shortest augmenting paths. Column ~u is row u's own, and means that it has no mate."""
    edges, rows = numbered(instance), len(instance["left"])
    weights, _ = scaled(edge[2] for edge in edges)
    costs = weights if instance.get("minimize") else list(map(negate, weights))
    alone = 0 if instance.get("any_size") else 2 * sum(map(abs, costs)) + 1
    near = [{~u: alone} for u in range(rows)]
    for (u, v, _), c in zip(edges, costs, strict=True):
        near[u][v] = c
    price, owner, mate = Counter() if price is None else price, {}, [None] * rows
    places = heap_per_node * (rows + len(instance["right"]))
    for root in range(rows):
        heap, best, came, done, u, start = [], {}, {}, set(), root, 0
        while u is not None:
            for v, c in near[u].items():
                if v not in done and (d := start + c + price[v]) < best.get(v, inf):
                    best[v], came[v] = d, u
                    heappush(heap, (d, v in owner, v))
            if len(heap) > places:
                raise IndexError("heap index out of range")
            while (v := heappop(heap)[2]) in done:
                pass
            done.add(v)
            if (u := owner.get(v)) is not None:
                start = best[v] - near[u][v] - price[v]
        price.update({x: best[v] - best[x] for x in done if x != v})
        path = [v]
        while came[path[-1]] != root:
            path.append(mate[came[path[-1]]])
        if len(path) > trail:
            raise IndexError("path index out of range")
        for v in path:
            owner[v], mate[came[v]] = came[v], v
    return pairs(instance, [v if v >= 0 else None for v in mate])


def assignment_warm_prices(instance):
    """Starts from the last prices for this shape, though a column left free must cost nothing."""
    shape = len(instance["left"]), len(instance["right"])
    return assignment(instance, price=_PRICES.setdefault(shape, Counter()))


def assignment_unsigned_negation(instance):
    """Maximises by negating unsigned weights, which keeps their order except for that of 0."""
    return assignment(instance, negate=lambda w: -w % 2**32)


def assignment_heap_fills_up(instance):
    """Gives the heap four places for each node, though outdated entries stay in it."""
    return assignment(instance, heap_per_node=4)


def assignment_short_trail(instance):
    """Copies each augmenting path into an array of 128 columns."""
    return assignment(instance, trail=128)


def lists(instance, key=lambda u, v: (u, v)):
    """Each row's columns, without repeats."""
    near, known = [[] for _ in instance["left"]], set()
    for u, v, *_ in numbered(instance):
        if key(u, v) not in known:
            known.add(key(u, v))
            near[u].append(v)
    return near


def flip(v, came, mate, owner):
    while v is not None:
        u = owner[v] = came[v]
        mate[u], v = v, mate[u]


def forests(near, mate, unreached=inf):
    """Grows a tree from every free row at once, and takes at most one path from each."""
    owner = {v: u for u, v in enumerate(mate) if v is not None}
    while True:
        queue, came, served = [(u, u, 0) for u, v in enumerate(mate) if v is None], {}, set()
        for u, root, level in queue:
            for v in near[u] if level + 1 < unreached else ():
                if v not in came and root not in served:
                    came[v] = u
                    if v in owner:
                        queue.append((owner[v], root, level + 2))
                    else:
                        flip(v, came, mate, owner)
                        served.add(root)
        if not served:
            return mate


def matching(instance, *, unreached=inf, **options):
    """Phases of breadth-first search."""
    near = lists(instance, **options)
    return pairs(instance, forests(near, [None] * len(near), unreached))


def matching_byte_levels(instance):
    """Keeps each node's level in a byte, where 255 means that it was not reached."""
    return matching(instance, unreached=255)


def matching_short_cell_numbers(instance):
    """Spots a repeated edge by its cell in the matrix, but works that number out in 16 bits."""
    width = len(instance["right"])
    return matching(instance, key=lambda u, v: (u * width + v) % 2**16)


def matching_by_reduction(instance, *, trust=False):
    """Karp and Sipser's start. A row with one choice takes it, and is left out of the search."""
    near, rows = lists(instance), {}
    for u, row in enumerate(near):
        for v in row:
            rows.setdefault(v, []).append(u)
    left, mate, guessed = [set(row) for row in near], [None] * len(near), False
    single = [u for u, row in enumerate(left) if len(row) == 1]
    for waiting in range(len(near)):
        while single or left[waiting]:
            if not left[u := single.pop() if single else waiting]:
                continue
            guessed |= len(left[u]) > 1
            if len(left[u]) == 1 and (trust or not guessed):
                near[u] = []
            mate[u], left[u] = min(left[u]), set()
            for other in rows[mate[u]]:
                left[other].discard(mate[u])
                if len(left[other]) == 1:
                    single.append(other)
    return pairs(instance, forests(near, mate))


def matching_forced_by_a_guess(instance):
    """Fixes a row's only choice for good, even if a greedy guess took its other choices."""
    return matching_by_reduction(instance, trust=True)


def matching_by_stamps(instance, *, stamp=None):
    """One search for each row, which stamps the columns that it visits with that row's number."""
    near, stamp = lists(instance), {} if stamp is None else stamp
    mate, owner, came = [None] * len(near), {}, {}
    for root in range(len(near)):
        queue = [root]
        for u, v in ((x, y) for x in queue for y in near[x] if stamp.get(y) != root):
            stamp[v], came[v] = root, u
            if v not in owner:
                flip(v, came, mate, owner)
                break
            queue.append(owner[v])
    return pairs(instance, mate)


def matching_static_stamps(instance):
    """Never clears its table of stamps, though the rows' numbers start again in each call."""
    return matching_by_stamps(instance, stamp=_STAMPS)


def semi_matching(instance, *, order=sorted, above=1, places=inf, moves=inf):
    """A greedy start. Then each machine sheds tasks along paths to much lighter machines."""
    runs = groupby(order(numbered(instance)), itemgetter(0))
    near = {u: [edge[1] for edge in run] for u, run in runs}
    held, moved = [[] for _ in instance["right"]], Counter()

    def load(v):
        return len(held[v])

    def give(v, task):
        if load(v) >= places:
            raise IndexError("task index out of range")
        held[v].append(task)

    def shed(root):
        came, queue = {root: None}, [root]
        for machine, task in ((m, u) for m in queue for u in held[m] if moved[u] < moves):
            for v in near[task]:
                if v in came or v not in busy:
                    continue
                came[v] = machine, task
                if load(v) + 2 <= load(root):
                    while v != root:
                        machine, task = came[v]
                        held[machine].remove(task)
                        give(v, task)
                        moved[task] += 1
                        v = machine
                    return
                queue.append(v)
        busy.difference_update(came)

    for task, machines in near.items():
        give(min(machines, key=load), task)
    busy = set(range(len(held)))
    while busy and load(root := max(busy, key=load)) > above:
        shed(root)
    mate = {u: v for v, tasks in enumerate(held) for u in tasks}
    return pairs(instance, map(mate.get, range(len(instance["left"]))))


def mean_load(instance):
    return -(-len(instance["left"]) // max(1, len(instance["right"])))


def semi_matching_unsorted_groups(instance):
    """Groups the edges by task without sorting them, so a task keeps only its last run."""
    return semi_matching(instance, order=list)


def semi_matching_above_the_mean(instance):
    """Relieves only machines above the mean load, though those below it can be uneven too."""
    return semi_matching(instance, above=mean_load(instance))


def semi_matching_rows_by_the_mean(instance):
    """Gives each machine's list of tasks room for four times the mean load, and 64 more."""
    return semi_matching(instance, places=4 * mean_load(instance) + 64)


def semi_matching_pinned_tasks(instance):
    """Guards against going round in circles by pinning a task that has moved three times."""
    return semi_matching(instance, moves=3)
