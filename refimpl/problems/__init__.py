"""Instances, answers and exact numbers."""

import importlib
from importlib.util import find_spec


def __getattr__(name: str) -> object:
    """A module loads on first use, so that `verify` loads only what its certificate needs."""
    if name.startswith("_") or not find_spec(f"{__name__}.{name}"):
        raise AttributeError(name)
    return importlib.import_module(f"{__name__}.{name}")
