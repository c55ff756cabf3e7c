"""Sets of nodes that may overlap in any way, for z3 to choose among."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from refimpl.conditions.exact import ExactGraph
from refimpl.conditions.general_matching.odd_sets import Family, ones


def every_odd_set(nodes: int) -> list[tuple[int, ...]]:
    return [each for size in range(3, nodes + 1, 2) for each in combinations(range(nodes), size)]


def listing(g: ExactGraph, sets: Sequence[Sequence[int]]) -> Family:
    holds = np.zeros((g.left_size, len(sets)), dtype=bool)
    for number, members in enumerate(sets):
        holds[list(members), number] = True
    return Family(_incidence(holds[g.tails] & holds[g.heads]), _incidence(holds))


def _incidence(holds: np.ndarray) -> ExactGraph:
    members, sets = np.nonzero(holds)
    return ExactGraph(members, sets, len(holds), holds.shape[1], ones(len(sets)))
