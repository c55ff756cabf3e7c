import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import maximum_bipartite_matching

import refimpl
from refimpl import Assignment, InputError, Matching


def test_zero_is_an_edge_and_the_shunned_infinity_is_not():
    assert Assignment.from_matrix([[0, math.inf]], minimize=True).edges == [(0, 0, 0)]
    assert Assignment.from_matrix(np.array([[0, -math.inf]])).edges == [(0, 0, 0)]
    assert Assignment.from_matrix(np.ma.masked_equal([[0, 7]], 7)).edges == [(0, 0, 0)]


def test_a_stored_zero_of_a_sparse_matrix_is_an_edge():
    sparse = scipy.sparse.coo_array(([0, 2, 3], ([0, 1, 1], [1, 0, 0])), shape=(2, 3))
    assert Assignment.from_matrix(sparse).edges == [(0, 1, 0), (1, 0, 5)]


def test_a_matrix_of_zeros_and_ones_is_an_adjacency_matrix():
    assert Matching.from_matrix([[0, 1], [0, 1]]).edges == [(0, 1, 1), (1, 1, 1)]
    assert len(Matching.from_matrix([[0, None], [0, 5]]).edges) == 3


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Assignment.from_matrix([[1, math.inf]]), "row 0, column 1: this infinite"),
        (lambda: Assignment.from_matrix(np.array([[1, math.nan]])), "row 0, column 1: NaN"),
        (lambda: Assignment.from_matrix([[1, 2], [3]]), "rows of one length"),
        (lambda: Assignment.from_edges([(0, 0)]), "edge 1: the edge has no weight"),
        (lambda: Assignment.from_edges([(0, 0, True)]), "True is not a number"),
        (lambda: Assignment.from_edges([(0, 0, 10**1000)]), "limit of 1000 digits"),
        (lambda: Assignment.from_edges([(0, 0, 1), (0, 0, 2)]), "1 at edge 1 and 2 at edge 2"),
        (lambda: Assignment.from_edges([(0, 0, 0), (0, 0, "-inf")]), "0 at edge 1 and none at"),
        (lambda: Assignment.from_edges([(0, 5, 1)], right=[0]), "unknown right node 5"),
        (lambda: Assignment.from_edges(pd.DataFrame([(0, 0, 1)])), "itertuples"),
        (lambda: refimpl.GeneralMatching.from_edges({(0, 1): 5}), r"\(u, v, weight\) rows"),
        (lambda: Matching.from_edges([], left=[1, 1]), "listed twice"),
        (lambda: Matching.from_edges([(0.5, 1)]), "cannot name a node"),
        (lambda: Matching.from_matrix([[0, 2]]), "--zeros"),
        (lambda: Matching.from_networkx(nx.path_graph(3)), "pass left="),
        (lambda: Matching.from_networkx(nx.path_graph(3), [0, 1]), "both ends on one side"),
        (lambda: refimpl.solve([[1]]), "expected an instance"),
    ],
)
def test_bad_instances_say_what_and_where(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_the_repr_rebuilds_a_small_instance():
    instance = Assignment.from_edges([("a", 1, 2)], True, left=["a", "b"])
    assert eval(repr(instance)).to_dict() == instance.to_dict()


@pytest.mark.parametrize("shape", [(2, 2), (3, 5), (5, 3), (1, 4)])
def test_scipys_two_arrays_are_an_answer(shape):
    costs = np.random.default_rng(1).integers(0, 50, shape)
    rows, columns = linear_sum_assignment(costs)
    result = refimpl.check(Assignment.from_matrix(costs, minimize=True), (rows, columns))
    assert result.value == costs[rows, columns].sum()
    assert result.answer.pairs == result.answer["pairs"] == list(zip(rows, columns, strict=True))


@pytest.mark.parametrize("perm_type", ["row", "column"])
@pytest.mark.parametrize("cells", [[[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[0, 1, 1], [0, 1, 0]]])
def test_scipys_one_array_is_an_answer(cells, perm_type):
    sparse = scipy.sparse.csr_array(cells)
    mates = maximum_bipartite_matching(sparse, perm_type)
    assert refimpl.check(Matching.from_matrix(sparse), mates).value == len(cells)


def test_networkxs_dict_and_set_are_answers():
    graph = nx.complete_bipartite_graph(2, 3)
    instance = Matching.from_networkx(graph)
    assert refimpl.check(instance, nx.bipartite.hopcroft_karp_matching(graph)).value == 2
    assert refimpl.check(instance, {(2, 0), (1, 3)}).value == 2
    assert "used twice" in refimpl.check(instance, {0: 2, 3: 0, 1: 4}).reason


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ({"pairs": [[0, 0]], "vaule": 9}, "did you mean 'value'"),
        ({"pairs": [[0, 0]], "cost": 9}, "unknown key 'cost'"),
        ({"pairs": [[0, 0]], "total_cost": 9}, "unknown key 'total_cost'"),
        ({"flow": []}, "no other part"),
        ({"pairs": [[0]]}, "no known shape"),
        ({"pairs": "00"}, "no known shape"),
        (None, "no known shape"),
        ([(1, 1), (2, 2)], "seems to number nodes from 1"),
    ],
)
def test_malformed_answers_get_no_verdict(answer, message):
    with pytest.raises(InputError, match=message):
        refimpl.check(Assignment.from_matrix([[1, 0], [0, 1]]), answer)


def test_numpy_integers_inside_a_fraction_do_not_wrap():
    instance = Assignment.from_edges([(0, 0, Fraction(np.int64(1000))), (0, 1, 0.1)])
    assert refimpl.solve(instance).value == 1000


def test_a_data_frame_keeps_its_integer_columns_exact():
    frame = pytest.importorskip("pandas").DataFrame({"a": [2**53 + 1], "b": [0.5]})
    assert refimpl.solve(Assignment.from_matrix(frame)).value == 2**53 + 1


@pytest.mark.parametrize("recast", [list, np.array, lambda arrays: [a.tolist() for a in arrays]])
def test_two_arrays_of_two_are_not_mistaken_for_pairs(recast):
    costs = np.array([[1, 5], [5, 1]])
    with pytest.raises(InputError, match=r"may be a list of pairs.*rows-and-columns"):
        refimpl.check(Assignment.from_matrix(costs, True), recast(linear_sum_assignment(costs)))


def test_one_array_gives_each_tasks_machine_or_each_nodes_mate():
    tasks = refimpl.SemiMatching.from_matrix([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
    assert refimpl.check(tasks, [1, 0, 0]).value == 4
    assert refimpl.check(refimpl.MaximalMatching.from_edges([(0, 1)]), np.array([1, 0])).value == 1


def test_the_value_of_a_whole_result_is_a_claim():
    result = {"verdict": "certified", "value": 99, "answer": {"pairs": [[0, 0]]}}
    assert "not the claimed 99" in refimpl.check(Assignment.from_matrix([[1]]), result).reason


def test_a_data_frame_keeps_its_labels_and_scipy_still_answers_it():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame([[1, 9], [9, 1]], index=["b", "a"], columns=["x", "y"])
    instance = Assignment.from_matrix(frame, minimize=True)
    assert refimpl.check(instance, linear_sum_assignment(frame)).answer.pairs == [
        ("b", "x"),
        ("a", "y"),
    ]
    numbered = pandas.DataFrame([[1], [2]], index=[9, 0])
    assert list(Assignment.from_matrix(numbered).left) == [9, 0]


def test_a_matrix_is_an_answer_unless_it_could_be_pairs():
    assert refimpl.check(Assignment.from_matrix(np.eye(3)), np.eye(3, dtype=int)).value == 3
    with pytest.raises(InputError, match=r"a list of pairs.*a matrix"):
        refimpl.check(Assignment.from_matrix(np.eye(2)), np.eye(2, dtype=int))
    chain = np.eye(4, k=1)
    assert refimpl.check(refimpl.MaxFlow.from_matrix(chain, 0, 3), chain).value == 1


def test_other_ways_to_list_mates():
    instance = Matching.from_edges([(0, "x"), (1, "x")])
    assert (
        refimpl.check(instance, [("x", 0)]).value
        == refimpl.check(instance, {0: -1, 1: "x"}).value
        == 1
    )


def test_networkx_weights_are_never_silently_one():
    graph = nx.Graph([(0, 1, {"capacity": 4})])
    assert refimpl.solve(refimpl.CutTree.from_networkx(graph)).value == 4
    with pytest.raises(InputError, match=r"no edge has 'weight'; .* 'capacity'"):
        Assignment.from_networkx(graph, [0], weight="weight")
