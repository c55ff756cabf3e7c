"""Single cases: what is refused, what is never dropped, and what the echo says."""

import igraph
import lap
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph

import refimpl
from refimpl import (
    Assignment,
    CutTree,
    InputError,
    Matching,
    MaxFlow,
    MaximalMatching,
    SemiMatching,
)
from refimpl.testing import assert_passes_audit
from tests.support import answer_in, cli, cli_json

COSTS = np.array([[9, 2, 6], [7, 8, 1], [3, 5, 9]])  # least: columns 1, 2, 0
LEAST = Assignment.from_matrix(COSTS, minimize=True)
NAMED = Assignment.from_matrix(pd.DataFrame(COSTS, list("abc"), list("xyz")), minimize=True)
CAPACITIES = np.array([[0, 4, 1, 0], [0, 0, 2, 1], [0, 0, 0, 9], [0, 0, 0, 0]], dtype=np.int32)
PIPES = MaxFlow.from_matrix(CAPACITIES, 0, 3)  # the least cut is {0, 1}, of capacity 4
SCIPYS_FLOW = csgraph.maximum_flow(sparse.csr_array(CAPACITIES), 0, 3)
TWO_WAY = nx.Graph([(1, 0, {"capacity": 2}), (2, 1, {"capacity": 3})])
ROAD = MaxFlow.from_networkx(TWO_WAY, 0, 2)
SHUFFLED = Assignment.from_edges([(1, 1, 1), (1, 0, 5), (0, 0, 1), (0, 1, 7), (2, 2, 0), (0, 2, 9)])


@pytest.mark.parametrize(
    ("instance", "answer", "told", "value"),
    [
        (LEAST, [2, 3, 1], {"shape": "column-per-row", "base": 1}, 6),
        (LEAST, {1: 0, 2: 1, 0: 2}, {"shape": "row-per-column"}, 6),
        (NAMED, [(1, 2), (2, 3), (3, 1)], {"base": 1}, 6),
        (NAMED, ["y", "z", "x"], {}, 6),
        (NAMED, pd.Series([1, 2, 0], list("abc")), {}, 6),
        (NAMED, {"y": ["a"], "z": ["b"], "x": ["c"]}, {}, 6),
        (NAMED, nx.Graph([("y", "a"), ("b", "z"), ("x", "c")]), {}, 6),
        (NAMED, pd.DataFrame({"job": list("yzx"), "cost": [2, 1, 3]}, list("abc")), {}, 6),
        (LEAST, np.eye(3)[[1, 2, 0]] * (1 - 1e-9), {"tolerance": 1e-6}, 6),
        (SHUFFLED, (np.array([0, 1, 2]), np.array([1, 0, 2])), {}, 12),
        (Matching.from_matrix([[1], [1]]), [0, 1], {"base": 1, "shape": "column-per-row"}, 1),
        (ROAD, [(1, 0, -2), (1, 2, 2)], {}, 2),
        (ROAD, igraph.Graph.from_networkx(TWO_WAY).maxflow(1, 2, "capacity"), {}, 2),
        (ROAD, nx.minimum_edge_cut(nx.path_graph(2)), {}, 2),
        (PIPES, [(0, 2), (1, 2), (1, 3)], {}, 4),
        (CutTree.from_networkx(nx.path_graph(3)), (np.array([0, 0, 1]), np.ones(3)), {}, 2),
    ],
)
def test_right_answers(instance, answer, told, value):
    result = refimpl.check(instance, answer, **told)
    assert (result.verdict, result.value) == ("certified", pytest.approx(value))


@pytest.mark.parametrize(
    ("instance", "answer", "told", "reason"),
    [
        (LEAST, (7.0, *lap.lapjv(COSTS)[1:]), {}, "not the claimed 7"),
        (LEAST, ([1, 2, 0], [2, 1, 0]), {"shape": "mates-both-ways"}, "used twice"),
        (NAMED, (np.arange(3), np.array([1, 2, 7])), {}, "at position 7 is not in the instance"),
        (Assignment.from_matrix(np.ones((3, 2))), {0: 2, 1: 0}, {}, "right node 2 is not"),
        (PIPES, [(0, 2), (1, 2), (1, 3), (2, 3)], {}, "not the claimed 13"),
        (PIPES, [(0, 2), (1, 2)], {}, "has the sink"),
        (PIPES, {"flow": [[0, 1, -1]]}, {}, "negative"),
        (PIPES, {"flow": SCIPYS_FLOW, "cut": {0}}, {}, "the cut has capacity 5"),
    ],
)
def test_no_part_of_a_claim_is_dropped(instance, answer, told, reason):
    assert reason in refimpl.check(instance, answer, **told).reason


@pytest.mark.parametrize(
    ("instance", "answer", "told", "message"),
    [
        (LEAST, lap.lapjv(-np.fliplr(np.eye(3)))[1:], {}, "--answer-shape mates-both-ways"),
        (LEAST, [1, 2], {}, "fits neither the 3 rows nor the 3 columns"),
        (LEAST, [1, 2, 0], {"shape": "arcs"}, "unknown answer shape"),
        (LEAST, [1, 2, 0], {"shape": "matrix"}, "does not have the shape matrix"),
        (LEAST, [1, 2, 0], {"base": 2}, "choose from 0, 1, names"),
        (LEAST, [(0, 1, 30), (1, 2, 40), (2, 0, 50), (0, 0)], {}, "no known shape"),
        (LEAST, {"b": np.array([1, 2, 0]), "a": np.arange(3)}, {}, "which array is which"),
        (NAMED, [(1, 2), (2, 1), (1, 1)], {}, "--answer-base 0 or 1"),
        (NAMED, pd.DataFrame({"u": ["a"], "v": ["y"], "rank": [4]}), {}, "weighted-pairs"),
        (PIPES, (5, SCIPYS_FLOW), {}, "two values, 4 and 5"),
        (PIPES, np.where(CAPACITIES == 9, np.inf, CAPACITIES), {}, "infinite"),
        (PIPES, {"cut": [0, 0, 1, 1]}, {}, "sink-mask"),
        (PIPES, {(0, 3)}, {}, "no arc"),
        (PIPES, SimpleMaxFlow(), {}, "holds no flow"),
    ],
)
def test_refusals(instance, answer, told, message):
    with pytest.raises(InputError, match=message):
        refimpl.check(instance, answer, **told)


def test_an_or_tools_assignment_is_read_only_if_it_was_solved():
    solver = SimpleLinearSumAssignment()
    solver.add_arcs_with_cost(*np.nonzero(COSTS), COSTS.ravel())
    solver.solve()
    assert refimpl.check(NAMED, solver).answer.value == 6
    stuck = SimpleLinearSumAssignment()
    stuck.add_arcs_with_cost([0, 1], [0, 0], [1, 1])
    with pytest.raises(InputError, match="INFEASIBLE"):
        refimpl.check(LEAST, stuck)


@pytest.mark.parametrize(
    ("instance", "value"),
    [
        (Matching.from_matrix(np.eye(2)), 2),
        (SemiMatching.from_edges([(0, 0), (1, 0)]), 3),
        (MaximalMatching.from_networkx(nx.path_graph(4)), 1),
        (MaximalMatching.from_networkx(nx.path_graph(4)), 2),
        (LEAST, 6),
        (PIPES, 4),
        (CutTree.from_networkx(nx.path_graph(3)), 2),
    ],
)
def test_tolerance_and_the_pointer_to_it_serve_every_problem(instance, value):
    near = value * (1 - 2e-15)
    assert refimpl.check(instance, near, tolerance=1e-9)
    assert not refimpl.check(instance, value + 0.25, tolerance=1e-9)
    reason = refimpl.check(instance, near).reason
    assert "e-1" in reason
    assert reason.endswith("less; that may be rounding, which --tolerance 1e-9 allows")
    assert "rounding" not in refimpl.check(instance, value + 0.25).reason


def test_the_echo_in_python():
    answer = {"pairs": linear_sum_assignment(COSTS), "solver": "scipy"}
    echo = refimpl.check(NAMED, answer).echo
    assert echo.answer == "an array of rows and one of columns, positions from 0"
    assert echo.unread == ("key 'solver' of the answer",)
    unsorted = Assignment.from_edges([("b", "y", 1), ("a", "x", 1)])
    assert "first name the nodes" in refimpl.check(unsorted, np.eye(2) > 0).echo.warnings[0]


@pytest.mark.parametrize(
    ("edges", "warns"),
    [("ab bc ca", True), ("ax by", False), ([(0, 1), (1, 2)], True), ([(0, 0), (1, 0)], False)],
)
def test_names_on_both_sides(edges, warns):
    rows = list(map(tuple, edges.split())) if isinstance(edges, str) else edges
    warnings = refimpl.solve(Matching.from_edges(rows)).echo.warnings
    assert ["both sides" in warning for warning in warnings] == [True] * warns


def test_the_flags_and_the_echo_of_the_command(file):
    graph = file("9,2,6\n7,8,1\n3,5,9\n", "costs.csv")
    command = "check", "assignment", graph, file("2\n3\n1\n"), "--minimize", "--format", "matrix"
    assert "--answer-shape column-per-row" in cli(*command, "--answer-base", 1).stderr
    found = cli_json(*command, "--answer-base", 1, "--answer-shape", "column-per-row")
    assert found["echo"]["answer"].endswith("a column for each row, positions from 1)")


def test_a_grid_may_have_a_corner_and_empty_cells(file):
    for text in (
        "Who,x,y,z\na,,x,\nb,,,x\nc,x,,\n",
        ",1,\n,,1\n1,,\n",
        "z,y,x\n0,1,0\n1,0,0\n0,0,1\n",
    ):
        assert refimpl.check(NAMED, answer_in(NAMED, file(text))).value == 6


def dense(graph):
    costs = np.zeros((len(graph["left"]), len(graph["right"])))
    for u, v, weight in graph["edges"]:
        costs[u, v] = weight
    return costs


PROMISED = {"complete": True, "objectives": ["min"], "profiles": ["small"], "cases": 40, "size": 7}


def test_an_audit_settles_the_shape_on_rectangles_and_keeps_it_on_squares():
    def mates(graph):
        return lap.lapjv(dense(graph), extend_cost=True)[2]

    assert_passes_audit("assignment", mates, **PROMISED)
    with pytest.raises(InputError, match="--answer-shape row-per-column"):
        assert_passes_audit("assignment", mates, square=True, **PROMISED)
    assert_passes_audit("assignment", mates, square=True, shape="row-per-column", **PROMISED)
    with pytest.raises(AssertionError, match="shape='column-per-row'"):
        assert_passes_audit("assignment", mates, square=True, shape="column-per-row", **PROMISED)


def test_an_audit_of_a_solver_that_counts_from_one():
    def from_one(graph):
        return np.column_stack(linear_sum_assignment(dense(graph))) + 1

    with pytest.raises(InputError, match="--answer-base 1"):
        assert_passes_audit("assignment", from_one, **PROMISED)
    assert_passes_audit("assignment", from_one, base=1, **PROMISED)
