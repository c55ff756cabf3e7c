"""Right answers are not accused: a refutation rests on these, where a certificate does not."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import z3

from proofs.definitions import finishing_times
from proofs.theorem import Break, Obligation, theorem
from proofs.unknowns import Unknowns
from refimpl.conditions import assignment, flows, matching
from refimpl.conditions.registry import criteria_of
from refimpl.problems.instance import Settings


def _fits_an_equal_rival(problem: str, size: int, settings: Settings) -> Obligation:
    u = Unknowns()
    criteria: Any = criteria_of(problem)
    if problem == "max-flow":
        (g, ours), amounts = u.network(size), u.numbers
    else:
        g, amounts = u.bipartite_graph(size, size), u.truths
        ours = {"weight": u.numbers("weight", size**2)}
    ours["amount"] = amounts("chosen", size**2)
    accepted, witness = u.accepted(problem, g, ours, settings)
    theirs = ours | witness | {"amount": amounts("rival", size**2)}
    ties = [u.numbers_of(criteria.value(g, ours) - criteria.value(g, theirs))[0] == 0]
    if problem == "semi-matching":  # its value is not linear, but `bounded.py` shows it to be this
        costs = [finishing_times(u.truths_of(f["amount"]), g) for f in (ours, theirs)]
        ties = [costs[0] == costs[1]]
    if problem == "assignment" and not settings.any_size:
        ties += u.truths_of(
            matching.size(g, ours["amount"]).equals(matching.size(g, theirs["amount"]))
        )
    differs = z3.Not(z3.And(u.truths_of(ours["amount"].equals(theirs["amount"]))))
    hypotheses = [*accepted, *u.holding(g, criteria.feasible(g, theirs)), *ties]
    return Obligation(
        hypotheses, z3.And(u.holding(g, criteria.proved(g, theirs, settings))), (differs,)
    )


@theorem(
    "up to 3 by 3, or 4 nodes; all real weights",
    Break(assignment.is_heaviest, "left_labels >= 0", "left_labels >= g.sum_out(chosen)"),
    Break(flows.fills_cut, "leaves(g, ~inside)", "(~g.at_tail(inside))"),
)
def one_witness_fits_every_optimum() -> Iterator[Obligation]:
    """HUN-15, HUN-16, SEM-8, FLO-13: a feasible answer that ties with an accepted one meets the
    conditions under the same witness."""
    yield _fits_an_equal_rival("max-flow", 4, Settings())
    for minimize, any_size in product([False, True], repeat=2):
        yield _fits_an_equal_rival("assignment", 3, Settings(minimize, any_size))
    for problem in ("matching", "semi-matching"):
        yield _fits_an_equal_rival(problem, 3, Settings())
