"""Shapes that list the pairs of a matching, one in each row."""

from __future__ import annotations

from typing import Any

from refimpl.formats.answers import grids, joint, kinds, views
from refimpl.formats.answers.ends import (
    oriented,
    require_nodes_below_headings,
    require_rows_of_nodes,
)
from refimpl.formats.answers.pairing import (
    has_free_end,
    is_node,
    named_pairs,
    none_is_free,
    price_beside,
    several_mates,
    weights_of,
)
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.formats.answers.views import Records
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import is_number
from refimpl.problems.answers import Answer
from refimpl.problems.errors import InputError, some
from refimpl.problems.nodes import label
from refimpl.problems.numbers import Exact, show


def _pair_records(given: Any, request: AnswerRequest) -> Records | None:
    table = views.records(given, 2)
    if table is None or len(table.columns) < 2:
        return None
    if request.is_json_shape or request.hints.shape:
        return table
    headings = (table.header or [])[1:4]
    is_headed_by_nodes = len(headings) == 3 and all(h in request.instance.right for h in headings)
    if is_headed_by_nodes or grids.is_plainly_grid(given, request):
        return None
    has_another_form = request.strict and (
        (len(table.columns) > 3 and table.header is None)
        or kinds.is_two_arrays(given)
        or _is_stacked(given, table, request)
        or (kinds.is_graph(given) and joint.has_form(given, request))
        or grids.is_plainly_marks(given, request)
        or _names_more_mates(table, request)
    )
    return None if has_another_form else table


def _names_more_mates(table: Records, request: AnswerRequest) -> bool:
    """Whether a third column goes on with names of the second's side, which are no remarks."""
    instance = request.instance
    if not any(several_mates(instance)) or len(table.columns) < 3:
        return False
    names = [c for c in table.columns[2] if isinstance(c, str) and c and not is_number(c)]
    return bool(names) and any(
        all(name in side for name in names) and table.columns[1][0] in side
        for side in (instance.left, instance.right)
    )


def _is_stacked(given: Any, table: Records, request: AnswerRequest) -> bool:
    """scipy's rows 0, 1, 2 above their columns, unless as two pairs they bear their own weights."""
    arrays = views.two_vectors(given)
    rows = request.sides[0] if several_mates(request.instance)[1] else min(request.sides)
    if arrays is None or arrays[0].values != [0, 1, 2] or rows != 3:
        return False
    if isinstance(given, list | tuple) and isinstance(given[0], tuple):
        return False
    ends = list(zip(*map(table.nodes, table.ends()), strict=True))
    return weights_of(request.instance, ends) != _numbers_in(table, 2)


def _numbers_in(table: Records, column: int) -> list[Exact] | None:
    try:
        return table.to_numbers(table.columns[column])
    except InputError:
        return None


def _marks_in(table: Records, column: int, request: AnswerRequest) -> list[bool] | None:
    words = [str(cell).lower() for cell in table.columns[column]]
    ticks = set(words) - {"", "nan", "none"}
    are_ticks_and_blanks = ticks and ticks <= views.TICKED and not any(map(is_number, ticks))
    if are_ticks_and_blanks or set(words) <= views.TICKED | views.UNTICKED:
        return [word in views.TICKED for word in words]
    numbers = _numbers_in(table, column)
    return None if numbers is None else grids.as_marks(numbers, request)


def _pickers(table: Records, request: AnswerRequest) -> list[int]:
    """The columns of yes and no that cannot be weights."""
    may_weigh = table.named(headers.WEIGHTS) if table.header else table.others()
    return [
        column
        for column in table.others()
        if _marks_in(table, column, request) is not None
        and not (request.instance.weighted and column in may_weigh and _numbers_in(table, column))
    ]


class _Listing:
    """The pairs in some records, and the numbers that stand beside them."""

    def __init__(self, table: Records, request: AnswerRequest, pickers: list[int]) -> None:
        for column in pickers:
            marks = _marks_in(table, column, request) or []
            table = table.taking([row for row, mark in enumerate(marks) if mark])
            request.notes.chose(f"rows picked by column {table.title(column)}")
        ends = list(zip(*(map(table.to_node, table.columns[e]) for e in table.ends()), strict=True))
        self.pairs = named_pairs(request, ends, table.holds, unordered=table.unordered)
        self.request, self.rest = request, [c for c in table.others() if c not in pickers]
        doubtful = [] if none_is_free(ends, request) else ends
        is_free = [has_free_end(u, v, request) for u, v in doubtful]
        kept = [row for row, free in enumerate(is_free) if not free]
        self.table = table.taking(kept) if any(is_free) else table
        has_footer = any(is_free[-1:]) and not any(
            is_node(end, request.instance) for end in ends[-1]
        )
        self.footer = table.taking([-1] * has_footer)  # a spreadsheet's line of totals
        numbers = {c: _numbers_in(self.table, c) for c in self.rest if request.instance.weighted}
        self.numbers = {column: found for column, found in numbers.items() if found}

    def weight_column(self) -> int | None:
        """The one that holds the instance's weights, or else that is headed as a weight."""
        true = weights_of(self.request.instance, self.pairs) if self.numbers else None
        agreeing = [column for column, found in self.numbers.items() if found == true]
        named = [column for column in self.table.named(headers.WEIGHTS) if column in self.numbers]
        if len(named) > 1 and not agreeing:
            raise InputError("several columns of numbers may be the weights; keep one, or none")
        return next(iter(agreeing or named), None)

    def require_whole_pairs(self) -> None:
        """Half a pair is no pair, so amounts that neither pick nor weigh cannot be left unread."""
        amounts = [c for c in self.table.named((*headers.AMOUNTS, "x")) if c in self.rest]
        for column in amounts:
            if column != self.weight_column() and _numbers_in(self.table, column):
                raise InputError(
                    "the amount of a pair must be 0 or 1; if these are off by rounding, add "
                    "--tolerance, and if they are remarks, add --answer-shape pairs"
                )

    def require_columns_of_nodes(self) -> None:
        """One stray name makes an answer wrong; a whole column of them is not what it seems."""
        for names in zip(*self.pairs, strict=True):
            strays = [
                n for n in names if isinstance(n, str) and not is_node(n, self.request.instance)
            ]
            if len(strays) == len(names) > 1:
                raise InputError(
                    f"none of {some(list(map(label, strays)))} is a node; put the two ends of "
                    "each pair in the first two columns, or head them `source` and `target`"
                )

    def _claimed_value(self, weights: int) -> Exact:
        """The sum of the weights, or the total below them. False weights may hide in neither."""
        claimed, true = self.numbers[weights], weights_of(self.request.instance, self.pairs)
        if true is None or len(true) != len(claimed) or sum(true) != sum(claimed):
            return sum(claimed) + price_beside(self.pairs, self.request)
        for (u, v), said, weight in zip(self.pairs, claimed, true, strict=True):
            if said != weight and not self.request.hints.tolerance:
                raise InputError(
                    f"the answer says that ({label(u)}, {label(v)}) weighs {show(said)}, "
                    f"but it weighs {show(weight)}"
                )
        total = sum(_numbers_in(self.footer, weights) or claimed)
        return total + price_beside(self.pairs, self.request) if total == sum(claimed) else total

    def answer(self, weights: int | None) -> Answer:
        for column in self.rest:
            if column != weights:
                self.request.notes.left_unread(f"column {self.table.title(column)}")
        if weights is None:
            return Answer(pairs=self.pairs)
        self.request.notes.chose(f"column {self.table.title(weights)} adds up to the claimed value")
        return Answer(pairs=self.pairs, value=self._claimed_value(weights))


def _listing(given: Any, request: AnswerRequest) -> _Listing | None:
    table = _pair_records(given, request)
    if table is None:
        return None
    table = oriented(table, request)
    require_nodes_below_headings(table, request)
    listing = _Listing(table, request, _pickers(table, request))
    if request.hints.shape is None:
        listing.require_whole_pairs()
    if isinstance(given, views.Sheet) or kinds.is_frame(given):
        listing.require_columns_of_nodes()
        require_rows_of_nodes(listing.table, request)
    return listing


def pairs(given: Any, request: AnswerRequest) -> Answer | None:
    listing = _listing(given, request)
    if listing is None:
        return None
    may_be_remarks = listing.table.header and listing.weight_column() is None
    return (
        None if request.strict and listing.numbers and not may_be_remarks else listing.answer(None)
    )


def weighted_pairs(given: Any, request: AnswerRequest) -> Answer | None:
    table = views.records(given, 2)
    listing = _listing(given, request) if table and table.others() else None
    if listing is None or not listing.numbers:
        return None
    column = listing.weight_column()
    return listing.answer(next(iter(listing.numbers)) if column is None else column)


def picked_pairs(given: Any, request: AnswerRequest) -> Answer | None:
    """For a column of 0 and 1 that could also be weights."""
    table = _pair_records(given, request)
    if table is None or len(table.columns) != 3:
        return None
    [column] = table.others()
    if _marks_in(table, column, request) is None:
        return None
    table = oriented(table, request)
    if request.strict:
        weighed = _Listing(table, request.afresh(), [])
        are_weights = weighed.numbers.get(column) == weights_of(request.instance, weighed.pairs)
        if _pickers(table, request) or are_weights:
            return None
    return _Listing(table, request, [column]).answer(None)


SHAPES = (
    AnswerShape("pairs", "pairs", "a list of pairs", pairs, reads_json_shape=True),
    AnswerShape("weighted-pairs", "pairs", "pairs with their weights", weighted_pairs),
    AnswerShape("picked-pairs", "pairs", "pairs picked by 0 and 1", picked_pairs),
)
