"""A price for staying unmatched, for solvers and searches that know of none.

A pair saves the price of its two ends, so they get the weights less twice the price. The kernel
then judges what they find on the instance as it was given.
"""

from refimpl.conditions.exact import Exactly
from refimpl.problems.answers import Witness
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Entries
from refimpl.problems.instance import Settings, by_number
from refimpl.problems.numbers import Exact, Rationals


def _plus(numbers: Rationals, amount: Exact) -> Rationals:
    total = Exactly.of(numbers) + Exactly.of(Rationals.of([amount]))
    return Rationals(total.numerators, total.denominator)


def without_price(instance: Assignment) -> Assignment:
    graph = instance.graph
    weights = _plus(graph.weights, -2 * instance.price)
    entries = Entries(graph.tails, graph.heads, weights, graph.unlimited.astype("int8"))
    settings = Settings(instance.minimize, any_size=True)
    return Assignment(instance.left, instance.right, entries, settings, by_number)


def with_price(instance: Assignment, witness: Witness) -> Witness:
    """Labels that were found without the price, with each node's share of it put back."""
    gain = instance.price * (-1 if instance.minimize else 1)
    sides = "left_labels", "right_labels"
    return Witness({side: _plus(witness.vectors[side], gain) for side in sides})
