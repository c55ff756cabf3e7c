"""Maximum flow, minimum-cost flow and cut trees."""

from collections import deque
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from math import inf

from tests.audit.planted.lapses.flows import Network
from tests.audit.planted.oversights.common import scaled, unscaled


def network(instance):
    """The residual network in integers, and the factor that made them so."""
    edges = instance["edges"]
    amounts, scale = scaled(edge[2] for edge in edges)
    plenty = sum(c for c in amounts if c != inf) + 1
    arcs = [(u, v, min(c, plenty), 0) for (u, v, _), c in zip(edges, amounts, strict=True)]
    return Network(len(instance["nodes"]), arcs), scale


def flow_of(instance, amounts, scale):
    sent = zip(instance["edges"], amounts, strict=True)
    return {"flow": [[u, v, unscaled(x, scale)] for (u, v, _), x in sent if x]}


def max_flow_by_trees(instance, *, wake=True):
    """Boykov and Kolmogorov's two trees. Shortest paths take over if they need too many steps."""
    (net, scale), source, sink = network(instance), instance["source"], instance["sink"]
    out, head, room = net.out, net.head, net.room
    # A node's tree is 0 or 1. For an arc a that leads away from the root, flow uses a ^ tree.
    tree, via, active = {source: 0, sink: 1}, {source: None, sink: None}, deque([source, sink])

    def rooted(v):
        while via.get(v) is not None:
            v = head[via[v] ^ 1]
        return v in via

    def adopt(orphans):
        for v in orphans:
            side = tree[v]
            own = [a for a in out[v] if tree.get(head[a]) == side]
            feeding = [a for a in own if room[a ^ 1 ^ side]]
            if (a := next((a for a in feeding if rooted(head[a])), None)) is not None:
                via[v] = a ^ 1
                continue
            del tree[v]
            if wake:
                active.extend(head[a] for a in feeding)
            for a in own:
                if via.get(head[a]) == a:
                    del via[head[a]]
                    orphans.append(head[a])

    def augment(bridge):
        path = []
        for side, v in enumerate((head[bridge ^ 1], head[bridge])):
            while via[v] is not None:
                path.append((via[v] ^ side, v))
                v = head[via[v] ^ 1]
        amount = min([room[bridge], *(room[a] for a, _ in path)])
        net.push(bridge, amount)
        for a, v in path:
            net.push(a, amount)
            if not room[a]:
                del via[v]
        adopt([v for _, v in reversed(path) if v not in via])

    steps = 0
    while active and steps <= len(head):
        side = tree.get(u := active[0])
        for a in out[u] if side is not None else ():
            if room[a ^ side] and tree.get(v := head[a]) != side:
                if v in tree:
                    augment(a ^ side)
                    steps += 1
                    break
                tree[v], via[v] = side, a
                active.append(v)
        else:
            active.popleft()
    if active:
        net.augment(source, sink)
    return flow_of(instance, room[1::2], scale)


def max_flow_neighbours_stay_passive(instance):
    """Frees an orphan that finds no parent, but does not wake the nodes that could regrow to it."""
    return max_flow_by_trees(instance, wake=False)


def max_flow_by_routes(instance, *, cancel=True):
    """Splits a greatest flow into routes from the source to the sink, and reports their sum."""
    (net, scale), source, sink = network(instance), instance["source"], instance["sink"]
    value, head = net.augment(source, sink), net.head
    left, routed = net.room[1::2], [0] * len(instance["edges"])
    ahead = [[a // 2 for a in reversed(row) if a % 2 == 0] for row in net.out]
    while value:
        u, leave = source, {}
        while u != sink and not (cancel and u in leave):
            while not left[ahead[u][-1]]:
                ahead[u].pop()
            leave[u] = ahead[u][-1]
            u = head[2 * leave[u]]
        route = list(leave.values())[0 if u == sink else list(leave).index(u) :]
        amount = min(left[e] for e in route)
        for e in route:
            left[e] -= amount
            routed[e] += amount * (u == sink)
        value -= amount * (u == sink)
    return flow_of(instance, routed, scale)


def max_flow_route_never_ends(instance):
    """Follows the flow to the sink as if shortest paths could never add up to a cycle."""
    return max_flow_by_routes(instance, cancel=False)


def max_flow(instance, *, noise=0):
    """Shortest augmenting paths."""
    net, scale = network(instance)
    least = noise * max(net.room, default=0)
    net.room[:] = [c if c > least else 0 for c in net.room]
    net.augment(instance["source"], instance["sink"])
    return flow_of(instance, net.room[1::2], scale)


def max_flow_noise_from_widest_arc(instance):
    """Takes a capacity below 1e-12 of the largest for noise, so one vast arc hides the others."""
    return max_flow(instance, noise=Fraction(1, 10**12))


def capacity_scaling(arcs, supply, *, ring=None):
    """The cheapest flow on arcs of (tail, head, capacity, cost), or None if there is no flow."""
    net = Network(len(supply), [(u, v, capacity, 0) for u, v, capacity, _ in arcs])
    head, room, excess, price = net.head, net.room, list(supply), [0] * len(supply)
    cost = [sign * arc[3] for arc in arcs for sign in (1, -1)]
    unit = 1 << max([*room, *map(abs, supply), 0]).bit_length()
    buckets = ring and ring(max(cost, default=0))

    def reduced(a):
        return cost[a] + price[head[a ^ 1]] - price[head[a]]

    def send(a, amount):
        net.push(a, amount)
        excess[head[a ^ 1]] -= amount
        excess[head[a]] += amount

    def nearest_demand(root):
        """The heap holds each node's turn: its distance, unless a ring of buckets wraps round."""
        distance, via, heap, done = {root: 0}, {}, [(0, root)], set()
        while heap:
            turn, u = heappop(heap)
            if u in done:
                continue
            done.add(u)
            if excess[u] <= -unit:
                for v in done:
                    price[v] += distance[v] - distance[u]
                path = [via[u]]
                while (u := head[path[-1] ^ 1]) != root:
                    path.append(via[u])
                return path
            for a in net.out[u]:
                if room[a] >= unit and (v := head[a]) not in done:
                    d = distance[u] + reduced(a)
                    if d < distance.get(v, inf):
                        distance[v], via[v] = d, a
                        heappush(heap, (turn + (d - turn) % buckets if buckets else d, v))
        return None

    while unit := unit // 2:
        for a in range(len(head)):
            if room[a] >= unit and reduced(a) < 0:
                send(a, room[a])
        for root in range(len(supply)):
            while excess[root] >= unit and min(excess) <= -unit and (path := nearest_demand(root)):
                amount = min(excess[root], -excess[head[path[0]]], *(room[a] for a in path))
                for a in path:
                    send(a, amount)
    return None if any(excess) else room[1::2]


def shift(supply, u, v, amount):
    supply[u] -= amount
    supply[v] += amount


def useful(arcs, supply, cycles):
    """The arcs, with no room on those that flow cannot reach."""
    near = [[] for _ in supply]
    for u, v, capacity, _ in arcs:
        if capacity:
            near[u].append(v)
    reached = {v for v, b in enumerate(supply) if b > 0}
    if cycles:
        reached |= {u for u, _, _, c in arcs if c < 0}
    queue = list(reached)
    for u in queue:
        queue += set(near[u]) - reached
        reached.update(near[u])
    return [(u, v, capacity * (u in reached), c) for u, v, capacity, c in arcs]


def min_cost_flow(instance, *, shift=shift, cycles=True, **options):
    """Capacity scaling. With terminals, an arc back from the sink pays for each unit sent."""
    n, edges, given = len(instance["nodes"]), instance["edges"], instance.get("supplies") or []
    m, (costs, _) = len(edges), scaled(edge[3] for edge in edges)
    lows = [edge[4] if edge[4:] else 0 for edge in edges]
    amounts, scale = scaled([*lows, *(edge[2] for edge in edges), *(b for _, b in given)])
    plenty = 2 * sum(abs(x) for x in amounts if x != inf) + 1
    arcs = [(u, v, amounts[a], amounts[m + a], costs[a]) for a, (u, v, *_) in enumerate(edges)]
    if instance.get("source") is not None:
        back = instance["sink"], instance["source"]
        arcs.append((*back, -plenty, inf, -sum(map(abs, costs)) - 1))
    supply = [0] * n
    for (v, _), b in zip(given, amounts[2 * m :], strict=True):
        supply[v] += b
    for u, v, low, _, _ in arcs:
        shift(supply, u, v, low)
    shifted = [(u, v, min(high, plenty) - low, c) for u, v, low, high, c in arcs]
    if (flow := capacity_scaling(useful(shifted, supply, cycles), supply, **options)) is None:
        return {"infeasible": True}
    endless = [(u, v, 1, c) for u, v, _, high, c in arcs if high == inf]
    turns = capacity_scaling(endless, [0] * n)
    if sum(x * arc[3] for x, arc in zip(turns, endless, strict=True)) < 0:
        return {"unbounded": True}
    sent = [(u, v, low + flow[a]) for a, (u, v, low, _, _) in enumerate(arcs[:m])]
    return {"flow": [[u, v, unscaled(x, scale)] for u, v, x in sent]}


def min_cost_flow_prunes_far_cycles(instance):
    """Drops the arcs that no supply can reach, though a negative cycle needs no supply."""
    return min_cost_flow(instance, cycles=False)


def min_cost_flow_ring_by_plain_costs(instance):
    """Sizes Dial's ring of buckets by the range of the costs, which reduced costs can exceed."""
    return min_cost_flow(instance, ring=lambda largest: 2 * largest + 1)


def min_cost_flow_loop_makes_supply(instance):
    """Shifts a lower bound by assigning to both ends at once, so a loop keeps only the gain."""

    def shift(supply, u, v, amount):
        supply[u], supply[v] = supply[u] - amount, supply[v] + amount

    return min_cost_flow(instance, shift=shift)


def gusfield(n, edges, *, workers=4, recheck=True, swap_weights=True):
    """The tree's edges. In a large graph, several workers each find a cut at the same time."""
    net = Network(n, [(u, v, c, c) for u, v, c in edges])
    full, parent, weight = list(net.room), [None] + [0] * (n - 1), [0] * n
    batch = workers if n >= 128 else 1

    def cut(s, t):
        net.room[:] = full
        value = net.augment(t, s)
        return t, value, {v for v, d in enumerate(net.distances(s)) if d < n}

    for first in range(1, n, batch):
        found = {s: cut(s, parent[s]) for s in range(first, min(n, first + batch))}
        for s, (asked, value, side) in found.items():
            t = parent[s]
            if recheck and t != asked:
                _, value, side = cut(s, t)
            weight[s] = value
            for v in side:
                if v != s and parent[v] == t:
                    parent[v] = s
            if parent[t] in side:
                parent[s], parent[t] = parent[t], s
                if swap_weights:
                    weight[s], weight[t] = weight[t], weight[s]
    return [(v, parent[v], weight[v]) for v in range(1, n)]


def whole_edges(instance):
    edges = instance["edges"]
    amounts, scale = scaled(edge[2] for edge in edges)
    return [(u, v, c) for (u, v, _), c in zip(edges, amounts, strict=True)], scale


def cut_tree(instance, **options):
    """Gusfield's method."""
    edges, scale = whole_edges(instance)
    tree = gusfield(len(instance["nodes"]), edges, **options)
    return {"tree": [[u, v, unscaled(w, scale)] for u, v, w in tree]}


def cut_tree_weights_stay_behind(instance):
    """Moves a node above its parent when the cut says so, but does not swap their weights."""
    return cut_tree(instance, swap_weights=False)


def cut_tree_outdated_cuts(instance):
    """Uses a worker's cut even if an earlier cut of the same batch changed the node's parent."""
    return cut_tree(instance, recheck=False)


def cut_tree_by_bridges(instance, *, by_edge=True):
    """Bridges go into the tree as they are, and Gusfield's method does the parts between them."""
    n, (edges, scale) = len(instance["nodes"]), whole_edges(instance)
    near, order, low, tree, parts, clock = [[] for _ in range(n)], {}, {}, [], [], count()
    for e, (u, v, _) in enumerate(edges):
        near[u].append((v, e))
        near[v].append((u, e))
    for root in range(n):
        if root in order:
            continue
        order[root] = low[root] = next(clock)
        stack, waiting = [(root, None, None, iter(near[root]))], [root]
        while stack:
            u, above, entry, rest = stack[-1]
            for v, e in rest:
                if v not in order:
                    order[v] = low[v] = next(clock)
                    stack.append((v, u, e, iter(near[v])))
                    waiting.append(v)
                    break
                if e != entry if by_edge else v != above:
                    low[u] = min(low[u], order[v])
            else:
                stack.pop()
                if low[u] < order[u]:
                    low[above] = min(low[above], low[u])
                    continue
                parts.append(waiting[waiting.index(u) :])
                del waiting[-len(parts[-1]) :]
                if u:
                    tree.append((u, above, edges[entry][2]) if stack else (u, 0, 0))
    for part in parts:
        place = {v: i for i, v in enumerate(part)}
        links = [(u, v, e) for u in part for v, e in near[u] if u < v and v in place]
        inside = [(place[u], place[v], edges[e][2]) for u, v, e in links]
        tree += [(part[u], part[v], w) for u, v, w in gusfield(len(part), inside)]
    return {"tree": [[u, v, unscaled(w, scale)] for u, v, w in tree]}


def cut_tree_doubled_bridge(instance):
    """Ignores every edge back to a node's parent, so one of two parallel edges seems a bridge."""
    return cut_tree_by_bridges(instance, by_edge=False)
