"""Flows, cuts, and the proof that each gives for the other."""

from collections.abc import Iterator
from typing import Generic, NamedTuple

from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.tolerance import positive_part


class Network(NamedTuple, Generic[F]):
    capacity: F  # 0 on a pair that is no arc
    unlimited: F
    is_source: F
    is_sink: F


def net_outflow(g: Graph[F], flow: F) -> F:
    return g.sum_out(flow) - g.sum_in(flow)


def is_flow(g: Graph[F], net: Network[F], flow: F) -> Iterator[Condition[F]]:
    """FLO-11 (eqs. 4-5): within the capacities, and conserved between source and sink."""
    is_terminal = net.is_source | net.is_sink
    yield Condition("flow-not-negative", Over.PAIRS, flow >= 0)
    yield Condition("flow-within-capacity", Over.PAIRS, net.unlimited | (flow <= net.capacity))
    yield Condition("flow-conserved", Over.LEFT, is_terminal | net_outflow(g, flow).equals(0))


def is_cut(net: Network[F], inside: F) -> Iterator[Condition[F]]:
    """FLO-13: a set of nodes with the source and without the sink."""
    yield Condition("cut-has-source", Over.LEFT, net.is_source.implies(inside))
    yield Condition("cut-lacks-sink", Over.LEFT, net.is_sink.implies(~inside))


def leaves(g: Graph[F], inside: F) -> F:
    return g.at_tail(inside) & ~g.at_head(inside)


def fills_cut(g: Graph[F], net: Network[F], flow: F, inside: F) -> Iterator[Condition[F]]:
    """FLO-13: the flow's value is the cut's capacity, so neither can be bettered."""
    is_full = ~net.unlimited & (flow >= net.capacity)
    yield Condition("leaving-arcs-full", Over.PAIRS, leaves(g, inside).implies(is_full))
    yield Condition("entering-arcs-empty", Over.PAIRS, leaves(g, ~inside).implies(flow <= 0))


def flow_value(g: Graph[F], net: Network[F], flow: F) -> F:
    """FLO-12 (eq. 3, less what flows back in)."""
    return g.total(net_outflow(g, flow) * net.is_source, Over.LEFT)


def cut_capacity(g: Graph[F], capacity: F, inside: F) -> F:
    """Of the arcs that have a limit."""
    return g.total(capacity * leaves(g, inside), Over.PAIRS)


def flow_defect(g: Graph[F], net: Network[F], flow: F) -> F:
    """All that is negative, over capacity or not conserved, added up so that none of it hides."""
    over = positive_part(flow - net.capacity) * ~net.unlimited
    net_out = net_outflow(g, flow) * ~(net.is_source | net.is_sink)
    on_arcs = g.total(over + positive_part(flow * -1), Over.PAIRS)
    return on_arcs + g.total(positive_part(net_out) + positive_part(net_out * -1), Over.LEFT)
