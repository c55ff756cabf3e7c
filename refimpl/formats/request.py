"""What a reader is asked for, and helpers that all text readers share."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from refimpl.kernel.source import Source
from refimpl.problems.errors import InputError, excerpt, require_one_of
from refimpl.problems.instance import Instance, Place, Settings
from refimpl.problems.nodes import Node
from refimpl.problems.numbers import finite

_INTEGER = re.compile(r"0|-?[1-9]\d{0,99}", re.ASCII)
_WHOLE_FLOAT = re.compile(r"-?(?:(?:0|[1-9]\d{0,17})\.0+|\d\.\d{1,20}[eE]\+[01]\d)", re.ASCII)
_CHOICES = {
    "zeros": ("edge", "absent"),
    "decimal": ("point", "comma"),
    "header": ("yes", "no"),
    "index": ("yes", "no"),
    "counts": ("yes", "no"),
    "margins": ("none", "row", "column", "both"),
    "capacities": ("row", "column", "both"),
}


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that cannot say it itself."""

    format: str | None = None
    weight: str | None = None
    zeros: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header: str | None = None
    index: str | None = None
    counts: str | None = None
    margins: str | None = None
    node_names: str | None = None
    capacities: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) is not None:
                require_one_of(f"--{name}", getattr(self, name), choices)

    def answers(self, flag: str) -> tuple[bool, ...]:
        """What a flag of yes or no says, or nothing if it was not given."""
        told = getattr(self, flag)
        return () if told is None else (told == "yes",)

    @property
    def zeros_are_edges(self) -> bool | None:
        return None if self.zeros is None else self.zeros == "edge"


@dataclass(frozen=True)
class Request:
    source: Source
    kind: type[Instance]
    settings: Settings
    hints: Hints
    # For a problem whose edges have several numbers: from a graph with attributes, or from cells.
    own_graph: Callable[[Request, Any], Instance] | None = None
    own_table: Callable[[Request, Any], Instance] | None = None

    def note(self, choice: str) -> None:
        self.source.notes.chose(choice)


def node_named(text: str) -> Node:
    """`7` and `7.0` name the integer 7. Anything else, such as `007`, stays text."""
    if _INTEGER.fullmatch(text):
        return int(text)
    if _WHOLE_FLOAT.fullmatch(text) and (number := finite(text)).denominator == 1:
        return int(number)
    return text


def count_in(text: str, what: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise InputError(f"{what} must be a whole number, not {excerpt(text)}")
    return int(text)


def on_lines(lines: Sequence[int]) -> Place:
    return lambda edge: f"line {lines[edge]}"


def require_count(found: int, promised: int, what: str, header_line: int) -> None:
    if found != promised:
        hint = "; is it cut short?" if found < promised else ""
        raise InputError(
            f"line {header_line}: the header promises {promised:,} {what}, "
            f"but the file has {found:,}{hint}"
        )
