"""Steps as the papers print them. Each is described, with its counterexample, in `specs/`."""

from refimpl.papers.errata import (
    max_flow,
    maximal_matching,
    min_cut_tree,
    semi_matching,
    weighted_matching,
)
from refimpl.papers.errata.printed import PRINTED, Printed

__all__ = [
    "PRINTED",
    "Printed",
    "max_flow",
    "maximal_matching",
    "min_cut_tree",
    "semi_matching",
    "weighted_matching",
]
