"""The entries of a dense or sparse matrix, exactly."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from refimpl.problems import limits
from refimpl.problems.echo import Notes
from refimpl.problems.edges import Edges, Entries, indices
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance, Place, Settings
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import (
    WORD,
    Extended,
    Indices,
    Integers,
    Rationals,
    extended,
    magnitude,
    wide_enough,
)

ABSENT = ("", "-")
_MARGINS = ("all", "total", "totals", "grand total", "sum", "mean")
Kind = TypeVar("Kind", bound=Instance)


@dataclass(frozen=True, eq=False)
class Matrix:
    rows: int
    columns: int
    entries: Entries
    dense: bool
    names: tuple[Nodes, Nodes] | None = None
    notes: Notes = field(default_factory=Notes)

    def cell(self, entry: int) -> str:
        return f"row {self.entries.tails[entry]}, column {self.entries.heads[entry]}"

    @property
    def zeros_may_mark_absence(self) -> bool:
        """Whether a 0 stands off the diagonal, and no cell there says "no edge" in another way."""
        entries = self.entries
        given = (entries.tails != entries.heads) & (entries.infinite == 0)
        is_complete = self.dense and given.sum() == self.rows * (self.columns - 1)
        return bool(is_complete and not entries.weights.support[given].all())

    def as_instance(
        self,
        kind: type[Kind],
        settings: Settings,
        names: tuple[Nodes, Nodes] | None,
        place: Place | None,
        zeros_are_edges: bool | None,
    ) -> Kind:
        """With the entries that are edges to this kind of problem."""
        numbered = Nodes(range(self.rows)), Nodes(range(self.columns))
        left, right = names or self.names or numbered
        entries, where = self.entries, place or self.cell
        if not kind.bipartite:
            entries, right = _over_one_name_space(entries, left, right, kind.problem), left
        kept = np.ones(len(entries.tails), dtype=bool)
        if not self._zeros_are_edges(kind, zeros_are_edges):
            kept &= entries.weights.support | (entries.infinite != 0)
        if not kind.weighted:
            kept &= entries.infinite == 0
        if not kept.all():
            entries, where = _select(entries, where, np.flatnonzero(kept))
        if not kind.directed:
            entries, where = one_per_pair(entries, where, compare=kind.weighted)
        instance = kind(left, right, entries, settings, where)
        instance.notes.add(self.notes)
        instance.notes.sides = self.notes.sides
        if kind.weights_optional and zeros_are_edges is None and self.zeros_may_mark_absence:
            instance.notes.warn(
                "each 0 in the matrix is an edge of weight 0; if it means no edge, "
                "add --zeros absent (from_matrix takes zeros_are_edges=False)"
            )
        return instance

    def _is_0_or_1(self) -> bool:
        weights = self.entries.weights
        return weights.denominator == 1 and bool(np.isin(weights.numerators, (0, 1)).all())

    def _zeros_are_edges(self, kind: type[Instance], told: bool | None) -> bool:
        if told is not None or not self.dense:
            return told is not False
        if kind.weights_optional and self.zeros_may_mark_absence and self._is_0_or_1():
            raise InputError(
                "this may be an adjacency matrix, whose 0 is no edge; say which with "
                "--zeros absent or --zeros edge (from_matrix takes zeros_are_edges=)"
            )
        if kind.weighted:
            return not kind.repeats_add  # a capacity of 0 and no edge are the same thing
        entries = self.entries
        marks_absence = len(entries.tails) < self.rows * self.columns or entries.infinite.any()
        if marks_absence or entries.weights.support.all():
            return True
        if self._is_0_or_1():
            return False  # an adjacency matrix
        raise InputError(
            "a 0 in this matrix may be an edge or no edge; say which with --zeros edge or "
            "--zeros absent (in Python, pass `matrix != 0` or a sparse matrix)"
        )


def one_per_pair(entries: Entries, place: Place, *, compare: bool) -> tuple[Entries, Place]:
    """Read (u, v) and (v, u) as one edge, refusing if `compare` and their weights differ."""
    edges = Edges.of(entries.tails, entries.heads, entries.weights).undirected()
    if compare and (conflict := edges.first_conflict()):
        first, second = map(place, conflict)
        raise InputError(f"{first} and {second} give one undirected edge two different weights")
    # An infinity stays beside any other entry for its pair, for the problem itself to judge.
    kinds = 3 * edges.keys + entries.infinite if compare else edges.keys
    return _select(entries, place, np.sort(np.unique(kinds, return_index=True)[1]))


def _select(entries: Entries, place: Place, kept: np.ndarray) -> tuple[Entries, Place]:
    return entries.take(kept), lambda edge: place(int(kept[edge]))


def _over_one_name_space(entries: Entries, rows: Nodes, columns: Nodes, problem: str) -> Entries:
    if len(rows) != len(columns):
        raise InputError(f"{problem} needs a square matrix, not {len(rows)} by {len(columns)}")
    if rows.names == columns.names:
        return entries
    if not isinstance(rows.names, range) and isinstance(columns.names, range):
        return entries  # the row labels serve for both
    positions = [found for name in columns if (found := rows.find(name)) is not None]
    if len(positions) < len(columns):
        raise InputError(f"{problem} needs the same labels on the rows and the columns")
    heads = indices(positions)[entries.heads]
    return Entries(entries.tails, heads, entries.weights, entries.infinite)


def matrix_of(array: Any) -> Matrix:
    """Read a numpy array, nested lists, a data frame or a scipy sparse matrix."""
    if hasattr(array, "tocoo"):
        return _sparse(array)
    if hasattr(array, "iloc") and array.ndim == 2:
        # As objects, or the frame would round its integer columns to match the others.
        unlabelled = matrix_of(array.astype(object).to_numpy())
        names = _frame_labels(array.index), _frame_labels(array.columns)
        titles = str(array.index.name or ""), str(array.columns.name or "")
        return replace(unlabelled, names=names, notes=Notes(warnings=_margins(array), sides=titles))
    # Going through `object` keeps numpy from rounding a list of large integers to floats.
    cells = np.asarray(array) if isinstance(array, np.ndarray) else np.array(array, dtype=object)
    if cells.shape == (0,):
        cells = cells.reshape(0, 0)
    if cells.ndim != 2:
        raise InputError("a matrix needs two dimensions, with rows of one length")
    rows, columns = cells.shape
    limits.require_within(cells.size, limits.EDGES, "cells")
    limits.require_within(max(rows, columns), limits.NODES, "nodes")
    tails, heads = np.repeat(np.arange(rows), columns), np.tile(np.arange(columns), rows)
    values = cells.ravel()
    absent = np.ma.getmaskarray(array).ravel() if np.ma.isMaskedArray(array) else None
    if values.dtype.kind in "OU":
        blank = [v is None or (isinstance(v, str) and v.strip() in ABSENT) for v in values]
        absent = np.array(blank, dtype=bool) | (False if absent is None else absent)
    if absent is not None:
        tails, heads, values = tails[~absent], heads[~absent], values[~absent]
    return Matrix(rows, columns, _entries(tails, heads, values), dense=True)


def _margins(frame: Any) -> list[str]:
    """Warnings of a last row or column that sounds like totals. True totals are refused."""
    warnings = []
    for what, table in (("row", frame), ("column", frame.T)):
        if len(table) < 2 or str(table.index[-1]).strip().lower() not in _MARGINS:
            continue
        said = f"the last {what} is {excerpt(table.index[-1])}"
        *others, last = table.to_numpy().tolist()
        if len(others) > 1 and all(map(_sums_up, last, zip(*others, strict=True))):
            raise InputError(
                f"{said}, and sums up the others; drop it with iloc, or rename it if it is a node"
            )
        warnings.append(f"{said}, and is taken as a node")
    return warnings


def _sums_up(last: Any, cells: tuple[Any, ...]) -> bool:
    known = [cell for cell in cells if isinstance(cell, int | float) and math.isfinite(cell)]
    results = sum(known), sum(known) / (len(known) or 1)
    return isinstance(last, int | float) and any(math.isclose(last, one) for one in results)


def _frame_labels(labels: Any) -> Nodes:
    names = Nodes(labels)
    return Nodes(range(len(names))) if list(names) == list(range(len(names))) else names


def _sparse(array: Any) -> Matrix:
    if len(array.shape) != 2:
        raise InputError("a matrix needs two dimensions")
    stored = array.tocoo()
    ends = stored.row.astype(np.int64), stored.col.astype(np.int64)
    return stored_matrix(int(array.shape[0]), int(array.shape[1]), *ends, stored.data)


def stored_matrix(
    rows: int, columns: int, tails: Indices, heads: Indices, values: NDArray[Any]
) -> Matrix:
    limits.require_within(max(rows, columns), limits.NODES, "nodes")
    return Matrix(rows, columns, summed(_entries(tails, heads, values)), dense=False)


def summed(entries: Entries) -> Entries:
    """Add up entries stored for the same cell, which is what they mean to scipy."""
    cells = Edges.of(entries.tails, entries.heads, entries.weights)
    if not cells.has_repeats:
        return entries
    _, first, groups = np.unique(cells.keys, return_index=True, return_inverse=True)
    above, below = (np.bincount(groups, entries.infinite == sign) > 0 for sign in (1, -1))
    if (above & below).any():
        raise InputError("a cell of the sparse matrix is stored as both inf and -inf")
    totals = entries.weights.added_by(groups, len(first))
    totals.numerators[above | below] = 0
    infinite = above.astype(np.int8) - below.astype(np.int8)
    return Entries(entries.tails[first], entries.heads[first], totals, infinite)


def _entries(tails: Indices, heads: Indices, values: NDArray[Any]) -> Entries:
    infinite = np.zeros(len(values), dtype=np.int8)
    if values.dtype.kind in "biu":
        bound = magnitude(values) if values.dtype.kind == "u" else 0
        whole = values.astype(np.int64 if bound < WORD else object)
        return Entries(tails, heads, Rationals(whole), infinite)
    if values.dtype.kind == "f" and values.itemsize <= 8 and not np.isnan(values).any():
        endless = np.isinf(values)
        infinite[endless] = np.sign(values[endless])
        floats = np.where(endless, 0, values).astype(np.float64, copy=False)
        return Entries(tails, heads, _binary_values(floats), infinite)
    weights: list[Extended] = []
    try:
        for value in values:
            weights.append(_weight(value))
    except InputError:
        with located(f"row {tails[len(weights)]}, column {heads[len(weights)]}"):
            raise
    return Entries.of(tails, heads, weights)


def _weight(cell: object) -> Extended:
    if isinstance(cell, bool | np.bool_):
        return int(cell)
    is_nan = isinstance(cell, float | np.floating) and np.isnan(cell)
    if is_nan or type(cell).__name__ == "NAType":
        raise InputError(
            "NaN may be a missing edge or a failed calculation; mark a missing edge with None, a "
            "masked cell (numpy.ma.masked_invalid) or a sparse matrix, or else with -inf when "
            "maximising, inf when minimising, and 0 for a capacity"
        )
    return extended(cell)


def _binary_values(floats: NDArray[np.float64]) -> Rationals:
    """Each finite float is a 53-bit integer times a power of two."""
    if (np.abs(floats) < 2.0**62).all() and (floats == np.rint(floats)).all():
        return Rationals(floats.astype(np.int64))
    fractions, exponents = np.frexp(floats)
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    trailing = np.where(mantissas == 0, 0, np.bitwise_count((mantissas & -mantissas) - 1))
    lowest_bits = np.where(mantissas == 0, 0, exponents.astype(np.int64) - 53 + trailing)
    places = max(0, -int(lowest_bits.min()))
    bound = 2 ** max(0, int(exponents.max()) + places)
    odd = wide_enough(mantissas >> trailing, bound)
    numerators: Integers = odd << wide_enough(lowest_bits + places, bound)
    return Rationals(numerators, 2**places)
