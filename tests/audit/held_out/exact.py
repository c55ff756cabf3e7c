"""Numbers as integers over one denominator, so that no solver rounds by accident."""

import math
from fractions import Fraction


def scaled(numbers):
    """The numbers times their common denominator, and that denominator. Infinity is kept."""
    ratios = [None if x == math.inf else x.as_integer_ratio() for x in numbers]
    scale = math.lcm(*(ratio[1] for ratio in ratios if ratio))
    return [ratio[0] * (scale // ratio[1]) if ratio else math.inf for ratio in ratios], scale


def unscaled(number, scale):
    return number if scale == 1 else Fraction(number, scale)


def safe_bonus(gains, most_pairs):
    """More than any augmenting path can lose."""
    return 2 * most_pairs * max(map(abs, gains), default=0) + 1


def edge_gains(instance, most_pairs, bonus=safe_bonus):
    """Whole gains for which the best matching of any size meets the instance's objective."""
    gains, _ = scaled(edge[2] for edge in instance["edges"])
    if instance["minimize"]:
        gains = [-gain for gain in gains]
    extra = 0 if instance["any_size"] else bonus(gains, most_pairs)
    return [gain + extra for gain in gains]
