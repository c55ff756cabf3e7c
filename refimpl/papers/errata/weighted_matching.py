"""The weighted-matching paper as printed, one point at a time."""

from refimpl.papers import alternating_paths as paths
from refimpl.papers import weighted_matching as hungarian
from refimpl.papers.alternating_paths import (
    Layer,
    Network,
    Residual,
    direct_matching,
    layered_network,
)
from refimpl.papers.errata.printed import printed
from refimpl.papers.steps import repaired
from refimpl.papers.weighted_matching import Forest, Labels, Largest, free_nodes
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority, relative_proximity
from refimpl.relations.relation import Relation, exists
from refimpl.relations.variables import x, y, z


@printed("HUN-E1", replaces=paths.backward_traverse)
def bars_over_whole_lines(layers: list[Layer], targets: Relation, prefer: Priority) -> list[Layer]:
    chosen, wanted = [], targets
    for layer in reversed(layers):
        rm1 = layer.spare & wanted
        rm2 = ~(rm1 & exists(z, rm1(x, z) & prefer(x, z, y)))
        rm = ~(rm2 & exists(z, rm2(z, y) & prefer(y, z, x)))
        chosen.append(Layer(direct_matching(exists(y, rm) & layer.matched, prefer), rm))
        wanted = exists(x, chosen[-1].matched)
    return chosen[::-1]


@printed("HUN-E2", replaces=hungarian.hungarian_forest)
def layer_zero_is_matched(residual: Residual, network: Network) -> Forest:
    matched = exists(y, residual.matching)
    found = layered_network(residual._replace(starts=matched, targets=residual.targets.nothing()))
    return Forest(found.left, found.right)


@printed("HUN-E3", replaces=hungarian.leaving_edges)
def alpha_inside_the_forest(graph: SymbolicGraph, forest: Forest) -> Relation:
    return graph.edges & forest.left & forest.right


@printed("HUN-E4", replaces=hungarian.hungarian_forest)
def s_is_the_free_nodes(residual: Residual, network: Network) -> Forest:
    return Forest(residual.starts, exists(x, residual.starts & residual.spare))


@printed("HUN-E5", replaces=hungarian.leaving_edges)
def alpha_over_absent_edges_too(graph: SymbolicGraph, forest: Forest) -> Relation:
    return forest.left & graph.right & ~forest.right


@printed("HUN-E6", replaces=hungarian.next_alpha)
def k_is_not_reset(
    graph: SymbolicGraph, labels: Labels, found: Largest, any_size: bool
) -> int | None:
    # A second stage that ends with free nodes leaves k past 2|V|, so the next search never runs.
    has_relabelled = not (labels.right > 0).is_empty()
    return (
        None if has_relabelled else repaired(hungarian.next_alpha)(graph, labels, found, any_size)
    )


@printed("HUN-E7", replaces=hungarian.greedy_matching)
def a_and_b_hold_matched_nodes(
    graph: SymbolicGraph, usable: Relation, matching: Relation, prefer: Priority
) -> Relation:
    return matching | repaired(hungarian.greedy_matching)(graph, usable, matching.nothing(), prefer)


@printed("HUN-E8", replaces=hungarian.next_alpha)
def any_right_node_will_do(
    graph: SymbolicGraph, labels: Labels, found: Largest, any_size: bool
) -> int | None:
    if (found.forest.left & graph.edges & graph.right).is_empty():
        return None
    return hungarian.least_slack(graph, labels, hungarian.leaving_edges(graph, found.forest))


@printed("HUN-E9", replaces=hungarian.next_alpha)
def u0_is_never_tested(
    graph: SymbolicGraph, labels: Labels, found: Largest, any_size: bool
) -> int | None:
    free_left, free_right = free_nodes(graph, found.matching)
    beyond_u0 = graph.edges & ~found.matching & ~(free_left & free_right)
    if not layered_network(Residual(free_left, free_right, beyond_u0, found.matching)).meets_target:
        return None
    return repaired(hungarian.next_alpha)(graph, labels, found, any_size)


@printed("HUN-E10", replaces=hungarian.maximum_matching)
def residual_takes_every_edge(
    graph: SymbolicGraph, usable: Relation, matching: Relation, prefer: Priority
) -> Largest:
    matching = hungarian.greedy_matching(graph, usable, matching, prefer)
    residual = hungarian.residual_network(graph, usable, matching)
    while (network := layered_network(residual)).meets_target:
        matching = paths.augment(residual, network, prefer)
        residual = hungarian.residual_network(graph, graph.edges, matching)  # E, not E_l
    return Largest(matching, Forest(network.left, network.right), 0)


@printed("HUN-E11", replaces=hungarian.initial_labels)
def relabel_before_augmenting(graph: SymbolicGraph, **situation: bool) -> Labels:
    labels = repaired(hungarian.initial_labels)(graph, **situation)
    tight = hungarian.equality_graph(graph, labels)
    matching = direct_matching(tight, Priority(graph.space, relative_proximity))
    residual = hungarian.residual_network(graph, tight, matching)
    reached = layered_network(residual._replace(targets=residual.targets.nothing()))
    forest = Forest(reached.left, reached.right)  # it may hold a free right node
    alpha = hungarian.least_slack(graph, labels, hungarian.leaving_edges(graph, forest))
    return hungarian.relabel(labels, forest, alpha)


@printed("HUN-E12", replaces=paths.forward_sweep)
@printed("SEM-E4", replaces=paths.forward_sweep)
def dead_ends_are_kept(chosen: list[Layer]) -> list[Layer]:
    return chosen


@printed("HUN-E13", replaces=hungarian.initial_labels)
def always_row_maxima(graph: SymbolicGraph, *, all_get_matched: bool, any_size: bool) -> Labels:
    return repaired(hungarian.initial_labels)(graph, all_get_matched=True, any_size=any_size)
