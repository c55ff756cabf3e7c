"""The trusted code stays small, and apart."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import refimpl
from tests.support import ROOT

LISTED = [
    p for p in sorted(ROOT.glob("tests/formats/stored/v*/*.json")) if "implicit" not in p.name
]
# The work runs in this process, so that what it loads can be seen.
VERIFY = """
import atexit, sys
from refimpl.cli import app
app.supervise = lambda job, *_, **__: job()
ours = lambda: [m.__file__ for name, m in sys.modules.items() if name.startswith("refimpl")]
atexit.register(lambda: print("LOADED", *ours()))
sys.argv[1:1] = ["verify"]
app.main()
"""


@pytest.mark.programs
@pytest.mark.parametrize("certificate", LISTED, ids=lambda path: path.stem)
@pytest.mark.parametrize("flags", [[], ["--json"]], ids=["text", "json"])
def test_verify_loads_few_lines_and_no_solver_search_or_reader(certificate, flags):
    done = subprocess.run(
        [sys.executable, "-c", VERIFY, certificate, *flags], capture_output=True, text=True
    )
    files = list(map(Path, done.stdout.rpartition("LOADED")[2].split()))
    folders = {path.relative_to(ROOT / "refimpl").parts[0] for path in files}
    assert "kernel" in folders, done.stderr
    assert not folders & {"explicit", "papers", "certify", "formats", "relations", "audit"}
    assert sum(path.read_text().count("\n") for path in files) <= 4000


def makes_a_verdict(node):
    if not isinstance(node, ast.Call):
        return False
    is_result = isinstance(node.func, ast.Name) and node.func.id == "Result"
    return is_result or any(keyword.arg == "verdict" for keyword in node.keywords)


def test_only_the_kernel_makes_or_changes_a_verdict():
    makers = {
        path.parent.name
        for path in (ROOT / "refimpl").rglob("*.py")
        if any(map(makes_a_verdict, ast.walk(ast.parse(path.read_text()))))
    }
    assert makers == {"kernel"}


def test_the_stub_declares_just_the_public_names():
    stub = ast.parse((ROOT / "refimpl/__init__.pyi").read_text())
    assert sorted(n.asname for n in ast.walk(stub) if isinstance(n, ast.alias)) == refimpl.__all__
