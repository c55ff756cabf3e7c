"""What `verify` makes of tolerances, accusations, stated figures and named families."""

import json
from fractions import Fraction

import pytest

import refimpl
from refimpl import Matching, MaxFlow, MaximalMatching, MinCostFlow
from refimpl.families import family
from refimpl.kernel.certificates import result_document
from refimpl.kernel.verifying import verify_document
from refimpl.problems.instance import Settings
from refimpl.relations.implicit_graph import ImplicitGraph
from tests.kernel.test_documents import EXACT, INSTANCE, PATH, cut, edited

WORSE = {"pairs": [(0, 0), (1, 1)]}  # 5, where the optimum is 7


def stored(result):
    document = json.loads(json.dumps(result_document(result)))
    del document["sha256"]
    return document


def within(tolerance):
    return stored(refimpl.check(INSTANCE, WORSE, tolerance=tolerance, **EXACT))


@pytest.mark.parametrize(
    ("stated", "most", "verdict", "used"),
    [
        ("1/2", "1/4", "refuted", "1/4"),
        ("1/2", "1/3", "certified", "1/3"),
        ("1/2", "3/4", "certified", "1/2"),
        ("1/4", "1/8", "refuted", "1/4"),
        ("1/4", "1/2", "refuted", "1/4"),
    ],
)
def test_the_readers_tolerance_only_tightens_a_pass(stated, most, verdict, used):
    result = verify_document(within(stated), Fraction(most))
    assert (result.verdict, result.tolerance) == (verdict, Fraction(used))
    assert result.gap == Fraction(2, 7)


def test_an_exact_certificate_meets_any_tolerance():
    result = verify_document(edited("solved"), Fraction(1, 2))
    assert (result.verdict, result.tolerance) == ("certified", None)


def test_an_answer_beyond_its_tolerance_keeps_its_reason():
    assert verify_document(within("1/4")).reason.startswith("the condition pairs-are-tight fails")


def test_a_cut_alone_can_pass_within_a_tolerance():
    path = MaxFlow.from_edges([(0, 1, 10), (1, 2, 11)], 0, 2)
    result = refimpl.check(path, {"cut": [0, 1]}, tolerance="0.2", **EXACT)
    again = verify_document(stored(result))
    assert (again.verdict, again.gap, again.reason) == ("certified", Fraction(1, 10), None)


@pytest.mark.parametrize("key", ["value", "optimum"])
def test_a_pass_within_a_tolerance_states_both_values(key):
    document = within("1/2")
    del document[key]
    assert verify_document(document).reason.endswith("it states no value")


def test_an_instance_with_no_optimum_needs_no_value():
    stuck = MinCostFlow.from_edges([(0, 1, 1, 0)], {0: 2, 1: -2})
    result = verify_document(stored(refimpl.solve(stuck, **EXACT)))
    assert (result.verdict, result.value) == ("certified", None)


def test_runs_may_differ_where_right_answers_do():
    path = MaximalMatching.from_edges([(0, 1), (1, 2), (2, 3)])
    document = stored(refimpl.check(path, {"pairs": [(1, 2)]}, **EXACT))
    assert verify_document(document | {"runs": [{"verdict": "certified", "value": "2"}]})


def test_a_refutation_stands_whatever_its_digest():
    result = verify_document(edited("refuted", "sha256", "stale"))
    assert (result.verdict, result.optimum) == ("refuted", 7)


@pytest.mark.parametrize("name", ["solved", "xor"])
def test_a_right_answer_has_none_better_whatever_the_verdict_says(name):
    document = edited(name, "better", lambda d: d["answer"])
    assert verify_document(document).reason.endswith("it accuses an answer that is right")


def test_a_right_tree_is_not_accused_for_lack_of_its_own_flows():
    document = edited("wrong tree", "answer", lambda d: {"tree": d["better"]["tree"][::-1]})
    assert verify_document(document).reason.endswith("it accuses an answer that is right")


def test_a_true_cut_may_be_stated_beside_an_answer_with_no_tree():
    _, key, detail = cut([3, 0], "1", [3])
    document = stored(refimpl.check(PATH, {"value": 9}, **EXACT)) | {"details": {key: detail}}
    assert verify_document(document).reason == "the optimum is 6, not the claimed 9"


@pytest.mark.parametrize(
    ("name", "kind", "settings"),
    [("complete:0", Matching, Settings()), ("hourglass:0", MaxFlow, Settings(source=0, sink=3))],
)
def test_a_family_is_also_its_problem_and_its_terminals(name, kind, settings):
    document = stored(refimpl.solve(ImplicitGraph(kind, family(name).graph, settings)))
    assert verify_document(document)
    document["instance"]["implicit"] = name
    assert verify_document(document).reason.endswith(f"its graph is not the family {name}")


def test_no_bit_of_an_order_may_be_a_truth_value():
    with pytest.raises(refimpl.InputError, match="each bit of a code once"):
        verify_document(edited("xor", "instance", "order", [True, 0]))


def test_a_table_with_no_bits_is_zero():
    document = stored(refimpl.solve(refimpl.implicit.assignment(1, lambda u, v: u - u)))
    document["instance"]["diagrams"]["weights"] = {"nodes": [], "roots": []}
    result = verify_document(document)
    assert (result.verdict, result.value) == ("certified", 0)
