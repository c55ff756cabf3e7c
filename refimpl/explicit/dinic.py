"""Dinic's maximum flow: each layered network is blocked path by path."""

from typing import NamedTuple

from refimpl.explicit import compiled
from refimpl.explicit.compiled import Words, part_of_search
from refimpl.explicit.residual import UNSEEN, MaximumFlow, Residual, distances_to, solve_with
from refimpl.problems.answers import Solution
from refimpl.problems.max_flow import MaxFlow


class _Phases(NamedTuple):
    heads: Words
    room: Words
    by_tail: Words
    starts: Words
    source: int
    sink: int
    distance: Words
    phases: Words  # one number: the phases so far


@part_of_search
def _block(state: _Phases) -> None:
    heads, room, by_tail, starts, source, sink, distance, _ = state
    untried = starts.copy()
    path, length, node = [0] * distance[source], 0, source
    while True:
        if node == sink:
            length = 0
            for place, arc in enumerate(path):
                if room[arc] < room[path[length]]:
                    length = place
            amount = room[path[length]]
            for arc in path:
                room[arc] -= amount
                room[arc ^ 1] += amount
            node = heads[path[length] ^ 1]
        nearer = distance[node] - 1
        for position in range(untried[node], starts[node + 1]):
            arc = by_tail[position]
            if distance[heads[arc]] == nearer and room[arc]:
                untried[node], node = position, heads[arc]
                path[length], length = arc, length + 1
                break
        else:
            if not length:
                return
            length -= 1
            distance[node], node = UNSEEN, heads[path[length] ^ 1]


def _run_phases(state: _Phases, allowed: int) -> tuple[bool, int]:
    heads, room, by_tail, starts, source, sink, distance, phases = state
    steps = 0
    while steps < allowed:
        steps += 2 * distances_to(sink, source, distance, heads, room, by_tail, starts)
        if distance[source] == UNSEEN:
            return True, steps
        _block(state)
        phases[0] += 1
    return False, steps


def maximise(network: Residual, source: int, sink: int) -> MaximumFlow:
    arcs, distance = network.arcs, [UNSEEN] * network.size
    state = _Phases(*network.lists, source, sink, distance, [0])
    how = compiled.run(_run_phases, state, edges=len(arcs), bound=2 * arcs.weights.bound)
    return MaximumFlow.of(distance, {"phases": state.phases[0], **how})


def dinic(instance: MaxFlow) -> Solution:
    return solve_with(maximise, instance)
