"""Shapes that give a matching as one or two arrays, or as a mapping of mates."""

import re
from collections.abc import Mapping
from typing import Any

from refimpl.formats.answers import grids, joint, kinds, views
from refimpl.formats.answers.numbering import Holds, nodes_along, nodes_in
from refimpl.formats.answers.pairing import (
    Pair,
    are_known,
    is_free,
    is_node,
    named_pairs,
    once_each,
    several_mates,
)
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.formats.answers.views import Vector
from refimpl.problems.answers import Answer
from refimpl.problems.errors import AmbiguityError, InputError, counted
from refimpl.problems.nodes import Node, Nodes, as_node


def _owners(mates: Vector, nodes: Nodes, request: AnswerRequest) -> list[Node]:
    if mates.keys is None:
        return nodes_along(request, nodes, len(mates.values))
    return nodes_in(request, [(nodes, list(map(as_node, mates.keys)))], Holds.NAMES)[0]


def _mated(request: AnswerRequest, *arrays: tuple[Vector, Nodes, Nodes]) -> list[list[Pair]]:
    """For each array, with the side of its places and that of its entries: (owner, mate) pairs."""
    kept = [
        [place for place, mate in enumerate(mates.values) if not is_free(mate, far, request)]
        for mates, _, far in arrays
    ]
    columns = [
        (far, [as_node(mates.values[place]) for place in places])
        for (mates, _, far), places in zip(arrays, kept, strict=True)
    ]
    named = nodes_in(request, columns, arrays[0][0].holds)
    owners = [_owners(mates, near, request) for mates, near, _ in arrays]
    return [
        [(owner[place], mate) for place, mate in zip(places, names, strict=True)]
        for owner, places, names in zip(owners, kept, named, strict=True)
    ]


def _array(given: Any, request: AnswerRequest, near: Nodes, far: Nodes) -> Vector | None:
    """An array with an entry for each node of `near`."""
    mates = views.vector(given)
    if mates is None or (mates.keys is None and not mates.values):
        return None
    if not request.strict:
        return mates
    names = [mate for mate in mates.values if isinstance(mate, str) and mate]
    names_the_other_side = (
        names and not any(n in far for n in names) and any(n in near for n in names)
    )
    is_whole = mates.keys is not None or len(mates.values) == len(near)
    is_whole |= kinds.is_series(given) and near is request.instance.left and len(given) < len(near)
    return mates if is_whole and not names_the_other_side else None


def _require_length(mates: Vector, nodes: Nodes, request: AnswerRequest) -> None:
    instance = request.instance
    has_one_meaning = instance.serves_all_left or not instance.bipartite
    if mates.keys is None and len(mates.values) != len(nodes) and not has_one_meaning:
        raise InputError(
            f"an array of {counted(len(mates.values), 'mate')} fits neither the "
            f"{counted(len(instance.left), 'row')} nor the {counted(len(instance.right), 'column')}"
            if len(mates.values) not in request.sides
            else f"this shape needs {counted(len(nodes), 'mate')}, not {len(mates.values)}"
        )


def column_per_row(given: Any, request: AnswerRequest) -> Answer | None:
    instance = request.instance
    mates = _array(given, request, instance.left, instance.right)
    if mates is None or (mates.keys is not None and request.strict):
        return None
    if not kinds.is_series(given):  # its index says which rows it leaves out
        _require_length(mates, instance.left, request)
    [pairs] = _mated(request, (mates, instance.left, instance.right))
    if instance.weighted and not instance.bipartite and len(pairs) == len(mates.values):
        # With no other mark, a free node is its own mate.
        pairs = [(u, v) for u, v in pairs if u != v]
    return Answer(pairs=once_each(instance, pairs))


def row_per_column(given: Any, request: AnswerRequest) -> Answer | None:
    instance = request.instance
    mates = _array(given, request, instance.right, instance.left)
    is_asked_for = request.hints.shape is not None
    if mates is None or not instance.bipartite:
        return None
    is_keyed_by_rows = mates.keys is not None or (
        kinds.is_series(given) and instance.weighted and len(given) == len(instance.left)
    )
    if not is_asked_for and (is_keyed_by_rows or instance.serves_all_left):
        return None
    _require_length(mates, instance.right, request)
    [pairs] = _mated(request, (mates, instance.right, instance.left))
    return Answer(pairs=[(u, v) for v, u in pairs])


def _is_group(mate: object, request: AnswerRequest) -> bool:
    """A tuple is one mate if the instance has such names, as a grid graph does."""
    if not isinstance(mate, tuple | frozenset):
        return isinstance(mate, set) or kinds.is_sequence(mate)
    sides = request.instance.left, request.instance.right
    return not any(isinstance(node, tuple | frozenset) for side in sides for node in side)


def _is_a_printed_pair(key: object, request: AnswerRequest) -> bool:
    is_printed = isinstance(key, str) and bool(re.fullmatch(r"\(.+,.+\)", key))
    return is_printed and not is_node(key, request.instance)


def mapping(given: Any, request: AnswerRequest) -> Answer | None:
    """Each node's mate or list of mates, as a dict or a series."""
    mates, instance = views.vector(given), request.instance
    if mates is None or mates.keys is None:
        return None
    if mates.keys and all(_is_a_printed_pair(key, request) for key in mates.keys):
        raise InputError("these keys are printed pairs; give the two nodes a column each")
    has_left_keys = all(key in instance.left for key in mates.keys)
    is_joint = not has_left_keys and joint.has_form(given, request)
    if request.strict and (is_joint or views.records(given, 2)):
        return None
    keyed = list(zip(mates.keys, mates.values, strict=True))
    has_groups = any(_is_group(mate, request) for mate in mates.values)
    if has_left_keys and not has_groups and not isinstance(given, Mapping):
        [pairs] = _mated(request, (mates, instance.left, instance.right))
        return Answer(pairs=once_each(instance, pairs))
    if has_groups:
        keyed = [(u, v) for u, m in keyed for v in (m if _is_group(m, request) else [m])]
        if instance.bipartite and not set(instance.left).isdisjoint(instance.right):
            if any(several_mates(instance)):
                return None  # each side has a shape of its own
            raise InputError("lists of mates do not say which side their keys are on; pass pairs")
    return Answer(pairs=named_pairs(request, keyed, mates.holds, unordered=True))


def rows_and_columns(given: Any, request: AnswerRequest) -> Answer | None:
    arrays = views.two_vectors(given)
    if arrays is None or len(arrays[0].values) != len(arrays[1].values):
        return None
    rows, columns = arrays
    ends = zip(rows.values, columns.values, strict=True)
    holds = Holds.POSITIONS if Holds.POSITIONS in (rows.holds, columns.holds) else rows.holds
    if request.strict and not _are_rows_and_columns(given, arrays, request):
        return None
    return Answer(pairs=named_pairs(request, ends, holds, unordered=False))


def _are_rows_and_columns(
    given: Any, arrays: tuple[Vector, Vector], request: AnswerRequest
) -> bool:
    """scipy's form: no row is free, and none comes twice unless it may have several mates."""
    rows, instance = arrays[0].values, request.instance
    repeats = len(set(rows)) < len(rows) and not several_mates(instance)[0]
    if repeats or any(is_free(row, instance.left, request) for row in rows):
        return False
    if request.beside_value and _are_mutual(arrays, request):
        return False  # lap's triple
    if kinds.is_two_arrays(given):
        return True
    if grids.is_plainly_marks(given, request):
        return False
    if isinstance(given, list | tuple) and isinstance(given[0], tuple):
        return len(rows) > (2 if isinstance(given, tuple) else 3)
    return len(rows) not in (2, 3) or _short_lists_are_arrays(given, arrays, request)


def _short_lists_are_arrays(
    given: Any, arrays: tuple[Vector, Vector], request: AnswerRequest
) -> bool:
    """Two lists of two or three could also be two pairs, with or without weights."""
    (rows, holds, _), columns, instance = arrays[0], arrays[1].values, request.instance
    ends = zip(rows, columns, strict=True)
    try:
        if not are_known(instance, named_pairs(request.afresh(), ends, holds, unordered=False)):
            return False
    except InputError as error:
        return isinstance(error, AmbiguityError)
    is_plain = isinstance(given, list | views.Sheet) and holds is not Holds.POSITIONS
    if len(rows) == 3 or not is_plain:
        return True
    # Two lists of two are pairs, as in JSON, unless as pairs they are broken.
    repeats = rows[0] == columns[0] and not several_mates(instance)[0]
    is_broken = repeats or not are_known(instance, [tuple(rows), tuple(columns)])
    return instance.bipartite and is_broken


def _are_mutual(arrays: tuple[Vector, Vector], request: AnswerRequest) -> bool:
    """lap's form: an entry for each row, one for each column, and the two agree."""
    if tuple(len(array.values) for array in arrays) != request.sides:
        return False
    if not all(type(m) is int or kinds.is_scalar(m) for array in arrays for m in array.values):
        return False
    first = request.hints.first_number or 0
    of_rows, of_columns = (
        {(own, mate - first) for own, mate in enumerate(array.values) if mate >= first}
        for array in arrays
    )
    return len(of_rows) == len(of_columns) and all((u, v) in of_rows for v, u in of_columns)


def mates_both_ways(given: Any, request: AnswerRequest) -> Answer | None:
    arrays, instance = views.two_vectors(given), request.instance
    if arrays is None or tuple(len(array.values) for array in arrays) != request.sides:
        return None
    is_pairs = (
        isinstance(given, list)
        and arrays[0].holds is not Holds.POSITIONS
        and request.sides == (2, 2)
    )
    if request.strict and (is_pairs or not _are_mutual(arrays, request)):
        return None
    of_rows, of_columns = _mated(
        request,
        (arrays[0], instance.left, instance.right),
        (arrays[1], instance.right, instance.left),
    )
    pairs = of_rows + [(u, v) for v, u in of_columns]
    if len(once_each(instance, pairs)) > min(len(of_rows), len(of_columns)):
        request.notes.warn("the two arrays of mates disagree, so the pairs of both are judged")
    return Answer(pairs=once_each(instance, pairs))


def lone_value(given: Any, _: AnswerRequest) -> Answer | None:
    """A file with one number, which for a side of one node could also be its mate."""
    cells = views.vector(given) if isinstance(given, views.Sheet) else None
    is_lone = cells is not None and len(cells.values) == 1 and kinds.is_scalar(cells.values[0])
    return Answer(value=cells.values[0]) if cells and is_lone else None


SHAPES = (
    AnswerShape("mates", "pairs", "each node's mate", mapping),
    AnswerShape(
        "rows-and-columns", "pairs", "an array of rows and one of columns", rows_and_columns
    ),
    AnswerShape(
        "mates-both-ways", "pairs", "the rows' mates and the columns' mates", mates_both_ways
    ),
    AnswerShape("value", "pairs", "the value alone", lone_value),
    AnswerShape("column-per-row", "pairs", "a column for each row", column_per_row),
    AnswerShape("row-per-column", "pairs", "a row for each column", row_per_column),
)
