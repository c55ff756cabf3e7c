"""Drawn graphs, and how to tell whether a file was read as the graph that was written."""

import re
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import igraph
import networkx as nx
from hypothesis import strategies as st

import refimpl
from refimpl import (
    Assignment,
    CutTree,
    InputError,
    Matching,
    MaxFlow,
    MaximalMatching,
    SemiMatching,
)

KINDS = (Assignment, Matching, SemiMatching, MaxFlow, MaximalMatching, CutTree)
LABEL_STYLES = {
    "from 0": [0, 1, 2, 3, 4, 5],
    "from 1": [1, 2, 3, 4, 5, 6],
    "shuffled": [3, 0, 5, 1, 4, 2],
    "badges": [101, 205, 17, 9000, 42, 77],
    "padded": ["007", "01", "0042", "09", "000", "0100"],
    "words": ["Ana", "Ben", "Cai", "Dev", "Eli", "Fay"],
    "awkward": ["Zoë B", "a&b", "<x>", "O'Neil", "p, q", "北京"],
    "keywords": ["graph", "node", "p", "edge", "id", "label"],
}


@dataclass(frozen=True)
class Drawn:
    """Nodes are positions. If the graph is bipartite, the first `left` are on the left."""

    kind: type
    names: list
    left: int
    edges: list
    order: list  # in which a writer is given the nodes

    @property
    def directed(self):
        return self.kind is MaxFlow

    def terminals(self, names):
        return {"source": names[0], "sink": names[-1]} if self.directed else {}

    def attributes(self, key, weight):
        return {key: weight} if self.kind.weighted else {}

    def networkx(self, key="weight", multigraph=False):
        kinds = (nx.MultiGraph, nx.MultiDiGraph) if multigraph else (nx.Graph, nx.DiGraph)
        graph = kinds[self.directed]()
        for node in self.order:
            side = {"bipartite": int(node >= self.left)} if self.kind.bipartite else {}
            graph.add_node(self.names[node], **side)
        for u, v, weight in self.edges:
            graph.add_edge(self.names[u], self.names[v], **self.attributes(key, weight))
        return graph

    def igraph(self, key="weight"):
        ends = [(self.order.index(u), self.order.index(v)) for u, v, _ in self.edges]
        graph = igraph.Graph(len(self.names), ends, directed=self.directed)
        graph.vs["name"] = [str(self.names[node]) for node in self.order]
        if self.kind.bipartite:
            graph.vs["type"] = [node >= self.left for node in self.order]
        if self.kind.weighted:
            graph.es[key] = [weight for *_, weight in self.edges]
        return graph

    def tally(self, edges):
        """The edges, in a form that does not depend on their order."""
        arrange = tuple if self.kind.directed else frozenset
        return Counter(
            (arrange((str(u), str(v))), Fraction(weight) if self.kind.weighted else 1)
            for u, v, weight in edges
        )

    def is_read_as(self, instance, names=None, *, all_nodes=True):
        names = names or self.names
        written = [(names[u], names[v], weight) for u, v, weight in self.edges]
        assert self.tally(instance.edges) == self.tally(written)
        if all_nodes:
            sides = (names[: self.left], names[self.left :]) if self.left else (names, names)
            for found, side in zip((instance.left, instance.right), sides, strict=True):
                assert sorted(map(str, found)) == sorted(map(str, side))
        return True


@st.composite
def graphs(draw):
    kind = draw(st.sampled_from(KINDS))
    size = draw(st.integers(2, 6))
    left = draw(st.integers(1, size - 1)) if kind.bipartite else 0
    pairs = [
        (u, v)
        for u in range(size)
        for v in range(size)
        if (u < left <= v if left else u < v or (u > v and kind is MaxFlow))
    ]
    needed = {(task, left) for task in range(left)} if kind is SemiMatching else {(0, size - 1)}
    chosen = draw(st.permutations(sorted(draw(st.sets(st.sampled_from(pairs))) | needed)))
    numbers = st.integers(-9, 9) if kind is Assignment else st.integers(1, 2000)
    scale = draw(st.sampled_from([1, 1, 0.25]))
    edges = [(u, v, draw(numbers) * scale) for u, v in chosen]
    names = draw(st.sampled_from(list(LABEL_STYLES.values())))[:size]
    return Drawn(kind, names, left, edges, draw(st.permutations(range(size))))


def read_or_settled(drawn, path, truths, **options):
    """Reads the file. A refusal must name a flag, which is then given its true value."""
    try:
        return refimpl.read(drawn.kind.problem, path, **options)
    except InputError as refusal:
        named = [flag.replace("-", "_") for flag in re.findall(r"--([a-z-]+)", str(refusal))]
        told = {flag: truths[flag] for flag in named if flag in truths and flag not in options}
        if not told:
            raise
    return read_or_settled(drawn, path, truths, **options, **told)
