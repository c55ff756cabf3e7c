"""Bugs of limits, widths and precision, planted in the right solvers of `sound.py`.

Each entry is (problem, solver, the keywords of `assert_passes_audit` that state its promises).
`test_planted_limits.py` shows each planted bug on an instance.
"""

from collections import Counter
from math import inf

import numpy as np

from tests.audit import sound

_MEMORY = {}


def byte_stamps(graph):
    """The visit stamp is a byte, so search 256 finds every fresh node already seen."""
    return sound.kuhn(graph, stamp=lambda turn: turn % 256)


def adjacency_rows_of_100(graph):
    """A fixed row per left node silently drops the neighbours that do not fit."""
    rows = sound.neighbours(graph)
    return sound.kuhn(graph | {"edges": [(u, v) for u in rows for v in rows[u][:100]]})


def recursive_search(graph):
    """Python's stack ends at a thousand frames."""
    near, owner = sound.neighbours(graph), {}

    def augment(u, seen):
        for v in near[u]:
            if v not in seen:
                seen.add(v)
                if v not in owner or augment(owner[v], seen):
                    owner[v] = u
                    return True
        return False

    for root in near:
        augment(root, set())
    return {"pairs": [(u, v) for v, u in owner.items()]}


def unmarks_on_return(graph):
    """Backtracking clears the marks, so a failing search walks every alternating path."""
    near, owner = sound.neighbours(graph), {}
    for root in near:
        stack, path = [(root, iter(near[root]))], {}
        while stack:
            v = next((v for v in stack[-1][1] if v not in path), None)
            if v is None:
                stack.pop()
                path = dict(list(path.items())[:-1])
                continue
            path[v] = stack[-1][0]
            if v not in owner:
                owner |= path
                break
            stack.append((owner[v], iter(near[owner[v]])))
    return {"pairs": [(u, v) for v, u in owner.items()]}


def million_for_no_edge(graph):
    """A missing edge costs 10^6, which a few weights of 10^5 outweigh."""
    return sound.hungarian(graph, absent=10**6)


def single_precision(graph):
    return sound.hungarian(graph, number=lambda w: sound.exact(float(np.float32(w))))


def slack_epsilon(graph):
    """An improvement below 10^-9 is ignored, whatever the scale of the weights."""
    return sound.hungarian(graph, epsilon=sound.exact(1e-9))


def twelve_best_per_row(graph):
    """Pruning to each row's best candidates can lose the only good assignment."""
    sign, kept, edges = 1 if graph["minimize"] else -1, Counter(), []
    for edge in sorted(graph["edges"], key=lambda edge: sign * edge[2]):
        kept[edge[0]] += 1
        edges += [edge] * (kept[edge[0]] <= 12)
    return sound.hungarian(graph | {"edges": edges})


def forty_hops(graph):
    return sound.balance(graph, hops=40)


def signed_byte_loads(graph):
    """A load of 128 turns negative, and that machine then looks the emptiest."""
    return sound.balance(graph, load_of=lambda load: (load + 128) % 256 - 128)


def loads_in_buckets(graph):
    """All loads from 15 up share the last bucket."""
    return sound.balance(graph, load_of=lambda load: min(load, 15))


def residual_epsilon(graph):
    return sound.shortest_paths(graph, epsilon=1e-10)


def as_many_paths_as_nodes(graph):
    """Takes Dinic's bound on the phases for a bound on the augmenting paths."""
    return sound.shortest_paths(graph, rounds=len(graph["nodes"]))


def small_infinity(graph):
    """The bottleneck starts at 0x3f3f3f3f, so a wide arc takes billions of rounds."""
    return sound.shortest_paths(graph, widest=0x3F3F3F3F)


def heights_below_500(graph):
    return sound.push_relabel(graph, ceiling=500)


def short_arc_numbers(graph):
    """Arcs and their reverses are numbered in 13 bits, and the rest are lost."""
    return sound.shortest_paths(graph | {"edges": graph["edges"][:4096]})


def clears_too_little(graph):
    """A static table is cleared up to the sink, which is taken to be the last node."""
    for u in range(graph["sink"] + 1):
        _MEMORY.pop(u, None)
    for u, row in sound.residual(graph).items():
        _MEMORY.setdefault(u, Counter()).update(row)
    nodes = graph["nodes"]
    room = {u: Counter({v: c for v, c in _MEMORY[u].items() if v < len(nodes)}) for u in nodes}
    return {"value": sound.edmonds_karp(room, graph["source"], graph["sink"])[0]}


def never_swaps(graph):
    """The tree has the right values, but not the right cuts."""
    return sound.gusfield(graph, swap=False)


def sums_in_16_bits(graph):
    """Each capacity fits a short, but those of parallel edges are added in one."""

    def network(graph):
        room = sound.residual(graph, both_ways=True)
        return {u: Counter({v: c % 2**16 for v, c in row.items()}) for u, row in room.items()}

    return sound.gusfield(graph, network=network)


def taken_in_1024_bits(graph):
    return sound.greedy(graph, slot=lambda node: node % 1024)


def twenty_rounds_of_handshakes(graph):
    """Nodes that name each other pair off. A logarithmic number of rounds is taken to do."""
    edges, pairs = [(u, v) for u, v, *_ in graph["edges"] if u != v], []
    for _ in range(20):
        choice = {}
        for u, v in edges:
            choice[u], choice[v] = min(v, choice.get(u, inf)), min(u, choice.get(v, inf))
        paired = {u for u, v in choice.items() if choice[v] == u}
        pairs += [(u, choice[u]) for u in paired if u < choice[u]]
        edges = [edge for edge in edges if paired.isdisjoint(edge)]
    return {"pairs": pairs}


def _named(*entries):
    return {solver.__name__: (problem, solver, options) for problem, solver, options in entries}


LIMITS = _named(
    ("matching", byte_stamps, {}),
    ("matching", adjacency_rows_of_100, {}),
    ("matching", recursive_search, {}),
    ("matching", unmarks_on_return, {}),
    ("assignment", million_for_no_edge, {"whole": True, "max_weight": 10**5}),
    ("assignment", single_precision, {"whole": True, "max_weight": 10**9}),
    ("assignment", slack_epsilon, {"tolerance": 1e-9}),
    ("assignment", twelve_best_per_row, {}),
    ("semi-matching", forty_hops, {}),
    ("semi-matching", signed_byte_loads, {}),
    ("semi-matching", loads_in_buckets, {}),
    ("max-flow", residual_epsilon, {"tolerance": 1e-9}),
    ("max-flow", as_many_paths_as_nodes, {}),
    ("max-flow", small_infinity, {"whole": True, "sum_bits": 64}),
    ("max-flow", heights_below_500, {}),
    ("max-flow", short_arc_numbers, {}),
    ("max-flow", clears_too_little, {}),
    ("cut-tree", never_swaps, {}),
    ("cut-tree", sums_in_16_bits, {"whole": True, "max_weight": 2**15 - 1}),
    ("maximal-matching", taken_in_1024_bits, {}),
    ("maximal-matching", twenty_rounds_of_handshakes, {}),
)

RIGHT = _named(
    ("matching", sound.kuhn, {}),
    ("assignment", sound.hungarian, {}),
    ("assignment", sound.subsets, {}),
    ("semi-matching", sound.balance, {}),
    ("max-flow", sound.push_relabel, {}),
    ("max-flow", sound.every_cut, {}),
    ("cut-tree", sound.gusfield, {}),
    ("maximal-matching", sound.greedy, {}),
)
