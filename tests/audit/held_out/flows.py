"""Maximum flow, minimum-cost flow and cut trees."""

from collections import Counter
from heapq import heappop, heappush
from math import inf

from tests.audit.planted.lapses import flows as lapses
from tests.audit.planted.lapses.flows import Network, cost_scaling
from tests.audit.planted.oversights.common import numbered, scaled, signed, unscaled

_LAST = {}


def dinic(net, source, sink, *, least=1, phases=inf, step=(1).__add__):
    """The value sent along arcs with at least this much room, and the sink's side of the cut."""
    out, head, room, value = net.out, net.head, net.room, 0
    while True:
        level, queue = {sink: 0}, [sink]
        for v in queue:
            for a in out[v]:
                if head[a] not in level and room[a ^ 1] >= least:
                    level[head[a]] = level[v] + 1
                    queue.append(head[a])
            if source in level:
                break
        if source not in level or not phases:
            return value, level.keys() - {source}
        current, path, phases = [0] * len(out), [], phases - 1
        while source in level:
            u = head[path[-1]] if path else source
            if u == sink:
                amount = min(room[a] for a in path)
                for a in path:
                    net.push(a, amount)
                value, path = value + amount, []
            elif current[u] == len(out[u]):
                del level[u], path[-1:]
            elif room[a := out[u][current[u]]] >= least and level.get(head[a]) == level[u] - 1:
                path.append(a)
            else:
                current[u] = step(current[u])


def whole_arcs(instance):
    """The arcs with whole, finite capacities, and the factor that made them whole."""
    edges = numbered(instance)
    amounts, scale = scaled(edge[2] for edge in edges)
    plenty = sum(c for c in amounts if c != inf) + 1
    return [(u, v, min(c, plenty)) for (u, v, _), c in zip(edges, amounts, strict=True)], scale


def build(n, arcs):
    return Network(n, [(u, v, c, 0) for u, v, c in arcs])


def max_flow(instance, *, build=build, units=lambda scale, widest: [1], **options):
    """Dinic's method."""
    names, (arcs, scale) = instance["nodes"], whole_arcs(instance)
    net, ends = build(len(names), arcs), [names.index(instance[x]) for x in ("source", "sink")]
    for least in units(scale, max(net.room, default=0)):
        dinic(net, *ends, least=least, **options)
    sent = zip(net.head[1::2], net.head[::2], net.room[1::2], strict=True)
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for u, v, x in sent if x]}


def max_flow_byte_cursor(instance):
    """Keeps each node's current arc in a byte, which never gets to the end of a long list."""
    return max_flow(instance, step=lambda place: (place + 1) % 256)


def max_flow_half_reset(instance):
    """Reuses the last network if the arcs are the same, and resets only the forward rooms."""

    def reuse(n, arcs):
        if _LAST.get("shape") != (shape := (n, [arc[:2] for arc in arcs])):
            _LAST.update(shape=shape, net=build(n, arcs))
        _LAST["net"].room[::2] = [arc[2] for arc in arcs]
        return _LAST["net"]

    return max_flow(instance, build=reuse)


def max_flow_by_scaling(instance, *, last=(1,)):
    """Takes wide paths first. The least width falls by sixteens to 1, and then anything goes."""

    def units(one, widest):
        return [*(one << k for k in range(0, (widest // one).bit_length(), 4)[::-1]), *last]

    return max_flow(instance, units=units)


def max_flow_scaling_ends_at_one(instance):
    """Stops after the phase for paths of width 1, which is the last only for whole numbers."""
    return max_flow_by_scaling(instance, last=())


def max_flow_by_text(instance, *, carry=True):
    """Reads the arcs as lines of text, 64 KiB at a time, and skips lines that are not arcs."""

    def read(n, arcs):
        text, lines, rest = "".join(f"{u} {v} {c}\n" for u, v, c in arcs), [], ""
        for start in range(0, len(text), 2**16):
            *complete, rest = (rest * carry + text[start : start + 2**16]).split("\n")
            lines += map(str.split, complete)
        return build(n, [map(int, words) for words in lines if len(words) == 3])

    return max_flow(instance, build=read)


def max_flow_torn_line(instance):
    """Loses the start of a line that lies across the end of its buffer."""
    return max_flow_by_text(instance, carry=False)


def route(net, cost, price, excess, far):
    """Sends excess along trees of cheapest paths until none can reach a deficit."""
    head, room = net.head, net.room
    while True:
        heap = [(0, v) for v, x in enumerate(excess) if x > 0]
        distance, via = {v: 0 for _, v in heap}, {}
        while heap:
            d, u = heappop(heap)
            for a in net.out[u] if d == distance[u] else ():
                if room[a]:
                    new = d + cost[a] + price[u] - price[v := head[a]]
                    if new < distance.get(v, far):
                        distance[v], via[v] = new, a
                        heappush(heap, (new, v))
        if not (ends := [v for v in distance if excess[v] < 0]):
            return
        most = max(distance.values())
        price[:] = [p + distance.get(v, most) for v, p in enumerate(price)]
        for end in ends:
            u, path = end, []
            while u in via:
                path.append(via[u])
                u = head[via[u] ^ 1]
            amount = min(excess[u], -excess[end], *(room[a] for a in path))
            for a in path:
                net.push(a, amount)
            excess[u] -= amount
            excess[end] += amount


def min_cost_flow(instance, *, fill=True, far=inf):
    """Successive shortest paths. Arcs of negative cost start full, so that no cost is negative."""
    names, edges, given = instance["nodes"], numbered(instance), instance.get("supplies") or []
    m, n, (costs, _) = len(edges), len(names), scaled(edge[3] for edge in edges)
    lows = [edge[4] if edge[4:] else 0 for edge in edges]
    amounts, scale = scaled([*lows, *(edge[2] for edge in edges), *(b for _, b in given)])
    plenty, dear = 2 * sum(abs(x) for x in amounts if x != inf) + 1, sum(map(abs, costs)) + 1
    arcs = [(*edges[e][:2], amounts[e], amounts[m + e], costs[e]) for e in range(m)]
    endless = [(u, v, 1, c) for u, v, _, high, c in arcs if high == inf]
    if terminals := instance.get("source") is not None:
        s, t = names.index(instance["source"]), names.index(instance["sink"])
        endless.append((t, s, 1, -dear))
        arcs += [(t, s, 0, inf, dear), (s, t, 0, inf, dear)] * any(lows)
    net = build(n, [(u, v, min(high, plenty) - low) for u, v, low, high, _ in arcs])
    cost, price, excess = [sign * arc[4] for arc in arcs for sign in (1, -1)], [0] * n, [0] * n
    for (name, _), b in zip(given, amounts[2 * m :], strict=True):
        excess[names.index(name)] += b
    for e, (u, v, low, _, c) in enumerate(arcs):
        net.push(2 * e, extra := net.room[2 * e] if c < 0 and (fill or u == v) else 0)
        excess[u] -= low + extra
        excess[v] += low + extra
    route(net, cost, price, excess, far)
    if any(excess):
        return {"infeasible": True}
    if sum(x * arc[3] for x, arc in zip(cost_scaling(endless, [0] * n), endless, strict=True)) < 0:
        return {"unbounded": True}
    if terminals:
        net.room[2 * m :] = [0] * len(net.room[2 * m :])
        excess[s], excess[t] = 4 * plenty, -4 * plenty
        route(net, cost, price, excess, far)
    sent = [(u, v, low + net.room[2 * e + 1]) for e, (u, v, low, _, _) in enumerate(arcs[:m])]
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for u, v, x in sent]}


def min_cost_flow_dijkstra_on_negatives(instance):
    """Lets Dijkstra's search mend negative costs by queueing nodes again, in exponential time."""
    return min_cost_flow(instance, fill=False)


def min_cost_flow_billion_is_far(instance):
    """Starts each distance at 10^9, far more than a cost but not more than a long path's."""
    return min_cost_flow(instance, far=10**9)


def min_cost_flow_by_scaling(instance, *, store=int):
    """Cost scaling on whole costs, which are first multiplied by one more than the nodes."""
    factor = len(instance["nodes"]) + 1
    edges = [[*edge[:3], store(factor * int(edge[3])), *edge[4:]] for edge in instance["edges"]]
    return lapses.min_cost_flow(instance | {"edges": edges})


def min_cost_flow_scaled_costs_wrap(instance):
    """Multiplies the costs where they lie, in 32 bits, which is enough only for few nodes."""
    return min_cost_flow_by_scaling(instance, store=signed(32))


def min_cost_flow_by_tidying(instance, *, idle=lambda edge: edge[3] >= 0 and not any(edge[4:])):
    """Cancels flow that goes both ways between two nodes, where no cost or bound asks for it."""
    if not (flow := (found := min_cost_flow(instance)).get("flow")):
        return found
    (amounts, scale), last = scaled(x for _, _, x in flow), {}
    for e, (u, v, _) in enumerate(flow):
        if u != v and amounts[e] > 0 and idle(instance["edges"][e]):
            last[u, v] = e
            if (back := last.get((v, u))) is not None:
                both = min(amounts[e], amounts[back])
                amounts[e] -= both
                amounts[back] -= both
    return {"flow": [[*arc[:2], unscaled(x, scale)] for arc, x in zip(flow, amounts, strict=True)]}


def min_cost_flow_nets_opposite_arcs(instance):
    """Cancels opposite flows without a look at the costs, though going round may pay."""
    return min_cost_flow_by_tidying(instance, idle=lambda edge: not any(edge[4:]))


def cut_tree(instance, *, cut=dinic, alone=lambda s, t: (s,), store=int):
    """Gusfield's method. If a node's own edges are a least cut, no other node has to move."""
    names, (edges, scale), degree = instance["nodes"], whole_arcs(instance), Counter()
    net = Network(n := len(names), [(u, v, c, c) for u, v, c in edges])
    for u, v, c in edges:
        degree.update({u: c, v: c} if u != v else {})
    full, parent, weight = list(net.room), [None] + [0] * (n - 1), [0] * n
    for s in range(1, n):
        net.room[:], t = full, parent[s]
        value, side = cut(net, t, s)
        weight[s] = store(value)
        if all(value != degree[v] for v in alone(s, t)):
            for v in side:
                if v != s and parent[v] == t:
                    parent[v] = s
            if parent[t] in side:
                parent[s], parent[t], weight[s], weight[t] = parent[t], s, weight[t], weight[s]
    return {"tree": [[names[v], names[parent[v]], unscaled(weight[v], scale)] for v in range(1, n)]}


def cut_tree_either_end_alone(instance):
    """Moves no node if the cut is either end's own edges, though for the parent all must move."""
    return cut_tree(instance, alone=lambda s, t: (s, t))


def cut_tree_int_weights(instance):
    """Keeps the tree's weights in the capacities' 32-bit type, though each is a sum of them."""
    return cut_tree(instance, store=signed(32))


def cut_tree_twenty_phases(instance):
    """Allows each flow twenty phases, but paths of many different lengths need one each."""
    return cut_tree(instance, cut=lambda net, t, s: dinic(net, t, s, phases=20))


def cut_tree_recursive_side(instance):
    """Collects a side of each cut by recursion, which a long chain of nodes takes too deep."""

    def collect(net, v, side):
        side.add(v)
        for a in net.out[v]:
            if net.room[a ^ 1] and net.head[a] not in side:
                collect(net, net.head[a], side)
        return side

    return cut_tree(instance, cut=lambda net, t, s: (dinic(net, t, s)[0], collect(net, s, set())))
