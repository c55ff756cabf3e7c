"""Cut trees by Gusfield's method."""

import math

from .exact import scaled, unscaled
from .network import Network


class _Reusable(Network):
    """Logs its pushes, so that a flow can be undone."""

    log_size = math.inf

    def __init__(self, size):
        super().__init__(size)
        self.log = []

    def push(self, arc, amount):
        super().push(arc, amount)
        if len(self.log) < self.log_size:
            self.log.append((arc, amount))

    def undo(self):
        while self.log:
            arc, amount = self.log.pop()
            super().push(arc ^ 1, amount)


def solve(instance, kind=_Reusable, only_later=False):
    n, edges = len(instance["nodes"]), [edge for edge in instance["edges"] if edge[0] != edge[1]]
    weights, scale = scaled(edge[2] for edge in edges)
    network = kind(n)
    for (u, v, _), weight in zip(edges, weights, strict=True):
        network.add(u, v, weight, weight)
    parent, value = [0] * n, [0] * n
    for s in range(1, n):
        t = parent[s]
        value[s] = network.maximise(s, t)
        level = network.levels(s)
        network.undo()
        for v in range(s if only_later else 1, n):
            if v != s and parent[v] == t and level[v] >= 0:
                parent[v] = s
        if t and level[parent[t]] >= 0:
            parent[s], parent[t] = parent[t], s
            value[s], value[t] = value[t], value[s]
    return {"tree": [[v, parent[v], unscaled(value[v], scale)] for v in range(1, n)]}


class _ShortLog(_Reusable):
    log_size = 512


class _Tolerant(_Reusable):
    def add(self, u, v, capacity, back=0):
        super().add(u, v, capacity, back)
        self.negligible = max(self.negligible, capacity // 10**12)


class _ByteLevels(_Reusable):
    def deeper(self, level):
        return (level + 129) % 256 - 128


def cut_tree_moves_only_later_nodes(instance):
    """After a cut, only nodes still to be processed move to the new parent."""
    return solve(instance, only_later=True)


def cut_tree_short_undo_log(instance):
    """The undo log keeps 512 pushes and drops the rest, so part of a flow stays for the next."""
    return solve(instance, _ShortLog)


def cut_tree_relative_epsilon(instance):
    """An arc counts as full once its room is below 1e-12 of the heaviest edge in the graph."""
    return solve(instance, _Tolerant)


def cut_tree_byte_levels(instance):
    """Levels are signed bytes, so a node 128 steps away looks out of reach."""
    return solve(instance, _ByteLevels)


CASES = [
    (cut_tree_moves_only_later_nodes, solve, {}),
    (cut_tree_short_undo_log, solve, {}),
    (cut_tree_relative_epsilon, solve, {}),
    (cut_tree_byte_levels, solve, {}),
]
