"""Problems as the papers formulate them, each beside its repair. Both are solved by brute force."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import combinations, product

from refimpl.papers.errata.printed import printed, require_few
from refimpl.problems.answers import Claim
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, indices
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import Exact, Rationals, integers


def _edge_sets(instance: Assignment) -> Iterator[Edges]:
    require_few([2] * len(instance.graph))
    for size in range(len(instance.graph) + 1):
        for chosen in combinations(range(len(instance.graph)), size):
            yield instance.graph.take(indices(chosen))


def _matchings(instance: Assignment) -> Iterator[Edges]:
    return (m for m in _edge_sets(instance) if len(set(m.tails)) == len(set(m.heads)) == len(m))


def _largest_then_heaviest(allowed: Iterable[Edges]) -> Claim:
    best = max(allowed, key=lambda m: (len(m), m.weights.total()))
    return Claim(Edges.of(best.tails, best.heads))


def size_first_with_each_node_once(instance: Assignment) -> Claim:
    return _largest_then_heaviest(_matchings(instance))


@printed("HUN-E14", repair=size_first_with_each_node_once)
def rows_equal_columns(instance: Assignment) -> Claim:
    return _largest_then_heaviest(
        m
        for m in _edge_sets(instance)
        if sorted(m.tails) == sorted(m.heads) == sorted(set(m.heads))
    )


@printed("HUN-E15", repair=size_first_with_each_node_once)
def weight_alone(instance: Assignment) -> Claim:
    best = max(_matchings(instance), key=lambda m: (m.weights.total(), len(m)))
    return Claim(Edges.of(best.tails, best.heads))


def _best_in_an_equality_graph(instance: Assignment, labels: range) -> Claim:
    """Over every feasible labeling. Lowering a right label to its least loses no tight edge."""
    size = len(instance.left)
    require_few([labels.stop - labels.start] * size + [2] * len(instance.graph))
    edges, equality_graphs = list(instance.graph.scaled_triples()), set()
    for left in product(labels, repeat=size):
        right = [labels.start] * len(instance.right)
        for u, v, weight in edges:
            right[v] = max(right[v], weight - left[u])
        equality_graphs.add(frozenset((u, v) for u, v, w in edges if left[u] + right[v] == w))
    return _largest_then_heaviest(
        m
        for m in _matchings(instance)
        if any({(u, v) for u, v, _ in m} <= tight for tight in equality_graphs)
    )


def labels_of_either_sign(instance: Assignment) -> Claim:
    reach = instance.graph.weights.bound * len(instance.left)
    return _best_in_an_equality_graph(instance, range(-reach, reach + 1))


@printed("HUN-E16", repair=labels_of_either_sign)
def non_negative_labels(instance: Assignment) -> Claim:
    return _best_in_an_equality_graph(instance, range(instance.graph.weights.bound + 1))


def _flows(instance: MaxFlow) -> Iterator[Edges]:
    arcs = instance.finite_arcs
    choices = [capacity + 1 for _, _, capacity in arcs.scaled_triples()]
    require_few(choices)
    inner = set(range(len(instance.nodes))) - set(instance.terminals)
    for amounts in product(*map(range, choices)):
        flow = replace(arcs, weights=Rationals(integers(amounts), arcs.weights.denominator))
        if all(_outflow(flow, node) == _inflow(flow, node) for node in inner):
            yield flow


def _outflow(flow: Edges, node: int) -> Exact:
    return sum(amount for tail, _, amount in flow if tail == node)


def _inflow(flow: Edges, node: int) -> Exact:
    return sum(amount for _, head, amount in flow if head == node)


def _greatest(instance: MaxFlow, value: Callable[[Edges, int], Exact]) -> Claim:
    source = instance.terminals[0]
    best = max(_flows(instance), key=lambda flow: value(flow, source))
    return Claim(best, value=value(best, source))


def net_outflow(instance: MaxFlow) -> Claim:
    return _greatest(instance, lambda flow, source: _outflow(flow, source) - _inflow(flow, source))


@printed("FLO-E6", repair=net_outflow)
def gross_outflow(instance: MaxFlow) -> Claim:
    return _greatest(instance, _outflow)
