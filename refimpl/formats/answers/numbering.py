"""Whether the numbers in an answer are the nodes' names or their positions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple, TypeAlias, cast

from refimpl.formats.ambiguity import Interpretation, agreed
from refimpl.formats.answers.request import AnswerRequest
from refimpl.formats.spellings import as_spelt_in
from refimpl.problems.errors import AmbiguityError
from refimpl.problems.instance import Instance, Order
from refimpl.problems.nodes import Node, Nodes

Column: TypeAlias = tuple[Nodes, Sequence[Node]]  # a side, and what the answer says of it
_Numbers: TypeAlias = list[tuple[Nodes, set[int]]]
_Places: TypeAlias = list[dict[int, int | None]]  # per column: each number's node, if it has one


class Holds(Enum):
    """What the numbers in a container are, going by its type."""

    NAMES = auto()  # plain Python, JSON, text, networkx
    POSITIONS = auto()  # what scipy, lap, igraph and OR-Tools return
    EITHER = auto()


class _Numbering(NamedTuple):
    words: str
    flag: str
    places: _Places
    first: int | None = None  # the number of the first node; None for names
    follows_order: bool = False

    @property
    def fits(self) -> bool:
        return all(None not in column.values() for column in self.places)


def nodes_in(request: AnswerRequest, columns: Sequence[Column], holds: Holds) -> list[list[Node]]:
    """The columns with names for their numbers. A number with no node stays, to be refuted."""
    if _reads_one_way(request, columns):
        return [list(values) for _, values in columns]
    columns = [(nodes, as_spelt_in(nodes, values)) for nodes, values in columns]
    numbers = [_numbers_in(values) for _, values in columns]
    numbered = [(nodes, found) for (nodes, _), found in zip(columns, numbers, strict=True) if found]
    if not numbered:
        return [list(values) for _, values in columns]
    chosen, by_name = _chosen(request, numbered, holds), _by_name(numbered)
    if request.hints.base is None and by_name.fits and by_name.places != chosen.places:
        request.notes.warn("these positions are also names; for those, add --answer-base names")
    names = iter(_names(request, numbered, chosen))
    return [
        list(map(next(names).__getitem__, values) if found else values)
        for (_, values), found in zip(columns, numbers, strict=True)
    ]


def nodes_along(request: AnswerRequest, nodes: Nodes, length: int) -> list[Node]:
    """The node that each place of an array stands for. Places always count from 0."""
    numbers = [(nodes, set(range(length)))]
    by_name, counted = _by_name(numbers), _counted(request.instance, numbers, 0)
    if request.hints.base is not None:
        chosen = by_name if request.hints.base == "names" and by_name.fits else counted[0]
    else:
        chosen = _agreed(_fitting(request.instance, numbers, Holds.POSITIONS) or counted[:1])
    [names] = _names(request, numbers, chosen)
    return [names[place] for place in range(length)]


def are_counts(values: Sequence[object], below: int) -> bool:
    numbers = cast("Sequence[int]", values)
    return set(map(type, values)) == {int} and min(numbers) >= 0 and max(numbers) < below


def _reads_one_way(request: AnswerRequest, columns: Sequence[Column]) -> bool:
    """Where each node's name is its position, nothing is left to choose."""
    sides = request.instance.left, request.instance.right
    return (
        not request.hints.first_number
        and all(nodes.names == range(len(nodes)) for nodes in sides)
        and all(are_counts(values, len(nodes)) for nodes, values in columns)
    )


def _numbers_in(values: Sequence[Node]) -> set[int]:
    distinct = set(values)
    numbers = {value for value in distinct if isinstance(value, int)}
    return numbers if len(numbers) == len(distinct) else set()


def _names(request: AnswerRequest, numbers: _Numbers, chosen: _Numbering) -> list[dict[Node, Node]]:
    are_names = chosen.first is None or chosen.places == _by_name(numbers).places
    if not are_names:
        request.notes.chose(chosen.words)
        if chosen.follows_order and request.instance.node_order is Order.FIRST_MENTION:
            _warn_of_order(request, [nodes for nodes, _ in numbers])

    def stray(number: int) -> Node:
        return number if are_names else f"at position {number}"

    return [
        {n: stray(n) if place is None else nodes[place] for n, place in column.items()}
        for (nodes, _), column in zip(numbers, chosen.places, strict=True)
    ]


def _warn_of_order(request: AnswerRequest, sides: list[Nodes]) -> None:
    for nodes in sides:
        keys = [(0, n, "") if isinstance(n, int) else (1, 0, str(n)) for n in nodes]
        if keys != sorted(keys):
            request.notes.warn(
                "positions follow the order in which the edges first name the nodes "
                f"({nodes.describe()}); if your matrix is sorted, give names"
            )
            return


def _chosen(request: AnswerRequest, numbers: _Numbers, holds: Holds) -> _Numbering:
    instance, hints = request.instance, request.hints
    if hints.base == "names":
        return _by_name(numbers)
    if hints.first_number is not None:
        own = _per_side(instance, numbers, hints.first_number) if holds is not Holds.NAMES else []
        return (own or _counted(instance, numbers, hints.first_number))[0]
    if fitting := _fitting(instance, numbers, holds):
        return _agreed(fitting)
    from_zero, from_one = (_counted(instance, numbers, first)[0] for first in (0, 1))
    if from_zero.fits and not from_one.fits and _none_is_a_name(numbers, from_zero):
        return _agreed(_fitting(instance, numbers, Holds.POSITIONS))
    if hints.settled is None:
        _refuse_another_convention(numbers, from_zero, from_one)
    return from_zero if holds is Holds.POSITIONS else _by_name(numbers)


def _fitting(instance: Instance, numbers: _Numbers, holds: Holds) -> list[_Numbering]:
    by_name = _by_name(numbers)
    is_matrix = instance.node_order is Order.MATRIX
    if holds is Holds.NAMES and not (is_matrix and by_name.fits and _names_are_text(numbers)):
        return [by_name] * by_name.fits
    if by_name.fits and _first_number(instance) == 0:
        # An edge list that counts from 0 has no other positions, unless its sides count as one.
        return [by_name, *(_per_side(instance, numbers, 0) if holds is not Holds.NAMES else [])]
    counted = [numbering for numbering in _counted(instance, numbers, 0) if numbering.fits]
    if counted and is_matrix and holds is Holds.POSITIONS:
        return counted
    return [by_name] * by_name.fits + counted


def _agreed(fitting: list[_Numbering]) -> _Numbering:
    options = [Interpretation(one.words, one.flag, one) for one in fitting]
    return agreed(options, lambda one: one.places, "the answer's numbers").meaning


def _refuse_another_convention(numbers: _Numbers, *counted: _Numbering) -> None:
    """An answer that fits only when renumbered is a mismatch of conventions, not a wrong answer."""
    if firsts := [str(one.first) for one in counted if one.fits]:
        raise AmbiguityError(
            f"the answer seems to number nodes from {' or '.join(firsts)}, but the instance's are "
            f"{numbers[0][0].describe()}; if so, add --answer-base {' or '.join(firsts)}"
        )
    columns = zip(_by_name(numbers).places, counted[0].places, strict=True)
    if all(any(None not in column.values() for column in ways) for ways in columns):
        raise AmbiguityError("the answer seems to mix names with positions; use one or the other")


def _places(numbers: _Numbers, place: Callable[[Nodes, int], int | None]) -> _Places:
    return [{number: place(nodes, number) for number in found} for nodes, found in numbers]


def _by_name(numbers: _Numbers) -> _Numbering:
    return _Numbering("names", "--answer-base names", _places(numbers, Nodes.find))


def _counted(instance: Instance, numbers: _Numbers, first: int) -> list[_Numbering]:
    """The ways to count from `first`. The flag picks the one that comes first."""
    flag, words = f"--answer-base {first}", f"positions from {first}"
    places = _places(numbers, lambda nodes, n: n - first if 0 <= n - first < len(nodes) else None)
    in_order = _Numbering(words, flag, places, first, follows_order=True)
    least = _first_number(instance)
    if least is None:
        return [in_order]
    places = _places(numbers, lambda nodes, n: nodes.find(n - first + least))
    shifted = _Numbering(f"numbers with {first} for node {least}", flag, places, first)
    if not shifted.fits:
        shifted = next(iter(_per_side(instance, numbers, first)), shifted)
    if not shifted.fits:
        return [in_order] if in_order.fits else [shifted]
    return [shifted, in_order._replace(words="places in order of first mention", flag="give names")]


def _per_side(instance: Instance, numbers: _Numbers, first: int) -> list[_Numbering]:
    """Each side counted from its own least node, if that fits an edge list whose sides run on."""
    if _first_number(instance) is None or not _runs_on(instance):
        return []
    floors = [min(_numbers_in(nodes.names)) for nodes, _ in numbers]
    places = [
        {number: nodes.find(number - first + floor) for number in found}
        for (nodes, found), floor in zip(numbers, floors, strict=True)
    ]
    counted = _Numbering(f"positions from {first}", f"--answer-base {first}", places, first)
    return [counted] * counted.fits


def _runs_on(instance: Instance) -> bool:
    """Whether the right nodes are numbered on from the left ones, so that 0 is no column's name."""
    left, right = _numbers_in(instance.left.names), _numbers_in(instance.right.names)
    return bool(left and right) and max(left) + 1 == min(right)


def _first_number(instance: Instance) -> int | None:
    """0 or 1, if the instance is an edge list whose nodes are numbers that start there."""
    if instance.node_order is not Order.FIRST_MENTION:
        return None
    least = min(_numbers_in([*instance.left, *instance.right]), default=None)
    return least if least in (0, 1) else None


def _names_are_text(numbers: _Numbers) -> bool:
    """Whether some side has "7" where the answer has 7, which may then be a position."""
    return any(not isinstance(nodes[0], int) for nodes, _ in numbers)


def _none_is_a_name(numbers: _Numbers, counted: _Numbering) -> bool:
    columns = zip(_by_name(numbers).places, counted.places, strict=True)
    return all(names == places or set(names.values()) == {None} for names, places in columns)
