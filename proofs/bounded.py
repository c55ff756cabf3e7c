"""Accepted implies optimal, for all graphs and all real weights up to a size.

The hypotheses are what the kernel runs. The rival answer and both values come straight from
the definitions, so that no part of the goal comes from the code under proof.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product
from operator import eq
from typing import Any

import z3

from proofs.definitions import (
    degrees,
    finishing_times,
    is_bipartite_matching,
    is_finite_cut,
    leaving,
    net_out_of,
    size,
    total,
)
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import OpenGraph, Unknowns, graph_on, marking, ones
from refimpl.conditions import (
    assignment,
    cut_tree,
    flows,
    matching,
    max_flow,
    maximal_matching,
    semi_matching,
)
from refimpl.conditions.fields import Over
from refimpl.conditions.flows import Network
from refimpl.conditions.pairs import is_matching
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.terms import Terms, boolean
from refimpl.conditions.witness import in_range
from refimpl.problems.instance import Settings


def _value(u: Unknowns, problem: str, g: OpenGraph, fields: dict[str, Terms]) -> Term:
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
        g = u.bipartite_graph(3, 3)
        yield u.lists_no_pair_twice("assignment", g)
        fields = {"weight": u.numbers("weight", 9), "amount": u.truths("chosen", 9)}
        accepted, _ = u.accepted("assignment", g, fields, Settings(minimize, any_size))
        weights, edges = u.numbers_of(fields["weight"]), u.truths_of(g.is_edge)
        chosen, rival = u.truths_of(fields["amount"]), z3.BoolVector("rival", 9)
        ours, theirs = total(weights, chosen), total(weights, rival)
        no_better = theirs >= ours if minimize else theirs <= ours
        count, rival_count = size(chosen), size(rival)
        beats = (
            no_better
            if any_size
            else z3.Or(rival_count < count, z3.And(rival_count == count, no_better))
        )
        goal = z3.And(
            is_bipartite_matching(chosen, edges, g),
            _value(u, "assignment", g, fields) == ours,
            beats,
        )
        yield Obligation([*accepted, is_bipartite_matching(rival, edges, g)], goal, (count > 1,))


@theorem(
    "up to 4 by 4",
    Break(matching.is_largest, "~(tail & head)", "tail | head"),
    Break(in_range, "if part.is_set", "if False"),
    Break(matching.is_matching, "Over.RIGHT", "Over.LEFT"),
    Break(matching.is_matching, "g.sum_in(chosen) <= 1", "g.sum_in(chosen) <= 2"),
)
def an_accepted_matching_is_largest() -> Iterator[Obligation]:
    """HUN-14, HUN-16: an accepted matching is a matching of its stated size that none exceeds."""
    u = Unknowns()
    g = u.bipartite_graph(4, 4)
    yield u.lists_no_pair_twice("matching", g)
    fields = {"amount": u.truths("chosen", 16)}
    accepted, _ = u.accepted("matching", g, fields, Settings())
    edges, chosen, rival = (
        u.truths_of(g.is_edge),
        u.truths_of(fields["amount"]),
        z3.BoolVector("rival", 16),
    )
    count = size(chosen)
    goal = z3.And(
        is_bipartite_matching(chosen, edges, g),
        _value(u, "matching", g, fields) == count,
        size(rival) <= count,
    )
    yield Obligation([*accepted, is_bipartite_matching(rival, edges, g)], goal, (count > 1,))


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
    u = Unknowns()
    g, fields = u.bipartite_graph(4, 3), {"amount": u.truths("chosen", 12)}
    yield u.lists_no_pair_twice("semi-matching", g)
    accepted, _ = u.accepted("semi-matching", g, fields, Settings())
    edges, tasks = u.truths_of(g.is_edge), u.numbers_of(g.domains[Over.LEFT])
    answers = u.truths_of(fields["amount"]), z3.BoolVector("rival", 12)
    ours, theirs = (
        z3.And(*map(z3.Implies, answer, edges), *map(eq, degrees(answer, g.tails), tasks))
        for answer in answers
    )
    cost, rival_cost = (
        sum(total(slopes, [load > k for k in range(4)]) for load in degrees(answer, g.heads))
        for answer in answers
    )
    yield Obligation([*accepted, *convex, theirs], z3.And(ours, cost <= rival_cost), (cost > 0,))
    feasible = u.holding(g, semi_matching.CRITERIA.feasible(g, fields))
    stated = _value(u, "semi-matching", g, fields)
    yield Obligation(feasible, stated == finishing_times(answers[0], g), (stated > 1,))


@theorem(
    "up to 4 nodes, all real or infinite capacities",
    Break(flows.fills_cut, "~net.unlimited & ", ""),
    Break(flows.fills_cut, "flow <= 0", "flow >= 0"),
    Break(
        max_flow.MaxFlowCriteria.feasible,
        'yield from is_cut(network_of(f), f["claimed_cut"])',
        "pass",
    ),
    Break(
        max_flow.MaxFlowCriteria.optimal, 'f["amount"], f["claimed_cut"]', 'f["amount"], f["cut"]'
    ),
    Break(flows.flow_value, "net_outflow(g, flow)", "g.sum_out(flow)"),
)
def an_accepted_flow_is_greatest_and_its_cut_least() -> Iterator[Obligation]:
    """FLO-11, FLO-12, FLO-13: no flow beats an accepted one. The witness's cut has that capacity,
    and so has a cut that the answer claims, and no cut has less."""
    for claims_a_cut in (False, True):
        yield from _flow_and_cut(claims_a_cut)


def _flow_and_cut(claims_a_cut: bool) -> Iterator[Obligation]:
    u = Unknowns()
    g, fields = u.network(4)
    fields["amount"] = u.numbers("flow", 16)
    if claims_a_cut:
        fields["claimed_cut"] = u.truths("claimed_cut", 4)
    accepted, witness = u.accepted("max-flow", g, fields, Settings())
    capacities, unlimited = u.numbers_of(fields["weight"]), u.truths_of(fields["unlimited"])

    def is_flow(flow: list[Term]) -> Term:
        limits = zip(flow, capacities, unlimited, strict=True)
        return z3.And(
            *(z3.And(f >= 0, z3.Or(free, f <= c)) for f, c, free in limits),
            *(net_out_of(node, flow, g) == 0 for node in (2, 3)),
        )

    flow, rival = u.numbers_of(fields["amount"]), z3.RealVector("rival", 16)
    value, other = _value(u, "max-flow", g, fields), z3.BoolVector("other", 4)
    inside = u.truths_of(fields.get("claimed_cut", witness["cut"]))
    for goal in (
        z3.And(is_flow(flow), value == net_out_of(0, flow, g)),
        z3.And(is_finite_cut(inside, unlimited, g), total(capacities, leaving(inside, g)) == value),
        z3.Implies(is_flow(rival), net_out_of(0, rival, g) <= value),
        z3.Implies(
            is_finite_cut(other, unlimited, g), total(capacities, leaving(other, g)) >= value
        ),
    ):
        yield Obligation(accepted, goal, (value > 0,))


@theorem(
    "up to 5 nodes",
    Break(maximal_matching.is_maximal, "uses(g, chosen) >= 1", "uses(g, chosen) >= 0"),
    Break(is_matching, "uses(g, chosen)", "g.sum_out(chosen)"),
)
def an_accepted_maximal_matching_cannot_grow() -> Iterator[Obligation]:
    """MAX-13: an accepted answer is a matching of its stated size, and no other contains it."""
    u, pairs = Unknowns(), [(a, b) for a in range(5) for b in range(a, 5)]
    g = u.any_graph(pairs, 5)
    yield u.lists_no_pair_twice("maximal-matching", g)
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
            *map(z3.Implies, answer, edges),
            *(d <= 1 for d in degrees(answer * 2, [*g.tails, *g.heads])),
        )

    extends = z3.And(is_matching(rival), *map(z3.Implies, chosen, rival))
    goal = z3.And(
        is_matching(chosen),
        _value(u, "maximal-matching", g, fields) == size(chosen),
        z3.Implies(extends, z3.And(*map(z3.Implies, rival, chosen))),
    )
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
    for edges in (e for count in range(5) for e in combinations_with_replacement(pairs, count)):
        shape = graph_on(edges, ones(len(edges)), ones(4))
        conditions = [
            cut_tree.splits(shape, marking(n, len(edges)), sides[n]) for n in range(len(edges))
        ]
        claims = [
            boolean(claim)
            for condition in (cut_tree.spans(shape, 4), *conditions)
            for claim in shape.required(condition).entries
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
    g = graph_on([*pairs, *(pair[::-1] for pair in pairs)], ones(20), ones(5))
    for tree in _TREES:
        u = Unknowns()
        weight, claimed = u.numbers("weight", 10), u.numbers("claimed", 4)
        shape = graph_on(tree, ones(4), ones(5))
        weights, values = u.numbers_of(weight), u.numbers_of(claimed)
        accepted = [w >= 0 for w in weights] + u.holding(shape, [cut_tree.spans(shape, 5)])
        for edge, (a, b) in enumerate(tree):
            side, flow = u.truths(f"side{edge}", 5), u.numbers(f"flow{edge}", 20)
            net = Network(
                Terms([*weight.entries] * 2), Terms([0] * 20), marking(a, 5), marking(b, 5)
            )
            accepted += u.holding(shape, [cut_tree.splits(shape, marking(edge, 4), side)])
            accepted += u.holding(
                g, cut_tree.is_minimum_cut(g, net, side, flow, Terms([claimed.entries[edge]]))
            )
        # Any cut between two nodes parts the ends of some edge on their path.
        inside = z3.BoolVector("inside", 5)
        cut = total(weights, [inside[a] != inside[b] for a, b in pairs])
        parted = [inside[a] != inside[b] for a, b in tree]
        goals = [z3.Implies(parted[e], cut >= values[e]) for e in range(4)]
        goals += [
            z3.Implies(z3.And([parted[f] == (f == e) for f in range(4)]), cut == values[e])
            for e in range(4)
        ]
        yield Obligation(accepted, z3.And(goals), (values[0] > 0,))
