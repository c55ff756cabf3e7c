"""Solvers with one bug each, written without sight of the audit's generators.

`HELD_OUT[name]` is the problem, the solver and the promises that it needs.
`MENDED[name]` is the same solver without its bug.
"""

from . import bipartite, flows, general

_FULL_SIZE = {"objectives": ("max", "min")}
_UNWEIGHTED = {"whole": True, "non_negative": True, "non_zero": True, "max_weight": 1, **_FULL_SIZE}

_BUGS = {
    bipartite.assignment_by_lines: [
        (
            bipartite.assignment_greedy_zeros,
            {"square": True, "complete": True, "max_size": 50, **_FULL_SIZE},
        ),
    ],
    bipartite.assignment: [(bipartite.assignment_type_by_rows, {})],
    bipartite.assignment_by_scipy: [
        (bipartite.assignment_swamped_costs, {"whole": True, "max_weight": 10**6}),
    ],
    bipartite.matching_by_lookahead: [(bipartite.matching_backward_scan_stops_short, {})],
    bipartite.matching: [(bipartite.matching_dense_path_is_square, {})],
    bipartite.matching_by_bits: [(bipartite.matching_top_bit_by_logarithm, {})],
    bipartite.semi_matching: [
        (bipartite.semi_matching_receiver_leaves_heap, {}),
        (bipartite.semi_matching_bulk_move_overdraws, {}),
        (bipartite.semi_matching_buffered_increment, {}),
    ],
    general.maximal_matching_by_degrees: [(general.maximal_matching_one_bucket_back, {})],
    general.maximal_matching: [
        (general.maximal_matching_unshared_remainder, {}),
        (general.maximal_matching_loop_overruns_list, {}),
    ],
    general.general_matching_by_size: [
        (general.general_matching_queued_again, {"max_size": 500, **_UNWEIGHTED}),
    ],
    general.general_matching: [
        (general.general_matching_unwatched_parts, {}),
        (general.general_matching_odd_slack_halved, {"whole": True}),
    ],
    flows.max_flow_by_trees: [(flows.max_flow_neighbours_stay_passive, {})],
    flows.max_flow_by_routes: [(flows.max_flow_route_never_ends, {})],
    flows.max_flow: [(flows.max_flow_noise_from_widest_arc, {"tolerance": 1e-9})],
    flows.min_cost_flow: [
        (flows.min_cost_flow_prunes_far_cycles, {}),
        (flows.min_cost_flow_ring_by_plain_costs, {"whole": True, "max_weight": 10**4}),
        (flows.min_cost_flow_loop_makes_supply, {}),
    ],
    flows.cut_tree: [
        (flows.cut_tree_weights_stay_behind, {}),
        (flows.cut_tree_outdated_cuts, {}),
    ],
    flows.cut_tree_by_bridges: [(flows.cut_tree_doubled_bridge, {})],
}

HELD_OUT = {
    solver.__name__: (mended.__name__.partition("_by_")[0].replace("_", "-"), solver, options)
    for mended, bugs in _BUGS.items()
    for solver, options in bugs
}
MENDED = {solver.__name__: mended for mended, bugs in _BUGS.items() for solver, _ in bugs}
