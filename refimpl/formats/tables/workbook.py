"""Excel workbooks as rows of cells."""

import importlib
import io
import warnings
from typing import Any

from refimpl.formats.source import Source
from refimpl.formats.tables.cells import Grid, Row
from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt, some


def is_workbook(source: Source) -> bool:
    return source.is_archive and "[Content_Types].xml" in source.archive().namelist()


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
            _require_computed(sheets[name], _rows(typed[name]))
    except InputError:
        raise
    except Exception:  # noqa: BLE001  # openpyxl raises many kinds for a damaged file
        raise InputError("the workbook is damaged, or is not xlsx") from None
    source.notes.chose(f"xlsx, sheet {excerpt(name)}")
    width = max((len(row.cells) for row in sheets[name]), default=0)
    limits.require_within(width * len(sheets[name]), limits.EDGES, "cells")
    return Grid(
        [Row(line, cells + [""] * (width - len(cells))) for line, cells in sheets[name]], ","
    )


def _rows(page: Any) -> list[Row]:
    """A number is the shortest decimal that gives its stored float, as the sheet shows it."""
    page.reset_dimensions()
    rows, cells = [], 0
    for line, values in enumerate(page.iter_rows(values_only=True), 1):
        cells += len(values) + 1
        limits.require_within(cells, limits.EDGES, "cells")
        texts = ["" if value is None else str(value).strip() for value in values]
        if any(texts):
            rows.append(Row(line, texts))
    return rows


def _chosen(sheets: dict[str, list[Row]], asked: str | None, names: list[str]) -> str:
    tables = [name for name, rows in sheets.items() if any(len(row.cells) > 1 for row in rows)]
    candidates = tables or list(sheets)[:1]
    if len(candidates) != 1:
        problem = f"there is no sheet {excerpt(asked)}" if asked else "several sheets hold tables"
        raise InputError(f"{problem}; pick one with --sheet: {some(list(map(excerpt, names)))}")
    return candidates[0]


def _require_computed(shown: list[Row], typed: list[Row]) -> None:
    """A formula that was never calculated looks like an empty cell, which would mean no edge."""
    values = dict(shown)
    for line, cells in typed:
        for column, text in enumerate(cells):
            if text and not any(values.get(line, [])[column : column + 1]):
                raise InputError(f"line {line}: the formula {excerpt(text)} has no stored result")
