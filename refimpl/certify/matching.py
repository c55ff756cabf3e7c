"""The judge of bipartite matching."""

from collections.abc import Iterable, Mapping

from refimpl.certify.judge import FieldTrial, Findings, InstanceT, Proof, Solver, used_edges
from refimpl.certify.options import Options
from refimpl.certify.pairs import bottleneck, exchange_in_words, misused_pairs
from refimpl.certify.symbolic import Diagram, Diagrams, SymbolicJudge
from refimpl.conditions.exact import Violation
from refimpl.conditions.fields import Condition, F, Graph
from refimpl.conditions.matching import is_largest, is_matching, size
from refimpl.explicit import brute_force
from refimpl.explicit.hopcroft_karp import Mates, alternating_search, hopcroft_karp
from refimpl.papers.weighted_matching import Forest, maximum_matching
from refimpl.problems.answers import Claim, Shape, Witness
from refimpl.problems.bipartite import Matching
from refimpl.problems.instance import Instance, Settings
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority

COVER = {"left_cover": Shape.LEFT_SET, "right_cover": Shape.RIGHT_SET}


def cover_diagrams(graph: SymbolicGraph, forest: Forest) -> dict[str, Diagram]:
    return {"left_cover": graph.left & ~forest.left, "right_cover": forest.right}


def search_cover(instance: Instance, mates: Mates) -> Witness | str:
    search = alternating_search(instance, mates)
    if search.free_end is None:
        return Witness(search.cover(instance))
    return f"{exchange_in_words(instance, mates, search.path(mates))} gives one more pair"


class PairsJudge(SymbolicJudge[InstanceT]):
    """What matching and assignment share: the answer is a bipartite matching."""

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_matching(g, f["amount"])

    def explain(self, trial: FieldTrial[InstanceT], violation: Violation) -> str:
        return misused_pairs(trial, violation)

    def findings(
        self, instance: InstanceT, claim: Claim, best: Proof, options: Options
    ) -> Findings:
        return Findings(bottleneck(instance, best.witness, len(used_edges(best.claim))))


class MatchingJudge(PairsJudge[Matching]):
    kind = Matching

    def references(self) -> dict[str, Solver[Matching]]:
        return {"hopcroft-karp": hopcroft_karp, "brute-force": brute_force.matching}

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        found = maximum_matching(graph, graph.edges, graph.edges.nothing(), prefer)
        return Diagrams(
            found.matching, cover_diagrams(graph, found.forest), {"phases": found.rounds}
        )

    def witness_shapes(self, settings: Settings) -> dict[str, Shape]:
        return COVER

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        return is_largest(g, f["amount"], f["left_cover"], f["right_cover"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return size(g, f["amount"])

    def search(self, instance: Matching, claim: Claim) -> Witness | str:
        return search_cover(instance, Mates(instance, claim.edges))
