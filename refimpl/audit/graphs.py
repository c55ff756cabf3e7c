"""Hypothesis strategies for test graphs, and the list of all graphs up to a size."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import product
from random import Random
from typing import Any
from unittest.mock import patch

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st

from refimpl.audit.profiles import Profile
from refimpl.audit.promises import OBJECTIVES, Promises, all_pairs
from refimpl.audit.recipes import structured_edges
from refimpl.audit.sketch import Edge, Sketch
from refimpl.problems.instance import Instance

DEFAULT_SIZE = 7


def _frame(kind: type[Instance], edges: list[Edge], spare: tuple[int, int]) -> Sketch:
    """Number the nodes that the edges use from 0, and add some that none uses."""
    terminals = (0, 1) if "source" in kind.setting_names else ()
    tails, heads = {u for u, _, _ in edges}, {v for _, v, _ in edges}
    if not kind.bipartite:
        tails = heads = tails | heads | set(terminals)
    sketch = Sketch(kind, 0, 0, tuple(edges), terminals=terminals).keeping(
        sorted(tails), sorted(heads)
    )
    left, right = max(1, sketch.left + spare[0]), max(1, sketch.right + spare[1])
    return replace(sketch, left=left, right=right if kind.bipartite else left)


@st.composite
def _drawn(draw: st.DrawFn, kind: type[Instance], profile: Profile, size: int) -> Sketch:
    """Every edge is Hypothesis's own choice, so this is where shrinking ends up."""
    node = st.integers(0, size - 1)
    wholes = st.integers(-profile.top if profile.signed else 0, profile.top)
    weight = wholes.map(profile.from_whole) if kind.weighted else st.just(1)
    edges = draw(st.lists(st.tuples(node, node, weight), max_size=3 * size))
    return _frame(kind, edges, (draw(st.integers(0, 1)), draw(st.integers(0, 1))))


@st.composite
def _structured(draw: st.DrawFn, kind: type[Instance], profile: Profile, size: int) -> Sketch:
    """A recipe, with a drawn cap per edge by which shrinking can drop it or lower its weight."""
    random = Random(draw(st.binary(min_size=4, max_size=4)))
    small = structured_edges(random, kind, size)
    weights = (
        profile.scaled(random, [w for _, _, w in small]) if kind.weighted else [1] * len(small)
    )
    negative_share = random.choice([0, 0, 0.3, 1]) if profile.signed and kind.weighted else 0
    weights = [-w if random.random() < negative_share else w for w in weights]
    drawn = draw(st.binary(min_size=2 * len(small) + 2, max_size=2 * len(small) + 2))
    *caps, spare = (int.from_bytes(drawn[at : at + 2]) for at in range(0, len(drawn), 2))
    edges: list[Edge] = [
        (u, v, weight if cap > 255 or not kind.weighted else max(1 - cap, min(weight, cap - 1)))
        for (u, v, _), weight, cap in zip(small, weights, caps, strict=True)
        if cap
    ]
    if random.random() < 0.7:
        random.shuffle(edges)
    sketch = _frame(kind, edges, (spare % 10 == 9, spare % 11 == 10))
    left, right = (random.sample(range(n), n) for n in (sketch.left, sketch.right))
    return sketch.keeping(left, right if kind.bipartite else left)


def sketches(
    kind: type[Instance], profile: Profile, promises: Promises, size: int
) -> st.SearchStrategy[Sketch]:
    drawn, structured = _drawn(kind, profile, size), _structured(kind, profile, size)

    @st.composite
    def promised(draw: st.DrawFn) -> Sketch:
        sketch = draw(structured if draw(st.integers(0, 7)) else drawn)
        if "minimize" in kind.setting_names:
            minimize, any_size = OBJECTIVES[draw(st.sampled_from(promises.objectives))]
            sketch = replace(sketch, minimize=minimize, any_size=any_size)
        random, weights = Random(len(sketch.edges)), [w for _, _, w in sketch.edges] or [1]
        return promises.fit(sketch, lambda: random.choice(weights))

    return promised()


@contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis mixes in numbers from whatever source files are loaded, which would make a seed
    mean different graphs in different processes. It has no public switch for that."""
    providers: Any = importlib.import_module("hypothesis.internal.conjecture.providers")
    if not all(hasattr(providers, name) for name in ("_get_local_constants", "CONSTANTS_CACHE")):
        yield
        return
    providers.CONSTANTS_CACHE.cache.clear()
    with patch.object(providers, "_get_local_constants", providers.Constants):
        yield
    providers.CONSTANTS_CACHE.cache.clear()


def sample(strategy: st.SearchStrategy[Sketch], count: int, key: str) -> list[Sketch]:
    """Hypothesis often repeats a graph, so it is asked for more and the distinct ones are kept."""
    found: dict[Sketch, None] = {}

    @seed(key)
    @settings(
        max_examples=5 * count,
        phases=[Phase.generate],
        database=None,
        derandomize=False,
        deadline=None,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(sketch: Sketch) -> None:
        found[sketch] = None
        if len(found) == count:
            raise _Enough

    with _without_local_constants(), suppress(_Enough):
        collect()
    return list(found)


class _Enough(BaseException):
    """Not an `Exception`, which Hypothesis would take for a failing test."""


class EveryGraph:
    """All graphs with up to `size` nodes (a side), in a fixed order. Weights are 0, 1 and 2."""

    def __init__(self, kind: type[Instance], promises: Promises, size: int) -> None:
        sides = range(2 if "source" in kind.setting_names else 1, size + 1)
        shapes = [
            s
            for s in product(sides, sides)
            if s[0] == s[1] or (kind.bipartite and not promises.square)
        ]
        objectives = promises.objectives if "minimize" in kind.setting_names else ("max",)
        weights = [1] if not kind.weighted else [1, 2] if kind.repeats_add else [0, 1, 2]
        self._options: list[int | None] = [*([] if promises.complete else [None]), *weights]
        terminals = (0, 1) if "source" in kind.setting_names else ()
        self._frames = [
            Sketch(kind, left, right, (), *OBJECTIVES[objective], terminals)
            for left, right in sorted(shapes, key=sum)
            for objective in objectives
        ]
        self._pairs = [all_pairs(kind, frame.left, frame.right) for frame in self._frames]
        self.count = sum(len(self._options) ** len(pairs) for pairs in self._pairs)

    def __getitem__(self, index: int) -> Sketch:
        base = len(self._options)
        for frame, pairs in zip(self._frames, self._pairs, strict=True):
            if index < base ** len(pairs):
                weights = (
                    self._options[index // base**place % base] for place in range(len(pairs))
                )
                rows = zip(pairs, weights, strict=True)
                return frame.with_edges((u, v, w) for (u, v), w in rows if w is not None)
            index -= base ** len(pairs)
        raise IndexError(index)
