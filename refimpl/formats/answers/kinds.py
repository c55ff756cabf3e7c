"""Telling other libraries' objects apart, without importing those libraries."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Number
from typing import Any

import numpy as np


def is_scalar(given: object) -> bool:
    return isinstance(given, Number | Decimal | np.number) or (
        isinstance(given, np.ndarray) and given.ndim == 0
    )


def is_missing(cell: object) -> bool:
    """None, NaN and pandas' own NA."""
    is_nan = isinstance(cell, float | np.floating) and math.isnan(cell)
    return cell is None or is_nan or type(cell).__name__ == "NAType"


def is_series(given: Any) -> bool:
    return hasattr(given, "iloc") and given.ndim == 1


def is_frame(given: Any) -> bool:
    return hasattr(given, "iloc") and given.ndim == 2


def is_networkx(given: object) -> bool:
    return hasattr(given, "adjacency") and hasattr(given, "edges")


def is_igraph(given: object) -> bool:
    return hasattr(given, "get_edgelist")


def is_graph(given: object) -> bool:
    return is_networkx(given) or is_igraph(given)


def is_sequence(given: object) -> bool:
    if isinstance(given, np.ndarray):
        return given.ndim > 0
    return isinstance(given, list | tuple | range)


def is_two_arrays(given: object) -> bool:
    """As scipy and lap return them."""
    if not isinstance(given, tuple) or len(given) != 2:
        return False
    return any(isinstance(part, np.ndarray | range) for part in given)


def is_three_arrays(given: object) -> bool:
    """Tails, heads and amounts, as `scipy.sparse.find` returns them."""
    if not isinstance(given, tuple) or len(given) != 3:
        return False
    return all(isinstance(p, np.ndarray) and p.shape == (given[0].size,) for p in given)


def rereadable(given: Any) -> Any:
    """An iterator can be tried only once, and a tensor is an array by another name."""
    if hasattr(given, "tocoo"):
        return given.tocoo() if hasattr(given, "keys") else given  # a dok_array is also a dict
    if hasattr(given, "nlevels"):  # a pandas index holds names
        return given.tolist()
    if type(given) is tuple and len(given) <= 3:
        return tuple(p.to_numpy(dtype=object) if hasattr(p, "nlevels") else p for p in given)
    known = (str, bytes, Mapping, set, frozenset, list, tuple, np.generic)
    if isinstance(given, known) or hasattr(given, "iloc"):
        return given
    if hasattr(given, "__array__"):
        return given if np.ma.isMaskedArray(given) else np.asarray(given)
    if isinstance(given, Iterable) and not (is_networkx(given) or hasattr(given, "partition")):
        return list(given)
    return given
