import json
import os
import pty
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.support import cli, cli_json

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
    assert found["reason"].endswith("while solving by symbolic; try --method explicit")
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
