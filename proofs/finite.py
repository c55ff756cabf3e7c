"""What the proofs assume of finite sets, which first-order logic cannot know by itself.

`Quantity.minimum` and the measures of loops assume it too, and `flow/` and `maximal/` name laws of
their own. The tests check each law here against real sums and real finite sets.
"""

from typing import Any

import z3

from proofs.first_order import (
    Formula,
    Quantity,
    always,
    implies,
    number,
    same,
    somewhere,
    table,
    within,
)
from proofs.paths import here
from proofs.theorem import Term
from refimpl.relations.relation import exists
from refimpl.relations.variables import Variable, v, w, x, y, z


def _at(value: Any, variable: Variable, other: Variable) -> Any:
    return value(*(other if own == variable else own for own in value.variables))


def _at_most_one(variable: Variable, members: Any) -> Any:
    return ~exists((variable, v), members & _at(members, variable, v) & ~same(variable, v))


def _iff(a: Any, b: Any) -> Any:
    return implies(a, b) & implies(b, a)


def laws_of_a_count(variable: Variable, members: Any, count: Any) -> list[Term]:
    return [
        always(count >= 0),
        always(_iff(count >= 1, exists(variable, members))),
        always(_iff(count <= 1, _at_most_one(variable, members))),
    ]


def law_of_exchange(variable: Variable, old: Any, new: Any, growth: Any) -> Term:
    """If at most one member joins and at most one leaves, the count grows by the difference."""
    joins, leaves = new & ~old, old & ~new
    change = number(exists(variable, joins)) - number(exists(variable, leaves))
    return within(_at_most_one(variable, joins) & _at_most_one(variable, leaves), growth == change)


def law_of_a_sum(variable: Variable, entries: Any, total: Any) -> Term:
    """If every other entry is 0, the sum is this entry."""
    others = exists(v, (_at(entries, variable, v) != 0) & ~same(variable, v))
    return within(~others, total == entries)


def count_over(variable: Variable, members: Any) -> Any:
    path = here()
    alike = [(m, n) for u, m, n in path.sums if (u, m.variables) == (variable, members.variables)]
    for earlier, count in alike:
        if earlier.term.eq(members.term):
            return count
    count = table(path.fresh("count"), *(u for u in members.variables if u != variable))
    path.assume(*laws_of_a_count(variable, members, count))
    path.assume(*(law_of_exchange(variable, m, members, count - n) for m, n in alike))
    path.sums.append((variable, members, count))
    return count


def sum_over(entries: Quantity, variable: Variable) -> Any:
    if z3.is_app_of(entries.term, z3.Z3_OP_ITE):
        members = Formula(entries.term.arg(0), entries.variables)
        if number(members).term.eq(entries.term):
            return count_over(variable, members)
    total = table(here().fresh("sum"), *(u for u in entries.variables if u != variable))
    here().assume(law_of_a_sum(variable, entries, total))
    return total


def first_member(members: Any, rank: Any) -> Term:
    """Induction on a rank: a set of nodes that is not empty has a member with none below it."""
    [own] = members.variables
    is_first = members & ~exists(v, members(v) & (rank(v) < rank(own)))
    return z3.Implies(somewhere(members), somewhere(is_first))


def known(law: Term) -> Term:
    """Take an instance of a law of this module as a fact."""
    here().assume(law)
    return law


def pigeonhole(members: Any, image: Any) -> Term:
    """If `image(x, z)` maps the members into themselves one to one, it misses none of them."""
    into = within(members, exists(z, image & members(z)))
    one_to_one = within(image & image(w, z), same(w, x))
    return z3.Implies(z3.And(into, one_to_one), within(members(z), exists(x, image & members)))


class AnyRanking:
    """Stands in for `Priority`. A strict total order of finitely many nodes is one by rank."""

    rank = table("rank", x, y)

    def __call__(self, base: Variable, first: Variable, second: Variable) -> Any:
        here().assume(within(self.rank == self.rank(x, z), same(y, z)))
        return self.rank(base, first) < self.rank(base, second)
