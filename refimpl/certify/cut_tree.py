"""The judge of cut trees."""

from fractions import Fraction
from functools import partial

from refimpl.certify import deviations
from refimpl.certify.judge import Findings, Judge, Proof, Solver, used_edges
from refimpl.certify.options import Options
from refimpl.certify.tree_trial import TreeTrial, edge_fault
from refimpl.explicit import brute_force
from refimpl.explicit.gomory_hu import Separator, gomory_hu
from refimpl.papers.min_cut_tree import min_cut_tree
from refimpl.problems.answers import Claim, Shape, Witness
from refimpl.problems.instance import Settings
from refimpl.problems.trees import Forest
from refimpl.problems.undirected import CutTree


class CutTreeJudge(Judge[CutTree]):
    kind = CutTree
    heuristics = ("heuristic",)

    def methods(self, options: Options) -> dict[str, Solver[CutTree]]:
        return {
            "gomory-hu": gomory_hu,
            "brute-force": brute_force.cut_tree,
            "heuristic": partial(min_cut_tree, readings=options.reading),
        }

    def witness_shapes(self, settings: Settings) -> dict[str, Shape]:
        return {"flows": Shape.FLOWS}

    def trial(self, instance: CutTree, claim: Claim) -> TreeTrial:
        return TreeTrial(instance, claim)

    def search(self, instance: CutTree, claim: Claim) -> Witness | str:
        tree, graph, witness = used_edges(claim), instance.graph, Witness()
        forest, separator = Forest(tree, len(instance.nodes)), Separator(instance)
        for edge, (u, v, _) in enumerate(tree):
            found, side = separator.between(u, v), forest.side(edge)
            least = Fraction(found.scaled_value, graph.weights.denominator)
            cut = graph.weights.take(side[graph.tails] != side[graph.heads]).total()
            if fault := edge_fault(instance.pair_label(u, v), tree.weights[edge], cut, least):
                return fault
            witness.flows.append(found.flow)
        return witness

    def findings(self, instance: CutTree, claim: Claim, best: Proof, options: Options) -> Findings:
        if claim is not best.claim:
            return deviations.findings(self.trial(instance, claim), best, options)
        weights = used_edges(claim).weights.tolist()
        return Findings({"global_minimum_cut": Fraction(min(weights))} if weights else {}, [])
