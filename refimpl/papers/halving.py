"""Halving every degree of a bipartite graph: Algorithms 2 and 3 of Bollig and Pröger.

An undirected edge is two opposite arcs. Long paths are walked by iterative squaring.
"""

from typing import NamedTuple

from refimpl.papers.steps import step
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists, forall
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable, theta, v, w, x, xi, y, z


class Trails(NamedTuple):
    """Relations between arcs (v, w) and (x, y) of one trail."""

    reachable: Relation
    distances: list[Relation]  # DIST_1, DIST_2, ...: 2, 4, ... arcs further on


def codes(graph: Relation, *variables: Variable) -> list[Table]:
    return [Table.code(graph.space, variable) for variable in variables]


@step
def neighbour_order(edges: Relation, prefer: Priority) -> Relation:
    """MAX-3 (Algorithm 2, step 1): ORDER(x, y, z), z comes next after y among x's neighbours."""
    between = exists(xi, edges(x, xi) & prefer(x, y, xi) & prefer(x, xi, z))
    return edges(x, y) & edges(x, z) & prefer(x, y, z) & ~between


@step
def calculate_pairing(edges: Relation, prefer: Priority) -> Relation:
    """MAX-4 (Algorithm 2, steps 2-4): pair x's first neighbour with its second, and so on."""
    order = distance = neighbour_order(edges, prefer)
    red = edges & ~exists(xi, edges(x, xi) & prefer(x, xi, y))
    for _ in range(edges.space.bits):
        distance = exists(xi, distance(x, y, xi) & distance(x, xi, z))
        red |= exists(xi, red(x, xi) & distance(x, xi, y))
    return (order & red) | (order(x, z, y) & red(x, z))


@step
def trails(pairing: Relation) -> Trails:
    """MAX-5 (Algorithm 3, steps 1-2): an arc is followed by the one that it is paired with."""

    def squared(steps: Relation) -> Relation:
        return exists((xi, theta), steps(v, w, xi, theta) & steps(xi, theta, x, y))

    at_v, at_w, at_x, at_y = codes(pairing, v, w, x, y)
    successor = pairing(y, x, z)
    distances = [(at_w == at_x) & successor(v, w, y)]
    reachable = ((at_v == at_x) & (at_w == at_y)) | distances[0]
    while True:
        before, reachable = reachable, reachable | squared(reachable)
        distances.append(squared(distances[-1]))
        if reachable.same_as(before):
            return Trails(reachable, distances[1:])


@step
def first_red_edges(edges: Relation, reachable: Relation, prefer: Priority) -> Relation:
    """MAX-6 (Algorithm 3, step 3): on each trail, edges at its least node, in one direction only.

    "Least" is by code under either priority function, since it must not depend on the base.
    """
    at_x, at_xi, at_theta = codes(edges, x, xi, theta)
    least_so_far = forall((xi, theta), ~(reachable(xi, theta, x, y) & (at_xi < at_x)))
    least_from_here = forall((theta, xi), ~(reachable(theta, xi, y, x) & (at_theta < at_x)))
    enters_x = reachable(x, y, xi, x) | reachable(xi, x, x, y)
    red = edges & least_so_far & least_from_here & forall(xi, ~enters_x | prefer(x, y, xi))
    return red | red(y, x)


@step
def halve(edges: Relation, prefer: Priority) -> Relation:
    """MAX-7 (Algorithm 3, steps 4-5): colour every other edge of each trail red, and delete it."""
    reachable, distances = trails(calculate_pairing(edges, prefer))
    red = first_red_edges(edges, reachable, prefer)
    for distance in distances:
        red |= exists((v, w), red(v, w) & distance)
    return edges & ~red & ~red(y, x)
