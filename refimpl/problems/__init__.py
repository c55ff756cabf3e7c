"""Instances, answers and exact numbers."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refimpl.problems import (
        capacities,
        capacity_forms,
        cost_matrices,
        cost_networks,
        matrices,
        networks,
        prices,
        python_source,
        shared_names,
        trees,
    )

__all__ = [
    "capacities", "capacity_forms", "cost_matrices", "cost_networks", "matrices", "networks",
    "prices", "python_source", "shared_names", "trees",
]  # fmt: skip

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """These load on first use, so that `verify` loads only what its certificate needs."""
        if name not in __all__:
            raise AttributeError(name)
        return importlib.import_module(f"{__name__}.{name}")
