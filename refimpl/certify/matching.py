"""Solvers, the witness search and explanations for bipartite matching."""

from refimpl.certify.pairs import exchange_in_words, misused_pairs
from refimpl.certify.proposer import Solver
from refimpl.certify.symbolic import Diagrams, SymbolicProposer
from refimpl.conditions.criteria import InstanceT
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.explicit import brute_force
from refimpl.explicit.hopcroft_karp import Mates, alternating_search, hopcroft_karp
from refimpl.papers.weighted_matching import Forest, maximum_matching
from refimpl.problems.answers import Witness
from refimpl.problems.bipartite import Matching
from refimpl.problems.instance import Instance, Settings
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.table import Diagram


def cover_diagrams(graph: SymbolicGraph, forest: Forest) -> dict[str, Diagram]:
    return {"left_cover": graph.left & ~forest.left, "right_cover": forest.right}


def search_cover(instance: Instance, mates: Mates) -> Witness | str:
    search = alternating_search(instance, mates)
    if search.free_end is None:
        return Witness(search.cover(instance))
    return f"{exchange_in_words(instance, mates, search.path(mates))} gives one more pair"


class PairsProposer(SymbolicProposer[InstanceT]):
    """What matching and assignment share: the answer is a bipartite matching."""

    def explain(self, statement: FieldStatement[InstanceT], violation: Violation) -> str:
        return misused_pairs(statement, violation)


class MatchingProposer(PairsProposer[Matching]):
    def references(self) -> dict[str, Solver[Matching]]:
        return {"hopcroft-karp": hopcroft_karp, "brute-force": brute_force.matching}

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        found = maximum_matching(graph, graph.edges, graph.edges.nothing(), prefer)
        return Diagrams(
            found.matching, cover_diagrams(graph, found.forest), {"phases": found.rounds}
        )

    def search(self, statement: FieldStatement[Matching]) -> Witness | str:
        instance = statement.instance
        return search_cover(instance, Mates(instance, statement.edges))


PROPOSER = MatchingProposer()
