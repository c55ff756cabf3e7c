"""Accepted implies optimal, for matchings in any graph.

For any size, the argument of `any_size.py` gains one more kind of price: a label z on a set. A pair
is also allowed z for each set that holds it, and at each set z times the sum of d within it is at
most 0. The bounded theorems take every set of nodes at once, whether odd, nested or neither.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, combinations_with_replacement, product
from typing import Any

import z3

from proofs.any_size import BY_INDUCTION, OnePair
from proofs.definitions import size, total
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import OpenGraph, Pairs, Unknowns, graph_on, ones
from refimpl.conditions import general_matching, pairs
from refimpl.conditions.exact import ExactGraph
from refimpl.conditions.fields import Over
from refimpl.conditions.general_matching import is_full, odd_sets, set_fields
from refimpl.conditions.general_matching.listed_sets import listing
from refimpl.conditions.general_matching.odd_sets import Family
from refimpl.conditions.terms import Terms
from refimpl.problems.edges import indices
from refimpl.problems.general_matching import NONE
from refimpl.problems.instance import Settings

CRITERIA: Any = general_matching.CRITERIA
OBJECTIVES = [Settings(*flags) for flags in product([False, True], repeat=2)]
NESTED = vars(Family)["nested"].__func__


def _known(ends: Pairs, nodes: int) -> ExactGraph:
    tails, heads = (indices([pair[end] for pair in ends]) for end in (0, 1))
    return ExactGraph(tails, heads, nodes, nodes, odd_sets.ones(len(ends)))


def _node_parts(u: Unknowns, nodes: int) -> dict[str, Terms]:
    lengths = {"labels": nodes, "barrier": nodes, "offset": 1}
    return {name: u.numbers(name, length) for name, length in lengths.items()}


class _Whole:
    """Any graph on these nodes, with any witness on any of their sets."""

    def __init__(self, nodes: int, settings: Settings) -> None:
        self.u, self.settings, self.nodes = Unknowns(), settings, range(nodes)
        self.ends = [(0, 0), *combinations(self.nodes, 2)]
        u, count = self.u, len(self.ends)
        sets = [each for k in range(1, nodes + 1) for each in combinations(self.nodes, k)]
        self.sets = listing(_known(self.ends, nodes), sets)
        g = graph_on(self.ends, u.truths("edge", count), ones(nodes))
        self.g: OpenGraph = replace(g, domains={**g.domains, Over.SETS: ones(len(sets))})
        self.on_sets = {"odd_sets": u.numbers("z", len(sets)), "pieces": u.truths("p", len(sets))}
        self.fields = _node_parts(u, nodes) | {
            "weight": u.numbers("weight", count),
            "is_loop": Terms([int(a == b) for a, b in self.ends]),
        }
        self.chosen, self.rival = u.truths("chosen", count), u.truths("rival", count)
        self.weights = u.numbers_of(self.fields["weight"])

    def accepts(self, answer: Terms) -> list[Term]:
        f = self.fields | {"amount": answer}
        for name, numbers in self.on_sets.items():
            f |= set_fields(self.u, name, self.sets, numbers, answer)
        conditions = [*CRITERIA.feasible(self.g, f), *CRITERIA.proved(self.g, f, self.settings)]
        return self.u.holding(self.g, conditions)

    def is_matching(self, answer: Terms) -> Term:
        chosen, edges = self.u.truths_of(answer), self.u.truths_of(self.g.is_edge)
        uses = (total([pair.count(node) for pair in self.ends], chosen) for node in self.nodes)
        return z3.And(*map(z3.Implies, chosen, edges), *(count <= 1 for count in uses))

    def rank(self, answer: Terms) -> tuple[Term, Term]:
        """What the objective compares: first the size, if that counts, and then the gain."""
        chosen = self.u.truths_of(answer)
        count = z3.RealVal(0) if self.settings.any_size else size(chosen)
        return count, total(self.weights, chosen) * (-1 if self.settings.minimize else 1)


@theorem(
    "up to 5 nodes, all real weights, any sets, all four objectives",
    Break(is_full, "+ 1 >= size", "+ 2 >= size"),
    Break(general_matching.is_largest, "counted <= 1", "counted <= 2"),
    Break(general_matching.is_heaviest, "allowed >= gain", "allowed >= gain - 1"),
    Break(listing, "holds[g.tails] & holds[g.heads]", "holds[g.tails] | holds[g.heads]"),
    Break(pairs.uses, " + g.sum_in(chosen)", ""),
)
def an_accepted_general_matching_is_best() -> Iterator[Obligation]:
    """GEN-8, GEN-9: an accepted answer is a matching of its stated value that none beats."""
    for settings in OBJECTIVES:
        yield from _is_best(_Whole(5, settings))


def _is_best(at: _Whole) -> Iterator[Obligation]:
    yield at.u.lists_no_pair_twice("general-matching", at.g)
    (count, gain), (rival_count, rival_gain) = at.rank(at.chosen), at.rank(at.rival)
    [value] = at.u.numbers_of(CRITERIA.value(at.g, at.fields | {"amount": at.chosen}))
    chosen = at.u.truths_of(at.chosen)
    for goal in (
        z3.And(at.is_matching(at.chosen), value == total(at.weights, chosen)),
        rival_count <= count,
        z3.Implies(rival_count == count, rival_gain <= gain),
    ):
        hypotheses = [*at.accepts(at.chosen), at.is_matching(at.rival)]
        yield Obligation(hypotheses, goal, (size(chosen) > 0,))


@theorem(
    "up to 5 nodes, all real weights, any sets",
    Break(general_matching.is_heaviest, "labels >= 0", "labels >= g.sum_out(chosen)"),
)
def one_witness_fits_every_best_general_matching() -> Iterator[Obligation]:
    """GEN-8, GEN-9: a matching that ties with an accepted one is accepted with the same witness."""
    for at in (_Whole(5, settings) for settings in OBJECTIVES):
        ties = [a == b for a, b in zip(at.rank(at.chosen), at.rank(at.rival), strict=True)]
        differs = z3.Not(z3.And(at.u.truths_of(at.chosen.equals(at.rival))))
        hypotheses = [*at.accepts(at.chosen), at.is_matching(at.rival), *ties]
        yield Obligation(hypotheses, z3.And(at.accepts(at.rival)), (differs,))


def _sets_of(innermost: Sequence[int], parents: Sequence[int]) -> list[list[int]]:
    sets: list[list[int]] = [[] for _ in parents]
    for node, start in enumerate(innermost):
        at = start
        while at != NONE:
            sets[at].append(node)
            at = parents[at]
    return sets


@theorem(
    "every forest of 5 sets; all real labels and amounts",
    Break(NESTED, "jumps[:-1]", "jumps[:1]"),
    Break(Family.around, "on_sets + climb", "climb"),
)
def a_forest_adds_up_as_its_sets_do() -> Iterator[Obligation]:
    """Sums along a forest are the sums over the sets that it stands for."""
    u, innermost = Unknowns(), [NONE, *range(5)]
    ends = list(combinations_with_replacement(range(6), 2))
    g, labels, amounts = _known(ends, 6), u.numbers("z", 5), u.numbers("amount", len(ends))
    z, x, goals = u.numbers_of(labels), u.numbers_of(amounts), []
    for parents in product(*([NONE, *range(at + 1, 5)] for at in range(5))):
        family, sets = (
            Family.nested(g, indices(innermost), indices(parents)),
            _sets_of(innermost, parents),
        )
        holds = [[{*pair} <= {*each} for each in sets] for pair in ends]
        found = [*family.around(u, labels).entries, *family.within(u, amounts).entries]
        true = [sum(z[s] for s in range(5) if row[s]) for row in holds]
        true += [sum(x[e] for e, row in enumerate(holds) if row[s]) for s in range(5)]
        goals += [a == b for a, b in zip(u.numbers_of(Terms(found)), true, strict=True)]
    yield Obligation([], z3.And(goals))


@theorem(BY_INDUCTION, Break(listing, "holds[g.tails] & holds[g.heads]", "holds[g.tails]"))
def a_set_holds_at_most_half_as_many_pairs_as_nodes() -> Iterator[Obligation]:
    """Adding pairs one at a time keeps twice those within a set at most the uses of its nodes, and
    keeps the set's label times those within it equal to what the pairs are allowed for it."""
    for members in ([], [0], [1], [0, 1]):
        u = Unknowns()
        g, family = OnePair.of(u, bipartite=False), listing(_known([(0, 1)], 2), [members])
        amount, label = u.counts("amount", 1), u.numbers("z", 1)
        uses = u.numbers_of(pairs.uses(g, amount))
        before = u.numbers_of(g.rest("out", amount) + g.rest("in", amount))
        [more], [z] = u.numbers_of(family.within(u, amount)), u.numbers_of(label)
        within, others = z3.Reals("within others")
        yield Obligation(
            [2 * within <= others + sum(before[v] for v in members)],
            2 * (within + more) <= others + sum(uses[v] for v in members),
        )
        yield Obligation([], z * more == u.numbers_of(family.around(u, label) * amount)[0])


class _AtOnePair:
    """An accepted answer and a feasible rival: at one pair, its ends, and one set of any size."""

    def __init__(self, settings: Settings) -> None:
        self.u = u = Unknowns()
        g = OnePair.of(u, bipartite=False)
        g = replace(g, domains={**g.domains, Over.SETS: ones(1)})
        chosen, rival = u.counts("chosen", 1), u.counts("rival", 1)
        nodes, within, rival_within = (u.counts(name, 1) for name in ("k", "ours", "theirs"))
        self.f = _node_parts(u, 2) | {
            **{name: u.numbers(name, 1) for name in ("weight", "odd_sets", "odd_sets_around")},
            **dict.fromkeys(("odd_sets_full", "pieces_full"), is_full(nodes, within)),
            "pieces": u.truths("piece", 1),
            "pieces_around": u.counts("pieces_around", 1),
            "is_loop": Terms([0]),
            "amount": chosen,
        }
        conditions = [*CRITERIA.feasible(g, self.f), *CRITERIA.proved(g, self.f, settings)]
        self.facts = u.holding(g, [*conditions, *CRITERIA.feasible(g, {"amount": rival})])
        self.facts += u.truths_of(rival_within * 2 <= nodes) + u.truths_of(g.domains[Over.LEFT])
        for answer, way in product((chosen, rival), ("out", "in")):
            for count in u.numbers_of(g.rest(way, answer)):
                self.facts += [count >= 0, count == z3.ToReal(z3.Int(f"count{len(self.facts)}"))]
        [self.d], [self.d_within] = map(u.numbers_of, (rival - chosen, rival_within - within))
        self.d_uses = u.numbers_of(pairs.uses(g, rival) - pairs.uses(g, chosen))

    def number(self, name: str) -> Term:
        return self.u.numbers_of(self.f[name])[0]

    def obligations(self, gain: Term, on_nodes: str, on_sets: str) -> Iterator[Obligation]:
        p, q = self.u.numbers_of(self.f[on_nodes])
        for goal in (
            gain * self.d <= (p + q + self.number(f"{on_sets}_around")) * self.d,
            p * self.d_uses[0] <= 0,
            q * self.d_uses[1] <= 0,
            self.number(on_sets) * self.d_within <= 0,
        ):
            yield Obligation(self.facts, goal, (self.d != 0,))


@theorem(
    BY_INDUCTION,
    Break(general_matching.is_heaviest, "allowed <= gain", "allowed >= gain"),
    Break(general_matching.is_heaviest, 'f["odd_sets"] >= 0', 'f["odd_sets"] >= -1'),
    Break(is_full, "+ 1 >= size", "+ 2 >= size"),
)
def labels_on_odd_sets_are_sound() -> Iterator[Obligation]:
    """GEN-9: no matching gains more than an accepted one, plus the offset for each extra pair."""
    for settings in OBJECTIVES:
        at = _AtOnePair(settings)
        gain = at.number("weight") * (-1 if settings.minimize else 1)
        offset = 0 if settings.any_size else at.number("offset")
        yield from at.obligations(gain - offset, "labels", "odd_sets")


@theorem(
    BY_INDUCTION, Break(general_matching.is_largest, "barrier <= uses(g, chosen)", "barrier <= 1")
)
def a_tutte_berge_set_is_sound() -> Iterator[Obligation]:
    """GEN-8: no matching is larger than one that is accepted under the rule on size."""
    yield from _AtOnePair(Settings()).obligations(1, "barrier", "pieces")
