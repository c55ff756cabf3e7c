"""Graphs defined by formulas over node codes, with nothing listed.

A formula is a Python function of one or two `Code` values. It is called once, on all codes at
the same time, so it must use `&`, `|`, `~` and `ite` where it would use and, or, not and if.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias

from refimpl.problems.bipartite import Assignment, Matching, SemiMatching
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.undirected import MaximalMatching
from refimpl.relations import table
from refimpl.relations.formulas import relation_of, space_for, table_of
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.implicit_answer import ImplicitAnswer
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y

__all__ = [
    "Code",
    "ImplicitAnswer",
    "ImplicitGraph",
    "Test",
    "assignment",
    "ite",
    "matching",
    "max_flow",
    "maximal_matching",
    "semi_matching",
]

Code: TypeAlias = Table
Test: TypeAlias = Relation
_Bits: TypeAlias = int | Sequence[int]
_NodeTest: TypeAlias = Callable[[Code], Test | bool]
_PairTest: TypeAlias = Callable[[Code, Code], Test | bool]
_Amount: TypeAlias = Callable[[Code, Code], Code | Test | int] | int


def ite(condition: Test, then: Code | int, otherwise: Code | int) -> Code:
    """`then` where the condition holds, and `otherwise` elsewhere."""
    return table.ite(condition, then, otherwise)


def _graph(
    bits: _Bits,
    edge: _PairTest | None,
    weight: _Amount | None,
    left: _NodeTest | None,
    right: _NodeTest | None,
) -> SymbolicGraph:
    space = space_for(bits)
    amount = 1 if weight is None else weight
    weights = table_of(amount if callable(amount) else lambda u, v: amount, space, x, y)
    sides = relation_of(left, space, x), relation_of(right, space, y)
    return SymbolicGraph(*sides, relation_of(edge, space, x, y), weights)


def assignment(
    bits: _Bits,
    weight: _Amount,
    *,
    edge: _PairTest | None = None,
    left: _NodeTest | None = None,
    right: _NodeTest | None = None,
    minimize: bool = False,
    any_size: bool = False,
) -> ImplicitGraph:
    """By default every code is a node on both sides, and every pair is an edge."""
    settings = Settings(bool(minimize), bool(any_size))
    return ImplicitGraph(Assignment, _graph(bits, edge, weight, left, right), settings)


def _unweighted(
    kind: type[Instance], bits: _Bits, edge: _PairTest | None, *sides: _NodeTest | None
) -> ImplicitGraph:
    return ImplicitGraph(kind, _graph(bits, edge, None, sides[0], sides[-1]), Settings())


def matching(
    bits: _Bits,
    edge: _PairTest | None = None,
    *,
    left: _NodeTest | None = None,
    right: _NodeTest | None = None,
) -> ImplicitGraph:
    return _unweighted(Matching, bits, edge, left, right)


def semi_matching(
    bits: _Bits,
    edge: _PairTest | None = None,
    *,
    left: _NodeTest | None = None,
    right: _NodeTest | None = None,
) -> ImplicitGraph:
    """Left nodes are tasks, and right nodes machines."""
    return _unweighted(SemiMatching, bits, edge, left, right)


def max_flow(
    bits: _Bits, capacity: _Amount, source: int, sink: int, *, nodes: _NodeTest | None = None
) -> ImplicitGraph:
    """There is an arc wherever the capacity is not 0."""
    graph = _graph(bits, None, capacity, nodes, None)
    settings = Settings(source=source, sink=sink)
    return ImplicitGraph(MaxFlow, replace(graph, edges=graph.weights != 0), settings)


def maximal_matching(
    bits: _Bits, edge: _PairTest, *, nodes: _NodeTest | None = None, side: _NodeTest | None = None
) -> ImplicitGraph:
    """`edge` need hold in one direction only.

    If the graph is bipartite, `side` may pick one side; the paper's bipartite algorithm then runs
    once, where otherwise it runs once per bit.
    """
    instance = _unweighted(MaximalMatching, bits, edge, nodes)
    if side is not None:
        graph = instance.graph
        one = relation_of(side, graph.space, x)
        if level := (graph.edges & ((one & one(y)) | ~(one | one(y)))).first():
            raise InputError(f"the edge {level} has both ends on one side")
        instance.graph = replace(graph, is_bipartite=True)
    return instance
