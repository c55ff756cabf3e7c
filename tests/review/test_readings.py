"""`--reading` and `--trace`, on a reviewer's own graph."""

import re

import pytest

import refimpl
from refimpl import InputError, Matching, MaxFlow, families
from refimpl.papers.errata import PRINTED
from tests.review.test_review import ERRATA
from tests.support import cli, cli_json, matrix

PAPERS_MATRIX = "6,6,3,3\n2,0,2,2\n4,4,3,0\n2,2,3,3\n"


@pytest.mark.parametrize("name", [name for name in ERRATA if not PRINTED[name].is_figure])
def test_a_reading_gives_what_its_replay_does(name, monkeypatch):
    monkeypatch.setattr("refimpl.certify.readings.LEAST_BUDGET", 1)
    spec, erratum = ERRATA[name]
    method = "heuristic" if spec.algorithm == "min-cut-tree" else "symbolic"
    result = refimpl.solve(spec.instance(erratum), method, reading=name, prover="exact")
    assert result.runs[0].statistics["reading"] == name
    if erratum.outcome in ("does not end", "is undefined"):
        assert result.verdict == "unknown"
        assert result.reason.startswith(f"with {name} as printed, the run {erratum.outcome}")
    else:
        assert result.verdict == "refuted"


def test_a_printed_step_may_do_no_harm():
    result = refimpl.solve(matrix("1 2; 3 5"), "symbolic", reading=["HUN-E13", "HUN-E12"])
    assert (result.verdict, result.value) == ("certified", 6)
    assert result.echo.warnings == ("this run never reaches the step of HUN-E12",)


def test_a_reading_of_the_heuristic_is_not_dropped_in_silence():
    [warning] = refimpl.solve(matrix("1"), reading="strict").echo.warnings
    assert warning.endswith("which did not run")


def test_a_failure_outside_the_papers_definition_says_so():
    [warning] = refimpl.solve(matrix("1; 2"), "symbolic", reading="HUN-E13").echo.warnings
    assert "section 2 asks for a perfect matching" in warning
    assert not refimpl.solve(matrix("1 2; - 1"), "symbolic", reading="HUN-E9").echo.warnings


def test_an_answer_with_a_code_of_no_node_is_undefined():
    result = refimpl.solve(matrix("1 1 1; 1 1 -; 1 - -"), "symbolic", reading="HUN-E1")
    assert result.reason.endswith("its answer holds a code that belongs to no node")


def test_an_implicit_graph_takes_a_reading():
    assert refimpl.solve(families.hourglass(20), reading="FLO-E2").value == 2**20
    assert "does not end" in refimpl.solve(families.grid(1), reading="MAX-E3").reason
    one_arc = refimpl.implicit.max_flow(1, lambda u, v: 2 * (v - u) * v, 0, 1)
    assert refimpl.solve(one_arc, reading="FLO-E1").verdict == "refuted"


ONE, ARC = matrix("1"), MaxFlow.from_edges([(0, 1, 10**6)], 0, 1)


@pytest.mark.parametrize(
    ("instance", "method", "reading", "message"),
    [
        (ONE, "symbolic", "HUN-E99", "unknown reading"),
        (ONE, "explicit", "HUN-E7", "add --method symbolic"),
        (ONE, "symbolic", "FLO-E2", "for max-flow, not for assignment"),
        (Matching.from_edges([]), "symbolic", "HUN-E15", "for assignment, not for matching"),
        (ONE, "symbolic", ["HUN-E8", "HUN-E9"], "replace the same step"),
        (ONE, "symbolic", ["HUN-E7", "HUN-E15"], "goes with no other reading"),
        (ONE, "symbolic", ["HUN-E7", "strict"], "strict is a reading for cut-tree"),
        (matrix("1", minimize=True), "symbolic", "HUN-E15", "drop --minimize"),
        (ARC, "symbolic", "FLO-E9", "no step to run"),
        (ARC, "symbolic", "FLO-E6", "take a smaller one"),
        (families.xor(1), "symbolic", "HUN-E15", "needs the edges listed"),
    ],
)
def test_a_reading_that_cannot_run_is_refused(instance, method, reading, message):
    with pytest.raises(InputError, match=message):
        refimpl.solve(instance, method, reading=reading)


def test_the_command_traces_the_printed_run_and_saves_its_refutation(file, tmp_path):
    path, saved = file("1 1 1\n3 2 -\n3 1 -\n"), tmp_path / "refuted.json"
    flags = "--format", "matrix", "--method", "symbolic", "--reading", "HUN-E10", "--trace"
    found = cli_json("solve", "assignment", path, *flags, "-o", saved, status=1)
    assert sum("maximum_weighted_matching" in line for line in found["trace"]) == 1
    assert any("(HUN-E10, as printed)" in line for line in found["trace"])
    assert cli("verify", saved).stdout.startswith("REFUTED")


def test_a_trace_is_of_the_run_that_happens_without_it():
    plain, traced = (
        cli_json("solve", "maximal-matching", "--family", "grid:3", *flag)
        for flag in ((), ["--trace"])
    )
    for key in ("phases", "operations"):
        assert plain["runs"][0][key] == traced["runs"][0][key]
    assert traced["trace"][-1].startswith("MAX-2 ")
    assert traced["trace"][-1].count("-") == 1 + 2 * int(plain["value"])


@pytest.mark.parametrize(
    ("text", "flags"), [(PAPERS_MATRIX, []), ("0.5,2,1\n3,1.25,4\n", ["--minimize"])]
)
def test_a_trace_is_in_full_and_has_the_pictures_labels(file, tmp_path, text, flags):
    flags = *flags, "--format", "matrix", "--method", "symbolic", "--trace"
    found = cli_json("solve", "assignment", file(text), *flags, "--html", tmp_path / "page")
    assert not any(" more" in line for line in found["trace"])
    drawn = re.findall(r">label (-?[\d.]+)<", (tmp_path / "page").read_text())
    assert re.findall(r"\d: (-?[\d.]+)", found["trace"][-1]) == drawn != []
