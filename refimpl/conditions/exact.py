"""The conditions read on exact numbers: the checker.

Every field carries a bound on its numerators. An operation works out the bound of its result
first, and uses machine words only if that fits; otherwise it uses Python's integers.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from refimpl.conditions.fields import Condition, Field, Measurable, Over
from refimpl.problems.numbers import Indices, Integers, Mask, Rationals, integers, wide_enough


def sum_bound(first: int, second: int) -> int:
    """Bounds a + b and a - b, and the operands too."""
    return first + second


def product_bound(first: int, second: int) -> int:
    """Bounds a * b, and the operands too, even when the other is 0."""
    return first * second + first + second


@dataclass(eq=False, slots=True)  # never changed, but a frozen class is much slower to build
class Exactly(Field):
    numerators: Integers
    denominator: int
    bound: int

    @classmethod
    def of(cls, values: Rationals | Mask | Exactly | int) -> Exactly:
        if isinstance(values, np.ndarray):
            return cls(values, 1, 1)  # type: ignore[arg-type]  # widened before any arithmetic
        if isinstance(values, int):
            return _constant(values)
        if isinstance(values, Rationals):
            return cls(values.numerators, values.denominator, values.bound)
        return values

    @property
    def truth(self) -> Mask:
        return self.numerators.astype(bool, copy=False)

    def __getitem__(self, index: int) -> Fraction:
        return Fraction(int(self.numerators[index]), self.denominator)

    def _over(self, denominator: int) -> Exactly:
        factor = denominator // self.denominator
        if factor == 1:
            return self
        scaled = self * factor
        return Exactly(scaled.numerators, denominator, scaled.bound)

    def _aligned(self, other: Exactly | int) -> tuple[Integers, Integers, int, int]:
        """Both operands over one denominator, in a dtype that also holds their sum."""
        other = Exactly.of(other)
        common = math.lcm(self.denominator, other.denominator)
        a, b = self._over(common), other._over(common)
        bound = sum_bound(a.bound, b.bound)
        return wide_enough(a.numerators, bound), wide_enough(b.numerators, bound), common, bound

    def __add__(self, other: Exactly | int) -> Exactly:
        a, b, denominator, bound = self._aligned(other)
        return Exactly(a + b, denominator, bound)

    def __sub__(self, other: Exactly | int) -> Exactly:
        a, b, denominator, bound = self._aligned(other)
        return Exactly(a - b, denominator, bound)

    def __mul__(self, other: Exactly | int) -> Exactly:
        other = Exactly.of(other)
        bound = product_bound(self.bound, other.bound)
        product = wide_enough(self.numerators, bound) * wide_enough(other.numerators, bound)
        return Exactly(product, self.denominator * other.denominator, bound)

    def __le__(self, other: Exactly | int) -> Exactly:
        a, b, _, _ = self._aligned(other)
        return Exactly.of(a <= b)

    def __ge__(self, other: Exactly | int) -> Exactly:
        return Exactly.of(other) <= self

    def equals(self, other: Exactly | int) -> Exactly:
        a, b, _, _ = self._aligned(other)
        return Exactly.of(np.equal(a, b))

    def __and__(self, other: Exactly) -> Exactly:
        return Exactly.of(self.truth & other.truth)

    def __invert__(self) -> Exactly:
        return Exactly.of(~self.truth)


@lru_cache(maxsize=16)
def _constant(value: int) -> Exactly:
    return Exactly(integers([value]), 1, abs(value))


@dataclass(frozen=True, eq=False)
class ExactGraph(Measurable[Exactly]):
    tails: Indices
    heads: Indices
    left_size: int
    right_size: int
    is_edge: Exactly

    def at_tail(self, on_nodes: Exactly) -> Exactly:
        return Exactly(on_nodes.numerators.take(self.tails), on_nodes.denominator, on_nodes.bound)

    def at_head(self, on_nodes: Exactly) -> Exactly:
        return Exactly(on_nodes.numerators.take(self.heads), on_nodes.denominator, on_nodes.bound)

    def sum_out(self, on_pairs: Exactly) -> Exactly:
        return _added_by(on_pairs, self.tails, self.left_size)

    def sum_in(self, on_pairs: Exactly) -> Exactly:
        return _added_by(on_pairs, self.heads, self.right_size)

    def total(self, values: Exactly, over: Over) -> Exactly:
        return _added_by(values, np.broadcast_to(np.int64(0), len(values.numerators)), 1)

    def sum_of(self, values: Exactly, over: Over) -> Fraction:
        return self.total(values, over)[0]

    def greatest_of(self, values: Exactly, over: Over) -> Fraction:
        return Fraction(max(values.numerators.tolist(), default=0), values.denominator)


def _added_by(values: Exactly, groups: Indices, size: int) -> Exactly:
    used = np.flatnonzero(values.truth)  # an answer uses few of the pairs
    terms = Rationals(values.numerators[used], values.denominator)
    return Exactly.of(terms.added_by(groups[used], size))


@dataclass(frozen=True)
class Violation:
    """A condition, and the position of the first entry at which it fails."""

    name: str
    over: Over
    index: int
    group: int | None = None


def violations(conditions: Iterable[Condition[Exactly]]) -> Iterable[Violation]:
    for condition in conditions:
        holds = condition.holds.truth
        if not holds.all():
            yield Violation(condition.name, condition.over, int(holds.argmin()), condition.group)
