"""Theorem 1 and section 4 of the maximal-matching paper, on grids, under both priorities."""

import math
from statistics import linear_regression

from refimpl.api import solve
from refimpl.families import grid
from refimpl.studies.study import Figure, Record, Study, Summary, curve, number, only, timed

_PRIORITIES = ("datum", "relative")
_MEASURES = {
    "operations": "O(log^4 |V|) functional operations",
    "seconds": "O(log^3 |V| log log |V|) time on grids",
    "peak_nodes": "O(log^2 |V|) space on grids",
}


def _tasks(full: bool) -> list[Record]:
    sides = (2, 3, 4, 6, 8, *((12, 16, 24, 32) if full else ()))
    return [{"log_nodes": 2 * k, "patience": 180 if full else 10} for k in sides]


def _measure(seed: int, task: Record) -> Record:
    k = int(number(task, "log_nodes")) // 2

    def run(priority: str) -> Record:
        return timed(priority, lambda: solve(grid(k), priority=priority), number(task, "patience"))

    return task | run("datum") | run("relative")


def _growth(points: list[tuple[float, float]]) -> str:
    """The slope on log-log axes, over the larger half of the sizes."""
    if len(points) < 3:
        return "too few runs ended"
    xs, ys = ([math.log(p[axis]) for p in points[(len(points) - 1) // 2 :]] for axis in (0, 1))
    slope = linear_regression(xs, ys).slope
    return f"grows as (log |V|)^{slope:.1f}, up to log |V| = {points[-1][0]:g}"


def _summarise(records: list[Record]) -> Summary:
    claims, figures = [], []
    for measure, claim in _MEASURES.items():
        series = {name: curve(records, "log_nodes", f"{name}_{measure}") for name in _PRIORITIES}
        claims.append(
            (claim, "\n".join(f"{name} priority: {_growth(p)}" for name, p in series.items()))
        )
        figures.append(
            Figure(
                measure.replace("_", "-"),
                "Grids",
                "log |V|",
                measure.replace("_", " "),
                series,
                True,
                True,
            )
        )
    shown = (f"{name}_{measure}" for name in _PRIORITIES for measure in _MEASURES)
    return Summary(only(records, "log_nodes", *shown), claims, figures)


STUDY = Study(_tasks, _measure, _summarise)
