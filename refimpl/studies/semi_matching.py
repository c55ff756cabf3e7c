"""Figure 5 of the semi-matching paper: time against density, the ratio of edges to nodes.

The paper does not say how the nodes are split. Here half are tasks and half are machines.
"""

from functools import partial

import numpy as np

from refimpl.api import solve
from refimpl.problems.bipartite import SemiMatching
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

_METHODS = {"symbolic": "symbolic", "asm1": "hungarian-style", "asm2": "cost-reducing-paths"}


def _tasks(full: bool) -> list[Record]:
    densities = (1, 2, 5, 10, 20, 50, 100, *((200, 500, 1000) if full else ()))
    return [{"nodes": 4000 if full else 1000, "density": density} for density in densities]


def _measure(seed: int, task: Record) -> Record:
    side, density = int(number(task, "nodes")) // 2, int(number(task, "density"))
    random = np.random.default_rng([abs(seed), side, density])
    able = random.random((side, side)) < 2 * density / side
    able[np.arange(side), random.integers(0, side, side)] |= ~able.any(axis=1)
    instance = SemiMatching.from_matrix(able)
    for name, method in _METHODS.items():
        task = task | timed(name, partial(solve, instance, method, prover="exact"), 600)
    return task


def _summarise(records: list[Record]) -> Summary:
    against = [
        f"{ratios(records, 'symbolic_seconds', f'{m}_seconds')} as long as {m.upper()}"
        for m in ("asm1", "asm2")
    ]
    series = {name: curve(records, "density", f"{name}_seconds") for name in _METHODS}
    times = ", ".join(
        f"{seconds:.2g} s at {density:g}" for density, seconds in series["symbolic"][::3]
    )
    claims = [
        ("the symbolic algorithm outperforms ASM1 and ASM2", "it takes " + "\nand ".join(against)),
        ("its time falls drastically as the density rises", times),
    ]
    figure = Figure(
        "figure-5", f"{records[0]['nodes']} nodes", "edges per node", "seconds", series, True, True
    )
    shown = (f"{name}_seconds" for name in _METHODS)
    return Summary(only(records, "nodes", "density", *shown, "symbolic_phases"), claims, [figure])


STUDY = Study(_tasks, _measure, _summarise)
