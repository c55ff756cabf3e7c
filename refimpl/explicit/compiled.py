"""Running a search on machine words, if the `fast` extra is installed and the work repays it.

A search is one typed function over flat sequences. Python runs it on lists, whose integers have
no limit. numba compiles the same function for arrays of 64-bit words. No search is trusted.
"""

import os
from collections.abc import Callable, Iterable
from functools import cache
from importlib.util import find_spec
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from refimpl.problems.numbers import WORD
from refimpl.problems.progress import announce

Words: TypeAlias = list[int]  # or, once compiled, an array
State = TypeVar("State", bound=NamedTuple)
Part = TypeVar("Part", bound=Callable[..., object])

# Works on until it is done, or has taken that many steps. Gives whether it is done, and its steps.
Search: TypeAlias = Callable[[State, int], tuple[bool, int]]

LARGE = 2000  # edges
PATIENCE = 4_000_000  # steps: about as long in Python as numba takes to load
_SLICE = 200_000_000  # steps: compiled code cannot see Ctrl-C, so it returns now and then

_parts: list[Callable[..., object]] = []
_steps_in_python: dict[object, int] = {}


def part_of_search(function: Part) -> Part:
    """Marks a function that a search calls, so that it is compiled with it."""
    _parts.append(function)
    return function


def places(size: int) -> Iterable[Any]:
    """Each place of an array: all at once for numpy, and one by one where the loop is compiled."""
    return [slice(size)]


def run(search: Search[State], state: State, *, edges: int, bound: int) -> dict[str, int | str]:
    """Run a search to its end. No number in it exceeds `bound`. Gives statistics for the output."""
    if edges < LARGE or bound >= WORD or not is_available():
        search(state, WORD)
        return {}
    if (spent := _steps_in_python.get(search, 0)) < PATIENCE:
        is_done, steps = search(state, PATIENCE - spent)
        _steps_in_python[search] = spent + steps
        if is_done:
            return {}
    compiled, compiler = _compiled(search)
    words = state._make(np.array(f, dtype=np.int64) if isinstance(f, list) else f for f in state)
    while not compiled(words, _SLICE)[0]:
        pass
    for field, array in zip(state, words, strict=True):
        if isinstance(field, list):
            field[:] = array.tolist()
    return {"compiled_by": compiler}


def is_available() -> bool:
    return os.environ.get("REFIMPL_FAST") != "0" and _is_installed()


def searches_loaded() -> int:
    """By this process. Each load takes about a second, whatever the graph."""
    return _compiled.cache_info().currsize


@cache
def _is_installed() -> bool:
    return find_spec("numba") is not None


@cache
def _compiled(search: Search[Any]) -> tuple[Search[Any], str]:
    announce("loading numba")
    import numba  # noqa: PLC0415
    from numba.extending import overload, register_jitable  # noqa: PLC0415

    overload(places)(lambda size: lambda size: range(size))
    while _parts:
        register_jitable(_parts.pop())
    try:
        compiled = numba.njit(search, cache=True)
    except RuntimeError:  # no folder can take the cache, so each process compiles for itself
        compiled = numba.njit(search)
    return compiled, f"numba {numba.__version__}"
