"""Solvers with one oversight each, three for each problem.

`OVERSIGHTS[name]` is the problem, the solver and the promises that it needs.
`MENDED[name]` is the same solver without its bug.
"""

from . import bipartite, flows, general

_BUGS = {
    bipartite.assignment: [
        (bipartite.assignment_path_prices, {}),
        (bipartite.assignment_small_penalty, {"objectives": ("max", "min")}),
        (bipartite.assignment_single_precision, {"max_weight": 10**9}),
    ],
    bipartite.matching: [
        (bipartite.matching_unmarked, {}),
        (bipartite.matching_root_phases, {}),
        (bipartite.matching_short_offsets, {}),
    ],
    bipartite.semi_matching: [
        (bipartite.semi_matching_first_task, {}),
        (bipartite.semi_matching_shallow, {}),
        (bipartite.semi_matching_byte_loads, {}),
    ],
    flows.max_flow: [
        (flows.max_flow_stays_dead, {}),
        (flows.max_flow_epsilon, {}),
        (flows.max_flow_int_residuals, {"whole": True, "simple": True, "max_weight": 2**31 - 1}),
    ],
    general.maximal_matching: [
        (general.maximal_matching_impatient, {}),
        (general.maximal_matching_round_limit, {}),
        (general.maximal_matching_joined_keys, {}),
    ],
    flows.cut_tree: [
        (flows.cut_tree_later_only, {}),
        (flows.cut_tree_double_totals, {"whole": True, "sum_bits": 64}),
        (flows.cut_tree_ring_queue, {}),
    ],
    flows.min_cost_flow: [
        (flows.min_cost_flow_whole_blocks, {}),
        (flows.min_cost_flow_pivot_limit, {}),
        (flows.min_cost_flow_double_prices, {"whole": True, "sum_bits": 64}),
    ],
    general.general_matching: [
        (general.general_matching_no_rescan, {}),
        (general.general_matching_flat_augment, {}),
        (general.general_matching_fixed_point, {"max_weight": 10**9}),
    ],
}

OVERSIGHTS = {
    solver.__name__: (mended.__name__.replace("_", "-"), solver, options)
    for mended, bugs in _BUGS.items()
    for solver, options in bugs
}
MENDED = {solver.__name__: mended for mended, bugs in _BUGS.items() for solver, _ in bugs}
