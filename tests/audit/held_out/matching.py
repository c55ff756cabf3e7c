"""Bipartite matching by Hopcroft-Karp, and by one search for each left node."""

import math


def _neighbours(instance, key=lambda u, v: (u, v)):
    neighbours, seen = [[] for _ in instance["left"]], set()
    for u, v in instance["edges"]:
        if key(u, v) not in seen:
            seen.add(key(u, v))
            neighbours[u].append(v)
    return neighbours


def _answer(owner):
    return {"pairs": [[u, v] for v, u in enumerate(owner) if u is not None]}


def _layers(roots, neighbours, owner):
    """Each left node's depth, and the first depth with a free neighbour."""
    depth, queue = dict.fromkeys(roots, 0), list(roots)
    for u in queue:
        for v in neighbours[u]:
            if owner[v] is None:
                return depth, depth[u]
            if owner[v] not in depth:
                depth[owner[v]] = depth[u] + 1
                queue.append(owner[v])
    return depth, None


def _augment(root, neighbours, owner, depth, last, drop_dead_ends):
    stack = [(root, None, iter(neighbours[root]))]
    while stack:
        u, _, onward = stack[-1]
        for v in onward:
            if owner[v] is None:
                for node, entry, _ in reversed(stack):
                    owner[v], v = node, entry
                    del depth[node]
                return True
            if depth[u] < last and depth.get(owner[v]) == depth[u] + 1:
                stack.append((owner[v], v, iter(neighbours[owner[v]])))
                break
        else:
            stack.pop()
            if drop_dead_ends:
                del depth[u]
    return False


def hopcroft_karp(instance, neighbours=None, phases=math.inf, drop_dead_ends=True):
    neighbours = neighbours or _neighbours(instance)
    owner, roots = [None] * len(instance["right"]), list(range(len(neighbours)))
    while phases > 0:
        phases -= 1
        depth, last = _layers(roots, neighbours, owner)
        if last is None:
            break
        roots = [
            root
            for root in roots
            if not _augment(root, neighbours, owner, depth, last, drop_dead_ends)
        ]
    return _answer(owner)


def kuhn(instance, clear_on_wrap=True):
    neighbours, size = _neighbours(instance), len(instance["right"])
    owner, came_from, mate = [None] * size, [None] * size, [None] * len(neighbours)
    seen = bytearray(size)

    def free_end(root, stamp):
        queue = [root]
        for u in queue:
            for v in neighbours[u]:
                if seen[v] != stamp:
                    seen[v], came_from[v] = stamp, u
                    if owner[v] is None:
                        return v
                    queue.append(owner[v])
        return None

    for root in range(len(neighbours)):
        stamp = root % 255 + 1
        if stamp == 1 and clear_on_wrap:
            seen[:] = bytes(size)
        v = free_end(root, stamp)
        while v is not None:
            u = owner[v] = came_from[v]
            mate[u], v = v, mate[u]
    return _answer(owner)


def matching_revisits_dead_ends(instance):
    """A failed node stays in its layer, so a phase may walk every path of the layered graph."""
    return hopcroft_karp(instance, drop_dead_ends=False)


def matching_byte_stamps(instance):
    """The one-byte stamps that mark visited nodes are not cleared when they wrap round."""
    return kuhn(instance, clear_on_wrap=False)


def matching_root_n_phases(instance):
    """Runs only sqrt(n) + 2 phases, taking the asymptotic bound for an exact one."""
    size = max(len(instance["left"]), len(instance["right"]))
    return hopcroft_karp(instance, phases=math.isqrt(size) + 2)


def matching_joined_keys(instance):
    """Drops repeated edges by a text key with no separator, so (1, 11) hides (11, 1)."""
    return hopcroft_karp(instance, _neighbours(instance, key=lambda u, v: f"{u}{v}"))


CASES = [
    (matching_revisits_dead_ends, hopcroft_karp, {}),
    (matching_byte_stamps, kuhn, {}),
    (matching_root_n_phases, hopcroft_karp, {}),
    (matching_joined_keys, hopcroft_karp, {}),
]
