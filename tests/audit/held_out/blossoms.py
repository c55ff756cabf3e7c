"""Edmonds' primal-dual matching in O(n^2 m). The forest is regrown after each change of duals."""

from .exact import edge_gains

OUTER, INNER = "outer", "inner"


class Blossoms:
    """Numbers below n are nodes, and those from n up are blossoms."""

    def __init__(self, instance):
        n = self.n = len(instance["nodes"])
        gains = edge_gains(instance, n // 2)
        # Gains are doubled so that half a slack is whole.
        self.edges = [
            (u, v, 2 * gain)
            for (u, v, _), gain in zip(instance["edges"], gains, strict=True)
            if u != v and gain > 0
        ]
        self.around = [[] for _ in range(n)]
        for u, v, gain in self.edges:
            self.around[u].append((v, gain))
            self.around[v].append((u, gain))
        self.dual = [max((gain for _, _, gain in self.edges), default=0) // 2] * n + [0] * n
        self.mate, self.top = [None] * n, list(range(n))
        self.parent, self.base = [None] * (2 * n), list(range(2 * n))
        self.kids, self.links = {}, {}  # link i joins kid i to kid i + 1
        self.unused = list(range(n, 2 * n))
        self.side, self.via = {}, {}  # via: the tree edge into a blossom, from outside in

    def solve(self):
        while None in self.mate:
            if self.search():
                self.open_spent(list(self.kids))
            elif not self.change_duals():
                break
        return {"pairs": [[u, v] for u, v in enumerate(self.mate) if v is not None and u < v]}

    def leaves(self, blossom):
        found = [blossom]
        for part in found:
            found += self.kids.get(part, ())
        return [part for part in found if part < self.n]

    def search(self):
        """Grow trees along tight edges. True if the matching grew."""
        top, dual = self.top, self.dual
        roots = [top[v] for v in range(self.n) if self.mate[v] is None]
        side = self.side = dict.fromkeys(roots, OUTER)
        via = self.via = dict.fromkeys(roots)
        queue = [v for v in range(self.n) if top[v] in side]
        for u in queue:
            for v, gain in self.around[u]:
                if top[u] == top[v] or dual[u] + dual[v] != gain:
                    continue
                if top[v] not in side:
                    base = self.base[top[v]]
                    mate = self.mate[base]
                    side[top[v]], via[top[v]] = INNER, (u, v)
                    side[top[mate]], via[top[mate]] = OUTER, (base, mate)
                    queue += self.leaves(top[mate])
                elif side[top[v]] == OUTER:
                    one, other = self.to_root(u), self.to_root(v)
                    if one[-1] != other[-1]:
                        self.augment(u, v, one, other)
                        return True
                    queue += self.shrink(u, v, one, other)
        return False

    def to_root(self, node):
        path = [self.top[node]]
        while self.via[path[-1]]:
            path.append(self.top[self.via[path[-1]][0]])
        return path

    def shrink(self, u, v, one, other):
        """Make a blossom of the cycle through (u, v), and return the nodes that turn outer."""
        while one and other and one[-1] == other[-1]:
            stem = one.pop()
            other.pop()
        one.reverse()
        new, via = self.unused.pop(), self.via
        kids = self.kids[new] = [stem, *one, *other]
        self.links[new] = [*(via[k] for k in one), (u, v), *(via[k][::-1] for k in other)]
        self.base[new], self.dual[new] = self.base[stem], 0
        self.side[new], via[new] = OUTER, via[stem]
        turned = []
        for kid in kids:
            self.parent[kid] = new
            if self.side.pop(kid) == INNER:
                turned += self.leaves(kid)
        for node in self.leaves(new):
            self.top[node] = new
        return turned

    def augment(self, u, v, one, other):
        pairs = [(u, v), *(self.via[inner] for inner in one[1::2] + other[1::2])]
        work = []
        for a, b in pairs:
            self.mate[a], self.mate[b] = b, a
            work += [(self.top[a], a), (self.top[b], b)]
        while work:
            blossom, node = work.pop()
            if blossom >= self.n:
                work += self.rebase(blossom, node)

    def rebase(self, blossom, node):
        """Make a node the base. Returns the kids that need a new base too."""
        holder = node
        while self.parent[holder] != blossom:
            holder = self.parent[holder]
        kids, links = self.kids[blossom], self.links[blossom]
        at, work = kids.index(holder), [(holder, node)]
        for i in range(at + 1, len(kids), 2) if at % 2 else range(0, at, 2):
            a, b = links[i]
            self.mate[a], self.mate[b] = b, a
            work += [(kids[i], a), (kids[(i + 1) % len(kids)], b)]
        self.kids[blossom], self.links[blossom] = kids[at:] + kids[:at], links[at:] + links[:at]
        self.base[blossom] = node
        return work

    def blossom_limits(self, inner):
        return [self.dual[blossom] // 2 for blossom in inner]

    def change_duals(self):
        """False once the free nodes' duals reach 0."""
        dual, sides = self.dual, [self.side.get(top) for top in self.top]
        blossoms = [blossom for blossom in self.side if blossom >= self.n]
        inner = [blossom for blossom in blossoms if self.side[blossom] == INNER]
        left = dual[self.mate.index(None)]
        step = min([left, *self.blossom_limits(inner)])
        for u, v, gain in self.edges:
            ends = sides[u], sides[v]
            if OUTER in ends and INNER not in ends and self.top[u] != self.top[v]:
                step = min(step, (dual[u] + dual[v] - gain) // ends.count(OUTER))
        for node, side in enumerate(sides):
            if side:
                dual[node] += step if side == INNER else -step
        for blossom in blossoms:
            dual[blossom] += 2 * step if self.side[blossom] == OUTER else -2 * step
        self.open_spent(inner)
        return step < left

    def open_spent(self, blossoms):
        """Open the outermost of these blossoms whose duals have run out, and so on inwards."""
        work = [blossom for blossom in blossoms if self.parent[blossom] is None]
        freed = []
        while work:
            part = work.pop()
            self.parent[part] = None
            if part >= self.n and self.dual[part] <= 0:
                work += self.kids.pop(part)
                self.release(part)
            else:
                freed.append(part)
        for part in freed:
            for node in self.leaves(part):
                self.top[node] = part

    def release(self, number):
        self.unused.append(number)
