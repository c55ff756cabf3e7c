"""Where a problem departs from what the others share, without the shared code naming it."""

import importlib
from functools import cache
from importlib.util import find_spec
from typing import TypeVar

T = TypeVar("T")


@cache
def _module(folder: str, problem: str) -> object:
    name = f"refimpl.{folder}.{problem.replace('-', '_')}"
    return importlib.import_module(name) if find_spec(name) else None


def own(folder: str, problem: str, name: str, usual: T) -> T:
    """What the problem's module in this folder has under that name, or else the usual."""
    found: T = getattr(_module(folder, problem), name, usual)
    return found
