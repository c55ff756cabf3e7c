"""The short way to pass a cut tree passes just what the kernel does."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import refimpl
from refimpl import Answer, CutTree
from refimpl.audit import cut_tree
from refimpl.audit.cut_tree import is_plainly_right
from refimpl.problems.trees import Forest
from tests.audit.test_graphs import sample


def weighed_by_its_cuts(instance, pairs):
    """So that only a flow can show whether those cuts are least."""
    forest = Forest(CutTree.from_edges([(*p, 1) for p in pairs], nodes=instance.nodes).listed, 9)
    sides = map(forest.side, range(len(pairs)))
    cuts = (sum(w for u, v, w in instance.edges if side[u] != side[v]) for side in sides)
    return [(*pair, cut) for pair, cut in zip(pairs, cuts, strict=True)]


def trees_near(instance, random):
    right = refimpl.solve(instance, prover="exact").answer
    total = sum(edge[2] for edge in right.tree)
    (u, v, weight), *rest = random.sample(right.tree, len(right.tree))
    moved = [(u, random.choice(instance.nodes)), *(edge[:2] for edge in rest)]
    yield from (right, Answer(tree=right.tree, value=total + 1), Answer(tree=rest))
    yield Answer(tree=[(v, u, weight), *rest], value=total)
    yield Answer(tree=[(u, v, weight + random.choice([-1, 1])), *rest])
    yield Answer(tree=[(u, "stray", weight), *rest])
    yield Answer(tree=weighed_by_its_cuts(instance, moved))
    star = [(0, node) for node in instance.nodes if node]
    yield Answer(tree=weighed_by_its_cuts(instance, star))


@pytest.mark.parametrize("most_nodes", [0, 9], ids=["by a flow", "by every cut"])
@pytest.mark.parametrize("profile", ["small", "int64", "float"])
def test_it_agrees_with_the_kernel(profile, most_nodes, monkeypatch):
    monkeypatch.setattr(cut_tree, "_MOST_NODES_FOR_EVERY_CUT", most_nodes)
    random, verdicts = Random(0), Counter()
    sketches = sample(40, profile=profile, problem="cut-tree")
    for instance in (sketch.instance() for sketch in sketches if 1 < sketch.size <= 9):
        for answer in trees_near(instance, random):
            is_right = bool(refimpl.check(instance, answer, prover="exact"))
            assert is_plainly_right(instance, answer, None) == is_right
            verdicts[is_right] += 1
    assert min(verdicts[True], verdicts[False]) > 30


@pytest.mark.parametrize(("error", "passes"), [("0.0019", True), ("0.0021", False)])
def test_a_weight_may_be_off_by_the_tolerance(error, passes):
    instance = CutTree.from_edges([(0, 1, 2), (1, 2, 500)])
    answer = Answer(tree=[(0, 1, 2 + Fraction(error)), (1, 2, 500)])
    assert is_plainly_right(instance, answer, Fraction("0.001")) == passes
    assert bool(refimpl.check(instance, answer, tolerance="0.001")) == passes
