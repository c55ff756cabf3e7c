"""A matrix's row of capacities for its columns, and its column of capacities for its rows."""

from dataclasses import replace

from refimpl.formats.request import Request
from refimpl.formats.tables import margins
from refimpl.formats.tables.cells import Row, plain_numbers
from refimpl.formats.tables.table import Block, Table
from refimpl.problems.errors import InputError, excerpt


def _place(labels: list[str] | None, suspects: list[int], count: int, what: str) -> int:
    """The line that is labelled as capacities, or else the one margin, or else the last."""
    named = [n for n, label in enumerate(labels or ()) if margins.names_a_capacity(label)]
    found = named or suspects or [count - 1]
    if len(found) > 1 and labels:
        first, second, *_ = (excerpt(labels[place]) for place in found)
        raise InputError(f"the capacities may be the {what} {first} or {second}; keep one")
    return found[0]


def _places(block: Block, table: Table, told: str) -> tuple[int | None, int | None]:
    rows, columns = margins.suspected(block, table)
    width = len(block.body[0].cells)
    return (
        None if told == "column" else _place(block.side, rows, len(block.body), "row"),
        None if told == "row" else _place(block.top, columns, width, "column"),
    )


def without(block: Block, table: Table, told: str | None) -> Block:
    if told is None:
        return block
    row, column = _places(block, table, told)
    rest = margins.less(block, [row] * (row is not None), [column] * (column is not None))
    if not rest.body or not rest.body[0].cells:
        raise InputError(f"line {block.body[0].line}: there are no weights besides the capacities")
    return rest


def read_into(request: Request, whole: Block, table: Table, kept: Block) -> Request:
    """The request with the capacities of the rows and columns that are kept."""
    told, settings = request.hints.capacities, request.settings
    if told is None:
        return request
    row, column = _places(whole, table, told)
    if row is not None:
        line, cells = whole.body[row]
        beside = [Row(line, [cell]) for place, cell in enumerate(cells) if place != column]
        labels = whole.top and [label for place, label in enumerate(whole.top) if place != column]
        places = _numbers(request, table, _among(beside, labels, kept.top, len(kept.body[0].cells)))
        settings = replace(settings, right_capacity=places)
        name = f"row {excerpt(whole.side[row])}" if whole.side else f"line {line}"
        request.note(f"right capacities from {name}")
    if column is not None:
        lines = {line for line, _ in kept.body}
        beside = [Row(line, [cells[column]]) for line, cells in whole.body if line in lines]
        settings = replace(settings, left_capacity=_numbers(request, table, beside))
        request.note(
            f"left capacities from column {excerpt(whole.top[column]) if whole.top else column + 1}"
        )
    return replace(request, settings=settings)


def _among(
    cells: list[Row], labels: list[str] | None, kept: list[str] | None, width: int
) -> list[Row]:
    """Without those under a margin. With no labels, only the last column can be one."""
    if labels is None or kept is None:
        return cells[:width]
    return [cell for cell, label in zip(cells, labels, strict=True) if label in kept]


def _numbers(request: Request, table: Table, cells: list[Row]) -> list[str]:
    for line, (cell,) in cells:
        if not cell:
            raise InputError(f"line {line}: a capacity is missing; write 0, 1, or inf for no limit")
    texts, lines = [row.cells[0] for row in cells], [row.line for row in cells]
    return plain_numbers(texts, lines, table.delimiter, request.hints.decimal)
