"""The words that people put above columns, and the shapes of a run of labels."""

import re
from itertools import pairwise, permutations

from refimpl.formats.request import node_named

# These say what the nodes are. That the first is on the left is only a habit.
_ROLES = (
    ("task", "machine"),
    ("job", "machine"),
    ("worker", "task"),
    ("worker", "job"),
    ("agent", "task"),
    ("person", "job"),
)
_TASKS = ("task", "job")
_TAILS = {"source", "src", "from", "origin", "von", "quelle", "origen"}
_HEADS = {"target", "sink", "destination", "dest", "dst", "to", "nach", "ziel", "destino"}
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
    *_ROLES,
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
    return word(corner) == "unnamed0" or not (any(map(str.isalnum, corner)) or corner == "-")


def _node_word(cell: str) -> str:
    plain = word(cell)
    return "" if plain.isdigit() else re.sub("^(node|vertex)|(node|vertex)?(id)?$", "", plain)


def end_columns(header: list[str]) -> tuple[int, int] | None:
    found = [_node_word(cell) for cell in header]
    for first, second in _ENDS:
        if found.count(first) == found.count(second) == 1:
            return found.index(first), found.index(second)
    return _ends_within_words(header)


def _ends_within_words(header: list[str]) -> tuple[int, int] | None:
    """The leading columns, if they differ in one word, as `to_city` and `from_city` do."""
    start = int(len(header) > 2 and (word(header[0]) in _INDEX or names_a_weight(header[0])))
    if re.search(r"\d", "".join(header[start : start + 2])):
        return None  # `Source, Dest1, Dest2` heads a matrix
    for tail, head in permutations(range(len(header))[start : start + 2], 2):
        first, second = set(words(header[tail])), set(words(header[head]))
        if first & _TAILS and second & _HEADS and first - _TAILS == second - _HEADS:
            return tail, head
    return None


def name_roles(header: list[str], ends: tuple[int, int]) -> bool:
    return (_node_word(header[ends[0]]), _node_word(header[ends[1]])) in _ROLES


def names_tasks(cell: str) -> bool:
    return _node_word(cell) in _TASKS


def column_of(header: list[str], title: str) -> int | None:
    """The one column that has this title, give or take a plural or an `id`."""
    wanted = _node_word(title).removesuffix("s")
    found = [c for c, cell in enumerate(header) if _node_word(cell).removesuffix("s") == wanted]
    return found[0] if wanted and len(found) == 1 else None


def ends_or_first_two(header: list[str] | None) -> tuple[int, int]:
    if header and (known := end_columns(header)):
        return known
    leads_with_weight = header and [*map(names_a_weight, header)] == [True, False, False]
    return (1, 2) if leads_with_weight else (0, 1)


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
