import csv
from dataclasses import replace

import pytest

import refimpl
from refimpl.problems.errors import UndecidedError
from refimpl.report import studies
from refimpl.studies import running
from refimpl.studies.cut_tree import wilson
from refimpl.studies.study import timed
from tests.support import cli_json, matrix


def test_the_interval_is_wilsons():
    assert wilson(8, 10) == pytest.approx((0.4902, 0.9433), abs=1e-4)
    assert wilson(0, 20) == pytest.approx((0, 0.1611), abs=1e-4)


def test_the_cut_tree_study_is_seeded_and_capping_never_hurts(monkeypatch):
    study = running.STUDIES["cut-tree"]
    few = [task for task in study.tasks(False) if task["index"] == 0 and task["density"] > 0.8]
    monkeypatch.setitem(running.STUDIES, "cut-tree", replace(study, tasks=lambda full: few))
    records, summary = running.run("cut-tree", 1, False, 1, None)
    assert (
        records
        == running.run("cut-tree", 1, False, 2, None)[0]
        != running.run("cut-tree", 2, False, 1, None)[0]
    )
    assert all(r["capped"] <= min(r["heuristic"], r["bound"]) for r in records)
    assert all(r["heuristic_cuts"] == (not r["heuristic"]) for r in records)
    assert any(not r["lemma-caps-arcs"] and not r["lemma-caps-arcs_cuts"] for r in records)
    assert [figure.name for figure in summary.figures[:4]] == [f"figure-{n}" for n in (3, 4, 5, 6)]
    assert sum(task["graphs"] == "50 nodes" for task in study.tasks(True)) == 7500


@pytest.mark.parametrize("name", ["weighted-matching", "max-flow", "maximal-matching"])
def test_a_timed_study_reports_values_that_agree(name, monkeypatch):
    study = running.STUDIES[name]
    monkeypatch.setitem(
        running.STUDIES,
        name,
        replace(
            study,
            tasks=lambda full: (
                study.tasks(False)[:2] + study.tasks(False)[-1:] * (name != "maximal-matching")
            ),
        ),
    )
    records, summary = running.run(name, 0, False, None, None)
    for record in records if name != "maximal-matching" else ():
        assert len({value for key, value in record.items() if key.endswith("_value")}) == 1
    assert sum("Measured" in line for line in studies.render(summary)) == len(summary.claims) > 1


def test_the_acyclic_network_has_the_flow_of_the_tables_row_5():
    study = running.STUDIES["max-flow"]
    [quick], [full] = ([t for t in study.tasks(f) if t["network"] == "acyclic"] for f in (0, 1))
    assert (full["nodes"], full["arcs"], full["printed_flow"]) == (1000, 499_500, 999)
    record = study.measure(0, quick)
    assert record["symbolic_value"] == str(quick["nodes"] - 1)
    assert record["add_nodes"] < quick["nodes"]


def test_the_matching_study_counts_each_lemmas_operations_as_the_degree_grows():
    task = {"graphs": "staircase", "log_nodes": 5, "patience": 60}
    record = running.STUDIES["maximal-matching"].measure(0, task)
    pairing, halve, match, whole = (
        record[f"datum_{key}"] for key in ("calculate_pairing", "halve", "match", "operations")
    )
    assert 0 < pairing < halve < match / 2 < whole / 2


def test_an_uncertified_run_is_never_timed():
    with pytest.raises(UndecidedError, match="one more pair"):
        timed("wrong", lambda: refimpl.check(matrix("1"), []), 60)


def test_the_command_writes_csv_and_plots(tmp_path):
    found = cli_json("study", "semi-matching", "-o", tmp_path / "new")
    with (tmp_path / "new/runs.csv").open(newline="") as saved:
        rows = list(csv.DictReader(saved))
    assert [float(row["asm2_seconds"]) for row in rows] == [
        row["asm2_seconds"] for row in found["rows"]
    ]
    assert all(row["symbolic_value"] == row["asm1_value"] == row["asm2_value"] for row in rows)
    assert (tmp_path / "new/figure-5.png").read_bytes().startswith(b"\x89PNG")
