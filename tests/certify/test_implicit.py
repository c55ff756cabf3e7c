import json

import pytest

import refimpl
from refimpl import InputError, implicit
from refimpl.families import FAMILIES, complete, grid, hourglass, xor
from tests.support import cli, cli_json

VALUES = {xor: lambda n: n * (n - 1), complete: lambda n: 6 * n, hourglass: lambda n: n}


@pytest.mark.parametrize("k", [0, 1, 3])
@pytest.mark.parametrize("family", VALUES)
def test_small_families_match_the_explicit_reference(backend, family, k):
    graph = family(k)
    assert refimpl.solve(graph).value == refimpl.solve(graph.expand()).value == VALUES[family](2**k)


@pytest.mark.parametrize("k", [0, 1, 3])
def test_the_small_grid_passes_the_listed_check(k):
    graph, side = grid(k), 2**k
    answer, listed = refimpl.solve(graph).answer, graph.expand()
    assert len(listed.edges) == 2 * side * (side - 1)
    mates = {node: answer.mate(node) for node in listed.nodes if answer.mate(node) is not None}
    assert (
        refimpl.check(listed, {"pairs": [p for p in mates.items() if p[0] < p[1]]}).value
        == answer.size
    )


def test_huge_results_answer_questions():
    pairing = refimpl.solve(xor(40))
    assert (pairing.value, pairing.checked_by) == (2**40 * (2**40 - 1), ("diagrams",))
    assert (pairing.answer.size, pairing.answer.mate(5)) == (2**40, 2**40 - 6)
    balanced = refimpl.solve(complete(60))
    assert (balanced.value, balanced.answer.load(7), balanced.details["makespan"]) == (
        6 * 2**60,
        3,
        3,
    )
    routed = refimpl.solve(hourglass(90))
    assert (routed.value, routed.instance.node_count) == (2**90, 3 * 2**90 + 3)
    assert (routed.answer.flow(0, 2**90 + 9), routed.answer.flow(0, 0)) == (1, 0)
    assert (routed.answer.in_cut(0), routed.answer.in_cut(5 << 90)) == (True, False)


@pytest.mark.parametrize(
    "graph",
    [
        lambda: implicit.assignment(
            3, lambda u, v: abs(u - 2 * v) - 4, edge=lambda u, v: u != v, minimize=True
        ),
        lambda: implicit.assignment(3, lambda u, v: implicit.ite(u < v, u, -3), any_size=True),
        lambda: implicit.assignment(3, lambda u, v: u * v, right=lambda v: v.field(1, 1) == 1),
        lambda: implicit.matching(4, lambda u, v: u + v < 6),
        lambda: implicit.semi_matching(4, lambda u, v: v <= u >> 2, right=lambda v: v < 5),
        lambda: implicit.max_flow(
            3, lambda u, v: (u ^ v) * (v - u < 3), 0, 6, nodes=lambda u: u != 3
        ),
    ],
)
def test_formulas_agree_with_their_listed_graphs(graph):
    assert refimpl.solve(graph()).value == refimpl.solve(graph().expand()).value != 0


def test_a_graph_that_is_not_bipartite():
    triangles = implicit.maximal_matching(
        12, lambda u, v: u >> 2 == v >> 2, nodes=lambda u: u & 3 != 3
    )
    assert refimpl.solve(triangles).value == 2**10


@pytest.mark.parametrize(
    ("family", "wrong", "right", "condition"),
    [
        (xor, lambda u, v: u == v, lambda u, v: u + v == 15, "pairs-are-tight"),
        (
            xor,
            lambda u, v: (u + v == 15) & (u != 9),
            lambda u, v: u + v == 15,
            "left-cover-is-matched",
        ),
        (
            complete,
            lambda u, v: (u < 48) & (v == 0),
            lambda u, v: (u < 48) & (v == u & 15),
            "load-fits-level",
        ),
        (grid, lambda u, v: (v == u + 1) & (u & 15 == 0), lambda u, v: v == u ^ 1, "no-free-edge"),
    ],
)
def test_a_corrupted_answer_is_refuted(tmp_path, family, wrong, right, condition):
    graph = family(4)
    assert refimpl.check(graph, right)
    result = refimpl.check(graph, wrong)
    assert (result.verdict, result.optimum) == ("refuted", refimpl.solve(graph).value)
    assert condition in result.reason
    refimpl.save(result, tmp_path / "refuted.json")
    assert refimpl.verify(tmp_path / "refuted.json").reason == result.reason


def test_a_corrupted_flow_is_refuted():
    assert (
        "flow-conserved"
        in refimpl.check(hourglass(50), lambda u, v: (u == 0) & (v == 2**50)).reason
    )
    assert "leaving-arcs-full" in refimpl.check(hourglass(50), lambda u, v: 0).reason


@pytest.mark.parametrize("family", FAMILIES.values())
def test_certificates_hold_the_diagrams(tmp_path, family):
    path, result = tmp_path / "certificate.json", refimpl.solve(family(4))
    refimpl.save(result, path)
    assert refimpl.verify(path).value == result.value
    nothing = {"roots": [0], "nodes": []}
    for edit in (
        lambda d: d.update(value="1"),
        lambda d: d["answer"].update(pairs=nothing, flow=nothing),
        lambda d: d["instance"]["diagrams"].update(edges=nothing, weights=nothing),
    ):
        document = json.loads(path.read_text())
        del document["sha256"]
        edit(document)
        (tmp_path / "edited.json").write_text(json.dumps(document))
        assert cli("verify", tmp_path / "edited.json").returncode in (1, 2)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: implicit.matching(0), "bits must be"),
        (lambda: implicit.matching(3, lambda u, v: u + v), "must give a comparison"),
        (lambda: implicit.semi_matching(3, lambda u, v: u < v), "task 7 has no machine"),
        (lambda: implicit.max_flow(3, lambda u, v: u - v, 0, 1), "negative capacity"),
        (lambda: implicit.max_flow(3, lambda u, v: 1, 0, 8), "8 is not the code of a node"),
        (
            lambda: implicit.maximal_matching(2, lambda u, v: u < v, side=lambda u: u < 2),
            "one side",
        ),
        (lambda: refimpl.solve(xor(2), "explicit"), "method for an implicit graph"),
        (lambda: xor(40).expand(), "more than the limit"),
    ],
)
def test_bad_definitions(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_families_on_the_command_line():
    assert cli_json("solve", "assignment", "--family", "xor:30", "--minimize")["value"] == "0"
    assert (
        len(cli_json("solve", "max-flow", "--family", "hourglass:1", "--method", "all")["runs"])
        == 4
    )
    assert "a family for assignment" in cli("solve", "matching", "--family", "xor:3").stderr


def test_tests_compare_as_truth_values():
    assert implicit.matching(2, lambda u, v: (u < 1) == (v < 1)).edge_count == 1 + 9
    assert implicit.matching(2, lambda u, v: ((u < 1) != (v < 1)) & True).edge_count == 6
