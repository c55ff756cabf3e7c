"""A Gomory-Hu cut tree, by Gusfield's method: n - 1 flows and no contraction."""

from typing import NamedTuple

from refimpl.explicit.dinic import maximise
from refimpl.explicit.residual import Residual
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.numbers import Mask
from refimpl.problems.undirected import CutTree


class Separation(NamedTuple):
    scaled_value: int
    side: Mask
    flow: Edges


class Separator:
    """Minimum cuts and maximum flows between any two nodes of an undirected graph."""

    def __init__(self, instance: CutTree) -> None:
        self._network = Residual(instance.graph, len(instance.nodes), undirected=True)
        self.how: dict[str, int | str] = {}

    def between(self, source: int, sink: int) -> Separation:
        network = self._network
        network.reset()
        before = sum(network.room[arc] for arc in network.out(source))
        side, statistics = maximise(network, source, sink)
        self.how |= {key: value for key, value in statistics.items() if key != "phases"}
        sent = before - sum(network.room[arc] for arc in network.out(source))
        return Separation(sent, side, network.flow())


def gomory_hu(instance: CutTree) -> Solution:
    size, separator = len(instance.nodes), Separator(instance)
    parent, weight = [0] * size, [0] * size
    flows: dict[tuple[int, int], Edges] = {}
    for source in range(1, size):
        sink = parent[source]
        weight[source], side, flows[source, sink] = separator.between(source, sink)
        for node in side.nonzero()[0].tolist():
            if node != source and parent[node] == sink:
                parent[node] = source
        # Without this exchange the values are right, but the tree's edges give the wrong cuts.
        if side[parent[sink]]:
            parent[source], parent[sink] = parent[sink], source
            weight[source], weight[sink] = weight[sink], weight[source]
    edges = [
        (parent[u], u, weight[u]) if (parent[u], u) in flows else (u, parent[u], weight[u])
        for u in range(1, size)
    ]
    witness = [
        flows[u, v] if (u, v) in flows else separator.between(u, v).flow for u, v, _ in edges
    ]
    tree = Edges.scaled(edges, instance.graph.weights.denominator)
    return Solution(Claim(tree), Witness(flows=witness), separator.how)
