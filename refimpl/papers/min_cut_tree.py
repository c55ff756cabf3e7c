"""The merge heuristic for min-cut trees, as printed and never corrected.

Bora, Arora and Arora, "An Efficient Algorithm for Calculating Maximum Bipartite matching in a
Graph", which despite its title is about cut trees.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple, TypeAlias

from refimpl.papers.steps import step
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.edges import Edges
from refimpl.problems.undirected import CutTree

# Where the paper is silent the default is its plainest reading. Each of these departs from that.
READINGS = {
    "strict": "merge only if the bound falls, not if it stays level",
    "best-partner": "merge with the neighbour that gives the least bound, not the first",
    "increment-over-smaller": "measure an increment from the smaller bound, not the larger",
    "lighter-keeps-edges": "when a node is split, its lighter half keeps its tree edges",
    "bound-never-rises": "in the tree, a merged node's bound is at most its halves' greater one",
    "lemma-caps-arcs": "an arc joins the halves' nodes of greatest degree, and is capped by both",
}
TREE_READINGS = ("lighter-keeps-edges", "bound-never-rises", "lemma-caps-arcs")  # at most one holds

Arc: TypeAlias = tuple[int, int, int]


class Merge(NamedTuple):
    """One stage. A merged node goes by one of its members, which holds its tree edges."""

    lighter: list[int]
    heavier: list[int]
    lighter_bound: int
    heavier_bound: int
    merged_bound: int
    forced: bool


class Contraction:
    """The graph with its merged nodes."""

    def __init__(self, instance: CutTree) -> None:
        self.members = {node: [node] for node in range(len(instance.nodes))}
        self.weight: dict[int, dict[int, int]] = {node: {} for node in self.members}
        for u, v, weight in instance.graph.scaled_triples():
            if u != v:
                self.weight[u][v] = self.weight[v][u] = weight
        self.bound = upper_bounds(self.weight)

    def merged_bound(self, u: int, v: int) -> int:
        return self.bound[u] + self.bound[v] - 2 * self.weight[u].get(v, 0)

    def by_bound(self) -> list[int]:
        return sorted(self.members, key=lambda node: (self.bound[node], node))


@step
def upper_bounds(weight: dict[int, dict[int, int]]) -> dict[int, int]:
    """CUT-1 (section 3): the weight of the cut that parts a node from the rest."""
    return {node: sum(edges.values()) for node, edges in weight.items()}


@step
def reducing_pair(graph: Contraction, readings: Collection[str]) -> tuple[int, int] | None:
    """CUT-2 (section 3): from the least bound up, a node and a neighbour that reduces it."""
    margin = 1 if "strict" in readings else 0  # the weights are whole numbers
    for u in graph.by_bound():
        partners = [
            v
            for v in sorted(graph.weight[u])
            if graph.merged_bound(u, v) + margin <= max(graph.bound[u], graph.bound[v])
        ]
        if partners and "best-partner" in readings:
            return u, min(partners, key=lambda v: graph.merged_bound(u, v))
        if partners:
            return u, partners[0]
    return None


@step
def least_increment_pair(graph: Contraction, readings: Collection[str]) -> tuple[int, int]:
    """CUT-3 (section 3): failing that, the pair whose merge raises the bound least."""
    order = graph.by_bound()
    pairs = [(u, v) for u in order for v in sorted(graph.weight[u])]
    pairs.append((order[0], order[1]))  # no pair that is not adjacent does better than this
    base = min if "increment-over-smaller" in readings else max
    return min(
        pairs, key=lambda p: graph.merged_bound(*p) - base(graph.bound[p[0]], graph.bound[p[1]])
    )


@step
def merge(graph: Contraction, u: int, v: int, readings: Collection[str], *, forced: bool) -> Merge:
    """CUT-4 (section 3): contract two nodes into one, and remember the stage."""
    lighter, heavier = sorted((u, v), key=graph.bound.__getitem__)
    bounds = graph.bound[lighter], graph.bound[heavier], graph.merged_bound(u, v)
    stage = Merge(graph.members[lighter], graph.members[heavier], *bounds, forced)
    kept, gone = (lighter, heavier) if "lighter-keeps-edges" in readings else (heavier, lighter)
    graph.members[kept] = graph.members[kept] + graph.members.pop(gone)
    graph.bound[kept] = stage.merged_bound
    for other, weight in graph.weight.pop(gone).items():
        del graph.weight[other][gone]
        if other != kept:
            total = graph.weight[kept].get(other, 0) + weight
            graph.weight[kept][other] = graph.weight[other][kept] = total
    return stage


@step
def build_tree(stages: list[Merge]) -> list[Arc]:
    """CUT-5 (section 3): last stage first, part the two nodes by an arc of the lighter's bound."""
    return [(stage.lighter[0], stage.heavier[0], stage.lighter_bound) for stage in reversed(stages)]


@step
def build_tree_by_least_bounds(stages: list[Merge], degree: dict[int, int]) -> list[Arc]:
    """CUT-5 (`bound-never-rises`): the half of greater bound keeps the arcs, and caps the whole."""
    bound, holder = dict(degree), {node: node for node in degree}  # both by a half's least member
    arcs = []
    for stage in stages:
        lesser, greater = sorted((min(stage.lighter), min(stage.heavier)), key=bound.__getitem__)
        arcs.append((holder[lesser], holder[greater], bound[lesser]))
        whole = min(lesser, greater)
        bound[whole], holder[whole] = min(stage.merged_bound, bound[greater]), holder[greater]
    return arcs[::-1]


@step
def build_tree_capped_by_lemma(stages: list[Merge], degree: dict[int, int]) -> list[Arc]:
    """CUT-5 (`lemma-caps-arcs`): by the Lemma, no arc weighs more than either end's degree."""
    arcs = []
    for stage in reversed(stages):
        u, v = (max(half, key=degree.__getitem__) for half in (stage.lighter, stage.heavier))
        arcs.append((u, v, min(stage.lighter_bound, degree[u], degree[v])))
    return arcs


@step
def min_cut_tree(instance: CutTree, readings: Collection[str] = ()) -> Solution:
    """CUT-6 (procedure Min-Cut Tree): merge until one node is left, then build the tree."""
    graph, stages = Contraction(instance), []
    degree = dict(graph.bound)
    while len(graph.members) > 1:
        pair = reducing_pair(graph, readings)
        u, v = pair or least_increment_pair(graph, readings)
        stages.append(merge(graph, u, v, readings, forced=pair is None))
    if "bound-never-rises" in readings:
        arcs = build_tree_by_least_bounds(stages, degree)
    elif "lemma-caps-arcs" in readings:
        arcs = build_tree_capped_by_lemma(stages, degree)
    else:
        arcs = build_tree(stages)
    tree = Edges.scaled(arcs, instance.graph.weights.denominator)
    return Solution(Claim(tree), None, {"forced_merges": sum(stage.forced for stage in stages)})
