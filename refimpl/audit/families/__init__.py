"""Graphs of any size: ordinary ones, and a family for each known trap.

A family takes a source of chance and a size, and gives edges with small weights on nodes from 0.
In a bipartite graph a greater weight tempts more. In a network, 0 is the source and 1 the sink.
"""

from functools import cache

from refimpl.audit.families import bipartite, networks, undirected
from refimpl.audit.families.derived import derived_from
from refimpl.audit.families.family import Family
from refimpl.overrides import own
from refimpl.problems.instance import Instance


@cache
def families_for(kind: type[Instance]) -> list[Family]:
    """The ordinary ones come first."""
    home = bipartite if kind.bipartite else networks if kind.directed else undirected
    families = own("audit", kind.problem, "FAMILIES", home.FAMILIES)
    suitable = [
        family
        for family in families
        if kind.weighted >= family.needs_weights and kind.serves_all_left >= family.needs_loads
    ]
    return suitable + derived_from(suitable, kind)


def small_families_for(kind: type[Instance]) -> list[Family]:
    return [family for family in families_for(kind) if not family.is_only_large]
