"""Assignments in which each node that is in no pair adds a price to the value."""

from collections.abc import Iterable, Iterator, Mapping

from refimpl.conditions.assignment import AssignmentCriteria, gain_of, total_weight
from refimpl.conditions.exact import Exactly
from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.layout import Layout
from refimpl.problems.answers import Claim
from refimpl.problems.bipartite import Assignment
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Rationals


def is_best_at_price(
    g: Graph[F], gain: F, price: F, chosen: F, labels: tuple[F, F]
) -> Iterator[Condition[F]]:
    """Matched or free, no node gains more than its label. Here each gains exactly that."""
    left, right = labels
    allowed = g.at_tail(left) + g.at_head(right)
    free_left, free_right = g.sum_out(chosen).equals(0), g.sum_in(chosen).equals(0)
    yield Condition("labels-cover-edges", Over.PAIRS, g.is_edge.implies(allowed >= gain))
    yield Condition("pairs-are-tight", Over.PAIRS, (chosen >= 1).implies(allowed <= gain))
    yield Condition("left-labels-cover-price", Over.LEFT, left >= price)
    yield Condition("right-labels-cover-price", Over.RIGHT, right >= price)
    yield Condition("free-left-labels-at-price", Over.LEFT, free_left.implies(left <= price))
    yield Condition("free-right-labels-at-price", Over.RIGHT, free_right.implies(right <= price))


class PriceCriteria(AssignmentCriteria):
    def layout(self, instance: Assignment, claim: Claim) -> Layout:
        layout, price = super().layout(instance, claim), Rationals.of([instance.price])
        return Layout(layout.graph, layout.fields | {"price": Exactly.of(price)})

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        gain, price = (gain_of(f[name], settings.minimize) for name in ("weight", "price"))
        return is_best_at_price(g, gain, price, f["amount"], (f["left_labels"], f["right_labels"]))

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        chosen, price = f["amount"], f["price"]
        on_left = g.total(g.sum_out(chosen).equals(0) * price, Over.LEFT)
        on_right = g.total(g.sum_in(chosen).equals(0) * price, Over.RIGHT)
        return total_weight(g, f["weight"], chosen) + on_left + on_right


CRITERIA = PriceCriteria()
