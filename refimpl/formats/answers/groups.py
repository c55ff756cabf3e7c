"""Shapes that list all of a node's mates together, for assignments with capacities."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from refimpl.formats.answers import kinds, views
from refimpl.formats.answers.numbering import Holds, nodes_along, nodes_in
from refimpl.formats.answers.pairing import is_free, several_mates, weights_of
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.problems.answers import Answer
from refimpl.problems.errors import AmbiguityError, InputError
from refimpl.problems.nodes import Node, Nodes, as_node

_Groups = tuple[list[Any] | None, list[list[Any]], Holds]  # None if places say whose each list is


def _is_list(mates: object) -> bool:
    return isinstance(mates, set | frozenset) or kinds.is_sequence(mates)


def _keyed(given: Any) -> _Groups | None:
    """A dict or a series of lists."""
    mates = views.vector(given) if isinstance(given, Mapping) or kinds.is_series(given) else None
    if mates is None or not any(map(_is_list, mates.values)):
        return None
    return mates.keys, [list(m) if _is_list(m) else [m] for m in mates.values], mates.holds


def _in_order(given: Any, request: AnswerRequest) -> _Groups | None:
    """A list of lists, or an array with a row for each node. Tuples are pairs."""
    if not isinstance(given, list | np.ndarray) or not kinds.is_sequence(given) or not len(given):
        return None
    if not all(map(_is_list, given)) or (request.strict and isinstance(given[0], tuple)):
        return None
    if isinstance(given, np.ndarray) and given.dtype == bool:
        return None
    holds = Holds.POSITIONS if isinstance(given[0], np.ndarray) else Holds.EITHER
    return None, list(map(list, given)), holds


def _in_rows(given: Any, request: AnswerRequest) -> _Groups | None:
    """A table with each node in one row, before its mates. Two columns are plain pairs."""
    table = (
        views.records(given, 2) if isinstance(given, views.Sheet) or kinds.is_frame(given) else None
    )
    if table is None or len(table.columns) < 3:
        return None
    try:
        owners, *mates = (
            [None if kinds.is_missing(c) else table.to_node(c) for c in column]
            for column in table.columns
        )
    except InputError:
        return None
    if request.strict and (len(set(owners)) < len(owners) or None in owners):
        return None
    ends = list(zip(owners, mates[0], strict=True))
    if request.strict and weights_of(request.instance, ends) in mates[1:]:
        return None
    return owners, list(map(list, zip(*mates, strict=True))), table.holds


def _named(
    groups: _Groups, near: Nodes, far: Nodes, request: AnswerRequest
) -> list[tuple[Node, Node]]:
    keys, lists, holds = groups
    listed = [
        (n, as_node(m))
        for n, mates in enumerate(lists)
        for m in mates
        if not is_free(m, far, request)
    ]
    mates = far, [mate for _, mate in listed]
    if keys is None:
        owners, [names] = nodes_along(request, near, len(lists)), nodes_in(request, [mates], holds)
    else:
        owners, names = nodes_in(request, [(near, list(map(as_node, keys))), mates], holds)
    return [(owners[n], name) for (n, _), name in zip(listed, names, strict=True)]


def _have_room(lists: list[list[Any]], side: int, request: AnswerRequest) -> bool:
    """What tells bare lists from pairs and from marks: none repeats a mate, or is too long."""
    instance: Any = request.instance
    far = (instance.right, instance.left)[side]
    kept = [[as_node(m) for m in mates if not is_free(m, far, request)] for mates in lists]
    room = zip(kept, instance.places[side].tolist(), strict=True)
    return all(len(set(mates)) == len(mates) <= places for mates, places in room)


def mate_lists(side: int, given: Any, request: AnswerRequest) -> Answer | None:
    instance = request.instance
    if not any(several_mates(instance)) and request.hints.shape is None:
        return None
    near, far = (instance.left, instance.right)[:: 1 - 2 * side]
    groups = _keyed(given) or _in_rows(given, request) or _in_order(given, request)
    if groups is None or (groups[0] is None and len(groups[1]) != len(near)):
        return None
    try:
        if request.strict and groups[0] is None and not _have_room(groups[1], side, request):
            return None
        pairs = _named(groups, near, far, request)
    except AmbiguityError:
        raise
    except InputError:
        return None
    is_known = all(owner in near and mate in far for owner, mate in pairs)
    is_ragged = groups[0] is None and len(set(map(len, groups[1]))) > 1
    if not (is_known or is_ragged or request.hints.shape):
        return None
    return Answer(pairs=[(v, u) for u, v in pairs] if side else pairs)


SHAPES = (
    AnswerShape("columns-per-row", "pairs", "the mates of each row", partial(mate_lists, 0)),
    AnswerShape("rows-per-column", "pairs", "the mates of each column", partial(mate_lists, 1)),
)
