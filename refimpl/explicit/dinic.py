"""Dinic's maximum flow: each layered network is blocked path by path."""

from refimpl.explicit.residual import UNSEEN, Residual, solve_by_layers
from refimpl.problems.answers import Solution
from refimpl.problems.max_flow import MaxFlow


def block_by_paths(network: Residual, distance: list[int], source: int, sink: int) -> None:
    heads, room, out = network.heads, network.room, network.out
    tried = [0] * network.size
    path: list[int] = []
    node = source
    while True:
        if node == sink:
            rooms = [room[arc] for arc in path]
            amount = min(rooms)
            for arc in path:
                room[arc] -= amount
                room[arc ^ 1] += amount
            full = rooms.index(amount)
            node = heads[path[full] ^ 1]
            del path[full:]
        arcs, nearer = out[node], distance[node] - 1
        for position in range(tried[node], len(arcs)):
            arc = arcs[position]
            if distance[heads[arc]] == nearer and room[arc]:
                tried[node], node = position, heads[arc]
                path.append(arc)
                break
        else:
            if not path:
                return
            distance[node], node = UNSEEN, heads[path.pop() ^ 1]


def dinic(instance: MaxFlow) -> Solution:
    return solve_by_layers(instance, block_by_paths)
