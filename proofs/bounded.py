"""Accepted implies optimal, for all graphs and all real weights up to a size.

The hypotheses are what the kernel runs. The rival answer and both values are written here straight
from the definitions, so that no part of the goal comes from the code under proof.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product
from typing import Any

import z3

from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import Unknowns
from refimpl.conditions import (
    assignment,
    cut_tree,
    flows,
    matching,
    maximal_matching,
    semi_matching,
)
from refimpl.conditions.flows import Network
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.terms import TermGraph, Terms, boolean
from refimpl.problems.instance import Settings


def _total(amounts: Sequence[Term], chosen: Sequence[Term]) -> Term:
    return sum(z3.If(c, a, z3.RealVal(0)) for a, c in zip(amounts, chosen, strict=True))


def _degrees(chosen: Sequence[Term], ends: Sequence[int]) -> list[Term]:
    return [_total([int(end == node) for end in ends], chosen) for node in sorted(set(ends))]


def _is_matching(chosen: list[Term], edges: list[Term], g: TermGraph) -> Term:
    degrees = _degrees(chosen, g.tails) + _degrees(chosen, g.heads)
    return z3.And(*map(z3.Implies, chosen, edges), *(degree <= 1 for degree in degrees))


def _value(u: Unknowns, problem: str, g: TermGraph, fields: dict[str, Terms]) -> Term:
    criteria: Any = criteria_of(problem)
    return u.numbers_of(criteria.value(g, fields))[0] / criteria.value_divisor


@theorem(
    "up to 3 by 3, all real weights, all four objectives",
    Break(assignment.is_heaviest, "allowed >= gain", "allowed >= gain - 1"),
    Break(assignment.is_heaviest, "free_right.implies(right_labels <= 0)", "right_labels >= 0"),
    Break(assignment.gain_of, "weight * -1", "weight"),
    Break(assignment.total_weight, "weight * chosen", "chosen"),
)
def an_accepted_assignment_is_best() -> Iterator[Obligation]:
    """HUN-14, HUN-15: an accepted assignment is a matching of its stated value that none beats."""
    for minimize, any_size in product([False, True], repeat=2):
        u = Unknowns()
        g = u.complete_graph(3, 3)
        fields = {"weight": u.numbers("weight", 9), "amount": u.truths("chosen", 9)}
        accepted, _ = u.accepted("assignment", g, fields, Settings(minimize, any_size))
        weights, edges = u.numbers_of(fields["weight"]), u.truths_of(g.is_edge)
        chosen, rival = u.truths_of(fields["amount"]), z3.BoolVector("rival", 9)
        ours, theirs = _total(weights, chosen), _total(weights, rival)
        no_better = theirs >= ours if minimize else theirs <= ours
        size, rival_size = _total([1] * 9, chosen), _total([1] * 9, rival)
        beats = (
            no_better
            if any_size
            else z3.Or(rival_size < size, z3.And(rival_size == size, no_better))
        )
        goal = z3.And(
            _is_matching(chosen, edges, g), _value(u, "assignment", g, fields) == ours, beats
        )
        yield Obligation([*accepted, _is_matching(rival, edges, g)], goal, (size > 1,))


@theorem(
    "up to 4 by 4",
    Break(matching.is_largest, "~(tail & head)", "tail | head"),
    Break(matching.is_matching, "g.sum_in(chosen) <= 1", "g.sum_in(chosen) <= 2"),
)
def an_accepted_matching_is_largest() -> Iterator[Obligation]:
    """HUN-14, HUN-16: an accepted matching is a matching of its stated size that none exceeds."""
    u = Unknowns()
    g = u.complete_graph(4, 4)
    fields = {"amount": u.truths("chosen", 16)}
    accepted, _ = u.accepted("matching", g, fields, Settings())
    edges, chosen, rival = (
        u.truths_of(g.is_edge),
        u.truths_of(fields["amount"]),
        z3.BoolVector("rival", 16),
    )
    size = _total([1] * 16, chosen)
    goal = z3.And(
        _is_matching(chosen, edges, g),
        _value(u, "matching", g, fields) == size,
        _total([1] * 16, rival) <= size,
    )
    yield Obligation([*accepted, _is_matching(rival, edges, g)], goal, (size > 1,))


@theorem(
    "up to 4 tasks and 3 machines, every convex cost",
    Break(semi_matching.is_balanced, "load.equals(levels + 1)", "load.equals(levels + 2)"),
    Break(semi_matching.is_balanced, "<= level)", "<= level + 1)"),
    Break(semi_matching.twice_the_cost, "load + 1", "load + 2"),
)
def an_accepted_semi_matching_is_best_for_every_convex_cost() -> Iterator[Obligation]:
    """SEM-7, SEM-8: no semi-matching has a lower sum of f(load), for any convex f."""
    slopes = z3.RealVector("slope", 4)
    convex = [slopes[k] <= slopes[k + 1] for k in range(3)]
    for tasks in range(1, 5):
        u = Unknowns()
        g = u.complete_graph(tasks, 3)
        fields = {"amount": u.truths("chosen", 3 * tasks)}
        accepted, _ = u.accepted("semi-matching", g, fields, Settings())
        edges, answers = (
            u.truths_of(g.is_edge),
            [u.truths_of(fields["amount"]), z3.BoolVector("rival", 3 * tasks)],
        )
        ours, theirs = (
            z3.And(*map(z3.Implies, answer, edges), *(d == 1 for d in _degrees(answer, g.tails)))
            for answer in answers
        )
        cost, rival_cost = (
            sum(_total(slopes, [load > k for k in range(4)]) for load in _degrees(answer, g.heads))
            for answer in answers
        )
        yield Obligation([*accepted, *convex, theirs], z3.And(ours, cost <= rival_cost))
        finishing_times = [slope == k + 1 for k, slope in enumerate(slopes)]
        yield Obligation(
            [*accepted, *finishing_times], _value(u, "semi-matching", g, fields) == cost
        )


def _marking(node: int, size: int) -> Terms:
    return Terms([int(other == node) for other in range(size)])


@theorem(
    "up to 4 nodes, all real or infinite capacities",
    Break(flows.fills_cut, "~net.unlimited & ", ""),
    Break(flows.fills_cut, "flow <= 0", "flow >= 0"),
    Break(flows.flow_value, "net_outflow(g, flow)", "g.sum_out(flow)"),
)
def an_accepted_flow_is_greatest_and_its_cut_least() -> Iterator[Obligation]:
    """FLO-11, FLO-12, FLO-13: no flow beats an accepted one, and its cut has that capacity."""
    u = Unknowns()
    g = u.complete_graph(4, 4)
    fields = {
        "weight": u.numbers("capacity", 16),
        "unlimited": u.truths("unlimited", 16),
        "amount": u.numbers("flow", 16),
    }
    fields |= {"is_source": _marking(0, 4), "is_sink": _marking(1, 4)}
    accepted, witness = u.accepted("max-flow", g, fields, Settings())
    capacities, unlimited = u.numbers_of(fields["weight"]), u.truths_of(fields["unlimited"])
    arcs, inside = list(zip(g.tails, g.heads, strict=True)), u.truths_of(witness["cut"])

    def net(flow: list[Term], node: int) -> Term:
        return sum(f * ((a == node) - (b == node)) for f, (a, b) in zip(flow, arcs, strict=True))

    def is_flow(flow: list[Term]) -> Term:
        limits = zip(flow, capacities, unlimited, strict=True)
        return z3.And(
            *(z3.And(f >= 0, z3.Or(free, f <= c)) for f, c, free in limits),
            net(flow, 2) == 0,
            net(flow, 3) == 0,
        )

    flow, rival = u.numbers_of(fields["amount"]), z3.RealVector("rival", 16)
    value, cut = (
        _value(u, "max-flow", g, fields),
        _total(capacities, [z3.And(inside[a], z3.Not(inside[b])) for a, b in arcs]),
    )
    goal = z3.And(is_flow(flow), value == net(flow, 0), value == cut, net(rival, 0) <= value)
    yield Obligation([*accepted, is_flow(rival)], goal, (value > 0,))
    other = [True, False, *z3.Bools("has_2 has_3")]
    leaving = [z3.And(other[a], z3.Not(other[b])) for a, b in arcs]
    is_finite = z3.Not(z3.Or([z3.And(*both) for both in zip(leaving, unlimited, strict=True)]))
    yield Obligation([*accepted, is_finite], _total(capacities, leaving) >= value, (value > 0,))


@theorem(
    "up to 5 nodes",
    Break(maximal_matching.is_maximal, "_uses(g, chosen) >= 1", "_uses(g, chosen) >= 0"),
    Break(maximal_matching.is_matching, "_uses(g, chosen)", "g.sum_out(chosen)"),
)
def an_accepted_maximal_matching_cannot_grow() -> Iterator[Obligation]:
    """MAX-13: an accepted answer is a matching, and no other matching contains it."""
    u, pairs = Unknowns(), [(a, b) for a in range(5) for b in range(a, 5)]
    tails, heads = zip(*pairs, strict=True)
    g = TermGraph(tails, heads, 5, 5, u.truths("edge", len(pairs)))
    fields = {
        "amount": u.truths("chosen", len(pairs)),
        "is_loop": Terms([int(a == b) for a, b in pairs]),
    }
    accepted, _ = u.accepted("maximal-matching", g, fields, Settings())
    edges, chosen, rival = (
        u.truths_of(g.is_edge),
        u.truths_of(fields["amount"]),
        z3.BoolVector("rival", len(pairs)),
    )

    def is_matching(answer: list[Term]) -> Term:
        return z3.And(
            *map(z3.Implies, answer, edges), *(d <= 1 for d in _degrees(answer * 2, tails + heads))
        )

    extends = z3.And(is_matching(rival), *map(z3.Implies, chosen, rival))
    goal = z3.And(is_matching(chosen), z3.Implies(extends, z3.And(*map(z3.Implies, rival, chosen))))
    yield Obligation(accepted, goal, (z3.Or(chosen),))


def _is_tree(edges: Sequence[tuple[int, int]], nodes: int) -> bool:
    reached = {0}
    for _ in range(nodes):
        reached |= {end for edge in edges if reached & set(edge) for end in edge}
    return len(edges) == nodes - 1 and len(reached) == nodes


@theorem(
    "up to 4 edges on 4 nodes, with loops and repeats",
    Break(cut_tree.spans, "nodes - 1", "nodes - 2"),
    Break(cut_tree.splits, "crosses.equals(this_edge)", "crosses >= this_edge"),
)
def what_is_accepted_as_a_tree_is_one() -> Iterator[Obligation]:
    """CUT-7: whatever sides are offered, only a spanning tree meets the conditions on shape."""
    u, accepted = Unknowns(), {True: list[str](), False: list[str]()}
    sides, pairs = (
        [u.truths(f"side{n}", 4) for n in range(4)],
        list(combinations_with_replacement(range(4), 2)),
    )
    for edges in (e for size in range(5) for e in combinations_with_replacement(pairs, size)):
        shape = TermGraph(
            [a for a, _ in edges], [b for _, b in edges], 4, 4, Terms([1] * len(edges))
        )
        conditions = [
            cut_tree.splits(shape, _marking(n, len(edges)), sides[n]) for n in range(len(edges))
        ]
        claims = [
            boolean(e) for c in (cut_tree.spans(shape, 4), *conditions) for e in c.holds.entries
        ]
        accepted[_is_tree(edges, 4)].append(f"(and true {' '.join(claims)})")
    trees, others = (u.parsed(accepted[is_tree]) for is_tree in (True, False))
    yield Obligation([], z3.Not(z3.Or(others)))
    yield Obligation([z3.Or(trees)], z3.Not(z3.Or(others)))  # so some tree is accepted


_TREES = (  # every shape on five nodes; the weights are unknown, so names do not matter
    [(0, 1), (1, 2), (2, 3), (3, 4)],
    [(0, 1), (0, 2), (0, 3), (0, 4)],
    [(0, 1), (0, 2), (0, 3), (3, 4)],
)


@theorem(
    "up to 5 nodes, all real weights",
    Break(cut_tree.is_minimum_cut, "yield from fills_cut(g, net, flow, side)", "pass"),
    Break(cut_tree.is_minimum_cut, "yield from is_flow(g, net, flow)", "pass"),
    Break(cut_tree.splits, "crosses.equals(this_edge)", "crosses >= this_edge"),
)
def an_accepted_tree_gives_every_minimum_cut() -> Iterator[Obligation]:
    """CUT-8: no cut between two nodes is lighter than the lightest edge on their path, and
    each tree edge weighs what its own split does."""
    pairs = list(combinations(range(5), 2))
    tails, heads = zip(*pairs, *(pair[::-1] for pair in pairs), strict=True)
    for tree in _TREES:
        u = Unknowns()
        weight, claimed = u.numbers("weight", 10), u.numbers("claimed", 4)
        g = TermGraph(tails, heads, 5, 5, Terms([1] * 20))
        shape = TermGraph([a for a, _ in tree], [b for _, b in tree], 5, 5, Terms([1] * 4))
        weights, values = u.numbers_of(weight), u.numbers_of(claimed)
        accepted = [w >= 0 for w in weights] + u.holding([cut_tree.spans(shape, 5)])
        for edge, (a, b) in enumerate(tree):
            side, flow = u.truths(f"side{edge}", 5), u.numbers(f"flow{edge}", 20)
            net = Network(
                Terms([*weight.entries] * 2), Terms([0] * 20), _marking(a, 5), _marking(b, 5)
            )
            accepted += u.holding([cut_tree.splits(shape, _marking(edge, 4), side)])
            accepted += u.holding(
                cut_tree.is_minimum_cut(g, net, side, flow, Terms([claimed.entries[edge]]))
            )
        # Any cut between two nodes parts the ends of some edge on their path.
        inside = z3.BoolVector("inside", 5)
        cut = _total(weights, [inside[a] != inside[b] for a, b in pairs])
        parted = [inside[a] != inside[b] for a, b in tree]
        goals = [z3.Implies(parted[e], cut >= values[e]) for e in range(4)]
        goals += [
            z3.Implies(z3.And([parted[f] == (f == e) for f in range(4)]), cut == values[e])
            for e in range(4)
        ]
        yield Obligation(accepted, z3.And(goals), (values[0] > 0,))
