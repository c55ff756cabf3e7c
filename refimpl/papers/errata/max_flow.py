"""The flow paper as printed, one point at a time."""

import math
from dataclasses import replace

from refimpl.papers import max_flow as scaling
from refimpl.papers.errata.printed import UndefinedError, printed
from refimpl.papers.max_flow import Greatest, State, add_flow, unit_network, unused_capacity
from refimpl.papers.steps import repaired
from refimpl.papers.unit_flow import unit_flow
from refimpl.problems.answers import Claim
from refimpl.problems.edges import Edges
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import Rationals
from refimpl.relations.codec import tuples_of, values_of
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import Priority, relative_proximity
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
    if graph.weights.maximum(graph.edges) > 1:
        raise UndefinedError("section 3.3 is only for capacities of 0 and 1")
    units, reached, rounds = unit_flow(graph.weights > 0, source, sink, prefer)
    return Greatest(Table.indicator(units), reached, 1, rounds)


@printed("FLO-E7", replaces=scaling.scales)
def logarithm_of_the_greatest_capacity(graph: SymbolicGraph) -> list[int]:
    greatest = graph.weights.maximum(graph.edges)
    if greatest == 0:
        raise UndefinedError("it takes the logarithm of the greatest capacity, which is 0")
    return [2**power for power in reversed(range(greatest.bit_length()))]


@printed("FLO-E8")
def no_scale_below_one(instance: MaxFlow) -> Claim:
    """Whole units can use only the whole part of a capacity."""
    arcs, size = instance.finite_arcs, len(instance.nodes)
    whole = Rationals.of([math.floor(capacity) for _, _, capacity in arcs])
    graph = encode(replace(arcs, weights=whole), size, size)
    source, sink = map(graph.node, instance.terminals)
    flow = scaling.maximum_flow(graph, source, sink, Priority(graph.space, relative_proximity)).flow
    tails, heads = tuples_of(flow != 0)
    return Claim(Edges.of(tails, heads, Rationals(values_of(flow, (tails, heads)))))


@printed("FLO-E9", is_figure=True)
def row_r7(instance: MaxFlow) -> Claim:
    return Claim(value=4_823_240)
