"""Containers seen as a vector, as records or as a grid. The type decides which views exist."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from refimpl.formats.answers import kinds
from refimpl.formats.answers.numbering import Holds
from refimpl.formats.tables import headers
from refimpl.problems.edges import Entries
from refimpl.problems.matrices import Matrix, matrix_of
from refimpl.problems.nodes import Node, as_node
from refimpl.problems.numbers import Exact, finite

TICKED = headers.YES | {"y", "x", "\N{CHECK MARK}", "\N{HEAVY CHECK MARK}"}
UNTICKED = headers.NO | {"n"}


class Vector(NamedTuple):
    values: list[Any]
    holds: Holds
    keys: list[Any] | None = None  # of a mapping or a series; otherwise its places count


@dataclass(frozen=True)
class Records:
    """Rows of one width, held by column."""

    columns: list[list[Any]]
    header: list[str] | None = None
    holds: Holds = Holds.NAMES
    unordered: bool = False  # a set or a graph, in which (u, v) may stand as (v, u)
    to_node: Callable[[Any], Node] = as_node
    to_numbers: Callable[[list[Any]], list[Exact]] = lambda cells: list(map(finite, cells))
    told_ends: tuple[int, int] | None = None

    def title(self, column: int) -> str:
        return repr(self.header[column]) if self.header else str(column + 1)

    def ends(self) -> tuple[int, int]:
        return self.told_ends or headers.ends_or_first_two(self.header)

    def nodes(self, column: int) -> list[Node]:
        cells = self.columns[column]
        is_plain = self.to_node is as_node
        return list(map(as_node, cells if is_plain else map(self.to_node, cells)))

    def others(self) -> list[int]:
        ends = self.ends()
        return [column for column in range(len(self.columns)) if column not in ends]

    def named(self, words: tuple[str, ...]) -> list[int]:
        return [c for c in headers.columns_named(self.header or [], words) if c in self.others()]

    def taking(self, rows: Sequence[int]) -> Records:
        return replace(self, columns=[[column[row] for row in rows] for column in self.columns])


@dataclass(frozen=True)
class Sheet:
    """The views of a table in a file."""

    records: Records | None
    vectors: list[Vector]  # its one column, or its rows if there are at most two
    grid: Callable[[], GridView | None]


@dataclass(frozen=True)
class GridView:
    cells: Any  # an array, a sparse matrix or a `Matrix`
    rows: list[Any] | None = None  # labels; None where the place says which node it is
    columns: list[Any] | None = None

    @property
    def shape(self) -> tuple[int, int]:
        cells = self.cells
        return (cells.rows, cells.columns) if isinstance(cells, Matrix) else cells.shape

    @property
    def is_sparse(self) -> bool:
        return not isinstance(self.cells, np.ndarray)

    @cached_property
    def entries(self) -> Entries:
        """Those that are not 0."""
        found = (self.cells if isinstance(self.cells, Matrix) else matrix_of(self.cells)).entries
        return found.take(np.flatnonzero(found.weights.support | (found.infinite != 0)))

    def has_diagonal(self) -> bool:
        return bool((self.entries.tails == self.entries.heads).any())


def _labels(index: Any) -> list[Any] | None:
    """None for the labels that pandas makes up, which only count."""
    labels: list[Any] = index.tolist()
    return (
        None if type(index).__name__ == "RangeIndex" and labels == [*range(len(labels))] else labels
    )


def _holding(cells: Iterable[object]) -> Holds:
    return Holds.EITHER if any(isinstance(cell, np.number) for cell in cells) else Holds.NAMES


def vector(given: Any) -> Vector | None:
    if isinstance(given, Sheet):
        return given.vectors[0] if len(given.vectors) == 1 else None
    if kinds.is_frame(given) and given.shape[1] == 1:
        given = given.iloc[:, 0]
    if kinds.is_series(given):
        is_flat = given.index.nlevels == 1
        return Vector(given.tolist(), Holds.EITHER, _labels(given.index)) if is_flat else None
    if isinstance(given, Mapping):
        return Vector(list(given.values()), _holding([*given, *given.values()]), list(given))
    if isinstance(given, np.ndarray):
        holds = Holds.EITHER if given.dtype == object else Holds.POSITIONS
        return Vector(given.tolist(), holds) if given.ndim == 1 else None
    if kinds.is_sequence(given) and not any(
        kinds.is_sequence(e) or isinstance(e, Mapping) for e in given
    ):
        return Vector(list(given), Holds.EITHER)
    return None


def two_vectors(given: Any) -> tuple[Vector, Vector] | None:
    if isinstance(given, Sheet):
        found: list[Vector | None] = list(given.vectors)
    elif kinds.is_sequence(given) and len(given) == 2:
        found = [None if isinstance(part, Mapping) else vector(part) for part in given]
    else:
        return None
    if len(found) != 2 or found[0] is None or found[1] is None:
        return None
    return found[0], found[1]


def records(given: Any, width: int) -> Records | None:
    """`width` is that of no rows at all."""
    if isinstance(given, Sheet):
        return given.records
    if kinds.is_series(given) and given.index.nlevels == 2:
        given = dict(given.items())
    if kinds.is_frame(given):
        return _frame_records(given)
    if kinds.is_graph(given):
        return _graph_records(given)
    if isinstance(given, Mapping):
        return _keyed_records(given)
    if isinstance(given, np.ndarray) and given.dtype.names:
        return Records([given[name].tolist() for name in given.dtype.names], [*given.dtype.names])
    if isinstance(given, np.ndarray) and given.ndim == 2:
        return None if given.dtype == bool else Records(given.T.tolist(), holds=Holds.EITHER)
    if kinds.is_three_arrays(given):
        return Records([array.tolist() for array in given], holds=Holds.POSITIONS)
    is_set = isinstance(given, set | frozenset)
    if not (is_set or kinds.is_sequence(given)):
        return None
    rows = sorted(given, key=repr) if is_set else list(given)
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        return Records([[row.get(key) for row in rows] for key in header], list(map(str, header)))
    return _plain_records(rows, width, unordered=is_set)


def _plain_records(rows: list[Any], width: int, *, unordered: bool) -> Records | None:
    types = set(map(type, rows))
    if not all(issubclass(kind, list | tuple | np.ndarray | set | frozenset) for kind in types):
        return None
    if any(map(kinds.is_scalar, rows[:1])) or len(set(map(len, rows))) > 1:
        return None
    if rows and all(len(row) == 3 and isinstance([*row][2], Mapping) for row in rows):
        return _with_attributes(rows, Holds.NAMES, unordered=unordered)
    columns = list(map(list, zip(*rows, strict=True)))
    columns = columns if rows else [[] for _ in range(width)]
    holds = _holding(cell for column in columns[:2] for cell in column[:1])
    return Records(columns, None, holds, unordered or bool(types & {set, frozenset}))


def _keyed_records(given: Mapping[Any, Any]) -> Records | None:
    """{(u, v): amount}, as modelling tools give a solution."""
    if not given or not all(isinstance(key, tuple) and len(key) == 2 for key in given):
        return None
    if not all(
        kinds.is_scalar(amount) or isinstance(amount, np.bool_) for amount in given.values()
    ):
        return None
    columns = [*map(list, zip(*given, strict=True)), list(given.values())]
    return Records(columns, ["source", "target", "amount"])


def _frame_records(frame: Any) -> Records:
    header = list(map(str, frame.columns))
    columns = [frame.iloc[:, place].tolist() for place in range(len(header))]
    if _index_holds_nodes(frame.index, header):
        levels = range(frame.index.nlevels)
        columns = [frame.index.get_level_values(level).tolist() for level in levels] + columns
        header = [str(name or "") for name in frame.index.names] + header
    return Records(columns, unless_counting(header), Holds.EITHER)


def unless_counting(header: list[str] | None) -> list[str] | None:
    """pandas' 0, 1, 2 says nothing of the columns."""
    return None if header is None or headers.counts_from(0, header) else header


def _index_holds_nodes(index: Any, header: list[str]) -> bool:
    """Otherwise it only numbers the rows, or did so before some were dropped."""
    if headers.end_columns(header):
        return False
    return lacks_an_end(header) or any(index.names) or index.dtype.kind not in "iu"


def lacks_an_end(header: list[str]) -> bool:
    """Whether a frame's second column, which would hold nodes, is missing or holds weights."""
    has_weights = 1 in headers.columns_named(header, headers.WEIGHTS)
    return len(header) < 2 or (has_weights and not headers.end_columns(header))


def _graph_records(graph: Any) -> Records:
    if kinds.is_networkx(graph):
        edges, holds = list(graph.edges(data=True)), Holds.NAMES
    else:
        names, holds = igraph_nodes(graph)
        edges = [(names[edge.source], names[edge.target], edge.attributes()) for edge in graph.es]
    return _with_attributes(edges, holds, unordered=not graph.is_directed())


def _with_attributes(edges: list[Any], holds: Holds, *, unordered: bool) -> Records:
    keys = list(dict.fromkeys(key for *_, data in edges for key in data))
    columns = [[edge[0] for edge in edges], [edge[1] for edge in edges]]
    columns += [[data.get(key) for *_, data in edges] for key in keys]
    return Records(columns, ["source", "target", *map(str, keys)], holds, unordered)


def igraph_nodes(graph: Any) -> tuple[Sequence[Any], Holds]:
    """A graph that knows its nodes' names need not be in the instance's order."""
    for key in ("_nx_name", "name"):
        if key in graph.vs.attributes():
            return graph.vs[key], Holds.NAMES
    return range(graph.vcount()), Holds.POSITIONS


def grid(given: Any, could_be: Callable[[int, int], bool]) -> GridView | None:
    """`could_be` rules out nested lists by their rows and columns, before they are copied."""
    if isinstance(given, Sheet):
        return given.grid()
    if kinds.is_frame(given):
        is_plain = all(kind.kind in "biuf" for kind in given.dtypes) and given.index.nlevels == 1
        cells = given.to_numpy() if len(set(given.dtypes)) == 1 else given.to_numpy(dtype=object)
        return GridView(cells, _labels(given.index), _labels(given.columns)) if is_plain else None
    if isinstance(given, Matrix):
        return GridView(given)
    if hasattr(given, "tocoo"):
        return GridView(given) if len(given.shape) == 2 else None
    if isinstance(given, np.ndarray):
        return GridView(given) if given.ndim == 2 and given.dtype.kind in "biufO" else None
    if not isinstance(given, list | tuple) or not given or not kinds.is_sequence(given[0]):
        return None
    if (
        not could_be(len(given), len(given[0]))
        or kinds.is_two_arrays(given)
        or kinds.is_three_arrays(given)
    ):
        return None
    if isinstance(given[0], tuple) and len(given[0]) == 2:
        return None
    if not all(map(kinds.is_sequence, given)) or len(set(map(len, given))) > 1:
        return None
    is_numeric = all(kinds.is_scalar(c) or isinstance(c, np.bool_) for row in given for c in row)
    return GridView(np.array(given, dtype=object)) if is_numeric else None
