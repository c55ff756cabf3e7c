"""Node-disjoint augmenting paths, all traced at once (Gu, Chang and Xu, sections 4.2 to 4.5).

Left nodes are x and right nodes are y throughout; a matched edge is walked from y back to x.
The weighted-matching and the semi-matching papers share these steps.
"""

from typing import NamedTuple

from refimpl.papers.steps import step
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists, union
from refimpl.relations.variables import x, y, z


class Residual(NamedTuple):
    """The paper's A(x), B(y), P(x, y) and M(x, y)."""

    starts: Relation
    targets: Relation
    spare: Relation
    matching: Relation


class Layer(NamedTuple):
    """U^(2i-1) and U^(2i): matched edges into some left nodes, and spare edges out of them."""

    matched: Relation
    spare: Relation


class Network(NamedTuple):
    """The layers up to the first that meets a target, and all the nodes that they reach."""

    layers: list[Layer]
    meets_target: bool
    left: Relation
    right: Relation


@step
def direct_matching(edges: Relation, prefer: Priority) -> Relation:
    """HUN-4 (eq. 17): each x picks its favourite y, then each y keeps its favourite x."""
    picked = edges & ~exists(z, edges(x, z) & prefer(x, z, y))
    return picked & ~exists(z, picked(z, y) & prefer(y, z, x))


@step
def layered_network(residual: Residual) -> Network:
    """HUN-5 (eq. 18): breadth first from the starts, out by spare edges and back by matched.

    A right node enters only its first layer, which ends the search without counting to 2|V|.
    """
    starts, targets, spare, matching = residual
    layers: list[Layer] = []
    left, right = starts, targets.nothing()
    frontier, matched = starts, matching.nothing()
    while not frontier.is_empty():
        layers.append(Layer(matched, frontier & spare & ~right))
        arrived = exists(x, layers[-1].spare)
        right |= arrived
        if not (arrived & targets).is_empty():
            return Network(layers, True, left, right)
        matched = arrived & matching
        frontier = exists(y, matched)
        left |= frontier
    return Network(layers, False, left, right)


@step
def backward_traverse(layers: list[Layer], targets: Relation, prefer: Priority) -> list[Layer]:
    """HUN-6 (eqs. 19-21): from the targets down, choose disjoint edges RM and RP in each layer."""
    chosen, wanted = [], targets
    for layer in reversed(layers):
        spare = direct_matching(layer.spare & wanted, prefer)
        matched = direct_matching(exists(y, spare) & layer.matched, prefer)
        chosen.append(Layer(matched, spare))
        wanted = exists(x, matched)
    return chosen[::-1]


@step
def forward_sweep(chosen: list[Layer]) -> list[Layer]:
    """HUN-7 (not in the paper): drop the paths that lost a choice and never reach layer 0."""
    kept = chosen[:1]
    for layer in chosen[1:]:
        matched = layer.matched & exists(x, kept[-1].spare)
        kept.append(Layer(matched, layer.spare & exists(y, matched)))
    return kept


@step
def update_matching(matching: Relation, paths: list[Layer]) -> Relation:
    """HUN-8 (eqs. 22-23): M + MP - RP."""
    added = union(*(layer.spare for layer in paths))
    removed = union(*(layer.matched for layer in paths))
    return (matching | added) & ~removed


def augment(residual: Residual, network: Network, prefer: Priority) -> Relation:
    """The matching after flipping a non-empty set of the network's paths."""
    chosen = backward_traverse(network.layers, residual.targets, prefer)
    return update_matching(residual.matching, forward_sweep(chosen))
