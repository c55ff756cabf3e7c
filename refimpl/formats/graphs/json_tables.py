"""Tables in JSON: a list of rows, and each `orient` of pandas' `to_json`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from refimpl.formats.request import Request
from refimpl.formats.tables import instances as tables
from refimpl.formats.tables.cells import Grid, Row
from refimpl.formats.tables.headers import end_columns
from refimpl.kernel import documents, json_text
from refimpl.problems.errors import AmbiguityError, InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.networks import keys_of

ORIENTATIONS = ("json-columns", "json-rows")

Nested = Mapping[str, Mapping[str, Any]]


def records_by_line(text: str) -> list[Any] | None:
    """JSON Lines: an object on each of several lines."""
    if not re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        return None
    records = []
    for line, part in enumerate(text.split("\n"), 1):
        with located(f"record on line {line}"):
            records += [json_text.loads(part)] if part.strip() else []
    return records


def read_table(request: Request, document: Any) -> Instance | None:
    """None if the document is no table."""
    if _all_are(list, document):
        return tables.read_instance(request, _grid(document))
    if _all_are(dict, document):
        return _read_records(request, document)
    if not isinstance(document, dict) or not document:
        return None
    if "columns" in document and _all_are(list, document.get("data")):
        return _read_split(request, document)
    if isinstance(document.get("schema"), dict) and _all_are(dict, document.get("data")):
        return _read_with_schema(request, document)
    members = list(document.values())
    if _all_are(dict, members) and all(_is_flat(member.values()) for member in members):
        return _read_nested(request, document)
    if not _names_ends(document):
        return None
    if _is_flat(members):
        return _read_records(request, [document])
    if _all_are(list, members) and len(set(map(len, members))) == 1:
        rows = list(zip(*members, strict=True))
        return _read_frame(request, list(document), rows) if all(map(_is_flat, rows)) else None
    return None


def _all_are(kind: type, given: object) -> bool:
    return isinstance(given, list) and all(isinstance(item, kind) for item in given)


def _are_numbers(labels: Iterable[object]) -> bool:
    return all(str(label).isdigit() for label in labels)


def _are_default(labels: Sequence[object]) -> bool:
    return all(str(label) == str(position) for position, label in enumerate(labels))


def _names_ends(labels: Iterable[object]) -> bool:
    return end_columns(list(map(str, labels))) is not None


def _is_flat(cells: Iterable[object]) -> bool:
    return not any(isinstance(cell, dict | list) for cell in cells)


def _grid(rows: Iterable[Iterable[object]]) -> Grid:
    texts = (["" if cell is None else str(cell) for cell in row] for row in rows)
    return Grid([Row(number, row) for number, row in enumerate(texts, 1)], ",")


def _read_frame(
    request: Request,
    columns: Sequence[object],
    rows: Sequence[Sequence[object]],
    index: Sequence[object] = (),
) -> Instance:
    """JSON tells the header and the index from the data, so the table reader is told too."""
    if not rows or not columns:
        raise InputError("the table has no rows")
    hints = replace(request.hints, header="yes", counts="no")
    lists_edges = hints.format == "edges" or _names_ends(columns)
    is_spare = _are_default(index) and _stands_alone([row[0] for row in rows], hints.format)
    if index and not (_are_numbers(index) if lists_edges else is_spare):
        rows = [[name, *row] for name, row in zip(index, rows, strict=True)]
        columns, hints = ["", *columns], replace(hints, index="yes")
    elif index and (lists_edges or _are_default(columns)):
        hints = replace(hints, index=hints.index or "no")
    return tables.read_instance(replace(request, hints=hints), _grid([columns, *rows]))


def _stands_alone(first_column: list[object], told: str | None) -> bool:
    """Whether the rows mean the same without a default index before them."""
    if all(isinstance(cell, str) for cell in first_column):
        return True
    # A row that starts with an empty cell could be taken for spacing.
    return told != "labelled-matrix" and None not in first_column


def _read_records(request: Request, records: list[Any], index: Sequence[object] = ()) -> Instance:
    request.note("records")
    columns = keys_of(records)
    rows = [[record.get(key) for key in columns] for record in records]
    if any("edges" in record and not _is_flat([record["edges"]]) for record in records):
        raise InputError("this is a list of instances; put one in a file")
    return _read_frame(request, columns, rows, index)


def _read_split(request: Request, document: Mapping[str, Any]) -> Instance:
    columns, rows = document["columns"], document["data"]
    index = document.get("index", list(range(len(rows))))
    if not (
        _all_are(list, [columns, index])
        and len(index) == len(rows)
        and all(len(row) == len(columns) for row in rows)
    ):
        raise InputError('"columns", "index" and "data" do not fit together')
    documents.name_unread_keys(request.source.notes, document, ("columns", "index", "data"))
    return _read_frame(request, columns, rows, index)


def _read_with_schema(request: Request, document: Mapping[str, Any]) -> Instance:
    documents.name_unread_keys(request.source.notes, document, ("schema", "data"))
    records, keys = document["data"], document["schema"].get("primaryKey")
    if not _all_are(str, keys) or len(keys) != 1 or _names_ends(keys_of(records)[:2]):
        return _read_records(request, records)
    index = [record.pop(keys[0], None) for record in records]
    return _read_records(request, records, index)


def _read_nested(request: Request, document: Nested) -> Instance:
    """Objects in an object. Nothing says whether the outer keys are the columns or the rows."""
    outer, inner = list(document), keys_of(document.values())
    turned = {key: {name: document[name].get(key) for name in outer} for key in inner}
    told, by_column = request.hints.format, _outer_keys_are_columns(request, document, turned)
    if by_column is None:
        raise AmbiguityError(
            "this may be a matrix with the outer keys as its columns, as pandas writes it "
            "(--format json-columns), or as its rows (--format json-rows), or a list of edges "
            "(--format edges)"
        )
    request.note(f"outer keys as {'columns' if by_column else 'rows'}")
    if told in ORIENTATIONS:
        request = replace(request, hints=replace(request.hints, format="labelled-matrix"))
    columns, index, by_row = (outer, inner, turned) if by_column else (inner, outer, document)
    rows = [[by_row[name].get(column) for column in columns] for name in index]
    return _read_frame(request, columns, rows, index)


def _outer_keys_are_columns(request: Request, document: Nested, turned: Nested) -> bool | None:
    told = request.hints.format
    if told in ORIENTATIONS:
        return told == "json-columns"
    if list(document.items()) == list(turned.items()):
        return True  # either way it is the same table
    if _names_ends(document) != _names_ends(turned):
        return _names_ends(document)
    if told == "edges" and _are_numbers(document) != _are_numbers(turned):
        return _are_numbers(turned)
    if told == "edges" and (len(document) in (2, 3)) != (len(turned) in (2, 3)):
        return len(document) in (2, 3)
    if told == "edges":
        raise InputError('the columns cannot be told from the rows; save with orient="records"')
    return None
