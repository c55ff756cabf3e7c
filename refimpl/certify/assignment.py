"""The judge of assignment."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from refimpl.certify.judge import Error, FieldTrial, Proof, Solver, used_edges
from refimpl.certify.label_search import Exchange, LabelSearch
from refimpl.certify.matching import COVER, PairsJudge, cover_diagrams, search_cover
from refimpl.certify.pairs import displaced, exchange_in_words
from refimpl.certify.symbolic import Diagram, Diagrams
from refimpl.conditions.assignment import gain_of, is_heaviest, total_weight
from refimpl.conditions.fields import Condition, F, Graph
from refimpl.conditions.matching import is_largest
from refimpl.conditions.tolerance import relative_error
from refimpl.explicit import brute_force
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.explicit.kuhn_munkres import kuhn_munkres
from refimpl.papers.weighted_matching import maximum_weighted_matching
from refimpl.problems.answers import Claim, Shape, Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges, indices
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Rationals, show, wide_enough
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import Priority
from refimpl.relations.table import Table

LABELS = {"left_labels": Shape.LEFT_NUMBERS, "right_labels": Shape.RIGHT_NUMBERS}


class AssignmentJudge(PairsJudge[Assignment]):
    kind = Assignment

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

    def witness_shapes(self, settings: Settings) -> dict[str, Shape]:
        return LABELS if settings.any_size else {**LABELS, "offset": Shape.NUMBER, **COVER}

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        if not settings.any_size:
            yield from is_largest(g, f["amount"], f["left_cover"], f["right_cover"])
        gain = gain_of(f["weight"], settings.minimize)
        offset: F | int = 0 if settings.any_size else f["offset"]
        yield from is_heaviest(g, gain, f["amount"], f["left_labels"], f["right_labels"], offset)

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return total_weight(g, f["weight"], f["amount"])

    def search(self, instance: Assignment, claim: Claim) -> Witness | str:
        mates = Mates(instance, claim.edges)
        cover = Witness() if instance.any_size else search_cover(instance, mates)
        if isinstance(cover, str):
            return cover
        found = LabelSearch(instance, used_edges(claim), mates).run()
        if isinstance(found, dict):
            return Witness(found | cover.vectors)
        change = _weight(instance, found) - _weight(instance, displaced(mates, found))
        effect = f"{'lowers' if instance.minimize else 'raises'} the weight by {show(abs(change))}"
        return f"{exchange_in_words(instance, mates, found)} {effect}"

    def error(self, trial: FieldTrial[Assignment], best: Proof) -> Error | None:
        too_small = len(used_edges(trial.claim)) < len(used_edges(best.claim))
        if trial.infeasibility() or (too_small and not trial.instance.any_size):
            return None
        weights, claimed = trial.instance.graph.weights, trial.claim.value
        gap = relative_error(trial.value - best.value, best.value, weights)
        misstated = (
            0 if claimed is None else relative_error(claimed - best.value, best.value, weights)
        )
        return (
            Error(Fraction(misstated), trial.misstatement())
            if misstated > gap
            else Error(gap, None)
        )


def _weight(instance: Assignment, moves: Exchange) -> Fraction:
    pairs = [(u, v) for u, v in moves if v != FREE]
    edges = Edges.of(indices([u for u, _ in pairs]), indices([v for _, v in pairs]))
    return instance.graph.weights.take(instance.graph.find(edges)).total()
