"""What the proofs assume of finite sets is true of them, and of the real diagrams."""

import random

import pytest
import z3

from proofs import finite
from proofs.asking import answer
from proofs.first_order import (
    AT,
    Formula,
    Quantity,
    at_most,
    number,
    relation,
    some_nodes,
    somewhere,
    table,
)
from proofs.goals import spelled_out
from proofs.paths import explored, here
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y, z

SIZE, RESOURCES = 4, 100_000_000
NODES = some_nodes(SIZE)
OLD, NEW, ENTRIES = relation("old", x, y), relation("new", x, y), table("entries", x, y)


def holds(claim, *facts):
    """On exactly four nodes."""
    spelled = [spelled_out(term, SIZE) for term in (z3.Not(claim), *facts)]
    return answer([z3.Distinct(NODES), *spelled], RESOURCES) == z3.unsat


def real_sum(entries):
    return Quantity(z3.Sum([number(entries).at(node, AT[y]) for node in NODES]), [y])


def laws(total):
    return [
        *finite.laws_of_a_count(x, OLD, total(OLD)),
        finite.law_of_exchange(x, OLD, NEW, total(NEW) - total(OLD)),
        finite.law_of_a_sum(x, ENTRIES, total(ENTRIES)),
    ]


def test_the_laws_of_sums_hold_of_real_sums_and_not_of_others():
    assert all(holds(law) for law in laws(real_sum))
    assert not any(holds(law) for law in laws(lambda entries: real_sum(entries) * -2))


def test_a_finite_set_has_a_first_member_and_obeys_the_pigeonhole_principle():
    members = relation("members", x)
    assert holds(finite.first_member(members, table("rank", x)))
    assert holds(finite.pigeonhole(members, relation("image", x, z)))


def test_spelling_out_keeps_the_meaning():
    nested = somewhere(~(OLD & ~NEW(y, z).exists((z,))).exists((y,)))
    assert answer([at_most(2), nested != spelled_out(nested, 2)], RESOURCES) == z3.unsat


def both_readings(values):
    """A 4 by 4 table as a diagram and as a term."""
    space, term = Space(2), z3.IntVal(0)
    diagram = Table.constant(space, 0, x, y)
    for place, value in enumerate(values):
        row, column = divmod(place, SIZE)
        diagram += Table.constant(space, value) * (
            (Table.code(space, x) == row) & (Table.code(space, y) == column)
        )
        term = z3.If(z3.And(AT[x] == NODES[row], AT[y] == NODES[column]), value, term)
    return diagram, Quantity(term, (x, y))


@pytest.mark.parametrize("floor", [-9, 1, 9])
def test_extremes_are_those_of_the_diagrams_even_of_nothing(floor):
    diagram, quantity = both_readings(random.Random(floor).choices(range(-5, 6), k=SIZE**2))
    agree = []

    def compare():
        where = quantity > floor
        rows, real_rows = quantity.max_over(y, where), diagram.max_over(y, diagram > floor)
        same = [rows.at(node) == real_rows.at(n) for n, node in enumerate(NODES)]
        same.append(quantity.minimum(where).term == diagram.minimum(diagram > floor))
        same.append(quantity.maximum(where).term == diagram.maximum(diagram > floor))
        agree.extend(holds(claim, *here().facts) for claim in (z3.And(same), z3.BoolVal(False)))

    list(explored(compare))
    assert agree == [True, False]


def test_a_relation_has_no_truth_value():
    with pytest.raises(TypeError, match="no single truth value"):
        bool(Formula(OLD.term, (x, y)))
