"""Solvers with one bug each, written without sight of the audit's generators.

`HELD_OUT[name]` is the problem, the solver and the promises that it needs.
`MENDED[name]` is the same solver without its bug.
"""

from . import bipartite, flows, general

_FULL_SIZE = {"objectives": ("max", "min")}
_UNWEIGHTED = {"whole": True, "non_negative": True, "non_zero": True, "max_weight": 1, **_FULL_SIZE}
_DOUBLES = {"tolerance": 1e-9, "max_size": 200}

_BUGS = {
    bipartite.assignment: [
        (bipartite.assignment_lost_runner_up, {}),
        (bipartite.assignment_priced_once, {}),
    ],
    bipartite.assignment_by_labels: [
        (
            bipartite.assignment_never_tight,
            {"complete": True, "wide": True, **_FULL_SIZE, **_DOUBLES},
        ),
    ],
    bipartite.matching: [
        (bipartite.matching_gives_up_on_trees, {}),
        (bipartite.matching_empty_last_word, {}),
    ],
    bipartite.matching_by_pushes: [(bipartite.matching_low_label_limit, {})],
    bipartite.semi_matching: [
        (bipartite.semi_matching_stale_slot, {}),
        (bipartite.semi_matching_average_room, {}),
        (bipartite.semi_matching_packed_load, {}),
    ],
    general.maximal_matching: [
        (general.maximal_matching_shared_neighbour, {}),
        (general.maximal_matching_line_between_batches, {}),
        (general.maximal_matching_loops_by_identity, {}),
    ],
    general.general_matching_by_size: [(general.general_matching_old_marks, _UNWEIGHTED)],
    general.general_matching: [
        (general.general_matching_recursive_leaves, {}),
        (general.general_matching_abs_of_max, {}),
    ],
    flows.max_flow: [
        (flows.max_flow_stale_top, {}),
        (flows.max_flow_excess_in_circles, {}),
        (flows.max_flow_int_excess, {"whole": True, "max_weight": 10**9}),
    ],
    flows.min_cost_flow: [
        (flows.min_cost_flow_forward_arcs_only, {}),
        (flows.min_cost_flow_front_of_queue, {}),
        (
            flows.min_cost_flow_near_infinity,
            {"whole": True, "max_weight": 10**8, "with_supplies": True},
        ),
    ],
    flows.cut_tree: [
        (flows.cut_tree_series_rule, {}),
        (flows.cut_tree_one_arc_per_edge, {"simple": True, "max_size": 100}),
    ],
    flows.cut_tree_by_flows: [(flows.cut_tree_overfull_arcs, _DOUBLES)],
}

HELD_OUT = {
    solver.__name__: (mended.__name__.partition("_by_")[0].replace("_", "-"), solver, options)
    for mended, bugs in _BUGS.items()
    for solver, options in bugs
}
MENDED = {solver.__name__: mended for mended, bugs in _BUGS.items() for solver, _ in bugs}
