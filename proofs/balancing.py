"""The semi-matching algorithm ends with a best semi-matching, on graphs of any size.

The ghost `price` is a dual solution. It is the ceiling on each machine that a waiting task can
reach, and stays where it was once no waiting task can.
"""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.finite import count_over, first_member, known
from proofs.first_order import Quantity, always, somewhere, table, within
from proofs.judging import accepted
from proofs.largest import GRAPH, is_bipartite
from proofs.layering import (
    BY_INVARIANT,
    DIRECT_MATCHING,
    LAYERED_NETWORK,
    PAIRS,
    PREFER,
    is_entered_from_below,
    one_per_left_node,
)
from proofs.paths import Because, Claims
from proofs.theorem import Break, Obligation, theorem
from proofs.tracing import AUGMENT
from refimpl.certify.semi_matching import PROPOSER, SemiMatchingProposer
from refimpl.papers.semi_matching import (
    Balanced,
    initial_matching,
    levels,
    lightest_machines,
    loads,
    optimal_semi_matching,
    raised_ceiling,
)
from refimpl.problems.instance import Settings
from refimpl.relations.relation import exists
from refimpl.relations.table import ite
from refimpl.relations.variables import x, y, z

_ON_MACHINES = table("price", y)


def _can_be_solved(s: State) -> Claims:
    every_task = within(s.graph.left, exists(y, s.graph.edges))
    return {**is_bipartite(s.graph), "every task has an edge": every_task}


def _moves(graph: Any, matching: Any) -> Any:
    """Some task on machine y could move to machine z."""
    return exists(x, matching & graph.edges(x, z))


def _is_priced(graph: Any, matching: Any, price: Any) -> Claims:
    load = count_over(x, matching)
    return {
        "tasks are on their own machines": within(matching, graph.edges),
        "a task is on one at most": one_per_left_node(matching),
        "a load is the price or one more": within(
            graph.right, (price <= load) & (load <= price + 1)
        ),
        "no task can move to a lower price": within(_moves(graph, matching), price <= price(z)),
    }


def _waiting(s: State) -> Any:
    return s.graph.left & ~exists(y, s.matching)


def _invariant(s: State) -> Claims:
    return {
        **_is_priced(s.graph, s.matching, s.price),
        "the phases are counted": always(s.phases == s.flips),
        "no price is above the ceiling": always(s.price <= s.ceiling),
        "a waiting task's machines are at the ceiling": within(
            _waiting(s) & s.graph.edges, s.price == s.ceiling
        ),
    }


def _repriced(before: State, after: State) -> dict[str, Any]:
    return {
        "price": ite(after.network.right, after.ceiling, before.price),
        "flips": before.flips + after.network.meets_target,
    }


def _reached_are_at_the_ceiling(before: State, after: State) -> Claims:
    reached, at_ceiling = after.network.right, before.price == before.ceiling
    premises = [
        known(first_member(reached & ~at_ceiling, after.depth)),
        is_entered_from_below(after.residual, reached, after.depth),
        *_invariant(before).values(),
    ]
    return {"the search stays at the ceiling": Because(within(reached, at_ceiling), premises)}


OPTIMAL_SEMI_MATCHING = Contract(
    optimal_semi_matching,
    arguments={"graph": GRAPH, "prefer": PREFER},
    requires=_can_be_solved,
    result=Balanced(PAIRS, 0),
    ensures=lambda s: {
        **_is_priced(s.graph, s.result.matching, s.price),
        "no task waits": within(s.graph.left, exists(y, s.result.matching)),
    },
    shows={"price": _ON_MACHINES},
    loops=[
        Loop(
            _invariant,
            measure=lambda s: [_waiting(s), count_over(x, s.matching) > s.ceiling],
            ghosts=lambda s: {"price": Quantity(z3.IntVal(0), [y]), "flips": 0},
            advance=_repriced,
            lemmas=_reached_are_at_the_ceiling,
        )
    ],
    uses=[DIRECT_MATCHING, LAYERED_NETWORK, AUGMENT],
)


@theorem(
    BY_INVARIANT,
    Break(initial_matching, "direct_matching(graph.edges, prefer)", "graph.edges"),
    Break(loads, ".sum_over(x)", ".sum_over(x) + 1"),
    Break(lightest_machines, "<= ceiling", "<= ceiling + 1"),
    Break(raised_ceiling, "minimum(reached)", "minimum(reached) + 1"),
    Break(optimal_semi_matching, "augment(residual, network, prefer)", "matching"),
)
def the_semi_matching_loop_ends_balanced() -> Iterator[Obligation]:
    """SEM-1, SEM-2, SEM-3, SEM-4, SEM-5: there are always prices within one of the loads, under
    which no placed task can move to a cheaper machine. Each turn places a task or lifts the ceiling
    to some machine's load, so the loop ends, and then no task waits."""
    return OPTIMAL_SEMI_MATCHING.obligations()


def _ranked_so_far(s: State, pending: Any) -> Claims:
    """A machine that can pass a task to a ranked one is ranked, or else `pending`."""
    ranked, level = s.graph.right & ~s.unranked, s.level
    in_order = (ranked & (level <= level(z))) | pending
    return {
        "only machines are ranked": within(s.unranked, s.graph.right),
        "the rest have no level yet": within(s.unranked, level == 0),
        "a level lies between price and load": within(
            ranked, (s.price <= level) & (level <= s.load)
        ),
        "the lowest levels come first": within(ranked(z) & s.unranked, level(z) <= s.load),
        "no task can move to a lower level": within(
            _moves(s.graph, s.matching) & ranked(z), in_order
        ),
    }


def _spreading(s: State) -> Claims:
    ranked = s.graph.right & ~s.unranked
    return {
        **_ranked_so_far(s, s.frontier & (s.level(z) == s.least)),
        "the frontier is unranked, and priced low enough": within(
            s.frontier, s.unranked & (s.price <= s.least)
        ),
        "this level is the least load left": within(s.unranked, s.least <= s.load),
        "and the highest so far": within(ranked, s.level <= s.least),
        "a ranked machine stays so": within(s.unranked, s.entry.unranked),
        "this level gets a machine": z3.Or(
            somewhere(s.frontier), somewhere(s.entry.unranked & ~s.unranked)
        ),
    }


LEVELS = Contract(
    levels,
    arguments={"graph": GRAPH, "matching": PAIRS, "price": _ON_MACHINES},
    requires=lambda s: {**is_bipartite(s.graph), **_is_priced(s.graph, s.matching, s.price)},
    result=_ON_MACHINES,
    ensures=lambda s: _is_priced(s.graph, s.matching, s.result),
    loops=[
        Loop(lambda s: _ranked_so_far(s, s.unranked.nothing()), measure=lambda s: [s.unranked]),
        Loop(_spreading, measure=lambda s: [s.unranked]),
    ],
)

SOLVE_SEMI_MATCHING = Contract(
    SemiMatchingProposer.run,
    arguments={"self": PROPOSER, "graph": GRAPH, "settings": Settings(), "prefer": PREFER},
    requires=_can_be_solved,
    result=None,
    ensures=lambda s: accepted("semi-matching", s.graph, s.settings, s.result),
    uses=[OPTIMAL_SEMI_MATCHING, LEVELS],
)


@theorem(
    BY_INVARIANT,
    Break(levels, "load.minimum", "load.maximum"),
    Break(levels, "& matching) & unranked", "& matching) & frontier.nothing()"),
)
def the_semi_matching_and_its_levels_are_accepted() -> Iterator[Obligation]:
    """SEM-6, SEM-7, SEM-8: the search for levels ends, and with them the algorithm's answer meets
    every condition of `semi-matching`."""
    yield from LEVELS.obligations()
    yield from SOLVE_SEMI_MATCHING.obligations()
