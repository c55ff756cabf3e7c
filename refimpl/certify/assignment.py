"""Solvers, the witness search and explanations for assignment."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from refimpl.certify import capacities, scaled, unmatched
from refimpl.certify.label_search import Exchange, LabelSearch
from refimpl.certify.matching import PairsProposer, cover_diagrams, search_cover
from refimpl.certify.options import Options
from refimpl.certify.pairs import displaced, exchange_in_words, weight_in_words
from refimpl.certify.proposer import Solver, UncoveredError
from refimpl.certify.stages import counting
from refimpl.certify.symbolic import Algorithm, Diagrams
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.explicit import brute_force
from refimpl.explicit.capacitated import capacitated
from refimpl.explicit.cost_scaling import cost_scaling
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.explicit.kuhn_munkres import kuhn_munkres
from refimpl.papers.weighted_matching import maximum_weighted_matching, relabel
from refimpl.problems.answers import Solution, Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, indices
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Rationals, wide_enough
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import Priority
from refimpl.relations.table import Diagram, Table


class AssignmentProposer(PairsProposer[Assignment]):
    def references(self) -> dict[str, Solver[Assignment]]:
        return {
            "kuhn-munkres": kuhn_munkres,
            "cost-scaling": cost_scaling,
            "brute-force": brute_force.assignment,
        }

    def methods(self, options: Options) -> dict[str, Solver[Assignment]]:
        plain = super().methods(options)
        return {name: partial(_with_options, name, solver) for name, solver in plain.items()}

    def algorithms(self) -> dict[str, Algorithm]:
        """Ours goes first, so that `all` leaves the slowest method to the last."""
        return {"symbolic-scaled": scaled.run, **super().algorithms()}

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
        with counting(relabel, "phase {:,}"):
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
        if instance.has_capacities:
            return capacities.search(statement)
        mates = Mates(instance, statement.edges)
        cover = Witness() if instance.any_size else search_cover(instance, mates)
        if isinstance(cover, str):
            return cover
        plain = unmatched.without_price(instance) if instance.options else instance
        found = LabelSearch(plain, statement.edges, mates).run()
        if isinstance(found, dict):
            witness = Witness(found | cover.vectors)
            return unmatched.with_price(instance, witness) if instance.options else witness
        change = _weight(plain, found) - _weight(plain, displaced(mates, found))
        return f"{exchange_in_words(instance, mates, found)} {weight_in_words(instance, change)}"

    def explain(self, statement: FieldStatement[Assignment], violation: Violation) -> str:
        if statement.instance.has_capacities:
            return capacities.explain(statement, violation)
        return super().explain(statement, violation)


def _with_options(method: str, plain: Solver[Assignment], instance: Assignment) -> Solution:
    """Every method covers a price, and two cover capacities."""
    if not instance.options:
        return plain(instance)
    if method == "brute-force":
        return brute_force.assignment_with_options(instance)
    if not instance.has_capacities:
        found = plain(unmatched.without_price(instance))
        return replace(
            found, witness=found.witness and unmatched.with_price(instance, found.witness)
        )
    if method != "kuhn-munkres":
        raise UncoveredError(
            f"the method {method} does not cover capacities; use --method explicit"
        )
    return capacitated(instance)


def _weight(instance: Assignment, moves: Exchange) -> Fraction:
    pairs = [(u, v) for u, v in moves if v != FREE]
    edges = Edges.of(indices([u for u, _ in pairs]), indices([v for _, v in pairs]))
    return instance.graph.weights.take(instance.graph.find(edges)).total()


PROPOSER = AssignmentProposer()
