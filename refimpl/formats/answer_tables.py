"""Rows of cells as an answer: pairs, a flow or a tree."""

from refimpl.formats import headers
from refimpl.formats.cells import Grid, Row, is_text, plain_numbers
from refimpl.formats.request import Hints, node_named
from refimpl.formats.source import Source
from refimpl.formats.tables import node_in, trimmed, without_index, without_titles
from refimpl.problems.answers import Answer
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, finite


def read_answer(source: Source, grid: Grid, instance: Instance, hints: Hints) -> Answer:
    table = without_index(trimmed(without_titles(grid, source)))
    part, width = instance.answer_parts[0], len(table[0].cells)
    if len(table) == width == 1:
        return Answer(value=_numbers(table, 0, grid, hints)[0])
    header = table[0].cells if _has_header(instance, table) else None
    body = table[1:] if header else table
    if part == "pairs" and len(table) == 2 and not header and width > 2:
        if width == 3:
            raise InputError(
                "two rows of three may be pairs with weights or two arrays; add a header"
            )
        body = [
            Row(table[0].line, [u, v]) for u, v in zip(table[0].cells, table[1].cells, strict=True)
        ]
        width = 2
    tail, head = (header and headers.end_columns(header)) or (0, 1)
    others = [column for column in range(width) if column not in (tail, head)]
    if header and (len(others) > 1 or part == "pairs"):
        named = headers.columns_named(
            header, headers.AMOUNTS if part == "flow" else headers.WEIGHTS
        )
        others = named if named or part == "pairs" else others
    if width < 2 or len(others) > 1 or (part != "pairs" and not others):
        columns = "two columns of nodes" + ("" if part == "pairs" else " and one of numbers")
        raise InputError(f"line {table[0].line}: an answer's {part} needs {columns}")
    pairs = [(node_in(row, tail), node_in(row, head)) for row in body]
    if part == "pairs":
        # A column of weights is a claim too: it states the value.
        stated = (
            sum(_numbers(body, others[0], grid, hints)) if others and instance.weighted else None
        )
        return Answer(pairs=pairs, value=stated)
    amounts = _numbers(body, others[0], grid, hints)
    triples = [(u, v, amount) for (u, v), amount in zip(pairs, amounts, strict=True)]
    return Answer(flow=triples) if part == "flow" else Answer(tree=triples)


def _has_header(instance: Instance, table: list[Row]) -> bool:
    first = table[0].cells
    nodes = [node_named(cell) for cell in first[:2]]
    if len(first) > 2 and all(map(is_text, first)):
        return True
    if any(node in instance.left or node in instance.right for node in nodes):
        return False
    if headers.end_columns(first) or not all(map(is_text, first)):
        return headers.end_columns(first) is not None
    if all(isinstance(node, int) for node in (*instance.left, *instance.right)):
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
