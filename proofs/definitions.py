"""Matchings, flows and cuts, straight from their definitions, for the goals of theorems."""

from collections.abc import Sequence

import z3

from proofs.theorem import Term
from proofs.unknowns import OpenGraph


def total(amounts: Sequence[Term], chosen: Sequence[Term]) -> Term:
    return sum(z3.If(c, a, z3.RealVal(0)) for a, c in zip(amounts, chosen, strict=True))


def size(chosen: Sequence[Term]) -> Term:
    return total([1] * len(chosen), chosen)


def degrees(chosen: Sequence[Term], ends: Sequence[int]) -> list[Term]:
    return [total([int(end == node) for end in ends], chosen) for node in sorted(set(ends))]


def is_bipartite_matching(chosen: list[Term], edges: list[Term], g: OpenGraph) -> Term:
    uses = degrees(chosen, g.tails) + degrees(chosen, g.heads)
    return z3.And(*map(z3.Implies, chosen, edges), *(count <= 1 for count in uses))


def finishing_times(chosen: list[Term], g: OpenGraph) -> Term:
    """A machine's k-th task is done at time k."""
    times = range(1, g.left_size + 1)
    return sum(total(times, [load >= k for k in times]) for load in degrees(chosen, g.heads))


def net_out_of(node: int, flow: Sequence[Term], g: OpenGraph) -> Term:
    arcs = zip(flow, g.tails, g.heads, strict=True)
    return sum(amount * ((a == node) - (b == node)) for amount, a, b in arcs)


def leaving(inside: Sequence[Term], g: OpenGraph) -> list[Term]:
    return [z3.And(inside[a], z3.Not(inside[b])) for a, b in zip(g.tails, g.heads, strict=True)]


def is_finite_cut(inside: Sequence[Term], unlimited: Sequence[Term], g: OpenGraph) -> Term:
    """Between nodes 0 and 1."""
    is_infinite = z3.Or([z3.And(*both) for both in zip(leaving(inside, g), unlimited, strict=True)])
    return z3.And(inside[0], z3.Not(inside[1]), z3.Not(is_infinite))
