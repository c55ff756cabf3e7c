"""Maximal matching and weighted matching, in any graph."""

from itertools import count
from random import Random

from tests.audit.planted.oversights.common import numbered, scaled, signed
from tests.audit.planted.oversights.general import INNER, Blossoms, answer


def links(instance):
    """The edges with the lower end first, and without loops or repeats."""
    return list(dict.fromkeys((min(e[:2]), max(e[:2])) for e in numbered(instance) if e[0] != e[1]))


def maximal_matching_by_suitors(instance, *, tries=None):
    """Manne and Halappanavar's method. Nodes prefer earlier edges, and displace worse suitors."""
    edges, near = links(instance), [[] for _ in instance["nodes"]]
    for rank, (u, v) in enumerate(edges):
        near[u].append((rank, v))
        near[v].append((rank, u))
    untried, suitor, offer = list(map(iter, near)), [None] * len(near), [len(edges)] * len(near)
    for u in range(len(near)):
        for _ in range(tries) if tries else count():
            rank, v = next(((r, v) for r, v in untried[u] if r < offer[v]), (None, None))
            if v is None:
                break
            offer[v], suitor[v], u = rank, u, suitor[v]
            if u is None:
                break
    mate = [v if v is not None and suitor[v] == u else None for u, v in enumerate(suitor)]
    return answer(instance, mate)


def maximal_matching_one_more_try(instance):
    """Lets a displaced suitor propose again, but forgets whoever that one displaces."""
    return maximal_matching_by_suitors(instance, tries=2)


def maximal_matching(instance, *, distinct=True, is_set=bool):
    """Luby's method. In each round, an edge whose priority is the least at both ends is taken."""
    names, edges, random = instance["nodes"], links(instance), Random(1)
    taken, chosen = [0] * (len(names) // 32 + 1), []

    def free(v):
        return not is_set(taken[v // 32] & 1 << v % 32)

    while edges:
        priority = [(random.getrandbits(15), i if distinct else 0) for i in range(len(edges))]
        least = {}
        for edge, p in zip(edges, priority, strict=True):
            for v in edge:
                least[v] = min(least.get(v, p), p)
        for (u, v), p in zip(edges, priority, strict=True):
            if least[u] == p == least[v]:
                chosen.append([names[u], names[v]])
                taken[u // 32] |= 1 << u % 32
                taken[v // 32] |= 1 << v % 32
        edges = [
            (u, v)
            for (u, v), p in zip(edges, priority, strict=True)
            if not least[u] == p == least[v] and free(u) and free(v)
        ]
    return {"pairs": chosen}


def maximal_matching_tied_priorities(instance):
    """Draws priorities of 15 bits and does not break ties, so two edges at a node can both win."""
    return maximal_matching(instance, distinct=False)


def maximal_matching_sign_bit(instance):
    """Tests a bit of a signed 32-bit word with > 0, so every 32nd node always looks free."""
    word = signed(32)
    return maximal_matching(instance, is_set=lambda masked: word(masked) > 0)


def general_matching(instance, *, method=Blossoms):
    """Edmonds' method, on weights that are lifted if size comes first."""
    edges = [edge for edge in numbered(instance) if edge[0] != edge[1]]
    weights, _ = scaled(edge[2] if edge[2:] else 1 for edge in edges)
    gains = [-w for w in weights] if instance.get("minimize") else weights
    near = [{} for _ in instance["nodes"]]
    if gains and not instance.get("any_size"):
        lift = len(near) // 2 * (max(gains) - min(gains)) + 1 - min(gains)
        gains = [gain + lift for gain in gains]
    for (u, v, *_), gain in zip(edges, gains, strict=True):
        if gain > 0:
            near[u][v] = near[v][u] = gain
    return answer(instance, method(near).mate)


def general_matching_base_only(instance):
    """Scans only the base of an inner blossom that a new blossom swallows."""

    class Method(Blossoms):
        def scan(self, b):
            leaves = self.leaves[b]
            if b not in self.label:
                self.leaves[b] = [self.base[b]]
            super().scan(b)
            self.leaves[b] = leaves

    return general_matching(instance, method=Method)


def general_matching_numbers_run_out(instance):
    """Has tables for n blossoms, but does not reuse the number of one that is expanded."""

    class Method(Blossoms):
        def shrink(self, u, v):
            if len(self.dual) == 2 * len(self.near):
                raise IndexError("blossom number out of range")
            super().shrink(u, v)

    return general_matching(instance, method=Method)


def general_matching_int_slack(instance):
    """Works out slacks in 32 bits, which hold a doubled weight but not a sum of two duals."""
    word = signed(32)

    class Method(Blossoms):
        def due(self, u, v):
            label = self.label.get(self.top[v])
            if label == INNER or self.top[u] == self.top[v]:
                return None
            slack = word(self.dual[u] + self.dual[v] - 2 * self.near[u][v])
            return self.now + max(slack // 2 if label else slack, 0)

    return general_matching(instance, method=Method)
