"""Goldberg and Kennedy's CSA: "An efficient cost scaling algorithm for the assignment problem".

Each right node has a price, and an edge's net cost is its cost plus that price. A perfect matching
is epsilon-optimal if each left node's pair nets at most epsilon more than its best edge. It then
costs at most n * epsilon more than the optimum. Costs are multiplied by n + 1, so epsilon = 1 is
exact. This is their CSA-B: active nodes wait on a stack, and there is no heuristic.
"""

from refimpl.explicit.hopcroft_karp import FREE, hopcroft_karp
from refimpl.problems.answers import Claim, Solution, used_edges
from refimpl.problems.bipartite import Assignment
from refimpl.problems.edges import Edges

SCALE_FACTOR = 10  # their alpha

Rows = list[list[tuple[int, int]]]  # for each left node, (right node, cost)


class CostScaling:
    """The cheapest perfect matching of a graph that has one."""

    def __init__(self, rows: Rows) -> None:
        self.rows = [[(v, cost * (len(rows) + 1)) for v, cost in row] for row in rows]
        costs = [cost for row in self.rows for _, cost in row]
        self.spread = max(costs, default=0) - min(costs, default=0)
        self.price, self.mate = [0] * len(rows), [FREE] * len(rows)  # of the right nodes
        self.refines = self.double_pushes = 0

    def run(self) -> None:
        epsilon = self.spread  # with no prices, any perfect matching is this close
        while epsilon > 1 or not self.refines:
            epsilon = max(epsilon // SCALE_FACTOR, 1)
            self.refine(epsilon)

    def refine(self, epsilon: int) -> None:
        """Keep the prices, drop the pairs, and match every left node anew."""
        self.mate = [FREE] * len(self.rows)
        active = list(range(len(self.rows)))
        while active:
            displaced = self.double_push(active.pop(), epsilon)
            if displaced != FREE:
                active.append(displaced)
        self.refines += 1

    def double_push(self, u: int, epsilon: int) -> int:
        """Match u by its best edge, and raise that price until it is epsilon worse than the next.

        Gives the left node that loses its mate.
        """
        row, price = self.rows[u], self.price
        best, least = row[0][0], row[0][1] + price[row[0][0]]
        second = row[1][1] + price[row[1][0]] if len(row) > 1 else least + self.spread
        for v, cost in row[1:]:
            net = cost + price[v]
            if net < least:
                best, least, second = v, net, least
            elif net < second:
                second = net
        price[best] += second - least + epsilon
        displaced, self.mate[best] = self.mate[best], u
        self.double_pushes += 1
        return displaced


def _beside_its_mirror(rows: Rows, rights: int, free_cost: int) -> Rows:
    """The graph and its mirror image, in which a node stays free by pairing with its own image.

    This always has a perfect matching, and the cheapest is a best matching of each half.
    """
    mirrored: Rows = [[(v, free_cost)] for v in range(rights)]
    for u, row in enumerate(rows):
        for v, cost in row:
            mirrored[v].append((rights + u, cost))
    return [[*row, (rights + u, free_cost)] for u, row in enumerate(rows)] + mirrored


def _has_perfect_matching(instance: Assignment) -> bool:
    size = len(instance.left)
    if size != len(instance.right):
        return False
    return len(instance.graph) == size**2 or len(used_edges(hopcroft_karp(instance).claim)) == size


def cost_scaling(instance: Assignment) -> Solution:
    """Prices that are within epsilon are no exact labels, so this gives the pairs alone."""
    lefts, rights = len(instance.left), len(instance.right)
    rows: Rows = [[] for _ in range(lefts)]
    for u, v, weight in instance.graph.scaled_triples():
        rows[u].append((v, weight if instance.minimize else -weight))
    if instance.any_size:
        rows = _beside_its_mirror(rows, rights, 0)
    elif not _has_perfect_matching(instance):  # one pair more must outweigh any choice of pairs
        dearest = 2 * min(lefts, rights) * instance.graph.weights.bound + 1
        rows = _beside_its_mirror(rows, rights, dearest)
    scaling = CostScaling(rows)
    scaling.run()
    mates = [FREE] * lefts
    for v, u in enumerate(scaling.mate[:rights]):
        if u < lefts:
            mates[u] = v
    work: dict[str, int | str] = {
        "refines": scaling.refines,
        "double_pushes": scaling.double_pushes,
    }
    return Solution(Claim(Edges.pairing(mates)), None, work)
