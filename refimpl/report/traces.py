"""A paper's algorithm step by step, and small diagrams in DOT."""

from collections.abc import Mapping
from fractions import Fraction

from refimpl.papers.min_cut_tree import Merge
from refimpl.papers.steps import Step
from refimpl.problems.errors import InputError, some
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import show
from refimpl.relations.codec import tuples_of, values_of
from refimpl.relations.flat import Flat
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import y

MOST_EDGES = 500
_MOST_DIAGRAM_NODES = 2000
_LISTED = 12


class Trace:
    """Collects a line for each step as it ends, so an inner step comes before its caller."""

    def __init__(self, instance: Instance) -> None:
        if max(len(instance.graph), len(instance.left), len(instance.right)) > MOST_EDGES:
            raise InputError(f"--trace is for small graphs, of up to {MOST_EDGES} nodes and edges")
        self._instance, self._scale = instance, instance.graph.weights.denominator
        self.lines = [f"Diagrams hold the weights times {self._scale}."] * (
            self._scale > 1 and instance.problem != "cut-tree"
        )

    def __call__(self, step: Step, result: object) -> None:
        if isinstance(result, Merge):
            self.lines.append(self._stage(result))
        elif step.__module__ != Merge.__module__:
            clause = (step.__doc__ or "").partition(" ")[0]
            self.lines.append(f"{clause:<7}{step.__name__}: {self._words(result)}")

    def _stage(self, merge: Merge) -> str:
        lighter, heavier = (
            "{" + some([self._instance.left.label(n) for n in side], _LISTED) + "}"
            for side in merge[:2]
        )
        low, high, merged = (show(Fraction(bound, self._scale)) for bound in merge[2:5])
        clause, how = ("CUT-3", "forced merge") if merge.forced else ("CUT-2", "merge")
        sides = f"{lighter} at {low} with {heavier} at {high}"
        return f"{clause}  {how}: {sides} gives {merged}"

    def _words(self, result: object) -> str:
        if isinstance(result, Relation | Table):
            return self._entries(result)
        if isinstance(result, list):
            return "[" + "; ".join(map(self._words, result)) + "]"
        if isinstance(result, tuple):
            names = [f"{name} " for name in getattr(result, "_fields", ())] or [""] * len(result)
            return ", ".join(
                name + self._words(part) for name, part in zip(names, result, strict=True)
            )
        return "none" if result is None else str(result)

    def _entries(self, diagram: Relation | Table) -> str:
        codes = tuples_of(diagram if isinstance(diagram, Relation) else diagram != 0)
        values = values_of(diagram, codes).tolist() if isinstance(diagram, Table) else None
        sides: list[Nodes] = [
            self._instance.right if var == y else self._instance.left for var in diagram.variables
        ]
        entries = []
        for index, row in enumerate(zip(*(column.tolist() for column in codes), strict=True)):
            if all(code < len(nodes) for code, nodes in zip(row, sides, strict=True)):
                names = "-".join(nodes.label(code) for code, nodes in zip(row, sides, strict=True))
                entries.append(names if values is None else f"{names}: {values[index]}")
        return "{" + some(entries, _LISTED) + "}"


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
