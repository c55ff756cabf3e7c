"""Nothing is lost on the way out."""

import json
import os
import resource
import shlex
import signal
import subprocess
import sys
import time

import pytest

import refimpl
from refimpl.cli.outcome import printable
from tests.support import EXAMPLES

pytestmark = [
    pytest.mark.programs,
    pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices"),
]

GRAPH = "worker,job\na,x\nb,y\n"
SOLVE = "refimpl solve matching in.csv --prover exact"
EARLIER = "an earlier line\n"
VERDICTS = ("CERTIFIED", "REFUTED", "PASSED", "FAULT", "UNKNOWN")


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """Runs a line of bash in a folder that holds the graph `in.csv` and the file `old`."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text(GRAPH)
    (tmp_path / "old").write_text(EARLIER)

    def run(line):
        script = f'refimpl() {{ {shlex.quote(sys.executable)} -m refimpl "$@"; }}; {line}'
        return subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=120)

    return run


@pytest.fixture(scope="module")
def result():
    return refimpl.solve(refimpl.Matching.from_edges([(0, 0)]), prover="exact")


def assert_refused(done, message):
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done
    assert message in done.stderr


@pytest.mark.parametrize(
    "ending",
    ["- >> old", "/dev/stdout >> old", "/dev/stderr 2>> old", "/dev/fd/7 7>> old", "old >> old"],
)
def test_a_log_is_added_to(shell, tmp_path, ending):
    done = shell(f"{SOLVE} -o {ending}")
    earlier, added = (tmp_path / "old").read_text().split("\n", 1)
    assert (done.returncode, earlier + "\n", json.loads(added)["value"]) == (0, EARLIER, "2")
    assert (done.stdout + done.stderr).startswith("CERTIFIED")


@pytest.mark.parametrize(
    ("line", "content"),
    [
        (f"{SOLVE} --smt2 -", "(check-sat)"),
        (f"{SOLVE} --html -", "</html>"),
        (f"{SOLVE} --dot -", "digraph"),
        pytest.param("refimpl review maximal-matching --html -", "</html>", marks=pytest.mark.slow),
        pytest.param(
            "refimpl audit matching --adapter refimpl.explicit --cases 1 --size 4 --junit -",
            "<testsuite",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_dash_is_standard_output_and_moves_the_report(shell, line, content):
    done = shell(line)
    assert (done.returncode, sorted(os.listdir())) == (0, ["in.csv", "old"])
    assert content in done.stdout
    assert done.stderr.startswith(("CERTIFIED", "PASSED", "maximal-matching: "))


def test_a_certificate_can_be_piped_and_is_printed_once(shell):
    assert shell(f"{SOLVE} -o - | refimpl verify -").stdout.startswith("CERTIFIED")
    done = shell(f"{SOLVE} -o - --json")
    assert (json.loads(done.stdout)["verdict"], done.stderr) == ("certified", "")


def test_a_file_may_still_be_named_dash(shell, tmp_path):
    assert shell(f"{SOLVE} -o ./- --html /dev/null --smt2 /dev/null").returncode == 0
    assert refimpl.verify(tmp_path / "-")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("refimpl solve matching - -o in.csv < in.csv", "already uses"),
        ("refimpl solve matching /dev/stdin -o in.csv < in.csv", "already uses"),
        ("refimpl check matching in.csv - -o old < old", "already uses"),
        (f"ln in.csv link; {SOLVE} -o link", "already uses"),
        (f"ln -s in.csv link; {SOLVE} -o link", "already uses"),
        (f"{SOLVE} -o - >> in.csv", "already uses"),
        (f"ln old link; {SOLVE} -o old --html link", "already uses"),
        (f"ln -s new link; {SOLVE} -o new --html link", "already uses"),
        ("refimpl audit matching --command 'sh old' --junit old", "already uses"),
        ("ln old mine.py; refimpl audit matching --solver mine:f --html old", "already uses"),
        (f"chmod 444 old; {SOLVE} -o old", "read-only"),
        (f"ln -s loop loop; {SOLVE} -o loop", "symbolic links"),
        (f"{SOLVE} -o new/", "no such folder"),
        (f"{SOLVE} -o ''", "it is a folder"),
        (f"{SOLVE} -o /dev/fd/7 7< old", "cannot write"),
        (f"{SOLVE} -o /dev/fd/77", "cannot write"),
        (f"{SOLVE} -o - --html /dev/stdout", "already uses"),
        (f"{SOLVE} -o - --html - > /dev/null", "only one file"),
        (f"{SOLVE} --json --html -", "only --json or one file"),
        ("refimpl study max-flow -o -", "a folder cannot"),
        ("refimpl audit matching --command true --save -", "a folder cannot"),
        (f"{SOLVE} -o /dev/full", "No space"),
        (f"{SOLVE} > /dev/full", "standard output: cannot write: No space"),
        ("refimpl --help > /dev/full", "standard output: cannot write: No space"),
        (f"{SOLVE} -o - >&-", "standard output: cannot write"),
        ("refimpl verify - <&-", "standard input"),
    ],
)
def test_a_bad_output_is_refused_and_harms_nothing(shell, tmp_path, line, message):
    assert_refused(shell(line), message)
    assert [(tmp_path / name).read_text() for name in ("in.csv", "old")] == [GRAPH, EARLIER]


@pytest.mark.parametrize(
    ("line", "status"),
    [
        (f"{SOLVE} >&- 2>&- <&-", 0),
        (f"{SOLVE} 2> /dev/full", 0),
        (f"{SOLVE} > /dev/full 2> /dev/full", 2),
        ("refimpl verify missing 2> /dev/full", 2),
        ("refimpl verify 2> /dev/full", 2),
        ("refimpl verify missing 2>&-", 2),
        (f"set -o pipefail; {SOLVE} | true", 0),
    ],
)
def test_the_status_holds_when_a_stream_fails(shell, line, status):
    done = shell(line)
    assert (done.returncode, done.stderr) == (status, "")


def test_pipes_are_written_through(shell, tmp_path):
    shell(f"mkfifo pipe; cat pipe > copy & {SOLVE} -o pipe --smt2 >(cat > query); wait")
    assert (tmp_path / "pipe").is_fifo()
    assert refimpl.verify(tmp_path / "copy")
    assert "(check-sat)" in (tmp_path / "query").read_text()


def test_waiting_for_a_pipe_s_reader_can_be_interrupted(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    command = [sys.executable, "-m", "refimpl", "solve", "matching", EXAMPLES / "shifts.csv"]
    with subprocess.Popen([*command, "-o", "saved", "--html", "pipe"], cwd=tmp_path) as run:
        while not (tmp_path / "saved").exists() and run.poll() is None:
            time.sleep(0.05)
        run.send_signal(signal.SIGINT)
        try:
            assert run.wait(60) == 130
        finally:
            run.kill()


def test_saving_keeps_the_mode_and_the_owner(result, file):
    path = file(EARLIER)
    path.chmod(0o640)
    if os.geteuid() == 0:
        os.chown(path, 1234, 5678)
    before = path.stat()
    refimpl.save(result, path)
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (0o100640, before.st_uid, before.st_gid)
    assert refimpl.verify(path)


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize("earlier", [EARLIER, EARLIER * 1000], ids=["shorter", "longer"])
def test_saving_keeps_a_link(result, file, tmp_path, link, earlier):
    link(path := file(earlier), tmp_path / "link")
    refimpl.save(result, tmp_path / "link")
    assert path.samefile(tmp_path / "link")
    assert refimpl.verify(path)


def test_saving_refuses_a_read_only_file(result, file):
    (path := file(EARLIER)).chmod(0o444)
    with pytest.raises(refimpl.InputError, match="read-only"):
        refimpl.save(result, path)
    assert path.read_text() == EARLIER


def test_saving_to_a_dash_prints(result, capfd):
    refimpl.save(result, "-")
    assert json.loads(capfd.readouterr().out)["verdict"] == "certified"


@pytest.mark.parametrize("links", [0, 1])
def test_running_out_of_room_leaves_the_old_file(result, file, tmp_path, links):
    path = file(EARLIER)
    if links:
        os.link(path, tmp_path / "link")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(refimpl.InputError, match="too large"):
            refimpl.save(result, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (path.read_text(), len(os.listdir(tmp_path))) == (EARLIER, 1 + links)


FORGED = "$'x\\nCERTIFIED: y'"


@pytest.mark.parametrize(
    ("line", "verdicts"),
    [
        (f"cp in.csv {FORGED}; refimpl solve matching {FORGED} --prover exact", ["CERTIFIED"]),
        (f"refimpl verify {FORGED}", []),
        (f"refimpl verify old {FORGED}", []),
        ("refimpl audit matching --solver mine.py:solve --cases 1 --size 4", ["FAULT"]),
        (f"{SOLVE} --method symbolic --trace", ["CERTIFIED"]),
    ],
)
def test_only_refimpl_starts_a_line_with_a_verdict(shell, file, line, verdicts):
    file("def solve(graph):\n    raise ValueError('no\\nCERTIFIED: yes')", "mine.py")
    done = shell(line)
    rows = [row.strip() for row in (done.stdout + done.stderr).splitlines()]
    assert [row.split(":")[0] for row in rows if row.startswith(VERDICTS)] == verdicts
    assert "CERTIFIED" in done.stdout + done.stderr


@pytest.mark.parametrize("gap", ["\n", "\n\n  ", "\r", "\x0b", "\x85", "\u2028", "\n\u200b"])
@pytest.mark.parametrize("word", VERDICTS)
def test_no_kind_of_line_break_makes_a_verdict(gap, word):
    assert not any(
        row.strip(" \u200b").startswith(word) for row in printable(f"a{gap}{word}: b").splitlines()
    )
