"""Semi-matchings, and the levels that prove one best for every convex cost of the loads."""

from collections.abc import Iterable, Iterator, Mapping

from refimpl.conditions.criteria import Optimum
from refimpl.conditions.field_criteria import FieldCriteria, FieldStatement
from refimpl.conditions.fields import Condition, F, Graph, Measurable, Over
from refimpl.conditions.pairs import pairs_are_edges
from refimpl.conditions.witness import (
    RIGHT_NUMBERS,
    Part,
)
from refimpl.problems.bipartite import SemiMatching
from refimpl.problems.instance import Settings


def is_semi_matching(g: Graph[F], chosen: F) -> Iterator[Condition[F]]:
    """SEM-7 (eq. 3.5): every task is on exactly one of its machines."""
    yield pairs_are_edges(g, chosen)
    yield Condition("task-placed-once", Over.LEFT, g.sum_out(chosen).equals(1))


def is_balanced(g: Graph[F], chosen: F, levels: F) -> Iterator[Condition[F]]:
    """SEM-8: each load is its machine's level or one more, and no task could move to a lower level.

    For a convex cost f, the price f(level + 1) - f(level) of a machine is then a dual solution.
    """
    load, level = g.sum_in(chosen), g.at_head(levels)
    own_level = g.sum_out(level * chosen)
    yield Condition("load-fits-level", Over.RIGHT, load.equals(levels) | load.equals(levels + 1))
    yield Condition("no-lower-level", Over.PAIRS, g.is_edge.implies(g.at_tail(own_level) <= level))


def twice_the_cost(g: Graph[F], chosen: F) -> F:
    """SEM-7 (eq. 3.4): a machine with load k finishes its tasks at times 1 + 2 + ... + k."""
    load = g.sum_in(chosen)
    return g.total(load * (load + 1), Over.RIGHT)


class SemiMatchingCriteria(FieldCriteria[SemiMatching]):
    kind = SemiMatching
    value_divisor = 2

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        return {"levels": RIGHT_NUMBERS}

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        return is_semi_matching(g, f["amount"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        return is_balanced(g, f["amount"], f["levels"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return twice_the_cost(g, f["amount"])

    def may_be_rounding(self, statement: FieldStatement[SemiMatching], optimum: Optimum) -> bool:
        return True

    def details(
        self, statement: FieldStatement[SemiMatching], optimum: Optimum
    ) -> dict[str, object]:
        load = statement.layout.graph.sum_in(statement.layout.fields["amount"]).numerators.tolist()
        return {"loads": [list(row) for row in zip(statement.instance.right, load, strict=True)]}

    def figures(self, g: Measurable[F], f: Mapping[str, F]) -> dict[str, object]:
        load = g.sum_in(f["amount"])
        machines, tasks, squares = (
            g.sum_of(field, Over.RIGHT) for field in (load >= 0, load, load * load)
        )
        return {
            "cost": (squares + tasks) / 2,
            "makespan": int(g.greatest_of(load, Over.RIGHT)),
            "variance": (squares * machines - tasks**2) / (machines or 1) ** 2,
        }


CRITERIA = SemiMatchingCriteria()
