"""A residual network with costs, in whole numbers, and the searches that run on it."""

import math
from collections import deque
from fractions import Fraction

import numpy as np

from refimpl.explicit.residual import Residual
from refimpl.problems.edges import Edges
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.numbers import Indices, Integers, Mask, Rationals, integers, wide_enough

NO_ARC = -1


def over_one_denominator(*vectors: Rationals) -> tuple[list[Integers], int]:
    """Their numerators, in a dtype that also holds the difference of any two."""
    unit = math.lcm(*(vector.denominator for vector in vectors))
    bound = 2 * max((vector.bound + 1) * (unit // vector.denominator) for vector in vectors)
    return [wide_enough(v.numerators, bound) * (unit // v.denominator) for v in vectors], unit


class Moves:
    """The ways to change a flow: more along an arc that has room, or less along one that can."""

    def __init__(self, instance: MinCostFlow, more: Mask, less: Mask) -> None:
        arcs, size = instance.listed, len(instance.nodes)
        forward, back = np.flatnonzero(more), np.flatnonzero(less)
        tails = np.concatenate((arcs.tails[forward], arcs.heads[back]))
        order = np.argsort(tails, kind="stable")
        costs = wide_enough(instance.costs.numerators, instance.costs.bound)
        self.instance, self.tails = instance, tails[order]
        self.arcs: Indices = np.concatenate((forward, back))[order]
        self.is_forward: Mask = order < len(forward)
        self._heads = np.concatenate((arcs.heads[forward], arcs.tails[back]))[order].tolist()
        self._costs = np.concatenate((costs[forward], -costs[back]))[order].tolist()
        self._starts = np.searchsorted(self.tails, np.arange(size + 1)).tolist()

    def cost(self, moves: list[int]) -> Fraction:
        return Fraction(sum(self._costs[move] for move in moves), self.instance.costs.denominator)

    def nodes_along(self, moves: list[int]) -> list[int]:
        return [int(self.tails[moves[0]]), *(self._heads[move] for move in moves)]

    def path_or_reach(self, source: int, sink: int) -> list[int] | Mask:
        """The moves of a path to the sink, or else the nodes that the source reaches."""
        came_by, queue = {source: NO_ARC}, [source]
        for node in queue:
            for move in range(self._starts[node], self._starts[node + 1]):
                if (head := self._heads[move]) not in came_by:
                    came_by[head] = move
                    queue.append(head)
        if sink in came_by:
            return self._traced(came_by, source, sink)
        return np.isin(np.arange(len(self.instance.nodes)), queue)

    def _traced(self, came_by: dict[int, int] | list[int], start: int, end: int) -> list[int]:
        moves = []
        while end != start:
            moves.append(came_by[end])
            end = int(self.tails[moves[-1]])
        return moves[::-1]

    def cycle_or_potentials(self) -> list[int] | Rationals:
        """The moves of a cycle of negative cost, or else the least cost of a path to each node.

        This is Bellman-Ford with Tarjan's subtree disassembly, which meets a cycle as it closes.
        """
        heads, costs, starts = self._heads, self._costs, self._starts
        size = len(starts) - 1
        distance, came_by, tree = [0] * size, [NO_ARC] * size, _Tree(size)
        queue, is_queued = deque(range(size)), [True] * size
        while queue:
            node = queue.popleft()
            is_queued[node], here = False, distance[node]
            for move in range(starts[node], starts[node + 1]) if tree.depth[node] else ():
                if here + costs[move] < distance[head := heads[move]]:
                    if not tree.hang(head, below=node):
                        return [*self._traced(came_by, head, node), move]
                    distance[head], came_by[head] = here + costs[move], move
                    if not is_queued[head]:
                        is_queued[head] = True
                        queue.append(head)
        return Rationals(integers(distance), self.instance.costs.denominator)


class _Tree:
    """The tree of cheapest paths, as a ring in preorder. A node outside it has depth 0."""

    def __init__(self, size: int) -> None:
        self.depth = [1] * size + [0]
        self._next = [*range(1, size + 1), 0]
        self._previous = [size, *range(size)]

    def hang(self, node: int, below: int) -> bool:
        """Drop the node's descendants, whose distances must fall again. False on a cycle."""
        depth, after, before = self.depth, self._next, self._previous
        if node == below:
            return False
        if level := depth[node]:
            rest = after[node]
            while depth[rest] > level:
                if rest == below:
                    return False
                depth[rest], rest = 0, after[rest]
            after[before[node]], before[rest] = rest, before[node]
        depth[node], before[node], after[node] = depth[below] + 1, below, after[below]
        before[after[node]] = after[below] = node
        return True


class Shifted:
    """An instance in whole numbers, with each arc's lower bound already sent."""

    def __init__(self, instance: MinCostFlow) -> None:
        arcs, self.instance = instance.listed, instance
        (capacities, lowers, supplies), self.unit = over_one_denominator(
            arcs.weights, instance.lowers, instance.supplies
        )
        self.lowers: list[int] = lowers.tolist()
        self.excess: list[int] = supplies.tolist()
        for tail, head, lower in Edges.of(arcs.tails, arcs.heads, Rationals(lowers)):
            self.excess[tail] -= int(lower)
            self.excess[head] += int(lower)
        rooms = Rationals(np.where(arcs.unlimited, 0, capacities - lowers))
        # If there is an optimum, there is one in which no arc carries this much.
        self.plenty = 2 * (int(rooms.total()) + sum(map(abs, self.excess))) + 1
        limited = wide_enough(rooms.numerators, self.plenty).copy()
        limited[arcs.unlimited] = self.plenty
        self.network = Residual(
            Edges.of(arcs.tails, arcs.heads, Rationals(limited)), len(instance.nodes)
        )

    def amounts(self) -> Rationals:
        above = self.network.room[1::2]
        flow = [lower + more for lower, more in zip(self.lowers, above, strict=True)]
        return Rationals(integers(flow), self.unit)
