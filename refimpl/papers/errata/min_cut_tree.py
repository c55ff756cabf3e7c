"""The heuristic under each reading. Where no repair is named, Gomory-Hu replaces it."""

from refimpl.papers.errata.printed import printed
from refimpl.papers.min_cut_tree import min_cut_tree
from refimpl.problems.answers import Claim
from refimpl.problems.undirected import CutTree


@printed("CUT-E1")
def plainest_reading(instance: CutTree) -> Claim:
    return min_cut_tree(instance).claim


@printed("CUT-E2", repair=plainest_reading)
def strict_reduction(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["strict"]).claim


@printed("CUT-E3")
def best_partner(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["best-partner"]).claim


@printed("CUT-E4", repair=plainest_reading)
def increment_over_the_smaller_bound(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["increment-over-smaller"]).claim


@printed("CUT-E5", repair=plainest_reading)
def lighter_half_keeps_the_edges(instance: CutTree) -> Claim:
    return min_cut_tree(instance, ["lighter-keeps-edges"]).claim
