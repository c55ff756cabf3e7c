"""The witness search and explanations for an assignment with capacities."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from refimpl.certify.pairs import change_in_words, misused_pairs, weight_in_words
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Over
from refimpl.explicit.capacitated import capacitated
from refimpl.problems.answers import Witness, used_edges
from refimpl.problems.bipartite import Assignment
from refimpl.problems.errors import counted

Pair = tuple[int, int]


def explain(statement: FieldStatement[Assignment], violation: Violation) -> str:
    if violation.name == "pairs-count-once":
        return f"the pair {statement.place(violation)} is listed again, but a pair counts once"
    words = misused_pairs(statement, violation)
    if violation.over is Over.PAIRS:
        return words
    places = statement.instance.places[violation.over is Over.RIGHT][violation.index]
    return f"{words}, but it has {counted(int(places), 'place')}"


def search(statement: FieldStatement[Assignment]) -> Witness | str:
    """An optimum's witness fits every optimum. A worse answer differs from it by some gain."""
    instance, best = statement.instance, capacitated(statement.instance)
    given, wanted = ({(u, v) for u, v, _ in e} for e in (statement.edges, used_edges(best.claim)))
    exchanges = list(_exchanges(sorted(wanted - given), sorted(given - wanted), len(instance.left)))
    weights = {(u, v): weight for u, v, weight in instance.graph} if exchanges else {}

    def worth(exchange: list[Pair]) -> tuple[int, Fraction]:
        signs = [-1 if pair in given else 1 for pair in exchange]
        change = sum(sign * weights[pair] for sign, pair in zip(signs, exchange, strict=True))
        more = 0 if instance.any_size else sum(signs)
        return more, Fraction(-change if instance.minimize else change)

    exchange = max(exchanges, key=worth, default=[])
    more, gain = worth(exchange)
    if (more, gain) <= (0, 0):
        return best.witness or Witness()
    added, removed = ([p for p in exchange if (p in given) == was] for was in (False, True))
    effect = "gives one more pair" if more else weight_in_words(instance, gain)
    return f"{change_in_words(instance, added, removed)} {effect}"


def _exchanges(added: list[Pair], removed: list[Pair], lefts: int) -> Iterator[list[Pair]]:
    """A difference of two answers as alternating paths and cycles, each allowed by itself.

    An added pair leads from left to right, and a removed one back. Paths start where more lead out
    than in, so they change a node's load only towards that in the other answer.
    """
    onward: dict[int, list[tuple[int, Pair]]] = defaultdict(list)
    surplus: dict[int, int] = defaultdict(int)
    arcs = [(u, lefts + v, (u, v)) for u, v in added] + [(lefts + v, u, (u, v)) for u, v in removed]
    for tail, head, pair in arcs:
        onward[tail].append((head, pair))
        surplus[tail] += 1
        surplus[head] -= 1
    starts = [node for node, extra in surplus.items() for _ in range(extra)]
    for start in starts + list(onward):
        node, trail, seen_at = start, list[Pair](), {start: 0}
        while onward[node]:
            node, pair = onward[node].pop()
            trail.append(pair)
            if (at := seen_at.setdefault(node, len(trail))) < len(trail):
                yield trail[at:]
                del trail[at:]
                while len(seen_at) > at + 1:
                    seen_at.popitem()
        if trail:
            yield trail
