"""Solvers with one lapse each, three for each problem.

`LAPSES[name]` is the problem, the solver and the promises that it needs.
`MENDED[name]` is the same solver without its bug.
"""

from . import bipartite, flows, general

_BUGS = {
    bipartite.assignment: [
        (bipartite.assignment_heap_parent, {}),
        (bipartite.assignment_price_war, {}),
        (bipartite.assignment_packed_keys, {"whole": True, "max_weight": 10**12}),
    ],
    bipartite.matching: [
        (bipartite.matching_last_search_decides, {}),
        (bipartite.matching_split_components, {}),
        (bipartite.matching_added_bits, {}),
    ],
    bipartite.semi_matching_by_turns: [(bipartite.semi_matching_skipped_turn, {})],
    bipartite.semi_matching: [
        (bipartite.semi_matching_near_enough, {}),
        (bipartite.semi_matching_trusted_hash, {}),
    ],
    general.maximal_matching_by_suitors: [(general.maximal_matching_one_more_try, {})],
    general.maximal_matching: [
        (general.maximal_matching_tied_priorities, {}),
        (general.maximal_matching_sign_bit, {}),
    ],
    general.general_matching: [
        (general.general_matching_base_only, {}),
        (general.general_matching_numbers_run_out, {}),
        (
            general.general_matching_int_slack,
            {"whole": True, "max_weight": 10**9, "objectives": "max-any-size"},
        ),
    ],
    flows.max_flow: [
        (flows.max_flow_last_lowest_arc, {}),
        (flows.max_flow_marks_late, {}),
        (flows.max_flow_widest_for_infinite, {"profiles": "infinite"}),
    ],
    flows.min_cost_flow: [
        (flows.min_cost_flow_last_phase_missed, {}),
        (flows.min_cost_flow_few_buckets, {}),
        (flows.min_cost_flow_clipped_capacities, {}),
    ],
    flows.cut_tree: [
        (flows.cut_tree_skips_empty_cuts, {}),
        (flows.cut_tree_short_undo_log, {}),
        (flows.cut_tree_six_digits, {}),
    ],
}

LAPSES = {
    solver.__name__: (mended.__name__.partition("_by_")[0].replace("_", "-"), solver, options)
    for mended, bugs in _BUGS.items()
    for solver, options in bugs
}
MENDED = {solver.__name__: mended for mended, bugs in _BUGS.items() for solver, _ in bugs}
