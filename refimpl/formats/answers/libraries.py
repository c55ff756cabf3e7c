"""The result objects of scipy, igraph and OR-Tools. None of those libraries is imported."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from refimpl.formats.answers import flows, views
from refimpl.formats.answers.numbering import Holds, nodes_along, nodes_in
from refimpl.formats.answers.pairing import Pair, named_pairs, weights_of
from refimpl.formats.answers.request import AnswerHints, AnswerRequest, AnswerShape
from refimpl.problems.answers import Answer, Triple
from refimpl.problems.errors import InputError
from refimpl.problems.nodes import Node, as_node
from refimpl.problems.numbers import finite

_Naming = Callable[[list[tuple[int, int]]], list[Pair]]


def _has(given: object, *members: str) -> bool:
    return all(hasattr(given, member) for member in members)


def scipy_flow(given: Any, request: AnswerRequest) -> Answer | None:
    if not _has(given, "flow_value", "flow"):
        return None
    found = flows.flow_matrix(given.flow, request) or flows.flow_matrix(
        given.flow, request.lenient()
    )
    return Answer(flow=found.flow if found else None, value=finite(given.flow_value))


def _numbered_flow(
    request: AnswerRequest, arcs: list[tuple[Any, Any, Any]], side: list[Any], holds: Holds
) -> tuple[list[Triple], list[Node]]:
    """The arcs and the side are in one numbering, so they are read together."""
    nodes = request.instance.left
    ends = [[arc[0] for arc in arcs], [arc[1] for arc in arcs], side]
    tails, heads, members = nodes_in(request, [(nodes, list(map(as_node, e))) for e in ends], holds)
    return list(zip(tails, heads, (finite(arc[2]) for arc in arcs), strict=True)), members


def igraph_cut(given: Any, request: AnswerRequest) -> Answer | None:
    """igraph's Flow, or its Cut, which has no flow. Either side may come first."""
    if not _has(given, "partition", "graph", "value"):
        return None
    graph, has_flow = given.graph, hasattr(given, "flow")
    names, holds = views.igraph_nodes(graph)
    amounts = given.flow if has_flow else [0] * graph.ecount()
    arcs = [
        (names[u], names[v], f) for (u, v), f in zip(graph.get_edgelist(), amounts, strict=True)
    ]
    order = [names[node] for side in given.partition for node in side]
    rows, members = _numbered_flow(request, arcs, order, holds)
    sides = members[: len(given.partition[0])], members[len(given.partition[0]) :]
    side = sides[request.instance.settings.source in sides[1]]
    flow = rows if graph.is_directed() else flows.turned_forwards(rows, request)
    return Answer(flow=flow if has_flow else None, cut=side, value=finite(given.value))


def ortools_flow(given: Any, request: AnswerRequest) -> Answer | None:
    if not _has(given, "optimal_flow", "get_source_side_min_cut"):
        return None
    side = given.get_source_side_min_cut()
    if not side:  # asking it for a flow now would crash the process
        raise InputError("this OR-Tools solver holds no flow; solve it first, and check its status")
    arcs = [(given.tail(arc), given.head(arc), given.flow(arc)) for arc in range(given.num_arcs())]
    rows, members = _numbered_flow(request, arcs, side, Holds.POSITIONS)
    return Answer(flow=rows, cut=members, value=finite(given.optimal_flow()))


def ortools_assignment(given: Any, request: AnswerRequest) -> Answer | None:
    if not _has(given, "right_mate", "optimal_cost"):
        return None
    # It keeps no status, and asking for a mate that it lacks would crash the process.
    if (status := given.solve()) != given.OPTIMAL:
        raise InputError(f"this OR-Tools solver holds no assignment: its status is {status.name}")
    mates = [(u, given.right_mate(u)) for u in range(given.num_nodes())]
    pairs = named_pairs(request, mates, Holds.POSITIONS, unordered=False)
    if not request.instance.weighted:
        request.notes.left_unread("the cost")
        return Answer(pairs=pairs)
    return Answer(pairs=pairs, value=finite(given.optimal_cost()))


def igraph_matching(given: Any, request: AnswerRequest) -> Answer | None:
    if not _has(given, "matching", "match_of"):
        return None
    graph, instance = given.graph, request.instance
    names, holds = views.igraph_nodes(graph)
    matched = [(u, v) for u, v in enumerate(given.matching) if u < v]
    if holds is Holds.NAMES or not instance.bipartite:
        return Answer(
            pairs=named_pairs(
                request, [(names[u], names[v]) for u, v in matched], holds, unordered=True
            )
        )
    # Its own edges show which way of naming its vertices gives the instance's graph.
    ways: list[_Naming] = [
        _pairs_by_type(request, given.types, left)
        for left in (False, True)
        if (given.types.count(left), given.types.count(not left)) == request.sides
    ]
    if set(instance.left).isdisjoint(instance.right):
        by_name = replace(request.afresh(), hints=AnswerHints(base="names"))
        ways.insert(0, partial(named_pairs, by_name, holds=Holds.NAMES, unordered=True))
    for way in ways:
        if weights_of(instance, way(graph.get_edgelist())) is not None:
            return Answer(pairs=way(matched))
    raise InputError("this igraph matching is of another graph than the instance's")


def _pairs_by_type(request: AnswerRequest, types: list[bool], left: bool) -> _Naming:
    """The vertices of one type are the left nodes in order, and the others the right ones."""
    counters = {True: count(), False: count()}
    rank = [next(counters[bool(kind)]) for kind in types]

    def named(ends: list[tuple[int, int]]) -> list[Pair]:
        sides = request.instance.left, request.instance.right
        lefts, rights = (nodes_along(request, side, len(side)) for side in sides)
        turned = ((u, v) if types[u] == left else (v, u) for u, v in ends)
        return [(lefts[rank[u]], rights[rank[v]]) for u, v in turned]

    return named


SHAPES = (
    AnswerShape("scipy", "flow", "scipy's result", scipy_flow),
    AnswerShape("igraph", "flow", "igraph's result", igraph_cut),
    AnswerShape("igraph", "pairs", "igraph's matching", igraph_matching),
    AnswerShape("or-tools", "flow", "an OR-Tools solver", ortools_flow),
    AnswerShape("or-tools", "pairs", "an OR-Tools solver", ortools_assignment),
)
