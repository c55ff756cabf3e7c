"""A test graph as plain data, which is easy to build, repair and shrink."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import TYPE_CHECKING, TypeAlias

from refimpl.overrides import own
from refimpl.problems.bipartite import Assignment
from refimpl.problems.bulk import collector_paused
from refimpl.problems.edges import Entries, indices
from refimpl.problems.instance import Instance, Settings, by_number
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Exact, Extended, Rationals

if TYPE_CHECKING:
    from refimpl.audit.promises import Promises

Edge: TypeAlias = tuple[int, int, Extended]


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
    places: tuple[tuple[int, ...], tuple[int, ...]] = ((), ())  # of an assignment with capacities
    price: Exact | None = None

    @classmethod
    def around(cls, kind: type[Instance], edges: Sequence[Edge], least: int = 1) -> Sketch:
        """With just enough nodes for these edges, and 0 and 1 as any source and sink."""
        terminals = (0, 1) if "source" in kind.setting_names else ()
        left = max(least, len(terminals), 1 + max((edge[0] for edge in edges), default=-1))
        right = max(least, 1 + max((edge[1] for edge in edges), default=-1))
        sides = (left, right) if kind.bipartite else (max(left, right),) * 2
        return cls(kind, *sides, tuple(edges), terminals=terminals).completed()

    @classmethod
    def of(cls, instance: Instance) -> Sketch:
        """With each node's position for its name."""
        return _class_for(instance.problem).copying(instance)

    @classmethod
    def copying(cls, instance: Instance) -> Sketch:
        rows = zip(instance.listed, instance.listed.unlimited.tolist(), strict=True)
        edges = tuple((u, v, math.inf if endless else w) for (u, v, w), endless in rows)
        objective = instance.settings.minimize, instance.settings.any_size
        sides = len(instance.left), len(instance.right)
        sketch = cls(type(instance), *sides, edges, *objective, getattr(instance, "terminals", ()))
        if not isinstance(instance, Assignment) or not instance.options:
            return sketch
        if not instance.has_capacities:
            return replace(sketch, price=instance.price)
        left, right = (tuple(map(int, side.tolist())) for side in instance.places)
        has_left, has_right = (f"{side}_capacity" in instance.options for side in ("left", "right"))
        return replace(sketch, places=(left * has_left, right * has_right))

    @property
    def size(self) -> int:
        """The number of nodes, on the larger side if there are two."""
        return max(self.left, self.right)

    @collector_paused()
    def instance(self) -> Instance:
        settings = Settings(self.minimize, self.any_size, *self.terminals)
        if any(self.places) or self.price is not None:
            on_left, on_right = (list(enumerate(side)) or None for side in self.places)
            settings = replace(
                settings, left_capacity=on_left, right_capacity=on_right, unmatched=self.price
            )
        tails, heads, weights = zip(*self.edges, strict=True) if self.edges else ((), (), ())
        entries, left = (
            Entries.of(indices(tails), indices(heads), list(weights)),
            Nodes(range(self.left)),
        )
        right = Nodes(range(self.right)) if self.kind.bipartite else left
        return self.kind(left, right, entries, settings, by_number)

    def completed(self) -> Sketch:
        """With whatever its problem needs beside a weight for each edge."""
        return _class_for(self.kind.problem).completing(self)

    @classmethod
    def completing(cls, plain: Sketch) -> Sketch:
        return plain

    @staticmethod
    def numbers_in(instance: Instance) -> list[Rationals]:
        return [instance.listed.weights]

    def keeping_to(self, promises: Promises) -> Sketch:
        """Those that are about more than the edges and their weights."""
        return self

    def end_to_end(self) -> Sketch:
        """Such that its only task is to get from node 0 to node 1, and no arc is closed."""
        return self

    def plainer(self) -> Iterator[Sketch]:
        """With the same edges and weights, and less `intricacy`."""
        yield from ()

    @property
    def intricacy(self) -> Exact:
        return 0

    def with_infinities(self, random: Random) -> Sketch:
        """The arcs that leave one cut stay finite, so that the flow has a bound."""
        source, sink = self.terminals
        inside = {v for v in range(self.left) if random.random() < 0.5 and v != sink} | {source}
        return self.with_edges(
            (u, v, w if (u in inside and v not in inside) or random.random() < 0.6 else math.inf)
            for u, v, w in self.edges
        )

    def nearly_unlimited(self) -> Sketch:
        """Only the arcs into the sink stay finite."""
        sink = self.terminals[1]
        return self.with_edges((u, v, w if v == sink else math.inf) for u, v, w in self.edges)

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
        on_left, on_right = (
            tuple(own[node] for node in nodes) if own else ()
            for own, nodes in zip(self.places, (left, right), strict=True)
        )
        return replace(
            self,
            left=len(left),
            right=len(right),
            edges=tuple(kept),
            terminals=terminals,
            places=(on_left, on_right),
        )

    def compacted(self) -> Sketch:
        """Without the nodes that no edge uses."""
        tails, heads = {u for u, _, _ in self.edges}, {v for _, v, _ in self.edges}
        if not self.kind.bipartite:
            tails = heads = tails | heads | set(self.terminals)
        return self.keeping(sorted(tails), sorted(heads))

    def with_spare_nodes(self, left: int, right: int) -> Sketch:
        """At least one node stays on each side."""
        left, right = max(1, self.left + left), max(1, self.right + right)
        return replace(self, left=left, right=right if self.kind.bipartite else left)

    def renumbered(self, random: Random) -> Sketch:
        left, right = (random.sample(range(size), size) for size in (self.left, self.right))
        return self.keeping(left, right if self.kind.bipartite else left)


def _class_for(problem: str) -> type[Sketch]:
    return own("audit", problem, "SKETCH", Sketch)


def numbers_of(instance: Instance) -> list[Rationals]:
    """All that a solver must read."""
    return _class_for(instance.problem).numbers_in(instance)


def is_rounded(instance: Instance) -> bool:
    """Whether a solver that reads floats gets other numbers than the instance's."""
    if isinstance(instance, Assignment) and instance.price % 1:
        return True
    return any(n % 1 for one in numbers_of(instance) if one.denominator > 1 for n in one.tolist())
