"""Words about lists of pairs, shared by the matching problems."""

from refimpl.conditions.criteria import InstanceT
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Over
from refimpl.explicit.hopcroft_karp import FREE, Mates
from refimpl.problems.errors import some
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact, show


def misused_pairs(statement: FieldStatement[InstanceT], violation: Violation) -> str:
    """For a pair that is no edge, or a node in several pairs."""
    instance, pairs = statement.instance, statement.edges
    if violation.over is Over.PAIRS:
        return f"the pair {statement.place(violation)} is not an edge"
    at_tail, at_head = pairs.tails == violation.index, pairs.heads == violation.index
    touching = at_tail | at_head
    if instance.bipartite:
        touching = at_tail if violation.over is Over.LEFT else at_head
    elif (at_tail & at_head).any():
        loop = instance.pair_label(violation.index, violation.index)
        return f"{loop} is a loop, which is never a pair"
    listed = [instance.pair_label(u, v) for u, v, _ in pairs.take(touching)]
    times = {1: "once", 2: "twice"}.get(len(listed), f"{len(listed)} times")
    return f"{statement.place(violation)} is used {times}: in {some(listed)}"


def displaced(mates: Mates, moves: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The pairs that must go to make room for these."""
    lefts = [u for u, _ in moves] + [mates.of_right[v] for _, v in moves if v != FREE]
    return [
        (u, mates.of_left[u]) for u in dict.fromkeys(lefts) if FREE not in (u, mates.of_left[u])
    ]


def exchange_in_words(instance: Instance, mates: Mates, moves: list[tuple[int, int]]) -> str:
    new = [(u, v) for u, v in moves if v != FREE]
    return change_in_words(instance, new, displaced(mates, moves))


def weight_in_words(instance: Instance, change: Exact) -> str:
    """Of a change for the better."""
    way = "lowers" if instance.settings.minimize else "raises"
    total = "weight" if instance.settings.unmatched is None else "value"
    return f"{way} the {total} by {show(max(change, -change))}"


def change_in_words(
    instance: Instance, new: list[tuple[int, int]], old: list[tuple[int, int]]
) -> str:
    added, removed = (some([instance.pair_label(*p) for p in pairs], 12) for pairs in (new, old))
    if added and removed:
        return f"replacing {removed} by {added}"
    return f"adding {added}" if added else f"dropping {removed}"
