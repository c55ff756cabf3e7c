"""Instances to and from their JSON shape."""

import json
from enum import Enum

import pytest

from refimpl import Assignment, InputError, Matching, MaxFlow, solve
from refimpl.conditions.general_matching.set_forms import DISJOINT
from refimpl.kernel.certificates import instance_document, plain, result_document
from refimpl.kernel.documents import instance_from
from refimpl.kernel.result import undecided
from refimpl.problems.answers import Answer
from refimpl.problems.instance import Settings

WEIGHTED = {"problem": "assignment", "edges": [[0, 0, 5]]}


@pytest.mark.parametrize("capacities", [["2", "3"], ["0.5", "3"], ["1/3", "0.25"], ["inf", "3"]])
def test_weights_are_written_exactly_and_as_decimals_where_they_can_be(capacities):
    edges = [[node, node + 1, capacity] for node, capacity in enumerate(capacities)]
    assert instance_document(MaxFlow.from_edges(edges, 0, 2))["edges"] == edges


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"problem": "matching", "egdes": []}, "did you mean 'edges'"),
        (WEIGHTED | {"left_capacty": 2}, "did you mean 'left_capacity'"),
        ({"edges": []}, "unknown problem"),
    ],
)
def test_a_misspelt_key_or_a_missing_problem_is_refused(document, message):
    with pytest.raises(InputError, match=message):
        instance_from(document)


def test_one_weight_that_is_not_read_is_enough_for_a_note():
    instance = instance_from({"edges": [[0, 0], [1, 1, 5]]}, Matching)
    assert instance.notes.unread == ["the edge weights"]


def test_a_reader_may_build_the_instance_itself():
    built = Matching.from_edges([(0, 0)])
    assert instance_from({"edges": []}, Matching, build=lambda *_: built) is built


def test_a_name_that_is_text_is_written_as_that_text_however_it_prints():
    red = Enum("Colour", {"RED": "red"}, type=str).RED
    written = [instance_document(Matching.from_edges([(red, 0)]))["left"], plain([red])]
    assert json.dumps([*written, *DISJOINT.document([[red]])]) == '[["red"], ["red"], ["red"]]'


def test_an_option_in_the_document_is_read_unless_a_flag_gives_it():
    document = WEIGHTED | {"unmatched": 3}
    assert instance_from(document).price == 3
    flagged = instance_from(document, Assignment, Settings(unmatched=4))
    assert (flagged.price, flagged.notes.unread) == (4, ["key 'unmatched'"])


def test_a_certificate_lists_its_conditions_and_leaves_out_what_is_empty():
    instance = Matching.from_edges([(0, 0)])
    document = result_document(solve(instance, prover="exact"))
    assert "cover-touches-edges" in document["conditions"]
    assert "details" not in document
    assert "conditions" not in result_document(undecided(instance, Answer(value=1), "no time"))
