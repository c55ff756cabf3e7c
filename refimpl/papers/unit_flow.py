"""Maximum flow in a 0-1 network, many edge-disjoint paths at once.

This is Hachtel and Somenzi's method as section 3.3 of the flow paper outlines it. Sets of nodes
are over x, and arcs over x and y.
"""

from typing import NamedTuple

from refimpl.papers.steps import step
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists, union
from refimpl.relations.variables import w, x, y, z


class Layers(NamedTuple):
    arcs: list[Relation]  # from each layer to the next; none if the sink is out of reach
    reached: Relation


class Links(NamedTuple):
    """The arcs chosen out of the source, and at each later layer which arc follows which."""

    first: Relation
    onward: list[Relation]


class UnitFlow(NamedTuple):
    flow: Relation
    reached: Relation  # by the last search
    rounds: int


@step
def layered_network(arcs: Relation, source: Relation, sink: Relation) -> Layers:
    """FLO-3 (3.3, step 1): breadth first from the source, until a layer holds the sink."""
    layers: list[Relation] = []
    frontier = reached = source
    while not frontier.is_empty():
        leaving = frontier & arcs
        if not (last := leaving & sink(y)).is_empty():
            return Layers([*layers, last], reached)
        layers.append(leaving & ~reached(y))
        frontier = exists(x, layers[-1])(x)
        reached |= frontier
    return Layers([], reached)


@step
def link_arcs(incoming: Relation, outgoing: Relation, prefer: Priority) -> Relation:
    """FLO-4 (3.3, step 2): at each node y, match arcs (x, y) with arcs (y, z), one to one.

    Ranking by the XOR of both known ends spreads the choices; by one end, all would collide.
    """
    picked = outgoing(y, z) & incoming & ~exists(w, incoming(w, y) & prefer((y, z), w, x))
    return picked & ~exists(w, picked(x, y, w) & prefer((x, y), w, z))


@step
def backward_links(layers: list[Relation], prefer: Priority) -> Links:
    """FLO-4 (3.3, step 2): from the sink back, a maximal set of links between adjacent layers."""
    outgoing, onward = layers[-1], []
    for layer in reversed(layers[:-1]):
        incoming = layer & exists(y, outgoing)(y)
        links = found = link_arcs(incoming, outgoing, prefer)
        while not found.is_empty():
            outgoing &= ~exists(x, found)(x, y)
            incoming = incoming & exists(y, outgoing)(y) & ~exists(z, found)
            found = link_arcs(incoming, outgoing, prefer)
            links |= found
        onward.append(links)
        outgoing = exists(z, links)
    return Links(outgoing, onward[::-1])


@step
def forward_paths(links: Links) -> Relation:
    """FLO-5 (3.3, step 3): P(x, y), the chosen arcs that links join to the source."""
    kept = [links.first]
    for onward in links.onward:
        kept.append(exists(x, kept[-1] & onward)(x, y))
    return union(*kept)


@step
def push_units(arcs: Relation, flow: Relation, paths: Relation) -> tuple[Relation, Relation]:
    """FLO-6 (3.3, step 4): turn the paths' arcs round, and add the paths to the flow."""
    turned = (arcs & ~paths) | paths(y, x)
    return turned, (flow | paths) & ~(flow & paths(y, x)) & ~(flow(y, x) & paths)


@step
def unit_flow(arcs: Relation, source: Relation, sink: Relation, prefer: Priority) -> UnitFlow:
    """FLO-7 (3.3): push along the layered network until the sink is out of reach."""
    flow, rounds = arcs.nothing(), 0
    while (layers := layered_network(arcs, source, sink)).arcs:
        paths = forward_paths(backward_links(layers.arcs, prefer))
        arcs, flow = push_units(arcs, flow, paths)
        rounds += 1
    return UnitFlow(flow, layers.reached, rounds)
