"""Theorem 1, Lemmas 4 to 6 and section 4 of the maximal-matching paper, under both priorities.

Grids are the paper's own example, but their degree is 4, so the loops that Theorem 1 bounds hardly
turn. In the other graphs the degree grows with the size.
"""

import math
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from statistics import linear_regression
from typing import Any

import numpy as np

from refimpl import implicit
from refimpl.api import solve
from refimpl.families import grid
from refimpl.kernel.result import Result
from refimpl.papers.halving import calculate_pairing, halve
from refimpl.papers.maximal_matching import match
from refimpl.papers.steps import Step, repaired, swapped
from refimpl.problems.undirected import MaximalMatching
from refimpl.relations.graph import encode
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation
from refimpl.studies.study import Figure, Record, Study, Summary, curve, number, only, span, timed

GRID, STAIRCASE, RANDOM, GENERAL = "grid", "staircase", "random bipartite", "random general"
_PRIORITIES = ("datum", "relative")
_BITS = {  # of a node's code: for a quick run, and besides those for a full one
    GRID: ((4, 6, 8, 12, 16), (24, 32, 48, 64)),
    STAIRCASE: ((3, 4, 5, 6), (7,)),
    RANDOM: ((3, 4, 5), (6,)),
    GENERAL: ((3, 4, 5), (6,)),
}
_BIPARTITE = (GRID, STAIRCASE, RANDOM)
_CLAIMS = (  # what is measured, the paper's bound on it, and on which graphs
    ("operations", "Theorem 1: O(log^4 |V|) functional operations if bipartite", _BIPARTITE),
    ("operations", "Theorem 1: O(log^5 |V|) otherwise, here by our own MAX-12", (GENERAL,)),
    ("calculate_pairing", "Lemma 4: O(log^2 |V|) operations for a pairing", _BIPARTITE),
    ("halve", "Lemma 5: O(log^2 |V|) operations to halve the degrees", _BIPARTITE),
    ("match", "Lemma 6: O(log^3 |V|) operations for one matching", _BIPARTITE),
    ("seconds", "O(log^3 |V| log log |V|) time on grids", (GRID,)),
    ("peak_nodes", "O(log^2 |V|) space on grids", (GRID,)),
)
_PLOTTED = ("operations", "seconds", "peak_nodes")


def _tasks(full: bool) -> list[Record]:
    return [
        {"graphs": graphs, "log_nodes": bits, "patience": 180 if full else 10}
        for graphs, (quick, more) in _BITS.items()
        for bits in (*quick, *more * full)
    ]


def graph_of(graphs: object, bits: int, seed: int) -> ImplicitGraph:
    """A staircase joins the i-th node of one side to the first i of the other.

    A random graph has each possible edge with chance one half.
    """
    half = 2 ** (bits - 1)
    if graphs == GRID:
        return grid(bits // 2)
    if graphs == STAIRCASE:
        return implicit.maximal_matching(
            bits, lambda u, v: (u < half) & (v >= half) & (v - half <= u), side=lambda u: u < half
        )
    joined = np.triu(np.random.default_rng([abs(seed), bits]).random((2 * half,) * 2) < 0.5, 1)
    if graphs == RANDOM:
        joined[half:], joined[:, :half] = False, False
    listed = MaximalMatching.from_edges(np.argwhere(joined).tolist(), nodes=range(2 * half))
    graph = replace(encode(listed.graph, 2 * half, 2 * half), is_bipartite=graphs == RANDOM)
    return ImplicitGraph(MaximalMatching, graph, listed.settings)


def _solve_counting(graph: ImplicitGraph, priority: str) -> Result[Any, Any]:
    """Adds to the statistics the most operations that one call of each lemma's step took."""
    most: dict[str, int | str] = {}

    def counting(step: Callable[[Relation, Priority], Relation]) -> Step:
        def run(edges: Relation, prefer: Priority) -> Relation:
            before, result = edges.space.operations, repaired(step)(edges, prefer)
            taken = edges.space.operations - before
            most[step.__name__] = max(taken, int(most.get(step.__name__, 0)))
            return result

        return run

    with ExitStack() as swaps:
        for step in (calculate_pairing, halve, match):
            swaps.enter_context(swapped(step, counting(step)))
        result = solve(graph, priority=priority)
    result.runs[0].statistics.update(most)
    return result


def _measure(seed: int, task: Record) -> Record:
    def run(priority: str) -> Record:
        def solved() -> Result[Any, Any]:
            graph = graph_of(task["graphs"], int(number(task, "log_nodes")), seed)
            return _solve_counting(graph, priority)

        return timed(priority, solved, number(task, "patience"))

    return task | run("datum") | run("relative")


def _growth(points: list[tuple[float, float]]) -> str:
    """The slope on log-log axes, over the larger half of the sizes."""
    if len(points) < 3:
        return "too few runs ended"
    xs, ys = ([math.log(p[axis]) for p in points[(len(points) - 1) // 2 :]] for axis in (0, 1))
    slope = linear_regression(xs, ys).slope
    return (
        f"grows as (log |V|)^{slope:.1f}, to {points[-1][1]:,.10g} at log |V| = {points[-1][0]:g}"
    )


def _summarise(records: list[Record]) -> Summary:
    runs = {
        graphs: [record for record in records if record["graphs"] == graphs] for graphs in _BITS
    }

    def series(graphs: str, measure: str) -> dict[str, list[tuple[float, float]]]:
        return {name: curve(runs[graphs], "log_nodes", f"{name}_{measure}") for name in _PRIORITIES}

    def measured(measure: str, kinds: tuple[str, ...]) -> str:
        return "\n".join(
            f"{graphs}, {name} priority: {_growth(points)}"
            for graphs in kinds
            for name, points in series(graphs, measure).items()
        )

    claims = [(claim, measured(measure, kinds)) for measure, claim, kinds in _CLAIMS]
    rounds = "\n".join(f"{g}: {span(runs[g], 'datum_phases')} rounds" for g in _BIPARTITE)
    claims.append(("Algorithm 1 takes O(log |V|) rounds, and a constant number on grids", rounds))
    figures = [
        Figure(
            m.replace("_", "-"),
            "Grids",
            "log |V|",
            m.replace("_", " "),
            series(GRID, m),
            True,
            True,
        )
        for m in _PLOTTED
    ]
    shown = (f"{name}_{measure}" for name in _PRIORITIES for measure in _PLOTTED)
    return Summary(only(records, "graphs", "log_nodes", *shown), claims, figures)


STUDY = Study(_tasks, _measure, _summarise)
