"""Solvers, the witness search and explanations for maximal matching."""

from refimpl.certify.pairs import misused_pairs
from refimpl.certify.proposer import Solver
from refimpl.certify.symbolic import Diagrams, SymbolicProposer
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.explicit import brute_force
from refimpl.explicit.greedy import greedy
from refimpl.papers.halving import codes
from refimpl.papers.maximal_matching import find_maximal_bipartite_matching, find_maximal_matching
from refimpl.problems.answers import Witness
from refimpl.problems.edges import mask
from refimpl.problems.instance import Settings
from refimpl.problems.undirected import MaximalMatching
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.variables import x, y


class MaximalMatchingProposer(SymbolicProposer[MaximalMatching]):
    default_priority = "datum"

    def references(self) -> dict[str, Solver[MaximalMatching]]:
        return {"greedy": greedy, "brute-force": brute_force.maximal_matching}

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        at_x, at_y = codes(graph.edges, x, y)
        edges = (graph.edges | graph.edges(y, x)) & (at_x != at_y)
        algorithm = find_maximal_bipartite_matching if graph.is_bipartite else find_maximal_matching
        matching, rounds = algorithm(edges, prefer)
        return Diagrams(matching & (at_x <= at_y), {}, {"phases": rounds})

    def explain(self, statement: FieldStatement[MaximalMatching], violation: Violation) -> str:
        return misused_pairs(statement, violation)

    def search(self, statement: FieldStatement[MaximalMatching]) -> Witness | str:
        instance = statement.instance
        pairs, graph, nodes = statement.edges, instance.graph, len(instance.nodes)
        free = ~(mask(pairs.tails, nodes) | mask(pairs.heads, nodes))
        addable = free[graph.tails] & free[graph.heads] & (graph.tails != graph.heads)
        if not addable.any():
            return Witness()
        edge = instance.pair_label(graph.tails[addable][0], graph.heads[addable][0])
        return f"the edge {edge} can be added: both its ends are free"


PROPOSER = MaximalMatchingProposer()
