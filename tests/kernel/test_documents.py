"""A certificate's JSON: what is written, and each way in which a document can be at fault."""

import json
from fractions import Fraction

import pytest

import refimpl
from refimpl import Assignment, CutTree, InputError, Matching, MaxFlow
from refimpl.families import family
from refimpl.kernel import documents
from refimpl.kernel.certificates import answer_document, instance_document, result_document
from refimpl.kernel.result import undecided
from refimpl.kernel.verifying import verify_document
from refimpl.problems.answers import Answer
from refimpl.problems.instance import Settings
from tests.support import matrix

INSTANCE = matrix("1 5; 2 4")
PATH = CutTree.from_edges([(0, 1, 3), (1, 2, 2), (2, 3, 1)])
ABSENT = object()
EXACT = {"prover": "exact"}
RESULTS = {
    "solved": lambda: refimpl.solve(INSTANCE, **EXACT),
    "refuted": lambda: refimpl.check(INSTANCE, {"pairs": [(0, 0), (1, 1)]}, **EXACT),
    "tree": lambda: refimpl.solve(PATH, **EXACT),
    "wrong tree": lambda: refimpl.check(PATH, [(0, 1, 1), (1, 2, 2), (2, 3, 4)], **EXACT),
    "wrong cuts": lambda: refimpl.check(PATH, [(0, 1, 3), (0, 2, 2), (2, 3, 4)], **EXACT),
    "xor": lambda: refimpl.solve(family("xor:1")),
    "wrong xor": lambda: refimpl.check(family("xor:1"), lambda u, v: u == v),
    "flow": lambda: refimpl.solve(family("hourglass:1")),
}


def edited(name, *path):
    """The result's document with no digest, and with what the keys lead to set or removed."""
    document = holder = json.loads(json.dumps(result_document(RESULTS[name]())))
    del document["sha256"]
    *keys, last, value = path or ("verdict", document["verdict"])
    for key in keys:
        holder = holder[key]
    if value is ABSENT:
        del holder[last]
    else:
        holder[last] = value(document) if callable(value) else value
    return document


def complaint(document):
    try:
        return verify_document(document).reason
    except InputError as error:
        return f"refused: {error}"


def cut(between, value, side):
    return "details", "minimum_cut", {"between": between, "value": value, "side": side}


PROOFS, DIAGRAMS = ("details", "wrong_pairs", "proofs"), ("instance", "diagrams")
FAULTS = [
    (("solved", "format_version", ABSENT), 'refused: this is not a certificate: it has no "f'),
    (("solved", "format_version", True), "refused: format_version is"),
    (("solved", "answer", ABSENT), 'refused: the certificate has no "answer"'),
    (("solved", "verdict", "fine"), "refused: unknown verdict"),
    (("solved", "verdict", "unknown"), "a run with no verdict"),
    (("solved", "answer", []), "must be a JSON object"),
    (("solved", "instance", "implicit"), "an instance is a JSON object"),
    (("solved", "instance", "edges", ABSENT), 'has no "edges"'),
    (("solved", "instance", "minimize", 0), "must be true or false"),
    (("solved", "answer", {}), "its answer has no pairs"),
    (("refuted", "answer", {}), "its answer has no pairs"),
    (("refuted", "answer", lambda d: d["better"]), "accuses an answer that is right"),
    (("refuted", "optimum", ABSENT), "states no value"),
    (("refuted", "gap", "0"), "the gap 0, but there is none"),
    (("solved", "gap", "1"), "the gap 1, but it is 0"),
    (("solved", "details", []), "not a JSON object"),
    (("solved", "witness", "offset", ABSENT), "the witness has no offset"),
    (("solved", "witness", ["left_labels"]), "the witness has no"),
    (("solved", "witness", "left_labels", [[0, 1], [0, 1]]), "each node one number"),
    (("tree", *cut([0, 1], "3", [1, 2, 3])), "is not true"),
    (("tree", *cut([0, 1], "3", [0, 1, 3])), "is not true"),
    (("tree", *cut([0, 1], "3", [2])), "is not true"),
    (("wrong cuts", "details", "wrong_cuts", lambda d: d["details"]["wrong_pairs"]), "is not true"),
    (("tree", "details", "other", cut([0, 1], "3", [0])[2]), "is not true"),
    (("tree", "details", "minimum_cut", cut([0, 1], "3", [0])[2] | {"more": 1}), "is not true"),
    (("wrong tree", "details", "other", lambda d: d["details"]["wrong_pairs"]), "is not true"),
    (("wrong tree", "details", "wrong_pairs", "of", 7), "is not true"),
    (("wrong tree", *PROOFS, 0, {"cut": -1}), "is not true"),
    (("wrong tree", *PROOFS, 0, {"cut": False}), "is not true"),
    (("wrong tree", *PROOFS, 0, {"cut": 0, "more": 1}), "is not true"),
    (("wrong tree", *PROOFS, 0, {"trust": "me"}), "is not true"),
    (("xor", "instance", "order", []), "each bit of a code once"),
    (("xor", "instance", "order", [False]), "each bit of a code once"),
    (("xor", "instance", "order", [0, 0]), "each bit of a code once"),
    (("xor", "instance", "order", list(range(257))), "257 bits in a code"),
    (("xor", *DIAGRAMS, []), "the diagram left is missing"),
    (("xor", *DIAGRAMS, "left", []), "the diagram left is missing"),
    (("xor", *DIAGRAMS, "left", "roots", [1, 1]), "needs one root"),
    (("xor", *DIAGRAMS, "left", "roots", [True]), "that it cannot have"),
    (("xor", *DIAGRAMS, "left", "roots", [-1]), "that it cannot have"),
    (("xor", *DIAGRAMS, "left", "roots", [2]), "that it cannot have"),
    (("xor", *DIAGRAMS, "left", "nodes", [["y", 0, 0, 1]]), "that it cannot have"),
    (("xor", "witness", "left_cover", "roots", [0]), "does not hold: the condition"),
    (("xor", "details", {"more": 1}), "is not true"),
    (("xor", "instance", "implicit", "xor:2"), "is not the family"),
    (("wrong xor", "answer", lambda d: d["better"]), "accuses an answer that is right"),
    (("wrong xor", "answer", "size", "1"), "other than its own size"),
]


@pytest.mark.parametrize(("edit", "words"), FAULTS, ids=range(len(FAULTS)))
def test_each_fault_is_named(edit, words):
    assert words in complaint(edited(*edit))


@pytest.mark.parametrize(
    "edit",
    [
        *((name,) for name in RESULTS),
        ("solved", "gap", "0"),
        ("solved", "runs", ["a note", {"verdict": "refuted", "value": "1"}]),
        ("tree", *cut([3, 0], "1", [3])),
        ("wrong tree", "details", "wrong_pairs", "confirmed_by", ABSENT),
        ("wrong tree", *PROOFS, 1, {"flow": [[0, 1, "3"]]}),
        ("xor", "instance", "implicit", True),
    ],
    ids=lambda edit: "-".join(map(str, edit[:2])),
)
def test_what_is_true_in_another_form_holds(edit):
    original, result = RESULTS[edit[0]](), verify_document(edited(*edit))
    assert (result.verdict, result.value) == (original.verdict, original.value)
    assert (result.optimum, result.conditions) == (original.optimum, original.conditions)


def test_only_a_json_object_is_a_certificate(file):
    for text, words in (("a b", "it is not JSON"), ('["format_version"]', "it has no")):
        with pytest.raises(InputError, match=words):
            refimpl.verify(file(text))


def test_a_key_that_is_not_read_is_named():
    result = verify_document(edited("solved", "remark", 1))
    assert result.instance.notes.unread == ["key 'remark'"]


def test_what_a_document_holds():
    document = edited("solved")
    [run] = document["runs"]
    assert {"conditions", "runs"} <= document.keys()
    assert not {"details", "reason", "better", "deviations"} & document.keys()
    assert run["seconds"] == round(run["seconds"], 4)
    bare = result_document(undecided(INSTANCE, Answer(), "no time"))
    assert not {"conditions", "runs"} & bare.keys()
    described = edited("xor")["instance"]
    assert (described["implicit"], described["node_count"]) == ("xor:1", "4")
    assert verify_document(edited("xor")).instance.name == "xor:1"


def test_the_digest_ignores_the_order_of_keys():
    assert documents.digest({"a": 1, "b": 2}) == documents.digest({"b": 2, "a": 1})


def test_instances_and_answers_in_json():
    assert instance_document(Matching.from_edges([((0, 1), 2), ("a", 2)])) == {
        "problem": "matching",
        "left": ["(0, 1)", "a"],
        "right": [2],
        "edges": [["(0, 1)", 2], ["a", 2]],
    }
    answer = Answer(flow=[(0, 1, Fraction(1, 3))], cut=[0], value=2)
    assert answer_document(answer) == {"flow": [[0, 1, "1/3"]], "cut": [0], "value": "2"}
    assert answer_document(Answer(infeasible=True)) == {"infeasible": True}


def test_a_document_is_read_as_the_problem_asked_for_and_flags_add_to_it():
    weighted = {"problem": "assignment", "edges": [[0, 0, 5]]}
    assert documents.instance_from(weighted, Matching).notes.unread == ["the edge weights"]
    assert not documents.instance_from({"edges": [[0, 0]]}, Matching).notes.unread
    flags = Settings(minimize=True, any_size=True)
    assert documents.instance_from(weighted, flags=flags).settings == flags
    assert documents.instance_from(weighted | {"any_size": True}).settings.any_size
    network = {"problem": "max-flow", "edges": [[0, 1, 5]], "source": 0, "sink": 1}
    turned = Settings(source=1, sink=0)
    assert documents.instance_from(network, flags=turned).settings == turned
    assert documents.instance_from(network, refimpl.MaximalMatching).problem == "maximal-matching"
    for document, kind in ((weighted, MaxFlow), (network, CutTree), (network, Assignment)):
        with pytest.raises(InputError, match="this is an instance of"):
            documents.instance_from(document, kind)
    with pytest.raises(InputError, match="minimise"):
        documents.instance_from(weighted | {"minimise": True})


@pytest.mark.parametrize(
    ("stated", "derived", "is_same"),
    [
        ({"a": ["0.5"]}, {"a": [Fraction(1, 2)]}, True),
        ({"a": 1, "b": 1}, {"a": 1}, False),
        ({"a": 1, "b": 1}, {"a": 1, "b": 2}, False),
        ({"a": 1}, ["a"], False),
        (["a"], {"a": 1}, False),
        (["a"], "a", False),
        ("a", ["a"], False),
        ([1], [1, 2], False),
        (True, 1, False),
    ],
)
def test_a_statement_is_compared_as_json(stated, derived, is_same):
    assert documents.says_the_same(stated, derived) is is_same
