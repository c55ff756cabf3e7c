"""The reference solvers for matchings in any graph, each with its witness."""

from collections.abc import Iterator

from refimpl.explicit.brute_force import require_few
from refimpl.explicit.general_matching.edmonds import LargestMatching
from refimpl.explicit.general_matching.primal_dual import Edge, PrimalDual
from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.general_matching import NONE, GeneralMatching, forest_vectors
from refimpl.problems.numbers import Rationals, integers


def gains(instance: GeneralMatching) -> list[Edge]:
    """The edges but the loops, with whole gains over the weights' denominator."""
    sign = -1 if instance.minimize else 1
    return [(u, v, sign * weight) for u, v, weight in instance.graph.scaled_triples() if u != v]


def edmonds(instance: GeneralMatching) -> Solution:
    """If all edges gain the same, only the size matters. Otherwise the labels are needed."""
    different = {gain for _, _, gain in gains(instance)}
    if len(different) != 1 or instance.any_size:
        return primal_dual(instance)
    size = len(instance.nodes)
    largest = LargestMatching(instance.graph, [FREE] * size)
    labels = _labels(
        [0] * size, different.pop(), ([NONE] * size, [], []), instance.graph.weights.denominator
    )
    witness = Witness(labels | largest.proof())
    return Solution(_claim(largest.mate), witness, {"shrunk": largest.shrunk})


def primal_dual(instance: GeneralMatching) -> Solution:
    size = len(instance.nodes)
    found = PrimalDual(size, gains(instance), any_size=instance.any_size)
    labels = list(map(found.label, range(size)))
    least = 0 if instance.any_size else min(labels, default=0)  # that of any free node
    above_least, scale = [label - least for label in labels], 2 * instance.graph.weights.denominator
    vectors = _labels(above_least, 2 * least, found.odd_sets(), scale)
    if not instance.any_size:
        vectors |= LargestMatching(instance.graph, found.mate).proof()
    return Solution(_claim(found.mate), Witness(vectors), dict(found.steps))


def _labels(
    labels: list[int], offset: int, odd_sets: tuple[list[int], list[int], list[int]], scale: int
) -> dict[str, Rationals]:
    innermost, parents, set_labels = map(integers, odd_sets)
    forest = Rationals(innermost), Rationals(parents), Rationals(set_labels, scale)
    return {
        "labels": Rationals(integers(labels), scale),
        "offset": Rationals(integers([offset]), scale),
        **dict(zip(forest_vectors("odd_sets"), forest, strict=True)),
    }


def _claim(mate: list[int]) -> Claim:
    return Claim(Edges.pairing([v if u < v else FREE for u, v in enumerate(mate)]))


def brute_force(instance: GeneralMatching) -> Solution:
    def rank(pairs: tuple[Edge, ...]) -> tuple[int, int]:
        return 0 if instance.any_size else len(pairs), sum(gain for _, _, gain in pairs)

    best = max(_matchings(gains(instance)), key=rank)
    return Solution(Claim(Edges.scaled([(u, v, 1) for u, v, _ in best], 1)))


def _matchings(edges: list[Edge]) -> Iterator[tuple[Edge, ...]]:
    """Each matching of the edges so far, with the next edge and without it."""
    found: list[tuple[tuple[Edge, ...], int]] = [((), 0)]
    for edge in edges:
        ends = 1 << edge[0] | 1 << edge[1]
        found += [((*pairs, edge), used | ends) for pairs, used in found if not used & ends]
        require_few([len(found)])
    return (pairs for pairs, _ in found)
