import operator
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refimpl.conditions.exact import ExactGraph, Exactly, Violation, violations
from refimpl.conditions.fields import Condition, Over
from refimpl.problems.numbers import Rationals

around_the_word = st.builds(
    lambda sign, power, step: sign * (2**power + step),
    st.sampled_from([1, -1]),
    st.sampled_from([0, 31, 32, 61, 62, 63, 64]),
    st.integers(-2, 2),
)
numbers = st.builds(Fraction, around_the_word, st.sampled_from([1, 1, 2, 3, 2**70]))
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.le, operator.ge]


def field(*values):
    return Exactly.of(Rationals.of(values))


@pytest.mark.parametrize("operation", OPERATIONS)
@given(numbers, numbers, numbers, around_the_word)
def test_arithmetic_is_exact_on_both_sides_of_the_machine_word(operation, a, b, c, whole):
    assert operation(field(a), field(b))[0] == operation(a, b)
    assert operation(field(a), whole)[0] == operation(a, whole)
    assert operation(field(a) + field(b), field(c))[0] == operation(a + b, c)
    assert operation(field(a) - field(b), field(c))[0] == operation(a - b, c)
    assert operation(field(a) * field(b), field(c))[0] == operation(a * b, c)
    assert field(a).equals(field(b))[0] == (a == b)
    assert (field(a) + field(b)).equals(field(a + b))[0] == 1


def test_words_are_used_up_to_the_bound_and_not_past_it():
    assert (field(2**62) + (2**62 - 1)).numerators.dtype == np.int64
    assert (field(2**62) + 2**62).numerators.dtype == object
    assert (field(0) * field(2**64))[0] == (field(2**64) * field(0))[0] == 0


def test_truths_are_one_and_zero():
    a, b = field(0, 0, 1, 1) >= 1, field(0, 1, 0, 1) >= 1
    assert [list(t.truth) for t in (a & b, a | b, a.implies(b), ~a)] == [
        [0, 0, 0, 1],
        [0, 1, 1, 1],
        [1, 1, 0, 1],
        [1, 1, 0, 0],
    ]
    assert (a + b)[3] == 2
    assert (a + (2**63 - 1))[3] == 2**63
    with pytest.raises(TypeError, match="no single truth value"):
        bool(a)


def test_the_graph_moves_and_adds_fields():
    g = ExactGraph(np.array([0, 0, 1]), np.array([2, 0, 2]), 2, 3, field(1, 1, 1))
    amounts = field(Fraction(2**62, 3), Fraction(2**62, 3), 0)
    assert [g.sum_out(amounts)[n] for n in range(2)] == [Fraction(2**63, 3), 0]
    assert [g.sum_in(amounts)[n] for n in range(3)] == [Fraction(2**62, 3), 0, Fraction(2**62, 3)]
    assert g.total(amounts, Over.PAIRS)[0] == Fraction(2**63, 3)
    assert (g.at_tail(amounts) + g.at_head(amounts))[1] == Fraction(2**63, 3)


def test_a_violation_gives_the_first_failing_entry():
    conditions = [
        Condition(n, Over.LEFT, field(5, 1, 0) >= least) for n, least in [("a", 0), ("b", 2)]
    ]
    assert list(violations(conditions)) == [Violation("b", Over.LEFT, 1)]
