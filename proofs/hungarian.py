"""The Hungarian loop ends with a heaviest matching, on graphs of any size and any whole weights."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State, falls
from proofs.finite import first_member, known, pigeonhole
from proofs.first_order import always, equivalent, is_matching, somewhere, table, within
from proofs.judging import accepted
from proofs.largest import (
    FOREST,
    GRAPH,
    MAXIMUM_MATCHING,
    is_bipartite,
    matches_within,
    residual_of,
)
from proofs.layering import (
    BY_INVARIANT,
    PAIRS,
    PREFER,
    RIGHT,
    is_closed,
    is_entered_from_below,
    is_reached,
)
from proofs.paths import Because, Claims
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.values import conformed
from refimpl.certify.assignment import PROPOSER, AssignmentProposer
from refimpl.papers.weighted_matching import (
    Heaviest,
    Labels,
    initial_labels,
    least_slack,
    leaving_edges,
    maximum_weighted_matching,
    next_alpha,
    relabel,
)
from refimpl.problems.instance import Settings
from refimpl.relations.relation import exists
from refimpl.relations.table import ite
from refimpl.relations.variables import x, y, z


def _tight(graph: Any, labels: Any) -> Any:
    return graph.edges & (labels.left + labels.right == graph.weights)


def _free(graph: Any, matching: Any) -> Any:
    return graph.left & ~exists(y, matching)


def _free_labels_are_least(graph: Any, matching: Any, labels: Any) -> Term:
    return within(_free(graph, matching) & graph.left(z), labels.left <= labels.left(z))


def _are_feasible(s: State, matching: Any, labels: Any) -> Claims:
    graph, (left, right) = s.graph, labels
    return {
        **matches_within(_tight(graph, labels), matching),
        "the labels cover the edges": within(graph.edges, left + right >= graph.weights),
        "right labels are not negative": always(right >= 0),
        "free right nodes have label 0": within(~exists(x, matching), right == 0),
        "with no rule on size, nor are left ones": within(s.any_size & graph.left, left >= 0),
    }


def _invariant(s: State) -> Claims:
    """The ghost `seen` has right nodes that the next search will reach, unless it augments."""
    return {
        **_are_feasible(s, s.matching, s.labels),
        "if a node may stay free, the free ones have the least label": z3.Or(
            conformed(False, s.all_get_matched).term,
            _free_labels_are_least(s.graph, s.matching, s.labels),
        ),
        "the phases are counted": always(s.phases == s.done),
        "what was seen can be reached": _reach(s, s.labels, s.seen, s.seen_at),
    }


def _measure(s: State) -> list[Any]:
    """A phase matches a node, or else sees a new one, or else brings the free labels to 0."""
    free = _free(s.graph, s.matching)
    return [free, ~s.seen, s.any_size & free & (s.labels.left > 0)]


def _seen_next(before: State, after: State) -> dict[str, Any]:
    left, right = after.forest
    return {
        "seen": right | exists(x, left & _tight(after.graph, after.labels)),
        "seen_at": ite(right, after.depth, after.depth.maximum(right) + 1),
        "done": before.done + 1,
    }


def _reach(s: State, labels: Any, right: Any, depth: Any) -> Term:
    residual = residual_of(s.graph, _tight(s.graph, labels), s.matching)
    return is_entered_from_below(residual, right, depth)


def _the_forest_widens(before: State, after: State) -> Claims:
    (left, right), depth, graph = after.forest, after.depth, after.graph
    old, new = _tight(graph, before.labels), _tight(graph, after.labels)
    residual = residual_of(graph, old, after.matching)
    closed = is_closed(residual, left, right).values()
    reached = is_reached(residual, left, right, depth).values()
    nothing_is_lost = Because(
        z3.Implies(equivalent(before.matching, after.matching), within(before.seen, right)),
        [
            known(first_member(before.seen & ~right, before.seen_at)),
            _reach(before, before.labels, before.seen, before.seen_at),
            *closed,
        ],
    )
    stays_tight = [
        within(old & left & right, new),
        within(after.matching & left, right),
        within(right & after.seen(z) & ~right(z), depth < after.seen_at(z)),
    ]
    return {
        "a forest has a free node": Because(
            z3.Implies(somewhere(left), somewhere(residual.starts)),
            [known(first_member(right, depth)), *reached],
        ),
        "what is now seen can be reached": Because(
            _reach(after, after.labels, after.seen, after.seen_at),
            [*stays_tight, *closed, *reached],
        ),
        "without a new pair, the search reaches all that was seen": nothing_is_lost,
        "the phase makes progress": _progress(before, after, nothing_is_lost.claim),
    }


def _progress(before: State, after: State, nothing_is_lost: Term) -> Because:
    old, new = _measure(before), _measure(after)
    (was_free, _, was_above_0), (free, _, above_0) = old, new
    premises = [
        within(free, was_free),
        z3.Or(equivalent(before.matching, after.matching), somewhere(was_free & ~free)),
        nothing_is_lost,
        within(above_0, was_above_0),
        z3.Or(somewhere(after.seen & ~after.forest.right), somewhere(was_above_0 & ~above_0)),
    ]
    return Because(falls(old, new), premises)


def _by_halls_rule(s: State) -> Claims:
    """If all left nodes can be matched, a forest that no edge leaves has no free node."""
    first = getattr(s.head.entry, "last_maximum_matching", None)
    if first is None:
        return {}
    could, (matching, _, (left, right), _) = first.result, s.result
    all_can, free = always(~could.forest.left), _free(s.graph, matching)
    swaps = exists(y, could.matching & matching(z, y))
    premises = [
        known(pigeonhole(left, swaps)),
        z3.Implies(all_can, within(left, exists(y, could.matching & right))),
        within(right, exists(x, matching & left)),
        within(free, left),
        is_matching(matching),
        is_matching(could.matching),
    ]
    return {"all that can be matched are": Because(z3.Implies(all_can, always(~free)), premises)}


def _is_heaviest(s: State) -> Claims:
    matching, labels, forest, _ = s.result
    no_path = is_closed(residual_of(s.graph, s.graph.edges, matching), *forest)
    return {
        **_are_feasible(s, matching, labels),
        "the free nodes have the least label": _free_labels_are_least(s.graph, matching, labels),
        "with no rule on size, it is 0": within(
            s.any_size & _free(s.graph, matching), labels.left == 0
        ),
        "pairs lie in the forest or outside it": within(matching & forest.left, forest.right),
        **{name: z3.Or(s.any_size.term, claim) for name, claim in no_path.items()},
    }


MAXIMUM_WEIGHTED_MATCHING = Contract(
    maximum_weighted_matching,
    arguments={"graph": GRAPH, "prefer": PREFER, "any_size": False},
    requires=lambda s: is_bipartite(s.graph),
    result=Heaviest(PAIRS, Labels(table("left", x), table("right", y)), FOREST, 0),
    ensures=_is_heaviest,
    loops=[
        Loop(
            _invariant,
            _measure,
            ghosts=lambda s: {
                "seen": RIGHT.nothing(),
                "seen_at": table("at", y),
                "done": 0,
            },
            advance=_seen_next,
            lemmas=_the_forest_widens,
        )
    ],
    lemmas=_by_halls_rule,
    uses=[MAXIMUM_MATCHING],
)


@theorem(
    BY_INVARIANT,
    Break(initial_labels, "if all_get_matched:", "if True:"),
    Break(relabel, "labels.right + times", "labels.right - times"),
    Break(leaving_edges, "~forest.right", "forest.right"),
    Break(least_slack, "- graph.weights", "+ graph.weights"),
    Break(next_alpha, "min(alpha, room)", "alpha"),
    Break(maximum_weighted_matching, "relabel(labels, forest, alpha)", "labels"),
)
def the_hungarian_loop_ends_with_feasible_tight_labels() -> Iterator[Obligation]:
    """HUN-1, HUN-2, HUN-11, HUN-12, HUN-18: the labels start feasible and stay so, and the matching
    stays tight. Each phase matches a node, widens the forest or brings the free labels to 0, so the
    loop ends. The free nodes then have the least label."""
    return MAXIMUM_WEIGHTED_MATCHING.obligations()


SOLVE_ASSIGNMENT = Contract(
    AssignmentProposer.run,
    arguments={"self": PROPOSER, "graph": GRAPH, "settings": Settings(), "prefer": PREFER},
    requires=lambda s: is_bipartite(s.graph),
    result=None,
    ensures=lambda s: accepted("assignment", s.graph, s.settings, s.result),
    uses=[MAXIMUM_WEIGHTED_MATCHING],
)


@theorem(
    BY_INVARIANT,
    Break(AssignmentProposer.run, "found.labels.left - offset", "found.labels.left"),
    Break(AssignmentProposer.run, "-graph.weights", "graph.weights"),
)
def the_hungarian_answer_is_accepted() -> Iterator[Obligation]:
    """HUN-14, HUN-15, HUN-16: the matching, labels and cover that the loop ends with meet every
    condition of `assignment`, when maximising or minimising, with or without the rule on size."""
    return SOLVE_ASSIGNMENT.obligations()
