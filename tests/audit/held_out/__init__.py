"""Solvers with one bug each, written without sight of the audit's generators.

HELD_OUT maps each solver's name to its problem, the solver, and its options for the audit.
MENDED maps the same names to the solvers without their bugs.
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

_PERFECT = {"square": True, "full": True, "whole": True, "objectives": ("max", "min")}
_UNWEIGHTED = {
    "whole": True,
    "non_negative": True,
    "non_zero": True,
    "max_weight": 1,
    "objectives": ("max",),
}

_SOLVERS = {
    "assignment": [
        (assignment.assignment_shortlists, assignment.by_paths, {}),
        (assignment.assignment_fixed_auction_scale, assignment.by_auction, _PERFECT),
        (assignment.assignment_one_sided_penalty, assignment.by_paths, {}),
        (assignment.assignment_warm_prices, assignment.by_paths, {}),
    ],
    "matching": [
        (matching.matching_byte_stamps, matching.kuhn, {}),
        (matching.matching_dead_ends_kept, matching.hopcroft_karp, {}),
        (matching.matching_degrees_fall_twice, matching.leaves_first, {}),
        (matching.matching_low_label_ceiling, matching.double_push, {}),
    ],
    "semi-matching": [
        (semi_matching.semi_matching_ring_queue, semi_matching.task_by_task, {}),
        (semi_matching.semi_matching_sweep_limit, semi_matching.by_sweeps, {}),
        (semi_matching.semi_matching_marks_in_index_order, semi_matching.by_sweeps, {}),
        (semi_matching.semi_matching_stops_at_mean, semi_matching.by_sweeps, {}),
    ],
    "maximal-matching": [
        (maximal_matching.maximal_matching_tied_priorities, maximal_matching.local_maxima, {}),
        (maximal_matching.maximal_matching_logarithmic_rounds, maximal_matching.handshakes, {}),
        (maximal_matching.maximal_matching_joined_keys, maximal_matching.edge_by_edge, {}),
        (maximal_matching.maximal_matching_stale_lists, maximal_matching.node_by_node, {}),
    ],
    "general-matching": [
        (general_matching.general_matching_queue_overflow, general_matching.largest, _UNWEIGHTED),
        (general_matching.general_matching_early_merge, general_matching.largest, _UNWEIGHTED),
        (general_matching.general_matching_leaked_numbers, general_matching.heaviest, {}),
        (general_matching.general_matching_children_never_open, general_matching.heaviest, {}),
    ],
    "max-flow": [
        (max_flow.max_flow_one_sided_relabelling, max_flow.push_relabel, {}),
        (max_flow.max_flow_short_arc_indices, max_flow.dinic, {}),
        (max_flow.max_flow_low_infinity, max_flow.dinic, {"profiles": ("small", "infinite")}),
        (max_flow.max_flow_rounded_early_exit, max_flow.dinic, {"whole": True}),
    ],
    "min-cost-flow": [
        (
            min_cost_flow.min_cost_flow_reopening_dijkstra,
            min_cost_flow.priced_paths,
            {"no_negative_cycles": True},
        ),
        (min_cost_flow.min_cost_flow_packed_heap_keys, min_cost_flow.shortest_paths, {}),
        (min_cost_flow.min_cost_flow_partial_repricing, min_cost_flow.shortest_paths, {}),
        (min_cost_flow.min_cost_flow_unmet_demand, min_cost_flow.shortest_paths, {}),
    ],
    "cut-tree": [
        (cut_tree.cut_tree_later_nodes_only, cut_tree.gusfield, {}),
        (cut_tree.cut_tree_relative_epsilon, cut_tree.gusfield, {}),
        (cut_tree.cut_tree_short_undo_log, cut_tree.gusfield, {}),
        (cut_tree.cut_tree_recursive_side, cut_tree.gusfield, {}),
    ],
}

HELD_OUT = {
    solver.__name__: (problem, solver, dict(options))
    for problem, rows in _SOLVERS.items()
    for solver, _, options in rows
}
MENDED = {solver.__name__: twin for rows in _SOLVERS.values() for solver, twin, _ in rows}
