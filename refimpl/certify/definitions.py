"""Which inputs each paper allows. A failure on any other says nothing against the paper."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from refimpl.explicit.hopcroft_karp import hopcroft_karp
from refimpl.problems.answers import used_edges
from refimpl.problems.bipartite import Matching
from refimpl.problems.instance import Instance

Objections: TypeAlias = Callable[[Instance], Iterator[str]]


def _largest(instance: Instance) -> Iterator[str]:
    if instance.settings.minimize or instance.settings.any_size:
        yield "the paper asks only for the greatest weight among the largest matchings"
    if (instance.graph.weights.numerators < 0).any():
        yield "the paper allows no negative weight"


def _perfect(instance: Instance) -> Iterator[str]:
    yield from _largest(instance)
    unweighted = Matching.from_edges((u, v) for u, v, _ in instance.graph)
    pairs = used_edges(hopcroft_karp(unweighted).claim)
    if not len(pairs) == len(instance.left) == len(instance.right):
        yield "the paper's section 2 asks for a perfect matching, and this graph has none"


def _real(instance: Instance) -> Iterator[str]:
    if instance.graph.unlimited.any():
        yield "the paper allows no infinite capacity"


def _whole(instance: Instance) -> Iterator[str]:
    yield from _real(instance)
    if any(capacity % 1 for _, _, capacity in instance.graph):
        yield "the paper's section 3.1 takes only whole capacities"


def _unit(instance: Instance) -> Iterator[str]:
    yield from _whole(instance)
    if any(capacity > 1 for _, _, capacity in instance.graph):
        yield "the paper's section 3.3 takes only capacities of 0 and 1"


# By the names in `specs/`. Under a definition that is not here, every instance is allowed.
OBJECTIONS: dict[str, Objections] = {
    "largest": _largest,
    "perfect": _perfect,
    "real": _real,
    "whole": _whole,
    "unit": _unit,
}
_NARROWEST = {"assignment": _perfect, "max-flow": _whole}


def doubts(instance: Instance) -> list[str]:
    """Why a failure on this instance may not count against its problem's paper."""
    objections = _NARROWEST.get(instance.problem)
    return list(objections(instance)) if objections else []
