"""An arc's capacity, lower bound and share of the supplies, and ways to draw them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from refimpl.audit.sketch import Sketch
from refimpl.problems.numbers import Exact, Extended


class Terms(NamedTuple):
    capacity: Extended = 1
    lower: Exact = 0
    # Its tail supplies this much, and its head demands it. So an arc can be dropped from a
    # feasible network, and leave it feasible.
    owed: Exact = 0

    def mapped(self, change: Callable[[Exact], Exact]) -> Terms:
        capacity = self.capacity if isinstance(self.capacity, float) else change(self.capacity)
        return Terms(capacity, change(self.lower), change(self.owed))

    @property
    def greatest(self) -> Exact:
        return max(max(n, -n) for n in self if not isinstance(n, float))


def drawn_terms(random: Random, count: int, *, may_run_backwards: bool) -> list[Terms]:
    """With negative amounts, float costs might cancel, and leave rounding larger than the rest."""
    widest, busy = random.choice([1, 3, 9, 9]), random.choice([0, 0.2, 0.5, 0.5, 1])
    lowers = random.choice([(0,), (0,), (0, 0, 1, 2), (0, 0, 1, -2 * may_run_backwards)])
    terms, closed = [], random.choice([0, 0.1])
    for _ in range(count):
        lower = random.choice(lowers)
        capacity = lower + random.randint(random.random() >= closed, widest)
        owed = random.randint(lower, capacity) if random.random() < busy else 0
        terms.append(within_bounds(Terms(capacity, lower, owed)))
    if terms and random.random() < 0.15:  # this may well make it infeasible
        place = random.randrange(count)
        terms[place] = terms[place]._replace(owed=terms[place].greatest + random.randint(1, widest))
    return terms


def _leaving(sketch: Sketch) -> dict[int, list[int]]:
    arcs = defaultdict(list)
    for arc, (tail, _, _) in enumerate(sketch.edges):
        arcs[tail].append(arc)
    return arcs


def with_long_hauls(random: Random, plain: Sketch, terms: list[Terms]) -> list[Terms]:
    """Amounts are owed only along a few long walks, so supplies lie far from their demands."""
    hauled, leaving = [Terms(max(one.capacity, 0)) for one in terms], _leaving(plain)
    for node in [0, *random.choices(range(plain.left), k=random.randint(0, 3))]:
        amount, seen = random.randint(1, 2), {node}
        while onward := [arc for arc in leaving[node] if plain.edges[arc][1] not in seen]:
            arc = random.choice(onward)
            owed = hauled[arc].owed + amount
            hauled[arc] = Terms(max(hauled[arc].capacity, owed), 0, owed)
            seen.add(node := plain.edges[arc][1])
    return hauled


def shortest_path(sketch: Sketch, start: int, end: int) -> list[int]:
    """The arcs of a shortest one, if there is any."""
    leaving, entered_by, path = _leaving(sketch), {start: -1}, []
    for node in (queue := [start]):
        for arc in leaving[node]:
            if (head := sketch.edges[arc][1]) not in entered_by:
                entered_by[head] = arc
                queue.append(head)
    while (arc := entered_by.get(end, -1)) >= 0:
        path.append(arc)
        end = sketch.edges[arc][0]
    return path


def _cycle(random: Random, sketch: Sketch, leaving: dict[int, list[int]]) -> list[int]:
    """The arcs of the one that a random walk closes, if it does."""
    node = random.randrange(sketch.left)
    walk: dict[int, int] = {}  # the arc that leaves each node
    while node not in walk and leaving[node]:
        walk[node] = random.choice(leaving[node])
        node = sketch.edges[walk[node]][1]
    return list(walk.values())[list(walk).index(node) :] if node in walk else []


def with_forced_cycles(random: Random, plain: Sketch, terms: list[Terms]) -> list[Terms]:
    """No node has a supply. Lower bounds alone send flow round."""
    forced, leaving = [Terms(max(one.capacity, 0)) for one in terms], _leaving(plain)
    for _ in range(random.randint(1, 4)):
        amount = random.randint(1, 9)
        for arc in _cycle(random, plain, leaving):
            owed = forced[arc].owed + amount
            lower = random.choice([forced[arc].lower, owed])
            forced[arc] = Terms(max(forced[arc].capacity, owed), lower, owed)
    return forced


def without_lower_bound(terms: Terms) -> Terms:
    return Terms(max(terms.capacity, 0), 0, max(terms.owed, 0))


def within_bounds(terms: Terms) -> Terms:
    owed = max(terms.lower, terms.owed)
    return terms._replace(
        owed=owed if isinstance(terms.capacity, float) else min(owed, terms.capacity)
    )


def simpler_terms(terms: Terms) -> Iterator[Terms]:
    options = [Terms(), Terms(1, 0, 1), Terms(0), terms._replace(lower=0), terms._replace(owed=0)]
    options += [terms._replace(owed=1), terms._replace(capacity=max(terms.owed, 1))]
    options += [terms.mapped(lambda n: int(Fraction(n, 2))), terms.mapped(lambda n: n - (n > 0))]
    return (one for one in options if one.lower <= one.capacity)
