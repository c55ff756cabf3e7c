"""Graphs of any size: ordinary ones, and a family for each known trap.

A family takes a source of chance and a size, and gives edges with small weights on nodes from 0.
In a bipartite graph a greater weight tempts more. In a network, 0 is the source and 1 the sink.
"""

from refimpl.audit.families import bipartite, blossoms, min_cost_flow, networks, undirected
from refimpl.audit.families.family import Family
from refimpl.audit.promises import pairs_in_one_set
from refimpl.problems.instance import Instance


def families_for(kind: type[Instance]) -> list[Family]:
    """The ordinary ones come first."""
    home = bipartite if kind.bipartite else networks if kind.directed else undirected
    home = blossoms if pairs_in_one_set(kind) else home
    home = min_cost_flow if kind.may_lack_optimum else home
    return [family for family in home.FAMILIES if kind.weighted or not family.needs_weights]
