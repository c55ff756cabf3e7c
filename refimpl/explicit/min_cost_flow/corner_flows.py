"""Minimum-cost flow by brute force, for tiny networks only.

If there is a feasible flow, or a best one, there is one in which the arcs that are at neither
bound form a forest. The other arcs then settle what those carry.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from refimpl.explicit.brute_force import require_few
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.edges import Edges
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.amounts import rows_of
from refimpl.problems.numbers import Exact, Rationals


class _Network:
    def __init__(self, instance: MinCostFlow) -> None:
        self.ends = [(u, v) for u, v, _ in instance.listed]
        self.lowers, self.costs = instance.lowers.tolist(), instance.costs.tolist()
        self.capacities = [capacity for _, _, capacity in instance.edges]
        self.supplies, self.terminals = instance.supplies.tolist(), instance.terminals

    def outflows(self, flow: Sequence[Exact | None]) -> list[Exact]:
        sent: list[Exact] = [0] * len(self.supplies)
        for (u, v), amount in zip(self.ends, flow, strict=True):
            sent[u] += amount or 0
            sent[v] -= amount or 0
        return sent

    def sends(self, flow: Sequence[Exact], supplies: Sequence[Exact]) -> bool:
        sent = self.outflows(flow)
        return all(
            sent[v] == supply for v, supply in enumerate(supplies) if v not in self.terminals
        )

    def rank(self, flow: Sequence[Exact]) -> tuple[Exact, Exact]:
        """The less, the better."""
        sent = self.outflows(flow)[self.terminals[0]] if self.terminals else 0
        return -sent, sum(cost * amount for cost, amount in zip(self.costs, flow, strict=True))

    def corners(self) -> Iterator[list[Exact]]:
        choices: list[list[Exact | None]] = [
            [None, lower] if isinstance(capacity, float) else [None, *{lower, capacity}]
            for lower, capacity in zip(self.lowers, self.capacities, strict=True)
        ]
        require_few([len(some) for some in choices] + [10])  # each takes ten times the usual work
        for choice in product(*choices):
            flow = self._settled(list(choice))
            bounds = zip(self.lowers, flow, self.capacities, strict=True)
            if all(low <= f <= high for low, f, high in bounds) and self.sends(flow, self.supplies):
                yield flow

    def _settled(self, flow: list[Exact | None]) -> list[Exact]:
        """A node with one open arc says what that arc carries. Any that stay open carry 0."""
        while True:
            still_open = [arc for arc, amount in enumerate(flow) if amount is None]
            degree = Counter(end for arc in still_open for end in self.ends[arc])
            leaves = [v for v, count in degree.items() if count == 1 and v not in self.terminals]
            if not leaves:
                return [amount or 0 for amount in flow]
            [arc] = [arc for arc in still_open if leaves[0] in self.ends[arc]]
            lacking = self.supplies[leaves[0]] - self.outflows(flow)[leaves[0]]
            flow[arc] = lacking if self.ends[arc][0] == leaves[0] else -lacking

    def gains_without_end(self) -> bool:
        choices = [(0, 1) if capacity == math.inf else (0,) for capacity in self.capacities]
        nothing = [0] * len(self.supplies)
        return any(self.sends(c, nothing) and self.rank(c) < (0, 0) for c in product(*choices))


def brute_force(instance: MinCostFlow) -> Solution:
    network = _Network(instance)
    best = min(network.corners(), key=network.rank, default=None)
    if best is None:
        return Solution(Claim(Edges.pairing([]), infeasible=True))
    if network.gains_without_end():
        return Solution(Claim(Edges.pairing([]), unbounded=True))
    return Solution(Claim(rows_of(instance, Rationals.of(best))))
