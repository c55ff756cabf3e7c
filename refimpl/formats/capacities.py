"""Capacities from a flag: one number for all, or a file of them."""

from dataclasses import replace
from os import PathLike

from refimpl.formats.request import node_named
from refimpl.formats.tables.cells import is_text
from refimpl.formats.tables.instances import grid_of
from refimpl.formats.tables.margins import names_a_capacity
from refimpl.formats.tables.rows import trimmed
from refimpl.kernel import json_text
from refimpl.kernel.source import Source
from refimpl.problems.echo import Notes
from refimpl.problems.errors import AmbiguityError, InputError, excerpt, located
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.numbers import looks_numeric

Header = tuple[str, str]  # the first row of a file, if that was no data
Headers = dict[str, Header]  # by side
_NO_HEADER = "", ""

_FROM_MARGIN = tuple(
    f"{side} capacities from {line} "
    for side in ("left", "right")
    for line in ("row", "line", "column")
)


def with_files_read(
    flags: Settings, encoding: str | None, notes: Notes
) -> tuple[Settings, Headers]:
    tops: Headers = {}
    for side in ("left", "right"):
        given = getattr(flags, name := f"{side}_capacity")
        if isinstance(given, PathLike) or (isinstance(given, str) and not looks_numeric(given)):
            with located(f"--{side}-capacity"):
                source = Source.open(given, encoding)
                with located(source.name):
                    capacities, tops[side] = _capacities_in(source)
                    flags = replace(flags, **{name: capacities})  # type: ignore[arg-type]
            notes.chose(f"{side} capacities from {source.name}")
            for part in source.notes.unread:
                notes.left_unread(f"{part} of {source.name}")
    return flags, tops


def require_true_headers(instance: Instance, tops: Headers) -> None:
    """A first row that names a node is no header, whatever stands for its capacity."""
    for side, (name, capacity) in tops.items():
        if name and node_named(name) in getattr(instance, side):
            raise InputError(
                f"--{side}-capacity: the capacity of {name} is {excerpt(capacity)}; "
                "give a whole number, or inf"
            )


def require_one_source(kind: type[Instance], flags: Settings, margin: str | None) -> None:
    if margin and "left_capacity" not in kind.option_names:
        raise InputError(f"{kind.problem} takes no --capacities")
    for side, line in (("left", "column"), ("right", "row")):
        if margin in (line, "both") and getattr(flags, f"{side}_capacity") is not None:
            raise InputError(f"--capacities {margin} and --{side}-capacity say the same; drop one")


def require_margin_read(margin: str | None, notes: Notes) -> None:
    if margin and not any(choice.startswith(_FROM_MARGIN) for choice in notes.choices):
        raise InputError(
            "--capacities is for a matrix in a table; use --left-capacity or --right-capacity"
        )


def _capacities_in(source: Source) -> tuple[object, Header]:
    if not source.is_archive and json_text.is_json(source.text):
        return json_text.loads(source.text), _NO_HEADER
    rows = grid_of(source, None).rows
    if not any(any(row.cells) for row in rows):
        raise InputError("there are no capacities here")
    lines = [row.cells for row in trimmed(rows)]
    lines = [list(line) for line in zip(*lines, strict=True)] if _runs_across(lines) else lines
    return _entries(lines)


def _runs_across(lines: list[list[str]]) -> bool:
    """Whether each node has a column, and not a row."""
    first = lines[0]
    if len(first) != 2:
        return len(first) > 2
    if len(lines) == 1 and not is_text(first[0]):
        raise AmbiguityError(
            "this may be two capacities, or a node and its capacity; add a header `node,capacity`"
        )
    is_named = all(map(is_text, first)) and not names_a_capacity(first[1])
    return len(lines) == 2 and is_named and not any(map(is_text, lines[1]))


def _entries(lines: list[list[str]]) -> tuple[list[object], Header]:
    """Names beside numbers, or numbers alone, below any header."""
    body = lines[is_text(lines[0][-1]) or not lines[0][0] :]
    header = (lines[0][0], lines[0][-1]) if len(body) < len(lines) else _NO_HEADER
    if len(lines[0]) > 2 or not body:
        raise InputError("give each node a row of its name and its capacity, and no other column")
    return [(node_named(line[0]), line[1]) if line[1:] else line[0] for line in body], header
