"""What a solver is promised about its input, so that it is never tested outside that."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from itertools import combinations, permutations, product

from refimpl.audit.sketch import Edge, Sketch
from refimpl.explicit.hopcroft_karp import hopcroft_karp
from refimpl.problems.bipartite import Matching
from refimpl.problems.errors import InputError, require_one_of
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Exact

OBJECTIVES = {  # minimize, any_size
    "max": (False, False),
    "min": (True, False),
    "max-any-size": (False, True),
    "min-any-size": (True, True),
}


@dataclass(frozen=True)
class Promises:
    square: bool = False  # as many left nodes as right
    complete: bool = False  # every pair is an edge
    full: bool = False  # the smaller side can be fully matched
    non_negative: bool = False
    non_zero: bool = False
    simple: bool = False  # no loops and no parallel edges
    objectives: tuple[str, ...] = tuple(OBJECTIVES)

    def __post_init__(self) -> None:
        for objective in self.objectives:
            require_one_of("objective", objective, tuple(OBJECTIVES))
        if not self.objectives:
            raise InputError("this solver has none of the objectives that were asked for")

    def __and__(self, other: Promises) -> Promises:
        shared = tuple(name for name in self.objectives if name in other.objectives)
        switches = {name: getattr(self, name) or getattr(other, name) for name in _SWITCHES}
        return Promises(**switches, objectives=shared)

    def in_words(self) -> list[str]:
        words = [name.replace("_", "-") for name in _SWITCHES if getattr(self, name)]
        return words + [" or ".join(self.objectives)] * (len(self.objectives) < len(OBJECTIVES))

    def fit(self, sketch: Sketch, filler: Callable[[], Exact]) -> Sketch:
        """The nearest graph that is valid and keeps these promises."""
        kind = sketch.kind
        if self.square:
            size = max(sketch.left, sketch.right)
            sketch = replace(sketch, left=size, right=size)
        edges = list(sketch.edges)
        if self.simple or kind.bipartite:
            edges = [e for e in edges if kind.bipartite or e[0] != e[1]]
            edges = list({_pair(kind, edge): edge for edge in edges}.values())
        present = {_pair(kind, edge) for edge in edges}
        edges += [(u, v, filler()) for u, v in self._needed(sketch) if (u, v) not in present]
        if self.non_negative or kind.repeats_add:
            edges = [(u, v, max(w, -w)) for u, v, w in edges]
        return sketch.with_edges((u, v, w or int(self.non_zero)) for u, v, w in edges)

    def _needed(self, sketch: Sketch) -> list[tuple[int, int]]:
        kind, left, right = sketch.kind, range(sketch.left), range(sketch.right)
        if self.complete:
            return all_pairs(kind, sketch.left, sketch.right)
        needed = []
        if self.full and kind.bipartite and not _is_fully_matchable(sketch):
            needed = list(zip(left, reversed(right), strict=False))
        if kind.serves_all_left:
            served = {u for u, *_ in (*sketch.edges, *needed)}
            needed += [(u, u % len(right)) for u in left if u not in served]
        return needed

    def admits(self, sketch: Sketch) -> bool:
        has_nodes = min(sketch.left, sketch.right) > 0
        return has_nodes and self.fit(sketch, lambda: 1) == sketch


_SWITCHES = [field.name for field in fields(Promises) if field.name != "objectives"]


def all_pairs(kind: type[Instance], left: int, right: int) -> list[tuple[int, int]]:
    if kind.bipartite:
        return list(product(range(left), range(right)))
    return list(permutations(range(left), 2) if kind.directed else combinations(range(left), 2))


def _pair(kind: type[Instance], edge: Edge) -> tuple[int, int]:
    u, v, _ = edge
    return (u, v) if kind.directed or u <= v else (v, u)


def _is_fully_matchable(sketch: Sketch) -> bool:
    rows = [(u, v) for u, v, _ in sketch.edges]
    graph = Matching.from_edges(rows, left=range(sketch.left), right=range(sketch.right))
    return len(hopcroft_karp(graph).claim.edges or ()) == min(sketch.left, sketch.right)
