"""The `dd` back end: CUDD where the wheel has it, and pure Python elsewhere."""

import atexit
import ctypes
import importlib
import os
import sys
import warnings
from collections.abc import Collection
from typing import Any, TypeAlias

from refimpl.problems.errors import InputError

Bdd: TypeAlias = Any  # a node of either back end

BACKENDS = ("cudd", "autoref")

# dd complains if the cycle collector frees a manager before its nodes, so managers are held here
# until nothing else refers to them, and for good once the interpreter is exiting.
_managers: list[Any] = []
atexit.register(ctypes.pythonapi.Py_IncRef, ctypes.py_object(_managers))


def _release_unused() -> None:
    _managers.append(object())
    holders = [sys.getrefcount(held) for held in _managers]
    _managers[:] = [held for held, n in zip(_managers, holders, strict=True) if n > holders[-1]]


def default_backend() -> str:
    asked = os.environ.get("REFIMPL_BACKEND")
    if asked and asked not in BACKENDS:
        raise InputError(f"REFIMPL_BACKEND is {asked!r}; it must be cudd or autoref")
    try:
        importlib.import_module("dd.cudd")
    except ImportError:
        if asked == "cudd":
            raise InputError("REFIMPL_BACKEND is cudd, but dd was installed without it") from None
        return "autoref"
    return asked or "cudd"


class Manager:
    def __init__(self, names: list[str], *, large: bool) -> None:
        self.backend = default_backend()
        self._module: Any = importlib.import_module(f"dd.{self.backend}")
        _release_unused()
        if self.backend == "cudd":
            # Setting up the large tables takes longer than solving a small graph.
            memory, cache = (2**30, 2**18) if large else (2**24, 2**10)
            self.bdd = self._module.BDD(memory_estimate=memory, initial_cache_size=cache)
        else:
            self.bdd = self._module.BDD()
            sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 4 * len(names)))
        self.bdd.configure(reordering=False)
        self.bdd.declare(*names)
        _managers.append(self.bdd)

    def and_exists(self, first: Bdd, second: Bdd, names: Collection[str]) -> Bdd:
        if self.backend == "cudd":
            return self._module.and_exists(first, second, names)
        return self.bdd.exist(names, first & second)

    def peak_nodes(self) -> int:
        """CUDD's most live nodes at once; for autoref, which frees none, all that it made."""
        if self.backend != "cudd":
            return len(self.bdd)
        with warnings.catch_warnings(action="ignore"):  # about the unit of another entry
            return int(self.bdd.statistics()["peak_live_nodes"])
