import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refimpl import InputError
from refimpl.problems.matrices import matrix_of
from refimpl.problems.numbers import Rationals, extended, parse, show


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", Fraction(1, 10)),
        ("-.5", Fraction(-1, 2)),
        ("1/3", Fraction(1, 3)),
        (" +2.50E+1 ", 25),
        ("1.5D-2", Fraction(3, 200)),
        ("\N{MINUS SIGN}4", -4),
        ("9007199254740993", 2**53 + 1),
        ("-Inf", -math.inf),
    ],
)
def test_text_is_read_exactly(text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    "text", ["", ".", "nan", "1/0", "1_000", "0x10", "1e", "1e999999999", "9" * 5000, "\u0663"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


def test_a_float_is_its_binary_value_and_a_decimal_is_not():
    assert extended(0.1) == Fraction(3602879701896397, 2**55)
    assert extended(Decimal("0.1")) == Fraction(1, 10)
    assert extended(np.float32(0.1)) == Fraction(13421773, 2**27)


@given(st.fractions() | st.floats(allow_nan=False, allow_infinity=False).map(Fraction))
def test_what_is_written_reads_back(number):
    assert parse(show(number)) == number


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5))
def test_an_array_of_floats_keeps_every_bit(floats):
    assert matrix_of(np.array([floats])).entries.weights.tolist() == list(map(Fraction, floats))


@pytest.mark.parametrize(
    "cells", [[[2**63 + 1, 0.5]], np.array([[2**64 - 1, 1]], np.uint64), np.array([[-(2**63), 1]])]
)
def test_large_integers_are_not_rounded(cells):
    assert matrix_of(cells).entries.weights[0] == int(cells[0][0])


def test_sums_pass_the_machine_word():
    numbers = Rationals.of([2**62] * 3)
    assert numbers.total() == numbers.added_by(np.zeros(3, int), 1)[0] == 3 * 2**62


def test_the_common_denominator_is_limited():
    with pytest.raises(InputError, match="common denominator"):
        Rationals.of([Fraction(1, n) for n in range(1, 3000)])
