"""Pairs in one numbering of both sides, as networkx and igraph make it for a matrix.

The rows count from 0, and the columns go on from there.
"""

from itertools import chain
from typing import Any, cast

import numpy as np

from refimpl.formats.answers import kinds, views
from refimpl.formats.answers.numbering import are_counts, nodes_along
from refimpl.formats.answers.pairing import are_known
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.problems.answers import Answer


def _ends(given: Any, request: AnswerRequest) -> list[tuple[Any, Any]] | None:
    """From mates listed both ways, or from pairs that have no order."""
    mates = None if kinds.is_series(given) and request.strict else views.vector(given)
    if mates is not None and (mates.keys is not None or len(mates.values) == sum(request.sides)):
        if not all(mate is None or kinds.is_scalar(mate) for mate in mates.values):
            return None
        keyed = zip(mates.keys or range(len(mates.values)), mates.values, strict=True)
        ends = [(u, v) for u, v in keyed if v not in (None, -1)]
        return ends if not request.strict or set(ends) == {(v, u) for u, v in ends} else None
    table = views.records(given, 2)
    if table is None or len(table.columns) < 2:
        return None
    if request.strict and not (table.unordered or _runs_past_both_sides(table, request)):
        return None
    return list(zip(*(map(table.to_node, column) for column in table.columns[:2]), strict=True))


def _runs_past_both_sides(table: views.Records, request: AnswerRequest) -> bool:
    """Some number is no name, and too great for a position, even one that counts from 1."""
    if len(table.columns) != 2 or request.hints.base is not None:
        return False
    ends, instance = [table.to_node(c) for c in chain(*table.columns)], request.instance
    if not are_counts(ends, sum(request.sides)) or len(set(ends)) < len(ends):
        return False
    last = max(cast("list[int]", ends))
    return last > max(request.sides) and last not in instance.left and last not in instance.right


def _positions(given: Any, request: AnswerRequest) -> list[tuple[int, int]] | None:
    ends = _ends(given, request) if request.instance.bipartite else None
    if ends is None or not all(isinstance(n, int | np.integer) for pair in ends for n in pair):
        return None
    left, right = request.sides
    pairs = dict.fromkeys((int(min(pair)), int(max(pair)) - left) for pair in ends)
    return list(pairs) if all(0 <= u < left and 0 <= v < right for u, v in pairs) else None


def has_form(given: Any, request: AnswerRequest) -> bool:
    """Not if the numbers are the very names of the two sides, which other shapes read."""
    pairs, instance = _positions(given, request), request.instance
    if pairs is None or isinstance(given, list | np.ndarray):
        return pairs is not None
    numbers = [(u, v + len(instance.left)) for u, v in pairs]
    are_names = all(are_known(instance, [p]) or are_known(instance, [p[::-1]]) for p in numbers)
    return bool(pairs) and not (are_names and set(instance.left).isdisjoint(instance.right))


def joint_numbers(given: Any, request: AnswerRequest) -> Answer | None:
    pairs, instance = _positions(given, request), request.instance
    if pairs is None or (request.strict and not has_form(given, request)):
        return None
    left, right = (nodes_along(request, s, len(s)) for s in (instance.left, instance.right))
    return Answer(pairs=[(left[u], right[v]) for u, v in pairs])


SHAPES = (
    AnswerShape("joint-numbers", "pairs", "pairs in one numbering of both sides", joint_numbers),
)
