import json
import re
from xml.etree import ElementTree

import pytest

from refimpl.report import reviews
from refimpl.review import papers


@pytest.fixture(scope="module")
def found():
    return papers.review("maximal-matching")


def section(page, anchor):
    return re.search(rf'<section class="entry" id="{anchor}">.*?</section>', page, re.S)[0]


def shaded(text):
    formulas = map(ElementTree.fromstring, re.findall("<math>.*?</math>", text))
    return [
        "".join(row.itertext()) for f in formulas for row in f.findall(".//*[@class='changed']")
    ]


def test_a_lost_bar_is_shaded_and_an_equal_line_is_not(found):
    page = reviews.page(found, {})
    assert shaded(section(page, "MAX-E2")) == ["busy(y)", "¬busy(y)"]
    assert "edges" not in "".join(shaded(section(page, "MAX-E3")))  # only its name differs there
    assert shaded(section(page, "MAX-9"))[0] == "TWOORMORENEIGHBORS(y)"
    assert shaded(section(page, "MAX-3")) == []
    assert 'class="bar"' in section(page, "MAX-3")


def test_the_page_needs_no_script_no_network_and_no_rare_alphabet(found):
    page = reviews.page(found, {})
    assert not re.search(r"<script|<link|src=|url\((?!#)|@font-face|[\U00010000-\U0010ffff]", page)
    assert "<mi>" not in page  # a browser would set a lone letter in a mathematical alphabet


def test_badges_show_what_the_proofs_report_and_no_more(found):
    theorem = {"name": "rounds", "clauses": ["MAX-1"], "ran": {"MAX-1": ["take_matching"]}}
    theorem |= {"statement": "MAX-2 ends.", "scope": "up to 4 nodes", "outcome": "unknown"}
    page = reviews.page(found, {"theorems": [theorem], "without_theorem": {"MAX-2": "Too <hard>."}})
    assert '<span class="tag unknown">unknown: up to 4 nodes</span>' in section(page, "MAX-1")
    assert "Too &lt;hard&gt;." in section(page, "MAX-2")
    assert "#rounds" not in section(page, "MAX-2")


def test_the_formulas_are_in_the_json_as_text(found):
    document = json.loads(json.dumps(reviews.document(found), default=str))
    formulas = {row["id"]: row["formulas"] for row in document["clauses"] + document["errata"]}
    printed, (computed,) = formulas["MAX-1"]["printed"], formulas["MAX-1"]["computed"]
    assert printed[1] == {
        "text": "INCNODE(x) ← (∃y)(M\N{PRIME}(x, y))",
        "status": "agrees",
        "pair": 1,
    }
    assert computed["lines"][0] == {
        "text": "touched(x) ← ∃y(found(x, y))",
        "status": "agrees",
        "pair": 1,
    }
    assert formulas["MAX-E2"]["printed"]["lines"][0]["status"] == "differs"
    assert {"symbol": "INCNODE", "ours": ["touched"]}.items() <= document["symbols"][4].items()
