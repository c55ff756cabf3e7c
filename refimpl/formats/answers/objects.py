"""A whole answer as a Python object: its value, and each of its parts in some shape."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from refimpl.formats.answers import frames, kinds, views
from refimpl.formats.answers.choosing import Framing, chosen, require_shape
from refimpl.formats.answers.numbering import Holds
from refimpl.formats.answers.pairing import is_node, price_beside
from refimpl.formats.answers.request import AnswerHints, AnswerRequest
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import is_number
from refimpl.problems.answers import Answer
from refimpl.problems.bulk import collector_paused
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError, excerpt, some
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import finite, show
from refimpl.problems.parts import PARTS, parts_in, refuse_near_misses

_WIDTHS = {"pairs": 2, "flow": 3, "tree": 3}
_VALUE = re.compile(
    "(total|min|max|minimum|maximum|optimal|best|flow|cut|objective)*(value|cost|weight|profit)"
    "|total|opt|optimum|objective"
)
_ALSO_VALUES = re.compile(r"maxflow|mincut|arr\d")  # if they are numbers, and not arrays
_BOUND = re.compile("(min|max)(imum)?(value|cost|weight|profit)")
_ALSO_CLAIMS = "^(size|cardinality)$|optim"
_WRAPPERS = ("assignment", "assignments", "matching", "mates", "solution", "flows", "flowdict")
_ONE_ARRAY = {
    **dict.fromkeys(("colind", "cols", "columns", "col4row", "rowsol"), "column-per-row"),
    **dict.fromkeys(("rowind", "rows", "row4col", "colsol"), "row-per-column"),
}
_TWO_ARRAYS = (("rows", "cols"), ("rows", "columns"), ("r", "c"), ("x", "y"), ("arr0", "arr1"))


class Received(NamedTuple):
    answer: Answer
    notes: Notes
    shapes: frozenset[str] = frozenset()  # all that fitted


@collector_paused()
def received(instance: Instance, given: object, hints: AnswerHints) -> Received:
    require_shape(type(instance), hints.shape)
    request = AnswerRequest(instance, hints)
    return Received(whole_answer(given, request), request.notes, frozenset(request.fitted))


def whole_answer(given: Any, request: AnswerRequest) -> Answer:
    given = kinds.rereadable(given)
    if isinstance(given, Answer):
        parts_in(request.instance, given)
        # Its cut is the source's side, even if it is empty or looks like a mask.
        hints = AnswerHints(base="names", settled=None if given.cut is None else ("source-side",))
        return _by_parts(given, replace(request, hints=hints))
    if isinstance(given, str) and given.lower() in request.instance.outcomes:
        return _by_parts({given.lower(): True}, request)
    if kinds.is_scalar(given) or isinstance(given, str):
        return _value(given)
    if isinstance(given, Mapping) and "verdict" in given and "answer" in given:
        return _stored_result(given, request)
    is_keyed = isinstance(given, Mapping) and not frames.is_split(given)
    if is_keyed and (keyed := _keyed(given, request)) is not None:
        return keyed
    if (valued := _beside_value(given, request)) is not None:
        return valued
    answer = chosen(
        frames.framings(given, request.instance), request.instance.answer_parts, request
    )
    if kinds.is_networkx(given) and "flow_value" in given.graph:  # a residual network
        return joined(answer, _value(given.graph["flow_value"]))
    return answer


def _stored_result(given: Mapping[str, Any], request: AnswerRequest) -> Answer:
    stored = whole_answer(given["answer"], request)
    # A refuted or tolerated result states what its answer is worth, not what it claimed.
    is_claim = stored.value is None or (given["verdict"] == "certified" and "gap" not in given)
    stated = given.get("value") if is_claim else None
    return stored if stated is None else joined(stored, _value(stated))


def _beside_value(given: Any, request: AnswerRequest) -> Answer | None:
    """One number among containers, as in networkx's (value, flow) and lap's (cost, x, y)."""
    if not isinstance(given, list | tuple) or len(given) not in (2, 3):
        return None
    values = [part for part in given if kinds.is_scalar(part)]
    rest = tuple(part for part in given if not kinds.is_scalar(part))
    if len(values) != 1 or any(part is None or isinstance(part, str) for part in rest):
        return None
    found = whole_answer(rest[0] if len(rest) == 1 else rest, replace(request, beside_value=True))
    return joined(found, _value_beside(found, values[0], request))


def _value_beside(found: Answer, given: Any, request: AnswerRequest) -> Answer:
    """The cost in lap's triple leaves out what its limit charges the free nodes."""
    stated = _value(given)
    if "mates-both-ways" not in request.fitted:
        return stated
    return Answer(value=(stated.value or 0) + price_beside(found.pairs or [], request))


def _value(given: Any) -> Answer:
    return Answer(value=finite(given.item() if isinstance(given, np.ndarray) else given))


def joined(first: Answer, second: Answer) -> Answer:
    if first.value is not None and second.value is not None and first.value != second.value:
        raise InputError(
            f"the answer states two values, {show(first.value)} and {show(second.value)}"
        )
    if (set(first) & set(second)) - {"value"}:
        raise InputError(f"the answer gives its {min(set(first) & set(second))} twice")
    return Answer(**{**first, **second})


def _keyed(given: Mapping[Any, Any], request: AnswerRequest) -> Answer | None:
    """None for a mapping whose keys are nodes, one of which may be called "value"."""
    instance = request.instance
    are_nodes = all(is_node(key, instance) for key in given)
    if not are_nodes and (columns := _frame_columns(given, instance)) is not None:
        return _by_columns(columns, request)
    holds_lists = any(_is_array(claim) for claim in given.values())
    if any(part in given for part in PARTS[:-1]) and (holds_lists or not are_nodes):
        return _by_parts(given, request)
    if are_nodes or not all(isinstance(key, str) for key in given):
        return None
    if any(is_node(key, instance) for key in given) and "value" not in given:
        return None
    wraps_a_dict = any(
        isinstance(member, Mapping) and headers.word(key) in _WRAPPERS
        for key, member in given.items()
    )
    if (holds_lists or wraps_a_dict) and (members := _by_members(given, request)) is not None:
        return members
    return _by_parts(given, request) if "value" in given or holds_lists else None


def _is_array(member: Any) -> bool:
    """A tuple of names may be one node, but a tuple of sets is not."""
    if isinstance(member, tuple):
        return any(isinstance(part, set | list | np.ndarray) for part in member)
    return isinstance(member, list | set | np.ndarray)


def _frame_columns(given: Mapping[Any, Any], instance: Instance) -> dict[str, Any] | None:
    """A table by column, as pandas' `to_dict` and `to_json` give it, even if one is `flow`."""
    if len(given) < 2 or not all(isinstance(key, str) for key in given):
        return None
    ends = headers.end_columns([key.removesuffix("s") for key in given])
    if ends is None or any(list(given)[end] in instance.left for end in ends):
        return None
    members = list(given.values())
    if all(isinstance(m, Mapping) and m.keys() == members[0].keys() for m in members):
        return {key: [column[row] for row in members[0]] for key, column in given.items()}
    is_table = all(kinds.is_sequence(m) and len(m) == len(members[0]) for m in members)
    return dict(given) if is_table and len(given) > 2 else None


def _by_columns(columns: Mapping[str, Any], request: AnswerRequest) -> Answer:
    members = list(columns.values())
    holds = Holds.EITHER if isinstance(members[0], np.ndarray) else Holds.NAMES
    header = [key.removesuffix("s") for key in columns]
    table = views.Records(list(map(list, members)), header, holds)
    sheet = views.Sheet(table, [], lambda: None)
    return chosen([Framing(sheet)], request.instance.answer_parts, request)


def _by_parts(given: Mapping[Any, Any], request: AnswerRequest) -> Answer:
    """The JSON shape, in which a part may also have any shape of its kind."""
    parts, answer = parts_in(request.instance, given), Answer()
    for key in given:
        if key not in PARTS:
            request.notes.left_unread(f"key {excerpt(key)}")
    for part, claim in parts.items():
        claim = kinds.rereadable(claim)
        if part == "value":
            found = _value(claim)
        elif part in request.instance.outcomes:
            found = Answer(**{part: claim})
        else:
            within = replace(request, is_json_shape=_has_json_rows(claim, part), is_under_key=True)
            found = chosen(frames.framings(claim, request.instance), [part], within)
        answer = joined(answer, found)
    return answer


def _has_json_rows(claim: Any, part: str) -> bool:
    if part not in _WIDTHS or not isinstance(claim, list | tuple):
        return False
    are_rows = all(issubclass(kind, list | tuple) for kind in set(map(type, claim)))
    return are_rows and set(map(len, claim)) <= {_WIDTHS[part]}


def _by_members(given: Mapping[str, Any], request: AnswerRequest) -> Answer | None:
    """Named arrays, as in an .npz, or as a frame's columns in a dict."""
    given = {
        key: _unboxed(member) if _names_the_value(key) else member for key, member in given.items()
    }
    arrays = {key: m for key, m in given.items() if kinds.is_sequence(m) or isinstance(m, set)}
    arrays = arrays or {key: m for key, m in given.items() if headers.word(key) in _WRAPPERS}
    scalars = [key for key in given if key not in arrays]
    values = _value_keys([key for key in scalars if _is_number(given[key])])
    arrays = _renumbered(arrays)
    for key in scalars:
        if key not in values:
            request.notes.left_unread(f"key {excerpt(key)}")
    answer = _named_arrays(arrays, request if not values else replace(request, beside_value=True))
    for key in values:
        answer = answer and joined(answer, _value_beside(answer, given[key], request))
    return answer


def _is_number(member: object) -> bool:
    return (
        is_number(member)
        if isinstance(member, str)
        else kinds.is_scalar(member) and type(member) is not bool
    )


def _value_keys(keys: list[str]) -> list[str]:
    """`max_cost` beside `total_cost` is a setting. Alone, it can only be the value."""
    values = [
        key for key in keys if _names_the_value(key) or _ALSO_VALUES.fullmatch(headers.word(key))
    ]
    refuse_near_misses([key for key in keys if key not in values], ["value"], _ALSO_CLAIMS)
    return [key for key in values if not _BOUND.fullmatch(headers.word(key))] or values


def _names_the_value(key: str) -> bool:
    return bool(_VALUE.fullmatch(headers.word(key)))


def _unboxed(member: Any) -> Any:
    return member[0] if kinds.is_sequence(member) and len(member) == 1 else member


def _renumbered(arrays: dict[str, Any]) -> dict[str, Any]:
    """`savez` numbers what it is given, and a value may have come first."""
    if not all(re.fullmatch(r"arr_\d", key) for key in arrays):
        return arrays
    return {f"arr_{place}": arrays[key] for place, key in enumerate(sorted(arrays))}


def _named_arrays(arrays: Mapping[str, Any], request: AnswerRequest) -> Answer | None:
    parts, words = request.instance.answer_parts, [headers.word(key) for key in arrays]
    members: Sequence[Any] = list(arrays.values())
    request.notes.chose(
        f"the {'array' if len(arrays) == 1 else 'arrays'} {some(list(map(excerpt, arrays)))}"
    )
    if len(arrays) == 1:
        shape = request.hints.shape or _ONE_ARRAY.get(words[0])
        fits = "pairs" in parts and views.vector(members[0]) and len(members[0]) in request.sides
        hints = replace(request.hints, shape=shape) if fits else request.hints
        return chosen([Framing(members[0])], parts, replace(request, hints=hints))
    ends = headers.end_columns(list(arrays))
    known = [tuple(map(words.index, two)) for two in _TWO_ARRAYS if set(two) == set(words)]
    if len(arrays) == 2 and "pairs" in parts:
        if not (ends or known or request.hints.shape or _counts_up(members[0])):
            raise InputError(
                f"the names {some(list(map(excerpt, arrays)))} do not say which array is which; "
                "call them row_ind and col_ind, or add --answer-shape to take them in this order"
            )
        order = ends or (known[0] if known else (0, 1))
        is_plain = words[order[0]] not in ("x", "arr0") and bool(ends or known)
        shape = request.hints.shape or ("rows-and-columns" if is_plain else None)
        two = tuple(members[place] for place in order)
        return chosen(
            [Framing(two)], parts, replace(request, hints=replace(request.hints, shape=shape))
        )
    if ends is None or len(set(map(len, members))) > 1:
        return None
    return _by_columns(arrays, request)


def _counts_up(array: Any) -> bool:
    return list(array) == list(range(len(array)))
