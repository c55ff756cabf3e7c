"""What the flow proofs assume of finite sums and of whole numbers, and a check of each law.

First-order logic has neither, so a sum is an unknown function, named after what it adds up, and a
proof cites the laws that it needs. No law mentions the algorithm.
"""

from collections.abc import Callable, Iterator
from hashlib import sha256
from typing import Any, TypeAlias

import z3

from proofs.first_order import (
    AT,
    Formula,
    Quantity,
    always,
    number,
    relation,
    same,
    some_nodes,
    somewhere,
    table,
    within,
)
from proofs.goals import spelled_out
from proofs.paths import here
from proofs.theorem import Break, Obligation, Term, theorem
from refimpl.relations.relation import exists
from refimpl.relations.table import times
from refimpl.relations.variables import Variable, w, x, y, z

Sum: TypeAlias = Callable[[Any, Variable], Any]

_divides = z3.Function("divides", z3.IntSort(), z3.IntSort(), z3.BoolSort())


def some_sum(entries: Any, variable: Variable) -> Any:
    """Of a table over x and y, as a table over x."""
    name = sha256(entries.term.sexpr().encode()).hexdigest()[:16]
    return table(f"sum_{variable.name}_{name}", x)


def net_out(amounts: Any, add: Sum = some_sum) -> Any:
    return add(number(amounts), y) - add(number(amounts), x)


def law_of_nothing(amounts: Any, add: Sum = some_sum) -> Term:
    return z3.Implies(always(number(amounts) == 0), always(net_out(amounts, add) == 0))


def is_moved(old: Any, new: Any, units: Any, delta: Any) -> Term:
    """Between any two nodes, the net amount changes by delta for each unit."""
    change = number(new) - number(old) - times(delta, units)
    return always(change == change(y, x))


def law_of_moving(old: Any, new: Any, units: Any, delta: Any, add: Sum = some_sum) -> Term:
    """Sums are linear: where the units balance, the net outflow stays as it was."""
    stays = within(net_out(units, add) == 0, net_out(new, add) == net_out(old, add))
    return z3.Implies(is_moved(old, new, units, delta), stays)


def is_one_to_one(links: Any) -> Term:
    """Of links (x, y, z) from an arc (x, y) to an arc (y, z)."""
    return z3.And(
        within(links & links(w, y, z), same(w, x)), within(links & links(x, y, w), same(w, z))
    )


def pairs_up(links: Any, arcs: Any, inner: Any) -> dict[str, Term]:
    """At each inner node, the links match the arcs in with the arcs out."""
    return {
        "links join two of the arcs": within(links, arcs & arcs(y, z)),
        "no arc has two links at a node": is_one_to_one(links),
        "each arc in is linked": within(arcs & inner(y), exists(z, links)),
        "each arc out is linked": within(arcs(y, z) & inner(y), exists(x, links)),
    }


def law_of_pairing(links: Any, arcs: Any, inner: Any, add: Sum = some_sum) -> Term:
    """Sets that are matched one to one have the same size."""
    is_matched = z3.And(*pairs_up(links, arcs, inner).values())
    return z3.Implies(is_matched, within(inner, net_out(arcs, add) == 0))


def law_of_falling(old: Any, new: Any, node: Term, add: Sum = some_sum) -> Term:
    """If a node's entries fall, one of them strictly, and stay at 0 or more, so does their sum."""
    before, after = (Quantity(amounts.at(node, AT[y]), [y]) for amounts in (old, new))
    falls = z3.And(always((after >= 0) & (after <= before)), somewhere(after < before))
    total_before, total_after = add(old, y).at(node), add(new, y).at(node)
    return z3.Implies(falls, z3.And(total_after >= 0, total_after < total_before))


def _laws_of_multiples(divides: Callable[..., Term], delta: Term, amount: Term) -> list[Term]:
    neighbours = z3.And(divides(delta, amount + delta), divides(delta, amount - delta))
    return [
        divides(delta, 0),
        z3.Implies(divides(delta, amount), neighbours),
        z3.Implies(z3.And(divides(delta, amount), delta > 0, amount > 0), amount >= delta),
        z3.Implies(divides(2 * delta, amount), divides(delta, amount)),
    ]


def are_multiples(delta: Term, amounts: Any) -> Term:
    return always(Formula(_divides(delta, amounts.term), amounts.variables))


def assume_laws_of_multiples(delta: Term, amounts: Any) -> None:
    for law in _laws_of_multiples(_divides, delta, amounts.term):
        here().assume(always(Formula(law, amounts.variables)))


_NODES = some_nodes(4)


def _real_sum(entries: Any, variable: Variable) -> Any:
    own = AT[x]
    terms = [entries.at(own, n) if variable is y else entries.at(n, own) for n in _NODES]
    return Quantity(z3.Sum(terms), [x])


@theorem(
    "sums on 4 nodes; multiples of all integers",
    Break(pairs_up, "is_one_to_one(links)", "z3.BoolVal(True)"),
    Break(is_moved, "change == change(y, x)", "change >= 0"),
    Break(_laws_of_multiples, "delta > 0, amount > 0", "delta > 0"),
)
def the_laws_that_the_flow_proofs_cite_hold() -> Iterator[Obligation]:
    """The laws of sums hold of real sums, and the laws of multiples of real multiples."""
    old, new, arcs = table("old", x, y), table("new", x, y), relation("arcs", x, y)
    for law in (
        law_of_nothing(old, _real_sum),
        law_of_moving(old, new, arcs, z3.Int("delta"), _real_sum),
        law_of_pairing(relation("links", x, y, z), arcs, relation("inner", x), _real_sum),
        law_of_falling(old, new, _NODES[0], _real_sum),
    ):
        yield Obligation([z3.Distinct(_NODES)], spelled_out(law, 4))
    delta, amount, k = z3.Ints("delta amount k")

    def divides(divisor: Term, multiple: Term) -> Term:
        return z3.Or([multiple == divisor * factor for factor in (0, k - 1, k, k + 1, 2 * k)])

    # Each law has one premise, and k is its factor. Then one of these is the conclusion's.
    premises = [z3.BoolVal(True), amount == delta * k, amount == delta * k, amount == 2 * delta * k]
    for premise, law in zip(premises, _laws_of_multiples(divides, delta, amount), strict=True):
        yield Obligation([premise], law)
