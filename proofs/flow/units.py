"""The 0-1 algorithm ends with a flow: the traced paths are whole, and pushing them conserves it."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, number, somewhere, within
from proofs.flow.laws import (
    is_moved,
    is_one_to_one,
    law_of_moving,
    law_of_nothing,
    law_of_pairing,
    net_out,
    pairs_up,
)
from proofs.flow.paths import (
    ARCS,
    BACKWARD_LINKS,
    BY_INVARIANT,
    DEPTH,
    LAYERED_NETWORK,
    LINKS,
    NODES,
    PREFER,
    chosen_by,
    is_closed,
)
from proofs.paths import Claims, here
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.values import Items
from refimpl.papers.unit_flow import Links, UnitFlow, forward_paths, push_units, unit_flow
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y, z


def _at_depth(i: Term | int, depth: Any) -> Any:
    return (depth == i) & (depth(y) == i + 1)


def _can_be_traced(s: State) -> Claims:
    first, onward = s.links
    return {
        "the first arcs start at depth 0": within(first, _at_depth(0, s.depth)),
        "links go deeper": onward.each(
            lambda i, links: within(links, _at_depth(i, s.depth) & (s.depth(z) == i + 2))
        ),
        "no arc has two links at a node": onward.each(lambda _, links: is_one_to_one(links)),
        "the first arcs are linked": z3.Implies(
            onward.length > 0, within(first, chosen_by(onward.at(z3.IntVal(0))))
        ),
        "a link leads on to a link": onward.each_and_next(
            lambda links, above: within(links, chosen_by(above)(y, z))
        ),
    }


def _tracing(s: State) -> Claims:
    kept, (first, onward) = s.kept, s.links

    def follows(i: Term, arcs: Any, j: Term, following: Any) -> Term:
        return z3.Implies(j == i + 1, equivalent(following(y, z), exists(x, arcs & onward.at(i))))

    return {
        "one set of arcs a layer": kept.length == s.turns + 1,
        "the first arcs are kept": equivalent(kept.at(z3.IntVal(0)), first),
        "and then those that they link to": kept.each_pair(follows),
        "kept arcs go deeper": kept.each(lambda i, arcs: within(arcs, _at_depth(i, s.depth))),
        "and are linked on": kept.each(
            lambda i, arcs: z3.Implies(i < onward.length, within(arcs, chosen_by(onward.at(i))))
        ),
    }


def _by_depth(items: Items, depth: Any) -> Any:
    """Each arc or link is looked up in the item of its own depth."""
    item = items.at(depth.term)
    return item & (depth >= 0) & (depth < items.length)


def _are_paths(s: State) -> Claims:
    paths, (first, onward) = s.result, s.links
    inner = (s.depth > 0) & (s.depth <= onward.length)
    return {
        "the first arcs are on them": within(first, paths),
        "their arcs are first, or linked to": within(
            paths, first | exists(x, _by_depth(onward, s.depth))(x, y)
        ),
        **pairs_up(s.through, paths, inner),
    }


FORWARD_PATHS = Contract(
    forward_paths,
    arguments={"links": Links(ARCS, [LINKS]), "depth": DEPTH},
    requires=_can_be_traced,
    result=ARCS,
    ensures=_are_paths,
    shows={"through": LINKS},
    witness=lambda s: {"through": s.result & _by_depth(s.links.onward, s.depth)},
    lemmas=lambda s: {
        "an arc is kept at its depth": equivalent(s.result, _by_depth(s.head.kept, s.depth))
    },
    loops=[Loop(_tracing)],
)


@theorem(
    BY_INVARIANT,
    Break(forward_paths, "kept[-1] & onward", "onward"),
    Break(forward_paths, "union(*kept)", "kept[0]"),
)
def the_traced_arcs_form_whole_paths() -> Iterator[Obligation]:
    """FLO-5: between the first layer and the last, the arcs of P into a node are matched one to one
    with the arcs of P out of it."""
    return FORWARD_PATHS.obligations()


def is_conserved(amounts: Any, s: State) -> Term:
    here().assume(law_of_nothing(amounts))
    return within(~s.source & ~s.sink, net_out(amounts) == 0)


def _is_unit_flow(flow: Any, rounds: Any, arcs: Any, s: State) -> Claims:
    return {
        "it uses the given arcs": within(flow, arcs),
        "never both ways": always(~(flow & flow(y, x))),
        "nor into the source": always(~(flow & s.source(y))),
        "it is conserved": is_conserved(flow, s),
        "it leaves the source after any round": z3.And(
            rounds.term >= 0, z3.Implies(rounds.term > 0, somewhere(flow & s.source))
        ),
        "and is empty before": z3.Implies(rounds.term == 0, always(~flow)),
    }


def _pushing(s: State) -> Claims:
    given = s.given.arcs
    return {
        **_is_unit_flow(s.flow, number(s.rounds), given, s),
        "an arc is unused, or undoes flow": within(s.arcs, ~s.flow & (given | s.flow(y, x))),
        "flow can be undone": within(s.flow, s.arcs(y, x)),
        "no arc is lost, but for one of two opposite arcs": within(
            given & ~given(y, x) & ~s.flow, s.arcs
        ),
        "at first, none": z3.Implies(number(s.rounds).term == 0, equivalent(s.arcs, given)),
    }


def _paths_are_a_flow(before: State, after: State) -> Claims:
    paths, inner, depth = after.paths, ~after.source & ~after.sink, after.depth
    here().assume(
        law_of_pairing(after.through, paths, inner),
        law_of_moving(before.flow, after.flow, paths, 1),
    )
    return {
        "the paths lie in the layers": within(paths, _by_depth(after.layers.arcs, depth)),
        "so they are arcs, and go deeper": within(
            paths, before.arcs & (depth >= 0) & (depth(y) == depth + 1)
        ),
        "they end at the sink": within(paths & inner(y), depth(y) < after.layers.arcs.length),
        "one leaves the source": somewhere(paths & after.source),
        **pairs_up(after.through, paths, inner),
        "the flow changes by the paths": is_moved(before.flow, after.flow, paths, 1),
    }


def _is_pushed(s: State) -> Claims:
    flow, reached, rounds = s.result
    closed = is_closed(reached, s.arcs, s.source, s.sink)
    return {
        **_is_unit_flow(flow, rounds, s.arcs, s),
        **{name: z3.Implies(rounds.term == 0, claim) for name, claim in closed.items()},
    }


UNIT_FLOW = Contract(
    unit_flow,
    arguments={"arcs": ARCS, "source": NODES, "sink": NODES, "prefer": PREFER},
    requires=LAYERED_NETWORK.requires,
    result=UnitFlow(ARCS, NODES, 0),
    ensures=_is_pushed,
    loops=[Loop(_pushing, measure=lambda s: [s.arcs & s.source], lemmas=_paths_are_a_flow)],
    uses=[LAYERED_NETWORK, BACKWARD_LINKS, FORWARD_PATHS],
)


@theorem(
    BY_INVARIANT,
    Break(push_units, " & ~(flow & paths(y, x))", ""),
    Break(push_units, "(arcs & ~paths)", "arcs"),
    Break(unit_flow, "rounds += 1", "pass"),
)
def the_unit_flow_ends_conserved() -> Iterator[Obligation]:
    """FLO-6, FLO-7: each round uses up an arc out of the source, so the rounds end. The units lie
    on given arcs and are conserved. If there are none, no arc leaves what the search reached."""
    return UNIT_FLOW.obligations()
