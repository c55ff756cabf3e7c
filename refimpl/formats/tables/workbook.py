"""Excel workbooks as rows of cells."""

import importlib
import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from refimpl.formats.archives import archive_of
from refimpl.formats.tables.cells import Grid, Row, Stored, is_number
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt, some

_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_Range = tuple[int, int, int, int]  # left, top, right and bottom, from 1


def is_workbook(source: Source) -> bool:
    return source.is_archive and "[Content_Types].xml" in archive_of(source).namelist()


def split(source: Source, sheet: str | None) -> Grid:
    try:
        importlib.import_module("defusedxml")  # openpyxl refuses XML entities only if it is there
        openpyxl: Any = importlib.import_module("openpyxl")
    except ImportError:
        raise InputError(
            "reading xlsx needs refimpl's `xlsx` extra; or save the sheet as CSV"
        ) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            shown, typed = (
                openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=computed)
                for computed in (True, False)
            )
            sheets = {
                page.title: _rows(page) for page in shown.worksheets if sheet in (None, page.title)
            }
            name = _chosen(sheets, sheet, shown.sheetnames)
            _require_computed(sheets[name], _rows(typed[name]), shown[name])
            merged = _merged_ranges(source, shown[name], openpyxl)
    except InputError:
        raise
    except Exception:  # noqa: BLE001  # openpyxl raises many kinds for a damaged file
        raise InputError("the workbook is damaged, or is not xlsx") from None
    source.notes.chose(f"xlsx, sheet {excerpt(name)}")
    for other in shown.sheetnames:
        if other != name and sheets.get(other, True):
            source.notes.left_unread(f"sheet {excerpt(other)}")
    width = max((len(row.cells) for row in sheets[name]), default=0)
    rows = [Row(line, cells + [""] * (width - len(cells))) for line, cells in sheets[name]]
    _spread_merged_cells(rows, merged, source)
    return Grid(rows, ",")


def _merged_ranges(source: Source, page: Any, openpyxl: Any) -> list[_Range]:
    """openpyxl's streaming reader skips them."""
    markup = archive_of(source).read(page._worksheet_path)
    return [openpyxl.utils.range_boundaries(ref.decode()) for ref in _MERGED.findall(markup)]


def _spread_merged_cells(rows: list[Row], merged: list[_Range], source: Source) -> None:
    """Only the first of them is stored. Words across columns are a title, and stay single."""
    lines, continued = [row.line for row in rows], set[int]()
    for left, top, right, bottom in merged:
        covered = rows[bisect_left(lines, top) : bisect_right(lines, bottom)]
        cell = "".join(covered[0].cells[left - 1 : left]) if covered else ""
        if cell and covered[0].line == top and (left == right or is_number(cell)):
            source.notes.chose("merged cells stand for each cell that they cover")
            if twice := continued & {row.line for row in covered[1:]}:
                raise InputError(f"line {min(twice)}: several cells are merged with the row above")
            continued |= {row.line for row in covered[1:]}
            stored = covered[0].cells[left - 1]
            for _, cells in covered:
                cells[left - 1 : right] = [stored] * len(cells[left - 1 : right])


def _rows(page: Any) -> list[Row]:
    declared = (page.max_row or 0) * (page.max_column or 0)
    page.reset_dimensions()  # some writers declare a wrong size
    if not 0 < declared <= limits.EDGES:
        for _ in _filled_rows(page):  # a first pass keeps nothing, so a refusal is cheap
            pass
    return [Row(line, texts) for line, row in _filled_rows(page) if any(texts := _texts(row))]


def _filled_rows(page: Any) -> Iterator[tuple[int, tuple[object, ...]]]:
    seen = filled = width = 0
    for line, values in enumerate(page.iter_rows(values_only=True), 1):
        seen += len(values) + 1
        is_filled = values.count(None) < len(values)
        if is_filled:
            filled, width = filled + 1, max(width, len(values))
        limits.require_within(max(seen, filled * width), limits.EDGES, "cells")
        if is_filled:
            yield line, values


def _texts(values: tuple[object, ...]) -> list[str]:
    """A number is the shortest decimal that gives its stored float, as the sheet shows it."""
    return [
        "" if value is None else Stored(value) if type(value) is float else str(value).strip()
        for value in values
    ]


def _chosen(sheets: dict[str, list[Row]], asked: str | None, names: list[str]) -> str:
    tables = [name for name, rows in sheets.items() if any(len(row.cells) > 1 for row in rows)]
    candidates = tables or list(sheets)[:1]
    if len(candidates) != 1:
        problem = f"there is no sheet {excerpt(asked)}" if asked else "several sheets hold tables"
        raise InputError(f"{problem}; pick one with --sheet: {some(list(map(excerpt, names)))}")
    return candidates[0]


def _require_computed(shown: list[Row], typed: list[Row], page: Any) -> None:
    """A formula that was never calculated looks like an empty cell, which would mean no edge."""
    values = dict(shown)
    blank = {
        (line, column + 1): text
        for line, cells in typed
        for column, text in enumerate(cells)
        if text and not any(values.get(line, [])[column : column + 1])
    }
    for row in page.iter_rows() if blank else ():
        for cell in row:
            if cell.data_type in ("str", "s"):  # calculated, and the result is empty text
                blank.pop((cell.row, cell.column), None)
    for (line, _), text in blank.items():
        raise InputError(f"line {line}: the formula {excerpt(text)} has no stored result")
