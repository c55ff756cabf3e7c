"""Both algorithms of Harvey, Ladner, Lovász and Tamir for optimal semi-matching."""

from collections.abc import Iterator

from refimpl.explicit.hopcroft_karp import FREE
from refimpl.problems.answers import Claim, Solution
from refimpl.problems.bipartite import SemiMatching
from refimpl.problems.edges import Edges


class Schedule:
    def __init__(self, instance: SemiMatching) -> None:
        self.options = instance.graph.neighbours(len(instance.left))
        self.machine_of = [FREE] * len(instance.left)
        self.tasks_of: list[set[int]] = [set() for _ in instance.right]

    def load(self, machine: int) -> int:
        return len(self.tasks_of[machine])

    def place(self, task: int, machine: int) -> None:
        if self.machine_of[task] != FREE:
            self.tasks_of[self.machine_of[task]].remove(task)
        self.machine_of[task] = machine
        self.tasks_of[machine].add(task)

    def reachable(self, tasks: list[int], mover: dict[int, int]) -> Iterator[int]:
        """Machines not yet in `mover`, breadth first; it records which task would move to each."""
        for task in tasks:
            for machine in self.options[task]:
                if machine not in mover:
                    mover[machine] = task
                    yield machine
                    tasks.extend(self.tasks_of[machine])

    def shift(self, mover: dict[int, int], machine: int, origin: int) -> None:
        """Move each task on the path from `origin` to `machine` one machine along."""
        while machine != origin:
            task = mover[machine]
            vacated = self.machine_of[task]
            self.place(task, machine)
            machine = vacated

    def solution(self, paths: int) -> Solution:
        return Solution(Claim(Edges.pairing(self.machine_of)), None, {"paths": paths})


def hungarian_style(instance: SemiMatching) -> Solution:
    """ASM1: each task in turn goes, by an alternating path, to the lightest machine in reach."""
    schedule = Schedule(instance)
    machines_at = {0: len(instance.right)}
    least = 0
    for task in range(len(instance.left)):
        mover: dict[int, int] = {}
        lightest = FREE
        for machine in schedule.reachable([task], mover):
            if lightest == FREE or schedule.load(machine) < schedule.load(lightest):
                lightest = machine
                if schedule.load(machine) == least:
                    break
        load = schedule.load(lightest)
        schedule.shift(mover, lightest, FREE)
        machines_at[load] -= 1
        machines_at[load + 1] = machines_at.get(load + 1, 0) + 1
        least += not machines_at[least]
    return schedule.solution(len(instance.left))


def cost_reducing_paths(instance: SemiMatching) -> Solution:
    """ASM2: start greedily, then move work along paths to machines lighter by two or more."""
    schedule, paths = Schedule(instance), 0
    for task in sorted(range(len(instance.left)), key=lambda task: len(schedule.options[task])):
        schedule.place(task, min(schedule.options[task], key=schedule.load))
    while found := _relieve_heaviest_first(schedule):
        paths += found
    return schedule.solution(paths)


def _relieve_heaviest_first(schedule: Schedule) -> int:
    # What a failed search saw stays marked: it holds nothing light enough for a lighter origin.
    mover: dict[int, int] = {}
    paths = 0
    for origin in sorted(range(len(schedule.tasks_of)), key=schedule.load, reverse=True):
        while origin not in mover and schedule.load(origin) >= 2:
            marked = len(mover)
            mover[origin] = FREE
            reached = schedule.reachable(list(schedule.tasks_of[origin]), mover)
            relief = next(
                (m for m in reached if schedule.load(m) <= schedule.load(origin) - 2), None
            )
            if relief is not None:
                schedule.shift(mover, relief, origin)
                paths += 1
                while len(mover) > marked:
                    mover.popitem()
    return paths
