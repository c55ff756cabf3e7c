"""For every named condition, a case in which it alone fails."""

import re

import numpy as np
import pytest

from refimpl import Assignment, CutTree, Matching, MaxFlow, MaximalMatching, SemiMatching
from refimpl.conditions.cut_tree import TwoWayNetwork, splits
from refimpl.conditions.exact import ExactGraph, Exactly, violations
from refimpl.conditions.registry import criteria_of
from refimpl.conditions.witness import OnNumbers
from refimpl.kernel.witnesses import by_position
from refimpl.problems.answers import Witness, claim_of
from refimpl.problems.numbers import Rationals
from refimpl.problems.parts import from_parts
from tests.conditions.odd_set_cases import CASES as ODD_SET_CASES
from tests.conditions.priced_cases import CASES as PRICED_CASES
from tests.support import ROOT, matrix


def failing(instance, answer, witness=None):
    """With no witness, only feasibility is tried."""
    criteria, part = criteria_of(instance.problem), instance.answer_parts[0]
    parts = answer if isinstance(answer, dict) else {part: answer}
    statement = criteria.statement(instance, claim_of(instance, from_parts(instance, parts)))
    conditions = list(statement.feasible(OnNumbers(Witness())))
    if witness is not None:
        if not isinstance(witness, Witness):
            named = {"flows": witness} if part == "tree" else witness
            witness = by_position(instance, criteria.witness_parts(instance.settings), named)
        conditions += statement.optimal(OnNumbers(witness))
    return sorted({violation.name for violation in violations(conditions)})


def numbers(**vectors):
    return Witness({name: Rationals.of(values) for name, values in vectors.items()})


def along(*amounts):
    return {"flow": [(node, node + 1, amount) for node, amount in enumerate(amounts)]}


def cover(left, right):
    return {"left_cover": left, "right_cover": right}


def labels(left, right):
    return {"left_labels": list(enumerate(left)), "right_labels": list(enumerate(right))}


def heaviest(rows):
    return matrix(rows, any_size=True)


def roomy(rows, any_size=True):
    """Each side has one more node, with no edge and two places."""
    cells = [[*row.split(), "-"] for row in rows.split(";")]
    cells.append(["-"] * len(cells[0]))
    capacities = {"left_capacity": {len(cells) - 1: 2}, "right_capacity": {len(cells[0]) - 1: 2}}
    return Assignment.from_matrix(cells, any_size=any_size, **capacities)


def priced(rows):
    return matrix(rows, unmatched=2)


LEVEL = roomy("0", any_size=False)
ZEROS = labels([0, 0], [0, 0]) | {"offset": 0}
FORK = Matching.from_edges([(0, 0), (0, 1), (1, 1)], left=range(3), right=range(3))
SHARED = SemiMatching.from_edges([(0, 0), (1, 0), (1, 1)])
PATH = MaxFlow.from_edges([(0, 1, 2), (1, 2, 2), (1, 0, 1)], 0, 2)
TRIANGLE = MaximalMatching.from_edges([(0, 1), (1, 2), (0, 2), (3, 3)])
LINK = CutTree.from_edges([(0, 1, 2)], nodes=range(3))
CASES = {
    "pairs-are-edges": (FORK, [(1, 0)]),
    "left-used-once": (FORK, [(0, 0), (0, 1)]),
    "right-used-once": (FORK, [(0, 1), (1, 1)]),
    "cover-touches-edges": (FORK, [(0, 1)], cover([0], [])),
    "cover-takes-one-end": (FORK, [(0, 1)], cover([0], [1])),
    "left-cover-is-matched": (FORK, [(0, 1)], cover([0, 1], [])),
    "right-cover-is-matched": (FORK, [(0, 1)], cover([], [0, 1])),
    "sets-are-0-or-1": (FORK, [], numbers(left_cover=[-1] * 3, right_cover=[0] * 3)),
    "labels-cover-edges": (heaviest("1 2"), [(0, 0)], labels([1], [0, 0])),
    "pairs-are-tight": (heaviest("1 2"), [(0, 0)], labels([2], [0, 0])),
    "left-labels-not-negative": (heaviest("-1"), [(0, 0)], labels([-1], [0])),
    "right-labels-not-negative": (heaviest("-1"), [(0, 0)], labels([0], [-1])),
    "free-left-labels-zero": (heaviest("1"), [], labels([1], [0])),
    "free-right-labels-zero": (heaviest("1"), [], labels([0], [1])),
    "pairs-count-once": (matrix("1", left_capacity=2, right_capacity=2), [(0, 0), (0, 0)]),
    "left-within-capacity": (matrix("1 1 1", left_capacity=2), [(0, 0), (0, 1), (0, 2)]),
    "right-within-capacity": (matrix("1", right_capacity=0), [(0, 0)]),
    "cover-touches-spare-edges": (LEVEL, [], ZEROS | cover([], [])),
    "left-cover-is-full": (LEVEL, [], ZEROS | cover([0], [])),
    "right-cover-is-full": (LEVEL, [], ZEROS | cover([], [0])),
    "labels-cover-spare-edges": (roomy("1 2"), [(0, 0)], labels([1, 0], [0, 0, 0])),
    "pairs-reach-labels": (roomy("1 2"), [(0, 0)], labels([2, 0], [0, 0, 0])),
    "unfilled-left-labels-zero": (roomy("1"), [], labels([1, 0], [0, 0])),
    "unfilled-right-labels-zero": (roomy("1"), [], labels([0, 0], [1, 0])),
    "left-labels-cover-price": (priced("3"), [(0, 0)], labels([1], [2])),
    "right-labels-cover-price": (priced("3"), [(0, 0)], labels([2], [1])),
    "free-left-labels-at-price": (priced("5"), [], labels([3], [2])),
    "free-right-labels-at-price": (priced("5"), [], labels([2], [3])),
    "task-placed-once": (SHARED, [(0, 0)]),
    "load-fits-level": (SHARED, [(0, 0), (1, 0)], {"levels": [(0, 0), (1, 0)]}),
    "no-lower-level": (SHARED, [(0, 0), (1, 0)], {"levels": [(0, 1), (1, 0)]}),
    "flow-not-negative": (PATH, along(-1, -1)),
    "flow-within-capacity": (PATH, along(3, 3)),
    "flow-conserved": (PATH, along(2, 1)),
    "cut-has-source": (PATH, along(0, 0), {"cut": []}),
    "cut-lacks-sink": (PATH, along(0, 0), {"cut": [0, 1, 2]}),
    "leaving-arcs-full": (PATH, along(1, 1), {"cut": [0]}),
    "entering-arcs-empty": (PATH, {"flow": [(0, 1, 2), (1, 0, 1), (1, 2, 1)]}, {"cut": [0]}),
    "node-used-once": (TRIANGLE, [(0, 1), (1, 2)]),
    "no-free-edge": (TRIANGLE, [], {}),
    "tree-spans": (LINK, [(0, 1, 2)]),
    "tree-edge-splits": (LINK, [(0, 1, 2), (1, 0, 2)]),
    "flow-has-tree-weight": (LINK, [(0, 1, 3), (1, 2, 0)], [[(0, 1, 2)], []]),
}


@pytest.mark.parametrize("name", CASES)
def test_a_wrong_answer_that_only_this_condition_stops(name):
    """HUN-14, HUN-15, HUN-16, SEM-7, SEM-8, FLO-11, FLO-12, FLO-13, MAX-13, CUT-7, CUT-8."""
    assert failing(*CASES[name]) == [name]


def test_every_condition_has_such_a_case():
    sources = "".join(path.read_text() for path in (ROOT / "refimpl/conditions").rglob("*.py"))
    assert set(re.findall(r"""Condition\(\s*["']([\w-]+)""", sources)) == {
        *CASES,
        *PRICED_CASES,
        *ODD_SET_CASES,
    }


def test_the_offset_counts_only_under_the_rule_on_size():
    witness = labels([0], [0]) | cover([0], []) | {"offset": -1}
    assert failing(matrix("-1"), [(0, 0)], witness) == []
    assert failing(matrix("1", minimize=True), [(0, 0)], witness) == []
    assert failing(heaviest("-1"), [(0, 0)], witness) == ["pairs-are-tight"]


def test_an_arc_without_a_limit_is_never_full():
    endless = MaxFlow.from_edges([(0, 1, "inf"), (1, 2, 2)], 0, 2)
    assert failing(endless, along(0, 0), {"cut": [0]}) == ["leaving-arcs-full"]
    assert failing(endless, along(2, 2), {"cut": [0, 1]}) == []


STAR = Matching.from_edges([(0, 0), (0, 1), (1, 1), (2, 1)])
ARC = [(0, 1, 2), (1, 2, 0)]


@pytest.mark.parametrize(
    ("case", "names"),
    [
        ((STAR, [(0, 0), (1, 1)], cover([0], [1])), []),
        ((roomy("-"), [(0, 0)]), ["pairs-are-edges"]),
        ((LEVEL, [(0, 0)], ZEROS | cover([], [])), []),
        ((LEVEL, [(0, 0)], ZEROS | cover([0], [0])), ["cover-takes-one-end"]),
        ((roomy("-1"), [(0, 0)], labels([-1, 0], [0, 0])), ["left-labels-not-negative"]),
        ((roomy("-1"), [(0, 0)], labels([0, 0], [-1, 0])), ["right-labels-not-negative"]),
        ((priced("5"), [], labels([2], [2])), ["labels-cover-edges"]),
        ((priced("3"), [(0, 0)], labels([2], [2])), ["pairs-are-tight"]),
        ((PATH, along(1, 2)), ["flow-conserved"]),
        ((TRIANGLE, [(0, 3)]), ["pairs-are-edges"]),
        ((SHARED, [(0, 1), (1, 1)]), ["pairs-are-edges"]),
        ((SHARED, [(0, 0), (1, 0), (1, 1)]), ["task-placed-once"]),
        ((SHARED, [(0, 0), (1, 0)], {"levels": [(0, 1), (1, 1)]}), ["load-fits-level"]),
        ((LINK, [*ARC, (0, 2, 0)]), ["tree-edge-splits", "tree-spans"]),
        ((LINK, [(0, 1, 1), (1, 2, 0)], [[(0, 1, 2)], []]), ["flow-has-tree-weight"]),
        ((LINK, [(0, 1, 1), (1, 2, 0)], [[(0, 1, 1)], []]), ["leaving-arcs-full"]),
        ((LINK, [(0, 1, 3), (1, 2, 0)], [[(0, 1, 3)], []]), ["flow-within-capacity"]),
    ],
)
def test_the_other_ways_to_meet_or_break_them(case, names):
    assert failing(*case) == names


@pytest.mark.parametrize(
    ("side", "holds"),
    [((1, 0, 0), True), ((0, 1, 1), True), ((0, 0, 0), False), ((0, 1, 0), False)],
)
def test_a_side_must_be_crossed_by_its_tree_edge_alone(side, holds):
    def marks(*values):
        return Exactly.of(np.array(values, dtype=bool))

    tree = ExactGraph(np.array([0, 1]), np.array([1, 2]), 3, 3, marks(1, 1))
    assert splits(tree, marks(1, 0), marks(*side)).holds.truth.all() == holds


def test_a_side_must_part_its_tree_edges_ends():
    side, flow = Exactly.of(np.zeros(3, bool)), Exactly.of(np.zeros(2, bool))
    conditions = TwoWayNetwork(LINK).separates(OnNumbers(Witness()), (0, 1), 0, side, flow)
    assert [violation.name for violation in violations(conditions)] == ["cut-has-source"]
