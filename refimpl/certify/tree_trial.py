"""A claimed cut tree under the conditions: one flow problem for each of its edges."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

import numpy as np

from refimpl.certify.judge import SMALL, Error, Proof, Trial, used_edges
from refimpl.certify.layout import Layout
from refimpl.certify.smt import Script, Terms
from refimpl.conditions.cut_tree import is_minimum_cut, spans, splits
from refimpl.conditions.exact import ExactGraph, Exactly
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.max_flow import Network, cut_capacity
from refimpl.conditions.tolerance import relative_error
from refimpl.problems.answers import Claim, Witness
from refimpl.problems.edges import Edges, mask
from refimpl.problems.errors import counted
from refimpl.problems.numbers import Exact, Mask, Rationals, show
from refimpl.problems.trees import Forest
from refimpl.problems.undirected import CutTree


class TwoWayNetwork:
    """An undirected graph as a flow network, between any two of its nodes."""

    def __init__(self, instance: CutTree) -> None:
        self.size, self.arcs = len(instance.nodes), instance.graph.both_ways()
        self._empty = self._carrying(Edges.pairing([]))

    def _carrying(self, flow: Edges) -> Layout:
        return Layout.of(self.arcs, flow, self.size, self.size)

    def _network(self, layout: Layout, u: int, v: int) -> Network[Exactly]:
        ends = Exactly.of(mask([u], self.size)), Exactly.of(mask([v], self.size))
        return Network(layout.fields["weight"], layout.fields["unlimited"], *ends)

    def cut_weight(self, side: Mask) -> Fraction:
        return cut_capacity(self._empty.graph, self._empty.fields["weight"], Exactly.of(side))[0]

    def conditions(
        self, u: int, v: int, value: Exact, side: Mask, flow: Edges
    ) -> Iterator[Condition[Exactly]]:
        layout, weight = self._carrying(flow), Exactly.of(Rationals.of([value]))
        net = self._network(layout, u, v)
        return is_minimum_cut(layout.graph, net, Exactly.of(side), layout.fields["amount"], weight)

    def ask(self, script: Script, u: int, v: int, value: Exact, side: Mask | None) -> None:
        """Require the same of a flow that z3 must find, and of a side too if none is given."""
        g, _ = self._empty.as_terms()
        net = Network(*map(Terms.known, self._network(self._empty, u, v)))
        inside = (
            script.truths(f"side_{u}_{v}", self.size)
            if side is None
            else Terms.known(Exactly.of(side))
        )
        flow = script.numbers(f"flow_{u}_{v}", len(self.arcs))
        script.require(is_minimum_cut(g, net, inside, flow, Terms([value])))


class TreeTrial(Trial):
    def __init__(self, instance: CutTree, claim: Claim) -> None:
        super().__init__(claim)
        self.instance, self.tree = instance, used_edges(claim)
        self.forest, self.network = Forest(self.tree, len(instance.nodes)), TwoWayNetwork(instance)

    @cached_property
    def value(self) -> Fraction:
        return self.tree.weights.total()

    @property
    def is_small(self) -> bool:
        return len(self.tree) * (len(self.network.arcs) + self.network.size) <= 4 * SMALL

    def shape_conditions(self) -> Iterator[Condition[Exactly]]:
        tree, size = self.tree, self.network.size
        g = ExactGraph(
            tree.tails, tree.heads, size, size, Exactly.of(np.ones(len(tree), dtype=bool))
        )
        yield spans(g, size)
        for edge in range(len(tree)):
            yield splits(g, Exactly.of(mask([edge], len(tree))), Exactly.of(self.forest.side(edge)))

    def infeasibility(self) -> str | None:
        if self.first_violation(self.shape_conditions()) is None:
            return None
        if (edge := self.forest.closing_edge()) is not None:
            return f"this is no tree: the edge {self._label(edge)} closes a cycle"
        size = self.network.size
        return f"a tree on {size} nodes has {counted(size - 1, 'edge')}, not {len(self.tree)}"

    def shortfall(self, witness: Witness) -> str | None:
        if len(witness.flows) != len(self.tree):
            return "the witness needs one flow for each tree edge"
        for edge, (u, v, weight) in enumerate(self.tree):
            conditions = self.network.conditions(
                u, v, weight, self.forest.side(edge), witness.flows[edge]
            )
            if violation := self.first_violation(conditions):
                return f"the condition {violation.name} fails for the tree edge {self._label(edge)}"
        return None

    def query(self) -> str:
        script = Script("cut-tree: satisfiable if and only if the answer is right")
        shape = [
            Condition(c.name, Over.WHOLE, Terms.known(c.holds)) for c in self.shape_conditions()
        ]
        script.require(shape)
        for edge, (u, v, weight) in enumerate(self.tree):
            if self.forest.side(edge).any():  # one that closes a cycle has already failed
                self.network.ask(script, u, v, weight, self.forest.side(edge))
        return script.text()

    def measured(self, best: Proof) -> Iterator[tuple[int, Fraction, Fraction, Fraction]]:
        """Each edge with its weight, the weight of its cut, and its ends' true minimum cut."""
        true = Forest(used_edges(best.claim), self.network.size)
        for edge, (u, v, _) in enumerate(self.tree):
            cut = self.network.cut_weight(self.forest.side(edge))
            yield edge, self.tree.weights[edge], cut, true.edges.weights[true.lightest[u, v]]

    def shortfall_beside(self, best: Proof) -> str | None:
        return next(filter(None, (self.fault(*measures) for measures in self.measured(best))), None)

    def fault(self, edge: int, weight: Fraction, cut: Fraction, least: Fraction) -> str | None:
        return edge_fault(self._label(edge), weight, cut, least)

    def error(self, best: Proof) -> Error | None:
        if self.infeasibility():
            return None
        weights, claimed = self.instance.graph.weights, self.claim.value
        misstated = 0 if claimed is None else claimed - best.value
        errors = [Error(relative_error(misstated, best.value, weights), self.misstatement())]
        for edge, weight, cut, least in self.measured(best):
            by_weight, by_cut = (relative_error(n - least, least, weights) for n in (weight, cut))
            errors.append(Error(by_weight, self.fault(edge, weight, cut, least)))
            errors.append(Error(by_cut, self.fault(edge, least, cut, least)))
        return max(errors, key=lambda error: error.gap)

    def _label(self, edge: int) -> str:
        return self.instance.pair_label(self.tree.tails[edge], self.tree.heads[edge])


def edge_fault(edge: str, weight: Fraction, cut: Fraction, least: Fraction) -> str | None:
    if weight != least:
        return (
            f"the tree edge {edge} weighs {show(weight)}, "
            f"but the minimum cut between its ends is {show(least)}"
        )
    if cut != weight:
        return (
            f"the tree edge {edge} has the right weight, {show(weight)}, "
            f"but removing it splits the graph along a cut of {show(cut)}"
        )
    return None
