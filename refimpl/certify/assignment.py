"""Solvers, the witness search and explanations for assignment."""

from dataclasses import replace
from fractions import Fraction

from refimpl.certify.label_search import Exchange, LabelSearch
from refimpl.certify.matching import PairsProposer, cover_diagrams, search_cover
from refimpl.certify.pairs import displaced, exchange_in_words
from refimpl.certify.proposer import Solver
from refimpl.certify.symbolic import Diagrams
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.explicit import brute_force
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.explicit.kuhn_munkres import kuhn_munkres
from refimpl.papers.weighted_matching import maximum_weighted_matching
from refimpl.problems.answers import Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, indices
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Rationals, show, wide_enough
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import Priority
from refimpl.relations.table import Diagram, Table


class AssignmentProposer(PairsProposer[Assignment]):
    def references(self) -> dict[str, Solver[Assignment]]:
        return {"kuhn-munkres": kuhn_munkres, "brute-force": brute_force.assignment}

    def encoded(self, instance: Assignment) -> tuple[SymbolicGraph, Settings]:
        """Negating an array costs nothing beside negating its diagram."""
        edges, weights = instance.graph, instance.graph.weights
        if instance.minimize:
            edges = replace(
                edges, weights=Rationals(-wide_enough(weights.numerators, weights.bound))
            )
        return encode(edges, len(instance.left), len(instance.right)), Settings(
            any_size=instance.any_size
        )

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        gains = replace(graph, weights=-graph.weights) if settings.minimize else graph
        found = maximum_weighted_matching(gains, prefer, settings.any_size)
        offset = 0 if settings.any_size else found.labels.left.minimum(graph.left)
        witness: dict[str, Diagram] = {
            "left_labels": found.labels.left - offset,
            "right_labels": found.labels.right,
            "offset": Table.constant(graph.space, offset),
            **cover_diagrams(graph, found.forest),
        }
        return Diagrams(found.matching, witness, {"phases": found.phases})

    def search(self, statement: FieldStatement[Assignment]) -> Witness | str:
        instance = statement.instance
        mates = Mates(instance, statement.edges)
        cover = Witness() if instance.any_size else search_cover(instance, mates)
        if isinstance(cover, str):
            return cover
        found = LabelSearch(instance, statement.edges, mates).run()
        if isinstance(found, dict):
            return Witness(found | cover.vectors)
        change = _weight(instance, found) - _weight(instance, displaced(mates, found))
        effect = f"{'lowers' if instance.minimize else 'raises'} the weight by {show(abs(change))}"
        return f"{exchange_in_words(instance, mates, found)} {effect}"


def _weight(instance: Assignment, moves: Exchange) -> Fraction:
    pairs = [(u, v) for u, v in moves if v != FREE]
    edges = Edges.of(indices([u for u, _ in pairs]), indices([v for _, v in pairs]))
    return instance.graph.weights.take(instance.graph.find(edges)).total()


PROPOSER = AssignmentProposer()
