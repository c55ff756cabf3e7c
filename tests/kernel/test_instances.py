"""Instances to and from their JSON shape."""

import json
from enum import Enum

import pytest

from refimpl import InputError, Matching, MaxFlow
from refimpl.conditions.set_forms import DISJOINT
from refimpl.kernel.certificates import instance_document, plain
from refimpl.kernel.documents import instance_from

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
