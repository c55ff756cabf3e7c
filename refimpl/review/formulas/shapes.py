"""What each step takes and gives, seen on real runs: a signature does not name its variables."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from itertools import combinations, pairwise, product
from types import CodeType, FrameType
from typing import Any

from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.papers.min_cut_tree import READINGS
from refimpl.problems.bipartite import Assignment, SemiMatching
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.undirected import CutTree, MaximalMatching
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import PROXIMITIES, Priority
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable

STEP_MODULES = ("refimpl.papers.", "refimpl.relations.priority")
RESULT = "return"  # no local can have this name


@dataclass(frozen=True)
class Shape:
    kind: str = "plain"  # or "relation", "table", "priority", "record" or "list"
    variables: tuple[Variable, ...] = ()
    fields: Mapping[str, Shape] = field(default_factory=dict)
    element: Shape | None = None
    cls: type | None = None

    def merged(self, other: Shape) -> Shape:
        """With what the other knows besides, such as what a list holds once it is not empty."""
        if self.kind != other.kind:
            return other if self.kind == "plain" else self
        mine, theirs = self.element, other.element
        fields = {n: s.merged(other.fields.get(n, s)) for n, s in self.fields.items()}
        element = mine.merged(theirs) if mine and theirs else mine or theirs
        return replace(self, fields=fields, element=element)


PLAIN = Shape()


def list_of(elements: list[Shape]) -> Shape:
    return Shape("list", element=reduce(Shape.merged, elements) if elements else None)


def shape_of(value: object) -> Shape:
    if isinstance(value, Relation | Table):
        return Shape("table" if isinstance(value, Table) else "relation", value.variables)
    if isinstance(value, Priority):
        return Shape("priority")
    if isinstance(value, list):
        return list_of([shape_of(element) for element in value])
    if isinstance(value, tuple):
        names = getattr(value, "_fields", map(str, range(len(value))))
        return Shape("record", fields=dict(zip(names, map(shape_of, value), strict=True)))
    if isinstance(value, SymbolicGraph):
        return Shape("record", fields={name: shape_of(v) for name, v in vars(value).items()})
    return Shape(cls=type(value))


def run_samples() -> None:
    """Small runs that between them reach every step."""
    weights = [(0, 0, 1), (0, 1, 1), (0, 2, 1), (1, 0, 3), (1, 1, 2), (2, 0, 3), (2, 1, 1)]
    arcs = [(0, 1, 5), (1, 2, 4), (2, 3, 5), (0, 2, 2), (1, 3, 2)]
    instances = [
        Assignment.from_edges(weights),
        Assignment.from_edges([(0, 0, 1), (1, 0, 2), (1, 1, -1), (2, 0, 3)], any_size=True),
        SemiMatching.from_edges([*product(range(3), [0]), (0, 1), (3, 0), (3, 1)]),
        MaxFlow.from_edges(arcs, source=0, sink=3),
        MaxFlow.from_edges([(u, v, 1) for u, v, _ in arcs], source=0, sink=3),
        MaximalMatching.from_edges(combinations(range(4), 2)),
        MaximalMatching.from_edges(pairwise([0, 1, 2, 3, 0])),
    ]
    for instance, priority in product(instances, PROXIMITIES):
        for name, solver in (
            proposer_of(instance.problem).methods(Options(priority=priority)).items()
        ):
            if name.startswith("symbolic"):
                solver(instance)
    tree = CutTree.from_edges([(u, v, 1) for u, v in combinations(range(5), 2)])
    for reading in [(), *zip(READINGS)]:
        proposer_of(tree.problem).methods(Options(reading=reading))["heuristic"](tree)


def watch_samples(watcher: Callable[[FrameType, str, Any], None]) -> None:
    """The watcher sees each call of a function of the papers, and each return."""

    def profile(frame: FrameType, event: str, result: object) -> None:
        module = frame.f_globals.get("__name__", "")
        if event in ("call", "return") and module.startswith(STEP_MODULES):
            watcher(frame, event, result)

    earlier = sys.getprofile()
    sys.setprofile(profile)
    try:
        run_samples()
    finally:
        sys.setprofile(earlier)


@cache
def seen_shapes() -> dict[CodeType, dict[str, Shape]]:
    """For each function, the shapes of its arguments, its locals and its result."""
    seen: dict[CodeType, dict[str, Shape]] = {}

    def note(frame: FrameType, event: str, result: object) -> None:
        shapes = seen.setdefault(frame.f_code, {})
        for name, value in {**frame.f_locals, RESULT: result}.items():
            shape = shape_of(value)
            shapes[name] = shapes.get(name, shape).merged(shape)

    watch_samples(note)
    return seen
