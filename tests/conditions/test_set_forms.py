"""Sets of nodes in a witness: by name, as JSON, and as z3's unknowns."""

from fractions import Fraction

import pytest

from refimpl import GeneralMatching, InputError
from refimpl.conditions.general_matching.listed_sets import every_odd_set
from refimpl.conditions.general_matching.set_forms import DISJOINT, NESTED
from refimpl.conditions.terms import Script
from refimpl.conditions.witness import WitnessError
from refimpl.kernel.verdicts import Candidate
from refimpl.problems.answers import Claim, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.nodes import Nodes
from tests.conditions.test_each_condition import numbers

NODES = Nodes(["a", 7, (0, 1), "d"])
SETS = [
    {"label": Fraction(5, 2), "nodes": ["a", 7, (0, 1)], "parent": 1},
    {"label": 4, "nodes": ["d"], "parent": None},
]


def held(sets, nodes=NODES):
    return Witness(NESTED.by_position("odd_sets", nodes, sets))


def test_nested_sets_come_back_as_they_were_given():
    assert NESTED.by_name("odd_sets", NODES, held(SETS)) == SETS


def test_in_json_a_label_is_text_and_so_is_an_unusual_name():
    assert NESTED.document(SETS) == [
        {"label": "2.5", "nodes": ["a", 7, "(0, 1)"], "parent": 1},
        {"label": "4", "nodes": ["d"], "parent": None},
    ]
    assert DISJOINT.document([["a", 7], [(0, 1)]]) == [["a", 7], ["(0, 1)"]]


@pytest.mark.parametrize(
    "given", [["label", "nodes", "parent"], {"label": 1, "nodes": []}, SETS[1] | {"more": 1}]
)
def test_a_set_has_just_its_three_keys(given):
    with pytest.raises(InputError, match="a set has a label, nodes and a parent"):
        held([given])


def test_the_first_set_is_a_set_but_no_parent():
    with pytest.raises(WitnessError, match="must come before its parent"):
        NESTED.forest("odd_sets", 4, held([SETS[1], SETS[0] | {"parent": 0}]))


def test_the_number_of_a_set_is_whole():
    with pytest.raises(WitnessError, match="2 whole numbers in pieces"):
        DISJOINT.numbers("pieces", 2, numbers(pieces=[0, Fraction(1, 2)]))


def test_the_odd_sets_of_four_nodes():
    assert every_odd_set(4) == [(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)]


@pytest.mark.parametrize(("nodes", "sets"), [(4, 4), (8, 56 + 56 + 8), (9, 1)])
def test_z3_labels_every_odd_set_of_a_small_graph_and_else_those_of_the_witness(nodes, sets):
    instance = GeneralMatching.from_edges([(0, 1)], any_size=True, nodes=range(nodes))
    shape = held([{"label": 1, "nodes": [0, 1, 2], "parent": None}], instance.nodes)
    script = Script("a test", witness=shape)
    Candidate(instance, Claim(Edges.pairing([]))).statement.optimal(script)
    assert sum(line.startswith("(declare-const odd_set") for line in script.lines) == sets
