"""Soundness and fairness of the conditions for capacities, and for a price on free nodes."""

from collections.abc import Iterator
from itertools import product
from operator import le

import z3

from proofs.any_size import BY_INDUCTION, TwoAnswers
from proofs.definitions import degrees, size, total
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.unknowns import Unknowns
from refimpl.conditions import capacities, unmatched
from refimpl.conditions.assignment import AssignmentCriteria
from refimpl.conditions.fields import Over
from refimpl.conditions.terms import Terms
from refimpl.problems.instance import Settings

_OBJECTIVES = [Settings(*flags) for flags in product([False, True], repeat=2)]
_ANY_SIZE = [settings for settings in _OBJECTIVES if settings.any_size]
_SIDES = 2, 3


def _given(u: Unknowns, left: int = 1, right: int = 1) -> dict[str, Terms]:
    """What either option adds to an instance."""
    return {
        "left_places": u.counts("left_places", left),
        "right_places": u.counts("right_places", right),
        "price": u.numbers("price", 1),
    }


class _Whole:
    """An accepted answer and a rival, each measured straight from the definitions."""

    def __init__(self, criteria: AssignmentCriteria, settings: Settings) -> None:
        self.u = u = Unknowns()
        self.g = g = u.bipartite_graph(*_SIDES)
        self.criteria, self.settings, pairs = criteria, settings, len(g.tails)
        self.given = _given(u, *_SIDES) | {"weight": u.numbers("weight", pairs)}
        self.ours = self.given | {"amount": u.truths("chosen", pairs)}
        self.accepted, witness = u.accepted(criteria, g, self.ours, settings)
        self.theirs = self.given | witness | {"amount": u.truths("rival", pairs)}
        self.chosen, self.rival = (u.truths_of(f["amount"]) for f in (self.ours, self.theirs))

    def loads(self, answer: list[Term]) -> list[Term]:
        return degrees(answer, self.g.tails) + degrees(answer, self.g.heads)

    def is_allowed(self, answer: list[Term]) -> Term:
        sides = (self.u.numbers_of(self.given[f"{side}_places"]) for side in ("left", "right"))
        places = [*next(sides), *next(sides)]
        most = places if self.criteria is capacities.CRITERIA else [1] * len(places)
        are_edges = map(z3.Implies, answer, self.u.truths_of(self.g.is_edge))
        return z3.And(*are_edges, *map(le, self.loads(answer), most))

    def value(self, answer: list[Term]) -> Term:
        weight = total(self.u.numbers_of(self.given["weight"]), answer)
        if self.criteria is capacities.CRITERIA:
            return weight
        nodes = [
            n for side in (Over.LEFT, Over.RIGHT) for n in self.u.truths_of(self.g.domains[side])
        ]
        free = [z3.And(n, load == 0) for n, load in zip(nodes, self.loads(answer), strict=True)]
        return weight + total(self.u.numbers_of(self.given["price"]) * len(free), free)

    def is_sound(self) -> Obligation:
        ours, theirs = self.value(self.chosen), self.value(self.rival)
        beats = theirs >= ours if self.settings.minimize else theirs <= ours
        if not self.settings.any_size:
            more = size(self.chosen) - size(self.rival)
            beats = z3.Or(more > 0, z3.And(more == 0, beats))
        [stated] = self.u.numbers_of(self.criteria.value(self.g, self.ours))
        goal = z3.And(self.is_allowed(self.chosen), stated == ours, beats)
        return Obligation([*self.accepted, self.is_allowed(self.rival)], goal, (z3.Or(self.rival),))

    def is_fair(self) -> Obligation:
        ties = [self.is_allowed(self.rival), self.value(self.chosen) == self.value(self.rival)]
        ties += [] if self.settings.any_size else [size(self.chosen) == size(self.rival)]
        g, f, criteria = self.g, self.theirs, self.criteria
        met = self.u.holding(g, [*criteria.feasible(g, f), *criteria.proved(g, f, self.settings)])
        differs = z3.Or(*map(z3.Xor, self.chosen, self.rival))
        return Obligation([*self.accepted, *ties], z3.And(met), (differs,))


@theorem(
    "up to 2 by 3, all real weights, all whole capacities, all four objectives",
    Break(capacities.is_within_capacities, "chosen <= 1", "chosen <= 2"),
    Break(capacities.is_heaviest, "is_full[1] | (right <= 0)", "right >= 0"),
    Break(capacities.CapacityCriteria.optimal, '>= f["right_places"]', ">= 1"),
)
def an_accepted_assignment_with_capacities_is_best() -> Iterator[Obligation]:
    """It lists no pair twice, keeps to the capacities, has its stated value, and none beats it."""
    u = Unknowns()
    g = u.bipartite_graph(*_SIDES)
    yield u.lists_no_pair_twice(capacities.CRITERIA, g, _given(u, *_SIDES))
    for settings in _OBJECTIVES:
        yield _Whole(capacities.CRITERIA, settings).is_sound()


@theorem(
    "up to 2 by 3, all real weights and prices",
    Break(unmatched.is_best_at_price, "left >= price", "left >= 0"),
    Break(unmatched.PriceCriteria.value, " + on_right", ""),
)
def an_accepted_assignment_with_a_price_is_best() -> Iterator[Obligation]:
    """It is a matching, its value counts each free node's price, and none beats it."""
    for settings in _ANY_SIZE:
        yield _Whole(unmatched.CRITERIA, settings).is_sound()


@theorem(
    "up to 2 by 3, all real weights and prices, all whole capacities",
    Break(capacities.is_heaviest, "left >= 0", "left >= g.sum_out(chosen)"),
    Break(unmatched.is_best_at_price, "left >= price", "left >= price + g.sum_out(chosen)"),
)
def one_witness_fits_every_optimum_with_options() -> Iterator[Obligation]:
    """An allowed answer that ties with an accepted one meets the conditions under its witness."""
    yield from (_Whole(capacities.CRITERIA, settings).is_fair() for settings in _OBJECTIVES)
    yield from (_Whole(unmatched.CRITERIA, settings).is_fair() for settings in _ANY_SIZE)


@theorem(
    BY_INDUCTION,
    Break(capacities.is_heaviest, "allowed <= gain", "allowed >= gain"),
    Break(capacities.is_largest, "cover[0].implies(is_full[0])", "cover[0] >= 0"),
    Break(unmatched.is_best_at_price, "right >= price", "right >= right"),
)
def the_options_are_sound_at_any_size() -> Iterator[Obligation]:
    """The local facts hold with capacities, for labels and covers. With a price they hold of each
    label less the price, since a pair takes the place of two free nodes."""
    cases = [(capacities, s) for s in _OBJECTIVES] + [(unmatched, s) for s in _ANY_SIZE]
    for option, settings in cases:
        at, sign = TwoAnswers(option.CRITERIA, settings, _given), -1 if settings.minimize else 1
        price = sign * at.number(at.given["price"]) if option is unmatched else 0
        gain = sign * at.weight - (2 * price if settings.any_size else at.number("offset"))
        facts = [(gain, at.number("left_labels") - price, at.number("right_labels") - price)]
        if not settings.any_size:
            facts.append((1, at.number("left_cover"), at.number("right_cover")))
        for each, p, q in facts:
            yield from at.obligations(
                each * at.d <= (p + q) * at.d, p * at.d_out <= 0, q * at.d_in <= 0
            )
