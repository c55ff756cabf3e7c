import json

import pytest

import refimpl
from refimpl import CutTree, InputError, MaximalMatching, SemiMatching
from refimpl.families import family
from tests.support import cli, matrix

INSTANCE = matrix("1 5 -; 2 4 1/3")


@pytest.fixture
def reread(tmp_path):
    """Saves a result, edits the file, and verifies it."""

    def run(result, edit=lambda document: None, keep_digest=False, **options):
        path = tmp_path / "certificate.json"
        refimpl.save(result, path)
        document = json.loads(path.read_text())
        edit(document)
        if not keep_digest:
            del document["sha256"]
        path.write_text(json.dumps(document))
        return refimpl.verify(path, **options)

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


def test_the_reader_says_how_much_tolerance_is_acceptable(reread, tmp_path):
    near = refimpl.check(INSTANCE, [(0, 1), (1, 2)], tolerance=0.9)  # the gap is 5/21
    assert reread(near, tolerance="0.95").tolerance == near.tolerance
    assert reread(near, tolerance=0.25).tolerance == 0.25
    assert reread(near, tolerance=0.2).verdict == reread(near, tolerance=0).verdict == "refuted"
    assert not reread(refimpl.check(INSTANCE, [(0, 1), (1, 2)]), tolerance=0.9)
    refimpl.save(near, saved := tmp_path / "near.json")
    assert cli("verify", saved).stdout.startswith("CERTIFIED within tolerance 0.9: ")
    assert cli("verify", saved, "--tolerance", 0).returncode == 1


def test_a_rounded_size_is_reread_beside_a_matching_of_that_size(reread):
    path = MaximalMatching.from_edges([(0, 1), (1, 2), (2, 3)])
    assert reread(refimpl.check(path, "0.9999999", tolerance=1e-6)).value == 1
    assert reread(refimpl.check(path, 7)).verdict == "unknown"


def put(*path):
    """An edit that sets what the keys lead to."""

    def edit(document):
        *keys, last, value = path
        for key in keys:
            document = document[key]
        document[last] = value

    return edit


PATH = CutTree.from_edges([(0, 1, 3), (1, 2, 2), (2, 3, 1)])
RESULTS = {
    "solved": lambda: refimpl.solve(matrix("7 -; 2 -")),
    "refuted": lambda: refimpl.check(INSTANCE, [(0, 0), (1, 1)]),
    "loads": lambda: refimpl.solve(SemiMatching.from_edges([(0, 0), (1, 0), (2, 1)])),
    "tree": lambda: refimpl.solve(PATH),
    "wrong tree": lambda: refimpl.check(PATH, [(0, 1, 1), (1, 2, 2), (2, 3, 4)]),
    "near tree": lambda: refimpl.check(PATH, [(0, 1, 3), (1, 2, 2), (2, 3, 1.25)], tolerance=0.5),
    "lookalikes": lambda: refimpl.solve(SemiMatching.from_edges([(0, "7"), (1, "7"), (2, "07")])),
    "xor": lambda: refimpl.solve(family("xor:2")),
    "complete": lambda: refimpl.solve(family("complete:1")),
    "wrong xor": lambda: refimpl.check(family("xor:2"), lambda u, v: u == v),
}
FALSEHOODS = [
    ("solved", put("optimum", "8")),
    ("solved", put("gap", "0.5")),
    ("solved", put("objective", "the least weight")),
    ("solved", put("conditions", ["flow-conserved"])),
    ("solved", put("runs", 0, "value", "8")),
    ("solved", put("details", "too_few_neighbours", "nodes", [])),
    ("solved", put("details", "makespan", 1)),
    ("refuted", put("value", "6")),
    ("refuted", put("optimum", "8")),
    ("loads", put("details", "makespan", 1)),
    ("loads", put("details", "loads", 0, 1, 1)),
    ("tree", put("details", "global_minimum_cut", "2")),
    ("tree", put("details", "minimum_cut", {"between": [0, 1], "value": "3", "side": [0, 3]})),
    ("tree", put("deviations", [[0, 1, "3", "2"]])),
    ("tree", put("details", "minimum_cut", {"between": "01", "value": "3", "side": "0"})),
    ("near tree", put("deviations", [])),
    ("lookalikes", put("details", "loads", [["07", 2], ["7", 1]])),
    ("wrong tree", put("details", "wrong_pairs", "right", 6)),
    ("wrong tree", put("deviations", [])),
    ("wrong tree", put("details", "wrong_pairs", "count", 1)),
    ("wrong tree", put("details", "wrong_pairs", "cuts", [[0]])),
    ("wrong tree", put("details", "wrong_pairs", "proofs", 1, {"flow": [[0, 1, "9"]]})),
    ("xor", put("instance", "implicit", "xor:3")),
    ("xor", put("instance", "implicit", "grid:1")),
    ("xor", put("instance", "edge_count", "17")),
    ("xor", put("instance", "node_count", "9")),
    ("xor", put("optimum", "13")),
    ("complete", put("details", "variance", "1")),
    ("wrong xor", put("better", "size", "3")),
]


@pytest.mark.parametrize("name", RESULTS)
def test_what_is_true_holds_without_the_digest(reread, name):
    result = RESULTS[name]()
    again = reread(result)
    assert (again.verdict, again.value, again.optimum) == (
        result.verdict,
        result.value,
        result.optimum,
    )


@pytest.mark.parametrize(
    ("name", "edit"), FALSEHOODS, ids=lambda given: given if isinstance(given, str) else ""
)
def test_nothing_false_is_stated_in_a_certificate_that_holds(reread, name, edit):
    assert reread(RESULTS[name](), edit).reason.startswith("the certificate does not hold")


def test_a_family_is_known_by_its_graph(reread):
    lookalike = refimpl.implicit.assignment(2, lambda u, v: u | v)
    claim = put("instance", "implicit", "xor:2")
    assert "is not the family xor:2" in reread(refimpl.solve(lookalike), claim).reason


def test_a_true_minimum_cut_may_be_stated(reread):
    cut = {"between": [0, 1], "value": "3", "side": [0]}
    assert reread(refimpl.solve(PATH), put("details", "minimum_cut", cut))


def test_any_minimum_cut_shows_that_a_claim_is_too_high(reread):
    even = CutTree.from_edges([(0, 1, 1), (1, 2, 1)])
    wrong = refimpl.check(even, [(0, 2, 5), (1, 2, 1)])
    for side, holds in (([0], True), ([0, 1], True), ([2], True), ([1], False)):
        again = reread(wrong, put("details", "wrong_pairs", "cuts", [side]))
        assert ("does not hold" not in again.reason) == holds


@pytest.mark.parametrize(
    "edit", [put("instance", "forbidden", [[0, 1]]), put("answer", "unique", True)]
)
def test_no_part_of_an_instance_or_an_answer_is_passed_unread(reread, edit):
    with pytest.raises(InputError, match="would be left unread"):
        reread(refimpl.solve(INSTANCE), edit)
