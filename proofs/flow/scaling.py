"""Capacity scaling ends with a flow and a cut that meet the product's own conditions."""

from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import (
    AT,
    NODE,
    Formula,
    Quantity,
    always,
    equivalent,
    table,
    within,
)
from proofs.flow.laws import (
    are_multiples,
    assume_laws_of_multiples,
    is_moved,
    law_of_falling,
    law_of_moving,
    some_sum,
)
from proofs.flow.paths import ARCS, BY_INVARIANT, NODES, PREFER, is_closed
from proofs.flow.units import UNIT_FLOW, is_conserved
from proofs.judging import Entries, OnFormulas
from proofs.paths import Claims, here
from proofs.powers import two_to_the
from proofs.theorem import Break, Obligation, theorem
from refimpl.conditions.max_flow import CRITERIA
from refimpl.papers import max_flow
from refimpl.papers.max_flow import (
    Greatest,
    add_flow,
    maximum_flow,
    saturate,
    scales,
    unit_network,
    unused_capacity,
)
from refimpl.problems.instance import Settings
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.variables import x, y

AMOUNTS = table("amounts", x, y)
GRAPH = SymbolicGraph(NODES, NODES(y), ARCS, AMOUNTS)
_SOURCE = z3.Const("the_source", NODE)


def _bit_length(whole: Quantity) -> Quantity:
    """By its definition, with the definition of the powers of two below it."""
    length, (i, j) = z3.Int(here().fresh("length")), z3.Ints("i j")
    doubles = z3.And(two_to_the(i) >= 1, two_to_the(j) == 2 * two_to_the(i))
    here().require("a bit length", {"is of a positive number": whole.term >= 1})
    here().assume(
        two_to_the(0) == 1,
        z3.ForAll([i, j], z3.Implies(z3.And(i >= 0, j == i + 1, j <= length), doubles)),
        length >= 1,
        two_to_the(length - 1) <= whole.term,
        whole.term < 2 * two_to_the(length - 1),
    )
    here().small.append(length <= 2)
    return Quantity(length)


def _power(exponent: Quantity, base: int) -> Quantity:
    if base != 2:
        raise TypeError("the proofs know only the powers of two")
    return Quantity(two_to_the(exponent.term))


def _halve_down_to_1(s: State) -> Claims:
    deltas, weights = s.result, s.graph.weights
    first, last = deltas.at(z3.IntVal(0)), deltas.at(deltas.length - 1)
    return {
        "the last is 1": z3.And(deltas.length > 0, last.term == 1),
        "each is twice the next": deltas.each_and_next(
            lambda delta, following: z3.And(delta.term == 2 * following.term, following.term >= 1)
        ),
        "no capacity reaches twice the first": within(s.graph.edges, weights < first * 2),
        "some capacity reaches the first": z3.Or(
            first.term == 1, z3.Not(within(s.graph.edges, weights < first))
        ),
    }


SCALES = Contract(
    scales, arguments={"graph": GRAPH}, requires=lambda s: {}, result=[1], ensures=_halve_down_to_1
)


@theorem("any size", Break(scales, "reversed(range(", "(range("), Break(scales, "), 1)", "), 2)"))
def the_scales_halve_down_to_1() -> Iterator[Obligation]:
    """FLO-1: the scales start at the greatest power of two that a capacity reaches, and halve."""
    with patch.multiple(Quantity, create=True, bit_length=_bit_length, __rpow__=_power):
        return SCALES.obligations()


def _has_terminals(s: State) -> Claims:
    return {
        "there is one source": equivalent(s.source, Formula(AT[x] == _SOURCE, [x])),
        **UNIT_FLOW.requires(s),
    }


def _is_flow(state: Any, s: State) -> Claims:
    flow, unused = state
    return {
        "the flow is within the capacities": always((flow >= 0) & (unused >= 0)),
        "the rest is unused": always(flow + unused == s.graph.weights),
        "none enters the source": within(s.source(y), flow == 0),
        "it is conserved": is_conserved(flow, s),
    }


def _is_flow_in_steps(state: Any, delta: Any, s: State) -> Claims:
    assume_laws_of_multiples(delta.term, state.flow)
    return {**_is_flow(state, s), "in steps of delta": are_multiples(delta.term, state.flow)}


def _is_saturated(state: Any, delta: Any, cut: Any, s: State) -> Claims:
    """Written out, so that the goal does not lean on `unit_network`."""
    return is_closed(cut, (state.unused >= delta) | (state.flow(y, x) > 0), s.source, s.sink)


def _unused_at_the_source(s: State) -> Any:
    return Quantity(some_sum(s.state.unused, y).at(_SOURCE))


def _units_are_added(before: State, after: State) -> Claims:
    old, new, units = before.state, after.state, after.found.flow
    here().assume(
        law_of_moving(old.flow, new.flow, units, after.delta),
        law_of_falling(old.unused, new.unused, _SOURCE),
    )
    return {"each unit moves delta": is_moved(old.flow, new.flow, units, after.delta)}


SATURATE = Contract(
    saturate,
    arguments={
        "state": max_flow.State(AMOUNTS, AMOUNTS),
        "delta": 1,
        "source": NODES,
        "sink": NODES,
        "prefer": PREFER,
        "graph": GRAPH,
    },
    requires=lambda s: {
        "delta is positive": s.delta.term >= 1,
        **_has_terminals(s),
        **_is_flow_in_steps(s.state, s.delta, s),
    },
    result=(max_flow.State(AMOUNTS, AMOUNTS), NODES, 0),
    ensures=lambda s: {
        **_is_flow_in_steps(s.result[0], s.delta, s),
        **_is_saturated(s.result[0], s.delta, s.result[1], s),
    },
    loops=[
        Loop(
            lambda s: _is_flow_in_steps(s.state, s.delta, s),
            measure=lambda s: [_unused_at_the_source(s)],
            lemmas=_units_are_added,
        )
    ],
    uses=[UNIT_FLOW],
    nodes=4,
)


@theorem(
    BY_INVARIANT,
    Break(unit_network, "(state.flow > 0)(y, x)", "(state.flow > 0)"),
    Break(add_flow, "units & ~carries(y, x)", "units"),
    Break(unused_capacity, "units(y, x) & carries", "units & carries"),
)
def a_phase_keeps_a_flow_and_ends_saturated() -> Iterator[Obligation]:
    """FLO-2, FLO-8, FLO-9, FLO-10: step 6 keeps 0 <= F <= C, conservation, and F a multiple of
    delta. The unused capacity out of the source falls, so the phase ends, and then no arc out of
    the reached nodes can take delta more."""
    return SATURATE.obligations()


def _scaling(s: State) -> Claims:
    latest = s.deltas.at(s.turns - 1)
    done = {**_is_flow_in_steps(s.state, latest, s), **_is_saturated(s.state, latest, s.cut, s)}
    return {
        **{name: z3.Implies(s.turns > 0, claim) for name, claim in done.items()},
        **_is_flow(s.state, s),
        "at first there is no flow": z3.Implies(s.turns == 0, always(s.state.flow == 0)),
    }


class _Network(OnFormulas):
    def sum_out(self, on_pairs: Entries) -> Entries:
        return Entries(some_sum(on_pairs.value, y))

    def sum_in(self, on_pairs: Entries) -> Entries:
        return Entries(some_sum(on_pairs.value, x))


def _is_accepted(s: State) -> Claims:
    """At every pair and every code, which covers any domain."""
    values = {"amount": s.result.flow, "cut": s.result.cut, "weight": s.graph.weights}
    values |= {"unlimited": ARCS.nothing(), "is_source": s.source, "is_sink": s.sink}
    g, f = _Network(s.graph.edges), {name: Entries(value) for name, value in values.items()}
    conditions = [*CRITERIA.feasible(g, f), *CRITERIA.proved(g, f, Settings())]
    return {condition.name: always(condition.holds.truth) for condition in conditions}


MAXIMUM_FLOW = Contract(
    maximum_flow,
    arguments={"graph": GRAPH, "source": NODES, "sink": NODES, "prefer": PREFER},
    requires=lambda s: {
        "no capacity is negative": always(s.graph.weights >= 0),
        **_has_terminals(s),
    },
    result=Greatest(AMOUNTS, NODES, 0, 0),
    ensures=_is_accepted,
    loops=[Loop(_scaling)],
    uses=[SCALES, SATURATE],
)


@theorem(
    BY_INVARIANT,
    Break(maximum_flow, "graph.space, 0,", "graph.space, 1,"),
    Break(maximum_flow, "in deltas:", "in deltas[:-1]:"),
)
def the_flow_and_its_cut_are_accepted() -> Iterator[Obligation]:
    """FLO-10, FLO-11, FLO-13: after the last scale, the flow and the cut meet every condition of
    `max-flow`."""
    return MAXIMUM_FLOW.obligations()
