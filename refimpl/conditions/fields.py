"""The arithmetic that conditions are written in."""

from __future__ import annotations

from abc import ABC, abstractmethod
from enum import Enum, auto
from fractions import Fraction
from typing import Generic, NamedTuple, Self, TypeVar


class Over(Enum):
    """What a field has one entry for. A graph that is not bipartite has only LEFT nodes."""

    PAIRS = auto()  # the edges, and any other pair that the answer mentions
    LEFT = auto()
    RIGHT = auto()
    WHOLE = auto()
    SETS = auto()  # of nodes, in a witness


class Field(ABC):
    """A number for every pair or node, combined entry by entry. A truth value is 1 or 0."""

    @abstractmethod
    def __add__(self, other: Self | int) -> Self: ...

    @abstractmethod
    def __sub__(self, other: Self | int) -> Self: ...

    @abstractmethod
    def __mul__(self, other: Self | int) -> Self: ...

    @abstractmethod
    def __le__(self, other: Self | int) -> Self: ...

    @abstractmethod
    def __ge__(self, other: Self | int) -> Self: ...

    @abstractmethod
    def equals(self, other: Self | int) -> Self: ...

    @abstractmethod
    def __and__(self, other: Self) -> Self: ...

    @abstractmethod
    def __invert__(self) -> Self: ...

    def __or__(self, other: Self) -> Self:
        return ~(~self & ~other)

    def implies(self, other: Self) -> Self:
        return ~(self & ~other)

    def __bool__(self) -> bool:
        raise TypeError("a field has no single truth value; use &, | and ~")


F = TypeVar("F", bound=Field)


class Graph(ABC, Generic[F]):
    """Moves fields between the nodes and the pairs."""

    is_edge: F

    @abstractmethod
    def at_tail(self, on_nodes: F) -> F:
        """For each pair (u, v), the entry of u."""

    @abstractmethod
    def at_head(self, on_nodes: F) -> F:
        """For each pair (u, v), the entry of v."""

    @abstractmethod
    def sum_out(self, on_pairs: F) -> F:
        """For each u, the sum over the pairs (u, v)."""

    @abstractmethod
    def sum_in(self, on_pairs: F) -> F:
        """For each v, the sum over the pairs (u, v)."""

    @abstractmethod
    def total(self, values: F, over: Over) -> F: ...


class Measurable(Graph[F]):
    """A graph whose fields are all known, so that numbers can be read off them."""

    @abstractmethod
    def sum_of(self, values: F, over: Over) -> Fraction: ...

    @abstractmethod
    def greatest_of(self, values: F, over: Over) -> Fraction:
        """0 if there is no entry."""


class Condition(NamedTuple, Generic[F]):
    """A named statement that must hold at every entry."""

    name: str
    over: Over
    holds: F
    group: int | None = None  # which of several alike it is, such as one for each tree edge
