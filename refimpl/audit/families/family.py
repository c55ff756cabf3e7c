"""What a family is."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from refimpl.audit.recipes import Small


class Family(NamedTuple):
    edges: Callable[[Random, int], Small]
    is_ordinary: bool = False
    is_dense: bool = False  # so it has about size squared edges
    needs_weights: bool = False
    is_narrow: bool = False  # one side has only a few nodes
    is_only_large: bool = False  # and is tried only as built or mirrored
    is_heavy: bool = False  # it needs the widest weights that the solver takes

    @property
    def name(self) -> str:
        return self.edges.__name__.replace("_", " ")


def _thickened(sparse: Callable[[Random, int], Small]) -> Family:
    """Several sparse graphs in one, so that many nodes come with many edges."""

    def thick(random: Random, size: int) -> Small:
        weights = {(u, v): weight for _ in range(6) for u, v, weight in sparse(random, size)}
        return [(u, v, weight) for (u, v), weight in weights.items()]

    return Family(thick, is_only_large=True)


def _with_oddities(sparse: Callable[[Random, int], Small]) -> Family:
    """What small graphs have by chance, but on nodes with high numbers."""

    def oddities(random: Random, size: int) -> Small:
        edges = sparse(random, max(3, size // 2))
        for u in range(max(3, size // 2), size - 1, 2):
            v, w, near = u + 1, random.randint(1, 29), random.randrange(size // 2)
            lone_loop, repeat = [(u, u, w)], [(u, v, w), (u, v, w)]
            both_ways, weightless = [(v, near, w), (near, v, w)], [(near, u, 0), (u, v, 0)]
            edges += random.choice([[], lone_loop, repeat, both_ways, weightless])
        return [*edges, (size - 1, size - 1, 1)]

    return Family(oddities, is_only_large=True)


def varying(sparse: Callable[[Random, int], Small]) -> tuple[Family, Family]:
    """The families that every problem makes from its ordinary sparse graphs."""
    return _with_oddities(sparse), _thickened(sparse)
