"""Instances, answers and exact numbers."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refimpl.problems import matrices, networks

__all__ = ["matrices", "networks"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The readers of other libraries' objects load on first use, so `verify` needs neither."""
        if name not in __all__:
            raise AttributeError(name)
        return importlib.import_module(f"{__name__}.{name}")
