"""A reference implementation and judge for matching, flow and cut algorithms.

The names in `__all__` are the public interface. The subpackages are internal.
"""

import importlib

__version__ = "0.1.0"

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
__all__ = sorted(name for names in _HOMES.values() for name in names)  # noqa: PLE0605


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
