"""The words that people put above the columns of an edge list."""

import re
from itertools import pairwise

# Each pair names the first end and then the second, whatever the order of the columns.
_ENDS = (
    ("source", "target"),
    ("source", "sink"),
    ("source", "destination"),
    ("origin", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("tail", "head"),
    ("start", "end"),
    ("left", "right"),
    ("row", "column"),
    ("row", "col"),
    ("rowind", "colind"),
    ("task", "machine"),
    ("job", "machine"),
    ("worker", "task"),
    ("worker", "job"),
    ("agent", "task"),
    ("person", "job"),
    ("1", "2"),
    ("u", "v"),
    ("i", "j"),
)
WEIGHTS = ("weight", "cost", "capacity", "value", "profit", "score", "cap", "w", "distance")
CAPACITIES = ("capacity", "cap", "weight", "value", "w")
YES, NO = {"1", "1.0", "true", "yes"}, {"0", "0.0", "-0.0", "false", "no"}
AMOUNTS = ("flow", "amount")
_INDEX = ("", "index", "unnamed0", "id", "no")


def word(cell: str) -> str:
    """A header without its case, punctuation or unit: `Cost (EUR)` is `cost`."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", cell.lower())


def _node_word(cell: str) -> str:
    plain = word(cell)
    return "" if plain.isdigit() else re.sub("^(node|vertex)|(node|vertex|id)$", "", plain)


def end_columns(header: list[str]) -> tuple[int, int] | None:
    words = [_node_word(cell) for cell in header]
    for first, second in _ENDS:
        if words.count(first) == words.count(second) == 1:
            return words.index(first), words.index(second)
    return None


def columns_named(header: list[str], names: tuple[str, ...]) -> list[int]:
    wanted = [word(name) for name in names]
    return [column for column, cell in enumerate(header) if word(cell) in wanted]


def is_index(heading: str, column: list[str]) -> bool:
    """Whether a first column only numbers the rows, as pandas and R write it."""
    return (
        word(heading) in _INDEX
        and all(map(str.isdigit, column))
        and len(set(column)) == len(column)
    )


def counts_from(start: int, cells: list[str]) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, start))


def rise(cells: list[str]) -> bool:
    """Whole numbers that rise, as identifiers and years do."""
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    return len(cells) > 1 and all(int(a) < int(b) for a, b in pairwise(cells))
