"""What is true of the cut-tree heuristic, and what is not, for all weights on small graphs.

It is plain Python on dictionaries, so it runs once for each way in which its tests can turn out.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import combinations, permutations
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import z3

from proofs.branching import Number, on_every_path, one_of, term_of
from proofs.paths import here
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import Pairs
from refimpl.papers import min_cut_tree as paper
from refimpl.papers.steps import swapped


class _Graph:
    """These edges, each with any whole weight from 0 up."""

    def __init__(self, size: int, edges: Pairs) -> None:
        self.nodes = range(size)
        self.weights = {(u, v): z3.Int(f"weight_{u}_{v}") for u, v in edges}
        here().assume(*(weight >= 0 for weight in self.weights.values()))
        triples = [(u, v, Number(weight)) for (u, v), weight in self.weights.items()]
        edge_list = SimpleNamespace(
            scaled_triples=lambda: triples, weights=SimpleNamespace(denominator=1)
        )
        self.instance: Any = SimpleNamespace(nodes=self.nodes, graph=edge_list)

    def between(self, some: Collection[int], others: Collection[int]) -> Term:
        joining = (
            weight
            for (u, v), weight in self.weights.items()
            if (u in some and v in others) or (v in some and u in others)
        )
        return sum(joining, z3.IntVal(0))

    def cut(self, side: Collection[int]) -> Term:
        return self.between(side, set(self.nodes) - set(side))

    def cuts_between(self, u: int, v: int) -> list[Term]:
        rest = [node for node in self.nodes if node not in (u, v)]
        return [self.cut({u, *more}) for more in _subsets(rest)]

    def tree(self, *readings: str) -> list[tuple[int, int, Term]]:
        with patch.object(paper, "Edges", SimpleNamespace(scaled=lambda arcs, _: arcs)):
            arcs: Any = paper.min_cut_tree(self.instance, readings).claim.edges
        return [(u, v, term_of(weight)) for u, v, weight in arcs]


def _subsets(items: Sequence[Any]) -> list[tuple[Any, ...]]:
    return [some for size in range(len(items) + 1) for some in combinations(items, size)]


def _pairs(size: int) -> list[tuple[int, int]]:
    return list(combinations(range(size), 2))


def _side(tree: Sequence[tuple[int, int, Term]], edge: int) -> set[int]:
    """The nodes that stay with the edge's tail when it is removed."""
    side, others = {tree[edge][0]}, [{u, v} for n, (u, v, _) in enumerate(tree) if n != edge]
    for _ in tree:
        side = side.union(*(ends for ends in others if ends & side))
    return side


def _spans(tree: Sequence[tuple[int, int, Term]], size: int) -> Term:
    has_cycle = any(v in _side(tree, edge) for edge, (_, v, _) in enumerate(tree))
    return z3.BoolVal(len(tree) == size - 1 and not has_cycle)


def _merging_twice() -> None:
    missing = one_of([(), ((0, 1),), ((0, 2), (1, 3)), ((0, 2), (1, 2), (0, 3))])
    graph = _Graph(4, [(0, 0), *(pair for pair in _pairs(4) if pair not in missing)])
    merged, claims = paper.Contraction(graph.instance), []
    for _ in range(2):
        u, v = list(merged.members)[:2]
        halves = sorted((merged.members[u], merged.members[v]))
        stage = paper.merge(merged, u, v, (), forced=False)
        members = merged.members
        lighter, heavier, whole = map(term_of, stage[2:5])
        claims += [
            sorted((stage.lighter, stage.heavier)) == halves,
            z3.And(lighter == graph.cut(stage.lighter), heavier == graph.cut(stage.heavier)),
            z3.And(lighter <= heavier, whole == graph.cut(stage.lighter + stage.heavier)),
            sorted(node for group in members.values() for node in group) == list(graph.nodes),
            all(set(merged.weight[a]) <= set(members) - {a} for a in members),
        ]
        claims += [term_of(merged.bound[a]) == graph.cut(members[a]) for a in members]
        claims += [
            term_of(merged.weight[a].get(b, 0)) == graph.between(members[a], members[b])
            for a, b in permutations(members, 2)
        ]
    here().require("two merges", {"keep the graph": z3.And(claims)})


@theorem(
    "two merges on 4 nodes, all whole weights",
    Break(paper.upper_bounds, "sum(", "1 + sum("),
    Break(paper.merge, ".get(other, 0) + weight", ".get(other, 0)"),
)
def a_bound_is_the_cut_around_its_node() -> Iterator[Obligation]:
    """CUT-1, CUT-4: through merges, a node's bound is the weight of the cut around its members. The
    paper's Lemma follows: no minimum cut between two nodes exceeds either bound."""
    return on_every_path(_merging_twice)


def _three_of_a_larger_graph() -> tuple[Any, dict[int, Term], dict[tuple[int, int], Term]]:
    """The bounds are any numbers, as other nodes would make them."""
    graph = _Graph(3, one_of([[], [(1, 2)], [(0, 1), (1, 2)]]))
    merged: Any = paper.Contraction(graph.instance)
    bounds = {node: z3.Int(f"bound_{node}") for node in graph.nodes}
    merged.bound = {node: Number(bound) for node, bound in bounds.items()}
    joined = {
        (u, v): bounds[u] + bounds[v] - 2 * graph.between({u}, {v})
        for u, v in permutations(graph.nodes, 2)
    }
    return merged, bounds, joined


def _greater(a: Term, b: Term) -> Term:
    return z3.If(a > b, a, b)


def _reducing(*readings: str) -> None:
    merged, bounds, joined = _three_of_a_larger_graph()
    limits = {(u, v): _greater(bounds[u], bounds[v]) for u, v in joined if v in merged.weight[u]}
    reduces = {
        pair: joined[pair] < limit if "strict" in readings else joined[pair] <= limit
        for pair, limit in limits.items()
    }
    found = paper.reducing_pair(merged, readings)
    if found is None:
        here().require("no pair", {"reduces": z3.Not(z3.Or(False, *reduces.values()))})
        return
    u, v = found
    claims = [reduces.get(found, False)]
    for (a, b), also in reduces.items():
        is_no_better = joined[a, b] >= joined[found] if "best-partner" in readings else b >= v
        is_later = z3.Or(bounds[a] > bounds[u], z3.And(bounds[a] == bounds[u], a > u))
        claims.append(z3.Implies(also, is_no_better if a == u else is_later))
    here().require("a pair", {"is the first that reduces": z3.And(claims)})


def _forcing(*readings: str) -> None:
    merged, bounds, joined = _three_of_a_larger_graph()

    def increment(u: int, v: int) -> Term:
        greater = _greater(bounds[u], bounds[v])
        return joined[u, v] - (bounds[u] + bounds[v] - greater if readings else greater)

    least = increment(*paper.least_increment_pair(merged, readings))
    here().require("a pair", {"is least": z3.And([least <= increment(*pair) for pair in joined])})


@theorem(
    "3 nodes with up to 2 edges, all whole weights and bounds",
    Break(paper.reducing_pair, "<= max(", "<= min("),
    Break(paper.least_increment_pair, "base = min if", "base = min if not"),
)
def the_pair_to_merge_is_the_one_described() -> Iterator[Obligation]:
    """CUT-2, CUT-3: under each reading, the pair is the first that reduces a bound. Failing that,
    no pair has a smaller increment, adjacent or not."""
    yield from on_every_path(_reducing)
    yield from on_every_path(partial(_reducing, "strict", "best-partner"))
    yield from on_every_path(_forcing)
    yield from on_every_path(partial(_forcing, "increment-over-smaller"))


def _any_pair(graph: paper.Contraction, readings: object) -> tuple[int, int]:
    """All nodes are alike at first, so one first pair stands for all."""
    pairs = list(combinations(graph.members, 2))
    pair: tuple[int, int] = pairs[0] if len(graph.members) == len(graph.bound) else one_of(pairs)
    return pair


def _after_any_merges(*readings: str) -> None:
    graph = _Graph(4, _pairs(4))
    with swapped(paper.reducing_pair, _any_pair):
        tree = graph.tree(*readings)
    claims = [_spans(tree, 4)]
    for edge, (u, v, weight) in enumerate(tree):
        cuts = graph.cuts_between(u, v) if readings else [graph.cut(_side(tree, edge))]
        claims.append(z3.Or([weight == cut for cut in cuts]))
    here().require("a tree", {"has the weights of cuts": z3.And(claims)})


@theorem(
    "4 nodes, all whole weights, any choice of merges",
    Break(paper.build_tree, "stage.lighter_bound", "stage.heavier_bound"),
    Break(paper.min_cut_tree, "> 1", "> 2"),
)
def the_heuristic_gives_a_tree_of_real_cuts() -> Iterator[Obligation]:
    """CUT-5, CUT-6: the merges end with a spanning tree. By default each edge weighs what its split
    does, so no pair's value is too low. Under the two readings that use the Lemma, each edge weighs
    what some cut between its ends does."""
    for readings in ((), ("bound-never-rises",), ("lemma-caps-arcs",)):
        yield from on_every_path(partial(_after_any_merges, *readings))


def _on_three_nodes(*readings: str) -> None:
    graph = _Graph(3, one_of(_subsets(_pairs(3))))
    tree = graph.tree(*readings)
    claims = [_spans(tree, 3)]
    for edge, (u, v, weight) in enumerate(tree):
        claims += [weight <= cut for cut in graph.cuts_between(u, v)]
        claims.append(weight == graph.cut(_side(tree, edge)))
    here().require("a tree", {"is a cut tree": z3.And(claims)})


@theorem(
    "3 nodes, all whole weights",
    Break(paper.merge, "else (heavier, lighter)", "else (lighter, heavier)"),
)
def the_heuristic_is_right_on_three_nodes() -> Iterator[Obligation]:
    """CUT-5, CUT-6: on three nodes, the default reading gives a true cut tree."""
    return on_every_path(_on_three_nodes)


def _on_a_path(*readings: str) -> None:
    graph = _Graph(5, [(0, 4), (0, 2), (2, 3), (1, 3)])
    first, light, middle, last = graph.weights.values()
    here().assume(light > 0, middle > light, first >= light + middle + 1, last == first)
    tree = graph.tree(*readings)
    too_high = [weight > cut for u, v, weight in tree for cut in graph.cuts_between(u, v)]
    here().require("a tree", {"has an edge that is too heavy": z3.Or(too_high)})


@theorem(
    "paths of 5 nodes that weigh c, a, b, c, with 0 < a < b and a + b < c",
    Break(paper.build_tree, "stage.lighter_bound", "0"),
)
def the_heuristic_is_wrong_on_a_family_of_paths() -> Iterator[Obligation]:
    """CUT-6: on each such path, under the default and under each reading, some tree edge outweighs
    the minimum cut between its ends. The authors say themselves that the method can fail."""
    for readings in ((), *((reading,) for reading in paper.READINGS)):
        yield from on_every_path(partial(_on_a_path, *readings))
