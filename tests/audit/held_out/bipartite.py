"""Assignment, matching and semi-matching."""

from collections import deque
from heapq import heappop, heappush, nsmallest
from itertools import count
from math import inf

from tests.audit.planted.oversights.common import numbered, pairs, scaled


def two_least(offers, demote):
    """The least offer, the next least, and the column of the least."""
    best = second = inf
    for column, offer in offers:
        if offer < best:
            best, second, wanted = offer, best if demote else second, column
        elif offer < second:
            second = offer
    return best, second, wanted


def cheapest(cost, width, demote):
    """A column for each row, and prices that prove it. One round of bids, then Dijkstra."""
    price, owner, mate = [0] * width, {}, [None] * len(cost)
    for u, row in enumerate(cost):
        best, second, v = two_least(((v, c + price[v]) for v, c in row.items()), demote)
        if second < inf:
            price[v] += second - best
        if v in owner:
            mate[owner[v]] = None
        mate[u], owner[v] = v, u
    for root in [u for u, v in enumerate(mate) if v is None]:
        heap, label, came, settled, u, base = [], {}, {}, {}, root, 0
        while u is not None:
            for v, c in cost[u].items():
                if v not in settled and (d := base + c + price[v]) < label.get(v, inf):
                    label[v], came[v] = d, u
                    heappush(heap, (d, v in owner, v))
            while (v := heappop(heap)[2]) in settled:
                pass
            settled[v], u = label[v], owner.get(v)
            if u is not None:
                base = label[v] - cost[u][v] - price[v]
        for column, d in settled.items():
            price[column] += label[v] - d
        while v is not None:
            u = owner[v] = came[v]
            mate[u], v = v, mate[u]
    return mate, price


def assignment(instance, *, demote=True, rounds=None):
    """Solves on each row's 16 best edges, and adds those that the prices show to be missing."""
    rows, columns, edges = len(instance["left"]), len(instance["right"]), numbered(instance)
    weights, _ = scaled(edge[2] for edge in edges)
    alone = 0 if instance.get("any_size") else 2 * sum(map(abs, weights)) + 1
    cost = [{} for _ in range(rows)]
    for (u, v, _), w in zip(edges, weights, strict=True):
        cost[u][v] = w if instance.get("minimize") else -w
    core = [
        {v: row[v] for v in sorted(nsmallest(16, row, key=row.get))} | {columns + u: alone}
        for u, row in enumerate(cost)
    ]
    for _ in range(rounds) if rounds else count():
        mate, price = cheapest(core, columns + rows, demote)
        size = sum(map(len, core))
        for row, kept, own in zip(cost, core, mate, strict=True):
            paid = kept[own] + price[own]
            kept.update((v, c) for v, c in row.items() if c + price[v] < paid)
        if size == sum(map(len, core)):
            break
    return pairs(instance, [v if v < columns else None for v in mate])


def assignment_lost_runner_up(instance):
    """Does not make the old best offer the second best when it finds a better one."""
    return assignment(instance, demote=False)


def assignment_priced_once(instance):
    """Adds the missing edges and solves again, but does not check the new prices."""
    return assignment(instance, rounds=2)


def assignment_by_labels(instance, *, exact=True):
    """Kuhn and Munkres' method, on a full matrix with no more rows than columns."""
    rows, columns, edges = len(instance["left"]), len(instance["right"]), numbered(instance)
    weights = [edge[2] for edge in edges]
    gain = [[0] * columns for _ in range(rows)]
    for (u, v, _), w in zip(edges, scaled(weights)[0] if exact else weights, strict=True):
        gain[u][v] = -w if instance.get("minimize") else w
    across, down = [max(row) for row in gain], [0] * columns
    mate, owner = [None] * rows, [None] * columns

    def slack(u, v):
        return across[u] + down[v] - gain[u][v]

    for root in range(rows):
        tree, nearest, came, u = [root], dict.fromkeys(range(columns), root), {}, root
        while u is not None:
            v = min(nearest, key=lambda v: (slack(nearest[v], v), owner[v] is not None))
            if step := slack(nearest[v], v):
                for row in tree:
                    across[row] -= step
                for column in came:
                    down[column] += step
                continue
            came[v], u = nearest.pop(v), owner[v]
            if u is not None:
                tree.append(u)
                nearest.update({w: u for w, x in nearest.items() if slack(u, w) < slack(x, w)})
        while v is not None:
            u = owner[v] = came[v]
            mate[u], v = v, mate[u]
    return pairs(instance, mate)


def assignment_never_tight(instance):
    """Waits for a slack in doubles to be exactly 0, which rounding can prevent for ever."""
    return assignment_by_labels(instance, exact=False)


def neighbours(instance):
    near = [{} for _ in instance["left"]]
    for u, v, *_ in numbered(instance):
        near[u][v] = None
    return [list(row) for row in near]


def matching(instance, *, retry=True, last_word=lambda size: (size - 1) % 64 + 1):
    """Grows disjoint trees from all free rows at once. Unseen columns are kept in 64-bit words."""
    near, columns = neighbours(instance), len(instance["right"])
    mate, owner, roots = [None] * len(near), {}, list(range(len(near)))
    while roots and columns:
        unseen = [2**64 - 1] * ((columns + 63) // 64)
        unseen[-1] = (1 << last_word(columns)) - 1
        queue, came, won, lost = [(u, u) for u in roots], {}, set(), set(roots)
        for u, root in queue:
            for v in near[u] if root not in won else ():
                if not unseen[v // 64] >> v % 64 & 1:
                    if u == root:
                        lost.discard(root)
                    continue
                unseen[v // 64] ^= 1 << v % 64
                came[v] = u
                if v in owner:
                    queue.append((owner[v], root))
                    continue
                while v is not None:
                    row = owner[v] = came[v]
                    mate[row], v = v, mate[row]
                won.add(root)
                break
        roots = [u for u in roots if won and u not in won and (retry or u not in lost)]
    return pairs(instance, mate)


def matching_gives_up_on_trees(instance):
    """Retries a failed root only if a rival took its own column, and not one deeper in its tree."""
    return matching(instance, retry=False)


def matching_empty_last_word(instance):
    """Masks the last word to n % 64 bits, which is none of them if the word is full."""
    return matching(instance, last_word=lambda size: size % 64)


def matching_by_pushes(instance, *, per_column=2):
    """Push and relabel. A row takes its lowest column, whose label goes 2 above the next lowest."""
    near, columns = neighbours(instance), len(instance["right"])
    able = [[] for _ in range(columns)]
    for u, row in enumerate(near):
        for v in row:
            able[v].append(u)
    limit, mate, owner = per_column * columns + 2, [None] * len(near), {}
    active, pushes = deque(u for u, row in enumerate(near) if row), 0
    while active:
        if pushes % columns == 0:
            queue = [v for v in range(columns) if v not in owner]
            label = dict.fromkeys(queue, 0)
            for v in queue:
                for u in able[v]:
                    if mate[u] is not None and mate[u] not in label:
                        label[mate[u]] = label[v] + 2
                        queue.append(mate[u])
        u, pushes = active.popleft(), pushes + 1
        lowest, second, v = two_least(((v, label.get(v, limit)) for v in near[u]), True)
        if lowest < limit:
            if v in owner:
                mate[owner[v]] = None
                active.append(owner[v])
            mate[u], owner[v], label[v] = v, u, min(second + 2, limit)
    return pairs(instance, mate)


def matching_low_label_limit(instance):
    """Lets labels rise to about the number of columns, though each column on a path adds 2."""
    return matching_by_pushes(instance, per_column=1)


def semi_matching(instance, *, track=True, places=None, radix=None):
    """Adds each task along an alternating path to the lightest machine that it can reach."""
    near, machines = neighbours(instance), len(instance["right"])
    mate, slot, tasks = [None] * len(near), [0] * len(near), [[] for _ in range(machines)]
    radix = radix or machines

    def move(u, v):
        if mate[u] is not None:
            own = tasks[mate[u]]
            last = own.pop()
            if slot[u] < len(own):
                own[slot[u]] = last
                if track:
                    slot[last] = slot[u]
        if len(tasks[v]) == places:
            raise IndexError("task index out of range")
        mate[u], slot[u] = v, len(tasks[v])
        tasks[v].append(u)

    for root, row in enumerate(near):
        level = min(len(tasks[v]) for v in row)
        came = {v: root for v in row if len(tasks[v]) == level}
        queue = list(came)
        for machine in queue if level else ():
            if len(tasks[machine]) < level:
                break
            for u in tasks[machine]:
                for v in near[u]:
                    if v not in came and len(tasks[v]) <= level:
                        came[v] = u
                        queue.append(v)
        v = min(len(tasks[v]) * radix + v for v in queue) % radix
        while v is not None:
            u, before = came[v], mate[came[v]]
            move(u, v)
            v = before
    return pairs(instance, mate)


def semi_matching_stale_slot(instance):
    """Fills a leaving task's slot with the machine's last task, but does not note its new slot."""
    return semi_matching(instance, track=False)


def semi_matching_average_room(instance):
    """Gives each machine's array room for four times the average load and 32 tasks more."""
    average = len(instance["left"]) // max(len(instance["right"]), 1)
    return semi_matching(instance, places=4 * average + 32)


def semi_matching_packed_load(instance):
    """Finds the lightest machine by the key 1000 * load + machine, however many there are."""
    return semi_matching(instance, radix=1000)
