"""The examples in the README and the manual, run as written."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.readme_picture import PICTURE, picture
from tests.support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    pytest.param(kind, text, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, (kind, text) in enumerate(
        re.findall(
            r"```(console|pycon|python)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL
        )
    )
]
VARYING = re.compile(r"in \d+\.\d\d s|peak nodes [\d,]+|dd\.\w+|\.py:\d+ +")
PROGRESS = re.compile(r"^(refimpl: solving|--method all tries) .*\n", re.MULTILINE)


def run_session(text):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        done = subprocess.run(
            command, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path}
        )
        printed = done.stdout + PROGRESS.sub("", done.stderr)
        want, got = (VARYING.sub("", output) for output in (expected, printed))
        assert doctest.OutputChecker().check_output(want, got, doctest.ELLIPSIS), got


def run_prompts(text):
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0))
    assert outcome.attempted > outcome.failed == 0


def run_tests(text):
    Path("test_example.py").write_text(text)
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(("kind", "text"), BLOCKS)
def test_example(kind, text, tmp_path, monkeypatch):
    if "$ g++" in text and not shutil.which("g++"):
        pytest.skip("needs g++")
    shutil.copytree(EXAMPLES, tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    {"console": run_session, "pycon": run_prompts, "python": run_tests}[kind](text)


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted((ROOT / "specs").glob("*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_picture_is_what_check_draws():
    assert PICTURE.read_text(encoding="utf-8") == picture(), "run `make picture`"
