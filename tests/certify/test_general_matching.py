"""Judging other people's matchings in any graph, from the forms in which they come."""

from random import Random

import networkx as nx
import numpy as np
import pytest

import refimpl
from refimpl import GeneralMatching, InputError
from refimpl.audit import general_matching as blossoms
from refimpl.report import html
from tests.support import EXAMPLES, cli, cvc5_answer

EDGES = [(1, 2, 5), (2, 3, 5), (1, 3, 5), (0, 2, 1), (0, 4, 3)]
KITE = GeneralMatching.from_edges(EDGES, nodes=range(5))
SQUARE = [(0, 1, 1), (1, 2, 2), (2, 3, 1), (3, 0, 2)]


@pytest.mark.parametrize(
    "answer",
    [
        [(3, 1), (0, 4)],
        {1: 3, 3: 1, 0: 4, 4: 0},
        [4, 3, -1, 1, 0],
        [4, 3, 2, 1, 0],
        np.array([4, 3, 2**64 - 1, 1, 0], dtype=np.uint64),
        {"value": 8},
        {"infeasible": True},
    ],
    ids=str,
)
def test_right_answers(answer):
    assert refimpl.check(KITE, answer).value == 8


def test_what_networkx_and_rustworkx_return_for_named_nodes():
    rx, graph = pytest.importorskip("rustworkx"), nx.les_miserables_graph()
    instance = GeneralMatching.from_networkx(graph, any_size=True)
    theirs = rx.max_weight_matching(rx.networkx_converter(graph), weight_fn=lambda e: e["weight"])
    assert refimpl.check(instance, nx.max_weight_matching(graph)).value == 154
    assert refimpl.check(instance, theirs, base=0).value == 154


@pytest.mark.parametrize(
    ("instance", "answer", "reason"),
    [
        (KITE, [(1, 2)], "adding (0, 4) gives one more pair"),
        (KITE, [(1, 3), (0, 2)], "by (1, 2), (0, 4) raises the weight by 2"),
        (KITE, [(0, 2)], "gives one more pair"),
        (KITE, [(1, 2), (3, 2)], "node 2 is used twice: in (1, 2), (3, 2)"),
        (KITE, [4, 3, -1, 2, 0], "node 3 is used twice: in (1, 3), (3, 2)"),
        (KITE, [(1, 4)], "the pair (1, 4) is not an edge"),
        (
            GeneralMatching.from_edges(SQUARE, True),
            [(1, 2), (0, 3)],
            "cycle, replacing (0, 3), (2, 1) by (3, 2), (1, 0) lowers the weight by 2",
        ),
        (GeneralMatching.from_edges(SQUARE), {"infeasible": True}, "every node can be paired"),
        (GeneralMatching.from_edges([(0, 0, 9)]), [(0, 0)], "is a loop, which is never a pair"),
        (
            GeneralMatching.from_edges([(0, 1, -2)], any_size=True),
            [(0, 1)],
            "dropping (0, 1) raises the weight by 2",
        ),
    ],
)
def test_a_refutation_says_what_to_change(instance, answer, reason):
    result = refimpl.check(instance, answer)
    assert result.verdict == "refuted"
    assert result.reason.endswith(reason)


def test_a_tolerance_covers_a_lighter_matching_but_no_missing_pair():
    near = GeneralMatching.from_edges([(0, 1, "1.0000001"), (1, 2, 1), (3, 4, "1e-9")])
    assert not refimpl.check(near, [(1, 2), (3, 4)])
    assert refimpl.check(near, [(1, 2), (3, 4)], tolerance=1e-6)
    assert not refimpl.check(near, [(1, 2), (3, 4)], tolerance=1e-8)
    assert not refimpl.check(near, [(0, 1)], tolerance=1e-6)


@pytest.mark.parametrize("size", [7, 15], ids=["every odd set", "the witness's sets"])
def test_z3_agrees_with_both_verdicts(size):
    instance = GeneralMatching.from_edges(blossoms.nested_blossoms(Random(0), size))
    right = refimpl.solve(instance, prover="z3")
    wrong = refimpl.check(instance, [(u, u + 1) for u in range(1, size - 2, 2)], prover="z3")
    assert (right.verdict, wrong.verdict) == ("certified", "refuted")
    assert right.checked_by == ("exact", "z3")
    assert right.witness["odd_sets"]


def test_the_saved_query_needs_its_odd_sets(tmp_path):
    edges = "".join(
        f"n{u},n{v},{w}\n" for u, v, w in [*EDGES[:3], *((v, v + 1, 1) for v in range(4, 12))]
    )
    (tmp_path / "g.csv").write_text(edges)
    cli("solve", "general-matching", "g.csv", "--any-size", "--smt2", "query", cwd=tmp_path)
    query = (tmp_path / "query").read_text()
    assert cvc5_answer(query) == "sat"
    without = query.replace("(check-sat)", "(assert (= odd_sets_labels_0 0.0))(check-sat)")
    assert cvc5_answer(without) == "unsat"


def test_the_picture_outlines_each_odd_set_with_its_label():
    result = refimpl.solve(refimpl.read("general-matching", EXAMPLES / "roommates.csv"))
    [panel] = html.panels(result)
    assert panel.drawing.count('"odd-set rim"') == len(result.witness["odd_sets"]) == 2
    assert all(f">label {each['label']}<" in panel.drawing for each in result.witness["odd_sets"])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.txt", "a b 2\nb c\nc d\n"),
        ("g.csv", "source,target,weight\na,b,2\nb,c,\nc,d,\n"),
        ("g.txt", "a b {'weight': 2}\nb c {}\nc d {}\n"),
        ("g.csv", "source,target,kind\na,b,friend\nc,d,foe\ne,f,foe\n"),
        ("g.json", '{"edges": [["a", "b", 2], ["b", "c"], ["c", "d"]]}'),
        ("g.col", "p edge 4 3\ne 1 2 2\ne 2 3\ne 3 4\n"),
    ],
)
def test_an_edge_with_no_weight_weighs_1(tmp_path, name, text):
    (path := tmp_path / name).write_text(text)
    assert refimpl.solve(refimpl.read("general-matching", path)).value == 3


def test_a_zero_in_a_matrix_is_not_taken_for_granted():
    star = nx.to_numpy_array(nx.star_graph(3))
    with pytest.raises(InputError, match="adjacency matrix"):
        GeneralMatching.from_matrix(star)
    for told, pairs in (False, 1), (True, 2):
        instance = GeneralMatching.from_matrix(star, zeros_are_edges=told)
        assert len(refimpl.solve(instance).answer.pairs) == pairs
    assert "weight 0" in refimpl.solve(GeneralMatching.from_matrix(5 * star)).echo.warnings[0]


@pytest.mark.parametrize(
    "build",
    [
        lambda: GeneralMatching.from_edges([(0, 1, 2), (1, 0, 3)]),
        lambda: GeneralMatching.from_matrix(
            [[None, 0], [np.inf, None]], True, zeros_are_edges=True
        ),
    ],
)
def test_a_pair_has_one_weight_in_both_directions(build):
    with pytest.raises(InputError, match="two weights"):
        build()


def test_names_on_both_sides_of_an_assignment_point_here():
    instance = refimpl.Assignment.from_edges([("Ana", "Ben", 1), ("Ben", "Cai", 1)])
    assert "use general-matching" in refimpl.solve(instance).echo.warnings[0]
