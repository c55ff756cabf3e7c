"""Rows of cells as an answer: pairs, a flow or a tree."""

from collections.abc import Callable
from functools import partial

from refimpl.formats.request import Hints, node_named
from refimpl.formats.source import Source
from refimpl.formats.tables import headers
from refimpl.formats.tables.cells import Grid, Row, is_number, is_text, plain_numbers
from refimpl.formats.tables.rows import node_in, trimmed, without_index, without_titles
from refimpl.problems.answers import Answer
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, finite


def read_answer(source: Source, grid: Grid, instance: Instance, hints: Hints) -> Answer:
    indexed = trimmed(without_titles(grid, source))
    table, part = without_index(indexed), instance.answer_parts[0]
    if len(table) == len(table[0].cells) == 1:
        return Answer(value=_numbers(table, 0, grid, hints)[0])
    header = table[0].cells if table is not indexed or _has_header(instance, table) else None
    body = table[1:] if header else table
    if len(table[0].cells) < (2 if part == "pairs" else 3):
        columns = "two columns of nodes" + " and one of numbers" * (part != "pairs")
        raise InputError(f"line {table[0].line}: this answer needs {columns}")
    ends = (header and headers.end_columns(header)) or (0, 1)
    others = [column for column in range(len(table[0].cells)) if column not in ends]
    if part == "pairs":
        return _pairs(
            instance, header, body, ends, others, partial(_numbers, grid=grid, hints=hints)
        )
    if header and len(others) > 1:
        others = headers.columns_named(
            header, headers.AMOUNTS if part == "flow" else headers.WEIGHTS
        )
    if len(others) != 1:
        raise InputError(f"line {table[0].line}: head the column of numbers `flow` or `weight`")
    amounts = zip(body, _numbers(body, others[0], grid, hints), strict=True)
    triples = [(node_in(row, ends[0]), node_in(row, ends[1]), amount) for row, amount in amounts]
    return Answer(flow=triples) if part == "flow" else Answer(tree=triples)


def _pairs(
    instance: Instance,
    header: list[str] | None,
    body: list[Row],
    ends: tuple[int, int],
    others: list[int],
    numbers: Callable[[list[Row], int], list[Exact]],
) -> Answer:
    """A further column of 0 and 1 picks the rows. One of weights claims their sum as the value."""
    is_binary = all(cell.lower() in headers.YES | headers.NO for row in body for cell in row.cells)
    if others and len(body) == len(instance.left) > 2 and is_binary:
        raise InputError("this looks like a matrix; list the pairs, one on each line")
    if not header and len(body) == 2 and others and len(set(body[0].cells)) == len(body[0].cells):
        if len(others) == 1:
            raise InputError(
                "two rows of three may be pairs with weights or two arrays; add a header"
            )
        arrays = (map(node_named, row.cells) for row in body)
        return Answer(pairs=list(zip(next(arrays), next(arrays), strict=True)))
    weights = []
    for column in others:
        values = {row.cells[column].lower() for row in body}
        is_named_weight = not header or column in headers.columns_named(header, headers.WEIGHTS)
        if values <= headers.YES | headers.NO and not (is_named_weight and instance.weighted):
            body = [row for row in body if row.cells[column].lower() in headers.YES]
        elif any(map(is_number, values)) and instance.weighted:
            weights.append(column)
    if len(weights) > 1:
        raise InputError("several columns of numbers may be the weights; keep one, or none")
    pairs = [(node_in(row, ends[0]), node_in(row, ends[1])) for row in body]
    return Answer(pairs=pairs, value=sum(numbers(body, weights[0])) if weights else None)


def _has_header(instance: Instance, table: list[Row]) -> bool:
    first, *below = (row.cells for row in table)
    known = [
        node_named(cell) in instance.left or node_named(cell) in instance.right
        for cell in first[:2]
    ]
    if len(first) > 2 and all(map(is_text, first)):
        return True
    if below and headers.counts_from(0, first) and len(first) > 1:  # pandas numbers its columns
        recurs = all(any(cells[end] == first[end] for cells in below) for end in (0, 1))
        if recurs and "pairs" in instance.answer_parts:
            raise InputError(f"line {table[0].line} may be a header; make it `left,right`")
        return not any(known) and not any(map(is_number, below[0][:2]))
    if any(known) or not all(map(is_text, first)):
        return False
    if headers.end_columns(first) or all(
        isinstance(n, int) for n in (*instance.left, *instance.right)
    ):
        return True
    raise InputError(
        f"line {table[0].line} names no known node; if it is a header, make it `left,right`"
    )


def _numbers(rows: list[Row], column: int, grid: Grid, hints: Hints) -> list[Exact]:
    lines = [row.line for row in rows]
    cells = plain_numbers([row.cells[column] for row in rows], lines, grid.delimiter, hints.decimal)
    numbers: list[Exact] = []
    try:
        numbers.extend(map(finite, cells))
    except InputError:
        with located(f"line {lines[len(numbers)]}"):
            raise
    return numbers
