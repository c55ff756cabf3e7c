"""Maximum flow, cut trees and minimum-cost flow."""

from collections import deque
from fractions import Fraction
from itertools import count, pairwise
from math import inf, isqrt

from .common import numbered, scaled, signed, unscaled


def network(instance, *, both_ways=False):
    """Each node's whole capacities by neighbour, and their scale."""
    edges = numbered(instance)
    amounts, scale = scaled(edge[2] for edge in edges)
    plenty = sum(c for c in amounts if c != inf) + 1
    capacity = [{} for _ in instance["nodes"]]
    for (u, v, _), c in zip(edges, amounts, strict=True):
        if u != v:
            capacity[u][v] = capacity[u].get(v, 0) + min(c, plenty)
            capacity[v][u] = capacity[v].get(u, 0) + (c if both_ways else 0)
    return capacity, scale


def dinic(capacity, source, sink, *, revive=True, zero=0, store=int, queue_size=None):
    """The greatest flow's value, the room left on each arc, and the source's side of a cut."""
    room, value, dead = [dict(row) for row in capacity], 0, set()
    while True:
        if revive:
            dead.clear()
        level, queue = {source: 0}, deque([source], queue_size)
        while queue and sink not in level:
            u = queue.popleft()
            for v, c in room[u].items():
                if c > zero and v not in level and v not in dead:
                    level[v] = level[u] + 1
                    queue.append(v)
        if sink not in level:
            return value, room, level.keys()
        untried, path = {}, [source]
        while path:
            if (u := path[-1]) == sink:
                amount = min(room[a][b] for a, b in pairwise(path))
                for a, b in pairwise(path):
                    room[a][b] -= amount
                    room[b][a] = store(room[b][a] + amount)
                value, path = value + amount, [source]
                continue
            if u not in untried:
                untried[u] = [v for v in room[u] if level.get(v) == level[u] + 1]
            ahead = untried[u]
            while ahead and (room[u][ahead[-1]] <= zero or ahead[-1] in dead):
                ahead.pop()
            if ahead:
                path.append(ahead[-1])
            else:
                dead.add(path.pop())


def max_flow(instance, *, epsilon=0, **options):
    """Dinic's method. Opposite arcs share one pair of residual capacities."""
    names, (capacity, scale) = instance["nodes"], network(instance)
    ends = names.index(instance["source"]), names.index(instance["sink"])
    _, room, _ = dinic(capacity, *ends, zero=int(Fraction(epsilon) * scale), **options)
    sent = [(u, v, c - room[u][v]) for u, row in enumerate(capacity) for v, c in row.items()]
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for u, v, x in sent if x > 0]}


def max_flow_stays_dead(instance):
    """Does not clear the marks on dead ends between phases."""
    return max_flow(instance, revive=False)


def max_flow_epsilon(instance):
    """Takes an arc with at most 1e-9 of room to be full, whatever the scale."""
    return max_flow(instance, epsilon=1e-9)


def max_flow_int_residuals(instance):
    """Keeps residuals in 32 bits, which hold one capacity but not two opposite ones."""
    return max_flow(instance, store=signed(32))


def cut_tree(instance, *, later_only=False, total=int, queue_size=None):
    """Gusfield's method."""
    names, (capacity, scale) = instance["nodes"], network(instance, both_ways=True)
    n = len(names)
    parent, weight = [0] * n, [0] * n
    for s in range(1, n):
        t = parent[s]
        value, _, side = dinic(capacity, s, t, queue_size=queue_size)
        weight[s] = total(value)
        for v in range(s if later_only else 1, n):
            if v != s and v in side and parent[v] == t:
                parent[v] = s
        if parent[t] in side:
            parent[s], parent[t] = parent[t], s
            weight[s], weight[t] = weight[t], weight[s]
    return {"tree": [[names[v], names[parent[v]], unscaled(weight[v], scale)] for v in range(1, n)]}


def cut_tree_later_only(instance):
    """Moves only the later nodes to the new side of a cut, as for an equivalent flow tree."""
    return cut_tree(instance, later_only=True)


def cut_tree_double_totals(instance):
    """Returns each flow's value as a double."""
    return cut_tree(instance, total=lambda value: int(float(value)))


def cut_tree_ring_queue(instance):
    """Searches with a ring buffer of 256 nodes, which overwrites the oldest when full."""
    return cut_tree(instance, queue_size=256)


def simplex(arcs, supply, *, pivots=None, last_block=True, number=int):
    """The network simplex method on (tail, head, capacity, cost). None if there is no flow."""
    root, m = len(supply), len(arcs)
    dear = sum(abs(arc[3]) for arc in arcs) + 1
    wide = sum(arc[2] for arc in arcs) + sum(map(abs, supply)) + 1
    arcs = arcs + [
        (v, root, wide, dear) if b >= 0 else (root, v, wide, dear) for v, b in enumerate(supply)
    ]
    tail, head, capacity, cost = ([arc[i] for arc in arcs] for i in range(4))
    flow = [0] * m + [abs(b) for b in supply]
    # 1 if the arc is empty, -1 if it is full, 0 if it is in the tree or has no capacity.
    state = [int(c > 0) for c in capacity[:m]] + [0] * root
    parent, via, depth = [root] * root, list(range(m, m + root)), [1] * root + [0]
    children = [set() for _ in supply] + [set(range(root))]
    price = [number(-dear if b >= 0 else dear) for b in supply] + [0]
    size = min(max(isqrt(m), 10), m) or 1
    starts = range(0, m if last_block else m - size + 1, size)
    blocks = deque(range(start, min(start + size, m)) for start in starts)
    for _ in range(pivots) if pivots else count():
        for _ in range(len(blocks)):
            blocks.rotate(-1)
            change, entering = min(
                (state[a] * (cost[a] + price[tail[a]] - price[head[a]]), a) for a in blocks[-1]
            )
            if change < 0:
                break
        else:
            break
        first, second = (tail[entering], head[entering])[:: state[entering]]
        u, v, down, up = first, second, [], []
        while u != v:
            if depth[u] >= depth[v]:
                down.append((via[u], 1 if head[via[u]] == u else -1, u, first))
                u = parent[u]
            else:
                up.append((via[v], 1 if tail[via[v]] == v else -1, v, second))
                v = parent[v]
        cycle = [*reversed(down), (entering, state[entering], None, None), *up]
        room = [capacity[a] - flow[a] if sign > 0 else flow[a] for a, sign, _, _ in cycle]
        amount = min(room)
        for a, sign, _, _ in cycle:
            flow[a] += sign * amount
        # The last blocking arc leaves, which rules out cycling.
        leaving, sign, below, start = cycle[-1 - room[::-1].index(amount)]
        state[entering], state[leaving] = 0, -sign
        if leaving == entering:
            continue
        u, v, a = start, first + second - start, entering
        while v != below:
            children[parent[u]].remove(u)
            children[v].add(u)
            above = parent[u]
            parent[u], via[u], a = v, a, via[u]
            u, v = above, u
        moved = [start]
        for u in moved:
            a, depth[u] = via[u], depth[parent[u]] + 1
            price[u] = price[parent[u]] + (cost[a] if head[a] == u else -cost[a])
            moved.extend(children[u])
    return None if any(flow[m:]) else flow[:m]


def min_cost_flow(instance, **options):
    """Takes out lower bounds, infinite capacities and terminals, and runs the simplex method."""
    names, edges, given = instance["nodes"], numbered(instance), instance.get("supplies") or []
    m, index = len(edges), {name: i for i, name in enumerate(names)}
    costs, _ = scaled(edge[3] for edge in edges)
    bounds = [edge[2] for edge in edges] + [edge[4] if edge[4:] else 0 for edge in edges]
    amounts, scale = scaled(bounds + [b for _, b in given])
    plenty = sum(abs(x) for x in amounts if x != inf) + 1
    arcs = [(*edges[a][:2], amounts[m + a], amounts[a], costs[a]) for a in range(m)]
    if instance.get("source") is not None:
        reward = sum(map(abs, costs)) + 1
        arcs.append((index[instance["sink"]], index[instance["source"]], -plenty, inf, -reward))
    supply = [0] * len(names)
    for (name, _), b in zip(given, amounts[2 * m :], strict=True):
        supply[index[name]] += b
    for u, v, low, _, _ in arcs:
        supply[u] -= low
        supply[v] += low
    shifted = [(u, v, min(high, plenty) - low, c) for u, v, low, high, c in arcs]
    if (flow := simplex(shifted, supply, **options)) is None:
        return {"infeasible": True}
    endless = [(u, v, 1, c) for u, v, _, high, c in arcs if high == inf]
    cycles = simplex(endless, [0] * len(names))
    if sum(x * arc[3] for x, arc in zip(cycles, endless, strict=True)) < 0:
        return {"unbounded": True}
    sent = zip(arcs[:m], flow, strict=False)
    return {"flow": [[names[a[0]], names[a[1]], unscaled(a[2] + x, scale)] for a, x in sent]}


def min_cost_flow_whole_blocks(instance):
    """Rounds the number of pricing blocks down, so the arcs left over never enter."""
    return min_cost_flow(instance, last_block=False)


def min_cost_flow_pivot_limit(instance):
    """Stops silently after 1,000 pivots."""
    return min_cost_flow(instance, pivots=1000)


def min_cost_flow_double_prices(instance):
    """Keeps the potentials in doubles, where the artificial cost swamps small differences."""
    return min_cost_flow(instance, number=float)
