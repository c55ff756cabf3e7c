"""Assignment, matching and semi-matching."""

from functools import reduce
from heapq import heappop, heappush, nsmallest
from math import inf
from operator import add, itemgetter, or_

from tests.audit.planted.oversights.common import numbered, pairs, scaled, signed


def bid(cost, price, mate, owner, budget):
    """Jonker and Volgenant's row reduction. A row that is outbid bids again at once."""
    for u in range(len(cost)):
        while u is not None and len(cost[u]) > 1 and budget > 0:
            budget -= 1
            offers = ((c + price[v], owner[v] is not None, v) for v, c in cost[u].items())
            (best, taken, v), (second, _, _) = nsmallest(2, offers)
            if taken and best == second:
                break
            price[v] += second - best
            mate[u], owner[v], u = v, u, owner[v]
            if u is not None:
                mate[u] = None


def assignment(instance, *, bids_per_row=4, push=heappush, key=int):
    """Bidding, then shortest paths for the rows left. A row's spare column means no mate."""
    rows, columns, edges = len(instance["left"]), len(instance["right"]), numbered(instance)
    weights, _ = scaled(edge[2] for edge in edges)
    spare = 0 if instance.get("any_size") else 2 * rows * max(map(abs, weights), default=0) + 1
    cost = [{columns + u: spare} for u in range(rows)]
    for (u, v, _), w in zip(edges, weights, strict=True):
        cost[u][v] = w if instance.get("minimize") else -w
    price, mate, owner = [0] * (columns + rows), [None] * rows, [None] * (columns + rows)
    bid(cost, price, mate, owner, bids_per_row * rows)
    for root in [u for u in range(rows) if mate[u] is None]:
        best, settled, heap, u, start = {}, {}, [], root, 0
        while u is not None:
            for v, c in cost[u].items():
                length = start + c + price[v]
                if v not in settled and (v not in best or length < best[v][0]):
                    best[v] = length, u
                    push(heap, (key(length), owner[v] is not None, v))
            while (v := heappop(heap)[2]) in settled:
                pass
            settled[v], u = best[v][0], owner[v]
            if u is not None:
                start = settled[v] - cost[u][v] - price[v]
        for column, length in settled.items():
            price[column] += settled[v] - length
        while v is not None:
            u = owner[v] = best[v][1]
            mate[u], v = v, mate[u]
    return pairs(instance, [v if v < columns else None for v in mate])


def assignment_heap_parent(instance):
    """Takes the parent of place i in its heap to be i // 2, though places count from 0."""

    def push(heap, item):
        i = len(heap)
        heap.append(item)
        while i and item < heap[i // 2]:
            heap[i], heap[i // 2], i = heap[i // 2], item, i // 2

    return assignment(instance, push=push)


def assignment_price_war(instance):
    """Sets no limit on the bidding, so rows may outbid each other by tiny steps for ages."""
    return assignment(instance, bids_per_row=inf)


def assignment_packed_keys(instance):
    """Packs a distance and a 16-bit column into a 64-bit key, which leaves the distance 48."""
    return assignment(instance, key=signed(48))


def components(size, links, *, flatten):
    """A label for each node's component, from union by size with path halving."""
    parent, members = list(range(size)), [1] * size

    def find(v):
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        return v

    for link in links:
        large, small = sorted(map(find, link), key=members.__getitem__, reverse=True)
        if large != small:
            parent[small] = large
            members[large] += members[small]
    return [find(v) if flatten else parent[parent[v]] for v in range(size)]


def matching(instance, *, progress=any, flatten=True, join=or_):
    """Pothen and Fan's passes of depth-first search on bit sets, one component at a time."""
    rows, columns, edges = len(instance["left"]), len(instance["right"]), numbered(instance)
    label = components(rows + columns, [(u, rows + v) for u, v, *_ in edges], flatten=flatten)
    near, mate, owner, parts = [0] * rows, [None] * rows, {}, {}
    for u, v, *_ in edges:
        near[u] = join(near[u], 1 << v)
    for v, part in enumerate(label):
        parts.setdefault(part, []).append(v)

    def augment(root):
        nonlocal free, unseen
        path = [root]
        while path and not near[path[-1]] & free:
            if ahead := near[path[-1]] & unseen:
                v = (ahead & -ahead).bit_length() - 1
                unseen ^= 1 << v
                path.append(owner[v])
            else:
                path.pop()
        if path:
            ahead = near[path[-1]] & free
            v = (ahead & -ahead).bit_length() - 1
            free ^= 1 << v
            for u in reversed(path):
                owner[v] = u
                mate[u], v = v, mate[u]
        return bool(path)

    for part in parts.values():
        free = own = sum(1 << v - rows for v in part if v >= rows)
        unseen = 0  # With no column to pass through, the searches make a greedy start.
        for u in part:
            if u < rows:
                augment(u)
        while roots := [u for u in part if u < rows and mate[u] is None]:
            unseen = own & ~free
            if not progress([augment(root) for root in roots]):
                break
    return pairs(instance, mate)


def matching_last_search_decides(instance):
    """Sets its flag of progress with = and not |=, so only a pass's last search counts."""
    return matching(instance, progress=itemgetter(-1))


def matching_split_components(instance):
    """Takes a node's grandparent for its root, as if path halving kept every tree flat."""
    return matching(instance, flatten=False)


def matching_added_bits(instance):
    """Builds the bit sets with + and not |, so a repeated edge carries into the next column."""
    return matching(instance, join=add)


def take_turns(near, machines, *, copy):
    """Each machine in turn takes one more task along an alternating path, until it cannot."""
    able, mate = [[] for _ in range(machines)], [None] * len(near)
    for u, row in enumerate(near):
        for v in row:
            able[v].append(u)
    waiting, spent = [tasks[::-1] for tasks in able], set()

    def take(root):
        came, queue = {root: None}, [root]
        for v in queue:
            while waiting[v] and mate[waiting[v][-1]] is not None:
                waiting[v].pop()
            if waiting[v]:
                move = waiting[v][-1], v
                while move:
                    mate[move[0]] = move[1]
                    move = came[move[1]]
                return True
            for u in able[v]:
                if mate[u] not in came and mate[u] not in spent:
                    came[mate[u]] = u, v
                    queue.append(mate[u])
        spent.update(queue)
        return False

    live = [v for v in range(machines) if able[v]]
    while live:
        for v in copy(live):
            if not take(v):
                live.remove(v)
    return mate


def shed(near, machines, *, tolerance):
    """A greedy start, then passes in which tasks move along paths to lighter machines."""
    tasks, mate = [{} for _ in range(machines)], []
    for u, row in enumerate(near):
        mate.append(min(row, key=lambda v: len(tasks[v])))
        tasks[mate[u]][u] = None

    def relieve(root, seen):
        came, queue = {}, [root]
        seen.add(root)
        for v in queue:
            if len(tasks[v]) + 1 < len(tasks[root]):
                while v != root:
                    u = came[v]
                    tasks[v][u] = tasks[mate[u]].pop(u)
                    mate[u], v = v, mate[u]
                seen.difference_update(queue)
                return
            for u in tasks[v]:
                for w in near[u]:
                    if w not in seen:
                        seen.add(w)
                        came[w] = u
                        queue.append(w)

    before = inf
    while before - (cost := sum(len(own) ** 2 for own in tasks)) > tolerance * cost:
        before, seen = cost, set()
        for v in sorted(range(machines), key=lambda v: -len(tasks[v])):
            if v not in seen:
                relieve(v, seen)
    return mate


def choices(instance, key=tuple):
    """Each task's machines, in order. Tasks with the same machines share one list."""
    near, shared = [set() for _ in instance["left"]], {}
    for u, v, *_ in numbered(instance):
        near[u].add(v)
    return [shared.setdefault(key(row), row) for row in map(sorted, near)]


def semi_matching_by_turns(instance, *, copy=list):
    """Fills the machines level by level."""
    return pairs(instance, take_turns(choices(instance), len(instance["right"]), copy=copy))


def semi_matching(instance, *, tolerance=0, key=tuple):
    """Improves a greedy answer until no path lowers its cost."""
    near = choices(instance, key)
    return pairs(instance, shed(near, len(instance["right"]), tolerance=tolerance))


def semi_matching_skipped_turn(instance):
    """Removes a machine from the list that it is walking, so the next one misses its turn."""
    return semi_matching_by_turns(instance, copy=iter)


def semi_matching_near_enough(instance):
    """Takes a pass that saves at most 0.01% of the cost to mean that nothing more can be saved."""
    return semi_matching(instance, tolerance=1e-4)


def semi_matching_trusted_hash(instance):
    """Shares lists of machines by their hash in base 31, and never compares the lists."""
    return semi_matching(
        instance, key=lambda row: reduce(lambda h, v: (31 * h + v) % 2**32, row, 1)
    )
