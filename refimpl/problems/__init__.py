"""Instances, answers and exact numbers."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refimpl.problems import matrices, networks, trees

__all__ = ["matrices", "networks", "trees"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """These load on first use, so that `verify` loads only what its certificate needs."""
        if name not in __all__:
            raise AttributeError(name)
        return importlib.import_module(f"{__name__}.{name}")
