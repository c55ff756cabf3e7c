"""The checks along a function's paths, as obligations: one for each named claim."""

from collections.abc import Iterable, Iterator

import z3

from proofs.first_order import at_most
from proofs.paths import Check
from proofs.theorem import Obligation


class Goal(Obligation):
    """The claims of one check share their hypotheses, so one example serves them all."""

    name: str
    is_first: bool

    def outcome(self) -> str:
        if self.is_first:
            return super().outcome()
        found = self.solver(z3.Not(self.goal)).check()
        return "proved" if found == z3.unsat else "failed" if found == z3.sat else "unknown"


def goals_of(checks: list[Check], expected: Iterable[str], nodes: int) -> Iterator[Obligation]:
    for check in checks:
        for number, (name, claim) in enumerate(check.claims.items()):
            goal = Goal(check.facts, claim, (at_most(nodes), *check.small))
            goal.name, goal.is_first = f"{check.where}: {name}", number == 0
            yield goal
    for where in sorted(set(expected) - {check.where for check in checks}):
        goal = Goal([], z3.BoolVal(False))
        goal.name, goal.is_first = f"{where}: some path gets here", False
        yield goal
