"""Matrix Market, read exactly: scipy's reader would round the numbers to floats."""

import re
from collections.abc import Iterator

from refimpl.formats.request import Request, count_in, on_lines, require_count
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.edges import Entries, indices
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance, Place
from refimpl.problems.matrices import Matrix, summed
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Extended, parse

_FIELDS = ("real", "double", "integer", "unsigned-integer", "pattern")
_MIRROR_SIGN = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def is_matrix_market(text: str) -> bool:
    return (
        re.match(r"\s*(%+matrixmarket|matrixmarket[ \t]+matrix)\s", text, re.IGNORECASE) is not None
    )


class Reader:
    def __init__(self, banner: list[str]) -> None:
        banner = [word.lower() for word in banner]
        if (
            len(banner) != 5
            or banner[1] != "matrix"
            or banner[2] not in ("coordinate", "array")
            or banner[3] not in _FIELDS
            or banner[4] not in _MIRROR_SIGN
        ):
            raise InputError(
                "expected `%%MatrixMarket matrix coordinate|array real|integer|pattern "
                "general|symmetric|skew-symmetric|hermitian`"
            )
        self.dense, self.pattern = banner[2] == "array", banner[3] == "pattern"
        self.description = f"Matrix Market {' '.join(banner[2:])}, numbered from 1"
        self.sign = _MIRROR_SIGN[banner[4]]
        self.cells: list[tuple[int, int, Extended, int]] = []  # row, column, weight, line

    def read_size(self, words: list[str]) -> int:
        """Gives the number of entries that must follow."""
        if len(words) != (2 if self.dense else 3):
            raise InputError(f"expected `ROWS COLUMNS{'' if self.dense else ' ENTRIES'}`")
        self.rows, self.columns, *stored = (count_in(word, "a size") for word in words)
        limits.require_within(max(self.rows, self.columns), limits.NODES, "nodes")
        if self.sign and self.rows != self.columns:
            raise InputError("a symmetric matrix must be square")
        area = self.rows * (self.rows + self.sign) // 2 if self.sign else self.rows * self.columns
        limits.require_within(stored[0] if stored else area, limits.EDGES, "entries")
        self._places = self._by_columns()
        return stored[0] if stored else area

    def _by_columns(self) -> Iterator[tuple[int, int]]:
        for column in range(self.columns):
            top = {0: 0, 1: column, -1: column + 1}[self.sign]
            yield from ((row, column) for row in range(top, self.rows))

    def read_entries(self, line: int, words: list[str]) -> None:
        if self.dense:
            self.cells.extend((*next(self._places, (0, 0)), parse(word), line) for word in words)
            return
        if len(words) != (2 if self.pattern else 3):
            raise InputError(f"expected `ROW COLUMN{'' if self.pattern else ' VALUE'}`")
        row, column = count_in(words[0], "a row"), count_in(words[1], "a column")
        if not (1 <= row <= self.rows and 1 <= column <= self.columns):
            raise InputError(
                f"({row}, {column}) is outside the {self.rows} by {self.columns} matrix"
            )
        self.cells.append((row - 1, column - 1, 1 if self.pattern else parse(words[2]), line))

    def entries(self) -> Entries:
        ends = indices([cell[0] for cell in self.cells]), indices([cell[1] for cell in self.cells])
        return Entries.of(*ends, [cell[2] for cell in self.cells])

    def mirror(self, header_line: int) -> None:
        stored = {(row, column) for row, column, _, _ in self.cells}
        for row, column, weight, line in list(self.cells):
            if row != column:
                if (column, row) in stored:
                    raise InputError(f"line {line}: a symmetric file stores one triangle, not both")
                self.cells.append((column, row, self.sign * weight, line))
        if self.dense and self.sign < 0:
            self.cells.extend((node, node, 0, header_line) for node in range(self.rows))


def _read(source: Source) -> Reader:
    numbered = ((line, text.split()) for line, text in source.lines())
    records = ((line, words) for line, words in numbered if words)
    line, banner = next(records)
    header_line, promised = 0, 0
    try:
        reader = Reader(banner)
        for line, words in records:
            if words[0].startswith("%"):
                continue
            if header_line:
                reader.read_entries(line, words)
            else:
                header_line, promised = line, reader.read_size(words)
        if not header_line:
            raise InputError("the file ends before its size line")
    except InputError:
        with located(f"line {line}"):
            raise
    require_count(len(reader.cells), promised, "entries", header_line)
    if reader.sign:
        reader.mirror(header_line)
    source.notes.chose(reader.description)
    return reader


def read_matrix(source: Source) -> Matrix:
    reader = _read(source)
    return Matrix(reader.rows, reader.columns, summed(reader.entries()), reader.dense)


def read_instance(request: Request) -> Instance:
    reader = _read(request.source)
    lines = [cell[3] for cell in reader.cells]
    return instance_of(request, reader, reader.entries(), on_lines(lines))


def instance_of(request: Request, reader: Reader, entries: Entries, place: Place) -> Instance:
    if (merged := summed(entries)) is not entries:
        request.note("repeated entries added up")
        entries, place = merged, lambda e: f"entry ({merged.tails[e] + 1}, {merged.heads[e] + 1})"
    if not (request.kind.weighted or reader.pattern or reader.dense):
        request.source.notes.left_unread("the values of the entries")
    names = Nodes(range(1, reader.rows + 1)), Nodes(range(1, reader.columns + 1))
    matrix = Matrix(reader.rows, reader.columns, entries, reader.dense)
    zeros = request.hints.zeros_are_edges
    return request.kind.build_from_matrix(matrix, request.settings, names, place, zeros)
