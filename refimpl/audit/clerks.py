"""Building and judging large graphs in other processes, so that the solver need not wait."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from selectors import EVENT_READ, DefaultSelector
from time import monotonic
from typing import NamedTuple

from refimpl.audit.faults import Leniency, passes
from refimpl.audit.large import Case
from refimpl.audit.replies import Reply
from refimpl.explicit import compiled
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure, Worker


class Built(NamedTuple):
    case: Case
    instance: Instance
    seconds: float


class Answered(NamedTuple):
    asked: list[Case]  # of the solver's process, this case last
    instance: Instance
    reply: Reply
    seconds: float  # all that the case has taken so far
    has_passed: bool = False


# A case holds the solver, which may not be picklable. So it goes by its place among the cases.
_Request = int | tuple[Instance, Reply]
_Response = tuple[Instance | bool, float]


class Clerks:
    """Each builds a case or judges an answer, one at a time."""

    def __init__(self, count: int, cases: Sequence[Case], leniency: Leniency) -> None:
        self._cases, self._leniency = cases, leniency
        self._all = [Worker(self._work) for _ in range(count)]
        self._busy: dict[object, tuple[Case | Answered, Callable[[], _Response | Failure]]] = {}

    @property
    def are_all_busy(self) -> bool:
        return len(self._busy) == len(self._all)

    @property
    def are_all_idle(self) -> bool:
        return not self._busy

    def _request(self, task: Case | Answered) -> _Request:
        if isinstance(task, Answered):
            return task.instance, task.reply
        return next(place for place, case in enumerate(self._cases) if case is task)

    def _work(self, request: _Request) -> _Response:
        start = monotonic()
        if isinstance(request, int):
            return self._cases[request].sketch().instance(), monotonic() - start
        loaded = compiled.searches_loaded()
        has_passed = passes(*request, self._leniency)
        # Loading happens once, and must not make this family look slow.
        return has_passed, monotonic() - start if compiled.searches_loaded() == loaded else 0

    def begin(self, task: Case | Answered) -> None:
        worker = next(worker for worker in self._all if worker not in self._busy)
        self._busy[worker] = task, worker.begin(self._request(task), timeout=1)

    def first_done(self) -> Built | Answered:
        with DefaultSelector() as selector:
            for worker in (worker for worker in self._all if worker in self._busy):
                selector.register(worker, EVENT_READ)
            task, awaited = self._busy.pop(selector.select()[0][0].fileobj)
        if isinstance(response := awaited(), Failure):  # it is done again here, to show any error
            response = self._work(self._request(task))
        made, seconds = response
        if isinstance(task, Answered):
            return task._replace(seconds=task.seconds + seconds, has_passed=made is True)
        assert isinstance(made, Instance)
        return Built(task, made, seconds)

    def close(self) -> None:
        for worker in self._all:
            worker.close()
