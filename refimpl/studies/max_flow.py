"""Table 1 of the flow paper: random networks, against Dinic and Karzanov.

Two kinds of row are run twice, since the table's own figures point to other networks than its text.
A flow of n - 1 on n(n - 1)/2 unit arcs fits a complete acyclic network, and 15 phases fit
capacities below 2^15.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from refimpl.api import solve
from refimpl.problems.max_flow import MaxFlow
from refimpl.studies.diagram_sizes import Values, add_size
from refimpl.studies.study import (
    Figure,
    Record,
    Study,
    Summary,
    curve,
    number,
    only,
    ratios,
    span,
    timed,
)

_METHODS = ("symbolic", "dinic", "karzanov")
RANDOM, ACYCLIC, FIFTEEN_BITS = "random", "acyclic", "15-bit"


class _Row(NamedTuple):
    nodes: int
    arcs: int
    capacities_to: int
    flow: int
    phases: int
    also: str | None = None


_TABLE_1 = (
    _Row(200, 500, 10**4, 4_042, 14),
    _Row(500, 200_000, 10**3, 188_288, 10),
    _Row(448, 200_000, 10**3, 219_194, 10),
    _Row(800, 639_200, 10**5, 12_469_140, 15, FIFTEEN_BITS),
    _Row(1000, 499_500, 1, 999, 1, ACYCLIC),
    _Row(1000, 499_500, 10**3, 246_855, 10),
    _Row(1000, 999_000, 10**3, 4_823_240, 10),
    _Row(1000, 499_500, 10**5, 7_887_540, 15, FIFTEEN_BITS),
)
_SAME_SIZE = (5, 6, 8)  # the rows that differ only in their capacities


def _tasks(full: bool) -> list[Record]:
    scale = 1 if full else 5
    return [
        {
            "row": place,
            "network": network,
            "nodes": (size := row.nodes // scale),
            "arcs": min(max(row.arcs // scale**2, 100), size * (size - 1) // (1 + is_acyclic)),
            "capacities_to": 2**15 - 1 if network == FIFTEEN_BITS else row.capacities_to,
            "printed_phases": row.phases,
            "printed_flow": row.flow if full else None,
        }
        for place, row in enumerate(_TABLE_1, 1)
        for network in filter(None, (RANDOM, row.also))
        for is_acyclic in [network == ACYCLIC]
    ]


def _capacities(seed: int, task: Record) -> Values:
    row, size, arcs, top = (
        int(number(task, key)) for key in ("row", "nodes", "arcs", "capacities_to")
    )
    if task["network"] == ACYCLIC:
        return np.triu(np.ones((size, size), dtype=np.int64), 1)
    random = np.random.default_rng([abs(seed), row])
    capacities = np.zeros((size, size), dtype=np.int64)
    cells = random.permutation(np.flatnonzero(~np.eye(size, dtype=bool)))[:arcs]
    capacities.flat[cells] = random.integers(0, top + 1, len(cells))
    return capacities


def _measure(seed: int, task: Record) -> Record:
    capacities = _capacities(seed, task)
    instance = MaxFlow.from_matrix(capacities, 0, len(capacities) - 1)
    for method in _METHODS:
        task = task | timed(method, partial(solve, instance, method, prover="exact"), 900)
    return task | {"add_nodes": add_size(capacities)}


def _name(record: Record) -> str:
    return f"r{record['row']}" + f" ({record['network']})" * (record["network"] != RANDOM)


def _each(records: list[Record], over: str, under: str) -> str:
    known = (record for record in records if record.get(over) and record.get(under))
    return ", ".join(f"{_name(r)} {number(r, over) / number(r, under):.2g}" for r in known)


def _times(records: list[Record]) -> str:
    return "\n".join(
        f"{kind}: {ratios(some, 'symbolic_seconds', f'{method}_seconds')} {method.title()}'s"
        for kind in (RANDOM, FIFTEEN_BITS, ACYCLIC)
        if (some := [record for record in records if record["network"] == kind])
        for method in _METHODS[1:]
    )


def _phases(records: list[Record]) -> str:
    ended = [record for record in records if "symbolic_phases" in record]
    differing = ", ".join(_name(r) for r in ended if r["symbolic_phases"] != r["printed_phases"])
    baselines = (f"{m.title()} takes {span(records, f'{m}_phases')}" for m in _METHODS[1:])
    return (
        f"{' and '.join(baselines)}, each phase a layered network\n"
        f"the symbolic algorithm augments along {span(records, 'symbolic_rounds')} such networks\n"
        f"its own phases are scales, and differ from the table's in {differing or 'no row'}"
    )


def _by_capacity(records: list[Record]) -> str:
    return "\n".join(
        f"capacities to {r['capacities_to']:,}: {r['add_nodes']:,} nodes, {r['symbolic_seconds']} s"
        for r in sorted(records, key=lambda record: number(record, "capacities_to"))
        if r["row"] in _SAME_SIZE and r["network"] != ACYCLIC
    )


def _summarise(records: list[Record]) -> Summary:
    flows = _each(records, "dinic_value", "printed_flow")
    claims = [
        (
            "the symbolic algorithm needs less memory than Dinic's and Karzanov's",
            f"nodes in the capacities' ADD, per arc: {_each(records, 'add_nodes', 'arcs')}",
        ),
        ("on the larger networks it also takes less time", _times(records)),
        ("smaller capacities give a smaller ADD and a shorter time", _by_capacity(records)),
        ("it takes 1 to 15 phases, and the baselines 4 to 7", _phases(records)),
        ("the flows are the table's", f"ours over the table's: {flows}" if flows else "use --full"),
    ]
    drawn = [record for record in records if record["network"] == RANDOM]
    times = {method: curve(drawn, "row", f"{method}_seconds") for method in _METHODS}
    sizes = {"ADD nodes": curve(drawn, "row", "add_nodes"), "arcs": curve(drawn, "row", "arcs")}
    figures = [
        Figure("time", "Table 1", "row", "seconds", times, log_y=True),
        Figure("memory", "Table 1", "row", "records stored", sizes, log_y=True),
    ]
    sized = ("row", "network", "nodes", "arcs", "capacities_to", "add_nodes")
    runs = [f"{method}_{unit}" for unit in ("seconds", "phases", "MiB") for method in _METHODS]
    rows = only(records, *sized, *runs, "symbolic_rounds", "dinic_value", "printed_flow")
    return Summary(rows, claims, figures, (*sized, *runs[:6]))


STUDY = Study(_tasks, _measure, _summarise)
