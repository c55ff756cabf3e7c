"""Table 1 and Figure 8 of the weighted-matching paper.

The paper gives no density, and does not say whether "nodes" counts one side or both. Here the
graphs are complete, with half the nodes on each side.
"""

from functools import partial

import numpy as np

from refimpl.api import solve
from refimpl.problems.bipartite import Assignment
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

_TABLE_1 = {
    1000: (20, 50),
    2000: (20, 50, 100, 200, 300),
    2400: (20, 50, 100, 200, 300, 500),
    3000: (50, 150),
}
_METHODS = {"symbolic": "symbolic", "explicit": "explicit", "csa": "cost-scaling"}
_CURVE = (10, 20, 50, 100, 200, 500, 1000)


def _tasks(full: bool) -> list[Record]:
    scale = 1 if full else 10
    parts = [("table 1", nodes, top) for nodes, tops in _TABLE_1.items() for top in tops]
    parts += [("figure 8", 2500, top) for top in _CURVE]
    return [
        {"part": part, "nodes": nodes // scale, "weights_to": top} for part, nodes, top in parts
    ]


def _measure(seed: int, task: Record) -> Record:
    side, top = int(number(task, "nodes")) // 2, int(number(task, "weights_to"))
    instance = Assignment.from_matrix(
        np.random.default_rng([abs(seed), side, top]).integers(0, top + 1, (side, side))
    )
    for name, method in _METHODS.items():
        task = task | timed(name, partial(solve, instance, method, prover="exact"), 600)
    return task


def _summarise(records: list[Record]) -> Summary:
    table, sweep = ([r for r in records if r["part"] == part] for part in ("table 1", "figure 8"))
    slower = ratios(table, "symbolic_seconds", "explicit_seconds")
    in_table, in_figure = (ratios(r, "symbolic_seconds", "csa_seconds") for r in (table, sweep))
    growth = ratios(
        [{"wide": sweep[-1]["symbolic_seconds"], "narrow": sweep[0]["symbolic_seconds"]}],
        "wide",
        "narrow",
    )
    claims = [
        ("the symbolic algorithm outperforms Kuhn-Munkres", f"it takes {slower} as long"),
        (
            "it outperforms Goldberg and Kennedy's cost scaling, in Table 1 and in Figure 8",
            f"it takes {in_table} as long in the table, and {in_figure} in the figure",
        ),
        (
            "its time grows with the range of the weights",
            f"weights to {_CURVE[-1]} take {growth} as long as to {_CURVE[0]}",
        ),
    ]
    series = {m: curve(sweep, "weights_to", f"{m}_seconds") for m in _METHODS}
    figure = Figure(
        "figure-8", f"{sweep[0]['nodes']} nodes", "greatest weight", "seconds", series, True, True
    )
    shown = (
        "symbolic_seconds",
        "explicit_seconds",
        "csa_seconds",
        "symbolic_phases",
        "symbolic_MiB",
        "explicit_MiB",
        "csa_MiB",
    )
    return Summary(only(records, "part", "nodes", "weights_to", *shown), claims, [figure])


STUDY = Study(_tasks, _measure, _summarise)
