"""Reading instances of minimum-cost flow, and the answers that libraries give."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from ortools.graph.python import min_cost_flow

import refimpl
from refimpl import InputError, MinCostFlow
from tests.support import answer_in


@pytest.fixture
def read(tmp_path):
    def read(text, supplies=None, **flags):
        (tmp_path / "given").write_text(text)
        if supplies:
            (tmp_path / "supplies").write_text(supplies)
            flags["supplies"] = tmp_path / "supplies"
        return refimpl.read("min-cost-flow", tmp_path / "given", **flags)

    return read


def value(instance):
    return refimpl.solve(instance, prover="exact").value


def verdict(instance, answer, **told):
    return refimpl.check(instance, answer, prover="exact", **told).verdict


def multigraph():
    """networkx lists the arc of no capacity first in its answer."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("a", {"demand": -3}), ("b", {"demand": 3})])
    graph.add_edge("a", "b", "dear", capacity=2, weight=5)
    graph.add_edge("a", "b", "cheap", capacity=2, weight=1)
    graph.add_edge("a", "b", "shut", capacity=0, weight=0)
    return graph


DIMACS = "c two ways\np min 2 2\nn 1 3\nn 2 -3\na 1 2 2 3 5\na 1 2 0 2 1\n"
PLAN = ",x,y,z,Supply\nA,4,6,-,5\nB,5,3,8,6\nDemand,3,4,4,11\n"
SHIPPED = [[3, 2, 0], [0, 2, 4]]


@pytest.mark.parametrize(
    ("text", "flags", "cost"),
    [
        (DIMACS, {}, 11),
        (
            "cost,to,lower,from,capacity\n5,b,2,a,\n1,b,,a,2\n",
            {"supplies": "n,demand\na,-3\nb,3"},
            11,
        ),
        ("from;to;cap;price\na;b;2;1,5\n", {"source": "a", "sink": "b"}, 3),
        ("a b 4 2\n", {"format": "edges", "supplies": '{"a": 3, "b": -3}'}, 6),
        ('[{"from": 1, "to": 2, "cost": 2}]', {"supplies": "1,3\n2,-3\n"}, 6),
        (PLAN, {}, 62),
        (PLAN.removesuffix(",11\n"), {}, 62),
        (",A,B,demand\nx,4,5,3\ny,6,3,4\nz,-,8,4\nsupply,5,6,\n", {}, 62),
        (",1,2,3,supply\n1,4,6,-,5\n2,5,3,8,6\ndemand,3,4,4,\n", {}, 62),
        ("4,6,inf,5\n5,3,8,6\n3,4,4,\n", {"margins": "both"}, 62),
        (json.dumps(nx.node_link_data(multigraph(), edges="edges")), {}, 7),
        ("\n".join(nx.generate_graphml(multigraph())), {}, 7),
        ("\n".join(nx.generate_gml(multigraph())), {}, 7),
    ],
    ids=lambda given: str(given)[:20],
)
def test_a_file_is_read(read, text, flags, cost):
    assert value(read(text, **flags)) == cost


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("a b 4 2\n", {}, "--format edges"),
        ("from,to,size,cost\na,b,4,2\n", {}, "head it `capacity`"),
        ("from,to,capacity,cost,supply\na,b,4,2,1\n", {}, "--supplies"),
        ('{"edges": [[0, 1, 4, 2]], "demands": [[0, 1]]}', {}, "'demands' would be left unread"),
        ('{"edges": [[0, 1, 4]]}', {}, "an arc is"),
        ('{"edges": [[0, 1, 1, 1, 2]]}', {}, "below the lower bound"),
        ('{"edges": [[0, 1, 1, 1]], "supplies": [[0, 1], [0, 1]]}', {}, "two supplies"),
        (DIMACS, {"source": 1, "sink": 2}, "not both"),
        (DIMACS.removesuffix("a 1 2 0 2 1\n"), {}, "cut short"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 3\n", {}, "p min"),
    ],
)
def test_a_doubtful_file_is_refused(read, text, flags, message):
    with pytest.raises(InputError, match=message):
        read(text, **flags)


def test_a_dimacs_solution_is_judged_arc_by_arc(read, tmp_path):
    instance, path = read(DIMACS), tmp_path / "answer"
    for text, expected in [
        ("s 11\nf 1 2 2\nf 1 2 1\n", "certified"),
        ("s 11\nf 1 2 3\n", "certified"),
        ("s 15\nf 1 2 3\nf 1 2 0\n", "refuted"),
        ("s infeasible\n", "refuted"),
    ]:
        path.write_text(text)
        assert verdict(instance, answer_in(instance, path)) == expected


@pytest.mark.parametrize("solver", [nx.network_simplex, nx.capacity_scaling, nx.min_cost_flow])
def test_a_multigraph_is_answered_by_key(solver):
    instance = MinCostFlow.from_networkx(multigraph())
    assert verdict(instance, solver(multigraph())) == "certified"
    assert verdict(instance, {"a": {"b": {"cheap": 1, "dear": 2}}}) == "refuted"
    with pytest.raises(InputError, match="which arc is which"):
        verdict(MinCostFlow.from_edges(instance.rows, {"a": 3, "b": -3}), solver(multigraph()))


def test_or_tools_gives_a_solver_or_an_array():
    arcs, solver = [(0, 1, 2, 5), (0, 1, 2, 1)], min_cost_flow.SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(*np.array(arcs).T)
    solver.set_nodes_supplies([0, 1], [3, -3])
    instance = MinCostFlow.from_edges(arcs, {0: 3, 1: -3})
    assert verdict(instance, solver) == "certified"
    assert verdict(instance, (solver.optimal_cost(), solver.flows([0, 1]))) == "certified"
    assert verdict(instance, solver.flows([1, 0])) == "refuted"


def test_a_plan_is_a_matrix_or_rows_of_the_tables_own_labels(read):
    numbered = MinCostFlow.from_matrix([[4, 6, None], [5, 3, 8]], [5, 6], [3, 4, 4])
    rows = [(u, v, amount) for u, row in enumerate(SHIPPED) for v, amount in enumerate(row)]
    frame = pd.DataFrame(SHIPPED, index=["A", "B"], columns=["x", "y", "z"])
    for answer in (np.array(SHIPPED), SHIPPED, rows):
        assert verdict(numbered, answer) == "certified"
    for answer in (frame, frame.T, frame.stack().to_dict(), np.array(SHIPPED)):
        assert verdict(read(PLAN), answer) == "certified"
    assert verdict(numbered, np.array([[1, 4, 0], [2, 0, 4]])) == "refuted"


def test_a_negative_amount_is_no_mirror_image():
    instance = MinCostFlow.from_edges([(0, 1, 0, 1, -2), (1, 0, 2, -1)], {0: -4, 1: 4})
    assert verdict(instance, [(0, 1, -2), (1, 0, 2)]) == "certified"


@pytest.mark.parametrize(
    ("answer", "message"),
    [([(0, 1, 1)] * 2, "2 rows for 3 arcs"), ({"infeasible": True, "value": 0}, "no other part")],
)
def test_a_doubtful_answer_is_refused(answer, message):
    with pytest.raises(InputError, match=message):
        verdict(MinCostFlow.from_edges([(0, 1, 1, 1)] * 3), answer)


ROUTES = "from,to,capacity,cost\n1,2,9,1\n2,3,9,1\n1,3,9,5\n"


@pytest.mark.parametrize(
    "supplies", ["id,supply,demand\n1,4,0\n2,0,0\n3,0,4\n", ",node,supply\n0,1,4\n1,3,-4\n"]
)
def test_a_first_column_of_numbers_is_the_nodes_unless_another_is_headed_so(read, supplies):
    assert value(read(ROUTES, supplies)) == 8


def test_two_columns_that_may_be_the_nodes_are_refused(read):
    with pytest.raises(InputError, match="head theirs `node`"):
        read(ROUTES, "id,zone,supply\n1,2,4\n2,1,0\n3,3,-4\n")


def test_margins_that_differ_by_rounding_say_so():
    [warning] = MinCostFlow.from_matrix([[1], [2]], [0.1, 0.2], [0.3]).notes.warnings
    assert "as rounded floats do" in warning


def test_names_beside_a_frames_row_numbers_are_the_nodes_if_the_arcs_know_them(read):
    supplies = ",city,supply\n0,Hull,4\n1,York,-4\n"
    assert value(read("from,to,capacity,cost\nHull,York,9,2\n", supplies)) == 8
    with pytest.raises(InputError, match="no arc touches any node"):
        read(ROUTES, supplies)
