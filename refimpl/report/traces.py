"""A paper's algorithm step by step, and small diagrams in DOT."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from refimpl.papers import min_cut_tree
from refimpl.papers.errata import PRINTED
from refimpl.papers.min_cut_tree import Arc, Merge
from refimpl.papers.steps import Step
from refimpl.problems.errors import InputError, some
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import show
from refimpl.relations.flat import Flat
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import y
from refimpl.review.values import rows_of

MOST_EDGES = 500
_MOST_DIAGRAM_NODES = 2000
_LISTED = 2 * MOST_EDGES  # both arcs of every edge; only a relation between arcs can have more
_TREE_BUILDERS = (
    min_cut_tree.build_tree,
    min_cut_tree.build_tree_by_least_bounds,
    min_cut_tree.build_tree_capped_by_lemma,
)


class Trace:
    """Keeps each step's result as it ends, so an inner step comes before its caller.

    Nothing is put into words until the run is over, so that watching does not change it.
    """

    def __init__(self, instance: Instance | ImplicitGraph, errata: Sequence[str] = ()) -> None:
        self._left, self._right = _names(instance)
        self._scale = instance.graph.weights.denominator if isinstance(instance, Instance) else 1
        if "FLO-E8" in errata:  # whose point is that the capacities are not scaled
            self._scale = 1
        self._is_negated = instance.settings.minimize
        self._printed = {PRINTED[erratum].replaces: erratum for erratum in errata}
        self._results: list[tuple[Step, object]] = []

    def __call__(self, step: Step, result: object) -> None:
        self._results.append((step, result))

    def lines(self) -> list[str]:
        heading = ["The weights are negated, to minimise."] * self._is_negated
        return heading + [line for found in self._results for line in self._lines(*found)]

    def _lines(self, step: Step, result: Any) -> list[str]:
        if isinstance(result, Merge):
            return [self._stage(result)]
        if step in _TREE_BUILDERS:
            return list(map(self._arc, result))
        if step.__module__ == Merge.__module__:
            return []
        clause = re.split(r"[ ,]", step.__doc__ or "")[0]
        mark = f" ({self._printed[step]}, as printed)" if step in self._printed else ""
        return [f"{clause:<7}{step.__name__}{mark}: {self._words(result, is_weight=True)}"]

    def _weight(self, scaled: int) -> str:
        return show(Fraction(scaled, self._scale))

    def _stage(self, merge: Merge) -> str:
        lighter, heavier = (
            "{" + ", ".join(self._left[n] for n in side) + "}" for side in merge[:2]
        )
        low, high, merged = map(self._weight, merge[2:5])
        clause, how = ("CUT-3", "forced merge") if merge.forced else ("CUT-2", "merge")
        sides = f"{lighter} at {low} with {heavier} at {high}"
        return f"{clause}  {how}: {sides} gives {merged}"

    def _arc(self, arc: Arc) -> str:
        u, v, weight = arc
        return f"CUT-5  split: {self._left[u]} -- {self._left[v]} weighs {self._weight(weight)}"

    def _words(self, result: object, *, is_weight: bool) -> str:
        """A number alone or in a list is a weight, and one in a tuple counts rounds or phases."""
        if isinstance(result, Relation | Table):
            return "{" + some(self._entries(result), _LISTED) + "}"
        if isinstance(result, list):
            return "[" + "; ".join(self._words(part, is_weight=is_weight) for part in result) + "]"
        if isinstance(result, tuple):
            names = [f"{name} " for name in getattr(result, "_fields", ())] or [""] * len(result)
            parts = (self._words(part, is_weight=False) for part in result)
            return ", ".join(name + part for name, part in zip(names, parts, strict=True))
        if type(result) is int and is_weight:
            return self._weight(result)
        return "none" if result is None else str(result)

    def _entries(self, diagram: Relation | Table) -> list[str]:
        sides = [self._right if var == y else self._left for var in diagram.variables]
        entries = {tuple(row[: len(sides)]): row[len(sides) :] for row in rows_of(diagram)}
        if isinstance(diagram, Table) and len(sides) == 1:  # a label or load of 0 is shown too
            entries = {codes: [0] for codes in product(*sides)} | entries
        return [
            "-".join(names[code] for names, code in zip(sides, codes, strict=True))
            + "".join(f": {self._weight(entry)}" for entry in value)
            for codes, value in entries.items()
            if all(code in names for names, code in zip(sides, codes, strict=True))
        ]


def _names(instance: Instance | ImplicitGraph) -> list[dict[int, str]]:
    """Each side's names by code. An implicit graph's nodes go by their codes."""
    if isinstance(instance, Instance):
        _require_small(len(instance.graph), len(instance.left), len(instance.right))
        sides = instance.left, instance.right
        return [{code: nodes.label(code) for code in range(len(nodes))} for nodes in sides]
    graph = instance.graph
    _require_small(graph.edges.count(), graph.left.count(), graph.right.count())
    return [{code: str(code) for [code] in rows_of(side)} for side in (graph.left, graph.right)]


def _require_small(*sizes: int) -> None:
    if max(sizes) > MOST_EDGES:
        raise InputError(f"--trace is for small graphs, of up to {MOST_EDGES} nodes and edges")


def _quoted(*lines: str) -> str:
    escaped = (
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines
    )
    return '"' + "\\l".join(escaped) + "\\l" * (len(lines) > 1) + '"'


def dot(instance: Instance, diagrams: Mapping[str, Relation | Table]) -> str:
    """One shared diagram with a root for each relation and each bit of each table."""
    roots = {}
    for name, diagram in diagrams.items():
        if isinstance(diagram, Relation):
            roots[name] = diagram.node
        else:
            roots |= {f"{name} bit {place}": bit for place, bit in enumerate(diagram.bits[:-1])}
            roots[f"{name} sign"] = diagram.bits[-1]
    space = next(iter(diagrams.values())).space
    flat = Flat.of(space, list(roots.values()))
    if max(len(flat.levels), len(instance.left), len(instance.right)) > _MOST_DIAGRAM_NODES:
        raise InputError(f"--dot is for small diagrams, of up to {_MOST_DIAGRAM_NODES:,} nodes")
    sides = (("x", instance.left), ("y", instance.right))
    legend = [
        f"{var} = {code:0{space.bits}b}: {nodes.label(code)}"
        for var, nodes in sides
        for code in range(len(nodes))
    ]
    lines = [
        'n0 [shape=box, label="0"]',
        'n1 [shape=box, label="1"]',
        f"legend [shape=note, label={_quoted('codes', *legend)}]",
    ]
    for node in range(2, len(flat.levels)):
        variable, bit = space.levels[flat.levels[node]]
        lines.append(f'n{node} [label="{variable.name}{bit}"]')
        lines += [
            f"n{node} -> n{flat.lows[node]} [style=dashed]",
            f"n{node} -> n{flat.highs[node]}",
        ]
    for number, (name, root) in enumerate(zip(roots, flat.roots, strict=True)):
        lines += [
            f"root{number} [shape=plaintext, label={_quoted(name)}]",
            f"root{number} -> n{root}",
        ]
    return "digraph diagrams {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"
