"""Making a failing graph smaller, one change at a time, while it still fails.

Hypothesis shrinks its choices; this shrinks the graph itself, and can count what a hang costs.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product

from refimpl.audit.promises import Promises
from refimpl.audit.sketch import Sketch
from refimpl.problems.numbers import Exact

Change = Callable[[Sketch], Iterator[Sketch]]


def _one_piece(sketch: Sketch) -> Iterator[Sketch]:
    """Each part of the graph that hangs together without the source and the sink."""
    offset = sketch.left if sketch.kind.bipartite else 0
    piece = {node: {node} for node in range(offset + sketch.right)}
    for u, v, _ in sketch.edges:
        if u not in sketch.terminals and v not in sketch.terminals:
            joined = piece[u] | piece[offset + v]
            piece.update(dict.fromkeys(joined, joined))
    for node, members in piece.items():
        if node == min(members):
            kept = sorted(members.union(sketch.terminals))
            left = [u for u in kept if u < sketch.left]
            yield sketch.keeping(left, [v - offset for v in kept if v >= offset])


def _without_nodes(sketch: Sketch) -> Iterator[Sketch]:
    def all_but(size: int, node: int | None) -> list[int]:
        return [other for other in range(size) if other != node]

    left, right = range(sketch.left), range(sketch.right)
    removals: list[tuple[int | None, int | None]] = [
        (u, u) for u in left if u not in sketch.terminals
    ]
    if sketch.kind.bipartite:
        removals = [*product(left, [None]), *product([None], right), *product(left, right)]
    for u, v in removals:
        yield sketch.keeping(all_but(sketch.left, u), all_but(sketch.right, v))


def _without_edges(sketch: Sketch) -> Iterator[Sketch]:
    span = len(sketch.edges)
    while span:
        for start in range(0, len(sketch.edges), span):
            yield sketch.with_edges(sketch.edges[:start] + sketch.edges[start + span :])
        span //= 2


def _contracted(sketch: Sketch) -> Iterator[Sketch]:
    """Shorten a path by merging the ends of an edge."""
    for u, v, _ in () if sketch.kind.bipartite else sketch.edges:
        gone, kept = (u, v) if v in sketch.terminals else (v, u)
        if gone != kept and gone not in sketch.terminals:
            rest = ((a, b, w) for a, b, w in sketch.edges if {a, b} != {u, v})
            moved = ((kept if a == gone else a, kept if b == gone else b, w) for a, b, w in rest)
            nodes = [node for node in range(sketch.left) if node != gone]
            yield sketch.with_edges(moved).keeping(nodes, nodes)


def _plainer(sketch: Sketch) -> Iterator[Sketch]:
    yield sketch.with_edges(sorted(sketch.edges))
    sizes = sorted({0, *(max(w, -w) for _, _, w in sketch.edges)})
    yield sketch.with_edges(
        (u, v, sizes.index(max(w, -w)) * (-1 if w < 0 else 1)) for u, v, w in sketch.edges
    )
    if all(w.denominator == 1 for _, _, w in sketch.edges):
        for divisor in (10**6, 10, 2):
            yield sketch.with_edges((u, v, int(Fraction(w, divisor))) for u, v, w in sketch.edges)


def _rounder(sketch: Sketch) -> Iterator[Sketch]:
    for index, (u, v, weight) in enumerate(sketch.edges):
        for simpler in _simpler_numbers(weight):
            yield sketch.with_edges(
                (*sketch.edges[:index], (u, v, simpler), *sketch.edges[index + 1 :])
            )


def _simpler_numbers(number: Exact) -> list[Exact]:
    size, sign = max(number, -number), -1 if number < 0 else 1
    leading = 10 ** (len(str(int(size))) - 1)
    options: list[Exact] = [1, 0, 2, 3, leading, size // leading * leading, int(size)]
    if size.denominator > 1:
        options += [round(Fraction(size), places) for places in (1, 2, 3)]
    else:
        options += [1 << max(0, int(size).bit_length() - 1), *([size - 1] if 0 < size < 30 else [])]
    return [size] * (sign < 0) + [sign * option for option in options]


def _complexity(sketch: Sketch) -> tuple[object, ...]:
    weights = [w for _, _, w in sketch.edges]
    numbers = sum(w.denominator for w in weights), sum(max(w, -w) for w in weights)
    negatives = sum(w < 0 for w in weights)
    return sketch.left + sketch.right, len(weights), *numbers, negatives, sketch.edges


def shrink(
    sketch: Sketch,
    promises: Promises,
    fails: Callable[[Sketch], bool],
    may_go_on: Callable[[], bool],
) -> Sketch:
    changes: list[Change] = [_one_piece, _without_nodes, _without_edges, _contracted, _plainer]
    changes += [_rounder] if sketch.kind.weighted else []
    tried, before = {sketch}, None

    def is_better(candidate: Sketch) -> bool:
        if candidate in tried or not may_go_on() or _complexity(candidate) >= _complexity(sketch):
            return False
        tried.add(candidate)
        weighs_one = candidate.kind.weighted or all(w == 1 for _, _, w in candidate.edges)
        return weighs_one and promises.admits(candidate) and fails(candidate)

    while sketch != before:
        before = sketch
        for change in changes:
            while (smaller := next(filter(is_better, change(sketch)), None)) is not None:
                sketch = smaller
    return sketch
