"""Arrays, networkx graphs and formulas, given in Python."""

import numpy as np
import pandas as pd
import pytest

import refimpl
from refimpl import Assignment, InputError, implicit


@pytest.mark.parametrize("dtype", ["<u8", ">u8"])
def test_byte_order_changes_no_number(dtype):
    array = np.array([[2**63 + 5, 1]], dtype=dtype)
    assert Assignment.from_matrix(array).edges == [(0, 0, 2**63 + 5), (0, 1, 1)]


@pytest.mark.parametrize(
    "array",
    [np.array([[1, np.nan]]), [[1, float("nan")]], pd.DataFrame([[1, None]], dtype="Int64")],
)
def test_nan_is_refused_with_the_marks_of_a_missing_edge(array):
    with pytest.raises(InputError, match=r"column 1: NaN .* None, a masked cell .* -inf"):
        Assignment.from_matrix(array)


@pytest.mark.parametrize("weight", [0, 1, -3])
def test_a_constant_is_an_implicit_weight(weight):
    assert refimpl.solve(implicit.assignment(2, weight)).value == 4 * weight
