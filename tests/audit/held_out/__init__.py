"""Solvers with one bug each, written without sight of the audit's generators.

HELD_OUT maps each solver's name to its problem, the solver and its promises.
MENDED maps each name to the same solver without the bug.
"""

from . import (
    assignment,
    cut_tree,
    general_matching,
    matching,
    max_flow,
    maximal_matching,
    min_cost_flow,
    semi_matching,
)

__all__ = ["HELD_OUT", "MENDED"]

_CASES = {
    "assignment": assignment.CASES,
    "matching": matching.CASES,
    "semi-matching": semi_matching.CASES,
    "maximal-matching": maximal_matching.CASES,
    "general-matching": general_matching.CASES,
    "max-flow": max_flow.CASES,
    "min-cost-flow": min_cost_flow.CASES,
    "cut-tree": cut_tree.CASES,
}

HELD_OUT = {
    solver.__name__: (problem, solver, promises)
    for problem, cases in _CASES.items()
    for solver, _, promises in cases
}
MENDED = {solver.__name__: twin for cases in _CASES.values() for solver, twin, _ in cases}
