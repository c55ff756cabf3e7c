"""How far a floating-point solver's answer is from right, measured exactly."""

from fractions import Fraction
from typing import NamedTuple

from refimpl.conditions.fields import F
from refimpl.problems.numbers import Exact, Rationals


class Error(NamedTuple):
    """How far an answer is off, relative to the optimum, and the largest cause in words."""

    gap: Fraction
    cause: str | None


def relative_error(error: Exact, optimum: Exact, weights: Rationals) -> Fraction:
    """The error as a share of the optimum, never of a large weight that would hide it.

    An optimum of 0 has no shares, so 1 stands in for it, or the least weight if that is less.
    """
    if optimum or not error:
        return abs(Fraction(1) * error / (optimum or 1))
    return abs(Fraction(1) * error / min([1, *(max(w, -w) for w in weights.tolist() if w)]))


def positive_part(values: F) -> F:
    return values * (values >= 0)
