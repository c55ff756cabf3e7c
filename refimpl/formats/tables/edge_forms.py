"""Whether a table has the form of an edge list, and with which header and index."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from refimpl.formats.request import Hints, node_named
from refimpl.formats.tables import headers, margins, marks
from refimpl.formats.tables.cells import is_number, is_text, mostly_text
from refimpl.formats.tables.counts import least_width
from refimpl.formats.tables.rows import SAMPLE
from refimpl.formats.tables.table import EDGES, Layout, Table

NO, YES, EITHER = (False,), (True,), (False, True)
_LEAST_LONG_ID = 100
_ALSO_NODES = ("u", "i", "left", "start")


def layouts(table: Table, hints: Hints) -> Iterator[Layout]:
    """Each way to lay the table out, supposing that it lists edges."""
    for index in hints.answers("index") or _index(table):
        for header in hints.answers("header") or _header(table, index, hints):
            for margin in [hints.margins] if hints.margins else _margins(table, header, index):
                yield Layout(EDGES, header, index, margins=margin)


def _index(table: Table) -> tuple[bool, ...]:
    """Whether the first column only labels the rows."""
    top, kind = table.listed[0].cells, table.kind
    if len(top) < 3 or not top[1]:
        return NO
    first, is_blank = table.column(0), headers.is_blank(top[0])
    says_so = headers.is_index(top[0], first[1:])
    if ends := headers.end_columns(top):
        return YES if 0 not in ends and (says_so or is_blank) else NO
    if says_so and is_blank and len(top) > 3:
        return YES
    lacks_weights = len(top) - 1 < least_width(kind)
    if lacks_weights or headers.names_a_weight(top[2]) or marks.are_words(table.sample(2)):
        return NO
    if says_so:
        return YES if is_blank or len(top) > 3 else EITHER
    numbers = first[1:] if is_text(top[0]) else first
    start = next((n for n in (0, 1) if len(numbers) > n and headers.counts_from(n, numbers)), None)
    if mostly_text(table.sample(2)):
        leads_two_names = headers.are_identifiers(numbers) and mostly_text(table.sample(1))
        return EITHER if is_blank or start is not None or leads_two_names else NO
    has_room = len(top) > 3 or not kind.weighted
    is_numbered = len(numbers) > 1 and (start == 0 or (start == 1 and is_text(top[0])))
    if is_numbered and has_room and table.may_be_frame and all(map(str.isdigit, table.sample(2))):
        return EITHER
    return NO


def _header(table: Table, index: bool, hints: Hints) -> tuple[bool, ...]:
    """Whether the first row names the columns."""
    top = table.listed[0].cells[index:]
    if len(top) < 2 or (index and table.listed[0].cells[0].isdigit()):
        return NO
    if len(table.listed) > 1 and (headers.is_blank(table.listed[0].cells[0]) or not top[1]):
        return YES
    if headers.counts_from(0, top) and len(table.listed) > 1 and not index:
        return _numbered_header(table)
    if headers.counts_from(0, top) and headers.is_index(table.listed[0].cells[0], []):
        return YES
    if not all(map(is_text, top[:2])):
        return NO
    columns = range(index, index + len(top)) if len(table.listed) > 1 else ()
    headed = [column - index for column in columns if _heads_values(table, column)]
    if any(column > 1 for column in headed):
        return YES
    if any(end in table.column(index + c)[1:] for end in top[:2] for c in (0, 1)):
        return YES if headed and headers.end_columns(top) else NO
    numbers = [cell for cell in top if is_number(cell)]
    if headed:
        return YES if numbers in ([], ["0"]) or len(headed) == 2 else EITHER
    is_known = headers.end_columns(top) is not None
    if numbers not in ([], ["0"]):  # pandas heads a series with 0
        return EITHER if is_known and len(top[0]) > 1 and len(table.listed) > 1 else NO
    if top[2:] and marks.are_words(table.column(index + 2)):
        return NO
    if is_known and (not numbers or len(top[0]) > 1):
        return YES
    return NO if hints.format == EDGES and not numbers else EITHER


def _numbered_header(table: Table) -> tuple[bool, ...]:
    """`0,1,2` is an edge, and also what pandas writes above columns that have no names."""
    if any(all(map(is_text, table.sample(column))) for column in (0, 1)):
        return YES
    return EITHER if table.may_be_frame else NO


def _heads_values(table: Table, column: int) -> bool:
    """A word above numbers, or above yes and no."""
    heading, below = table.listed[0].cells[column], table.sample(column)
    if column > 1 and marks.are_words(below):
        return is_text(heading) and not marks.are_words([heading, *below])
    return is_text(heading) and not any(map(is_text, below)) and (column < 2 or any(below))


def _margins(table: Table, header: bool, index: bool) -> list[str]:
    top, last = (table.listed[row].cells[index:] for row in (0, -1))
    if len(top) < 2 or len(table.listed) < 3:
        return ["none"]
    ends = [last[end] for end in headers.ends_or_first_two(top if header else None)]
    if not all(ends):
        return ["row"] if margins.summary_in_list(ends) else ["none"]
    return ["none", "row"] if margins.summary_in_list(ends) else ["none"]


def has_known_header(table: Table, layout: Layout, hints: Hints) -> bool:
    """Words such as `from,to` or `cost`, which are not just the names of a matrix's nodes."""
    corner, top = table.listed[0].cells[0], table.listed[0].cells[layout.index :]
    if not layout.header or len(top) < 2:
        return False
    side = table.sample(0)
    labels_rows = mostly_text(side) and len(set(side)) == len(side)
    if labels_rows and set(side) == set(table.listed[0].cells[1:]):
        return False
    if ends := headers.end_columns(top):
        beside_labels = labels_rows and (layout.index or 0 not in ends)
        may_be_nodes = headers.is_blank(corner) or headers.word(top[ends[0]]) in _ALSO_NODES
        return not (beside_labels and may_be_nodes and not any(map(headers.names_a_weight, top)))
    if not top[0]:
        return False
    named = headers.columns_named(top, (hints.weight,) if hints.weight else headers.WEIGHTS)
    if len(top) == 3:
        return 2 in named or headers.ends_or_first_two(top) == (1, 2)
    weighs = any(c > 1 and (hints.weight or headers.names_a_weight(top[c])) for c in named)
    return weighs and not labels_rows and not headers.are_a_series(top[1:-1])


def names_both_ends(table: Table, layout: Layout) -> bool:
    """Names stand where a matrix would have its weights."""
    second, width = layout.index + 1, len(table.listed[0].cells)
    if width <= second:
        return False
    if _is_grid_of_marks(table):
        return False
    return any(mostly_text(table.sample(column)) for column in {1, second})


def _is_grid_of_marks(table: Table) -> bool:
    """Yes and no fill the second and third columns, but for a last row that may be a margin."""
    rows = table.listed[1:SAMPLE]
    rows = rows[:-1] if len(rows) > 1 and is_number(rows[-1].cells[1]) else rows
    cells = [cell for row in rows for cell in row.cells[1:3]]
    return marks.are_words(cells) and (len(table.listed[0].cells) > 2 or not all(cells))


def numbers_both_ends(table: Table, layout: Layout) -> bool:
    """The first two columns could be nodes, and the table is as wide as an edge list is."""
    kind, corner, top = table.kind, table.listed[0].cells[0], table.listed[0].cells[layout.index :]
    if len(top) < least_width(kind):
        return False
    if (not top[0] and top[1]) or (layout.index and not layout.header and is_text(corner)):
        return False
    if len(top) > 3 and not (layout.header and all(map(is_text, top))):
        return False
    first = layout.index
    tails, heads = (table.column(first + end)[layout.header :] for end in (0, 1))
    if not all(map(_could_name_node, {*tails, *heads})) or marks.are_words(heads):
        return False
    if len(top) > 3 and kind.bipartite:
        return (len(tails) != len(top) and number_pairs(tails, heads)) or hold_ids(table, layout)
    return True


def _could_name_node(cell: str) -> bool:
    return cell.isdigit() or is_text(cell) or (isinstance(n := node_named(cell), int) and n >= 0)


def number_pairs(tails: list[str], heads: list[str]) -> bool:
    """No pair comes twice, though nodes do, and they are numbered without gaps or named."""
    if not len(set(tails)) < len(tails) == len(set(zip(tails, heads, strict=True))):
        return False
    numbers = [{n for n in map(node_named, set(e)) if isinstance(n, int)} for e in (tails, heads)]
    return all(not side or max(side) - min(side) < len(side) for side in numbers)


def hold_ids(table: Table, layout: Layout) -> bool:
    """The first two columns repeat nodes but no pair, in a way that weights seldom would.

    Either each node comes twice on average, or each column keeps to a range of its own.
    """
    width = min(len(table.listed[0].cells), layout.index + 3)
    columns = [table.column(c)[layout.header :] for c in range(layout.index, width)]
    tails, heads = columns[:2]
    if not all(cell.isdecimal() and len(cell) < 20 for cell in {*tails, *heads}):
        return False
    fewer, more = sorted((len(set(tails)), len(set(heads))))
    if not fewer < len(tails) == len(set(zip(tails, heads, strict=True))):
        return False
    whole = (column for column in columns if all(c.isdecimal() and len(c) < 20 for c in column))
    spans = [(min(map(int, column)), max(map(int, column))) for column in whole]
    are_apart = all(a[1] < b[0] for a, b in pairwise(sorted(spans)))
    are_long = max(spans[:2])[0] >= _LEAST_LONG_ID
    return (are_long and are_apart) or (2 * more <= len(tails) and (are_long or len(tails) > 5))
