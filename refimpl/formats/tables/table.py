"""A table's rows, and the ways in which they can be laid out."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from refimpl.formats.tables.cells import Row, is_text, usual_width
from refimpl.formats.tables.counts import Counts
from refimpl.formats.tables.rows import SAMPLE, trimmed
from refimpl.problems.errors import InputError, counted
from refimpl.problems.instance import Instance

EDGES, MATRIX = "edges", "matrix"


@dataclass(frozen=True)
class Layout:
    """What each part of a table is. Each field has a flag of its name."""

    format: str
    header: bool
    index: bool
    counts: Counts | None = None
    margins: str = "none"


class Block(NamedTuple):
    """A matrix cut into its labels and its rows of weights."""

    top: list[str] | None
    side: list[str] | None
    body: list[Row]


@dataclass
class Table:
    """The rows below any title or line of counts. What is asked of them often is kept."""

    rows: list[Row]
    kind: type[Instance]
    delimiter: str
    decimal: str | None
    may_be_frame: bool  # whether pandas may have written its numbering here
    has_capacities: bool = False  # so a line that is merely unlike the others is a node
    _columns: dict[int, list[str]] = field(default_factory=dict)

    @cached_property
    def listed(self) -> list[Row]:
        """The rows as an edge list sees them, with no empty row or column."""
        widths = {len(row.cells) for row in self.rows if any(row.cells)}
        lacks_weights = widths == {2, 3} and any(len(row.cells) == 2 for row in self.rows[1:])
        if self.kind.weights_optional and lacks_weights:
            return trimmed(
                [Row(n, [*cells, ""] if len(cells) == 2 else cells) for n, cells in self.rows]
            )
        return trimmed(self.rows)

    def column(self, number: int) -> list[str]:
        if number not in self._columns:
            self._columns[number] = [row.cells[number] for row in self.listed]
        return self._columns[number]

    def sample(self, number: int) -> list[str]:
        """Enough of a column, below its first cell, to tell what it holds."""
        return [row.cells[number] for row in self.listed[1:SAMPLE] or self.listed]

    @cached_property
    def padded(self) -> list[Row]:
        return _rectangular(self.rows)

    @cached_property
    def indent(self) -> int:
        filled = (cells for _, cells in self.padded if any(cells))
        return min(next(c for c, cell in enumerate(cells) if cell) for cells in filled)

    @cached_property
    def boxed(self) -> list[Row]:
        """The rows as a matrix sees them, in which an empty column is a node."""
        return [Row(line, cells[self.indent :]) for line, cells in self.padded if any(cells)]

    def block(self, header: bool, index: bool) -> Block:
        rows = self.boxed
        if not (header and index):
            rows = _with_real_blanks(self.padded, rows, self.indent, (header, index))
        body = rows[header:]
        if not body or len(rows[0].cells) == index:
            raise InputError(f"line {rows[0].line}: there are no weights here")
        return Block(
            rows[0].cells[index:] if header else None,
            [row.cells[0] for row in body] if index else None,
            [Row(line, cells[1:]) for line, cells in body] if index else body,
        )


def _rectangular(rows: list[Row]) -> list[Row]:
    """All rows at one width, without the empty columns that a trailing delimiter leaves."""
    filled = [row for row in rows if any(row.cells)]
    top = filled[0]
    if len(filled) > 1 and len(top.cells) == usual_width(filled[1:]) - 1 and is_text(top.cells[0]):
        rows = [Row(row.line, ["", *row.cells]) if row is top else row for row in rows]
    width = max(
        max(c for c, cell in enumerate(cells, 1) if cell) for _, cells in rows if any(cells)
    )
    if usual_width(filled) == len(rows) > width:
        width = len(rows)  # the empty last columns make it square
    for line, cells in rows:
        if any(cells) and len(cells) < width:
            raise InputError(
                f"line {line}: {counted(len(cells), 'cell')}, where another row has {width}"
            )
    return [Row(line, cells[:width] if any(cells) else [""] * width) for line, cells in rows]


def _with_real_blanks(
    rows: list[Row], table: list[Row], margin: int, named: tuple[bool, bool]
) -> list[Row]:
    """Where position is the only name, an empty row or column may be a node or mere spacing."""
    has_header, has_labels = named
    inner = [
        row for row in rows if row.line <= table[-1].line and (any(row.cells) or not has_labels)
    ]
    if has_header:
        inner = [row for row in inner if row.line >= table[0].line]
    if has_header or has_labels:
        inner, margin = [Row(line, cells[margin:]) for line, cells in inner], 0
    whole = [] if has_header or has_labels else [rows]
    if len(inner) == len(table) and not margin and not (whole and len(rows) == len(rows[0].cells)):
        return table
    for candidate in filter(None, (*whole, inner, table)):
        if len(candidate) - has_header == len(candidate[0].cells) - has_labels:
            return candidate
    line = next((row.line for row in inner if not any(row.cells)), table[0].line)
    raise InputError(
        f"line {line}: an empty row or first column may be spacing or a node with no edges; "
        "remove it, or fill it with -"
    )
