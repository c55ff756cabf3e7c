"""Other readings of "nodes with the smallest degree" in the semi-matching paper."""

from refimpl.papers.errata.printed import printed
from refimpl.papers.semi_matching import lightest_machines, loads
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import Relation, exists
from refimpl.relations.variables import x, y


@printed("SEM-E1", replaces=lightest_machines)
def least_of_all_machines(graph: SymbolicGraph, matching: Relation, ceiling: int) -> Relation:
    load = loads(matching)
    return graph.right & (load == load.minimum(graph.right))


@printed("SEM-E2", replaces=lightest_machines)
def least_for_each_task(graph: SymbolicGraph, matching: Relation, ceiling: int) -> Relation:
    load, options = loads(matching), graph.edges & ~exists(y, matching)
    return exists(x, options & (-load == (-load).max_over(y, options)))


@printed("SEM-E3", replaces=lightest_machines)
def least_direct_neighbour(graph: SymbolicGraph, matching: Relation, ceiling: int) -> Relation:
    load, neighbours = loads(matching), exists(x, graph.edges & ~exists(y, matching))
    return neighbours & (load == load.minimum(neighbours))
