"""Running independent tasks here, on all cores, or on a Dask cluster, with the same results."""

import importlib
import multiprocessing
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from refimpl.problems.errors import InputError
from refimpl.problems.progress import announce, listener
from refimpl.processes import die_with_parent, start_method

Task = TypeVar("Task")
Done = TypeVar("Done")

_CONNECT_SECONDS = 10
_BAR = 24


def _start_worker() -> None:
    die_with_parent()
    listener.set(None)


@contextmanager
def _executor(jobs: int, scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    if scheduler is None:
        context = multiprocessing.get_context(start_method())
        with ProcessPoolExecutor(jobs, context, _start_worker) as pool:
            yield pool, jobs
        return
    try:
        distributed: Any = importlib.import_module("distributed")
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ImportError:
        raise InputError("--scheduler needs refimpl's `cluster` extra") from None
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {scheduler}") from None
    with client:
        yield client.get_executor(pure=False), max(1, sum(client.nthreads().values()))


def in_order(
    work: Callable[[Task], Done], tasks: Iterable[Task], jobs: int, scheduler: str | None
) -> Iterator[Done]:
    """Results in the tasks' order. Tasks are taken only a little ahead of the results."""
    jobs = jobs or os.cpu_count() or 1
    if jobs == 1 and scheduler is None:
        yield from map(work, tasks)
        return
    waiting = iter(tasks)
    with _executor(jobs, scheduler) as (executor, width):
        running: list[Future[Done]] = [executor.submit(work, t) for t in islice(waiting, 3 * width)]
        while running:
            yield running.pop(0).result()
            running += [executor.submit(work, task) for task in islice(waiting, 1)]


def announce_bar(doing: str, done: int, total: int) -> None:
    filled = _BAR * done // max(total, 1)
    announce(f"{doing} [{'#' * filled}{'.' * (_BAR - filled)}] {done:,}/{total:,}")
