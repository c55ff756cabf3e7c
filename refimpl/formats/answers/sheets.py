"""A table in a file, made ready for the shapes."""

from copy import copy
from functools import cache
from typing import Any

import numpy as np

from refimpl.formats.answers.choosing import BELOW_HEADER, BESIDE_INDEX, Framing
from refimpl.formats.answers.numbering import Holds
from refimpl.formats.answers.pairing import are_known, is_node, several_mates, weights_of
from refimpl.formats.answers.views import (
    TICKED,
    UNTICKED,
    GridView,
    Records,
    Sheet,
    Vector,
    unless_counting,
)
from refimpl.formats.request import node_named
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import Grid, Row, is_number, is_text, plain_numbers
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, finite

_NOTHING = ("", "-", "na", "nan", "none", "null", "n/a", "#n/a", "<na>", "unassigned", "unmatched")


class Table:
    def __init__(
        self, rows: list[Row], grid: Grid, instance: Instance, decimal: str | None
    ) -> None:
        width = max(len(row.cells) for row in rows)
        self.cells = [row.cells + [""] * (width - len(row.cells)) for row in rows]
        self._line, self._delimiter, self._decimal = rows[0].line, grid.delimiter, decimal
        self._instance = instance

    def numbers(self, cells: list[str]) -> list[Exact]:
        lines = [self._line] * len(cells)
        return list(map(finite, plain_numbers(cells, lines, self._delimiter, self._decimal)))

    def framings(self, notes: Notes) -> list[Framing]:
        if self._has_header():
            return [Framing(self._sheet(notes, has_header=True))]
        bare = Framing(self._sheet(notes, has_header=False))
        if self._may_have_pandas_index():
            rest = copy(self)
            rest.cells = [cells[1:] for cells in self.cells]
            indexed = Framing(rest._sheet(notes, has_header=False), BESIDE_INDEX)
            return [bare, indexed] if self.cells[0][1].isdigit() else [indexed]
        if not self._may_have_pandas_header():
            if self.cells[0] == ["0", "1"] and len(self.cells) > 1:
                notes.chose("line 1 is no header")
            return [bare]
        return [bare, Framing(self._sheet(notes, has_header=True), BELOW_HEADER)]

    def _is_node(self, cell: str) -> bool:
        return is_node(node_named(cell), self._instance)

    def _has_header(self) -> bool:
        """A first line that cannot be part of the answer."""
        top, *body = self.cells
        if not top[0]:
            return True
        if self._lists_mates(top):
            return False
        if len(top) > 2 and all(map(is_text, top)):
            return not self._goes_on_alike(top, body[0] if body else top)
        if is_text(top[0]) and not self._is_node(top[0]) and len(top) > 2:
            return all(map(self._is_node, top[1:]))  # the corner of a grid
        if any(map(self._is_node, top[:2])):
            return False
        names_follow = any(map(is_text, body[0][:2])) if body else False
        return all(map(is_text, top)) or (names_follow and headers.counts_from(0, top))

    def _lists_mates(self, line: list[str]) -> bool:
        """A node and then its several mates, all by name."""
        owner, *mates = filter(None, line)
        if not any(several_mates(self._instance)) or not all(map(is_text, [owner, *mates])):
            return False
        ways = [(owner, mate) for mate in mates], [(mate, owner) for mate in mates]
        return bool(mates) and any(are_known(self._instance, pairs) for pairs in ways)

    def _goes_on_alike(self, top: list[str], below: list[str]) -> bool:
        """Whether a line of words names nodes, and the next has words and nodes in step with it."""
        in_step = list(map(self._is_node, top[1:])) == list(map(self._is_node, below[1:]))
        has_words = not any(map(is_number, below))
        return any(map(self._is_node, top[:2])) and in_step and has_words

    def _may_have_pandas_index(self) -> bool:
        """Rows that count from 0, each before a pair of a matching, and not a mate and a weight."""
        instance, (first, *columns) = self._instance, zip(*self.cells, strict=True)
        if "pairs" not in instance.answer_parts or len(columns) < 2 or any(several_mates(instance)):
            return False
        numbers, tails, heads = (list(map(node_named, cells)) for cells in (first, *columns[:2]))
        if not headers.counts_from(0, list(first)) or not are_known(
            instance, zip(tails, heads, strict=True)
        ):
            return False
        if isinstance(tails[0], str):
            return not are_known(instance, zip(numbers, tails, strict=True))
        is_matching = len(set(tails)) == len(tails) > 2 and len(set(heads)) > 2
        return is_matching and weights_of(instance, list(zip(numbers, tails, strict=True))) != heads

    def _may_have_pandas_header(self) -> bool:
        """0, 1, 2 is how pandas heads unnamed columns. In pairs, 0, 1 must also clash to count."""
        top, *body = self.cells
        if not body or not headers.counts_from(0, top):
            return False
        if len(top) != 2 or "pairs" not in self._instance.answer_parts:
            return True
        ends = [node_named(cell) for cells in body for cell in cells]
        instance = self._instance
        taken = 0 in ends[::2] or (1 in ends[1::2] and not instance.serves_all_left)
        taken |= not instance.bipartite and bool({0, 1} & set(ends))
        return taken or weights_of(instance, [(0, 1)]) is None

    def _sheet(self, notes: Notes, *, has_header: bool) -> Sheet:
        header, body = (self.cells[0], self.cells[1:]) if has_header else (None, self.cells)
        columns = [[cells[place] for cells in body] for place in range(len(self.cells[0]))]
        if header and self._numbers_its_rows(header, columns[0]):
            notes.chose("rows numbered in the first column")
            header, columns = header[1:], columns[1:]
        records = Records(
            columns, unless_counting(header), to_node=self._node, to_numbers=self.numbers
        )
        lines = columns if len(columns) == 1 else body if len(body) <= 2 and not header else []
        vectors = [Vector(list(map(self._entry, line)), Holds.EITHER) for line in lines]
        if header and len(columns) == 2 and not header[0] and "cut" in self._instance.answer_parts:
            marks, nodes = list(map(self._entry, columns[1])), list(map(self._node, columns[0]))
            vectors = [Vector(marks, Holds.EITHER, nodes)]  # a series
        return Sheet(records, vectors, cache(lambda: self._grid(has_header=has_header)))

    def _numbers_its_rows(self, header: list[str], first: list[str]) -> bool:
        """Not if the first column is needed as an end, as in a series of two levels."""
        if len(header) < 3 or not header[1] or not headers.is_index(header[0], first):
            return False
        if len(header) > 3 or headers.end_columns(header) in ((1, 2), (2, 1)):
            return True
        if "pairs" not in self._instance.answer_parts:
            return headers.counts_from(0, header[1:]) and len(self._instance.left) != 2
        return not headers.names_a_weight(header[2])

    def _node(self, cell: str) -> Any:
        return None if cell.lower() in _NOTHING and not self._is_node(cell) else node_named(cell)

    def _entry(self, cell: str) -> Any:
        """A node, a mark or an amount."""
        node = self._node(cell)
        if not isinstance(node, str) or self._is_node(cell):
            return node
        if cell.lower() in headers.YES | headers.NO and cell.isalpha():
            return cell.lower() in headers.YES
        return self.numbers([cell])[0] if is_number(cell) else node

    def _grid(self, *, has_header: bool) -> GridView | None:
        """Labels are there if the size leaves room for them, or if they are words."""
        top, sides = self.cells[0], (len(self._instance.left), len(self._instance.right))
        is_bare = (len(self.cells), len(top)) == sides and not top[0] and not all(top[1:])
        has_header = has_header and not is_bare  # its corner is blank because it has no mark
        body = self.cells[has_header:]
        side = [cells[0] for cells in body]
        has_corner = has_header and not is_number(top[0]) and not self._is_node(top[0])
        has_labels = (
            len(top) == sides[1] + 1 or has_corner or any(self._amount(c) is None for c in side)
        )
        texts = [[self._amount(cell) for cell in cells[has_labels:]] for cells in body]
        flat = [text for row in texts for text in row if text is not None]
        if not flat or len(flat) < sum(map(len, texts)):
            return None
        try:
            cells = np.array(self.numbers(flat), dtype=object).reshape(len(body), -1)
        except InputError:
            return None
        rows = list(map(node_named, side)) if has_labels else None
        return GridView(
            cells, rows, list(map(node_named, top[has_labels:])) if has_header else None
        )

    def _amount(self, cell: str) -> str | None:
        word = cell.lower()
        if word in _NOTHING[:2] or word in UNTICKED:
            return "0"
        if word in TICKED:
            return "1"
        return cell if is_number(cell) else None
