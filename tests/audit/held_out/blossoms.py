"""Edmonds' algorithms, for the size of a matching and for its weight."""

from heapq import heappop, heappush

from .common import gains_of, neighbours_of, pairs_by_mate

OUTER, FREE, INNER = 1, 0, -1


class Largest:
    """One tree at a time, with blossoms kept as a base for each node."""

    def __init__(self, graph):
        self.around = neighbours_of(graph)
        self.mate = [-1] * len(self.around)

    def solve(self):
        for root in range(len(self.mate)):
            if self.mate[root] < 0:
                v = self.search(root)
                while v >= 0:
                    u = self.parent[v]
                    self.mate[v], self.mate[u], v = u, v, self.mate[u]
        return pairs_by_mate(self.mate)

    def enqueue(self, v):
        if v not in self.outer:
            self.outer.add(v)
            self.queue.append(v)

    def search(self, root):
        self.base = list(range(len(self.mate)))
        self.parent, self.outer, self.queue = {}, {root}, [root]
        for u in self.queue:
            for v in self.around[u]:
                if self.base[u] == self.base[v] or self.mate[u] == v:
                    continue
                if v in self.outer:
                    self.shrink(u, v)
                elif v not in self.parent:
                    self.parent[v] = u
                    if self.mate[v] < 0:
                        return v
                    self.enqueue(self.mate[v])
        return -1

    def bases_above(self, v):
        yield self.base[v]
        while self.mate[self.base[v]] >= 0:
            v = self.parent[self.mate[self.base[v]]]
            yield self.base[v]

    def shrink(self, u, v):
        above = set(self.bases_above(u))
        stem = next(b for b in self.bases_above(v) if b in above)
        self.merge({self.base[x] for x in [*self.walk(u, v, stem), *self.walk(v, u, stem)]}, stem)

    def walk(self, x, before, stem):
        """Yields one side of the cycle, and points its outer nodes round the other way."""
        while self.base[x] != stem:
            self.parent[x], before = before, self.mate[x]
            yield x
            yield before
            x = self.parent[before]

    def merge(self, bases, stem):
        for x, base in enumerate(self.base):
            if base in bases:
                self.base[x] = stem
                self.enqueue(x)


class Heaviest:
    """All trees grow at once. Labels move with a clock, and a heap holds the coming events."""

    def __init__(self, graph):
        n = self.n = len(graph["nodes"])
        self.any_size = graph.get("any_size")
        self.edges = [(u, v, 2 * gain) for u, v, gain in gains_of(graph) if u != v]
        self.at = [[] for _ in range(n)]
        for e, (u, v, _) in enumerate(self.edges):
            self.at[u].append(e)
            self.at[v].append(e)
        self.first_label = max((gain for *_, gain in self.edges), default=0) // 2
        size = n + n // 2
        self.spare = list(range(n, size))
        self.label = [self.first_label] * n + [0] * (n // 2)  # as of time 0
        self.side = [OUTER] * n + [FREE] * (n // 2)
        self.base, self.up, self.via = list(range(size)), [-1] * size, [None] * size
        self.kids, self.links = [None] * size, [None] * size
        self.top, self.tree, self.mate = list(range(n)), list(range(n)), [-1] * n
        self.now, self.heap = 0, []

    def solve(self):
        for e in range(len(self.edges)):
            self.watch(e)
        while self.heap:
            time, event = heappop(self.heap)
            if self.due(event) != time:
                continue
            if self.any_size and time >= self.first_label:
                break
            self.now = time
            if event < 0:
                self.expand(-event)
                continue
            u, v, _ = self.edges[event]
            if self.side[u] != OUTER:
                u, v = v, u
            if self.side[v] == FREE:
                self.grow(u, v)
            elif self.tree[u] == self.tree[v]:
                self.shrink(u, v)
            else:
                self.augment(u, v)
        return pairs_by_mate(self.mate)

    def due(self, event):
        """When an edge gets tight or, for minus a blossom, when its label runs out."""
        if event < 0:
            return self.label[-event] // 2 if self.side[-event] == INNER else None
        u, v, gain = self.edges[event]
        rate = self.side[u] + self.side[v]
        if rate <= 0 or self.top[u] == self.top[v]:
            return None
        return (self.label[u] + self.label[v] - gain) // rate

    def watch(self, event):
        time = self.due(event)
        if time is not None:
            heappush(self.heap, (time, event))

    def leaves(self, b):
        found = [b]
        for x in found:
            found += self.kids[x] or ()
        return [x for x in found if x < self.n]

    def turn(self, x, side):
        speed = 1 if x < self.n else -2
        self.label[x] += speed * (side - self.side[x]) * self.now
        self.side[x] = side

    def place(self, b, side, tree=-1, via=None):
        self.via[b] = via
        if b >= self.n:
            self.turn(b, side)
            self.watch(-b)
        leaves = self.leaves(b)
        changed = [v for v in leaves if self.side[v] != side]
        for v in leaves:
            self.top[v], self.tree[v] = b, tree
            self.turn(v, side)
        for v in changed:
            for e in self.at[v]:
                self.watch(e)

    def grow(self, u, v):
        base = self.base[self.top[v]]
        mate = self.mate[base]
        self.place(self.top[v], INNER, self.tree[u], (u, v))
        self.place(self.top[mate], OUTER, self.tree[u], (base, mate))

    def to_root(self, v):
        path = [self.top[v]]
        while self.via[path[-1]]:
            path.append(self.top[self.via[path[-1]][0]])
        return path

    def shrink(self, u, v):
        down, back = self.to_root(u), self.to_root(v)
        while down and back and down[-1] == back[-1]:
            stem = down.pop()
            back.pop()
        down.reverse()
        b = self.spare.pop()
        self.kids[b] = [stem, *down, *back]
        self.links[b] = [*(self.via[x] for x in down), (u, v), *(self.via[x][::-1] for x in back)]
        self.base[b], self.up[b], self.label[b] = self.base[stem], -1, 0
        for kid in self.kids[b]:
            self.up[kid] = b
            if kid >= self.n:
                self.turn(kid, FREE)
        self.place(b, OUTER, self.tree[u], self.via[stem])

    def even_way(self, b, v):
        """The index of b's child that holds v, and the (child, link) steps on to the base."""
        while self.up[v] != b:
            v = self.up[v]
        kids, links = self.kids[b], self.links[b]
        i = kids.index(v)
        if i % 2:
            return i, [(kids[(j + 1) % len(kids)], links[j]) for j in range(i, len(kids))]
        return i, [(kids[j], links[j][::-1]) for j in reversed(range(i))]

    def expand(self, b):
        via, kids = self.via[b], self.kids[b]
        tree = self.tree[via[1]]
        i, steps = self.even_way(b, via[1])
        stay = dict([(kids[i], via), *steps])
        self.turn(b, FREE)
        self.kids[b] = None
        for kid in kids:
            self.up[kid] = -1
            for v in self.leaves(kid):
                self.top[v] = kid
        for j, (kid, link) in enumerate(stay.items()):
            self.place(kid, OUTER if j % 2 else INNER, tree, link)
        for kid in kids:
            if kid not in stay:
                self.place(kid, FREE)
        self.release(b)

    def release(self, b):
        self.spare.append(b)

    def rebase(self, b, v):
        work = [(b, v)]
        while work:
            b, v = work.pop()
            if b < self.n:
                continue
            i, steps = self.even_way(b, v)
            work.append((self.kids[b][i], v))
            for (near, _), (far, (x, y)) in zip(steps[::2], steps[1::2], strict=True):
                self.mate[x], self.mate[y] = y, x
                work += (near, x), (far, y)
            self.kids[b] = self.kids[b][i:] + self.kids[b][:i]
            self.links[b] = self.links[b][i:] + self.links[b][:i]
            self.base[b] = v

    def augment(self, u, v):
        trees = self.tree[u], self.tree[v]
        inner = self.to_root(u)[1::2] + self.to_root(v)[1::2]
        for x, y in [(u, v), *(self.via[b] for b in inner)]:
            self.rebase(self.top[x], x)
            self.rebase(self.top[y], y)
            self.mate[x], self.mate[y] = y, x
        for b in {self.top[x] for x in range(self.n) if self.tree[x] in trees}:
            self.place(b, FREE)
