"""Reading minimum cuts off a certified cut tree."""

from fractions import Fraction
from typing import NamedTuple

from refimpl.explicit.stoer_wagner import stoer_wagner
from refimpl.problems.answers import Triple, position, positioned
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.nodes import Node
from refimpl.problems.trees import Forest
from refimpl.problems.undirected import CutTree


class MinCut(NamedTuple):
    value: Fraction
    side: list[Node]


def between(instance: CutTree, tree: list[Triple], u: Node, v: Node) -> MinCut:
    first, second = position(u, instance.nodes), position(v, instance.nodes)
    if first == second:
        raise InputError("a cut needs two different nodes")
    forest = Forest(positioned(instance, tree), len(instance.nodes))
    edge = forest.lightest_between(first, second)
    side = forest.side(edge)
    return MinCut(forest.edges.weights[edge], instance.nodes.among(side if side[first] else ~side))


def overall(instance: CutTree, tree: list[Triple]) -> MinCut:
    """Stoer and Wagner's cut, whose value the tree's lightest edge must confirm."""
    if not tree:
        raise InputError("a cut needs two different nodes")
    value, side = stoer_wagner(instance)
    if value != min(weight for _, _, weight in tree):
        raise UndecidedError("Stoer-Wagner and the cut tree disagree, which is a fault in refimpl")
    return MinCut(value, [instance.nodes[node] for node in sorted(side)])
