"""Table 1 of the flow paper: random networks, against Dinic and Karzanov."""

from functools import partial

import numpy as np

from refimpl.api import solve
from refimpl.problems.max_flow import MaxFlow
from refimpl.studies.study import (
    Figure,
    Record,
    Study,
    Summary,
    curve,
    number,
    only,
    ratios,
    timed,
)

_METHODS = ("symbolic", "dinic", "karzanov")
_TABLE_1 = (  # nodes, arcs, greatest capacity
    (200, 500, 10**4),
    (500, 200_000, 10**3),
    (448, 200_000, 10**3),
    (800, 639_200, 10**5),
    (1000, 499_500, 1),
    (1000, 499_500, 10**3),
    (1000, 999_000, 10**3),
    (1000, 499_500, 10**5),
)


def _tasks(full: bool) -> list[Record]:
    scale = 1 if full else 5
    return [
        {
            "row": row,
            "nodes": nodes // scale,
            "arcs": max(arcs // scale**2, 100),
            "capacities_to": top,
        }
        for row, (nodes, arcs, top) in enumerate(_TABLE_1, 1)
    ]


def _measure(seed: int, task: Record) -> Record:
    row, size, arcs, top = (
        int(number(task, key)) for key in ("row", "nodes", "arcs", "capacities_to")
    )
    random, capacities = (
        np.random.default_rng([abs(seed), row]),
        np.zeros((size, size), dtype=np.int64),
    )
    cells = random.permutation(np.flatnonzero(~np.eye(size, dtype=bool)))[:arcs]
    capacities.flat[cells] = random.integers(0, top + 1, len(cells))
    instance = MaxFlow.from_matrix(capacities, 0, size - 1)
    for method in _METHODS:
        task = task | timed(method, partial(solve, instance, method, prover="exact"), 900)
    return task


def _summarise(records: list[Record]) -> Summary:
    def against(unit: str) -> str:
        return "\n".join(
            f"{ratios(records, f'symbolic_{unit}', f'{m}_{unit}')} {m.title()}'s"
            for m in _METHODS[1:]
        )

    claims = [
        ("the symbolic algorithm needs less memory than Dinic's and Karzanov's", against("MiB")),
        ("on the larger networks it also takes less time", against("seconds")),
    ]
    figures = [
        Figure(
            name,
            "Table 1",
            "row",
            unit,
            {m: curve(records, "row", f"{m}_{unit}") for m in _METHODS},
            log_y=True,
        )
        for name, unit in (("time", "seconds"), ("memory", "MiB"))
    ]
    shown = (f"{method}_{unit}" for unit in ("seconds", "phases", "MiB") for method in _METHODS)
    return Summary(only(records, "row", "nodes", "arcs", "capacities_to", *shown), claims, figures)


STUDY = Study(_tasks, _measure, _summarise)
