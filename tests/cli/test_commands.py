import json
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, ROOT, cli, cli_json, cvc5_answer

SHIFTS, GREEDY = EXAMPLES / "shifts.csv", EXAMPLES / "greedy.csv"


def test_solve_save_and_verify(tmp_path):
    saved = tmp_path / "certificate.json"
    result = cli_json("solve", "assignment", SHIFTS, "--method", "all", "-o", saved)
    assert (result["verdict"], result["value"]) == ("certified", "28")
    assert [run["value"] for run in result["runs"]] == ["28"] * 5
    assert json.loads(saved.read_text()) == result
    assert cli("verify", saved).stdout.startswith("CERTIFIED: assignment, value 28\n")


def test_check_refutes_with_status_1():
    result = cli_json("check", "assignment", SHIFTS, GREEDY, status=1)
    assert (result["value"], result["optimum"]) == ("23", "28")
    assert ["Ana", "day"] in result["better"]["pairs"]


def test_cvc5_agrees_with_the_exported_queries(tmp_path):
    query = tmp_path / "query.smt2"
    cli("solve", "assignment", SHIFTS, "--smt2", query)
    assert cvc5_answer(query.read_text()) == "sat"
    cli("check", "assignment", SHIFTS, GREEDY, "--smt2", query)
    assert cvc5_answer(query.read_text()) == "unsat"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "assignment", "missing.csv"], "missing.csv: No such file"),
        (["solve", "asignment", SHIFTS], "unknown problem 'asignment'"),
        (["solve", "matching", SHIFTS, "--minimize"], "matching takes no --minimize"),
        (["solve", "assignment", SHIFTS, "--method", "heuristic"], "choose from explicit"),
        (["solve", "assignment", SHIFTS, "-o", SHIFTS], "already uses that file"),
        (["solve", "assignment", SHIFTS, "-o", "no/such/folder"], "no such folder"),
        (["solve", "assignment", SHIFTS, "--timeout", "0"], "positive"),
        (["check", "assignment", SHIFTS, GREEDY, "--tolerance", "x"], "not a number"),
        (["verify", SHIFTS], "not a certificate"),
    ],
)
def test_bad_usage_is_one_line_and_status_2(arguments, message):
    done = cli(*arguments, "--json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_standard_input():
    assert cli_json("solve", "matching", "-", input=SHIFTS.read_text())["value"] == "4"


def test_names_cannot_steer_the_terminal(file):
    done = cli("solve", "matching", file(json.dumps({"edges": [["\x1b[2J", "a\nCERTIFIED"]]})))
    assert "('\\x1b[2J', 'a\\nCERTIFIED')" in done.stdout


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        (
            "from refimpl.cli.app import _app; _app(['--help'], print)",
            {"numpy", "z3", "dd", "hypothesis"},
        ),
        (
            "import refimpl as r; r.solve(r.Matching.from_edges([(0, 0)]), prover='exact')",
            {"z3", "dd", "hypothesis", "scipy", "networkx"},
        ),
    ],
)
def test_heavy_libraries_load_only_when_needed(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    assert not unwanted & set(subprocess.check_output(command, text=True).split())


def test_help_lists_every_command():
    listed = cli("--help").stdout.partition("Commands:\n")[2].splitlines()
    commands = {path.stem for path in (ROOT / "refimpl/cli/commands").glob("[a-z]*.py")}
    assert {row.split()[0] for row in listed} == commands - {"judging"}


def test_a_missing_argument_is_named():
    done = cli("verify")
    assert (done.returncode, "Missing argument 'CERTIFICATE'" in done.stderr) == (2, True)
    assert "--max-memory SIZE" in cli("verify", "--help").stdout


def test_verify_loads_no_other_command():
    code = "from refimpl.cli.app import _app; _app(['verify'], print)"
    command = [
        sys.executable,
        "-c",
        f"{code}; import sys, refimpl.cli.work.verify; print(*sys.modules)",
    ]
    loaded = subprocess.check_output(command, text=True).split()
    folders = ("refimpl.cli.commands.", "refimpl.cli.work.")
    assert {name.split(".")[-1] for name in loaded if name.startswith(folders)} == {
        "verify",
        "results",
    }
