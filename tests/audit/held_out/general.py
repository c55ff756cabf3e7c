"""Maximal matching and weighted matching, in any graph."""

from functools import cache
from itertools import takewhile

from tests.audit.planted.lapses.general import general_matching
from tests.audit.planted.oversights.common import numbered
from tests.audit.planted.oversights.general import INNER, Blossoms, answer


def graph(instance):
    """The edges without loops or repeats, and each node's neighbours with the edges' numbers."""
    edges = list(dict.fromkeys((min(e[:2]), max(e[:2])) for e in numbered(instance)))
    edges, near = [(u, v) for u, v in edges if u != v], [{} for _ in instance["nodes"]]
    for e, (u, v) in enumerate(edges):
        near[u][v] = near[v][u] = e
    return edges, near


def greedy(instance, edges):
    mate = [None] * len(instance["nodes"])
    for u, v in edges:
        if mate[u] is None and mate[v] is None:
            mate[u], mate[v] = v, u
    return mate


def maximal_matching_by_paths(instance, *, fill=True):
    """Drake and Hougardy's method: grow paths, take every other edge, and fill the gaps."""
    (edges, near), used, chosen = graph(instance), set(), []
    for u in range(len(near)):
        path = []
        while u is not None and u not in used:
            used.add(u)
            path.append(u)
            u = next((v for v in near[u] if v not in used), None)
        chosen += zip(path[::-2], path[-2::-2], strict=False)
    return answer(instance, greedy(instance, chosen + edges * fill))


def maximal_matching_ends_left_over(instance):
    """Does not fill the gaps, though the nodes left over from two paths may be neighbours."""
    return maximal_matching_by_paths(instance, fill=False)


def maximal_matching_by_swaps(instance, *, distinct=True):
    """Greedy, and then a pair whose ends both have a free neighbour is traded for two."""
    edges, near = graph(instance)
    mate = greedy(instance, edges)
    for u, v in edges:
        if mate[u] == v:
            a = next((x for x in near[u] if mate[x] is None), None)
            b = next((x for x in near[v] if mate[x] is None and not (distinct and x == a)), None)
            if a is not None and b is not None:
                mate[u], mate[a], mate[v], mate[b] = a, u, b, v
    return answer(instance, mate)


def maximal_matching_shared_neighbour(instance):
    """Does not check that the two free neighbours differ, as they need not in a triangle."""
    return maximal_matching_by_swaps(instance, distinct=False)


def maximal_matching_by_blocks(instance, *, reach=None):
    """Matches inside blocks of 256 nodes first, and then between blocks, the nearest first."""
    rounds = {}
    for u, v in graph(instance)[0]:
        rounds.setdefault(v // 256 - u // 256, []).append((u, v))
    gaps = [gap for gap in sorted(rounds) if reach is None or gap <= reach]
    return answer(instance, greedy(instance, (edge for gap in gaps for edge in rounds[gap])))


def maximal_matching_next_block_only(instance):
    """Exchanges edges only between blocks that follow each other, as if on a mesh."""
    return maximal_matching_by_blocks(instance, reach=1)


def maximal_matching_by_queries(instance, *, remember=cache):
    """An edge is chosen if no earlier edge that touches it is chosen."""
    edges, near = graph(instance)

    @remember
    def chosen(e):
        earlier = [f for u in edges[e] for f in takewhile(e.__gt__, near[u].values())]
        return not any(map(chosen, sorted(earlier)))

    return answer(instance, greedy(instance, [edges[e] for e in range(len(edges)) if chosen(e)]))


def maximal_matching_asks_again(instance):
    """Remembers no answers, so chains of edges that touch are explored again and again."""
    return maximal_matching_by_queries(instance, remember=lambda function: function)


def general_matching_by_head_start(instance, *, mutual=True):
    """Before the first search, pairs the free ends of each edge that is the best at both."""

    class Method(Blossoms):
        def __init__(self, near):
            self.started = False
            super().__init__(near)

        def search(self, root):
            for u, row in enumerate(() if self.started else self.near):
                for v, w in row.items():
                    tight = w == self.dual[u] and (w == self.dual[v] or not mutual)
                    if tight and self.mate[u] is None and self.mate[v] is None:
                        self.mate[u], self.mate[v] = v, u
            self.started = True
            if self.mate[root] is None:
                super().search(root)

    return general_matching(instance, method=Method)


def general_matching_one_sided_start(instance):
    """Starts with edges that are the best at one end only, and so are not tight."""
    return general_matching_by_head_start(instance, mutual=False)


def general_matching_late_expansion(instance):
    """Forgets that a blossom's dual falls twice as fast as a node's, and expands it too late."""

    class Method(Blossoms):
        def attach(self, b, label, edge):
            extra = self.dual[b] if label == INNER and b in self.kids else 0
            self.dual[b] += extra
            super().attach(b, label, edge)
            self.dual[b] -= extra

    return general_matching(instance, method=Method)


def general_matching_short_cycles(instance):
    """Lists the parts of a blossom in an array of 64 places."""

    class Method(Blossoms):
        def shrink(self, u, v):
            super().shrink(u, v)
            if len(self.kids[self.top[u]]) > 64:
                raise IndexError("part index out of range")

    return general_matching(instance, method=Method)


def general_matching_by_pruning(instance, *, best=max):
    """In a graph of 300 nodes or more, keeps only the best of the leaves at each node."""

    def method(near):
        for row in near if len(near) >= 300 else ():
            if leaves := [v for v in row if len(near[v]) == 1]:
                for v in set(leaves) - {best(leaves, key=row.get)}:
                    del row[v]
                    near[v].clear()
        return Blossoms(near)

    return general_matching(instance, method=method)


def general_matching_any_leaf(instance):
    """Its pruning of large graphs keeps a node's first leaf, as if there were no weights."""
    return general_matching_by_pruning(instance, best=lambda leaves, key: leaves[0])
