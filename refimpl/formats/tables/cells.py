"""Delimited text as rows of trimmed cells, and the numbers in those cells."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from refimpl.formats.tables import networkx_lists
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.matrices import ABSENT
from refimpl.problems.numbers import looks_numeric

_NAMES = {"\t": "TSV", ";": "CSV with semicolons", "|": "CSV with bars", ",": "CSV", " ": "text"}
_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_PADDING_TAB = re.compile(r"[,;]\t|\t[,;]|^\t*[^\t]*[,;][^\t]*\t*$")
_COMMENT = re.compile(r"\s*(#+|%+|//)(\s|$)")
_GROUPED = {
    "point": re.compile(r"[+-]?[1-9]\d{0,2}([,'\u2019 \xa0\u202f]\d{3})+(\.\d*)?"),
    "comma": re.compile(r"[+-]?[1-9]\d{0,2}([.'\u2019 \xa0\u202f]\d{3})+(,\d*)?"),
}
_TRUTHS = {"true": "1", "false": "0"}
WIDEST_EDGE = 8  # a line of up to so many cells counts against the limit as one edge
_NOT_A_NUMBER = ("nan", "na", "n/a", "#n/a", "null", "none")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Stored(str):
    """A number that its file holds as a number, so that no decimal mark is in question."""

    __slots__ = ()


class Grid(NamedTuple):
    rows: list[Row]  # blank lines and comments are gone; rows of empty cells are not
    delimiter: str
    comments: tuple[Row, ...] = ()  # those above the first row, each as one cell
    lists_edges: bool = False  # the format itself says so, and the first row is a header


def split(source: Source) -> Grid:
    text, delimiter = source.text, None
    if told := _SEPARATOR_LINE.match(text):
        text, delimiter = "\n" * told[0].count("\n") + text[told.end() :], told[1]
    written = text.split("\n")
    lines = [line if not _COMMENT.match(line) else "" for line in written]
    filled = [line for line in lines if line.strip()]
    if networkx_lists.have_attributes(filled):
        source.notes.chose("networkx's attributes")
        return Grid([Row(*row) for row in networkx_lists.rows_of(lines)], ",", lists_edges=True)
    if networkx_lists.have_tuples(filled):
        cells = enumerate(map(networkx_lists.cells_beside_tuples, lines), 1)
        return Grid([Row(*row) for row in cells if row[1]], " ")
    delimiter = delimiter or _delimiter(filled)
    if len(text) > limits.EDGES:
        _require_few_cells(filled, delimiter)
    source.notes.chose(_NAMES.get(delimiter, "CSV"))
    above = takewhile(lambda line: _COMMENT.match(line) or not line.strip(), written)
    comments = (Row(n, [line.strip().lstrip("#%/").strip()]) for n, line in enumerate(above, 1))
    return Grid(_rows(text, lines, delimiter), delimiter, tuple(c for c in comments if c.cells[0]))


def _require_few_cells(lines: list[str], delimiter: str) -> None:
    """Count the cells before any is built."""
    cells = 0
    for line in lines:
        bare = _QUOTED.sub("q", line) if '"' in line else line
        width = len(bare.split()) if delimiter == " " else bare.count(delimiter) + 1
        cells += width if width > WIDEST_EDGE else 1
    limits.require_within(cells, limits.EDGES, "cells")


def _rows(text: str, lines: list[str], delimiter: str) -> list[Row]:
    if delimiter == " " and '"' not in text:
        return [Row(n, line.split()) for n, line in enumerate(lines, 1) if line.strip()]
    if delimiter == " ":
        lines = [line.strip().replace("\t", " ") for line in lines]
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if len(cells) > 1 or "".join(cells).strip():
                rows.append(Row(line, [cell.strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: {error}; is a quote left open?") from None
    if text.count('"') % 2 and rows and reader.line_num > rows[-1].line:
        raise InputError(f"line {rows[-1].line}: a quote is never closed")
    return rows


def _delimiter(lines: list[str]) -> str:
    """The rarest mark that most lines have, since commas may also be decimal marks."""
    sample = [_QUOTED.sub("q", line).strip(" ") for line in lines[:20] + lines[20:][-20:]]
    for candidate in "\t;|,":
        using = [line for line in sample if candidate in line]
        only_pads = candidate == "\t" and all(_PADDING_TAB.search(line) for line in using)
        only_in_title = len(sample) > 1 and using == sample[:1]
        if using and 2 * len(using) >= len(sample) and not (only_pads or only_in_title):
            return candidate
    return " "


def usual_width(rows: Iterable[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width))


def is_number(cell: str) -> bool:
    """Whether a cell was meant as a number, under either convention for the decimal mark."""
    if cell[:1].isalpha() and cell[-1].isdigit():  # the commonest name, and quick to tell
        return False
    return (
        cell.isdigit()
        or cell.lower() in _TRUTHS
        or looks_numeric(cell.replace(",", "."))
        or any(form.fullmatch(cell) for form in _GROUPED.values())
    )


def is_text(cell: str) -> bool:
    return not (is_number(cell) or cell in ABSENT or cell.lower() in _NOT_A_NUMBER)


def mostly_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_text, cells)) > len(cells)


def plain_numbers(
    cells: list[str], lines: list[int], delimiter: str, told: str | None
) -> list[str]:
    """The cells with a point as the decimal mark and no grouping. One file has one convention."""
    everything = "\0".join(cells)
    if re.search("true|false", everything, re.IGNORECASE):
        cells = [_TRUTHS.get(cell.lower(), cell) for cell in cells]
    if not re.search("[,'\u2019 \xa0\u202f]", everything) and delimiter != ";" and told != "comma":
        return cells
    mark = told or _decimal_mark(cells, lines, delimiter)
    plain: list[str] = []
    for cell, line in zip(cells, lines, strict=True):
        if isinstance(cell, Stored):
            plain.append(cell)
        elif _GROUPED[mark].fullmatch(cell):
            plain.append(re.sub(r"[^\d+,-]" if mark == "comma" else r"[^\d+.-]", "", cell))
        elif mark == "comma" and "." in cell:
            raise InputError(
                f"line {line}: {excerpt(cell)} has a decimal point; others have commas"
            )
        else:
            plain.append(cell)
    return [cell.replace(",", ".") for cell in plain] if mark == "comma" else plain


def _decimal_mark(cells: list[str], lines: list[int], delimiter: str) -> str:
    doubtful = None
    for cell, line in zip(cells, lines, strict=True):
        if ("," in cell or "." in cell) and is_number(cell) and not isinstance(cell, Stored):
            fits = [
                mark
                for mark, other in (("point", ","), ("comma", "."))
                if other not in cell or _GROUPED[mark].fullmatch(cell)
            ]
            if len(fits) == 1:
                return fits[0]
            if delimiter != ";" or "." in cell:  # semicolons are there to free the decimal comma
                doubtful = doubtful or f"line {line}: {excerpt(cell)}"
    if doubtful:
        raise InputError(f"{doubtful} may be thousands or decimals; add --decimal point or comma")
    return "comma" if delimiter == ";" else "point"
