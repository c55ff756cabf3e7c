"""Maximum flow, minimum-cost flow and cut trees."""

from collections import defaultdict, deque
from heapq import heappop, heappush
from math import inf
from operator import lt, ne

from tests.audit.planted.lapses.flows import Network
from tests.audit.planted.oversights.common import numbered, scaled, signed, unscaled


def preflow(net, source, sink, *, rewind=True, store=int):
    """Push and relabel, highest node first, with a global relabelling after every n lifts."""
    n, out, head, room = len(net.out), net.out, net.head, net.room
    excess, top, lifts = [0] * n, n - 1, n

    def send(a, amount):
        net.push(a, amount)
        for v, change in (head[a], amount), (head[a ^ 1], -amount):
            if v not in (source, sink):
                excess[v] = store(excess[v] + change)

    for a in out[source]:
        send(a, room[a])
    while top >= 0:
        if lifts >= n:
            height, buckets, lifts = net.distances(sink), [[] for _ in range(n + 1)], 0
            for v in range(n):
                if excess[v] > 0:
                    buckets[height[v]].append(v)
            if rewind:
                top = n - 1
        if not buckets[top]:
            top -= 1
            continue
        u = buckets[top].pop()
        for a in out[u]:
            if room[a] and excess[u] > 0 and height[u] == height[v := head[a]] + 1:
                if not excess[v] and v != sink:
                    buckets[height[v]].append(v)
                send(a, min(room[a], excess[u]))
        if excess[u] > 0:
            height[u] = min(n, 1 + min(height[head[a]] for a in out[u] if room[a]))
            lifts += 1
            if height[u] < n:
                top = height[u]
                buckets[top].append(u)
    return excess


def return_by_paths(net, excess, source):
    """Takes each excess back to the source along shortest paths of arcs that carry flow."""
    for root, left in enumerate(excess):
        while left > 0:
            via, queue = {root: None}, [root]
            for u in queue:
                for a in net.out[u]:
                    if a % 2 and net.room[a] and net.head[a] not in via:
                        via[net.head[a]] = a
                        queue.append(net.head[a])
                if source in via:
                    break
            path = trace(net, via, source)
            amount = min(left, *(net.room[a] for a in path))
            for a in path:
                net.push(a, amount)
            left -= amount


def return_by_steps(net, excess, source):
    """Hands each excess back to the nodes that sent flow, until the source has it all."""
    queue = deque(v for v, x in enumerate(excess) if x > 0)
    while queue:
        u = queue.popleft()
        for a in net.out[u]:
            if a % 2 and (amount := min(net.room[a], excess[u])):
                v = net.head[a]
                if not excess[v] and v != source:
                    queue.append(v)
                net.push(a, amount)
                excess[u] -= amount
                excess[v] += amount


def trace(net, via, end):
    """The arcs of a search's path, from its end back to its root."""
    path = []
    while via[end] is not None:
        path.append(via[end])
        end = net.head[via[end] ^ 1]
    return path


def max_flow(instance, *, finish=return_by_paths, **options):
    """Finds a greatest preflow, and then returns what did not reach the sink."""
    names, edges = instance["nodes"], numbered(instance)
    source, sink = names.index(instance["source"]), names.index(instance["sink"])
    amounts, scale = scaled(edge[2] for edge in edges)
    plenty = sum(c for c in amounts if c != inf) + 1
    arcs = [(u, v, min(c, plenty), 0) for (u, v, _), c in zip(edges, amounts, strict=True)]
    net = Network(len(names), arcs)
    finish(net, preflow(net, source, sink, **options), source)
    sent = zip(edges, net.room[1::2], strict=True)
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for (u, v, _), x in sent if x]}


def max_flow_stale_top(instance):
    """Keeps its pointer to the highest bucket when a global relabelling lifts nodes above it."""
    return max_flow(instance, rewind=False)


def max_flow_excess_in_circles(instance):
    """Hands excess back without cancelling cycles, so a little may circle a large flow for ages."""
    return max_flow(instance, finish=return_by_steps)


def max_flow_int_excess(instance):
    """Keeps a node's excess in 32 bits, which hold one capacity but not all that come in."""
    return max_flow(instance, store=signed(32))


def dijkstra(root, arcs_from, wanted, far):
    """Distances, the arcs that give them, and the nearest wanted node or None."""
    distance, via, heap, done = {root: 0}, {root: None}, [(0, root)], set()
    while heap:
        d, u = heappop(heap)
        if u not in done:
            done.add(u)
            if wanted(u):
                return distance, via, u
            for a, v, length in arcs_from(u):
                if v not in done and d + length < distance.get(v, far):
                    distance[v], via[v] = d + length, a
                    heappush(heap, (d + length, v))
    return distance, via, None


def pape(root, arcs_from, wanted, far):
    """The same by D'Esopo and Pape's rule: a node that was queued before goes to the front."""
    distance, via, queue, queued = {root: 0}, {root: None}, deque([root]), {root}
    while queue:
        queued.remove(u := queue.popleft())
        for a, v, length in arcs_from(u):
            if distance[u] + length < distance.get(v, far):
                if v not in queued:
                    (queue.appendleft if v in distance else queue.append)(v)
                    queued.add(v)
                distance[v], via[v] = distance[u] + length, a
    return distance, via, min(filter(wanted, distance), key=distance.get, default=None)


def capacity_scaling(arcs, supply, *, search=dijkstra, far=inf, both_ways=True):
    """The cheapest flow on arcs of (tail, head, capacity, cost), or None if there is no flow."""
    net = Network(len(supply), [(u, v, capacity, 0) for u, v, capacity, _ in arcs])
    head, room, excess, price = net.head, net.room, list(supply), [0] * len(supply)
    cost = [sign * arc[3] for arc in arcs for sign in (1, -1)]
    unit = 1 << max([*room, *map(abs, supply), 0]).bit_length()

    def reduced(a):
        return cost[a] + price[head[a ^ 1]] - price[head[a]]

    def arcs_from(u):
        return [(a, head[a], reduced(a)) for a in net.out[u] if room[a] >= unit]

    def send(a, amount):
        net.push(a, amount)
        excess[head[a ^ 1]] -= amount
        excess[head[a]] += amount

    def short(v):
        return excess[v] <= -unit

    while unit := unit // 2:
        for a in range(0, len(head), 1 if both_ways else 2):
            if room[a] >= unit and reduced(a) < 0:
                send(a, room[a])
        for root in range(len(supply)):
            while excess[root] >= unit and min(excess) <= -unit:
                distance, via, end = search(root, arcs_from, short, far)
                if end is None:
                    break
                for v, d in distance.items():
                    price[v] += min(d - distance[end], 0)
                path = trace(net, via, end)
                amount = min(excess[root], -excess[end], *(room[a] for a in path))
                for a in path:
                    send(a, amount)
    return None if any(excess) else room[1::2]


def min_cost_flow(instance, **options):
    """Capacity scaling. With terminals, an arc back from the sink pays for each unit sent."""
    names, edges, given = instance["nodes"], numbered(instance), instance.get("supplies") or []
    m, place = len(edges), {name: i for i, name in enumerate(names)}
    costs, _ = scaled(edge[3] for edge in edges)
    lows = [edge[4] if edge[4:] else 0 for edge in edges]
    amounts, scale = scaled([*lows, *(edge[2] for edge in edges), *(b for _, b in given)])
    plenty = 2 * sum(abs(x) for x in amounts if x != inf) + 1
    arcs = [(u, v, amounts[a], amounts[m + a], costs[a]) for a, (u, v, *_) in enumerate(edges)]
    if instance.get("source") is not None:
        back = place[instance["sink"]], place[instance["source"]]
        arcs.append((*back, -plenty if any(lows) else 0, inf, -sum(map(abs, costs)) - 1))
    supply = [0] * len(names)
    for (name, _), b in zip(given, amounts[2 * m :], strict=True):
        supply[place[name]] += b
    for u, v, low, _, _ in arcs:
        supply[u] -= low
        supply[v] += low
    shifted = [(u, v, min(high, plenty) - low, c) for u, v, low, high, c in arcs]
    if (flow := capacity_scaling(shifted, supply, **options)) is None:
        return {"infeasible": True}
    endless = [(u, v, 1, c) for u, v, _, high, c in arcs if high == inf]
    turns = capacity_scaling(endless, [0] * len(names))
    if sum(x * arc[3] for x, arc in zip(turns, endless, strict=True)) < 0:
        return {"unbounded": True}
    sent = [(u, v, low + flow[a]) for a, (u, v, low, _, _) in enumerate(arcs[:m])]
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for u, v, x in sent]}


def min_cost_flow_forward_arcs_only(instance):
    """Starts a phase by filling the arcs of negative reduced cost, but not the reverse arcs."""
    return min_cost_flow(instance, both_ways=False)


def min_cost_flow_front_of_queue(instance):
    """Finds paths by D'Esopo and Pape's rule, which is usually fast but can be exponential."""
    return min_cost_flow(instance, search=pape)


def min_cost_flow_near_infinity(instance):
    """Starts distances at 0x3f3f3f3f, which is above any one cost but not every path's."""
    return min_cost_flow(instance, far=0x3F3F3F3F)


def gusfield(nodes, cut):
    """The tree's edges, from a function that gives a least cut's value and its first side."""
    parent, weight = dict.fromkeys(nodes[1:], next(iter(nodes), None)), {}
    for s in nodes[1:]:
        t = parent[s]
        weight[s], side = cut(s, t)
        parent.update({v: s for v in side if v != s and parent.get(v) == t})
        if parent.get(t) in side:
            parent[s], parent[t] = parent[t], s
            weight[s], weight[t] = weight[t], weight[s]
    return [(v, parent[v], weight[v]) for v in parent]


def merged(instance, amounts):
    """Each node's capacities by neighbour, without loops."""
    near = {v: {} for v in range(len(instance["nodes"]))}
    for (u, v, _), c in zip(numbered(instance), amounts, strict=True):
        if u != v:
            near[u][v] = near[v][u] = near[u].get(v, 0) + c
    return near


def cut_tree(instance, *, peel=1, arc_places=inf):
    """Peels off the leaves, and runs Gusfield's method on the rest."""
    names, (amounts, scale) = instance["nodes"], scaled(edge[2] for edge in instance["edges"])
    near, tree = merged(instance, amounts), []
    if sum(map(len, near.values())) > arc_places:
        raise IndexError("arc index out of range")
    for degree in range(1, peel + 1):
        queue = list(near)
        for v in queue:
            if 0 < len(near.get(v, ())) <= degree:
                row = near.pop(v)
                strong, *others = sorted(row, key=row.get, reverse=True)
                tree.append((v, strong, sum(row.values())))
                for u in row:
                    del near[u][v]
                for u in others:
                    near[u][strong] = near[strong][u] = near[u].get(strong, 0) + row[u]
                queue += row
    arcs = [(u, v, c, c) for u, row in near.items() for v, c in row.items() if u < v]
    net = Network(len(names), arcs)
    full = list(net.room)

    def cut(s, t):
        net.room[:] = full
        value = net.augment(t, s)
        return value, {v for v, d in enumerate(net.distances(s)) if d < len(names)}

    tree += gusfield(list(near), cut)
    return {"tree": [[names[u], names[v], unscaled(w, scale)] for u, v, w in tree]}


def cut_tree_series_rule(instance):
    """Peels off nodes with two neighbours too, as if their own edges were always a least cut."""
    return cut_tree(instance, peel=2)


def cut_tree_one_arc_per_edge(instance):
    """Has room for the 4,950 edges that 100 nodes can have, but stores two arcs for each."""
    return cut_tree(instance, arc_places=100 * 99 // 2)


def cut_tree_by_flows(instance, *, exact=True, is_open=lt):
    """Gusfield's method, on shortest augmenting paths that keep flows beside the capacities."""
    names, amounts = instance["nodes"], [edge[2] for edge in instance["edges"]]
    amounts, scale = scaled(amounts) if exact else (amounts, 1)
    near = merged(instance, amounts)

    def cut(s, t):
        flow, value = {u: defaultdict(int) for u in near}, 0

        def reach(usable, goal=None):
            came, queue = {s: None}, [s]
            for u in queue:
                for v, c in near[u].items():
                    if v not in came and usable(flow[u][v], c):
                        came[v] = u
                        queue.append(v)
                if goal in came:
                    break
            return came

        while t in (came := reach(lt, t)):
            path = [(came[t], t)]
            while (v := path[-1][0]) != s:
                path.append((came[v], v))
            amount = min(near[u][v] - flow[u][v] for u, v in path)
            for u, v in path:
                flow[u][v] += amount
                flow[v][u] -= amount
            value += amount
        return value, reach(is_open)

    tree = gusfield(list(near), cut)
    return {"tree": [[names[u], names[v], unscaled(w, scale)] for u, v, w in tree]}


def cut_tree_overfull_arcs(instance):
    """Takes an arc to be full only if its flow equals its capacity, though doubles overshoot."""
    return cut_tree_by_flows(instance, exact=False, is_open=ne)
