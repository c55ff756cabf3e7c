"""Maximum flow by capacity scaling on integer-valued diagrams.

Xu, Gu and Zhao, "An Augmenting-Path-Based Symbolic ADD Algorithm for Maximum Flow in Networks".
`specs/max-flow.md` lists where this departs from the printed text, and why.
"""

from typing import NamedTuple

from refimpl.papers.steps import step
from refimpl.papers.unit_flow import unit_flow
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table, times
from refimpl.relations.variables import x, y


class State(NamedTuple):
    """F(x, y), and the capacity that it leaves unused: the paper's A_i + R."""

    flow: Table
    unused: Table


class Greatest(NamedTuple):
    flow: Table
    cut: Relation
    phases: int
    rounds: int


@step
def scales(graph: SymbolicGraph) -> list[int]:
    """FLO-1 (steps 1, 2 and 7): the powers of two from the greatest capacity down to 1."""
    greatest = max(graph.weights.maximum(graph.edges), 1)
    return [2**power for power in reversed(range(greatest.bit_length()))]


@step
def unit_network(state: State, delta: int) -> Relation:
    """FLO-2 (steps 3-4, eqs. 6-7): the arcs that can take delta more, or give delta back."""
    return (state.unused >= delta) | (state.flow > 0)(y, x)


@step
def add_flow(flow: Table, units: Relation, delta: int) -> Table:
    """FLO-8 (step 6.1): a unit cancels opposite flow where there is some, and adds otherwise."""
    carries = flow > 0
    return flow + times(delta, units & ~carries(y, x)) - times(delta, units(y, x) & carries)


@step
def unused_capacity(state: State, units: Relation, delta: int) -> Table:
    """FLO-9 (step 6.2): added flow takes capacity, and cancelled flow gives it back."""
    carries = state.flow > 0
    return state.unused + (
        times(delta, units(y, x) & carries) - times(delta, units & ~carries(y, x))
    )


@step
def saturate(
    state: State, delta: int, source: Relation, sink: Relation, prefer: Priority
) -> tuple[State, Relation, int]:
    """FLO-10 (steps 5-6): add unit flows at one scale until the sink is out of reach."""
    rounds = 0
    while (found := unit_flow(unit_network(state, delta), source, sink, prefer)).rounds:
        state = State(
            add_flow(state.flow, found.flow, delta), unused_capacity(state, found.flow, delta)
        )
        rounds += found.rounds
    return state, found.reached, rounds


@step
def maximum_flow(
    graph: SymbolicGraph, source: Relation, sink: Relation, prefer: Priority
) -> Greatest:
    """FLO-10 (section 3.4): one phase per scale. What the last search reaches is a minimum cut."""
    state = State(Table.constant(graph.space, 0, x, y), graph.weights)
    deltas, cut, total_rounds = scales(graph), source, 0
    for delta in deltas:
        state, cut, rounds = saturate(state, delta, source, sink, prefer)
        total_rounds += rounds
    return Greatest(state.flow, cut, len(deltas), total_rounds)
