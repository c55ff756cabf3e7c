"""Largest matchings in bipartite graphs."""

from collections import deque

from .common import pairs_by_column, rows_of


def _greedy(rows, width):
    owner, free = [-1] * width, []
    for u, row in enumerate(rows):
        v = next((v for v in row if owner[v] < 0), None)
        if v is None:
            free.append(u)
        else:
            owner[v] = u
    return owner, free


def _augment(root, rows, owner, may_enter, on_dead_end=lambda u: None):
    stack, columns = [(root, iter(rows[root]))], []
    while stack:
        u, rest = stack[-1]
        v = next((v for v in rest if may_enter(u, v)), None)
        if v is None:
            on_dead_end(u)
            stack.pop()
            del columns[-1:]
            continue
        columns.append(v)
        if owner[v] < 0:
            for (u, _), v in zip(stack, columns, strict=True):
                owner[v] = u
            return True
        stack.append((owner[v], iter(rows[owner[v]])))
    return False


def kuhn(graph, *, next_stamp=lambda stamp: stamp + 1):
    rows = rows_of(graph)
    owner, free = _greedy(rows, len(graph["right"]))
    seen, stamp = [0] * len(owner), 0

    def may_enter(_, v):
        is_new, seen[v] = seen[v] != stamp, stamp
        return is_new

    for root in free:
        stamp = next_stamp(stamp)
        _augment(root, rows, owner, may_enter)
    return pairs_by_column(owner)


def _phases(rows, width, prunes=True):
    owner, free = _greedy(rows, width)
    depth = {}

    def may_enter(u, v):
        return owner[v] < 0 or depth.get(owner[v]) == depth[u] + 1

    on_dead_end = depth.pop if prunes else depth.get
    while True:
        depth.clear()
        depth.update(dict.fromkeys(free, 0))
        queue, found = list(free), False
        for u in queue:
            for v in rows[u]:
                if owner[v] < 0:
                    found = True
                elif owner[v] not in depth:
                    depth[owner[v]] = depth[u] + 1
                    queue.append(owner[v])
        if not found:
            return owner
        free = [u for u in free if not _augment(u, rows, owner, may_enter, on_dead_end)]


def hopcroft_karp(graph, *, prunes=True):
    return pairs_by_column(_phases(rows_of(graph), len(graph["right"]), prunes))


def leaves_first(graph, *, listing=dict.fromkeys):
    """Fixes the pairs of rows that have one column left, and matches the rest in phases."""
    rows = rows_of(graph)
    columns = [[] for _ in graph["right"]]
    for u, row in enumerate(rows):
        for v in listing(row):
            columns[v].append(u)
    degree = [len(set(row)) for row in rows]
    leaves, fixed = [u for u, count in enumerate(degree) if count == 1], {}
    for u in leaves:
        v = next((v for v in rows[u] if v not in fixed), None)
        if v is not None:
            fixed[v], rows[u] = u, []
            for other in columns[v]:
                degree[other] -= 1
                if degree[other] == 1:
                    leaves.append(other)
    owner = _phases([[v for v in row if v not in fixed] for row in rows], len(columns))
    return pairs_by_column([fixed.get(v, u) for v, u in enumerate(owner)])


def double_push(graph, *, ceiling=lambda width: 2 * width):
    """A column's label is at most its distance in edges from a free column."""
    rows, width = rows_of(graph), len(graph["right"])
    owner, free = _greedy(rows, width)
    label, waiting, limit = [0] * width, deque(free), ceiling(width)
    while waiting:
        u = waiting.popleft()
        offers = sorted((label[v], v) for v in set(rows[u]))
        if not offers or offers[0][0] >= limit:
            continue
        v = offers[0][1]
        label[v] = offers[1][0] + 2 if len(offers) > 1 else limit
        if owner[v] >= 0:
            waiting.append(owner[v])
        owner[v] = u
    return pairs_by_column(owner)


def matching_byte_stamps(graph):
    """The visit stamp is a byte that wraps with no clearing, so old marks look new."""
    return kuhn(graph, next_stamp=lambda stamp: stamp % 255 + 1)


def matching_dead_ends_kept(graph):
    """A row from which the layered search failed stays in its layer, and is searched again."""
    return hopcroft_karp(graph, prunes=False)


def matching_degrees_fall_twice(graph):
    """Degrees count distinct columns but fall once for each parallel edge, making false leaves."""
    return leaves_first(graph, listing=list)


def matching_low_label_ceiling(graph):
    """Labels rise by two a step, but a row gives up once they reach the number of columns."""
    return double_push(graph, ceiling=lambda width: width)
