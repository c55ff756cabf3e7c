"""Passing a small cut tree with one maximum flow, which is quicker than one for each tree edge.

The network has a copy of the graph for each tree edge. A common source feeds the edge's tail in
that copy, and its head feeds a common sink. The copies' sides then make a minimum cut only if each
is a minimum cut between its edge's ends.
"""

from fractions import Fraction

import numpy as np

from refimpl.conditions.tolerance import relative_error
from refimpl.explicit.dinic import dinic
from refimpl.kernel.verdicts import Candidate
from refimpl.problems.answers import Answer, Claim, StrayNodeError, Witness, claim_of
from refimpl.problems.edges import Edges, Entries
from refimpl.problems.instance import Instance, Settings, by_number
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Mask, Rationals
from refimpl.problems.trees import Forest

_MOST_EDGES = 5000  # in all the copies; past it, separate flows are as quick


def is_plainly_right(instance: Instance, answer: Answer, tolerance: Fraction | None) -> bool:
    """False says nothing: the tree must then be judged in full."""
    try:
        tree = claim_of(instance, answer).edges
    except StrayNodeError:
        return False
    size, graph = len(instance.left), instance.graph
    if tree is None or answer.keys() - {"tree", "value"} or size * len(graph) > _MOST_EDGES:
        return False
    forest, arcs = Forest(tree, size), graph.both_ways()
    if not 0 < len(tree) == size - 1 or forest.closing_edge() is not None:
        return False
    sides = np.array([forest.side(edge) for edge in range(len(tree))])
    edge_crossed, leaving = np.nonzero(sides[:, arcs.tails] & ~sides[:, arcs.heads])
    cuts = arcs.weights.take(leaving).added_by(edge_crossed, len(tree))
    numbers = list(zip(tree.weights.tolist(), cuts.tolist(), strict=True))
    numbers += [] if answer.value is None else [(answer.value, cuts.total())]
    return all(
        said == cut or relative_error(said - cut, cut, graph.weights) <= (tolerance or 0)
        for said, cut in numbers
    ) and _is_minimum(_side_by_side(arcs, tree, cuts), sides, cuts.total())


def _side_by_side(arcs: Edges, tree: Edges, cuts: Rationals) -> MaxFlow:
    size, copies = len(tree) + 1, len(tree)
    firsts, source, sink = size * np.arange(copies), size * copies, size * copies + 1
    tails = np.add.outer(firsts, arcs.tails).ravel(), np.full(copies, source), firsts + tree.heads
    heads = np.add.outer(firsts, arcs.heads).ravel(), firsts + tree.tails, np.full(copies, sink)
    room = np.concatenate([*[arcs.weights.numerators] * copies, cuts.numerators, cuts.numerators])
    capacities, nodes = Rationals(room, cuts.denominator), Nodes(range(sink + 1))
    entries = Entries(
        np.concatenate(tails), np.concatenate(heads), capacities, np.zeros(len(room), np.int8)
    )
    return MaxFlow(nodes, nodes, entries, Settings(source=source, sink=sink), by_number)


def _is_minimum(network: MaxFlow, sides: Mask, value: Fraction) -> bool:
    cut = Rationals.marking(np.append(sides, [True, False]))
    candidate = Candidate(network, Claim(dinic(network).claim.edges, value=value))
    return candidate.prove(Witness({"cut": cut})) is None
