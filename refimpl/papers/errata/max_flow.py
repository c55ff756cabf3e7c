"""The flow paper as printed, one point at a time."""

import math
from collections.abc import Iterator
from itertools import product

from refimpl.papers import max_flow as scaling
from refimpl.papers.errata.printed import printed
from refimpl.papers.max_flow import Greatest, State, add_flow, unit_network, unused_capacity
from refimpl.papers.steps import repaired
from refimpl.papers.unit_flow import unit_flow
from refimpl.problems.answers import Claim
from refimpl.problems.edges import Edges
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import Exact, Rationals
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table, times
from refimpl.relations.variables import x, y


@printed("FLO-E1", replaces=scaling.saturate)
def flow_is_not_transposed(
    state: State, delta: int, source: Relation, sink: Relation, prefer: Priority
) -> tuple[State, Relation, int]:
    units = unit_flow((state.unused >= delta) | (state.flow > 0), source, sink, prefer).flow
    state = State(add_flow(state.flow, units, delta), unused_capacity(state, units, delta))
    return repaired(scaling.saturate)(state, delta, source, sink, prefer)  # step 6 transposes


@printed("FLO-E2", replaces=unused_capacity)
def cancelling_returns_nothing(state: State, units: Relation, delta: int) -> Table:
    return state.unused - times(delta, units & ~(state.flow > 0)(y, x))


@printed("FLO-E3", replaces=unused_capacity)
def reads_the_updated_flow(state: State, units: Relation, delta: int) -> Table:
    updated = add_flow(state.flow, units, delta)
    returned = times(delta, units(y, x) & (state.flow > 0))
    return state.unused - times(delta, units & ~(updated > 0)(y, x)) + returned


@printed("FLO-E4", replaces=scaling.saturate)
def one_unit_flow_per_scale(
    state: State, delta: int, source: Relation, sink: Relation, prefer: Priority
) -> tuple[State, Relation, int]:
    units, reached, rounds = unit_flow(unit_network(state, delta), source, sink, prefer)
    return (
        State(add_flow(state.flow, units, delta), unused_capacity(state, units, delta)),
        reached,
        rounds,
    )


@printed("FLO-E5", replaces=scaling.maximum_flow)
def section_3_3_alone(
    graph: SymbolicGraph, source: Relation, sink: Relation, prefer: Priority
) -> Greatest:
    units, reached, rounds = unit_flow(graph.edges, source, sink, prefer)
    return Greatest(Table.indicator(units), reached, 1, rounds)


def _whole_flows(instance: MaxFlow) -> Iterator[Edges]:
    arcs = instance.graph
    inner = set(range(len(instance.nodes))) - set(instance.terminals)
    for amounts in product(*(range(math.floor(capacity) + 1) for _, _, capacity in arcs)):
        flow = Edges.of(arcs.tails, arcs.heads, Rationals.of(amounts))
        if all(_outflow(flow, node) == _inflow(flow, node) for node in inner):
            yield flow


def _outflow(flow: Edges, node: int) -> Exact:
    return sum(amount for tail, _, amount in flow if tail == node)


def _inflow(flow: Edges, node: int) -> Exact:
    return sum(amount for _, head, amount in flow if head == node)


@printed("FLO-E6")
def gross_outflow(instance: MaxFlow) -> Claim:
    source = instance.terminals[0]
    best = max(_whole_flows(instance), key=lambda flow: _outflow(flow, source))
    return Claim(best, value=_outflow(best, source))


@printed("FLO-E7", replaces=scaling.scales)
def logarithm_of_the_greatest_capacity(graph: SymbolicGraph) -> list[int]:
    top = math.floor(math.log2(graph.weights.maximum(graph.edges)))
    return [2**power for power in range(top, -1, -1)]


@printed("FLO-E8")
def no_scale_below_one(instance: MaxFlow) -> Claim:
    source = instance.terminals[0]
    return Claim(
        max(_whole_flows(instance), key=lambda f: _outflow(f, source) - _inflow(f, source))
    )


@printed("FLO-E9")
def row_r7(instance: MaxFlow) -> Claim:
    return Claim(value=4_823_240)
