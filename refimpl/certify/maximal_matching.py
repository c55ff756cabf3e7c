"""The judge of maximal matching."""

from collections.abc import Iterable, Mapping

from refimpl.certify import prover
from refimpl.certify.judge import FieldTrial, Solver, used_edges
from refimpl.certify.options import Options
from refimpl.certify.pairs import misused_pairs
from refimpl.certify.smt import Script
from refimpl.certify.symbolic import Diagrams, SymbolicJudge
from refimpl.conditions.exact import Violation
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.matching import size
from refimpl.conditions.maximal_matching import is_matching, is_maximal
from refimpl.explicit import brute_force
from refimpl.explicit.greedy import greedy
from refimpl.papers.halving import codes
from refimpl.papers.maximal_matching import find_maximal_bipartite_matching, find_maximal_matching
from refimpl.problems.answers import Claim, Shape, Witness
from refimpl.problems.edges import Edges, indices, mask
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Exact
from refimpl.problems.undirected import MaximalMatching
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.variables import x, y

_SIZE_QUERY_SECONDS = 30


class MaximalMatchingJudge(SymbolicJudge[MaximalMatching]):
    kind = MaximalMatching
    one_optimum = False
    default_priority = "datum"

    def references(self) -> dict[str, Solver[MaximalMatching]]:
        return {"greedy": greedy, "brute-force": brute_force.maximal_matching}

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        at_x, at_y = codes(graph.edges, x, y)
        edges = (graph.edges | graph.edges(y, x)) & (at_x != at_y)
        algorithm = find_maximal_bipartite_matching if graph.is_bipartite else find_maximal_matching
        matching, rounds = algorithm(edges, prefer)
        return Diagrams(matching & (at_x <= at_y), {}, {"phases": rounds})

    def witness_shapes(self, settings: Settings) -> dict[str, Shape]:
        return {}

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_matching(g, f["amount"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        return is_maximal(g, f["is_loop"], f["amount"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return size(g, f["amount"])

    def explain(self, trial: FieldTrial[MaximalMatching], violation: Violation) -> str:
        pairs, node = used_edges(trial.claim), violation.index
        if violation.over is Over.LEFT and ((pairs.tails == node) & (pairs.heads == node)).any():
            return f"{trial.instance.pair_label(node, node)} is a loop, which is never a pair"
        return misused_pairs(trial, violation)

    def search(self, instance: MaximalMatching, claim: Claim) -> Witness | str:
        pairs, graph, nodes = used_edges(claim), instance.graph, len(instance.nodes)
        free = ~(mask(pairs.tails, nodes) | mask(pairs.heads, nodes))
        addable = free[graph.tails] & free[graph.heads] & (graph.tails != graph.heads)
        if not addable.any():
            return Witness()
        edge = instance.pair_label(graph.tails[addable][0], graph.heads[addable][0])
        return f"the edge {edge} can be added: both its ends are free"

    def with_value(self, instance: MaximalMatching, value: Exact, options: Options) -> Claim | None:
        """Whether some maximal matching has a given size is NP-complete, so z3 is asked."""
        if options.prover == "exact":
            raise UndecidedError("only z3 can judge this size without its pairs")
        g, fields = self.layout(instance, Claim(Edges.pairing([]))).as_terms()
        script = Script("satisfiable if and only if a maximal matching has this size")
        fields["amount"] = chosen = script.truths("pair", len(instance.graph))
        script.require([*self.feasible(g, fields), *self.optimal(g, fields, instance.settings)])
        has_size = (size(g, chosen) * value.denominator).equals(value.numerator)
        script.require([Condition("size", Over.WHOLE, has_size)])
        found = prover.true_unknowns(script.text(), options.timeout or _SIZE_QUERY_SECONDS)
        if found is None:
            return None
        return Claim(instance.graph.take(indices(sorted(int(n.split("_")[1]) for n in found))))
