"""Every layout that a table can have, and the rule that no more than one may be left."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from refimpl.formats.ambiguity import Interpretation, agreed
from refimpl.formats.request import Hints, node_named
from refimpl.formats.tables import (
    capacities,
    counts,
    edge_forms,
    headers,
    margins,
    marks,
    matrix_forms,
)
from refimpl.formats.tables.cells import is_text, usual_width
from refimpl.formats.tables.counts import Counts
from refimpl.formats.tables.rows import SAMPLE
from refimpl.formats.tables.table import EDGES, MATRIX, Layout, Table
from refimpl.problems.errors import InputError, excerpt

_FORMATS = {EDGES: EDGES, MATRIX: MATRIX, "labelled-matrix": MATRIX}
SHAPES = tuple(_FORMATS)


@dataclass
class Readings:
    whole: Table

    @cached_property
    def _below_first_line(self) -> Table:
        rows = self.whole.rows
        first = next(place for place, row in enumerate(rows) if any(row.cells))
        return replace(self.whole, rows=rows[first + 1 :], _columns={})

    def table(self, layout: Layout) -> Table:
        return self._below_first_line if layout.counts else self.whole

    def settled(self, hints: Hints) -> Layout:
        """The one layout that fits. If several do, refuse, with the flags that pick each."""
        fitting = self._fitting(hints)
        if len(fitting) == 1:
            return fitting[0]
        options = [
            Interpretation(_in_words(layout, fitting), self._flags(layout, hints), layout)
            for layout in fitting
        ]
        return agreed(options, subject=self._subject(fitting, hints)).meaning

    def _fitting(self, hints: Hints) -> list[Layout]:
        return [
            replace(layout, counts=sizes)
            for sizes in self._first_lines(hints)
            for layout in _layouts(self._below_first_line if sizes else self.whole, hints, sizes)
        ]

    def _first_lines(self, hints: Hints) -> list[Counts | None]:
        """What line 1 may count; None stands for its being a row like the others."""
        first = next(row for row in self.whole.rows if any(row.cells))
        numbers = counts.whole_numbers(first)
        if hints.counts == "no" or not (numbers or hints.counts):
            return [None]
        below = [row for row in self._below_first_line.rows if any(row.cells)]
        if not below:
            return [None]
        told = _FORMATS.get(hints.format or "")
        fits = [
            c for c in counts.fitting(first, below, self.whole.kind) if told in (None, c.format)
        ]
        if hints.counts == "yes":
            return [*fits] or [counts.UNCHECKED]
        width = usual_width(below[:SAMPLE])
        if len(first.cells) != width and not fits and len(below[0].cells) == width:
            labels = "if they label the columns, add --header yes; "
            raise InputError(
                f"line {first.line}: {len(first.cells)} cells, where other rows have {width}; "
                f"{labels * (len(first.cells) == width - 1)}"
                "if they are counts, the rows below do not match them (--counts yes skips them)"
            )
        if fits and (len(first.cells) != width or (told == EDGES and len(numbers) < width)):
            return [*fits]
        return [None] if told and width == 2 else [*fits, None]

    def _flags(self, layout: Layout, hints: Hints) -> str:
        """The fewest flags that leave this layout alone."""
        is_labelled = layout.format == MATRIX and (layout.header or layout.index)
        answers = [
            ("format", layout.format),
            *[("format", "labelled-matrix")] * is_labelled,
            ("counts", "yes" if layout.counts else "no"),
            ("margins", layout.margins),
            ("header", "yes" if layout.header else "no"),
            ("index", "yes" if layout.index else "no"),
        ]
        answers = [(name, value) for name, value in answers if getattr(hints, name) is None]
        for size in range(1, len(answers)):
            for chosen in map(dict, combinations(answers, size)):
                if len(chosen) == size and self._leaves(layout, replace(hints, **chosen)):
                    return _typed(chosen)
        return _typed(dict(answers))

    def _leaves(self, layout: Layout, hints: Hints) -> bool:
        try:
            return self._fitting(hints) == [layout]
        except InputError:
            return False

    def _subject(self, fitting: list[Layout], hints: Hints) -> str:
        layout = fitting[-1]
        if len({replace(one, margins="none") for one in fitting}) > 1 or layout.format == EDGES:
            return f"line {self.whole.rows[0].line}: this"
        table = self.table(layout)
        block = capacities.without(
            table.block(layout.header, layout.index), table, hints.capacities
        )
        rows, columns = margins.suspected(block, table)
        said = [
            f"{'the last' if places[-1] == len(labels) - 1 else 'a'} {what} is "
            f"{excerpt(labels[places[-1]])}"
            if labels
            else f"the last {what} sums up the others"
            for what, places, labels in (("row", rows, block.side), ("column", columns, block.top))
            if places
        ]
        which = margins.of_capacities(block, table)
        if which != "none" and "left_capacity" in table.kind.option_names and not hints.capacities:
            return f"{' and '.join(said)}; it may hold capacities (--capacities {which}), or this"
        return f"{' and '.join(said)}; totals and capacities are no nodes, so this"


def _typed(flags: dict[str, str]) -> str:
    return " ".join(f"--{name} {value}" for name, value in flags.items())


def _layouts(table: Table, hints: Hints, sizes: Counts | None) -> list[Layout]:
    if sizes and sizes.format:  # what it counts is every row below it
        header, index = hints.header == "yes", hints.index == "yes"
        return [Layout(sizes.format, header, index, margins=hints.margins or "none")]
    told = _FORMATS.get(hints.format or "")
    if told == EDGES:
        return list(edge_forms.layouts(table, hints))
    lists = [] if told or hints.capacities else list(edge_forms.layouts(table, hints))
    if any(says_it_lists_edges(table, layout, hints) for layout in lists):
        return lists
    lists = [layout for layout in lists if edge_forms.numbers_both_ends(table, layout)]
    if lists and not matrix_forms.may_be_square(table):
        return lists
    tried = list(matrix_forms.layouts(table, hints))
    matrices = [layout for layout in tried if matrix_forms.holds_together(table, layout)]
    if not matrices:
        return lists or tried[:1]  # reading it will say what is wrong
    if any(_is_list_of_pairs(table, layout) for layout in lists):
        return lists
    return [layout for layout in lists if not _is_plain_matrix(table, layout)] + matrices


def says_it_lists_edges(table: Table, layout: Layout, hints: Hints) -> bool:
    return edge_forms.has_known_header(table, layout, hints) or edge_forms.names_both_ends(
        table, layout
    )


def _is_list_of_pairs(table: Table, layout: Layout) -> bool:
    """With no weights to hold, a matrix of two columns would have only 0 and 1."""
    if table.kind.weighted or len(table.listed[0].cells) != 2:
        return False
    first = int(all(map(is_text, table.sample(0))))
    cells = (cell for column in range(first, 2) for cell in table.column(column)[layout.header :])
    return marks.meanings(cells) is None


def _is_plain_matrix(table: Table, layout: Layout) -> bool:
    """Whether a table that could list edges by its numbers has a form that only a matrix has."""
    top, bipartite = table.listed[0].cells[layout.index :], table.kind.bipartite
    body = [row.cells[layout.index :] for row in table.listed[layout.header :]]
    if len(top) == 2 and table.kind.weighted:
        return layout.index or _is_two_nodes(body)
    if not layout.index and len(top) <= 3:
        return layout.header and headers.are_a_series(top[1:]) and all(is_text(r[0]) for r in body)
    if len(top) > 2 and marks.meanings(cell for row in body for cell in row):
        return True
    cells = {cell for row in body for cell in row}
    are_numbered = len(top) == 2 and all(map(str.isdigit, cells)) and not marks.meanings(cells)
    if bipartite and layout.header and (are_numbered or edge_forms.hold_ids(table, layout)):
        return False
    if not layout.header:
        whole = [row.cells for row in table.listed]
        return not bipartite and len(whole) == len(whole[0]) and _has_no_loops(whole)
    tails, heads = ([row[end] for row in body] for end in (0, 1))
    if layout.index and bipartite and len({*zip(tails, heads, strict=True)}) < len(body):
        return True
    if not headers.are_default(top):
        return headers.are_a_series(top) or not bipartite
    if len(body) != len(top):
        return False
    return not edge_forms.number_pairs(tails, heads) if bipartite else _has_no_loops(body)


def _is_two_nodes(body: list[list[str]]) -> bool:
    """A zero diagonal, unless the rows are also two arcs that could join the nodes 0 and 1."""
    cells = [node_named(cell) for row in body for cell in row]
    return len(cells) == 4 and cells[0] == cells[3] == 0 and (1 not in cells or len({*cells}) < 3)


def _has_no_loops(square: list[list[str]]) -> bool:
    diagonal = marks.meanings(["0", *(row[place] for place, row in enumerate(square))])
    return diagonal is not None and not any(diagonal.values())


def _in_words(layout: Layout, fitting: list[Layout]) -> str:
    """A layout by what sets it apart from the others."""
    alike = [other for other in fitting if other.format == layout.format]
    parts = list(_parts(layout))
    lacked = [part for other in alike for part in _parts(other) if part not in parts]
    shared = [part for part in parts if all(part in _parts(other) for other in alike)]
    name = "an edge list" if layout.format == EDGES else "a matrix"
    if own := [part for part in parts if part not in shared]:
        return f"{name} with {' and '.join(own)}"
    return f"{name} with no {lacked[0].partition(' ')[2]}" if len(set(lacked)) == 1 else name


def _parts(layout: Layout) -> Iterator[str]:
    if layout.counts:
        yield "a line of counts"
    if layout.header:
        yield "a header"
    if layout.index:
        yield "a column of labels"
    if layout.margins in ("row", "both"):
        yield "a row to leave out"
    if layout.margins in ("column", "both"):
        yield "a column to leave out"
