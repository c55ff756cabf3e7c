"""The conditions of minimum-cost flow, against the definitions.

The network has three nodes, with parallel arcs, opposite arcs and a loop. Every bound, cost and
supply is unknown, so an arc may be absent too. Costs times amounts are not linear, so a difference
in cost is split into a term for each arc, whose sign z3 decides, and the split is proved apart.
"""

from collections.abc import Iterator

import z3

from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import Unknowns, graph_on, marking, ones
from refimpl.conditions.min_cost_flow import priced_flows
from refimpl.conditions.min_cost_flow.priced_flows import PricedNetwork
from refimpl.conditions.terms import Terms

_NODES = 3
_ARCS = [(0, 1), (0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0), (2, 2)]
_SCOPE = "3 nodes and 8 arcs, with supplies or with terminals; all real numbers"


class _World:
    """One unknown network, as the conditions see it and as the definitions do."""

    def __init__(self, *, has_terminals: bool) -> None:
        self.u = u = Unknowns()
        self.g, self.has_terminals = graph_on(_ARCS, ones(len(_ARCS)), ones(_NODES)), has_terminals
        unlimited, nothing = u.truths("unlimited", len(_ARCS)), ones(_NODES) * 0
        roles = (marking(0, _NODES), marking(1, _NODES)) if has_terminals else (nothing, nothing)
        supply = nothing if has_terminals else u.numbers("supply", _NODES)
        capacity = self.on_arcs("capacity") * ~unlimited
        lower, cost = self.on_arcs("lower"), self.on_arcs("cost")
        self.net = PricedNetwork(lower, capacity, unlimited, cost, supply, *roles)

    def on_arcs(self, name: str) -> Terms:
        return self.u.numbers(name, len(_ARCS))

    def holds(self, conditions: str, *fields: Terms) -> list[Term]:
        return self.u.holding(self.g, getattr(priced_flows, conditions)(self.g, self.net, *fields))

    def net_out(self, node: int, flow: Terms) -> Term:
        arcs = zip(_ARCS, self.u.numbers_of(flow), strict=True)
        return z3.Sum([amount * ((u == node) - (v == node)) for (u, v), amount in arcs])

    def sent(self, flow: Terms) -> Term:
        return self.net_out(0, flow) if self.has_terminals else z3.RealVal(0)

    def cost(self, flow: Terms) -> Term:
        arcs = zip(self.u.numbers_of(self.net.cost), self.u.numbers_of(flow), strict=True)
        return z3.Sum([cost * amount for cost, amount in arcs])

    def is_flow(self, flow: Terms) -> Term:
        u, net = self.u, self.net
        numbers = map(u.numbers_of, (flow, net.lower, net.capacity))
        arcs = zip(*numbers, u.truths_of(net.unlimited), strict=True)
        supplies = list(enumerate(u.numbers_of(net.supply)))[2 * self.has_terminals :]
        return z3.And(
            *(z3.And(low <= f, z3.Or(free, f <= high)) for f, low, high, free in arcs),
            *(self.net_out(node, flow) == supply for node, supply in supplies),
        )

    def accepts(self, flow: Terms, price: Terms, cut: Terms) -> list[Term]:
        greatest = self.holds("is_greatest", flow, cut) if self.has_terminals else []
        return [
            *self.holds("is_feasible", flow),
            *greatest,
            *self.holds("is_cheapest", flow, price),
        ]

    def extra_costs(self, flow: Terms, rival: Terms, price: Terms) -> list[Term]:
        """For each arc, its reduced cost times what the rival adds to it."""
        p, more = self.u.numbers_of(price), self.u.numbers_of(rival - flow)
        arcs = zip(_ARCS, self.u.numbers_of(self.net.cost), more, strict=True)
        return [(cost + p[u] - p[v]) * amount for (u, v), cost, amount in arcs]

    def flows_and_witness(self) -> tuple[Terms, Terms, Terms, Terms]:
        price, cut = self.u.numbers("price", _NODES), self.u.numbers("cut", _NODES)
        return self.on_arcs("flow"), self.on_arcs("rival"), price, cut


def _worlds() -> Iterator[_World]:
    return (_World(has_terminals=has_terminals) for has_terminals in (False, True))


@theorem(
    _SCOPE,
    Break(priced_flows.is_cheapest, "flow <= net.lower", "flow <= 0"),
    Break(priced_flows.is_greatest, "flow <= net.lower", "flow <= 0"),
)
def potentials_are_sound() -> Iterator[Obligation]:
    """An accepted flow is feasible, no flow sends more, and none that sends as much costs less."""
    for w in _worlds():
        flow, rival, price, cut = w.flows_and_witness()
        accepted, terms = w.accepts(flow, price, cut), w.extra_costs(flow, rival, price)
        yield Obligation(accepted, w.is_flow(flow))
        if w.has_terminals:  # the certificate lists the cut as a set
            yield Obligation(accepted, z3.And([z3.Or(n == 0, n == 1) for n in w.u.numbers_of(cut)]))
        yield Obligation([*accepted, w.is_flow(rival)], w.sent(rival) <= w.sent(flow))
        yield from (Obligation([*accepted, w.is_flow(rival)], term >= 0) for term in terms)
        balances = [w.net_out(node, rival) == w.net_out(node, flow) for node in range(_NODES)]
        tie = [w.is_flow(flow), w.is_flow(rival), w.sent(rival) == w.sent(flow)]
        yield Obligation(tie, z3.And(balances))
        yield Obligation(balances, w.cost(rival) - w.cost(flow) == z3.Sum(terms))


@theorem(_SCOPE, Break(priced_flows.is_cheapest, "(reduced >= 0)", "~(reduced <= 0)"))
def potentials_fit_every_optimum() -> Iterator[Obligation]:
    """A feasible flow that ties with an accepted one meets the conditions under the same witness.

    Its extra costs add up to 0 and none is negative, so each is 0. And an arc with a reduced cost
    of 0 may carry anything.
    """
    for w in _worlds():
        flow, rival, price, cut = w.flows_and_witness()
        reduced = w.u.numbers_of(w.net.cost + w.g.at_tail(price) - w.g.at_head(price))
        factors = zip(reduced, w.u.numbers_of(rival - flow), strict=True)
        ties = [w.sent(rival) == w.sent(flow), *(z3.Or(a == 0, b == 0) for a, b in factors)]
        hypotheses = [*w.accepts(flow, price, cut), w.is_flow(rival), *ties]
        yield Obligation(hypotheses, z3.And(w.accepts(rival, price, cut)))
        are_level = z3.And([cost == 0 for cost in reduced])
        yield Obligation([w.is_flow(flow), are_level], z3.And(w.holds("is_cheapest", flow, price)))


@theorem(_SCOPE, Break(priced_flows.most_out, "- net.lower", "+ net.lower"))
def a_stranded_set_is_sound() -> Iterator[Obligation]:
    """If a set is accepted as stranded, no flow is feasible."""
    for w in _worlds():
        accepted = w.holds("is_stranded", w.u.numbers("stranded", _NODES))
        yield Obligation(accepted, z3.Not(w.is_flow(w.on_arcs("flow"))))


@theorem(_SCOPE, Break(priced_flows.is_endless, "sent.equals(0) & saves", "saves"))
def an_endless_cycle_is_sound() -> Iterator[Obligation]:
    """If a cycle is accepted as endless, some flow is feasible, and each can be bettered."""
    for w in _worlds():
        flow, cycle, rival = map(w.on_arcs, ("flow", "cycle", "rival"))
        accepted, more = w.holds("is_endless", flow, cycle), rival + cycle
        yield Obligation(accepted, w.is_flow(flow))
        yield Obligation([*accepted, w.is_flow(rival)], w.is_flow(more))
        is_cheaper = z3.And(w.sent(more) == w.sent(rival), w.cost(more) < w.cost(rival))
        yield Obligation(accepted, z3.Or(w.sent(more) > w.sent(rival), is_cheaper))


@theorem(_SCOPE, Break(priced_flows.defect, "positive_part(unmet * -1)", "unmet * 0"))
def the_defect_bounds_every_breach() -> Iterator[Obligation]:
    """No bound and no supply is missed by more than the defect that a tolerance covers."""
    for w in _worlds():
        u, flow = w.u, w.on_arcs("flow")
        [defect] = u.numbers_of(priced_flows.defect(w.g, w.net, flow))
        over, under = (flow - w.net.capacity) * ~w.net.unlimited, w.net.lower - flow
        supplies = list(enumerate(u.numbers_of(w.net.supply)))[2 * w.has_terminals :]
        unmet = [z3.Abs(w.net_out(node, flow) - supply) for node, supply in supplies]
        for breach in (*u.numbers_of(over)[:2], *u.numbers_of(under)[:2], *unmet):
            yield Obligation([], breach <= defect)
