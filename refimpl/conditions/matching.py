"""Bipartite matchings, and König's proof that one is as large as possible.

`chosen` says how many times the answer lists each pair.
"""

from collections.abc import Iterable, Iterator, Mapping

from refimpl.conditions.criteria import InstanceT, Optimum
from refimpl.conditions.field_criteria import FieldCriteria, FieldStatement
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.pairs import pairs_are_edges
from refimpl.conditions.witness import (
    LEFT_SET,
    RIGHT_SET,
    Part,
)
from refimpl.problems.bipartite import Matching
from refimpl.problems.edges import mask
from refimpl.problems.instance import Settings


def is_matching(g: Graph[F], chosen: F) -> Iterator[Condition[F]]:
    """HUN-14 (eq. 13): the pairs are edges, and no node is in two."""
    yield pairs_are_edges(g, chosen)
    yield Condition("left-used-once", Over.LEFT, g.sum_out(chosen) <= 1)
    yield Condition("right-used-once", Over.RIGHT, g.sum_in(chosen) <= 1)


def is_largest(g: Graph[F], chosen: F, left_cover: F, right_cover: F) -> Iterator[Condition[F]]:
    """HUN-16: a set of nodes touches every edge and has just one node per pair."""
    tail, head = g.at_tail(left_cover), g.at_head(right_cover)
    yield Condition("cover-touches-edges", Over.PAIRS, g.is_edge.implies(tail | head))
    yield Condition("cover-takes-one-end", Over.PAIRS, (chosen >= 1).implies(~(tail & head)))
    yield Condition("left-cover-is-matched", Over.LEFT, left_cover <= g.sum_out(chosen))
    yield Condition("right-cover-is-matched", Over.RIGHT, right_cover <= g.sum_in(chosen))


def size(g: Graph[F], chosen: F) -> F:
    return g.total(chosen, Over.PAIRS)


COVER = {"left_cover": LEFT_SET, "right_cover": RIGHT_SET}


class PairsCriteria(FieldCriteria[InstanceT]):
    """What matching and assignment share: the answer is a bipartite matching."""

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_matching(g, f["amount"])

    def details(self, statement: FieldStatement[InstanceT], optimum: Optimum) -> dict[str, object]:
        """If the smaller side is not full, its nodes outside the cover break Hall's rule."""
        instance, vectors = statement.instance, optimum.witness.vectors
        sizes = len(instance.left), len(instance.right)
        if "left_cover" not in vectors or len(optimum.statement.edges) == min(sizes):
            return {}
        side, graph = "left" if sizes[0] <= sizes[1] else "right", instance.graph
        ends = (graph.tails, instance.left), (graph.heads, instance.right)
        (near, near_nodes), (far, far_nodes) = ends if side == "left" else ends[::-1]
        crowded = ~vectors[f"{side}_cover"].support
        neighbours = mask(far[crowded[near]], len(far_nodes))
        nodes = {"nodes": near_nodes.among(crowded), "neighbours": far_nodes.among(neighbours)}
        return {"too_few_neighbours": {"side": side, **nodes}}


class MatchingCriteria(PairsCriteria[Matching]):
    kind = Matching

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        return COVER

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        return is_largest(g, f["amount"], f["left_cover"], f["right_cover"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return size(g, f["amount"])


CRITERIA = MatchingCriteria()
