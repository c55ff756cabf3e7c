"""Accepted implies optimal, for graphs of any size, by weak duality and induction.

Let d be a rival's amount less the accepted amount on each pair, and give the nodes prices p and q.
`sums_follow_from_local_facts` shows by induction that if

    at each pair (u, v):  the rival's extra gain <= (p(u) + q(v)) * d
    at each node:         p * (the sum of d out of it) + q * (the sum of d into it) <= 0

then the rival gains nothing in all. The other theorems derive these local facts from the real
conditions, run on one pair and its ends, with the rest of the graph adding unknowns to each sum.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product

import z3

from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import OpenGraph, Unknowns, criteria_for
from refimpl.conditions import assignment, cut_tree, flows, matching, semi_matching
from refimpl.conditions.fields import Over
from refimpl.conditions.flows import Network
from refimpl.conditions.terms import TermGraph, Terms
from refimpl.problems.instance import Settings

BY_INDUCTION = "any size, by induction"


@dataclass(frozen=True, eq=False)
class OnePair(OpenGraph):
    unknowns: Unknowns
    rests: dict[str, Terms] = field(default_factory=dict)

    @classmethod
    def of(cls, u: Unknowns, *, bipartite: bool) -> "OnePair":
        g = u.any_graph([(0, 0)], 1, 1) if bipartite else u.any_graph([(0, 1)], 2)
        return cls(**vars(g), unknowns=u)

    def rest(self, way: str, on_pairs: Terms) -> Terms:
        key = f"{way} {on_pairs.entries}"
        if key not in self.rests:
            self.rests[key] = self.unknowns.numbers(f"rest{len(self.rests)}", self.left_size)
        return self.rests[key]

    def sum_out(self, on_pairs: Terms) -> Terms:
        return super().sum_out(on_pairs) + self.rest("out", on_pairs)

    def sum_in(self, on_pairs: Terms) -> Terms:
        return super().sum_in(on_pairs) + self.rest("in", on_pairs)


class TwoAnswers:
    """An accepted list of pairs and a feasible rival, at one pair."""

    def __init__(
        self,
        problem: object,
        settings: Settings,
        more_fields: Callable[[Unknowns], dict[str, Terms]] = lambda _: {},
    ) -> None:
        self.u = u = Unknowns()
        self.given = more_fields(u)
        self.g = g = OnePair.of(u, bipartite=True)
        self.chosen, rival, weight = (
            u.counts("chosen", 1),
            u.counts("rival", 1),
            u.numbers("weight", 1),
        )
        self.facts, self.witness = u.accepted(
            problem, g, self.given | {"amount": self.chosen, "weight": weight}, settings
        )
        self.facts += u.holding(
            g, criteria_for(problem).feasible(g, self.given | {"amount": rival})
        )
        for answer, way in product((self.chosen, rival), ("out", "in")):
            count = self.number(g.rest(way, answer))
            self.facts += [count >= 0, count == z3.ToReal(z3.Int(f"count{len(self.facts)}"))]
        self.weight, self.d = self.number(weight), self.number(rival - self.chosen)
        left, right = g.domains[Over.LEFT], g.domains[Over.RIGHT]
        self.d_out = self.number((g.sum_out(rival) - g.sum_out(self.chosen)) * left)
        self.d_in = self.number((g.sum_in(rival) - g.sum_in(self.chosen)) * right)
        self.ends_exist = u.truths_of(left & right)[0]

    def number(self, values: Terms | str) -> Term:
        return self.u.numbers_of(self.witness[values] if isinstance(values, str) else values)[0]

    def obligations(self, *goals: Term) -> Iterator[Obligation]:
        """Sums run over the nodes that exist, so no answer may use another."""
        for goal in (z3.Or(self.ends_exist, self.d == 0), *goals):
            yield Obligation(self.facts, goal, (self.d != 0,))


@theorem(BY_INDUCTION, Break(TermGraph.sum_in, "self.heads", "self.tails"))
def sums_follow_from_local_facts() -> Iterator[Obligation]:
    """Adding pairs one at a time keeps the gain at most the sum over nodes of price times degree,
    and adding nodes one at a time keeps that sum at most 0."""
    u = Unknowns()
    g, d, p, q = (
        OnePair.of(u, bipartite=False),
        u.numbers("d", 1),
        u.numbers("p", 2),
        u.numbers("q", 2),
    )
    without = sum(u.numbers_of(p * g.rest("out", d) + q * g.rest("in", d)))
    first, second = u.numbers_of(p * g.sum_out(d) + q * g.sum_in(d))
    [allowed] = u.numbers_of((g.at_tail(p) + g.at_head(q)) * d)
    gain, extra, others = z3.Reals("gain extra others")
    yield Obligation(
        [gain <= others + without, extra <= allowed], gain + extra <= others + first + second
    )
    yield Obligation([others <= 0, first <= 0], others + first <= 0)


@theorem(
    BY_INDUCTION,
    Break(assignment.is_heaviest, "allowed <= gain", "allowed >= gain"),
    Break(assignment.is_heaviest, "left_labels >= 0", "left_labels <= left_labels"),
)
def a_feasible_labeling_is_sound() -> Iterator[Obligation]:
    """HUN-15: no matching gains more than an accepted one, plus the offset for each extra pair."""
    for minimize, any_size in product([False, True], repeat=2):
        at = TwoAnswers("assignment", Settings(minimize, any_size))
        gain = (-at.weight if minimize else at.weight) - (0 if any_size else at.number("offset"))
        p, q = at.number("left_labels"), at.number("right_labels")
        yield from at.obligations(
            gain * at.d <= (p + q) * at.d, p * at.d_out <= 0, q * at.d_in <= 0
        )


@theorem(
    BY_INDUCTION, Break(matching.is_largest, "left_cover <= g.sum_out(chosen)", "left_cover <= 1")
)
def a_koenig_cover_is_sound() -> Iterator[Obligation]:
    """HUN-16: no matching is larger than one that is accepted, alone or as an assignment."""
    for problem in ("matching", "assignment"):
        at = TwoAnswers(problem, Settings())
        p, q = at.number("left_cover"), at.number("right_cover")
        yield from at.obligations(at.d <= (p + q) * at.d, p * at.d_out <= 0, q * at.d_in <= 0)


@theorem(
    BY_INDUCTION + "; the step from thresholds to convex costs is textbook",
    Break(semi_matching.is_balanced, "load.equals(levels) |", "(load <= levels) |"),
    Break(semi_matching.is_balanced, "<= level)", ">= level)"),
)
def levels_are_sound_for_every_convex_cost() -> Iterator[Obligation]:
    """SEM-8: for each whole t, an accepted semi-matching has the least total load above t.
    A convex cost is a linear one plus a non-negative mix of these."""
    at, t = TwoAnswers("semi-matching", Settings()), z3.Real("t")
    own = at.g.at_head(at.witness["levels"]) * at.chosen
    unplaced_elsewhere = at.number(at.g.rest("out", at.chosen)) == 0
    at.facts.append(z3.Implies(unplaced_elsewhere, at.number(at.g.rest("out", own)) == 0))
    task, machine = (at.number(level) >= t for level in (at.g.sum_out(own), "levels"))
    load = at.number(at.g.sum_in(at.chosen))
    above, rival_above = (z3.If(k > t, k - t, 0) for k in (load, load + at.d_in))
    # The gain is -[machine] * d, p = -[task] and q = 0. A machine's cost lies above its tangent.
    by_machine, by_task = (z3.If(is_high, at.d, 0) for is_high in (machine, task))
    tangent = rival_above - above >= z3.If(machine, at.d_in, 0)
    level = at.number("levels")
    fits = z3.Or(load == level, load == level + 1)
    is_machine = at.number(at.g.domains[Over.RIGHT]) == 1
    yield from at.obligations(-by_machine <= -by_task, at.d_out == 0, z3.Implies(is_machine, fits))
    yield Obligation([is_machine, fits, _not_just_above(t, level)], tangent)
    yield Obligation([], _not_just_above(*z3.Ints("whole_t whole_level")))  # a level is whole


def _not_just_above(t: Term, level: Term) -> Term:
    return z3.Or(t <= level, t >= level + 1)


def _flow_facts(
    u: Unknowns, g: OnePair, net: Network[Terms], flow: Terms, inside: Terms, accepted: list[Term]
) -> Iterator[Obligation]:
    """The gain is what the rival adds out of the source, and p = -q = [source] - [inside]."""
    rival = u.numbers("rival", 1)
    hypotheses = accepted + u.holding(g, flows.is_flow(g, net, rival))
    [d], at_source, price = (
        u.numbers_of(rival - flow),
        u.numbers_of(net.is_source),
        u.numbers_of(net.is_source - inside),
    )
    more_out = (g.sum_out(rival) - g.sum_in(rival)) - (g.sum_out(flow) - g.sum_in(flow))
    d_net = u.numbers_of(more_out * g.domains[Over.LEFT])
    for goal in (
        z3.Or(u.truths_of(g.is_edge)[0], d == 0),
        (at_source[0] - at_source[1]) * d <= (price[0] - price[1]) * d,
        price[0] * d_net[0] <= 0,
    ):
        yield Obligation(hypotheses, goal, (d != 0,))


def _network(u: Unknowns, g: OpenGraph) -> Network[Terms]:
    return Network(
        u.numbers("capacity", 1) * g.is_edge,
        u.truths("unlimited", 1) & g.is_edge,
        u.truths("source", 2),
        u.truths("sink", 2),
    )


@theorem(
    BY_INDUCTION,
    Break(flows.is_cut, "net.is_sink.implies(~inside)", "inside | ~inside"),
    Break(flows.fills_cut, "flow >= net.capacity", "flow >= 0"),
)
def a_full_cut_is_sound() -> Iterator[Obligation]:
    """FLO-13: no flow has a greater value than an accepted one."""
    u = Unknowns()
    g = OnePair.of(u, bipartite=False)
    net, flow = _network(u, g), u.numbers("flow", 1)
    fields = dict(
        zip(("weight", "unlimited", "is_source", "is_sink", "amount"), (*net, flow), strict=True)
    )
    accepted, witness = u.accepted("max-flow", g, fields, Settings())
    yield from _flow_facts(u, g, net, flow, witness["cut"], accepted)


@theorem(BY_INDUCTION, Break(cut_tree.is_minimum_cut, "yield from is_cut(net, side)", "pass"))
def each_tree_edge_has_a_greatest_flow() -> Iterator[Obligation]:
    """CUT-8: no flow between the ends of an accepted tree edge exceeds its witness."""
    u = Unknowns()
    g = OnePair.of(u, bipartite=False)
    net, flow, side = _network(u, g), u.numbers("flow", 1), u.truths("side", 2)
    accepted = u.holding(g, cut_tree.is_minimum_cut(g, net, side, flow, u.numbers("weight", 1)))
    yield from _flow_facts(u, g, net, flow, side, accepted)
