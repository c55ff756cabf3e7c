"""Words about lists of pairs, shared by the matching problems."""

import numpy as np

from refimpl.certify.judge import FieldTrial, InstanceT, used_edges
from refimpl.conditions.exact import Violation
from refimpl.conditions.fields import Over
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.problems.answers import Witness
from refimpl.problems.edges import mask
from refimpl.problems.errors import some
from refimpl.problems.instance import Instance


def misused_pairs(trial: FieldTrial[InstanceT], violation: Violation) -> str:
    """For a pair that is no edge, or a node in several pairs."""
    instance, pairs = trial.instance, used_edges(trial.claim)
    if violation.over is Over.PAIRS:
        return f"the pair {trial.place(violation)} is not an edge"
    at_tail, at_head = pairs.tails == violation.index, pairs.heads == violation.index
    touching = at_tail | at_head
    if instance.bipartite:
        touching = at_tail if violation.over is Over.LEFT else at_head
    listed = [instance.pair_label(u, v) for u, v, _ in pairs.take(touching)]
    times = "twice" if len(listed) == 2 else f"{len(listed)} times"
    return f"{trial.place(violation)} is used {times}: in {some(listed)}"


def displaced(mates: Mates, moves: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The pairs that must go to make room for these."""
    lefts = [u for u, _ in moves] + [mates.of_right[v] for _, v in moves if v != FREE]
    return [
        (u, mates.of_left[u]) for u in dict.fromkeys(lefts) if FREE not in (u, mates.of_left[u])
    ]


def exchange_in_words(instance: Instance, mates: Mates, moves: list[tuple[int, int]]) -> str:
    added = some([instance.pair_label(u, v) for u, v in moves if v != FREE], 12)
    removed = some([instance.pair_label(u, v) for u, v in displaced(mates, moves)], 12)
    if added and removed:
        return f"replacing {removed} by {added}"
    return f"adding {added}" if added else f"dropping {removed}"


def bottleneck(instance: Instance, witness: Witness, size: int) -> dict[str, object]:
    """If the smaller side is not fully matched, its nodes outside the cover break Hall's rule."""
    if "left_cover" not in witness.vectors or size == min(len(instance.left), len(instance.right)):
        return {}
    graph, side = instance.graph, "left" if len(instance.left) <= len(instance.right) else "right"
    ends = (graph.tails, instance.left), (graph.heads, instance.right)
    (near, near_nodes), (far, far_nodes) = ends if side == "left" else ends[::-1]
    crowded = ~witness.vectors[f"{side}_cover"].support
    neighbours = mask(far[np.flatnonzero(crowded[near])], len(far_nodes))
    nodes = {"nodes": near_nodes.among(crowded), "neighbours": far_nodes.among(neighbours)}
    return {"too_few_neighbours": {"side": side, **nodes}}
