"""The method `symbolic-scaled` of assignment."""

from dataclasses import replace

from refimpl.certify.matching import cover_diagrams
from refimpl.certify.stages import counting
from refimpl.certify.symbolic import Diagrams
from refimpl.papers.scaled_matching import next_scale, scaled_weighted_matching
from refimpl.problems.instance import Settings
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.priority import Priority
from refimpl.relations.table import Diagram, Table


def run(graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
    gains = replace(graph, weights=-graph.weights) if settings.minimize else graph
    scales = len(gains.weights.bits)
    with counting(next_scale, f"scale {{}} of {scales}"):
        found = scaled_weighted_matching(gains, prefer, settings.any_size)
    witness: dict[str, Diagram] = {
        "left_labels": found.labels.left,
        "right_labels": found.labels.right,
        "offset": Table.constant(graph.space, found.offset),
        **cover_diagrams(graph, found.forest),
    }
    statistics: dict[str, int | str] = {
        "origin": "our addition to the paper",
        "scales": scales,
    }
    return Diagrams(found.matching, witness, statistics)
