"""What pandas' `to_json` writes is read as the frame that it was given."""

import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.formats.graphs.drawn import graphs, read_or_settled
from tests.formats.graphs.test_writers import dense, edge_rows, quick

ORIENTS = ["records", "lines", "split", "table", "columns", "index"]


def to_json(frame, orient):
    return (
        frame.to_json(orient="records", lines=True)
        if orient == "lines"
        else frame.to_json(orient=orient)
    )


@pytest.mark.parametrize("orient", ORIENTS)
@quick
@given(graphs(), st.booleans(), st.booleans())
def test_pandas_edge_lists(file, orient, drawn, is_plain, is_sorted):
    rows = edge_rows(drawn)
    header = ["source", "target", "weight"] if is_plain else ["who", "what", "km"]
    frame = pd.DataFrame(rows, columns=header[: len(rows[0])])
    assume(is_plain or orient != "lines" or len(rows) > 1)
    frame = frame.iloc[::-1, ::-1] if is_plain and is_sorted else frame
    truths = {} if is_plain else {"format": "edges", "weight": "km", "index": "no"}
    path = file(to_json(frame, orient))
    instance = read_or_settled(drawn, path, truths, **drawn.terminals(drawn.names))
    assert drawn.is_read_as(instance, all_nodes=False)


@pytest.mark.parametrize(
    ("orient", "told"),
    [("split", None), ("table", None), ("columns", "json-columns"), ("index", "json-rows")],
)
@quick
@given(graphs())
def test_pandas_matrices(file, orient, told, drawn):
    names = drawn.names
    frame = pd.DataFrame(dense(drawn), names[: drawn.left or None], names[drawn.left :])
    path = file(to_json(frame, orient))
    truths = {"format": told or "matrix", "margins": "none", "index": "no"}
    assert drawn.is_read_as(read_or_settled(drawn, path, truths, **drawn.terminals(names)))
