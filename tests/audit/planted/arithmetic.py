"""Exact arithmetic, and the machine arithmetic that some bugs need."""

from fractions import Fraction
from math import inf, lcm


def scaled(numbers):
    """The numbers as integers, and the factor that made them so. Infinity becomes plenty."""
    numbers = list(numbers)
    ratios = [None if x == inf else x.as_integer_ratio() for x in numbers]
    scale = lcm(*(ratio[1] for ratio in ratios if ratio))
    whole = [ratio and ratio[0] * (scale // ratio[1]) for ratio in ratios]
    plenty = 2 * sum(abs(x) for x in whole if x) + 1
    return [plenty if x is None else x for x in whole], scale


def unscaled(number, scale):
    return number if scale == 1 else Fraction(number, scale)


def int32(number):
    return (number + 2**31) % 2**32 - 2**31


def same(number):
    return number
