"""How far a floating-point solver's answer is from right, measured exactly."""

from fractions import Fraction

from refimpl.problems.numbers import Exact, Rationals


def relative_error(error: Exact, optimum: Exact, weights: Rationals) -> Fraction:
    """The error as a share of the optimum, never of a large weight that would hide it.

    An optimum of 0 has no shares, so there the least weight other than 0 stands in for it.
    """
    if optimum:
        return abs(Fraction(error, optimum))
    return Fraction(error, min((max(w, -w) for w in weights.tolist() if w), default=1))
