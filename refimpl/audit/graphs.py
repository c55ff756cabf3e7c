"""Hypothesis strategies for test graphs, in which Hypothesis makes and shrinks each choice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from hypothesis import strategies as st

from refimpl.audit.profiles import Profile
from refimpl.audit.promises import OBJECTIVES, Promises
from refimpl.audit.recipes import structured_edges
from refimpl.audit.sketch import Edge, Sketch
from refimpl.problems.instance import Instance


def _frame(kind: type[Instance], edges: Sequence[Edge], spare: tuple[int, int]) -> Sketch:
    """Number the nodes that the edges use from 0, and add some that none uses."""
    return Sketch.around(kind, edges).compacted().with_spare_nodes(*spare)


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
    return _frame(kind, edges, (spare % 10 == 9, spare % 11 == 10)).renumbered(random)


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
