"""Solvers with one bug each, written without sight of the audit's generators.

`HELD_OUT[name]` is the problem, the solver and the promises that it needs.
`MENDED[name]` is the same solver without its bug.
"""

from . import bipartite, flows, general

_UNSIGNED = {"whole": True, "non_negative": True, "max_weight": 10**9}
_SEVEN_DIGITS = {"whole": True, "max_weight": 10**7}

_BUGS = {
    bipartite.assignment: [
        (bipartite.assignment_warm_prices, {}),
        (bipartite.assignment_unsigned_negation, {"objectives": ("max", "min"), **_UNSIGNED}),
        (bipartite.assignment_heap_fills_up, {}),
        (bipartite.assignment_short_trail, {}),
    ],
    bipartite.matching: [
        (bipartite.matching_byte_levels, {}),
        (bipartite.matching_short_cell_numbers, {}),
    ],
    bipartite.matching_by_reduction: [(bipartite.matching_forced_by_a_guess, {})],
    bipartite.matching_by_stamps: [(bipartite.matching_static_stamps, {})],
    bipartite.semi_matching: [
        (bipartite.semi_matching_unsorted_groups, {}),
        (bipartite.semi_matching_above_the_mean, {}),
        (bipartite.semi_matching_rows_by_the_mean, {}),
        (bipartite.semi_matching_pinned_tasks, {}),
    ],
    general.maximal_matching_by_paths: [(general.maximal_matching_ends_left_over, {})],
    general.maximal_matching_by_swaps: [(general.maximal_matching_shared_neighbour, {})],
    general.maximal_matching_by_blocks: [(general.maximal_matching_next_block_only, {})],
    general.maximal_matching_by_queries: [(general.maximal_matching_asks_again, {})],
    general.general_matching: [
        (general.general_matching_late_expansion, {}),
        (general.general_matching_short_cycles, {}),
    ],
    general.general_matching_by_head_start: [(general.general_matching_one_sided_start, {})],
    general.general_matching_by_pruning: [(general.general_matching_any_leaf, {})],
    flows.max_flow: [(flows.max_flow_byte_cursor, {}), (flows.max_flow_half_reset, {})],
    flows.max_flow_by_scaling: [(flows.max_flow_scaling_ends_at_one, {})],
    flows.max_flow_by_text: [(flows.max_flow_torn_line, {})],
    flows.min_cost_flow: [
        (flows.min_cost_flow_dijkstra_on_negatives, {"no_negative_cycles": True}),
        (flows.min_cost_flow_billion_is_far, _SEVEN_DIGITS),
    ],
    flows.min_cost_flow_by_scaling: [(flows.min_cost_flow_scaled_costs_wrap, _SEVEN_DIGITS)],
    flows.min_cost_flow_by_tidying: [(flows.min_cost_flow_nets_opposite_arcs, {})],
    flows.cut_tree: [
        (flows.cut_tree_either_end_alone, {}),
        (flows.cut_tree_int_weights, _UNSIGNED),
        (flows.cut_tree_twenty_phases, {}),
        (flows.cut_tree_recursive_side, {}),
    ],
}

HELD_OUT = {
    solver.__name__: (mended.__name__.partition("_by_")[0].replace("_", "-"), solver, options)
    for mended, bugs in _BUGS.items()
    for solver, options in bugs
}
MENDED = {solver.__name__: mended for mended, bugs in _BUGS.items() for solver, _ in bugs}
