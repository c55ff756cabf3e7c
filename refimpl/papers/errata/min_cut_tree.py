"""The min-cut-tree heuristic under each reading. It is never repaired, only replaced."""

from refimpl.papers.errata.printed import printed
from refimpl.papers.min_cut_tree import min_cut_tree
from refimpl.problems.answers import Claim
from refimpl.problems.undirected import CutTree


@printed("CUT-E1")
def plainest_reading(instance: CutTree) -> Claim:
    return min_cut_tree(instance).claim


@printed("CUT-E2")
def strict_reduction(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["strict"]).claim


@printed("CUT-E3")
def best_partner(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["best-partner"]).claim


@printed("CUT-E4")
def increment_over_the_smaller_bound(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["increment-over-smaller"]).claim


@printed("CUT-E5")
def lighter_half_keeps_the_edges(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["lighter-keeps-edges"]).claim
