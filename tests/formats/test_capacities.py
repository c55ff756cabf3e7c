"""Capacities and prices from Python, JSON, flags, files and a table's margins."""

import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import refimpl
from refimpl import Assignment, InputError
from refimpl.report.pictures import markings
from tests.support import cli, matrix

SHEET = ",x,y,z\nAna,1,2,3\nBen,4,6,5\n"
FRAME = pd.DataFrame([[1, 2, 3], [4, 6, 5]], ["Ana", "Ben"], list("xyz"))


def places(instance):
    return [side.tolist() for side in instance.places]


def read(folder, text, problem="assignment", **flags):
    (folder / "graph").write_text(text)
    return refimpl.read(problem, folder / "graph", **flags)


@pytest.mark.parametrize(
    "given",
    [
        {"x": 2, "z": 0},
        [("z", 0), ("x", "2")],
        [2, 1, 0],
        np.array([2.0, 1.0, 0.0]),
        pd.Series({"z": 0, "y": 1, "x": 2}),
        zip("xz", (2, 0), strict=True),
    ],
)
def test_each_python_form(given):
    instance = Assignment.from_matrix(FRAME, left_capacity=np.inf, right_capacity=given)
    assert places(instance) == [[3, 3], [2, 1, 0]]
    assert places(eval(instance.source_code())) == places(instance)


def test_a_networkx_graph_takes_them_too():
    graph = nx.complete_bipartite_graph(1, 3)
    assert refimpl.solve(Assignment.from_networkx(graph, left_capacity=2)).value == 2
    assert refimpl.solve(Assignment.from_networkx(graph, unmatched=5)).value == 20


def test_capacities_of_one_make_a_plain_assignment():
    assert matrix("1 2", right_capacity=1).to_dict() == matrix("1 2").to_dict()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"right_capacity": -1}, "node x: a capacity is a whole number"),
        ({"right_capacity": {"y": 1.5}}, "node y: a capacity is a whole number"),
        ({"right_capacity": True}, "True is not a number"),
        ({"right_capacity": {"X": 2}}, "unknown node X"),
        ({"right_capacity": [("x", 2), ("x", 3)]}, "node x is listed twice"),
        ({"left_capacity": [2, 2, 2]}, "the left capacities: there are 3 for 2 nodes"),
        ({"left_capacity": 2, "unmatched": 1}, "not both"),
        ({"unmatched": "inf"}, "unmatched: inf is not a finite number"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        Assignment.from_matrix(FRAME, **options)


def test_an_edge_list_needs_names_and_may_lack_a_node():
    with pytest.raises(InputError, match="no order"):
        Assignment.from_edges([("a", "x", 1)], right_capacity=[2])
    instance = Assignment.from_edges([("a", "x", 1)], right_capacity={"x": 2, "y": 2})
    assert instance.notes.unread == ["the capacity of y, which is not in the graph"]


@pytest.mark.parametrize(
    "text",
    [
        "x,2\nz,0\n",
        "project,places\nx,2\nz,0\n",
        "project;places\nz;0\ny;1\nx;2\n",
        "x,z\n2,0\n",
        ",x,y,z\nCapacity,2,1,0\n",
        "2\n1\n0\n",
        "2 1 0\n",
        '{"x": 2, "z": 0}',
        "[2, 1, 0]",
        pd.Series({"x": 2, "z": 0}).to_csv(),
    ],
)
def test_each_file_of_capacities(text, tmp_path):
    (tmp_path / "places").write_text(text)
    instance = read(tmp_path, SHEET, right_capacity=tmp_path / "places", left_capacity="2")
    assert places(instance) == [[2, 2], [2, 1, 0]]


@pytest.mark.parametrize(
    ("text", "told", "expected"),
    [
        (SHEET + "Capacity,2,1,0\n", {}, [[1, 1], [2, 1, 0]]),
        (",x,y,z\nSeats,2,1,0\nAna,1,2,3\nBen,4,6,5\n", {}, [[1, 1], [2, 1, 0]]),
        (",Quota,x,y,z\nAna,2,1,2,3\nBen,3,4,6,5\n", {}, [[2, 3], [1, 1, 1]]),
        (",x,y,z,Limit\nAna,1,2,3,2\nBen,4,6,5,3\nPlaces,2,1,0,\n", {}, [[2, 3], [2, 1, 0]]),
        (
            ",x,y,z,Total\nAna,1,2,3,6\nBen,4,6,5,15\nPlaces,2,1,0,3\n",
            {"margins": "column"},
            [[1, 1], [2, 1, 0]],
        ),
        ("1,2,3\n4,6,5\n2,1,0\n", {"capacities": "row"}, [[1, 1], [2, 1, 0]]),
    ],
)
def test_a_refusal_names_the_flag_that_reads_a_margin(text, told, expected, tmp_path):
    if "capacities" not in told:
        with pytest.raises(InputError) as refusal:
            read(tmp_path, text)
        told = told | {"capacities": re.search(r"--capacities (\w+)", str(refusal.value))[1]}
    instance = read(tmp_path, text, **told)
    assert places(instance) == expected
    assert [w for _, _, w in instance.edges] == [1, 2, 3, 4, 6, 5]


DOCUMENT = {"edges": [["a", "x", 1], ["b", "x", 2]]}


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (SHEET + "Capacity,2,,0\n", {"capacities": "row"}, "line 4: a capacity is missing"),
        (SHEET + "Minimum,1,1,0\nMaximum,2,1,0\n", {"capacities": "row"}, "keep one"),
        (SHEET + "Total,5,8,8\nCapacity,2,1,0\n", {"capacities": "row"}, "--margins row"),
        (SHEET, {"capacities": "row", "right_capacity": 2}, "drop one"),
        (SHEET, {"problem": "matching", "capacities": "row"}, "takes no --capacities"),
        (SHEET, {"problem": "matching", "unmatched": 1}, "takes no --unmatched"),
        (json.dumps(DOCUMENT), {"capacities": "row"}, "for a matrix in a table"),
        (json.dumps(DOCUMENT | {"right_capacities": 2}), {}, "did you mean 'right_capacity'"),
    ],
)
def test_doubtful_files_are_refused(text, flags, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **flags)


def test_a_flag_replaces_the_documents_capacities_and_says_so(tmp_path):
    text = json.dumps(DOCUMENT | {"right_capacity": [["x", 2]]})
    instance = read(tmp_path, text, right_capacity=3)
    assert (places(instance)[1], instance.notes.unread) == ([3], ["key 'right_capacity'"])


def test_an_implicit_graph_takes_no_option():
    done = cli("solve", "assignment", "--family", "xor:2", "--unmatched", "1")
    assert (done.returncode, "takes no --unmatched" in done.stderr) == (2, True)


def test_a_picture_shows_the_places_and_the_price():
    for options, note in (({"left_capacity": 3}, "2 of 3"), ({"unmatched": "0.5"}, "adds 0.5")):
        result = refimpl.solve(matrix("4 5", **options))
        assert list(markings(result, result.answer, proved=False)[0].values()) == [note]


def test_a_first_row_that_names_a_node_is_no_header(tmp_path):
    (tmp_path / "places").write_text("x,unlimited\ny,1\nz,2\n")
    with pytest.raises(InputError, match="the capacity of x is 'unlimited'"):
        read(tmp_path, SHEET, right_capacity=tmp_path / "places")


def test_empty_columns_beside_the_capacities_are_no_columns(tmp_path):
    (tmp_path / "places").write_text(",node,capacity,\n,x,2,\n,z,3,\n")
    assert places(read(tmp_path, SHEET, right_capacity=tmp_path / "places"))[1] == [2, 1, 3]


def test_a_last_row_that_looks_like_capacities_is_a_node_if_those_are_given(tmp_path):
    ranks = ",art,gym\nAna,1,3\nBen,4,2\nCai,2,2\nDee,1,2\n"
    with pytest.raises(InputError, match="--capacities row"):
        read(tmp_path, ranks)
    assert len(read(tmp_path, ranks, right_capacity=2).left) == 4
