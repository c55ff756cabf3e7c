"""Exact numbers: reading them, writing them, and holding many over one denominator."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt

Exact: TypeAlias = int | Fraction
Extended: TypeAlias = int | Fraction | float  # the only floats are the two infinities
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
# Past the machine word the dtype is `object` and the entries are Python integers.
Integers: TypeAlias = NDArray[np.int64]

WORD = 2**63
TOO_LARGE = 10**limits.DIGITS
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_INFINITY = re.compile(r"([+-]?)(?:inf|infinity|∞)", re.IGNORECASE)
_MINUS = "\N{MINUS SIGN}"


def looks_numeric(text: str) -> bool:
    text = text.strip().replace(_MINUS, "-")
    return any(form.fullmatch(text) for form in (_DECIMAL, _RATIO, _INFINITY))


def parse(text: str) -> Extended:
    """Read a decimal, a ratio or an infinity exactly: `0.1` is 1/10."""
    if len(text) > limits.NUMBER_LENGTH:
        raise InputError(f"a number is longer than the limit of {limits.NUMBER_LENGTH} characters")
    if text.isascii() and text.isdigit():
        return int(text)
    text = text.strip().replace(_MINUS, "-")
    if found := _DECIMAL.fullmatch(text):
        sign, whole, places, exponent = found.groups("")
        if abs(int(exponent or 0)) > limits.DIGITS:
            raise InputError(
                f"the exponent of {excerpt(text)} is past the limit of {limits.DIGITS}"
            )
        if len(whole + places) + abs(int(exponent or 0)) > limits.NUMBER_LENGTH:
            raise InputError(f"a number has more than {limits.NUMBER_LENGTH} digits in full")
        digits, shift = int(sign + whole + places), int(exponent or 0) - len(places)
        return digits * int(10**shift) if shift >= 0 else Fraction(digits, 10**-shift)
    if (found := _RATIO.fullmatch(text)) and int(found[2]):
        return Fraction(int(found[1]), int(found[2]))
    if found := _INFINITY.fullmatch(text):
        return -math.inf if found[1] == "-" else math.inf
    raise InputError(f"{excerpt(text)} is not a number")


def extended(value: object) -> Extended:
    """Any number, or its text, as an exact number or an infinity. A float is its binary value."""
    if type(value) is int:
        return value
    if type(value) is str:
        return parse(value)
    if isinstance(value, Fraction):  # its parts may be numpy integers, which would wrap round
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        return parse(str(value))
    if isinstance(value, float | np.floating):
        if np.isnan(value):
            raise InputError("NaN is not a number")
        return float(value) if np.isinf(value) else Fraction(*value.as_integer_ratio())
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return int(value)
    raise InputError(f"{excerpt(value)} is not a number")


def finite(value: object) -> Exact:
    number = extended(value)
    if isinstance(number, float):
        raise InputError(f"{number} is not a finite number")
    return number


def as_written(value: object) -> Fraction:
    """For a setting such as a tolerance, where `1e-6` means what it says and not a nearby float."""
    return Fraction(finite(str(value)))


def as_tolerance(value: object) -> Fraction | None:
    tolerance = None if value is None else as_written(value)
    if tolerance is not None and not 0 <= tolerance < 1:
        raise InputError("the tolerance is relative, so it must be at least 0 and below 1")
    return tolerance


def show(number: Extended) -> str:
    """Write a number exactly: as a decimal when that is short, otherwise as a ratio."""
    if isinstance(number, float) or number.denominator == 1:
        return str(number)
    if 10**60 % number.denominator:
        return str(number)
    digits = str(abs(number.numerator) * (10**60 // number.denominator)).rjust(61, "0")
    return f"{'-' if number < 0 else ''}{digits[:-60]}.{digits[-60:].rstrip('0')}"


def approximately(number: Exact, digits: int = 3) -> str:
    return f"{Decimal(number.numerator) / number.denominator:.{digits}g}"


def literal(number: Extended) -> int | float | str:
    """As it would be typed in Python: a float only if that is the exact number, and shorter."""
    if isinstance(number, int):
        return number
    text = show(number)
    is_float = len(text) > 20 and -1e300 < number < 1e300 and float(number) == number
    return float(number) if is_float and number % 1 else text


def magnitude(values: Integers) -> int:
    if values.size < 32:  # numpy takes longer to start than this takes to finish
        return int(max(map(abs, values.tolist()), default=0))
    return max(int(values.max()), -int(values.min()))


def total_bound(bound: int, count: int) -> int:
    """Bounds every partial sum of `count` numbers, each at most `bound` in magnitude."""
    return bound * count


def wide_enough(values: Integers, bound: int) -> Integers:
    """The same integers, in a dtype that holds every integer up to `bound` in magnitude."""
    if bound < WORD:
        return values.astype(np.int64, copy=False)
    return (values.astype(np.int64) if values.dtype == bool else values).astype(object, copy=False)


def integers(values: Sequence[int]) -> Integers:
    array: Integers = np.array(values, dtype=object)
    return wide_enough(array, magnitude(array))


@dataclass(frozen=True, eq=False)
class Rationals:
    """A vector of exact numbers over one denominator. A set is a vector of 0 and 1."""

    numerators: Integers
    denominator: int = 1

    @classmethod
    def of(cls, values: Sequence[Exact]) -> Rationals:
        common = 1
        for denominator in {value.denominator for value in values}:
            common = math.lcm(common, denominator)
            if common > TOO_LARGE:
                raise InputError(
                    f"the numbers' common denominator is past the limit of {limits.DIGITS} digits"
                )
        scaled_bytes = len(values) * common.bit_length() // 8
        limits.require_within(scaled_bytes, limits.SCALED_BYTES, "bytes of scaled weights")
        return cls(integers([v.numerator * (common // v.denominator) for v in values]), common)

    @classmethod
    def marking(cls, members: Mask) -> Rationals:
        return cls(members.astype(np.int64))

    @classmethod
    def ones(cls, size: int) -> Rationals:
        return cls(np.ones(size, dtype=np.int64))

    @cached_property
    def bound(self) -> int:
        """The largest magnitude of a numerator."""
        return magnitude(self.numerators)

    @property
    def support(self) -> Mask:
        return np.asarray(self.numerators != 0, dtype=bool)

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, index: int) -> Fraction:
        return Fraction(int(self.numerators[index]), self.denominator)

    def take(self, selection: Indices | Mask) -> Rationals:
        return Rationals(self.numerators[selection], self.denominator)

    def tolist(self) -> list[Exact]:
        """The numbers, with whole ones as `int`."""
        whole, scale = self.numerators.tolist(), self.denominator
        if scale == 1:
            return list(whole)
        return [Fraction(n, scale) if n % scale else n // scale for n in whole]

    def added_by(self, groups: Indices, size: int) -> Rationals:
        """The total of each of `size` groups, where `groups` names each number's group."""
        bound = total_bound(self.bound, len(self))
        totals = wide_enough(np.zeros(size, dtype=np.int64), bound)
        np.add.at(totals, groups, wide_enough(self.numerators, bound))
        return Rationals(totals, self.denominator)

    def total(self) -> Fraction:
        summed = wide_enough(self.numerators, total_bound(self.bound, len(self))).sum()
        return Fraction(int(summed), self.denominator)
