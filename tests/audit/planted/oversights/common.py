"""Reading instances, and exact and machine arithmetic."""

from fractions import Fraction
from math import inf, lcm


def numbered(instance):
    """The edges, with their ends replaced by positions."""
    sides = ("left", "right") if "left" in instance else ("nodes", "nodes")
    tails, heads = ({name: i for i, name in enumerate(instance[side])} for side in sides)
    return [(tails[u], heads[v], *rest) for u, v, *rest in instance["edges"]]


def pairs(instance, mate):
    """The answer for a bipartite graph, from each left node's mate."""
    left, right = instance["left"], instance["right"]
    return {"pairs": [[left[u], right[v]] for u, v in enumerate(mate) if v is not None]}


def scaled(numbers):
    """The numbers as integers, and the factor that made them so. Infinity stays."""
    exact = [x if x == inf else Fraction(x) for x in numbers]
    scale = lcm(*(x.denominator for x in exact if x != inf))
    return [x if x == inf else int(x * scale) for x in exact], scale


def unscaled(amount, scale):
    return amount if scale == 1 else str(Fraction(amount, scale))


def signed(bits):
    """A function that stores a number in a signed integer of this width."""
    half = 1 << bits - 1
    return lambda x: (x + half) % (2 * half) - half
