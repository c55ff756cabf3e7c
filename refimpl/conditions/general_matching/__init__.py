"""Matchings in any graph: Tutte and Berge's proof of the size, and Edmonds' proof of the weight.

Both rest on one fact: a set of k nodes holds at most k // 2 pairs. That is true of every set,
so no condition asks that a set be odd. Each edge is one pair, from its lower end.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from refimpl.conditions.criteria import Optimum
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldCriteria, FieldStatement
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.general_matching.odd_sets import Family, ones
from refimpl.conditions.general_matching.set_forms import DISJOINT, NESTED
from refimpl.conditions.pairs import is_matching, uses
from refimpl.conditions.witness import LEFT_NUMBERS, LEFT_SET, NUMBER, Arithmetic, OnNumbers, Part
from refimpl.problems.answers import Claim
from refimpl.problems.general_matching import NONE, GeneralMatching
from refimpl.problems.instance import Settings
from refimpl.problems.nodes import Node

MOST_NODES_FOR_EVERY_SET = 8  # up to here, z3 is given every odd set and picks its own


def is_full(size: F, pairs_within: F) -> F:
    """Whether a set has no room for another pair."""
    return pairs_within * 2 + 1 >= size


def is_largest(g: Graph[F], f: Mapping[str, F]) -> Iterator[Condition[F]]:
    """GEN-8: every edge touches the barrier or lies in a piece.

    So no matching has more pairs than the barrier has nodes and the pieces have room for,
    and this one has exactly that many.
    """
    chosen, barrier, is_edge = f["amount"], f["barrier"], g.is_edge & ~f["is_loop"]
    counted = g.at_tail(barrier) + g.at_head(barrier) + f["pieces_around"]
    yield Condition("barrier-parts-pieces", Over.PAIRS, is_edge.implies(counted >= 1))
    yield Condition("pairs-count-once", Over.PAIRS, (chosen >= 1).implies(counted <= 1))
    yield Condition("barrier-is-matched", Over.LEFT, barrier <= uses(g, chosen))
    yield Condition("pieces-are-full", Over.SETS, f["pieces"].implies(f["pieces_full"]))


def is_heaviest(
    g: Graph[F], f: Mapping[str, F], gain: F, offset: F | int
) -> Iterator[Condition[F]]:
    """GEN-9: labels on nodes and on sets cover every edge, and are tight on the pairs.

    Any matching of k pairs gains at most k * offset, plus the nodes' labels, plus each set's
    label for every pair that it has room for. This one gains exactly that.
    """
    chosen, labels, is_edge = f["amount"], f["labels"], g.is_edge & ~f["is_loop"]
    allowed = g.at_tail(labels + offset) + g.at_head(labels) + f["odd_sets_around"]
    is_free, is_labelled = uses(g, chosen).equals(0), ~(f["odd_sets"] <= 0)
    yield Condition("labels-cover-edges", Over.PAIRS, is_edge.implies(allowed >= gain))
    yield Condition("pairs-are-tight", Over.PAIRS, (chosen >= 1).implies(allowed <= gain))
    yield Condition("labels-not-negative", Over.LEFT, labels >= 0)
    yield Condition("free-labels-zero", Over.LEFT, is_free.implies(labels <= 0))
    yield Condition("set-labels-not-negative", Over.SETS, f["odd_sets"] >= 0)
    yield Condition("labelled-sets-are-full", Over.SETS, is_labelled.implies(f["odd_sets_full"]))


def set_fields(on: Arithmetic[F], name: str, sets: Family, numbers: F, chosen: F) -> dict[str, F]:
    """A number for each set, their sum around each pair, and whether each set is full."""
    full = is_full(sets.sizes(on), sets.within(on, chosen))
    return {name: numbers, f"{name}_around": sets.around(on, numbers), f"{name}_full": full}


class GeneralMatchingStatement(FieldStatement[GeneralMatching]):
    def optimal(self, on: Arithmetic[F]) -> Iterable[Condition[F]]:
        fields, settings = self.known_fields(on), self.instance.settings
        for name, part in self.criteria.witness_parts(settings).items():
            if part.form is None:
                fields[name] = on.vector(name, part, part.length(self.instance))
            else:
                fields |= set_fields(on, name, *self._sets(on, name, part), fields["amount"])
        return self.criteria.proved(on.graph(self.layout.graph), fields, settings)

    def _sets(self, on: Arithmetic[F], name: str, part: Part) -> tuple[Family, F]:
        """With a label for each odd set, or for each piece whether it is used."""
        g, nodes = self.layout.graph, len(self.instance.nodes)
        if not isinstance(on, OnNumbers) and nodes <= MOST_NODES_FOR_EVERY_SET:
            from refimpl.conditions.general_matching import listed_sets  # noqa: PLC0415  # `verify` never asks z3

            sets = listed_sets.listing(g, listed_sets.every_odd_set(nodes))
            return sets, on.vector(name, Part(Over.SETS, part.form is DISJOINT), len(sets))
        if part.form is DISJOINT:
            numbers = DISJOINT.numbers(name, nodes, on.witness)
            sets = Family.nested(g, numbers, np.full(numbers.max(initial=NONE) + 1, NONE))
            return sets, on.known(ones(len(sets)))
        sets = Family.nested(g, *NESTED.forest(name, nodes, on.witness))
        return sets, on.vector(NESTED.vectors(name)[2], Part(Over.SETS), len(sets))

    def place(self, violation: Violation) -> str:
        return f"set {violation.index}" if violation.over is Over.SETS else super().place(violation)


class GeneralMatchingCriteria(FieldCriteria[GeneralMatching]):
    kind = GeneralMatching

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        labels = {"labels": LEFT_NUMBERS, "odd_sets": Part(Over.SETS, form=NESTED)}
        size = {"offset": NUMBER, "barrier": LEFT_SET, "pieces": Part(Over.SETS, form=DISJOINT)}
        return labels if settings.any_size else labels | size

    def statement(self, instance: GeneralMatching, claim: Claim) -> GeneralMatchingStatement:
        return GeneralMatchingStatement(self, instance, claim)

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_matching(g, f["amount"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        if not settings.any_size:
            yield from is_largest(g, f)
        gain = f["weight"] * (-1 if settings.minimize else 1)
        yield from is_heaviest(g, f, gain, 0 if settings.any_size else f["offset"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return g.total(f["weight"] * f["amount"], Over.PAIRS)

    def may_be_rounding(self, statement: FieldStatement[GeneralMatching], optimum: Optimum) -> bool:
        """A missing pair is no rounding."""
        return statement.instance.any_size or len(statement.edges) == len(optimum.statement.edges)

    def details(
        self, statement: FieldStatement[GeneralMatching], optimum: Optimum
    ) -> dict[str, object]:
        """If some node stays free, the barrier leaves more odd groups than it has nodes."""
        instance, witness = statement.instance, optimum.witness
        if instance.any_size or instance.is_full(len(optimum.statement.edges)):
            return {}
        nodes, barrier = instance.nodes, witness.vectors["barrier"].support
        pieces = DISJOINT.numbers("pieces", len(nodes), witness).tolist()
        groups: dict[int, list[Node]] = defaultdict(list)
        for node in np.flatnonzero(~barrier).tolist():
            groups[len(nodes) + node if pieces[node] == NONE else pieces[node]].append(nodes[node])
        odd = [group for group in groups.values() if len(group) % 2]
        return {"too_many_odd_groups": {"barrier": nodes.among(barrier), "groups": odd}}


CRITERIA = GeneralMatchingCriteria()
