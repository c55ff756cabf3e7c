"""What a study is made of."""

from __future__ import annotations

import resource
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from time import perf_counter
from typing import Any, NamedTuple, TypeAlias

from refimpl.kernel.result import Result
from refimpl.problems.errors import UndecidedError
from refimpl.processes.worker import Failure, Worker

Cell: TypeAlias = int | float | str | None
Record: TypeAlias = dict[str, Cell]


class Figure(NamedTuple):
    name: str
    title: str
    x_label: str
    y_label: str
    series: Mapping[str, Sequence[tuple[float, float]]]
    log_x: bool = False
    log_y: bool = False


class Summary(NamedTuple):
    rows: list[Record]
    claims: list[tuple[str, str]]  # what the paper says, and what was measured
    figures: list[Figure]
    shown: tuple[str, ...] = ()  # the columns for a terminal, if all are too many


@dataclass(frozen=True)
class Study:
    tasks: Callable[[bool], list[Record]]  # given whether the run is of full size
    measure: Callable[[int, Record], Record]  # given the seed
    summarise: Callable[[list[Record]], Summary]
    is_timed: bool = True  # then it runs on one core unless told otherwise


def timed(name: str, solve: Callable[[], Result[Any, Any]], patience: float) -> Record:
    """One certified run in a process of its own, so that its memory can be told apart."""

    def run(_: None) -> Record | str:
        before, start = peak_mebibytes(), perf_counter()
        result = solve()
        if not result:
            return result.reason or "no verdict"
        [method] = result.runs
        return {
            "value": str(result.value),
            "seconds": round(method.seconds, 4),
            "seconds_certified": round(perf_counter() - start, 4),
            "MiB": round(peak_mebibytes() - before, 1),
            **{key: n for key, n in method.statistics.items() if isinstance(n, int)},
        }

    with closing(Worker(run)) as worker:
        found = worker.call(None, patience)
    if isinstance(found, Failure) and found.kind == "hang":
        return {f"{name}_seconds": None, f"{name}_gave_up_after": patience}
    if not isinstance(found, dict):
        raise UndecidedError(f"a {name} run failed: {found}")
    return {f"{name}_{key}": figure for key, figure in found.items()}


def peak_mebibytes() -> float:
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def number(record: Record, key: str) -> float:
    return float(record[key] or 0)


def curve(records: list[Record], x: str, y: str) -> list[tuple[float, float]]:
    return sorted((number(r, x), number(r, y)) for r in records if r.get(y) is not None)


def ratios(records: list[Record], over: str, under: str) -> str:
    """One column over another, from the least to the greatest, and how many runs gave up."""
    found = sorted(
        number(r, over) / number(r, under) for r in records if r.get(over) and r.get(under)
    )
    missing = sum(record.get(over) is None for record in records)
    ends = dict.fromkeys(f"{ratio:.3g}" for ratio in found[:1] + found[-1:])
    span = f"{' to '.join(ends) or 'an unknown number of'} times"
    return span + f" (and gave up on {missing})" * bool(missing)


def span(records: list[Record], key: str) -> str:
    found = sorted(int(number(record, key)) for record in records if record.get(key) is not None)
    return " to ".join(map(str, dict.fromkeys(found[:1] + found[-1:]))) or "an unknown number of"


def only(records: list[Record], *keys: str) -> list[Record]:
    return [{key: record.get(key) for key in keys} for record in records]
