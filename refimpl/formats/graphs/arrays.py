"""numpy's `.npy` and `.npz`, and scipy's sparse `.npz`. Nothing is ever unpickled."""

import io
import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from refimpl.formats.request import Request
from refimpl.formats.source import Source
from refimpl.formats.tables.workbook import is_workbook
from refimpl.problems import limits
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.matrices import Matrix, matrix_of, stored_matrix


def is_npy(source: Source) -> bool:
    return source.data.startswith(npy.MAGIC_PREFIX)


def holds_arrays(source: Source) -> bool:
    return is_npy(source) or (source.is_archive and not is_workbook(source))


def _array(data: bytes) -> NDArray[Any]:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
                stream
            )
            if dtype.hasobject:
                raise InputError("the array holds pickled objects, which are never loaded")
            limits.require_within(max(shape, default=0), limits.EDGES, "entries")
            if math.prod(shape) * max(1, dtype.itemsize) > len(data) - stream.tell():
                raise InputError("the array is smaller than its header says; is it cut short?")
            return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except InputError:
        raise
    except Exception:  # noqa: BLE001  # numpy raises many kinds for a damaged header
        raise InputError("the array is damaged or cut short") from None


def arrays_in(source: Source) -> dict[str, NDArray[Any]]:
    if is_npy(source):
        return {"": _array(source.data)}
    return {name.removesuffix(".npy"): _array(data) for name, data in source.members().items()}


def read_instance(request: Request) -> Instance:
    arrays, kind, shape = arrays_in(request.source), request.kind, request.hints.format
    if {"format", "shape", "data"} <= set(arrays):
        request.note("scipy sparse matrix, numbered from 0")
        matrix = sparse_matrix(arrays)
    else:
        if len(arrays) != 1:
            raise InputError(f"the archive needs to hold one array, and it has {len(arrays)}")
        [array] = arrays.values()
        if shape == "edges" and array.ndim == 2:
            request.note("numpy edge list")
            return kind.build(array.tolist(), request.settings)
        if shape is None and _might_list_edges(array, kind.weighted):
            raise InputError("this may be a matrix or an edge list; add --format matrix or edges")
        request.note("numpy matrix, numbered from 0")
        matrix = matrix_of(array)
    zeros = request.hints.zeros_are_edges
    return kind.build_from_matrix(matrix, request.settings, zeros_are_edges=zeros)


def _might_list_edges(array: NDArray[Any], weighted: bool) -> bool:
    if array.ndim != 2 or array.shape[0] == array.shape[1] or array.dtype.kind not in "iuf":
        return False
    ends = array[:, :2]
    whole = bool(np.isfinite(ends).all() and (ends >= 0).all() and (ends % 1 == 0).all())
    return whole and array.shape[1] in ((3,) if weighted else (2, 3))


def sparse_matrix(arrays: Mapping[str, NDArray[Any]]) -> Matrix:
    layout = str(arrays["format"].astype(str))
    if layout not in ("csr", "csc", "coo"):
        raise InputError("save the sparse matrix in csr, csc or coo form")
    try:
        rows, columns = (int(size) for size in arrays["shape"])
        values = arrays["data"]
        if layout == "coo":
            ends = list(arrays["coords"]) if "coords" in arrays else [arrays["row"], arrays["col"]]
        else:
            counts: NDArray[Any] = np.diff(arrays["indptr"].astype(np.int64, casting="safe"))
            if counts.max(initial=0) > len(values) or counts.sum() != len(values):
                raise ValueError
            ends = [np.repeat(np.arange(len(counts)), counts), arrays["indices"]]
        tails, heads = (
            e.astype(np.int64, casting="safe") for e in ends[:: -1 if layout == "csc" else 1]
        )
        inside = (tails >= 0) & (tails < rows) & (heads >= 0) & (heads < columns)
        if not inside.all() or not tails.shape == heads.shape == values.shape == (len(values),):
            raise ValueError
    except (KeyError, ValueError, TypeError):
        raise InputError("the sparse matrix's arrays do not fit together") from None
    return stored_matrix(rows, columns, tails, heads, values)
