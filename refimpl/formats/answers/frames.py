"""A data frame that `to_dict` or `to_json` has turned into plain mappings."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from refimpl.formats.answers import kinds
from refimpl.formats.answers.choosing import BY_COLUMN, Framing
from refimpl.formats.answers.numbering import Holds
from refimpl.formats.answers.pairing import is_node
from refimpl.formats.answers.views import GridView, Records, Sheet, lacks_an_end, unless_counting
from refimpl.problems.instance import Instance

_SPLIT = {"columns", "data"}


def is_split(given: Any) -> bool:
    """As `orient="split"` gives it."""
    if not isinstance(given, Mapping) or set(given) - {"index"} != _SPLIT:
        return False
    if not all(isinstance(member, list) for member in given.values()):
        return False
    is_full = all(isinstance(r, list) and len(r) == len(given["columns"]) for r in given["data"])
    return is_full and len(given.get("index", given["data"])) == len(given["data"]) > 0


def framings(given: Any, instance: Instance) -> list[Framing]:
    """Nested mappings with the same keys do not say whether the outer keys are rows or columns."""
    if is_split(given):
        index = given.get("index", list(range(len(given["data"]))))
        return [Framing(_sheet(index, given["columns"], given["data"], instance))]
    if not _is_nested_table(given) or _has_a_key_for_each_arc(given, instance):
        return [Framing(given)]
    outer, inner = list(given), list(next(iter(given.values())))
    rows = [[given[u][v] for v in inner] for u in outer]
    are_nodes = not instance.bipartite and all(key in instance.left for key in (*outer, *inner))
    by_row = given if are_nodes else _sheet(outer, inner, rows, instance)
    by_column = _sheet(inner, outer, list(map(list, zip(*rows, strict=True))), instance)
    return [Framing(by_row), Framing(by_column, BY_COLUMN)]


def _is_nested_table(given: Any) -> bool:
    members = list(given.values()) if isinstance(given, Mapping) else []
    if len(members) < 2 or not all(isinstance(member, Mapping) for member in members):
        return False
    if len(members[0]) < 2 or any(member.keys() != members[0].keys() for member in members):
        return False
    return not any(isinstance(c, Mapping | list) for member in members for c in member.values())


def _has_a_key_for_each_arc(given: Mapping[Any, Any], instance: Instance) -> bool:
    """As networkx's flows have."""
    if instance.bipartite:
        return False
    arcs, find = {(u, v) for u, v, _ in instance.listed}, instance.left.find
    return all((find(u), find(v)) in arcs for u, out in given.items() for v in out)


def _sheet(
    index: list[Any], columns: list[Any], rows: list[list[Any]], instance: Instance
) -> Sheet:
    header = unless_counting(list(map(str, columns)))
    lists_rows = all(isinstance(label, int) for label in index) and (
        header is None or not any(is_node(name, instance) for name in columns)
    )
    records = Records(list(map(list, zip(*rows, strict=True))), header, Holds.EITHER)
    if lacks_an_end(list(map(str, columns))):
        records = Records([index, *records.columns], header and ["", *header], Holds.EITHER)
    is_numeric = all(kinds.is_scalar(cell) for row in rows for cell in row)
    grid = GridView(np.array(rows, dtype=object), index, columns) if is_numeric else None
    return Sheet(records if lists_rows else None, [], lambda: grid)
