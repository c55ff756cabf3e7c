"""Relations and tables against plain sets and dicts, on both back ends."""

import gc
import operator
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refimpl.problems.edges import indices
from refimpl.problems.numbers import integers
from refimpl.relations import manager
from refimpl.relations.codec import Encoder, tuples_of, values_of
from refimpl.relations.priority import Priority, datum_proximity, relative_proximity
from refimpl.relations.relation import constant, exists, forall
from refimpl.relations.space import BudgetError, Space
from refimpl.relations.table import Table, ite
from refimpl.relations.variables import x, y, z

pytestmark = pytest.mark.usefixtures("backend")
CODES = range(4)
PAIRS = list(product(CODES, CODES))
pair_sets = st.sets(st.sampled_from(PAIRS))
values = st.integers(-5, 5) | st.integers(-(2**66), 2**66)
tables = st.dictionaries(st.sampled_from(PAIRS), values)
spaces = st.sampled_from([None, [0, 1]]).map(lambda order: Space(2, order))
few = settings(max_examples=25)


def encoder(space, pairs):
    return Encoder(space, {x: indices([u for u, _ in pairs]), y: indices([v for _, v in pairs])})


def relation(space, pairs):
    return encoder(space, list(pairs)).relation()


def table(space, entries):
    return encoder(space, list(entries)).table(integers(list(entries.values())))


def as_set(found):
    return set(zip(*(column.tolist() for column in tuples_of(found)), strict=True))


def as_dict(found):
    return dict(zip(PAIRS, values_of(found, np.array(PAIRS).T).tolist(), strict=True))


@few
@given(spaces, pair_sets, pair_sets)
def test_relations_behave_as_sets(space, a, b):
    """HUN-13."""
    r, s = relation(space, a), relation(space, b)
    assert as_set(r & s) == a & b
    assert as_set(r | s) == a | b
    assert as_set(~r) == set(PAIRS) - a
    assert as_set(r(y, x)) == {(v, u) for u, v in a}
    assert as_set(r(x, x)) == {(u,) for u, v in a if u == v}
    assert as_set(exists(z, r(x, z) & s(z, y))) == {(u, w) for u, v in a for t, w in b if v == t}
    assert as_set(forall(y, r)) == {(u,) for u in CODES if all((u, v) in a for v in CODES)}
    assert (r.count(), r.is_empty(), r.same_as(s)) == (len(a), not a, a == b)
    assert {pair for pair in PAIRS if r.holds(*pair)} == a
    assert r.first() in (a or {None})


@few
@given(spaces, tables, tables)
def test_tables_behave_as_dicts(space, a, b):
    s, t = table(space, a), table(space, b)
    for combine in (operator.add, operator.sub, operator.and_, operator.or_, operator.xor):
        assert as_dict(combine(s, t)) == {p: combine(a.get(p, 0), b.get(p, 0)) for p in PAIRS}
    for test in (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne):
        assert as_set(test(s, t)) == {p for p in PAIRS if test(a.get(p, 0), b.get(p, 0))}
    for bound in {0, -4, 4, *b.values()}:
        assert as_set(s < bound) == {p for p in PAIRS if a.get(p, 0) < bound}
    factor = Table.code(space, x) - 2
    assert as_dict(s * factor) == {p: a.get(p, 0) * (p[0] - 2) for p in PAIRS}
    assert as_dict(ite(s < t, abs(s), 7 - t)) == {
        p: abs(a.get(p, 0)) if a.get(p, 0) < b.get(p, 0) else 7 - b.get(p, 0) for p in PAIRS
    }
    assert as_dict((s << 3).field(2, 4)) == {p: a.get(p, 0) << 3 >> 2 & 15 for p in PAIRS}


@few
@given(spaces, tables, pair_sets)
def test_abstractions(space, entries, chosen):
    t, where = table(space, entries), relation(space, chosen)
    among = [entries.get(pair, 0) for pair in chosen]
    assert (t.minimum(where), t.maximum(where)) == (min(among, default=0), max(among, default=0))
    assert (t.total(), (t * where).total()) == (sum(entries.values()), sum(among))
    for u in CODES:
        row = [entries.get(pair, 0) for pair in chosen if pair[0] == u]
        assert t.max_over(y, where).at(u) == max(row, default=0)
        assert t.sum_over(x).at(u) == sum(entries.get((v, u), 0) for v in CODES)


def test_counts_are_exact_past_floating_point():
    space = Space(70)
    below = Table.code(space, x) < 2**69 + 1
    assert below.count() == 2**69 + 1
    assert (below & constant(space, True, y)).count() == (2**69 + 1) * 2**70
    assert Table.code(space, x).total() == 2**69 * (2**70 - 1)


def test_both_priority_functions():
    """HUN-3."""
    space, triples = Space(2), list(product(CODES, repeat=3))
    relative, datum = Priority(space, relative_proximity), Priority(space, datum_proximity)
    assert as_set(relative(x, y, z)) == {(a, b, c) for a, b, c in triples if b ^ a < c ^ a}
    assert as_set(datum(x, y, z)) == {(b, c) for b, c in PAIRS if b < c}


def test_operations_are_counted_and_budgeted():
    space = Space(5)
    r = constant(space, True, x, y)
    exists(y, ~r & r)(z)
    assert space.operations == 1 + 1 + 3 * 5 + 3 * 5
    space.budget = space.operations
    with pytest.raises(BudgetError):
        r.is_empty()


def test_python_truth_tests_are_refused():
    code = Table.code(Space(2), x)
    with pytest.raises(TypeError, match="no single truth value"):
        assert 0 < code < 2


@pytest.mark.filterwarnings("error")
def test_a_manager_in_a_cycle_is_freed_quietly_and_not_kept(backend):
    for _ in range(10):
        cycle = [Table.code(Space(3), x) < 3]
        cycle.append(cycle)
        del cycle
        gc.collect()
    before = len(manager._managers)
    assert Space(1).statistics()["backend"] == f"dd.{backend}"
    assert len(manager._managers) <= before
