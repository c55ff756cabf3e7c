"""Maximal matching and weighted matching, in any graph."""

from itertools import islice
from operator import eq, is_

from tests.audit.planted.oversights.common import numbered, scaled
from tests.audit.planted.oversights.general import Blossoms, answer


def maximal_matching(instance, *, take=islice, same=eq, distinct=True):
    """Greedy on batches of lines, then a pass that swaps one pair for two where it can."""
    names, chosen, taken = instance["nodes"], [], set()
    lines, near = (f"{u} {v}" for u, v, *_ in numbered(instance)), [[] for _ in names]
    while batch := list(take(lines, 1024)):
        for u, v in (map(int, line.split()) for line in batch):
            if not same(u, v):
                near[u].append(v)
                near[v].append(u)
                if u not in taken and v not in taken:
                    chosen.append((u, v))
                    taken |= {u, v}
    for i in range(len(chosen)):
        u, v = chosen[i]
        left, right = ([w for w in dict.fromkeys(near[x]) if w not in taken] for x in (u, v))
        if not left or not right or (len(left) == 1 and left == right):
            continue
        a, b = next((a, b) for a in left for b in right if a != b or not distinct)
        chosen[i] = a, u
        chosen.append((v, b))
        taken |= {a, b}
    return {"pairs": [[names[u], names[v]] for u, v in chosen]}


def maximal_matching_shared_neighbour(instance):
    """Rules out a lone free neighbour of both ends, but not one that is first in longer lists."""
    return maximal_matching(instance, distinct=False)


def maximal_matching_line_between_batches(instance):
    """Cuts a batch with zip(lines, range(size)), which swallows the line after a full batch."""

    def take(lines, size):
        return [line for line, _ in zip(lines, range(size), strict=False)]

    return maximal_matching(instance, take=take)


def maximal_matching_loops_by_identity(instance):
    """Tests for a loop with `is`, which works only for the small integers that Python shares."""
    return maximal_matching(instance, same=is_)


def general_matching_by_size(instance, *, fresh_marks=True):
    """Edmonds' method for as many pairs as possible. Weights are not read."""
    near = [[] for _ in instance["nodes"]]
    for u, v, *_ in numbered(instance):
        near[u].append(v)
        near[v].append(u)
    mate = [None] * len(near)

    def search(root):
        base, came, queue, outer, marked = {root: root}, {}, [root], {root}, set()

        def find(v):
            while base[v] != v:
                base[v] = v = base[base[v]]
            return v

        def meeting(a, b):
            if fresh_marks:
                marked.clear()
            while True:
                if a is not None:
                    if (a := find(a)) in marked:
                        return a
                    marked.add(a)
                    a = came.get(mate[a])
                a, b = b, a

        for u in queue:
            for v in near[u]:
                if v not in base:
                    base[v], came[v] = v, u
                    if (w := mate[v]) is None:
                        while v is not None:
                            w = mate[v] = came[v]
                            mate[w], v = v, mate[w]
                        return
                    base[w] = w
                    outer.add(w)
                    queue.append(w)
                elif v in outer and find(u) != find(v):
                    top, inside = meeting(u, v), set()
                    for a, b in (u, v), (v, u):
                        while find(a) != top:
                            came[a], b = b, mate[a]
                            inside |= {a, b}
                            a = came[b]
                    for w in inside:
                        base[find(w)] = top
                        if w not in outer:
                            outer.add(w)
                            queue.append(w)

    for root in range(len(near)):
        if mate[root] is None:
            search(root)
    return answer(instance, mate)


def general_matching_old_marks(instance):
    """Clears the marks that find a blossom's base once for each search, not for each blossom."""
    return general_matching_by_size(instance, fresh_marks=False)


def general_matching(instance, *, method=Blossoms, largest=lambda ws: max(map(abs, ws))):
    """Edmonds' weighted method. If size comes first, each edge earns a bonus."""
    edges, near = numbered(instance), [{} for _ in instance["nodes"]]
    weights, _ = scaled(edge[2] if edge[2:] else 1 for edge in edges)
    bonus = 0 if instance.get("any_size") or not edges else len(near) * largest(weights) + 1
    for (u, v, *_), w in zip(edges, weights, strict=True):
        if u != v and (gain := bonus + (-w if instance.get("minimize") else w)) > 0:
            near[u][v] = near[v][u] = gain
    return answer(instance, method(near).mate)


def general_matching_recursive_leaves(instance):
    """Lists a blossom's nodes by recursion, and deeply nested blossoms exhaust the stack."""

    class Method(Blossoms):
        def nodes_of(self, b):
            return [v for c in self.kids[b] for v in self.nodes_of(c)] if b in self.kids else [b]

        def shrink(self, u, v):
            super().shrink(u, v)
            self.leaves[self.top[u]] = self.nodes_of(self.top[u])

    return general_matching(instance, method=Method)


def general_matching_abs_of_max(instance):
    """Sizes the bonus by abs(max(weights)), which a weight far below 0 can outweigh."""
    return general_matching(instance, largest=lambda weights: abs(max(weights)))
