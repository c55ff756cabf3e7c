"""Minimum-cost flow: a flow with potentials, a stranded set, or a flow with an endless cycle."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from refimpl.conditions.criteria import Criteria, Facts, Optimum, Statement
from refimpl.conditions.exact import ExactGraph, Exactly, Violation
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.min_cost_flow import priced_flows as flows
from refimpl.conditions.min_cost_flow.priced_flows import PricedNetwork
from refimpl.conditions.tolerance import Error, positive_part, relative_error
from refimpl.conditions.witness import LEFT_NUMBERS, LEFT_SET, Arithmetic, Part
from refimpl.problems.answers import Claim, Witness
from refimpl.problems.edges import mask
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Settings
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.amounts import Bundles, amounts_on_arcs
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Mask, Rationals, finite, show
from refimpl.problems.parts import items


class ByArc:
    """The form of a part that lists a number for each arc, in the instance's order."""

    def vectors(self, name: str) -> tuple[str, ...]:
        return (name,)

    def by_name(self, name: str, nodes: Nodes, witness: Witness) -> object:
        return witness.vectors[name].tolist()

    def by_position(self, name: str, nodes: Nodes, given: object) -> dict[str, Rationals]:
        return {name: Rationals.of(list(map(finite, items(given, "it"))))}

    def document(self, entries: Any) -> object:
        return list(map(show, entries))


_BY_ARC = Part(Over.PAIRS, form=ByArc())
PARTS = {
    "potentials": LEFT_NUMBERS,
    "cut": LEFT_SET,
    "stranded": LEFT_SET,
    "flow": _BY_ARC,
    "cycle": _BY_ARC,
}
_WITNESSES = {"infeasible": ("stranded",), "unbounded": ("flow", "cycle")}
_ON_ROWS = ("flow-on-arcs", "rows-fit-arcs")
_TRUTH = {
    None: "some flow is feasible and cannot be bettered",
    "infeasible": "no flow meets the supplies and the bounds",
    "unbounded": "there are feasible flows, and each can be bettered",
}


class NetworkStatement(Statement[MinCostFlow]):
    """What the three kinds of answer share. Just one of them is true of an instance."""

    def __init__(self, instance: MinCostFlow, claim: Claim) -> None:
        super().__init__(instance, claim)
        arcs, size = instance.listed, len(instance.nodes)
        every_arc = Exactly.of(np.ones(len(arcs), dtype=bool))
        self.graph = ExactGraph(arcs.tails, arcs.heads, size, size, every_arc)
        roles = mask(instance.terminals[:1], size), mask(instance.terminals[1:], size)
        terms: list[Rationals | Mask] = [instance.lowers, arcs.weights, arcs.unlimited]
        terms += [instance.costs, instance.supplies, *roles]
        self.network = PricedNetwork(*map(Exactly.of, terms))

    @property
    def value(self) -> Fraction:
        raise UndecidedError("an answer with no flow was asked for its cost: a fault in refimpl")

    @property
    def size(self) -> int:
        return len(self.instance.listed) + len(self.instance.nodes)

    def read_on(self, on: Arithmetic[F]) -> tuple[Graph[F], PricedNetwork[F]]:
        return on.graph(self.graph), PricedNetwork(*map(on.known, self.network))

    def part(self, on: Arithmetic[F], name: str) -> F:
        over = self.instance.listed if PARTS[name].over is Over.PAIRS else self.instance.nodes
        return on.vector(name, PARTS[name], len(over))

    def feasible(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        yield from ()

    def lent_to(self, claim: Claim) -> Claim:
        return claim if claim.edges is not None else replace(self.claim, value=claim.value)

    def shortfall_beside(self, optimum: Optimum) -> str | None:
        truth = optimum.statement.claim.outcome
        return super().shortfall_beside(optimum) if truth == self.claim.outcome else _TRUTH[truth]

    def misstatement(self) -> str | None:
        if self.claim.outcome is None:
            return super().misstatement()
        no_cost = f"the instance is {self.claim.outcome}, so there is no least cost"
        return None if self.claim.value is None else no_cost

    def place(self, violation: Violation) -> str:
        instance, at = self.instance, violation.index
        if violation.name in _ON_ROWS:
            return instance.pair_label(int(self.edges.tails[at]), int(self.edges.heads[at]))
        if violation.over is Over.PAIRS:
            return instance.arc_label(at)
        return f"node {instance.nodes.label(at)}" if violation.over is Over.LEFT else "the witness"

    def error(self, optimum: Optimum) -> Error | None:
        return None

    def facts(self, optimum: Optimum) -> Facts:
        """Why the instance has no optimum, if it has none."""
        proved = optimum.statement
        assert isinstance(proved, NetworkStatement)
        return Facts(proved.obstacle(optimum.witness))

    def obstacle(self, witness: Witness) -> dict[str, object]:
        return {}


class Cheapest(NetworkStatement):
    def __init__(self, instance: MinCostFlow, claim: Claim) -> None:
        super().__init__(instance, claim)
        self.bundles = Bundles.of(instance.listed, self.edges)
        self.flow = Exactly.of(amounts_on_arcs(instance, self.edges, self.bundles))

    @cached_property
    def value(self) -> Fraction:
        return flows.cost_of(self.graph, self.network, self.flow)[0]

    @property
    def sent(self) -> Fraction:
        return flows.amount_sent(self.graph, self.network, self.flow)[0]

    def _rows_are_sound(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        on_arcs = (self.bundles.arcs > 0) | ~self.edges.weights.support
        yield Condition("flow-on-arcs", Over.PAIRS, on.known(Exactly.of(on_arcs)))
        yield Condition("rows-fit-arcs", Over.PAIRS, on.known(Exactly.of(self.bundles.fit)))

    def feasible(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        yield from self._rows_are_sound(on)
        yield from flows.is_feasible(*self.read_on(on), on.known(self.flow))

    def optimal(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        (g, net), flow = self.read_on(on), on.known(self.flow)
        if self.instance.terminals:
            yield from flows.is_greatest(g, net, flow, self.part(on, "cut"))
        yield from flows.is_cheapest(g, net, flow, self.part(on, "potentials"))

    def error(self, optimum: Optimum) -> Error | None:
        """Costs are measured against the least cost, and amounts against all that must be sent."""
        best, g, net = optimum.statement, self.graph, self.network
        if not isinstance(best, Cheapest) or (
            self.infeasibility and self.infeasibility.name in _ON_ROWS
        ):
            return None
        to_send = g.sum_of(positive_part(net.supply), Over.LEFT) + abs(best.sent)
        defect, capacities = flows.defect(g, net, self.flow)[0], self.instance.listed.weights
        amounts = {
            f"the flow breaks bounds or supplies by {show(defect)} in all": defect,
            f"the flow sends {show(self.sent)}, not {show(best.sent)}": self.sent - best.sent,
        }
        errors = [Error(relative_error(n, to_send, capacities), why) for why, n in amounts.items()]
        for what, cost in (("the flow costs", self.value), ("it claims", self.claim.value)):
            if cost is not None:
                gap = relative_error(cost - best.value, best.value, self.instance.costs)
                errors.append(
                    Error(gap, f"{what} {show(cost)}, but the least is {show(best.value)}")
                )
        return max(errors, key=lambda error: error.gap)

    def facts(self, optimum: Optimum) -> Facts:
        sent = {"amount_sent": self.sent} if self.instance.terminals else {}
        return Facts(super().facts(optimum).details | sent)


class Infeasible(NetworkStatement):
    @property
    def size(self) -> int:
        """To find that no set is stranded, z3 may have to try them all."""
        return super().size + int(2 ** min(len(self.instance.nodes), 64))

    def optimal(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        return flows.is_stranded(*self.read_on(on), self.part(on, "stranded"))

    def obstacle(self, witness: Witness) -> dict[str, object]:
        g, net, members = self.graph, self.network, witness.vectors["stranded"].support
        inside = Exactly.of(members)
        supply = g.total(net.supply * inside, Over.LEFT)
        if flows.overflows(g, net, inside, supply).truth[0]:
            figures = {"their_supply": supply[0], "most_out": flows.most_out(g, net, inside)[0]}
        else:
            figures = {"their_demand": -supply[0], "most_in": flows.most_out(g, net, ~inside)[0]}
        return {"stranded_nodes": self.instance.nodes.among(members), **figures}


class Unbounded(NetworkStatement):
    def optimal(self, on: Arithmetic[F]) -> Iterator[Condition[F]]:
        return flows.is_endless(*self.read_on(on), self.part(on, "flow"), self.part(on, "cycle"))

    def obstacle(self, witness: Witness) -> dict[str, object]:
        cycle, nodes = witness.vectors["cycle"], self.instance.nodes
        arcs = [[nodes[u], nodes[v]] for u, v, _ in self.instance.listed.take(cycle.support)]
        cost = flows.cost_of(self.graph, self.network, Exactly.of(cycle))[0]
        return {"endless_arcs": arcs, "their_cost": cost}


class MinCostFlowCriteria(Criteria[MinCostFlow]):
    kind = MinCostFlow

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        return PARTS

    def parts_for(self, settings: Settings, claim: Claim) -> dict[str, Part]:
        for_a_flow = ("potentials",) if settings.source is None else ("potentials", "cut")
        return {name: PARTS[name] for name in _WITNESSES.get(claim.outcome or "", for_a_flow)}

    def statement(self, instance: MinCostFlow, claim: Claim) -> NetworkStatement:
        kind = Infeasible if claim.infeasible else Unbounded if claim.unbounded else Cheapest
        return kind(instance, claim)


CRITERIA = MinCostFlowCriteria()
