"""Solvers, the witness search and explanations for matchings in any graph."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from refimpl.certify.options import Options
from refimpl.certify.pairs import misused_pairs
from refimpl.certify.proposer import Proposer, Solver
from refimpl.conditions.exact import Violation
from refimpl.conditions.general_matching import GeneralMatchingStatement
from refimpl.explicit.general_matching import brute_force, edmonds, primal_dual
from refimpl.problems.answers import Witness, used_edges
from refimpl.problems.edges import Edges
from refimpl.problems.errors import some
from refimpl.problems.general_matching import GeneralMatching
from refimpl.problems.numbers import show

Mates = dict[int, int]


class Exchange:
    """A path or cycle of edges that are in turn pairs of an answer and pairs of a better one."""

    def __init__(self, instance: GeneralMatching, walk: list[int], mates: Mates) -> None:
        self.instance, self.walk = instance, walk
        self.dropped = [(u, v) for u, v in pairwise(walk) if mates.get(u) == v]
        self.added = [(u, v) for u, v in pairwise(walk) if mates.get(u) != v]
        self.more_pairs = 0 if instance.any_size else len(self.added) - len(self.dropped)
        self.change = self._weight(self.added) - self._weight(self.dropped)

    def _weight(self, pairs: list[tuple[int, int]]) -> Fraction:
        graph, edges = self.instance.graph, Edges.scaled([(u, v, 1) for u, v in pairs], 1)
        return graph.weights.take(graph.find(edges.undirected())).total()

    def gains(self) -> bool:
        return (self.more_pairs, -self.change if self.instance.minimize else self.change) > (0, 0)

    def in_words(self) -> str:
        instance, walk = self.instance, self.walk
        added, dropped = (
            some([instance.pair_label(u, v) for u, v in pairs], 12)
            for pairs in (self.added, self.dropped)
        )
        way = "lowers" if instance.minimize else "raises"
        effect = (
            "gives one more pair"
            if self.more_pairs
            else f"{way} the weight by {show(abs(self.change))}"
        )
        if not (added and dropped):
            return f"adding {added} {effect}" if added else f"dropping {dropped} {effect}"
        shape = "cycle" if walk[0] == walk[-1] else "path"
        return f"along an alternating {shape}, replacing {dropped} by {added} {effect}"


def _mates(pairs: Edges) -> Mates:
    return {u: v for one, other, _ in pairs for u, v in ((one, other), (other, one))}


def _alternating_walks(first: Mates, second: Mates) -> Iterator[list[int]]:
    """Where two matchings differ, they form paths and cycles. A cycle ends where it began."""
    differing = [node for node in sorted(first | second) if first.get(node) != second.get(node)]
    seen: set[int] = set()
    for start in sorted(differing, key=lambda node: node in first and node in second):
        if start in seen:
            continue
        walk, (this, other) = [start], (first, second) if start in first else (second, first)
        while walk[-1] in this and (len(walk) == 1 or walk[-1] != start):
            walk.append(this[walk[-1]])
            this, other = other, this
        seen.update(walk)
        yield walk


class GeneralMatchingProposer(Proposer[GeneralMatching, GeneralMatchingStatement]):
    def methods(self, options: Options) -> dict[str, Solver[GeneralMatching]]:
        return {"edmonds": edmonds, "primal-dual": primal_dual, "brute-force": brute_force}

    def explain(self, statement: GeneralMatchingStatement, violation: Violation) -> str:
        return misused_pairs(statement, violation)

    def search(self, statement: GeneralMatchingStatement) -> Witness | str:
        """An optimum's witness fits every optimal answer. Any other differs from it by a gain."""
        instance, mates = statement.instance, _mates(statement.edges)
        best = edmonds(instance)
        for walk in sorted(_alternating_walks(mates, _mates(used_edges(best.claim))), key=len):
            if (exchange := Exchange(instance, walk, mates)).gains():
                return exchange.in_words()
        return best.witness or Witness()


PROPOSER = GeneralMatchingProposer()
