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

    @property
    def name(self) -> str:
        return self.edges.__name__.replace("_", " ")


def thickened(sparse: Callable[[Random, int], Small]) -> Family:
    """Several sparse graphs in one, so that many nodes come with many edges."""

    def thick(random: Random, size: int) -> Small:
        weights = {(u, v): weight for _ in range(6) for u, v, weight in sparse(random, size)}
        return [(u, v, weight) for (u, v), weight in weights.items()]

    return Family(thick, is_only_large=True)
