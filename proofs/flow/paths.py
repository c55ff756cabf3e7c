"""One round of the 0-1 algorithm: layers, links between them, and the paths that the links give."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, relation, same, somewhere, table, within
from proofs.flow.laws import is_one_to_one
from proofs.paths import Claims, here
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.values import Items
from refimpl.papers.unit_flow import (
    Layers,
    Links,
    backward_links,
    layered_network,
    link_arcs,
)
from refimpl.relations.relation import exists
from refimpl.relations.table import ite
from refimpl.relations.variables import Variable, w, x, y, z

BY_INVARIANT = "any size, by induction over the loops"

NODES, ARCS, LINKS = relation("nodes", x), relation("arcs", x, y), relation("links", x, y, z)
DEPTH = table("depth", x)


class _AnyRanking:
    """Stands in for `Priority`. A strict total order of finitely many nodes is one by rank."""

    rank = table("rank_from_two", x, y, z)

    def __call__(self, base: tuple[Variable, Variable], first: Variable, second: Variable) -> Any:
        here().assume(within(self.rank == self.rank(x, y, w), same(w, z)))
        return self.rank(*base, first) < self.rank(*base, second)


PREFER = _AnyRanking()


def _last(items: Items) -> Any:
    return items.at(items.length - 1)


def _follow_on(layers: Items) -> Term:
    return layers.each_and_next(lambda layer, above: within(above(y, z), exists(x, layer)))


def _go_deeper(layers: Items, arcs: Any, depth: Any) -> Term:
    return layers.each(lambda i, layer: within(layer, arcs & (depth == i) & (depth(y) == i + 1)))


def is_closed(reached: Any, arcs: Any, source: Any, sink: Any) -> Claims:
    return {
        "the source is reached": within(source, reached),
        "the sink is not": always(~(reached & sink)),
        "no arc leads out": within(reached & arcs, reached(y)),
    }


def _searching(s: State) -> Claims:
    count, done = s.layers.length, s.reached & ~s.frontier
    return {
        **is_closed(s.reached, s.arcs, s.source, s.sink),
        "no arc leads out": within(done & s.arcs, s.reached(y) & (s.depth(y) <= s.depth + 1)),
        "depths are those of layers": within(s.reached, (s.depth >= 0) & (s.depth <= count)),
        "the source alone has depth 0": equivalent(s.source, s.reached & (s.depth == 0)),
        "the frontier is deepest": equivalent(s.frontier, s.reached & (s.depth == count)),
        "arcs go one deeper": _go_deeper(s.layers, s.arcs & s.reached & s.reached(y), s.depth),
        "each layer follows on": _follow_on(s.layers),
        "and so does the frontier": z3.Implies(
            count > 0, within(s.frontier(y), exists(x, _last(s.layers)))
        ),
    }


def _deepened(s: State) -> dict[str, Any]:
    return {"depth": ite(s.reached, s.depth, s.layers.length + 1)}


def _is_layered(s: State) -> Claims:
    layers, reached = s.result
    found = {
        "arcs go one deeper": _go_deeper(layers, s.arcs, s.depth),
        "each layer follows on": _follow_on(layers),
        "the source alone has depth 0": equivalent(s.source, s.depth == 0),
        "the sink is deepest": within(s.sink, s.depth == layers.length),
        "the last layer ends there": within(_last(layers), s.sink(y)),
        "and has an arc": somewhere(_last(layers)),
        "no arc skips a depth": within(s.arcs, s.depth(y) <= s.depth + 1),
    }
    closed = is_closed(reached, s.arcs, s.source, s.sink)
    return {
        **{name: z3.Implies(layers.length > 0, claim) for name, claim in found.items()},
        **{name: z3.Implies(layers.length == 0, claim) for name, claim in closed.items()},
    }


LAYERED_NETWORK = Contract(
    layered_network,
    arguments={"arcs": ARCS, "source": NODES, "sink": NODES},
    requires=lambda s: {"the source is not the sink": always(~(s.source & s.sink))},
    result=Layers([ARCS], NODES),
    ensures=_is_layered,
    shows={"depth": DEPTH},
    witness=lambda s: _deepened(s.head),
    loops=[
        Loop(
            _searching,
            measure=lambda s: [~s.reached, s.frontier],
            ghosts=lambda s: {"depth": ite(s.source, 0, 1)},
            advance=lambda before, after: _deepened(before),
            shapes=lambda s: {"layers": [ARCS]},
        )
    ],
)


@theorem(
    BY_INVARIANT,
    Break(layered_network, "leaving & ~reached(y)", "leaving"),
    Break(layered_network, "reached |= frontier", "pass"),
)
def the_search_ends_with_shortest_paths_or_a_cut() -> Iterator[Obligation]:
    """FLO-3: the search ends. Either its layers hold shortest paths from the source to the sink, or
    no arc leaves what it reached."""
    return LAYERED_NETWORK.obligations()


def _the_first_of_each(s: State) -> Claims:
    """Names the least rank in each set that the step picks from, which a finite set has."""
    meeting, by_out = s.incoming & s.outgoing(y, z), -PREFER.rank(y, z, x)
    picked = meeting & (by_out == by_out.max_over(x, meeting))
    linked = picked & (-PREFER.rank == (-PREFER.rank).max_over(z, picked))
    return {
        "some arc is picked": within(meeting, exists(x, picked)),
        "and keeps one of those that picked it": within(picked, exists(z, linked)),
        "which is a link": within(linked, s.result),
    }


def _are_disjoint(s: State) -> Claims:
    return {
        "a link joins an arc in to an arc out": within(s.result, s.incoming & s.outgoing(y, z)),
        "no arc has two links at a node": is_one_to_one(s.result),
    }


def _make_progress(s: State) -> Claims:
    meet = somewhere(s.incoming & s.outgoing(y, z))
    return {"if arcs meet, some are linked": z3.Implies(meet, somewhere(s.result))}


LINK_ARCS = Contract(
    link_arcs,
    arguments={"incoming": ARCS, "outgoing": ARCS, "prefer": PREFER},
    requires=lambda s: {},
    result=LINKS,
    ensures=lambda s: {**_are_disjoint(s), **_make_progress(s)},
    nodes=2,
)


def chosen_by(links: Any) -> Any:
    return exists(z, links)


def _link_layers(onward: Any, first: Term, layers: Items, chosen: Any) -> Claims:
    """`onward(i)` links layer i with the next, from `first` on, where the arcs are `chosen`."""
    last = layers.length - 1

    def each(claim: Any) -> Term:
        return layers.each_pair(
            lambda i, layer, j, above: z3.Implies(
                z3.And(first <= i, j == i + 1), claim(i, layer, j, above)
            )
        )

    return {
        "links join adjacent layers": each(
            lambda i, layer, j, above: within(onward(i), layer & above(y, z))
        ),
        "no arc has two links at a node": each(lambda i, *_: is_one_to_one(onward(i))),
        "a link leads on to a link": each(
            lambda i, _, j, __: z3.Implies(j < last, within(onward(i), chosen_by(onward(j))(y, z)))
        ),
        "the chosen arcs are those linked": z3.If(
            first == last,
            equivalent(chosen, _last(layers)),
            equivalent(chosen, chosen_by(onward(first))),
        ),
        "they are of their layer": within(chosen, layers.at(first)),
        "and there is one": somewhere(chosen),
    }


def _linking_layers(s: State) -> Claims:
    last = s.layers.length - 1

    def onward(i: Term) -> Any:
        return s.onward.at(z3.simplify(last - 1 - i))

    return {
        "one list of links a turn": s.onward.length == s.turns,
        **_link_layers(onward, last - s.turns, s.layers, s.outgoing),
    }


def _linking_nodes(s: State) -> Claims:
    chosen, earlier = s.entry.outgoing, s.links & ~s.found
    free_in, free_out = s.layer & ~chosen_by(earlier), chosen & ~exists(x, earlier)(x, y)
    return {
        "links join the layer to chosen arcs": within(s.links, s.layer & chosen(y, z)),
        "no arc has two links at a node": is_one_to_one(s.links),
        "there is a link": somewhere(s.links),
        "the arcs out are those not linked before": equivalent(s.outgoing, free_out),
        "the arcs in are not linked before": within(s.incoming, free_in),
        "and are all such that meet one": within(free_in & s.outgoing(y, z), s.incoming),
        "the latest links join these": within(s.found, s.links & s.incoming & s.outgoing(y, z)),
        "with none, no more can be made": z3.Implies(
            somewhere(s.incoming & s.outgoing(y, z)), somewhere(s.found)
        ),
    }


def _is_maximal(before: State, after: State) -> Claims:
    is_linked = chosen_by(after.links) | exists(x, after.links)
    return {"no link can be added": within(after.layer & before.outgoing(y, z), is_linked)}


def _are_links(links: Links, layers: Items) -> Claims:
    onward: Any = links.onward
    return {
        "there are links between any two layers": onward.length == layers.length - 1,
        **_link_layers(onward.at, z3.IntVal(0), layers, links.first),
    }


BACKWARD_LINKS = Contract(
    backward_links,
    arguments={"layers": [ARCS], "prefer": PREFER},
    requires=lambda s: {
        "the last layer has an arc": z3.And(s.layers.length > 0, somewhere(_last(s.layers))),
        "each layer follows on": _follow_on(s.layers),
    },
    result=Links(ARCS, [LINKS]),
    ensures=lambda s: _are_links(s.result, s.layers),
    loops=[
        Loop(
            _linking_layers,
            lemmas=_is_maximal,
            shapes=lambda s: {"onward": [LINKS]},
            mirrors={"onward": "layers"},
        ),
        Loop(_linking_nodes, measure=lambda s: [s.outgoing]),
    ],
    uses=[LINK_ARCS],
)


@theorem(
    BY_INVARIANT,
    Break(link_arcs, "picked & ~exists(w, picked(x, y, w) & prefer((x, y), w, z))", "picked"),
    Break(backward_links, " & ~exists(z, found)", ""),
    Break(backward_links, "links |= found", "links = found"),
)
def the_links_are_maximal_and_lead_to_the_sink() -> Iterator[Obligation]:
    """FLO-4: linking ends. At each node it matches arcs in with chosen arcs out, until no more can
    be. Every link leads on to the last layer, and some arc of the first is chosen."""
    yield from replace(LINK_ARCS, ensures=_are_disjoint).obligations()
    yield from replace(LINK_ARCS, ensures=_make_progress, lemmas=_the_first_of_each).obligations()
    yield from BACKWARD_LINKS.obligations()
