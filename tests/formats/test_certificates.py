import json

import pytest

import refimpl
from refimpl import InputError
from refimpl.certify.registry import JUDGES
from tests.support import matrix

INSTANCE = matrix("1 5 -; 2 4 1/3")


@pytest.fixture
def reread(tmp_path, monkeypatch):
    """Saves a result, edits the file, and verifies it with every solver and search disabled."""

    def run(result, edit=lambda document: None, keep_digest=False):
        path = tmp_path / "certificate.json"
        refimpl.save(result, path)
        document = json.loads(path.read_text())
        edit(document)
        if not keep_digest:
            del document["sha256"]
        path.write_text(json.dumps(document))
        with monkeypatch.context() as patch:
            for judge in JUDGES.values():
                patch.setattr(judge, "methods", None)
                patch.setattr(judge, "search", None)
            return refimpl.verify(path)

    return run


@pytest.mark.parametrize("method", ["explicit", "symbolic", "brute-force"])
def test_a_certificate_verifies_alone(reread, method):
    result = reread(refimpl.solve(INSTANCE, method), keep_digest=True)
    assert (result.verdict, result.value, result.checked_by) == ("certified", 7, ("exact",))


EDITS = {
    "value": lambda d: d.update(value="8"),
    "no value": lambda d: d.pop("value"),
    "answer": lambda d: d["answer"].update(pairs=[[0, 0], [1, 1]]),
    "answer's value": lambda d: d["answer"].update(value="8"),
    "no pairs": lambda d: d.update(answer={"value": "7"}),
    "weight": lambda d: d["instance"]["edges"][0].__setitem__(2, "100"),
    "new edge": lambda d: d["instance"]["edges"].append([0, 2, "100"]),
    "objective": lambda d: d["instance"].update(minimize=True),
    "problem": lambda d: d.update(problem="matching"),
    "verdict": lambda d: d.update(verdict="refuted"),
    "empty witness": lambda d: d.update(witness={}),
    "no witness": lambda d: d.pop("witness"),
    "empty labels": lambda d: d["witness"].update(left_labels=[]),
    "empty cover": lambda d: d["witness"].update(left_cover=[], right_cover=[]),
    "hidden behind better": lambda d: d.update(
        better=d["answer"], optimum="7", answer={"pairs": [[0, 0], [1, 1]]}
    ),
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_the_conditions_stop_an_edited_certificate(reread, edit):
    assert reread(refimpl.solve(INSTANCE), edit).verdict == "refuted"


def test_an_edit_that_leaves_the_proof_intact_is_noticed(reread):
    def lighten_an_unused_edge(document):
        document["instance"]["edges"][0][2] = "0"

    result = reread(refimpl.solve(INSTANCE), lighten_an_unused_edge, keep_digest=True)
    assert "edited after it was written" in result.reason


@pytest.mark.parametrize("answer", [[(0, 0), (1, 1)], [(0, 2)], [(0, 9)], {"value": 3}])
def test_a_refutation_stays_one(reread, answer):
    result = reread(refimpl.check(INSTANCE, answer), keep_digest=True)
    assert (result.verdict, result.optimum) == ("refuted", 7)


def test_a_tolerance_is_rechecked(reread):
    near = refimpl.check(INSTANCE, [(0, 1), (1, 2)], tolerance=0.25)
    assert reread(near, keep_digest=True).gap == near.gap > 0
    assert reread(near, lambda d: d.update(tolerance="0.2")).verdict == "refuted"
    assert reread(near, lambda d: d.update(value="7")).verdict == "refuted"


def test_a_later_format_is_refused(reread):
    with pytest.raises(InputError, match="format_version is 2"):
        reread(refimpl.solve(INSTANCE), lambda d: d.update(format_version=2))


def test_a_refutation_cannot_be_edited_into_a_tolerance(reread):
    refuted = refimpl.check(INSTANCE, [(0, 0), (1, 1)])
    result = reread(
        refuted, lambda d: d.update(verdict="certified", tolerance="0.9"), keep_digest=True
    )
    assert "edited" in result.reason
