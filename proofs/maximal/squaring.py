"""Iterative squaring marks every other member of a row: of a node's neighbours, or along a path.

The proofs number each row from 0. That such numbers exist, and are below 2 to the number of bits,
is all that they assume, and it holds because a graph is finite.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import (
    always,
    equivalent,
    is_matching,
    relation,
    same,
    table,
    within,
)
from proofs.maximal.codes import BITS, EDGES, HAS_CODES, PAIRING, PREFER, differ, with_codes
from proofs.paths import Because, Claims, here
from proofs.powers import power, two_to_the
from proofs.theorem import Break, Obligation, Term, theorem
from refimpl.papers.halving import calculate_pairing, neighbour_order
from refimpl.papers.maximal_matching import alternate
from refimpl.relations.relation import exists
from refimpl.relations.variables import Variable, w, x, xi, y, z

BY_INVARIANT = "any size, by induction over the loops"


class Rows(NamedTuple):
    """Each function takes the variable that stands for a member."""

    first: Variable
    second: Variable
    has: Callable[[Variable], Any]
    row: Callable[[Variable], Any]
    place: Callable[[Variable], Any]
    is_odd: Callable[[Variable], Any]

    def apart(self, places: Term | int, a: Variable | None = None) -> Any:
        """The second is this many places after the first, or after `a`."""
        a, b = self.first if a is None else a, self.second
        together = self.has(a) & self.has(b) & (self.row(a) == self.row(b))
        return together & (self.place(b) == self.place(a) + places)

    @property
    def parities_differ(self) -> Any:
        return differ(self.is_odd(self.first), self.is_odd(self.second))

    @property
    def evens(self) -> Any:
        return self.has(self.first) & ~self.is_odd(self.first)

    def laws(self) -> dict[str, Term]:
        has, place = self.has(self.first), self.place(self.first)
        return {
            "in range": within(has, (place >= 0) & (place < two_to_the(BITS))),
            "0 is even": within(has & (place == 0), self.evens),
            "one member a place": within(self.apart(0), same(self.first, self.second)),
            "parities alternate": within(self.apart(1), self.parities_differ),
            "no gap": self.no_gap(1),
        }

    def no_gap(self, places: Term | int) -> Term:
        is_far = self.has(self.second) & (self.place(self.second) >= places)
        return z3.Implies(places >= 0, within(is_far, exists(xi, self.apart(places, xi))))

    def has_next(self) -> Term:
        later = self.apart(self.place(self.second) - self.place(self.first))
        is_not_last = later & (self.place(self.first) < self.place(self.second))
        return within(is_not_last, exists(self.second, self.apart(1)))

    def squaring(self, s: State) -> Claims:
        stride, has = power(s.turns), self.has(self.first)
        marked = self.evens & (self.place(self.first) < 2 * stride)
        return {
            "the distance is the stride": equivalent(s.distance & has, self.apart(stride)),
            "which is even once doubled": z3.Implies(s.turns > 0, self._keeps_parity(stride)),
            "the even places below twice it are red": equivalent(s.red, marked),
        }

    def _keeps_parity(self, places: Term) -> Term:
        return always(~(self.apart(places) & self.parities_differ))

    def doubling(self, before: State, after: State) -> Claims:
        stride, doubled, laws = power(before.turns), power(after.turns), self.laws()
        here().assume(self.no_gap(stride), self.no_gap(doubled))
        distance, is_even, red = self.squaring(before).values()
        new_distance, _, new_red = self.squaring(after).values()
        known = [laws["in range"], stride >= 1, doubled == 2 * stride]
        steps = [z3.Or(before.turns > 0, stride == 1), is_even, laws["parities alternate"]]
        keeps_parity = self._keeps_parity(doubled)
        return {
            "two strides": Because(new_distance, [*known, distance, self.no_gap(stride)]),
            "keep the parity": Because(keeps_parity, [*known, *steps, self.no_gap(stride)]),
            "and colour twice as far": Because(
                new_red, [*known, red, new_distance, keeps_parity, self.no_gap(doubled)]
            ),
        }


def _neighbours(edges: Any) -> Rows:
    place, is_odd = table("place_at", x, y), relation("odd_at", x, y)
    return Rows(
        y,
        z,
        has=lambda member: edges(x, member),
        row=lambda member: table("row_at", x),
        place=lambda member: place(x, member),
        is_odd=lambda member: is_odd(x, member),
    )


def laws_of_neighbours(edges: Any) -> list[Term]:
    """They are numbered by priority."""
    rows = _neighbours(edges)
    in_order = ~differ(PREFER(x, y, z), rows.place(y) < rows.place(z))
    return [*rows.laws().values(), within(edges & edges(x, z), in_order)]


def is_pairing(pairing: Any, edges: Any) -> Claims:
    unpaired = edges & ~exists(z, pairing)
    return {
        "a pair is two edges at one node": within(pairing, edges & edges(x, z) & ~same(y, z)),
        "in either order": within(pairing, pairing(x, z, y)),
        "an edge is in at most one": within(pairing & pairing(x, y, w), same(w, z)),
        "at most one edge at a node is in none": within(unpaired & unpaired(x, z), same(y, z)),
    }


def _numbering(laws: list[Term]) -> dict[str, Any]:
    here().assume(*laws)
    return {}


def _pairs_by_place(s: State) -> Claims:
    rows, claims = _neighbours(s.edges), list(is_pairing(s.result, s.edges).values())
    opens, laws = rows.apart(1) & rows.evens, rows.laws()
    by_place = equivalent(s.result, opens | opens(x, z, y))
    in_range, from_even, one_each, alternating, no_gap = laws.values()
    last_is_left = within(s.edges & ~exists(z, s.result), ~exists(z, rows.apart(1)))
    here().assume(rows.has_next())
    return {
        "ORDER gives the next place": equivalent(s.head.order, rows.apart(1)),
        "an even place is paired with the next": by_place,
        "and with no other": Because(claims[2], [by_place, one_each, alternating]),
        "only a last place has no pair": Because(
            last_is_left, [by_place, in_range, from_even, alternating, no_gap]
        ),
        "and there is one such": Because(claims[3], [last_is_left, one_each, rows.has_next()]),
    }


CALCULATE_PAIRING = Contract(
    calculate_pairing,
    arguments={"edges": EDGES, "prefer": PREFER},
    requires=lambda s: HAS_CODES,
    result=PAIRING,
    ensures=lambda s: is_pairing(s.result, s.edges),
    lemmas=_pairs_by_place,
    loops=[
        Loop(
            lambda s: _neighbours(s.edges).squaring(s),
            ghosts=lambda s: _numbering(laws_of_neighbours(s.edges)),
            lemmas=lambda before, after: _neighbours(after.edges).doubling(before, after),
        )
    ],
    nodes=4,
)


@theorem(
    BY_INVARIANT,
    Break(neighbour_order, " & ~between", ""),
    Break(calculate_pairing, "(order & red) |", "order |"),
)
def all_edges_at_a_node_but_one_are_paired() -> Iterator[Obligation]:
    """MAX-3, MAX-4: Lemma 4. Each node's first neighbour is paired with its second, and so on, and
    at most one is left over."""
    return with_codes(CALCULATE_PAIRING)


_PATHS = Rows(x, y, relation("on_path", x), table("path", x), table("place", x), relation("odd", x))


def starts(partners: Any) -> Any:
    return ~exists(w, partners(w, x))


def laws_of_paths(partners: Any) -> list[Term]:
    """The rows are the paths that have a start. A node on a cycle is in none."""
    on_a_path = _PATHS.has(x) | _PATHS.has(y)
    return [
        *_PATHS.laws().values(),
        equivalent(starts(partners), _PATHS.has(x) & (_PATHS.place(x) == 0)),
        equivalent(partners & on_a_path, _PATHS.apart(1)),
    ]


def _is_every_other(s: State) -> Claims:
    taken, partners = s.result, s.partners
    return {
        "it is symmetric": within(taken, taken(y, x)),
        "a matching": is_matching(taken),
        "of partners": within(taken, partners | partners(y, x)),
        "with all that are mutual or start a path": within(
            partners & (partners(y, x) | starts(partners)), taken
        ),
    }


def _by_place(s: State) -> Claims:
    every_other = s.partners & _PATHS.evens
    mutual = s.partners & s.partners(y, x)
    return {
        "the even places are taken": equivalent(s.result, mutual | every_other | every_other(y, x))
    }


ALTERNATE = Contract(
    alternate,
    arguments={"partners": EDGES},
    requires=lambda s: {
        "one arc in and one out at most": is_matching(s.partners),
        **HAS_CODES,
    },
    result=EDGES,
    ensures=_is_every_other,
    lemmas=_by_place,
    loops=[
        Loop(
            _PATHS.squaring,
            ghosts=lambda s: _numbering(laws_of_paths(s.partners)),
            lemmas=_PATHS.doubling,
        )
    ],
)


@theorem(
    BY_INVARIANT,
    Break(alternate, "partners & red", "partners"),
    Break(alternate, "return mutual | ", "return "),
)
def every_other_arc_of_the_paths_is_a_matching() -> Iterator[Obligation]:
    """MAX-10: if no node has two arcs in or two out, steps 7 to 9 take the mutual partners and the
    first, third and so on of each path's arcs, and these are a matching."""
    return with_codes(ALTERNATE)
