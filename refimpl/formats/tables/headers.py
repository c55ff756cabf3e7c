"""The words that people put above columns, and the shapes of a run of labels."""

import re
from itertools import pairwise

from refimpl.formats.request import node_named

# Each pair names the first end and then the second, whatever the order of the columns.
_ENDS = (
    ("source", "target"),
    ("source", "sink"),
    ("source", "destination"),
    ("origin", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("origen", "destino"),
    ("de", "vers"),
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
    ("level0", "level1"),
    ("1", "2"),
    ("u", "v"),
    ("i", "j"),
)
WEIGHTS = ("weight", "cost", "capacity", "value", "profit", "score", "cap", "w", "distance")
CAPACITIES = ("capacity", "cap", "weight", "value", "w")
YES, NO = {"1", "1.0", "true", "yes"}, {"0", "0.0", "-0.0", "false", "no"}
AMOUNTS = ("flow", "amount")
_INDEX = ("", "index", "unnamed0", "id", "no")
_COSTS = re.compile(
    r"costs?|prices?|distances?|dist|km|miles|time|duration|minutes|seconds|penalty|loss|error"
    r"|expenses?|delay|latency|rank|kosten|preis|dauer|co[uû]ts?|prix|cost[eo]s?|precio|custos?"
)


def word(cell: str) -> str:
    """A header without its case, punctuation or unit: `Cost (EUR)` is `cost`."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", cell.lower())


def words(cell: str) -> list[str]:
    """The words of a label: `TotalCost_eur` has total, cost and eur."""
    return re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", cell).lower())


def names_a_cost(cell: str) -> bool:
    return any(map(_COSTS.fullmatch, words(cell)))


def names_a_weight(cell: str) -> bool:
    return word(cell) in WEIGHTS and len(word(cell)) > 1  # `w` is as often a node


def is_blank(corner: str) -> bool:
    return word(corner) in ("", "unnamed0") and corner != "-"


def _node_word(cell: str) -> str:
    plain = word(cell)
    return "" if plain.isdigit() else re.sub("^(node|vertex)|(node|vertex)?(id)?$", "", plain)


def end_columns(header: list[str]) -> tuple[int, int] | None:
    found = [_node_word(cell) for cell in header]
    for first, second in _ENDS:
        if found.count(first) == found.count(second) == 1:
            return found.index(first), found.index(second)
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


def are_identifiers(cells: list[str]) -> bool:
    """Whole numbers, none of them twice."""
    numbers = [node_named(cell) for cell in cells]
    whole = all((isinstance(n, int) and n >= 0) or str(n).isdigit() for n in numbers)
    return whole and 0 < len(set(numbers)) == len(numbers)


def rise(cells: list[str]) -> bool:
    """Whole numbers that rise, as identifiers and years do."""
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    return len(cells) > 1 and all(int(a) < int(b) for a, b in pairwise(cells))


def are_a_series(labels: list[str]) -> bool:
    """Labels of one pattern, such as `J1, J2, J3`, `Room A, Room B` or `a, b, c`."""
    stems = {re.sub(r"\d+|(?<![^\W_])[^\W\d_]$|(?<=[a-z])[A-Z]$", "#", label) for label in labels}
    return len(labels) > 1 and len(stems) == 1 and "#" in stems.pop()


def are_default(header: list[str]) -> bool:
    """The names that pandas and R give to columns that have none."""
    numbers = [re.sub("^[VX]", "", cell) for cell in header]
    return counts_from(0, header) or (numbers[0] != header[0] and counts_from(1, numbers))
