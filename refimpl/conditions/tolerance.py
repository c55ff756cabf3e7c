"""How far a floating-point solver's answer is from right, measured exactly."""

from fractions import Fraction

from refimpl.conditions.fields import F, Graph, Over
from refimpl.conditions.max_flow import Network, net_outflow
from refimpl.problems.numbers import Exact, Rationals


def relative_error(error: Exact, optimum: Exact, weights: Rationals) -> Fraction:
    """The error as a share of the optimum, never of a large weight that would hide it.

    An optimum of 0 has no shares, so 1 stands in for it, or the least weight if that is less.
    """
    if optimum:
        return abs(Fraction(error, optimum))
    return abs(Fraction(error, min([1, *(max(w, -w) for w in weights.tolist() if w)])))


def flow_defect(g: Graph[F], net: Network[F], flow: F) -> F:
    """All that is negative, over capacity or not conserved, added up so that none of it hides."""
    over = _positive_part(flow - net.capacity) * ~net.unlimited
    net_out = net_outflow(g, flow) * ~(net.is_source | net.is_sink)
    on_arcs = g.total(over + _positive_part(flow * -1), Over.PAIRS)
    return on_arcs + g.total(_positive_part(net_out) + _positive_part(net_out * -1), Over.LEFT)


def _positive_part(values: F) -> F:
    return values * (values >= 0)
