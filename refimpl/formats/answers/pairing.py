"""From two ends, however they were written, to a pair of the instance's nodes."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias, cast

from refimpl.formats.answers import kinds
from refimpl.formats.answers.numbering import Holds, are_counts, nodes_in
from refimpl.formats.answers.request import AnswerRequest
from refimpl.problems.answers import positioned
from refimpl.problems.bipartite import Assignment
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node, Nodes, as_node
from refimpl.problems.numbers import Exact, show

Pair: TypeAlias = tuple[Node, Node]
_UNSIGNED_FREE = 2**32 - 1, 2**64 - 1  # -1 without a sign, as Boost gives it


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
    if type(mate) is int and 0 < mate < _UNSIGNED_FREE[0]:  # the commonest, so it is told first
        return False
    if kinds.is_missing(mate) or (isinstance(mate, str) and not mate):
        return True
    if not kinds.is_scalar(mate):
        return False
    if mate in _UNSIGNED_FREE:
        return mate not in nodes
    return bool((mate == -1 and -1 not in nodes) or (mate == 0 and request.hints.first_number == 1))


def has_free_end(u: Any, v: Any, request: AnswerRequest) -> bool:
    return is_free(u, request.instance.left, request) or is_free(v, request.instance.right, request)


def none_is_free(ends: list[Pair], request: AnswerRequest) -> bool:
    """Told at once for plain numbers. False means only that each must be looked at."""
    cells = list(chain.from_iterable(ends))
    return not request.hints.first_number and are_counts(cells, _UNSIGNED_FREE[0])


def _is_mirrored(pairs: list[Pair]) -> bool:
    if pairs and pairs[0][::-1] not in pairs:
        return False
    return len(set(pairs)) == len(pairs) and set(pairs) == {(v, u) for u, v in pairs}


def named_pairs(
    request: AnswerRequest, given: Iterable[tuple[Any, Any]], holds: Holds, *, unordered: bool
) -> list[Pair]:
    """From left to right, by name, without the nodes that are said to be free."""
    instance, pairs = request.instance, [(u, v) for u, v in given]
    if not none_is_free(pairs, request):
        pairs = [(as_node(u), as_node(v)) for u, v in pairs if not has_free_end(u, v, request)]
    lists_both_ways = unordered or (not request.is_json_shape and _is_mirrored(pairs))
    if holds is not Holds.POSITIONS and request.hints.first_number is None:
        pairs = _from_the_left(instance, pairs)
    columns = [(instance.left, [u for u, _ in pairs]), (instance.right, [v for _, v in pairs])]
    pairs = list(zip(*nodes_in(request, columns, holds), strict=True))
    if unordered and holds is Holds.NAMES and request.hints.base is None:
        _warn_if_positions(pairs, request)
    return once_each(instance, pairs) if lists_both_ways else pairs


def _warn_if_positions(pairs: list[Pair], request: AnswerRequest) -> None:
    """rustworkx returns the same kind of set as networkx, but of positions."""
    instance, ends = request.instance, list(chain.from_iterable(pairs))
    if instance.bipartite or not are_counts(ends, len(instance.left)):
        return
    placed = [(instance.left[u], instance.left[v]) for u, v in cast("list[tuple[int, int]]", pairs)]
    if placed != pairs and weights_of(instance, placed) and not weights_of(instance, pairs):
        request.notes.warn("as positions these pairs are edges; for that, add --answer-base 0")


def once_each(instance: Instance, pairs: list[Pair]) -> list[Pair]:
    first: dict[object, Pair] = {}
    for pair in pairs:
        first.setdefault(pair if instance.bipartite else frozenset(pair), pair)
    return list(first.values())


def _from_the_left(instance: Instance, pairs: list[Pair]) -> list[Pair]:
    """A pair is turned only if no name stands on both sides, so that it can mean nothing else."""
    if not instance.bipartite or not any(are_known(instance, [(v, u)]) for u, v in pairs):
        return pairs
    left = set(instance.left)
    if not left.isdisjoint(instance.right):
        return pairs
    right = set(instance.right)
    texts = set(map(str, left)), set(map(str, right))
    if texts[0].isdisjoint(texts[1]):
        return [(v, u) if are_known(instance, [(v, u)]) else (u, v) for u, v in pairs]
    return [(v, u) if v in left and u in right else (u, v) for u, v in pairs]


def is_node(name: Node, instance: Instance) -> bool:
    """Of either side."""
    return name in instance.left or name in instance.right


def are_known(instance: Instance, pairs: Iterable[Pair]) -> bool:
    return all(u in instance.left and v in instance.right for u, v in pairs)


def weights_of(instance: Instance, pairs: list[Pair]) -> list[Exact] | None:
    """None unless every pair is an edge."""
    if not are_known(instance, pairs):
        return None
    edges = positioned(instance, [(u, v, 1) for u, v in pairs])
    places = instance.graph.find(edges if instance.directed else edges.undirected())
    return instance.graph.weights.take(places).tolist() if (places >= 0).all() else None
