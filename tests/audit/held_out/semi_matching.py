"""Semi-matchings, built task by task or by improving a greedy one."""

from collections import deque
from itertools import count

from .common import rows_of


class _Schedule:
    def __init__(self, graph):
        self.rows = rows_of(graph)
        self.tasks = [{} for _ in graph["right"]]
        self.machine = {}

    def load(self, v):
        return len(self.tasks[v])

    def put(self, u, v):
        if u in self.machine:
            del self.tasks[self.machine[u]][u]
        self.machine[u] = v
        self.tasks[v][u] = None

    def reach(self, starts, came, slots=None):
        """Yields the machines to which moves lead, and notes each one's move in `came`."""
        queue = deque(starts, slots)
        while queue:
            v = queue.popleft()
            yield v
            for u in self.tasks[v]:
                for other in self.rows[u]:
                    if other not in came:
                        came[other] = u, v
                        queue.append(other)

    def shift(self, v, came):
        while came.get(v):
            u, before = came[v]
            self.put(u, v)
            v = before

    def answer(self):
        return {"pairs": [[u, v] for u, v in self.machine.items()]}


def task_by_task(graph, *, slots=None):
    plan = _Schedule(graph)
    for u, row in enumerate(plan.rows):
        came = dict.fromkeys(row, (u, None))
        best = min(row, key=plan.load)
        if plan.load(best):
            # In an optimal schedule, moves lead at most one level down.
            found = plan.reach(list(came), came, slots)
            best = next((v for v in found if plan.load(v) < plan.load(best)), best)
        plan.shift(best, came)
    return plan.answer()


def by_sweeps(graph, *, sweeps=None, order=None, is_done=lambda loads: False):
    """In a sweep each machine sheds one task if it can. A failed search's marks are kept."""
    plan = _Schedule(graph)
    machines = range(len(plan.tasks))
    for u, row in enumerate(plan.rows):
        plan.put(u, min(row, key=plan.load))
    for _ in range(sweeps) if sweeps else count():
        if not plan.rows or is_done([plan.load(v) for v in machines]):
            break
        came, moved = {}, False
        for start in sorted(machines, key=order or (lambda v: -plan.load(v))):
            if start in came:
                continue
            came[start] = None
            found = plan.reach([start], came)
            end = next((v for v in found if plan.load(v) < plan.load(start) - 1), None)
            if end is not None:
                plan.shift(end, came)
                came, moved = {}, True
        if not moved:
            break
    return plan.answer()


def semi_matching_ring_queue(graph):
    """The search queue is a ring of 256 slots, which overwrites its oldest entries."""
    return task_by_task(graph, slots=256)


def semi_matching_sweep_limit(graph):
    """Stops after 100 sweeps, though a machine may have more tasks than that to shed."""
    return by_sweeps(graph, sweeps=100)


def semi_matching_marks_in_index_order(graph):
    """Shares failed searches' marks in index order, which is sound only from the heaviest down."""
    return by_sweeps(graph, order=lambda v: v)


def semi_matching_stops_at_mean(graph):
    """Stops once no load is above the mean rounded up, though some may be far below it."""
    return by_sweeps(graph, is_done=lambda loads: max(loads) <= -(-sum(loads) // len(loads)))
