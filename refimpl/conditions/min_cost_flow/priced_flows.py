"""Flows with bounds, supplies and costs: when one is cheapest, and when none is.

Each entry over the pairs is one arc, so parallel arcs stay apart.
"""

from collections.abc import Iterator
from typing import Generic, NamedTuple

from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.flows import Network, is_cut, leaves, net_outflow
from refimpl.conditions.tolerance import positive_part
from refimpl.conditions.witness import LEFT_SET, in_range


class PricedNetwork(NamedTuple, Generic[F]):
    lower: F
    capacity: F  # 0 where it is unlimited
    unlimited: F
    cost: F
    supply: F
    is_source: F  # 0 everywhere, like `is_sink`, if the instance has supplies
    is_sink: F


def cost_of(g: Graph[F], net: PricedNetwork[F], flow: F) -> F:
    return g.total(net.cost * flow, Over.PAIRS)


def amount_sent(g: Graph[F], net: PricedNetwork[F], flow: F) -> F:
    return g.total(net_outflow(g, flow) * net.is_source, Over.LEFT)


def _is_full(net: PricedNetwork[F], flow: F) -> F:
    return ~net.unlimited & (flow >= net.capacity)


def _sends(g: Graph[F], net: PricedNetwork[F], flow: F, supply: F | int) -> F:
    return net.is_source | net.is_sink | net_outflow(g, flow).equals(supply)


def is_feasible(g: Graph[F], net: PricedNetwork[F], flow: F) -> Iterator[Condition[F]]:
    yield Condition("flow-meets-lower-bound", Over.PAIRS, flow >= net.lower)
    yield Condition("flow-within-capacity", Over.PAIRS, net.unlimited | (flow <= net.capacity))
    yield Condition("supplies-met", Over.LEFT, _sends(g, net, flow, net.supply))


def is_cheapest(g: Graph[F], net: PricedNetwork[F], flow: F, price: F) -> Iterator[Condition[F]]:
    """No feasible flow that sends as much from the source costs less."""
    reduced = net.cost + g.at_tail(price) - g.at_head(price)
    yield Condition("cheap-arcs-full", Over.PAIRS, (reduced >= 0) | _is_full(net, flow))
    yield Condition("dear-arcs-least", Over.PAIRS, (reduced <= 0) | (flow <= net.lower))


def is_greatest(g: Graph[F], net: PricedNetwork[F], flow: F, cut: F) -> Iterator[Condition[F]]:
    yield from in_range({"cut": LEFT_SET}, {"cut": cut})
    yield from is_cut(Network(net.capacity, net.unlimited, net.is_source, net.is_sink), cut)
    yield Condition("leaving-arcs-full", Over.PAIRS, leaves(g, cut).implies(_is_full(net, flow)))
    yield Condition("entering-arcs-least", Over.PAIRS, leaves(g, ~cut).implies(flow <= net.lower))


def most_out(g: Graph[F], net: PricedNetwork[F], inside: F) -> F:
    """The most that can leave a set, net, if no unlimited arc leaves it."""
    return g.total(net.capacity * leaves(g, inside) - net.lower * leaves(g, ~inside), Over.PAIRS)


def overflows(g: Graph[F], net: PricedNetwork[F], inside: F, surplus: F) -> F:
    is_limited = g.total(net.unlimited & leaves(g, inside), Over.PAIRS) <= 0
    return is_limited & ~(surplus <= most_out(g, net, inside))


def is_stranded(g: Graph[F], net: PricedNetwork[F], inside: F) -> Iterator[Condition[F]]:
    """No flow is feasible: a set has more supply than can leave, or more demand than can enter."""
    yield from in_range({"stranded": LEFT_SET}, {"stranded": inside})
    terminals = g.total((net.is_source - net.is_sink) * inside, Over.LEFT)
    yield Condition("terminals-stay-together", Over.WHOLE, terminals.equals(0))
    supply = g.total(net.supply * inside, Over.LEFT)
    is_stuck = overflows(g, net, inside, supply) | overflows(g, net, ~inside, supply * -1)
    yield Condition("set-cannot-balance", Over.WHOLE, is_stuck)


def is_endless(g: Graph[F], net: PricedNetwork[F], flow: F, cycle: F) -> Iterator[Condition[F]]:
    """Some flow is feasible. Any that is stays so when the cycle is added, and gets better."""
    yield from is_feasible(g, net, flow)
    yield Condition("cycle-runs-forwards", Over.PAIRS, cycle >= 0)
    yield Condition("cycle-is-unlimited", Over.PAIRS, net.unlimited | (cycle <= 0))
    yield Condition("cycle-is-closed", Over.LEFT, _sends(g, net, cycle, 0))
    sent, saves = amount_sent(g, net, cycle), ~(cost_of(g, net, cycle) >= 0)
    yield Condition("cycle-gains", Over.WHOLE, ~(sent <= 0) | (sent.equals(0) & saves))


def defect(g: Graph[F], net: PricedNetwork[F], flow: F) -> F:
    """All that is out of bounds or out of balance, added up so that none of it hides."""
    beyond = positive_part(flow - net.capacity) * ~net.unlimited + positive_part(net.lower - flow)
    unmet = (net_outflow(g, flow) - net.supply) * ~(net.is_source | net.is_sink)
    on_nodes = positive_part(unmet) + positive_part(unmet * -1)
    return g.total(beyond, Over.PAIRS) + g.total(on_nodes, Over.LEFT)
