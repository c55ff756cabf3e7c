"""Cut trees by Gusfield's algorithm."""

from .common import from_whole, to_whole
from .residual import Network


class _Logged(Network):
    """Notes the edges that carry flow, so that only those need restoring."""

    def __init__(self, n):
        super().__init__(n)
        self.touched = set()

    def push(self, arc, amount):
        self.note(arc // 2)
        super().push(arc, amount)

    def note(self, edge):
        self.touched.add(edge)

    def restore(self, weights):
        for edge in self.touched:
            self.room[2 * edge] = self.room[2 * edge + 1] = weights[edge]
        self.touched.clear()

    def side_of(self, source):
        return self.levels(source)


def gusfield(graph, *, kind=_Logged, dust=lambda weights: 0, moves=lambda v, s: v != s):
    n = len(graph["nodes"])
    weights, unit = to_whole(w for *_, w in graph["edges"])
    network = kind(n)
    network.dust = dust(weights)
    for (u, v, _), weight in zip(graph["edges"], weights, strict=True):
        network.add(u, v, weight, weight)
    parent, value = [0] * n, [0] * n
    for s in range(1, n):
        t = parent[s]
        value[s] = network.dinic(s, t)
        side = network.side_of(s)
        network.restore(weights)
        for v in side:
            if parent[v] == t and moves(v, s):
                parent[v] = s
        if parent[t] in side:
            parent[s], parent[t] = parent[t], s
            value[s], value[t] = value[t], value[s]
    return {"tree": [[v, parent[v], from_whole(value[v], unit)] for v in range(1, n)]}


class _ShortLog(_Logged):
    def note(self, edge):
        if len(self.touched) < 512:
            super().note(edge)


class _Recursive(_Logged):
    def side_of(self, source):
        side = set()

        def visit(u):
            side.add(u)
            for arc in self.out[u]:
                if self.room[arc] and self.head[arc] not in side:
                    visit(self.head[arc])

        visit(source)
        return side


def cut_tree_later_nodes_only(graph):
    """Only nodes after the source are moved to it, as is right for a mere flow tree."""
    return gusfield(graph, moves=lambda v, s: v > s)


def cut_tree_relative_epsilon(graph):
    """Room below a trillionth of the largest weight counts as none, which loses light edges."""
    return gusfield(graph, dust=lambda weights: max(weights, default=0) // 10**12)


def cut_tree_short_undo_log(graph):
    """The log of edges to restore holds 512, and flow on any more stays for the next cut."""
    return gusfield(graph, kind=_ShortLog)


def cut_tree_recursive_side(graph):
    """The source's side is gathered by recursion, which overflows the stack on a deep one."""
    return gusfield(graph, kind=_Recursive)
