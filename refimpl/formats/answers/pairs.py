"""Shapes that list the pairs of a matching, one in each row."""

from __future__ import annotations

from typing import Any

from refimpl.formats.answers import grids, joint, views
from refimpl.formats.answers.pairing import has_free_end, named_pairs, weights_of
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.formats.answers.views import Records
from refimpl.formats.tables import headers
from refimpl.problems.answers import Answer
from refimpl.problems.errors import InputError
from refimpl.problems.numbers import Exact


def _pair_records(given: Any, request: AnswerRequest) -> Records | None:
    table = views.records(given, 2)
    if table is None or len(table.columns) < 2:
        return None
    if not request.strict or request.is_json_shape:
        return table
    is_wide = len(table.columns) > 3 and table.header is None
    is_graph = views.is_networkx(given) or views.is_igraph(given)
    if is_wide or views.is_two_arrays(given) or (is_graph and joint.has_form(given, request)):
        return None
    return None if grids.is_plainly_marks(given, request) else table


def _numbers_in(table: Records, column: int) -> list[Exact] | None:
    try:
        return table.to_numbers(table.columns[column])
    except InputError:
        return None


def _marks_in(table: Records, column: int, request: AnswerRequest) -> list[bool] | None:
    words = [str(cell).lower() for cell in table.columns[column]]
    if set(words) <= headers.YES | headers.NO:
        return [word in headers.YES for word in words]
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
        self.table = table.taking(
            [n for n, (u, v) in enumerate(ends) if not has_free_end(u, v, request)]
        )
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

    def answer(self, weights: int | None) -> Answer:
        for column in self.rest:
            if column != weights:
                self.request.notes.left_unread(f"column {self.table.title(column)}")
        if weights is None:
            return Answer(pairs=self.pairs)
        self.request.notes.chose(f"column {self.table.title(weights)} adds up to the claimed value")
        return Answer(pairs=self.pairs, value=sum(self.numbers[weights]))


def _listing(given: Any, request: AnswerRequest) -> _Listing | None:
    table = _pair_records(given, request)
    return None if table is None else _Listing(table, request, _pickers(table, request))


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
