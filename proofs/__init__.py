"""z3 theorems about the functions that refimpl runs. Start with `python -m proofs`."""

from importlib import import_module
from pkgutil import walk_packages

from proofs.theorem import THEOREMS

__all__ = ["THEOREMS"]

# A theorem registers itself, so none can be left out by forgetting to list its module.
for _module in walk_packages(__path__, "proofs."):
    if _module.name != "proofs.__main__":
        import_module(_module.name)
