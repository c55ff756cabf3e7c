"""Solvers, the witness search and explanations for cut trees."""

from fractions import Fraction
from functools import partial
from typing import Any

from refimpl.certify import confirming
from refimpl.certify.options import Options
from refimpl.certify.proposer import Proposer, Solver
from refimpl.conditions.criteria import Optimum
from refimpl.conditions.cut_tree import TreeStatement
from refimpl.conditions.exact import Violation
from refimpl.conditions.terms import Script
from refimpl.conditions.wrong_pairs import WrongPairs
from refimpl.explicit import brute_force
from refimpl.explicit.gomory_hu import Separator, gomory_hu
from refimpl.papers.min_cut_tree import min_cut_tree
from refimpl.problems.answers import Witness, named
from refimpl.problems.errors import UndecidedError, counted
from refimpl.problems.trees import Forest
from refimpl.problems.undirected import CutTree

# Pairs times arcs. Past it, a claim that is too low is shown wrong by the certified tree alone.
_FLOW_WORK = 5_000_000


class CutTreeProposer(Proposer[CutTree, TreeStatement]):
    heuristics = ("heuristic",)

    def methods(self, options: Options) -> dict[str, Solver[CutTree]]:
        return {
            "gomory-hu": gomory_hu,
            "brute-force": brute_force.cut_tree,
            "heuristic": partial(min_cut_tree, readings=options.reading),
        }

    def explain(self, statement: TreeStatement, violation: Violation) -> str:
        if (edge := statement.forest.closing_edge()) is not None:
            return f"this is no tree: the edge {statement.label(edge)} closes a cycle"
        size = statement.network.size
        return f"a tree on {size} nodes has {counted(size - 1, 'edge')}, not {len(statement.edges)}"

    def search(self, statement: TreeStatement) -> Witness | str:
        tree, graph, witness = statement.edges, statement.instance.graph, Witness()
        separator = Separator(statement.instance)
        for edge, (u, v, _) in enumerate(tree):
            found, side = separator.between(u, v), statement.forest.side(edge)
            least = Fraction(found.scaled_value, graph.weights.denominator)
            cut = graph.weights.take(side[graph.tails] != side[graph.heads]).total()
            if fault := statement.fault(edge, tree.weights[edge], cut, least):
                return fault
            witness.flows.append(found.flow)
        return witness

    def evidence(
        self, details: dict[str, Any], statement: TreeStatement, optimum: Optimum, options: Options
    ) -> dict[str, object]:
        """A greater flow for each pair whose claim is too low, and z3's word on the true values."""
        if "wrong_pairs" not in details:
            return details
        instance, separator = statement.instance, Separator(statement.instance)
        truth = Forest(optimum.statement.edges, len(instance.nodes))
        wrong = WrongPairs(instance.nodes, statement.forest, truth).pairs
        proofs = list(details["wrong_pairs"]["proofs"])
        too_low = [place for place, (_, _, claimed, true) in enumerate(wrong) if claimed < true]
        for place in too_low[: _FLOW_WORK // (len(statement.network.arcs) + 1)]:
            flow = separator.between(*wrong[place][:2]).flow
            proofs[place] = {"flow": [list(arc) for arc in named(instance, flow)]}
        by_z3 = options.wants_z3(len(wrong) * len(statement.network.arcs) // 4) and all(
            _z3_finds_the_cut(statement, u, v, true, options) for u, v, _, true in wrong
        )
        summary = details["wrong_pairs"] | {
            "proofs": proofs,
            "confirmed_by": ["exact", "z3"][: 1 + by_z3],
        }
        if not statement.confirms("wrong_pairs", summary, optimum):
            raise UndecidedError("refimpl's own flow failed its check")
        return details | {"wrong_pairs": summary}


def _z3_finds_the_cut(
    statement: TreeStatement, u: int, v: int, value: Fraction, options: Options
) -> bool:
    network = statement.network
    script = Script("satisfiable if and only if this is the pair's minimum cut")
    side, flow = script.truths("side", network.size), script.flow(0, network.arcs)
    script.require(network.separates(script, (u, v), value, side, flow))
    return confirming.z3_agrees(script, options, is_right=True)


PROPOSER = CutTreeProposer()
