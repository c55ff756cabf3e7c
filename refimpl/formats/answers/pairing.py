"""From two ends, however they were written, to a pair of the instance's nodes."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from refimpl.formats.answers import kinds
from refimpl.formats.answers.numbering import Holds, nodes_in
from refimpl.formats.answers.request import AnswerRequest
from refimpl.problems.answers import positioned
from refimpl.problems.bipartite import Assignment
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node, Nodes, as_node
from refimpl.problems.numbers import Exact, show

Pair: TypeAlias = tuple[Node, Node]


def several_mates(instance: Instance) -> tuple[bool, bool]:
    """Whether some left node may have several mates, and whether some right node may."""
    if not isinstance(instance, Assignment) or not instance.has_capacities:
        return False, False
    return instance.places[0].bound > 1, instance.places[1].bound > 1


def price_beside(pairs: list[Pair], request: AnswerRequest) -> Exact:
    """What the free nodes add to a stated weight of the pairs alone, to make it a value."""
    instance = request.instance
    if not isinstance(instance, Assignment) or not instance.price:
        return 0
    price = instance.price * (sum(request.sides) - 2 * len(pairs))
    request.notes.chose(f"the stated weight is the pairs', and the free nodes add {show(price)}")
    return price


def is_free(mate: Any, nodes: Nodes, request: AnswerRequest) -> bool:
    """How solvers say "no mate": None, NaN, -1, or 0 where they count from 1."""
    if type(mate) is int and 0 < mate < 2**32 - 1:  # the commonest, so it is told first
        return False
    if kinds.is_missing(mate) or (isinstance(mate, str) and not mate):
        return True
    if not kinds.is_scalar(mate):
        return False
    if mate in (2**32 - 1, 2**64 - 1):  # -1 without a sign, as Boost gives it
        return mate not in nodes
    return bool((mate == -1 and -1 not in nodes) or (mate == 0 and request.hints.first_number == 1))


def has_free_end(u: Any, v: Any, request: AnswerRequest) -> bool:
    return is_free(u, request.instance.left, request) or is_free(v, request.instance.right, request)


def named_pairs(
    request: AnswerRequest, given: Iterable[tuple[Any, Any]], holds: Holds, *, unordered: bool
) -> list[Pair]:
    """From left to right, by name, without the nodes that are said to be free."""
    instance = request.instance
    pairs = [(as_node(u), as_node(v)) for u, v in given if not has_free_end(u, v, request)]
    is_mirrored = len(set(pairs)) == len(pairs) and set(pairs) == {(v, u) for u, v in pairs}
    if holds is not Holds.POSITIONS and request.hints.first_number is None:
        pairs = _from_the_left(instance, pairs)
    columns = [(instance.left, [u for u, _ in pairs]), (instance.right, [v for _, v in pairs])]
    pairs = list(zip(*nodes_in(request, columns, holds), strict=True))
    lists_both_ways = unordered or (is_mirrored and not request.is_json_shape)
    return once_each(instance, pairs) if lists_both_ways else pairs


def once_each(instance: Instance, pairs: list[Pair]) -> list[Pair]:
    first: dict[object, Pair] = {}
    for pair in pairs:
        first.setdefault(pair if instance.bipartite else frozenset(pair), pair)
    return list(first.values())


def _from_the_left(instance: Instance, pairs: list[Pair]) -> list[Pair]:
    """A pair is turned only if no name stands on both sides, so that it can mean nothing else."""
    if not instance.bipartite or not any(are_known(instance, [(v, u)]) for u, v in pairs):
        return pairs
    left, right = set(instance.left), set(instance.right)
    if not left.isdisjoint(right):
        return pairs
    texts = set(map(str, left)), set(map(str, right))
    if texts[0].isdisjoint(texts[1]):
        return [(v, u) if are_known(instance, [(v, u)]) else (u, v) for u, v in pairs]
    return [(v, u) if v in left and u in right else (u, v) for u, v in pairs]


def are_known(instance: Instance, pairs: Iterable[Pair]) -> bool:
    return all(u in instance.left and v in instance.right for u, v in pairs)


def weights_of(instance: Instance, pairs: list[Pair]) -> list[Exact] | None:
    """None unless every pair is an edge."""
    if not are_known(instance, pairs):
        return None
    edges = positioned(instance, [(u, v, 1) for u, v in pairs])
    places = instance.graph.find(edges if instance.directed else edges.undirected())
    return instance.graph.weights.take(places).tolist() if (places >= 0).all() else None
