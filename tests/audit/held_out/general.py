"""Maximal matching and weighted matching, in any graph."""

from itertools import accumulate, pairwise
from math import inf

from tests.audit.planted.general import neighbours, pairs_of
from tests.audit.planted.oversights.common import scaled
from tests.audit.planted.oversights.general import INNER, Blossoms, answer


def maximal_matching_by_degrees(instance, *, fall=2):
    """Always matches a node of least degree. The nodes wait in a bucket for each degree."""
    near, mate = {u: set(row) for u, row in neighbours(instance).items()}, {}
    buckets, low = [set() for _ in near], 1
    for u, row in near.items():
        buckets[len(row)].add(u)
    while low < len(buckets):
        if not buckets[low]:
            low += 1
            continue
        u = min(buckets[low])
        v = min(near[u], key=lambda v: (len(near[v]), v))
        mate[u], mate[v] = v, u
        for x in u, v:
            buckets[len(near[x])].remove(x)
            for w in near.pop(x):
                buckets[len(near[w])].remove(w)
                near[w].remove(x)
                buckets[len(near[w])].add(w)
        low = max(1, low - fall)
    return pairs_of(mate)


def maximal_matching_one_bucket_back(instance):
    """Steps back one bucket after each pair, though a neighbour of both ends falls by two."""
    return maximal_matching_by_degrees(instance, fall=1)


def maximal_matching(instance, *, share=lambda n, parts: -(-n // parts), loop_places=2):
    """Greedy on packed lists. The nodes of a large graph are shared among eight workers."""
    n, mate = len(instance["nodes"]), {}
    degree = [0] * n
    for u, v, *_ in instance["edges"]:
        if u == v:
            degree[u] += loop_places
        else:
            degree[u] += 1
            degree[v] += 1
    start = [0, *accumulate(degree)]
    place, heads = start[:-1], [0] * (2 * len(instance["edges"]))
    for u, v, *_ in instance["edges"]:
        for a, b in (u, v), (v, u):
            heads[place[a]] = b
            place[a] += 1
    workers = 8 if n >= 512 else 1
    for first, last in pairwise(min(n, i * share(n, workers)) for i in range(workers + 1)):
        for u in range(first, last):
            for v in heads[start[u] : start[u + 1]]:
                if u != v and u not in mate and v not in mate:
                    mate[u], mate[v] = v, u
    return pairs_of(mate)


def maximal_matching_unshared_remainder(instance):
    """Gives each worker n // 8 nodes, so the last few nodes never look for a mate themselves."""
    return maximal_matching(instance, share=lambda n, parts: n // parts)


def maximal_matching_loop_overruns_list(instance):
    """Counts one place for a loop but writes two, and so spills into the next node's list."""
    return maximal_matching(instance, loop_places=1)


def general_matching_by_size(instance, *, once=True, places=inf):
    """Edmonds' method for as many pairs as possible. Weights are not read."""
    near, mate = neighbours(instance), {}

    def search(root):
        base, came, queue, outer = {root: root}, {}, [root], {root}

        def bases_above(v):
            while True:
                yield base[v]
                if base[v] == root:
                    return
                v = came[mate[base[v]]]

        def enqueue(v):
            if len(queue) == places:
                raise IndexError("queue index out of range")
            outer.add(v)
            queue.append(v)

        for u in queue:
            for v in near[u]:
                if v not in base:
                    base[v], came[v] = v, u
                    if v not in mate:
                        while v is not None:
                            w = mate[v] = came[v]
                            mate[w], v = v, mate.get(w)
                        return
                    base[mate[v]] = mate[v]
                    enqueue(mate[v])
                elif v in outer and base[u] != base[v]:
                    above, cycle = set(bases_above(u)), set()
                    top = next(b for b in bases_above(v) if b in above)
                    for a, b in (u, v), (v, u):
                        while base[a] != top:
                            came[a], b = b, mate[a]
                            cycle |= {base[a], base[b]}
                            a = came[b]
                    for w, old in base.items():
                        if old in cycle:
                            base[w] = top
                            if not (once and w in outer):
                                enqueue(w)

    for root in near:
        if root not in mate:
            search(root)
    return pairs_of(mate)


def general_matching_queued_again(instance):
    """Queues all nodes of a new blossom, even outer ones, in an array of twice 500 places."""
    return general_matching_by_size(instance, once=False, places=1000)


def general_matching(instance, *, method=Blossoms):
    """Edmonds' weighted method. If size comes first, each edge earns a bonus."""
    edges, near = instance["edges"], [{} for _ in instance["nodes"]]
    weights, _ = scaled(edge[2] if edge[2:] else 1 for edge in edges)
    bonus = 0 if instance.get("any_size") else len(near) * max(map(abs, weights), default=0) + 1
    for (u, v, *_), w in zip(edges, weights, strict=True):
        gain = bonus - w if instance.get("minimize") else bonus + w
        if u != v and gain > near[u].get(v, 0):
            near[u][v] = near[v][u] = gain
    return answer(instance, method(near).mate)


def general_matching_unwatched_parts(instance):
    """Labels the inner parts of an expanded blossom, but does not schedule their own expansion."""

    class Method(Blossoms):
        parts = ()

        def expand(self, b):
            self.parts = self.kids[b]
            super().expand(b)
            self.parts = ()

        def attach(self, b, label, edge):
            if label == INNER and b in self.parts:
                self.label[b], self.via[b] = label, edge
            else:
                super().attach(b, label, edge)

    return general_matching(instance, method=Method)


def general_matching_odd_slack_halved(instance):
    """Keeps whole duals without doubling the weights, so half an odd slack is rounded down."""

    class Method(Blossoms):
        def due(self, u, v):
            if super().due(u, v) is None:
                return None
            slack = self.dual[u] + self.dual[v] - self.near[u][v]
            return self.now + (slack // 2 if self.top[v] in self.label else slack)

    return general_matching(instance, method=Method)
