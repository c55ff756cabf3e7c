"""Steps as the papers print them. Each is described, with its counterexample, in `specs/`."""

from refimpl.papers.errata import (
    formulations,
    max_flow,
    maximal_matching,
    min_cut_tree,
    semi_matching,
    weighted_matching,
)
from refimpl.papers.errata.printed import PRINTED, Printed, UndefinedError

__all__ = [
    "PRINTED",
    "Printed",
    "UndefinedError",
    "formulations",
    "max_flow",
    "maximal_matching",
    "min_cut_tree",
    "semi_matching",
    "weighted_matching",
]
