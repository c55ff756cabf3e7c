"""A reference implementation and judge for matching, flow and cut algorithms.

The names in `__all__` are the public interface. The subpackages are internal.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from refimpl.api import check, read, save, solve
    from refimpl.kernel.result import Result, Verdict
    from refimpl.kernel.verifying import verify
    from refimpl.problems.answers import Answer
    from refimpl.problems.bipartite import Assignment, Matching, SemiMatching
    from refimpl.problems.errors import InputError
    from refimpl.problems.general_matching import GeneralMatching
    from refimpl.problems.instance import Instance
    from refimpl.problems.max_flow import MaxFlow
    from refimpl.problems.min_cost_flow import MinCostFlow
    from refimpl.problems.undirected import CutTree, MaximalMatching

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "Assignment",
    "CutTree",
    "GeneralMatching",
    "InputError",
    "Instance",
    "Matching",
    "MaxFlow",
    "MaximalMatching",
    "MinCostFlow",
    "Result",
    "SemiMatching",
    "Verdict",
    "check",
    "read",
    "save",
    "solve",
    "verify",
]

# Loaded on first use, so that `refimpl --help` does not wait for numpy.
_HOMES = {
    "api": ("check", "read", "save", "solve"),
    "kernel.verifying": ("verify",),
    "kernel.result": ("Result", "Verdict"),
    "problems.answers": ("Answer",),
    "problems.bipartite": ("Assignment", "Matching", "SemiMatching"),
    "problems.errors": ("InputError",),
    "problems.general_matching": ("GeneralMatching",),
    "problems.instance": ("Instance",),
    "problems.max_flow": ("MaxFlow",),
    "problems.min_cost_flow": ("MinCostFlow",),
    "problems.undirected": ("CutTree", "MaximalMatching"),
}

if not TYPE_CHECKING:  # a type checker must still catch a misspelt name

    def __getattr__(name: str) -> object:
        if name in ("implicit", "strategies", "testing"):
            return importlib.import_module(f"refimpl.{name}")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"refimpl.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'refimpl' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
