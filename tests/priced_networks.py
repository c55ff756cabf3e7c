"""Drawn instances of minimum-cost flow, with every oddity that the problem allows."""

import math
from fractions import Fraction

from refimpl import MinCostFlow


def priced_network(random, most_nodes=4, most_arcs=5, names=None, *, is_whole=False):
    """Most are feasible, since the supplies are those of a hidden flow."""
    names = names or list(range(random.randint(1, most_nodes)))
    scales = [1, 1, 1] if is_whole else [1, 1, 1, Fraction(1, 3), Fraction(1, 10), 2**70]
    unit, price = random.choice(scales), random.choice(scales)
    has_terminals = len(names) > 1 and random.random() < 0.3
    least_cost, endless = random.choice([0, -2, -6]), random.choice([0, 0.2, 0.6])
    bounded_below = random.choice([0, 0.15 if has_terminals else 0.5])
    arcs, supplies = [], dict.fromkeys(names, 0)
    for _ in range(random.randint(0, most_arcs)):
        u, v = random.choice(names), random.choice(names)
        lower = random.randint(-3, 2) if random.random() < bounded_below else 0
        capacity = lower + random.randint(0, 4)
        hidden = random.randint(lower, capacity + (random.random() < 0.1)) * unit
        supplies[u] += hidden
        supplies[v] -= hidden
        limit = math.inf if random.random() < endless else capacity * unit
        arcs.append((u, v, limit, random.randint(least_cost, 6) * price, lower * unit))
    if has_terminals:
        return MinCostFlow.from_edges(arcs, source=names[0], sink=names[1], nodes=names)
    if random.random() < 0.08:
        supplies[names[0]] += random.choice([-1, 1])
    return MinCostFlow.from_edges(arcs, supplies, nodes=names)
