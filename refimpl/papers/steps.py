"""Marks the steps of an algorithm, so that one can be watched or swapped for its printed form."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from types import MappingProxyType
from typing import ParamSpec, TypeAlias, TypeVar, cast

P = ParamSpec("P")
R = TypeVar("R")

Step: TypeAlias = Callable[..., object]
Watcher: TypeAlias = Callable[[Step, object], None]

_swaps: ContextVar[Mapping[Step, Step]] = ContextVar("swaps", default=MappingProxyType({}))
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def step(function: Callable[P, R]) -> Callable[P, R]:
    @wraps(function)
    def run(*arguments: P.args, **keywords: P.kwargs) -> R:
        result = _swaps.get().get(run, function)(*arguments, **keywords)
        if watcher := _watcher.get():
            watcher(run, result)
        return cast(R, result)

    return run


def repaired(original: Callable[P, R]) -> Callable[P, R]:
    """The step itself, for a replacement that differs only in part."""
    return cast(Callable[P, R], inspect.unwrap(original))


@contextmanager
def swapped(original: Step, replacement: Step) -> Iterator[None]:
    token = _swaps.set({**_swaps.get(), original: replacement})
    try:
        yield
    finally:
        _swaps.reset(token)


@contextmanager
def watched(watcher: Watcher) -> Iterator[None]:
    """Call `watcher` with each step that ends, and its result."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def also_watched(watcher: Watcher) -> Iterator[None]:
    """The same, while whoever watches already goes on watching."""
    earlier = _watcher.get()

    def both(ended: Step, result: object) -> None:
        watcher(ended, result)
        if earlier:
            earlier(ended, result)

    with watched(both):
        yield
