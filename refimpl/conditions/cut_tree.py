"""Cut trees. Each tree edge comes with a `side`: the nodes on its tail's side of the tree."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any

from refimpl.conditions.criteria import Criteria, Facts, Optimum, Statement
from refimpl.conditions.exact import ExactGraph, Exactly, Violation, violations
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.flows import (
    Network,
    cut_capacity,
    fills_cut,
    flow_value,
    is_cut,
    is_flow,
    leaves,
)
from refimpl.conditions.layout import Layout
from refimpl.conditions.tolerance import Error, relative_error
from refimpl.conditions.witness import (
    FLOWS,
    Arithmetic,
    OnNumbers,
    Part,
)
from refimpl.conditions.wrong_pairs import WrongPairs, side_of
from refimpl.problems.answers import Claim, Witness, position, positioned
from refimpl.problems.edges import Edges, mask
from refimpl.problems.instance import Settings
from refimpl.problems.nodes import as_node
from refimpl.problems.numbers import Exact, Mask, Rationals, finite, show
from refimpl.problems.parts import items, triples
from refimpl.problems.trees import Forest
from refimpl.problems.undirected import CutTree


def spans(tree: Graph[F], nodes: int) -> Condition[F]:
    """CUT-7: one edge fewer than there are nodes. If each edge also splits, that is a tree."""
    return Condition(
        "tree-spans", Over.WHOLE, tree.total(tree.is_edge, Over.PAIRS).equals(max(nodes - 1, 0))
    )


def splits(tree: Graph[F], this_edge: F, side: F) -> Condition[F]:
    """CUT-7: this edge and no other tree edge crosses the side, so it lies on no cycle."""
    crosses = leaves(tree, side) | leaves(tree, ~side)
    return Condition("tree-edge-splits", Over.PAIRS, crosses.equals(this_edge))


def is_minimum_cut(
    g: Graph[F], net: Network[F], side: F, flow: F, weight: F
) -> Iterator[Condition[F]]:
    """CUT-8: a flow of the edge's weight joins its ends, and fills the cut that the edge gives."""
    yield from is_flow(g, net, flow)
    yield from is_cut(net, side)
    yield from fills_cut(g, net, flow, side)
    yield Condition("flow-has-tree-weight", Over.WHOLE, flow_value(g, net, flow).equals(weight))


class TwoWayNetwork:
    """An undirected graph as a flow network, between any two of its nodes."""

    def __init__(self, instance: CutTree) -> None:
        self.size, self.arcs = len(instance.nodes), instance.graph.both_ways()
        self._layout = Layout.of(self.arcs, Edges.pairing([]), self.size, self.size)

    def cut_weight(self, side: Mask) -> Fraction:
        return cut_capacity(self._layout.graph, self._layout.fields["weight"], Exactly.of(side))[0]

    def separates(
        self, on: Arithmetic[F], ends: tuple[int, int], value: Exact, side: F, flow: F
    ) -> Iterator[Condition[F]]:
        """That this side is a minimum cut between the ends, and of this value."""
        fields = self._layout.fields["weight"], self._layout.fields["unlimited"]
        terminals = (Exactly.of(mask([end], self.size)) for end in ends)
        net = Network(*map(on.known, (*fields, *terminals)))
        weight = on.known(Exactly.of(Rationals.of([value])))
        return is_minimum_cut(on.graph(self._layout.graph), net, side, flow, weight)


class TreeStatement(Statement[CutTree]):
    """One flow problem for each edge of the tree."""

    def __init__(self, instance: CutTree, claim: Claim) -> None:
        super().__init__(instance, claim)
        self.forest, self.network = Forest(self.edges, len(instance.nodes)), TwoWayNetwork(instance)

    @cached_property
    def value(self) -> Fraction:
        return self.edges.weights.total()

    @property
    def size(self) -> int:
        return len(self.edges) * (len(self.network.arcs) + self.network.size) // 4

    def feasible(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        tree, nodes = self.edges, self.network.size
        everywhere = Exactly.of(Rationals.ones(len(tree)))
        g = on.graph(ExactGraph(tree.tails, tree.heads, nodes, nodes, everywhere))
        yield spans(g, nodes)
        for edge in range(len(tree)):
            marks = mask([edge], len(tree)), self.forest.side(edge)
            this_edge, side = (on.known(Exactly.of(members)) for members in marks)
            yield splits(g, this_edge, side)._replace(group=edge)

    def optimal(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        for edge, (u, v, weight) in enumerate(self.edges):
            side = on.known(Exactly.of(self.forest.side(edge)))
            flow = on.flow(edge, self.network.arcs)
            for condition in self.network.separates(on, (u, v), weight, side, flow):
                yield condition._replace(group=edge)

    def place(self, violation: Violation) -> str:
        edge = violation.group
        return "the tree's size" if edge is None else f"the tree edge {self.label(edge)}"

    def label(self, edge: int) -> str:
        return self.instance.pair_label(self.edges.tails[edge], self.edges.heads[edge])

    def measured(self, optimum: Optimum) -> Iterator[tuple[int, Fraction, Fraction, Fraction]]:
        """Each edge with its weight, the weight of its cut, and its ends' true minimum cut."""
        true = self._true_tree(optimum)
        for edge, (u, v, _) in enumerate(self.edges):
            cut = self.network.cut_weight(self.forest.side(edge))
            yield edge, self.edges.weights[edge], cut, true.edges.weights[true.lightest[u, v]]

    def _true_tree(self, optimum: Optimum) -> Forest:
        assert isinstance(optimum.statement, TreeStatement)
        return optimum.statement.forest

    def fault(self, edge: int, weight: Fraction, cut: Fraction, least: Fraction) -> str | None:
        if weight != least:
            return (
                f"the tree edge {self.label(edge)} weighs {show(weight)}, "
                f"but the minimum cut between its ends is {show(least)}"
            )
        if cut != weight:
            return (
                f"the tree edge {self.label(edge)} has the right weight, {show(weight)}, "
                f"but removing it splits the graph along a cut of {show(cut)}"
            )
        return None

    def shortfall_beside(self, optimum: Optimum) -> str | None:
        return next(filter(None, (self.fault(*edge) for edge in self.measured(optimum))), None)

    def error(self, optimum: Optimum) -> Error | None:
        if self.infeasibility:
            return None
        weights, claimed = self.instance.graph.weights, self.claim.value
        misstated = 0 if claimed is None else claimed - optimum.value
        errors = [Error(relative_error(misstated, optimum.value, weights), self.misstatement())]
        for edge, weight, cut, least in self.measured(optimum):
            by_weight, by_cut = (relative_error(n - least, least, weights) for n in (weight, cut))
            errors.append(Error(by_weight, self.fault(edge, weight, cut, least)))
            errors.append(Error(by_cut, self.fault(edge, least, cut, least)))
        return max(errors, key=lambda error: error.gap)

    def facts(self, optimum: Optimum) -> Facts:
        nodes, tree = self.instance.nodes, self.edges
        if optimum.statement is self:
            least = min(tree.weights.tolist(), default=None)
            return Facts({} if least is None else {"global_minimum_cut": Fraction(least)}, [])
        wrong = WrongPairs(nodes, self.forest, self._true_tree(optimum))
        wrong_cuts = [
            [nodes[tree.tails[edge]], nodes[tree.heads[edge]], weight, cut]
            for edge, weight, cut, least in self.measured(optimum)
            if weight == least != cut
        ]
        details = {"wrong_pairs": wrong.summary(), "wrong_cuts": wrong_cuts}
        return Facts({key: found for key, found in details.items() if found}, wrong.deviations())

    def confirms(self, key: str, stated: Any, optimum: Optimum) -> bool:
        true, nodes = self._true_tree(optimum), self.instance.nodes
        if key == "minimum_cut" and set(stated) == {"between", "value", "side"}:
            u, v = (position(as_node(name), nodes) for name in items(stated["between"], key))
            side = side_of(stated["side"], nodes)
            least = true.edges.weights[true.lightest[u, v]]
            parts_them = bool(side[u] and not side[v])
            return parts_them and finite(stated["value"]) == least == self.network.cut_weight(side)
        return key == "wrong_pairs" and WrongPairs(nodes, self.forest, true).confirms(
            stated, self.network.cut_weight, self._is_maximum_flow
        )

    def _is_maximum_flow(self, ends: tuple[int, int], value: Exact, side: Mask, rows: Any) -> bool:
        on = OnNumbers(Witness(flows=[positioned(self.instance, triples(rows, "a flow"))]))
        flow = on.flow(0, self.network.arcs)
        return not any(violations(self.network.separates(on, ends, value, Exactly.of(side), flow)))


class CutTreeCriteria(Criteria[CutTree]):
    kind = CutTree

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        return {"flows": FLOWS}

    def statement(self, instance: CutTree, claim: Claim) -> TreeStatement:
        return TreeStatement(instance, claim)


CRITERIA = CutTreeCriteria()
