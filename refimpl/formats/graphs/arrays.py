"""numpy's `.npy` and `.npz`, and scipy's sparse `.npz`. Nothing is ever unpickled."""

import io
import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from refimpl.formats.archives import archive_of, members_of
from refimpl.formats.request import Request
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import AmbiguityError, InputError, excerpt, some
from refimpl.problems.instance import Instance
from refimpl.problems.matrices import ABSENT, Matrix, matrix_of, stored_matrix
from refimpl.problems.numbers import looks_numeric

_SPARSE_MEMBERS = (
    "format",
    "shape",
    "data",
    "indices",
    "indptr",
    "row",
    "col",
    "coords",
    "_is_array",
)


def is_npy(source: Source) -> bool:
    return source.data.startswith(npy.MAGIC_PREFIX)


def holds_arrays(source: Source) -> bool:
    names = archive_of(source).namelist() if source.is_archive else []
    return is_npy(source) or any(name.endswith(".npy") for name in names)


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
    arrays = {}
    for name, data in members_of(source).items():
        if name.endswith(".npy"):
            arrays[name.removesuffix(".npy")] = _array(data)
        else:
            source.notes.left_unread(f"member {excerpt(name)}")
    return arrays


def read_instance(request: Request) -> Instance:
    arrays = arrays_in(request.source)
    is_sparse = {"format", "shape", "data"} <= set(arrays)
    read = _SPARSE_MEMBERS if is_sparse else (_chosen(request, list(arrays)),)
    for name in arrays:
        if name not in read:
            request.source.notes.left_unread(f"member {excerpt(name)}")
    if is_sparse:
        request.note("scipy sparse matrix, numbered from 0")
        matrix = sparse_matrix(arrays)
    elif _lists_edges(request, arrays[read[0]]):
        return _read_edges(request, arrays[read[0]])
    else:
        request.note("numpy matrix, numbered from 0")
        matrix = matrix_of(arrays[read[0]])
    zeros = request.hints.zeros_are_edges
    return request.kind.build_from_matrix(matrix, request.settings, zeros_are_edges=zeros)


def _chosen(request: Request, names: list[str]) -> str:
    if len(names) == 1:
        return names[0]
    if (asked := request.hints.weight) is None or asked not in names:
        raise AmbiguityError(
            f"the archive holds {len(names)} arrays; "
            f"pick one with --weight: {some(list(map(excerpt, names)))}"
        )
    request.note(f"member {excerpt(asked)}")
    return asked


def _lists_edges(request: Request, array: NDArray[Any]) -> bool:
    kind, told = request.kind, request.hints.format
    if array.ndim != 2 or told in ("edges", "matrix", "labelled-matrix"):
        return array.ndim == 2 and told == "edges"
    widths = (3,) if kind.weighted and not (kind.repeats_add or kind.weights_optional) else (2, 3)
    if array.shape[1] not in widths:
        return False
    ends = array[:, :2]
    if array.dtype.kind == "U" and not all(c in ABSENT or looks_numeric(c) for c in ends.flat):
        return True
    if len(array) == array.shape[1] or array.dtype.kind not in "iuf":
        return False
    if not (np.isfinite(ends).all() and (ends >= 0).all() and (ends % 1 == 0).all()):
        return False
    if kind.bipartite:
        raise AmbiguityError("this may be a matrix or an edge list; add --format matrix or edges")
    return True  # its matrix would have to be square


def _read_edges(request: Request, array: NDArray[Any]) -> Instance:
    request.note("numpy edge list")
    rows = array.tolist()
    if array.shape[1] == 3 and not request.kind.weighted:
        request.source.notes.left_unread("the third column")
    if array.shape[1] == 2 and (request.kind.repeats_add or request.kind.weights_optional):
        request.note("no weights, so each is 1")
        rows = [[*ends, 1] for ends in rows]
    return request.kind.build(rows, request.settings)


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
