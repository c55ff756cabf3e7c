"""Maximal matching in polylogarithmically many operations: Algorithms 1 and 4.

Bollig and Pröger, "An Efficient Implicit OBDD-Based Algorithm for Maximal Matchings". Edges and
matchings are symmetric relations.
"""

from typing import NamedTuple

from refimpl.papers.halving import codes, halve
from refimpl.papers.steps import step
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists, forall
from refimpl.relations.variables import x, xi, y, z


class Maximal(NamedTuple):
    matching: Relation
    rounds: int


@step
def two_or_more_neighbours(edges: Relation) -> Relation:
    """MAX-8 (Algorithm 4, step 3)."""
    at_y, at_z = codes(edges, y, z)
    return exists(y, edges & exists(z, (at_y != at_z) & edges(x, z)))


@step
def choose_partners(
    edges: Relation, busy: Relation, partners: Relation, prefer: Priority
) -> Relation:
    """MAX-9 (Algorithm 4, step 4): x's favourite neighbour of degree 1 replaces its partner."""
    leaves = edges & ~busy(y)
    favourite = leaves & ~exists(z, leaves(x, z) & prefer(x, z, y))
    return (partners & ~exists(z, favourite(x, z))) | favourite


@step
def alternate(partners: Relation) -> Relation:
    """MAX-10 (Algorithm 4, steps 7-9): mutual partners, and every other arc of each path."""
    mutual = partners & partners(y, x)
    red, distance = forall(xi, ~partners(xi, x)), partners
    for _ in range(partners.space.bits):
        distance = exists(xi, distance(x, xi) & distance(xi, y))
        red |= exists(xi, red(xi) & distance(xi, x))
    every_other = partners & red
    return mutual | every_other | every_other(y, x)


@step
def match(edges: Relation, prefer: Priority) -> Relation:
    """MAX-11 (Algorithm 4): a matching that touches at least a sixth of the edges."""
    partners = edges.nothing()
    while not edges.is_empty():
        busy = two_or_more_neighbours(edges)
        partners = choose_partners(edges, busy, partners, prefer)
        edges = halve(edges & busy(x) & busy(y), prefer)
    return alternate(partners)


@step
def take_matching(
    edges: Relation, matching: Relation, found: Relation
) -> tuple[Relation, Relation]:
    """MAX-1 (Algorithm 1, steps 4-5): delete the edges that `found` touches, and keep it."""
    touched = exists(y, found)
    return edges & ~touched(x) & ~touched(y), matching | found


@step
def find_maximal_bipartite_matching(edges: Relation, prefer: Priority) -> Maximal:
    """MAX-2 (Algorithm 1): match until no edge is left."""
    matching, rounds = edges.nothing(), 0
    while not edges.is_empty():
        edges, matching = take_matching(edges, matching, match(edges, prefer))
        rounds += 1
    return Maximal(matching, rounds)


@step
def find_maximal_matching(edges: Relation, prefer: Priority) -> Maximal:
    """MAX-12 (Theorem 1, general graphs): the edges whose ends differ in one bit are bipartite."""
    matching, rounds = edges.nothing(), 0
    at_x, at_y = codes(edges, x, y)
    for bit in range(edges.space.bits):
        crossing = at_x.field(bit, 1) != at_y.field(bit, 1)
        found = find_maximal_bipartite_matching(edges & crossing, prefer)
        edges, matching = take_matching(edges, matching, found.matching)
        rounds += found.rounds
    return Maximal(matching, rounds)
