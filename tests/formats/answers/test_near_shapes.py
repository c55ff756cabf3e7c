"""Answers that resemble another shape than their own."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import refimpl
from refimpl import Assignment, CutTree, InputError, Matching, MaxFlow, SemiMatching
from tests.support import answer_in

COSTS = np.array([[5, 1, 7], [8, 6, 2], [3, 9, 4]])
MARKS = np.eye(3)[[1, 2, 0]]
FRAME = pd.DataFrame(COSTS, list("abc"), list("xyz"))
LEAST, NAMED = (Assignment.from_matrix(costs, minimize=True) for costs in (COSTS, FRAME))
PIPES = np.array([[0, 2, 1], [0, 0, 2], [0, 0, 0]])
NETWORK = MaxFlow.from_matrix(PIPES, 0, 2)
ONE_MACHINE = SemiMatching.from_edges([("a", "m"), ("b", "m")])
PATH = CutTree.from_edges([(0, 1, 3), (1, 2, 5)])


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (LEAST, sparse.dok_array(MARKS)),
        (Matching.from_matrix(COSTS), sparse.find(MARKS)),
        (LEAST, np.array([[0, 1, 2], [1, 2, 0]])),
        (NAMED, (FRAME.index, FRAME.columns[[1, 2, 0]])),
        (NAMED, pd.MultiIndex.from_arrays([list("abc"), list("yzx")])),
        (NAMED, {"assignment": {"a": "y", "b": "z", "c": "x"}, "cost": 6}),
        (ONE_MACHINE, {"m": ("a", "b")}),
        (NETWORK, PIPES),
        (NETWORK, {"tails": [0, 0, 1], "heads": [2, 1, 2], "flow": [1, 2, 2]}),
        (NAMED, pd.DataFrame({"job": list("yzx"), "worker": list("abc")}).to_dict()),
        (NETWORK, PIPES.tolist()),
        (NETWORK, sparse.find(PIPES)),
        (NETWORK, (np.array([0]), np.array([1, 2]))),
        (NETWORK, {"flow_value": 3, "flow_dict": {0: {1: 2, 2: 1}, 1: {2: 2}}}),
        (PATH, np.array([[0, 3, 0], [0, 0, 5], [0, 0, 0]])),
    ],
)
def test_one_meaning_needs_no_flag(instance, answer):
    assert refimpl.check(instance, answer)


@pytest.mark.parametrize(
    ("instance", "answer", "words"),
    [
        (Matching.from_matrix(COSTS), {(0, 1): 0.5, (1, 2): 0.5, (2, 0): 0.5}, "must be 0 or 1"),
        (LEAST, [(0, 1, 2), (1, 2, 1), (2, 0, 3)], r"\(0, 1\) weighs 2, but it weighs 1"),
        (NAMED, FRAME * MARKS, "holds only 0 and 1"),
        (NAMED, FRAME.where(MARKS > 0), "holds only 0 and 1"),
        (NETWORK, nx.from_numpy_array(PIPES, False, nx.DiGraph, "capacity"), "capacities, not"),
        (NETWORK, [2, 1, 1, 2], "no known shape"),
    ],
)
def test_a_doubtful_claim_gets_no_verdict(instance, answer, words):
    with pytest.raises(InputError, match=words):
        refimpl.check(instance, answer)


def test_a_column_is_not_taken_for_the_right_node_of_that_number():
    instance = Assignment.from_edges([(0, 1, 4), (0, 2, 9), (0, 3, 1)])
    found = np.array([0]), np.array([1])
    with pytest.raises(InputError, match="--answer-base 0"):
        refimpl.check(instance, found)
    assert refimpl.check(instance, found, base=0).value == 9
    assert refimpl.check(instance, found, base="names").value == 4


def test_one_number_may_be_the_mate_of_the_only_row(tmp_path):
    instance, path = Assignment.from_matrix([[1, 0, 2]]), tmp_path / "answer"
    path.write_text("2\n")
    with pytest.raises(InputError, match="--answer-shape value"):
        answer_in(instance, path)
    assert answer_in(instance, path, shape="value").value == 2
    assert answer_in(instance, path, shape="column-per-row").pairs == [(0, 2)]


@pytest.mark.parametrize(
    ("text", "is_right"),
    [
        ("y\nz\nx\n", True),
        ("a,y,ok\nb,z,ok\nc,x,ok\n", True),
        ("a,y\nb,z\nc,x\nTotal,6\n", True),
        ("a,y\nb,z\nc,x\nTotal,7\n", False),
        ("worker,job,cost\na,y,1\nb,z,2\nc,x,3\nTotal,,99\n", False),
        (",x,y,z\na,N,Y,N\nb,N,N,Y\nc,Y,N,N\n", True),
        ("worker,job,chosen\na,y,Y\nb,z,N\nc,x,Y\n", False),
        ("worker,job,chosen\na,y,x\na,x,\nb,z,x\nc,x,x\n", True),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 1\n", True),
    ],
)
def test_tables_as_people_keep_them(text, is_right, tmp_path):
    (tmp_path / "answer").write_text(text)
    assert bool(refimpl.check(NAMED, answer_in(NAMED, tmp_path / "answer"))) == is_right


@pytest.mark.parametrize(
    ("text", "words"),
    [("a -> y\nb -> z\nc -> x\n", "is a node"), ("[('a', 'y'), ('b', 'z')]", "printed Python")],
)
def test_text_that_is_no_table_of_pairs(text, words, tmp_path):
    (tmp_path / "answer").write_text(text)
    with pytest.raises(InputError, match=words):
        answer_in(NAMED, tmp_path / "answer")
