"""Whether a table has the form of a matrix, and with which labels and margins."""

from __future__ import annotations

from collections.abc import Iterator

from refimpl.formats.request import Hints
from refimpl.formats.tables import capacities, headers, margins, marks
from refimpl.formats.tables.cells import is_text, mostly_text
from refimpl.formats.tables.rows import SAMPLE
from refimpl.formats.tables.table import MATRIX, Layout, Table
from refimpl.problems.errors import InputError

Labels = tuple[bool, bool]  # whether the first row, and whether the first column, holds names
BARE, HEADER, INDEX, BOTH = (False, False), (True, False), (False, True), (True, True)


def layouts(table: Table, hints: Hints) -> Iterator[Layout]:
    """Each way to lay the table out, supposing that it is a matrix."""
    found = _labels(table, hints.format)
    headed, indexed = hints.answers("header"), hints.answers("index")
    allowed = [(h, i) for h, i in found if h in (headed or [h]) and i in (indexed or [i])]
    forced = [((headed or [h])[0], (indexed or [i])[0]) for h, i in found]
    for header, index in dict.fromkeys(allowed or forced):
        for margin in [hints.margins] if hints.margins else _margins(table, header, index, hints):
            yield Layout(MATRIX, header, index, margins=margin)


def _margins(table: Table, header: bool, index: bool, hints: Hints) -> list[str]:
    try:
        block = capacities.without(table.block(header, index), table, hints.capacities)
        return margins.choices(block, table, by_kind=not table.has_capacities)
    except InputError:  # said again if this layout is taken
        return ["none"]


def _labels(table: Table, told: str | None) -> list[Labels]:
    corner, *top = table.boxed[0].cells
    side = [row.cells[0] for row in table.boxed[1:]]
    above, beside = _are_names(table, top or [corner]), _are_names(table, side)
    is_blank = headers.is_blank(corner)
    if told == "labelled-matrix":
        if is_blank or is_text(corner):
            return [BOTH]
        index_only = len(top) == len(table.boxed)
        return [(not index_only, index_only or beside)]
    if (above and beside) or (is_blank and (above or beside)):
        return [BOTH]
    if above or beside:
        plain = (above, beside)
        doubtful = _numbers_label(corner, *((top, side) if above else (side, top)))
        return [plain, BOTH] if doubtful and told is None else [plain]
    if _are_names(table, [corner]):
        return [(bool(side), True)]
    if told:
        return [BARE]
    return _under_blank_corner(table, top, side) if is_blank else _all_numbers(table, top, side)


def _are_names(table: Table, cells: list[str]) -> bool:
    """Words, and not the same marks of yes and no that fill the table."""
    inner = [cell for row in table.boxed[1:3] for cell in row.cells[1:]]
    among_marks = marks.are_words(inner) and marks.are_words(cells + inner)
    return mostly_text(cells[:SAMPLE]) and not among_marks


def _numbers_label(corner: str, names: list[str], numbers: list[str]) -> bool:
    """One edge has names. The numbers along the other may be weights, or identifiers."""
    if not headers.are_identifiers(numbers) or headers.are_a_series([corner, *names]):
        return False
    heads_them = headers.are_a_series(names) or headers.is_index(corner, numbers)
    return headers.rise(numbers) or heads_them or len(names) == len(numbers) > 1


def _under_blank_corner(table: Table, top: list[str], side: list[str]) -> list[Labels]:
    """The corner of the labels, or the first pair with no edge."""
    if side and all(headers.counts_from(0, edge) for edge in (top, side)):
        return [BOTH]  # as pandas writes it
    if table.boxed[0].cells[0]:
        return [BOTH]
    if not (headers.are_identifiers(top) and headers.are_identifiers(side)):
        return [BARE]
    diagonal = [row.cells[n] for n, row in enumerate(table.boxed[: len(top) + 1])]
    has_no_loops = not any(diagonal) and (len(top) > 2 or not table.kind.bipartite)
    both_rise = headers.rise(top) and headers.rise(side)
    return [BARE] if has_no_loops and not both_rise else [BARE, BOTH]


def _all_numbers(table: Table, top: list[str], side: list[str]) -> list[Labels]:
    """A first row or column that numbers the others, or rises and leaves a square."""
    corner = table.boxed[0].cells[0]
    if not top or not side:
        return [BARE]
    is_wide = (
        table.kind.bipartite or len(top) > 2 or top[0] in ("0", "0.0", "0,0")
    )  # so not just two arcs
    is_large = is_wide and min(len(top), len(side)) >= 2
    numbers_columns = table.may_be_frame or (is_wide and len(side) != len(top))
    found = [BARE]
    if (numbers_columns and headers.counts_from(0, [corner, *top])) or (
        is_large and len(side) == len(top) + 1 and headers.rise([corner, *top])
    ):
        found.append(HEADER)
    if (table.may_be_frame and is_wide and headers.counts_from(0, [corner, *side])) or (
        is_large and len(top) == len(side) + 1 and headers.rise([corner, *side])
    ):
        found.append(INDEX)
    return found


def may_be_square(table: Table) -> bool:
    """A quick test that spares a long edge list from being tried as a matrix."""
    return table.kind.bipartite or len(table.listed) <= len(table.rows[-1].cells) + 5


def holds_together(table: Table, layout: Layout) -> bool:
    """No row's label comes twice, and on one set of nodes the matrix is square."""
    try:
        whole = table.block(layout.header, layout.index)
    except InputError:
        return table.kind.bipartite
    (top, side, body), _ = margins.without(whole, layout.margins, table)
    if not body or (side and len(set(side)) < len(side)):
        return False
    same_nodes = not (top and side) or set(top) == set(side) or not all(map(str.isdigit, side))
    return table.kind.bipartite or (len(body) == len(body[0].cells) and same_nodes)
