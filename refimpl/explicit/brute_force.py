"""Optimal answers straight from the definitions, by trying everything. For tiny graphs only."""

import math
from collections.abc import Iterator
from itertools import product

from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact

MOST_CANDIDATES = 200_000


class TooLargeError(InputError):
    """Brute force would not end in reasonable time."""


def _require_few(choices: list[int]) -> None:
    if len(choices) > 64 or math.prod(choices) > MOST_CANDIDATES:
        raise TooLargeError(
            f"brute force would try more than {MOST_CANDIDATES:,} answers; use --method explicit"
        )


def _matchings(instance: Instance) -> Iterator[tuple[int, ...]]:
    options = [[FREE, *heads] for heads in instance.graph.neighbours(len(instance.left))]
    _require_few([len(choices) for choices in options])
    for mates in product(*options):
        taken = [v for v in mates if v != FREE]
        if len(set(taken)) == len(taken):
            yield mates


def matching(instance: Instance) -> Solution:
    best = min(_matchings(instance), key=lambda mates: mates.count(FREE))
    return Solution(Claim(Edges.pairing(best)))


def assignment(instance: Assignment) -> Solution:
    candidates = list(_matchings(instance))
    weights = {(u, v): weight for u, v, weight in instance.graph}

    def rank(mates: tuple[int, ...]) -> tuple[int, Exact]:
        chosen = [weights[pair] for pair in enumerate(mates) if pair[1] != FREE]
        total = sum(chosen)
        return 0 if instance.any_size else len(chosen), -total if instance.minimize else total

    return Solution(Claim(Edges.pairing(max(candidates, key=rank))))
