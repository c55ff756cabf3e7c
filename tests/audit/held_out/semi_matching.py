"""Semi-matching: each new task pushes others along to the lightest machine it can reach."""

import math


def _lightest(root, options, tasks_on, load, max_moves, good_enough):
    """The lightest reachable machine, and the task from which each machine was reached."""
    came_from, layer, best, moves = {}, [root], None, 0
    while layer and moves <= max_moves:
        following = []
        for task in layer:
            for machine in options[task]:
                if machine not in came_from:
                    came_from[machine] = task
                    following += tasks_on[machine]
                    if best is None or load[machine] < load[best]:
                        best = machine
        if load[best] <= good_enough:
            break
        layer, moves = following, moves + 1
    return best, came_from


def solve(instance, load=None, step=lambda load: load + 1, max_moves=math.inf, good_enough=0):
    options = [[] for _ in instance["left"]]
    for task, machine in instance["edges"]:
        options[task].append(machine)
    tasks_on, place = [{} for _ in instance["right"]], [None] * len(options)
    if load is None:
        load = [0] * len(tasks_on)
    for root in range(len(options)):
        machine, came_from = _lightest(root, options, tasks_on, load, max_moves, good_enough)
        load[machine] = step(load[machine])
        while machine is not None:
            task = came_from[machine]
            tasks_on[machine][task] = True
            place[task], machine = machine, place[task]
            if machine is not None:
                del tasks_on[machine][task]
    return {"pairs": [[task, machine] for task, machine in enumerate(place)]}


_LOADS, _LOADS_MENDED = [], []


def _with_shared_loads(instance, load, cleared):
    load += [0] * (len(instance["right"]) - len(load))
    load[:cleared] = [0] * cleared
    return solve(instance, load)


def semi_matching_byte_loads(instance):
    """Loads are kept in one byte each, so a machine with 256 tasks looks idle."""
    return solve(instance, step=lambda load: (load + 1) & 0xFF)


def semi_matching_short_chains(instance):
    """The search gives up on chains that would move more than 100 tasks."""
    return solve(instance, max_moves=100)


def semi_matching_settles_below_mean(instance):
    """The search stops at a machine below the final mean load, though a lighter one is in reach."""
    mean = len(instance["left"]) // max(len(instance["right"]), 1)
    return solve(instance, good_enough=max(mean - 1, 0))


def semi_matching_stale_loads(instance):
    """The shared array of loads is cleared for as many entries as there are tasks, not machines."""
    return _with_shared_loads(instance, _LOADS, len(instance["left"]))


def solve_with_shared_loads(instance):
    return _with_shared_loads(instance, _LOADS_MENDED, len(instance["right"]))


CASES = [
    (semi_matching_byte_loads, solve, {}),
    (semi_matching_short_chains, solve, {}),
    (semi_matching_settles_below_mean, solve, {}),
    (semi_matching_stale_loads, solve_with_shared_loads, {}),
]
