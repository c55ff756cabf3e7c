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
    needs_its_numbering: bool = False  # so it is of use only large, and as built or mirrored

    @property
    def name(self) -> str:
        return self.edges.__name__.replace("_", " ")
