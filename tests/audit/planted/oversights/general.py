"""Maximal matching and weighted matching, in any graph."""

from heapq import heappop, heappush
from itertools import count

from .common import numbered, scaled

OUTER, INNER = 1, -1
EDGE, VERTEX, BLOSSOM = range(3)


def answer(instance, mate):
    names = instance["nodes"]
    return {"pairs": [[names[u], names[v]] for u, v in enumerate(mate) if v is not None and u < v]}


def maximal_matching(instance, *, patient=True, rounds=None, key=lambda u, v: (u, v)):
    """In each round a free node asks its lowest free neighbour. Two that ask each other pair."""
    near, seen = [[] for _ in instance["nodes"]], set()
    for u, v in (sorted(edge[:2]) for edge in numbered(instance)):
        if u != v and key(u, v) not in seen:
            seen.add(key(u, v))
            near[u].append(v)
            near[v].append(u)
    near = [sorted(row, reverse=True) for row in near]
    mate, active = [None] * len(near), range(len(near))
    for _ in range(rounds) if rounds else count():
        for u in active:
            while near[u] and mate[near[u][-1]] is not None:
                near[u].pop()
        asks = {u: near[u][-1] for u in active if near[u]}
        for u, v in asks.items():
            if asks.get(v) == u:
                mate[u] = v
            elif not patient:
                near[u].pop()
        if not (active := [u for u in asks if mate[u] is None]):
            break
    return answer(instance, mate)


def maximal_matching_impatient(instance):
    """Crosses off a neighbour that asked someone else, though it may stay free."""
    return maximal_matching(instance, patient=False)


def maximal_matching_round_limit(instance):
    """Stops after 100 rounds, though only random priorities make so few enough."""
    return maximal_matching(instance, rounds=100)


def maximal_matching_joined_keys(instance):
    """Finds repeated edges by a key that joins the two numbers with no separator."""
    return maximal_matching(instance, key=lambda u, v: f"{u}{v}")


class Blossoms:
    """Edmonds' primal-dual method, one tree at a time. Blossoms are numbered from n."""

    def __init__(self, near, rescan=True, nested=True):
        self.near, self.rescan, self.nested, n = near, rescan, nested, len(near)
        self.mate, self.top, self.base = [None] * n, list(range(n)), list(range(n))
        self.dual = [max(row.values(), default=0) for row in near]
        self.leaves = {v: [v] for v in range(n)}
        # links[b][i] joins kids[b][i] to the next kid. Those at odd places are matched.
        self.parent, self.kids, self.links = {}, {}, {}
        for root in range(n):
            if self.mate[root] is None and self.dual[root]:
                self.search(root)

    def due(self, u, v):
        """When the edge from the outer vertex u becomes tight, or None if it does not."""
        label = self.label.get(self.top[v])
        if self.top[u] == self.top[v] or label == INNER:
            return None
        slack = self.dual[u] + self.dual[v] - 2 * self.near[u][v]
        return self.now + (slack // 2 if label else slack)

    def watch(self, u, v):
        if (time := self.due(u, v)) is not None:
            heappush(self.events, (time, EDGE, self.mate[v] is not None, u, v))

    def scan(self, b):
        for u in self.leaves[b]:
            heappush(self.events, (self.now + self.dual[u], VERTEX, False, u, u))
            for v in self.near[u]:
                self.watch(u, v)

    def attach(self, b, label, edge):
        self.label[b], self.via[b] = label, edge
        if label == OUTER:
            self.scan(b)
        elif b in self.kids:
            heappush(self.events, (self.now + self.dual[b], BLOSSOM, False, b, b))

    def search(self, root):
        self.label, self.via, self.events, self.now = {}, {}, [], 0
        self.attach(self.top[root], OUTER, None)
        while True:
            time, kind, _, u, v = heappop(self.events)
            if kind == EDGE and self.due(u, v) != time:
                continue
            if kind == BLOSSOM and self.label.get(u) != INNER:
                continue
            for b, label in self.label.items() if time > self.now else ():
                for x in self.leaves[b]:
                    self.dual[x] -= label * (time - self.now)
                if b in self.kids:
                    self.dual[b] += label * (time - self.now)
            self.now = time
            if kind == VERTEX:
                return self.flip(u, None)
            if kind == BLOSSOM:
                self.expand(u)
            elif (b := self.top[v]) in self.label:
                self.shrink(u, v)
            elif (x := self.mate[self.base[b]]) is None:
                self.rebase(v, u)
                return self.flip(u, v)
            else:
                self.attach(b, INNER, (u, v))
                self.attach(self.top[x], OUTER, (self.base[b], x))

    def shrink(self, u, v):
        one, other = [self.top[u]], [self.top[v]]
        for path in one, other:
            while edge := self.via[path[-1]]:
                path.append(self.top[edge[0]])
        while one and other and one[-1] == other[-1]:
            meet = one.pop()
            other.pop()
        b, one = len(self.dual), one[::-1]
        self.dual.append(0)
        self.base.append(self.base[meet])
        kids = self.kids[b] = [meet, *one, *other]
        self.links[b] = [self.via[c] for c in one] + [(u, v)] + [self.via[c][::-1] for c in other]
        self.leaves[b] = [x for c in kids for x in self.leaves[c]]
        for x in self.leaves[b]:
            self.top[x] = b
        self.label[b], self.via[b] = OUTER, self.via[meet]
        for c in kids:
            self.parent[c] = b
            if self.label.pop(c) == INNER:
                self.scan(c)

    def expand(self, b):
        kids, links = self.kids.pop(b), self.links.pop(b)
        del self.label[b], self.leaves[b]
        for c in kids:
            for x in self.leaves[c]:
                self.top[x] = c
        i = kids.index(self.top[self.via[b][1]])
        path = links[i:] if i % 2 else [link[::-1] for link in reversed(links[:i])]
        for j, edge in enumerate([self.via[b], *path]):
            self.attach(self.top[edge[1]], OUTER if j % 2 else INNER, edge)
        loose = [x for c in kids if c not in self.label for x in self.leaves[c]]
        for v in loose if self.rescan else ():
            for u in self.near[v]:
                if self.label.get(self.top[u]) == OUTER:
                    self.watch(u, v)

    def rebase(self, vertex, partner):
        """Gives the vertex a new mate, and makes it the base of every blossom round it."""
        self.mate[vertex], work = partner, [(self.top[vertex], vertex)]
        for b, v in work:
            if b not in self.kids:
                continue
            c, kids, links = v, self.kids[b], self.links[b]
            while self.parent[c] != b:
                c = self.parent[c]
            i = kids.index(c)
            work.append((c, v))
            for j in range(i + 1, len(kids), 2) if i % 2 else range(0, i, 2):
                x, y = links[j]
                self.mate[x], self.mate[y] = y, x
                if self.nested:
                    work += [(kids[j], x), (kids[(j + 1) % len(kids)], y)]
            self.kids[b], self.links[b] = kids[i:] + kids[:i], links[i:] + links[:i]
            self.base[b] = v

    def flip(self, u, partner):
        self.rebase(u, partner)
        while edge := self.via[self.top[u]]:
            u, v = self.via[self.top[edge[0]]]
            self.rebase(v, u)
            self.rebase(u, v)


def general_matching(instance, *, store=lambda w: w, **options):
    """Adds a bonus to each weight if size comes first, and finds the heaviest matching."""
    edges, near = numbered(instance), [{} for _ in instance["nodes"]]
    weights, _ = scaled(store(edge[2]) if edge[2:] else 1 for edge in edges)
    bonus = 0 if instance.get("any_size") else len(near) * max(map(abs, weights), default=0) + 1
    for (u, v, *_), w in zip(edges, weights, strict=True):
        gain = bonus - w if instance.get("minimize") else bonus + w
        if u != v and gain > 0:
            near[u][v] = near[v][u] = gain
    return answer(instance, Blossoms(near, **options).mate)


def general_matching_no_rescan(instance):
    """Forgets the edges into the parts of an expanded blossom that leave the tree."""
    return general_matching(instance, rescan=False)


def general_matching_flat_augment(instance):
    """Augments inside the sub-blossom where a path enters, but not those that it passes."""
    return general_matching(instance, nested=False)


def general_matching_fixed_point(instance):
    """Makes the weights whole by rounding them to millionths."""
    return general_matching(instance, store=lambda w: round(w * 10**6))
