import json
import os
import pty
import re
import signal
import subprocess
import sys
import time

import psutil
import pytest

import refimpl
from refimpl.certify import solving
from refimpl.certify.options import Options
from refimpl.cli import supervisor
from refimpl.problems.progress import listener
from tests.support import cli, cli_json, matrix

pytestmark = pytest.mark.programs

ENDLESS = ["solve", "maximal-matching", "--family", "grid:120"]


@pytest.fixture
def wide_weights(file):
    rows = (" ".join(str(hash((u, v)) % 10**9) for v in range(200)) for u in range(200))
    return file("\n".join(rows))


def test_a_timeout_inside_cudd_is_unknown_and_suggests_explicit(wide_weights, tmp_path):
    saved = tmp_path / "certificate.json"
    saved.write_text("an earlier result")
    found = cli_json(
        "solve",
        "assignment",
        wide_weights,
        "--method",
        "symbolic",
        "--timeout",
        4,
        "-o",
        saved,
        status=3,
    )
    assert (found["verdict"], found["checked_by"]) == ("unknown", [])
    assert re.search(r"while solving by symbolic.*; try --method explicit$", found["reason"])
    assert saved.read_text() == "an earlier result"


def test_a_timeout_with_z3_is_unknown(wide_weights):
    assert (
        "time limit"
        in cli_json(
            "solve", "assignment", wide_weights, "--prover", "z3", "--timeout", 1, status=3
        )["reason"]
    )


def test_the_memory_limit():
    done = cli(*ENDLESS, "--max-memory", "100M")
    assert (done.returncode, done.stderr) == (3, "")
    assert done.stdout.startswith("UNKNOWN: the memory limit of 100 MiB")


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert found


@pytest.mark.parametrize(
    ("arguments", "sent", "status", "processes"),
    [
        (ENDLESS, signal.SIGINT, 130, 1),
        (ENDLESS, signal.SIGKILL, -9, 1),
        (["audit", "matching", "--command", "sleep 600 | sleep 600"], signal.SIGINT, 130, 4),
    ],
)
def test_an_interrupt_leaves_no_process_and_no_file(tmp_path, arguments, sent, status, processes):
    command = [sys.executable, "-m", "refimpl", *arguments, "--json", "--html", "page.html"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        family = []

        def has_started():
            family[:] = psutil.Process(run.pid).children(recursive=True)
            return len(family) >= processes

        wait_until(has_started)
        time.sleep(0.3)
        run.send_signal(sent)
        output, errors = run.communicate(timeout=60)
    assert (run.returncode, errors, list(tmp_path.iterdir())) == (status, b"", [])
    assert sent == signal.SIGKILL or json.loads(output)["verdict"] == "unknown"
    wait_until(lambda: all(map(is_gone, family)))


def test_a_terminal_is_shown_progress():
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "refimpl", *ENDLESS, "--timeout", "3"]
    assert subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs).returncode == 3
    os.close(theirs)
    assert b", 2 s" in os.read(ours, 4096)
    os.close(ours)


def test_a_log_is_shown_progress_and_what_to_skip(capfd):
    meter = supervisor._Meter()
    meter.show("reading", "", 11)
    for second in range(200):
        meter.show(f"solving by symbolic, phase {second}", "add --skip", second)
    meter.close()
    out, err = capfd.readouterr()
    lines = [f"refimpl: solving by symbolic, phase {s}, {s} s" for s in (10, 20, 40, 80, 140)]
    assert (out, err.splitlines()) == ("", ["add --skip", *lines])


def test_all_announces_each_method_with_its_scales_or_phases():
    heard = []
    token = listener.set(heard.append)
    try:
        refimpl.solve(matrix("2 1; 3 1"), "all", prover="exact")
    finally:
        listener.reset(token)
    stages = dict(message.partition("\n")[::2] for message in heard)
    assert "solving by symbolic-scaled (method 4 of 5), scale 3 of 3" in stages
    assert "--skip symbolic." in stages["solving by symbolic (method 5 of 5), phase 2"]


def test_skip_leaves_methods_out(file):
    solve = "solve", "assignment", file("2,1\n3,1"), "--skip", "symbolic"
    runs = cli_json(*solve, "--method", "all", "--skip", "brute-force")["runs"]
    assert [run["method"] for run in runs] == ["kuhn-munkres", "cost-scaling", "symbolic-scaled"]
    assert "--method all" in cli(*solve).stderr


@pytest.mark.parametrize(
    ("skip", "message"),
    [(["symbolc"], "method to skip"), (["hopcroft-karp", "brute-force", "symbolic"], "no exact")],
)
def test_a_wrong_skip_is_refused(skip, message):
    with pytest.raises(refimpl.InputError, match=message):
        solving.solve(refimpl.Matching.from_edges([(0, 0)]), "all", Options(), skip)
