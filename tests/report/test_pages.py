import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl import strategies
from refimpl.report.html import result_page
from refimpl.report.pictures import MOST_NODES, Scene
from tests.support import EXAMPLES, cli

HOSTILE = '<script>document.title="run"</script>"\\ &amp; |(assert false)'


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.classes, self.ids, self.links, self.text = [], [], set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.tags.append(tag)
        self.classes.append(found.get("class"))
        self.ids.add(found.get("id"))
        self.links |= {found[key] for key in ("href", "src") if key in found}

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def hostile(file):
    return file(json.dumps({"edges": [[HOSTILE, "x", 2], [HOSTILE, "y", 1]]}), "hostile.json")


@given(st.one_of(getattr(strategies, name)() for name in strategies.__all__))
def test_any_result_can_be_drawn(instance):
    for result in (
        refimpl.solve(instance, prover="exact"),
        refimpl.check(instance, {instance.answer_parts[0]: []}, prover="exact"),
    ):
        page = Page(result_page(result, "file", []))
        assert page.tags.count("svg") == (1 if result else 2)
        assert all(name in page.text for name in result.conditions)


def test_a_large_graph_shows_the_part_that_differs():
    instance = refimpl.Assignment.from_matrix(np.eye(60))
    result = refimpl.check(instance, [(u, {40: 41, 41: 40}.get(u, u)) for u in range(60)])
    picture = Scene(instance, result.answer, result.better).given({}, set())
    assert {(s.start.name, s.end.name) for s in picture.strokes if s.style == "wrong"} == {
        ("40", "41"),
        ("41", "40"),
    }
    assert len(picture.dots) <= MOST_NODES
    assert picture.caption.endswith("of 120 nodes")


def test_names_stay_text_in_every_export(hostile, tmp_path):
    page, dot, query = (tmp_path / name for name in ("page", "dot", "query"))
    flags = "--method", "symbolic", "--trace", "--html", page, "--dot", dot, "--smt2", query
    assert "HUN-2  equality_graph" in cli("solve", "assignment", hostile, *flags).stdout
    assert "script" not in Page(page.read_text()).tags
    assert HOSTILE in Page(page.read_text()).text
    assert "script" not in re.sub(r'"(\\.|[^"\\])*"', "", dot.read_text()) + query.read_text()


def test_the_heuristics_merges_are_traced(file):
    path = file("0 1 1\n0 2 1\n1 3 2\n2 4 2\n")
    lines = cli("solve", "cut-tree", path, "--method", "heuristic", "--trace").stdout.splitlines()
    assert lines[0] == "CUT-2  merge: {0} at 2 with {1} at 3 gives 3"


@pytest.mark.programs
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
@pytest.mark.parametrize(
    ("arguments", "drawn"),
    [
        (["check", "assignment", EXAMPLES / "shifts.csv", EXAMPLES / "greedy.csv"], "edge wrong"),
        (["solve", "assignment", "hostile.json"], "node marked"),
        (
            [
                "audit",
                "cut-tree",
                "--adapter",
                "refimpl.heuristic",
                "--profile=small",
                "--size=7",
                "--cases=60",
            ],
            "edge better",
        ),
        (["review"], "edge wrong"),
    ],
    ids=["check", "solve", "audit", "review"],
)
@pytest.mark.usefixtures("hostile")
def test_in_a_real_browser(tmp_path, arguments, drawn):
    cli(*arguments, "--html", "page.html", cwd=tmp_path)
    quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    quiet += ["--disable-background-networking", "--disable-component-update"]
    command = ["chromium", "--headless", *quiet, *["--no-sandbox"] * (os.geteuid() == 0)]
    command += [
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        (tmp_path / "page.html").as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    page = Page(dom)
    assert "<title>refimpl: " in dom
    assert drawn in page.classes
    assert {link.removeprefix("#") for link in page.links} <= page.ids
