"""A maximal matching: take each edge whose ends are still free."""

from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.edges import Edges
from refimpl.problems.undirected import MaximalMatching


def greedy(instance: MaximalMatching) -> Solution:
    mates = [FREE] * len(instance.nodes)
    taken: set[int] = set()
    for u, v, _ in instance.graph.scaled_triples():
        if u != v and u not in taken and v not in taken:
            mates[u] = v
            taken.update((u, v))
    return Solution(Claim(Edges.pairing(mates)))
