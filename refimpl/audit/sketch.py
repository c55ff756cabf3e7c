"""A test graph as plain data, which is easy to build, repair and shrink."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from refimpl.problems.instance import Instance, Settings
from refimpl.problems.numbers import Exact

Edge: TypeAlias = tuple[int, int, Exact]


@dataclass(frozen=True)
class Sketch:
    """Nodes are numbered from 0. Unless the graph is bipartite, `left` and `right` are equal."""

    kind: type[Instance]
    left: int
    right: int
    edges: tuple[Edge, ...]
    minimize: bool = False
    any_size: bool = False
    terminals: tuple[int, ...] = ()

    def instance(self) -> Instance:
        settings = Settings(self.minimize, self.any_size, *self.terminals)
        return self.kind.build(self.edges, settings, range(self.left), range(self.right))

    def with_edges(self, edges: Iterable[Edge]) -> Sketch:
        return replace(self, edges=tuple(edges))

    def keeping(self, left: Sequence[int], right: Sequence[int]) -> Sketch:
        """Just these nodes, renumbered in this order."""
        new_left, new_right = ({old: new for new, old in enumerate(side)} for side in (left, right))
        kept = [
            (new_left[u], new_right[v], w)
            for u, v, w in self.edges
            if u in new_left and v in new_right
        ]
        terminals = tuple(new_left[node] for node in self.terminals)
        return replace(
            self, left=len(left), right=len(right), edges=tuple(kept), terminals=terminals
        )


def given_to_solver(instance: Instance) -> dict[str, object]:
    """The JSON shape. If any weight is a fraction, all are floats, as a JSON parser would give."""
    document = instance.to_dict()
    if is_rounded(instance):
        document["edges"] = [[u, v, float(w)] for u, v, w in instance.edges]
    return document


def is_rounded(instance: Instance) -> bool:
    return any(isinstance(weight, Fraction) for _, _, weight in instance.edges)
