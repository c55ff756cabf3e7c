"""The parts of a witness, their ranges, and where the conditions get them from."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol

import numpy as np

from refimpl.conditions.exact import ExactGraph, Exactly
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.problems.answers import Witness
from refimpl.problems.edges import Edges
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Rationals


class Form(Protocol):
    """How a part that is no single vector is held: in vectors, by node name, and as JSON."""

    def vectors(self, name: str) -> tuple[str, ...]: ...
    def by_name(self, name: str, nodes: Nodes, witness: Witness) -> object: ...
    def by_position(self, name: str, nodes: Nodes, given: object) -> dict[str, Rationals]: ...
    def document(self, entries: Any) -> object: ...


class Part(NamedTuple):
    """What a part has an entry for. An entry is any number, or 0 or 1 if the part is a set."""

    over: Over
    is_set: bool = False
    form: Form | None = None

    def nodes(self, instance: Instance) -> Nodes:
        return instance.right if self.over is Over.RIGHT else instance.left

    def length(self, instance: Instance) -> int:
        return 1 if self.over is Over.WHOLE else len(self.nodes(instance))


NUMBER, LEFT_NUMBERS, RIGHT_NUMBERS = Part(Over.WHOLE), Part(Over.LEFT), Part(Over.RIGHT)
LEFT_SET, RIGHT_SET = Part(Over.LEFT, is_set=True), Part(Over.RIGHT, is_set=True)
FLOWS = Part(Over.PAIRS)  # a list of flows, where the others are one vector


def in_range(parts: Mapping[str, Part], f: Mapping[str, F]) -> Iterator[Condition[F]]:
    for name, part in parts.items():
        if part.is_set:
            yield Condition("sets-are-0-or-1", part.over, f[name].equals(0) | f[name].equals(1))


class Arithmetic(ABC, Generic[F]):
    """Gives the conditions their fields: exact numbers and a witness, or terms and unknowns."""

    witness: Witness  # with unknowns, only its shape may be used, and it may be empty

    @abstractmethod
    def known(self, values: Exactly) -> F: ...

    @abstractmethod
    def graph(self, g: ExactGraph) -> Graph[F]: ...

    @abstractmethod
    def vector(self, name: str, part: Part, length: int) -> F:
        """A part of the witness."""

    @abstractmethod
    def flow(self, number: int, arcs: Edges) -> F:
        """One of the witness's flows, with an amount for each of these sorted arcs."""


class WitnessError(InputError):
    """A witness lacks a part, or has one of the wrong size."""


@dataclass(frozen=True)
class OnNumbers(Arithmetic[Exactly]):
    witness: Witness

    def known(self, values: Exactly) -> Exactly:
        return values

    def graph(self, g: ExactGraph) -> Graph[Exactly]:
        return g

    def vector(self, name: str, part: Part, length: int) -> Exactly:
        if name not in self.witness.vectors or len(self.witness.vectors[name]) != length:
            raise WitnessError(f"the witness needs {length:,} entries in {name}")
        vector = self.witness.vectors[name]
        is_mask = vector.denominator == 1 and np.array_equal(vector.numerators, vector.support)
        return Exactly.of(vector.support if is_mask else vector)  # an eighth of the bytes

    def flow(self, number: int, arcs: Edges) -> Exactly:
        if number >= len(self.witness.flows):
            raise WitnessError("the witness has too few flows")
        flow = self.witness.flows[number]
        used = flow.take(flow.weights.support)
        places = arcs.find(used)
        if (places < 0).any():
            raise WitnessError("a flow of the witness runs where there is no edge")
        return Exactly.of(used.weights.added_by(places, len(arcs)))
