"""Maximum flow, minimum-cost flow and cut trees."""

from collections import deque
from fractions import Fraction
from heapq import heappop, heappush
from math import inf

from tests.audit.planted.oversights.common import numbered, scaled, unscaled


class Network:
    """A residual network, from (tail, head, room, room backwards). Arc a ^ 1 reverses arc a."""

    def __init__(self, size, arcs):
        self.out, self.head, self.room = [[] for _ in range(size)], [], []
        for u, v, forwards, backwards in arcs:
            if u != v:
                self.out[u].append(len(self.head))
                self.out[v].append(len(self.head) + 1)
            self.head += v, u
            self.room += forwards, backwards

    def push(self, a, amount):
        self.room[a] -= amount
        self.room[a ^ 1] += amount

    def distances(self, sink, *, mark_early=True):
        """Each node's distance to the sink, or the number of nodes if it has no path."""
        n, head, room = len(self.out), self.head, self.room
        distance, layer, d = [n] * n, [sink], 0
        while layer:
            queue, layer, d = layer, [], d + 1
            for v in queue:
                distance[v] = min(distance[v], d - 1)
                for a in self.out[v]:
                    if distance[head[a]] == n and room[a ^ 1]:
                        layer.append(head[a])
                        if mark_early:
                            distance[head[a]] = d
        return distance

    def augment(self, source, sink, *, rewind=True, mark_early=True, log=None):
        """Shortest augmenting paths with distance labels and the gap rule. Gives the value."""
        value, gap = 0, False
        n, out, head, room = len(self.out), self.out, self.head, self.room
        while not gap and (label := self.distances(sink, mark_early=mark_early))[source] < n:
            number, current, path, u, relabels = [0] * (n + 1), [0] * n, [], source, 0
            for d in label:
                number[d] += 1
            while not gap and relabels < n:
                if u == sink:
                    amount = min(room[a] for a in path)
                    for a in path:
                        self.push(a, amount)
                    if log:
                        log(path)
                    value, path, u = value + amount, [], source
                elif current[u] < len(out[u]):
                    a = out[u][current[u]]
                    if room[a] and label[u] == label[head[a]] + 1:
                        path.append(a)
                        u = head[a]
                    else:
                        current[u] += 1
                else:
                    lowest = n - 1
                    for i, a in enumerate(out[u]):
                        d = label[head[a]]
                        if room[a] and (d < lowest if rewind else d <= lowest):
                            lowest, current[u] = d, i
                    number[label[u]] -= 1
                    gap = not number[label[u]] or (u == source and lowest == n - 1)
                    label[u], relabels = lowest + 1, relabels + 1
                    number[label[u]] += 1
                    if path:
                        u = head[path.pop() ^ 1]
        return value


def max_flow(instance, *, enough=sum, **options):
    """An infinite capacity is replaced by one that no flow needs to exceed."""
    names, edges = instance["nodes"], numbered(instance)
    amounts, scale = scaled(edge[2] for edge in edges)
    plenty = enough([0, *(c for c in amounts if c != inf)]) + scale
    arcs = [(u, v, min(c, plenty), 0) for (u, v, _), c in zip(edges, amounts, strict=True)]
    network = Network(len(names), arcs)
    network.augment(names.index(instance["source"]), names.index(instance["sink"]), **options)
    sent = zip(edges, network.room[1::2], strict=True)
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for (u, v, _), x in sent if x]}


def max_flow_last_lowest_arc(instance):
    """Resumes at the last of the lowest arcs after a relabelling, and so may see a false gap."""
    return max_flow(instance, rewind=False)


def max_flow_marks_late(instance):
    """Marks a node as it leaves the queue, so it is queued once for each shortest path."""
    return max_flow(instance, mark_early=False)


def max_flow_widest_for_infinite(instance):
    """Replaces infinity by one more than the largest capacity, and not than their sum."""
    return max_flow(instance, enough=max)


def reprice(network, cost, price, excess, epsilon, buckets):
    """Gives each node with an excess a path of cheap arcs to a deficit. False if one has none."""
    head, room = network.head, network.room
    heap = [(0, v) for v, x in enumerate(excess) if x < 0]
    rank, settled, left, last = {v: 0 for _, v in heap}, set(), sum(x > 0 for x in excess), 0
    while heap and left:
        last, v = heappop(heap)
        if v in settled:
            continue
        settled.add(v)
        left -= excess[v] > 0
        for a in network.out[v]:
            if room[a ^ 1] and (u := head[a]) not in settled:
                r = last + (price[u] - price[v] - cost[a]) // epsilon + 1
                if r < rank.get(u, buckets):
                    rank[u] = r
                    heappush(heap, (r, u))
    for v in settled:
        price[v] += (last - rank[v]) * epsilon
    return not left


def refine(network, cost, price, excess, epsilon, buckets):
    """Goldberg and Tarjan's push and relabel, to within epsilon. False if there is no flow."""
    n, out, head, room = len(excess), network.out, network.head, network.room

    def send(a, amount):
        network.push(a, amount)
        excess[head[a ^ 1]] -= amount
        excess[head[a]] += amount

    for a, v in enumerate(head):
        if room[a] and cost[a] + price[head[a ^ 1]] < price[v]:
            send(a, room[a])
    queue, relabels = deque(v for v in range(n) if excess[v] > 0), n
    while queue:
        if relabels >= n:
            if not reprice(network, cost, price, excess, epsilon, buckets):
                return False
            relabels = 0
        u = queue.popleft()
        for a in out[u]:
            if room[a] and cost[a] + price[u] < price[v := head[a]]:
                amount = min(room[a], excess[u])
                if -amount < excess[v] <= 0:
                    queue.append(v)
                send(a, amount)
                if not excess[u]:
                    break
        else:
            if not (ways := [price[head[a]] - cost[a] for a in out[u] if room[a]]):
                return False
            price[u], relabels = max(ways) - epsilon, relabels + 1
            queue.append(u)
    return True


def cost_scaling(arcs, supply, *, least=1, buckets=inf):
    """The cheapest flow on arcs of (tail, head, capacity, cost), or None if there is no flow."""
    n, excess = len(supply), list(supply)
    network = Network(n, [(u, v, capacity, 0) for u, v, capacity, _ in arcs])
    cost, price = [sign * (n + 1) * arc[3] for arc in arcs for sign in (1, -1)], [0] * n
    epsilon = max([1, *cost])
    while epsilon:
        if sum(excess) or not refine(network, cost, price, excess, epsilon, buckets):
            return None
        epsilon = max(epsilon // 8, least) if epsilon > 1 else 0
    return network.room[1::2]


def min_cost_flow(instance, *, clip=False, **options):
    """Cost scaling. With terminals, an arc back from the sink rewards each unit sent."""
    names, edges, given = instance["nodes"], numbered(instance), instance.get("supplies") or []
    m, place = len(edges), {name: i for i, name in enumerate(names)}
    costs, _ = scaled(edge[3] for edge in edges)
    lows = [edge[4] if edge[4:] else 0 for edge in edges]
    amounts, scale = scaled([*lows, *(edge[2] for edge in edges), *(b for _, b in given)])
    plenty = 2 * sum(abs(x) for x in amounts if x != inf) + 1
    arcs = [(u, v, amounts[a], amounts[m + a], costs[a]) for a, (u, v, *_) in enumerate(edges)]
    if terminals := instance.get("source") is not None:
        ends = place[instance["sink"]], place[instance["source"]]
        arcs.append((*ends, -plenty if any(lows) else 0, inf, -sum(map(abs, costs)) - 1))
    supply = [0] * len(names)
    for (name, _), b in zip(given, amounts[2 * m :], strict=True):
        supply[place[name]] += b
    for u, v, low, _, _ in arcs:
        supply[u] -= low
        supply[v] += low
    most = sum(b for b in supply if b > 0) if clip and not terminals else 2 * plenty
    shifted = [(u, v, min(min(high, plenty) - low, most), c) for u, v, low, high, c in arcs]
    if (flow := cost_scaling(shifted, supply, **options)) is None:
        return {"infeasible": True}
    unlimited = [(u, v, 1, c) for u, v, _, high, c in arcs if high == inf]
    circulation = cost_scaling(unlimited, [0] * len(names))
    if sum(arc[3] * x for arc, x in zip(unlimited, circulation, strict=True)) < 0:
        return {"unbounded": True}
    sent = [(u, v, low + flow[a]) for a, (u, v, low, _, _) in enumerate(arcs[:m])]
    return {"flow": [[names[u], names[v], unscaled(x, scale)] for u, v, x in sent]}


def min_cost_flow_last_phase_missed(instance):
    """Divides epsilon by 8 until it is 0, which can jump over the phase in which it is 1."""
    return min_cost_flow(instance, least=0)


def min_cost_flow_few_buckets(instance):
    """Updates prices with 1,024 buckets, and takes an excess beyond them to have no way out."""
    return min_cost_flow(instance, buckets=1024)


def min_cost_flow_clipped_capacities(instance):
    """Cuts each capacity down to the total supply, though a negative cycle may carry more."""
    return min_cost_flow(instance, clip=True)


def cut_tree(instance, *, skip_zero=False, log_per_arc=inf, write=unscaled):
    """Gusfield's method on one network. A log of the arcs used says which to restore."""
    names, edges = instance["nodes"], numbered(instance)
    amounts, scale = scaled(edge[2] for edge in edges)
    n = len(names)
    network = Network(n, [(u, v, c, c) for (u, v, _), c in zip(edges, amounts, strict=True)])
    parent, weight, used = [0] * n, [0] * n, []

    def log(path):
        if len(used) + len(path) > log_per_arc * len(network.head):
            raise IndexError("log index out of range")
        used.extend(path)

    for v in range(1, n):
        above = parent[v]
        weight[v] = network.augment(above, v, log=log)
        if skip_zero and not used:
            continue
        side = {u for u, d in enumerate(network.distances(v)) if d < n}
        for u in side - {v}:
            if parent[u] == above:
                parent[u] = v
        if parent[above] in side:
            parent[v], parent[above] = parent[above], v
            weight[v], weight[above] = weight[above], weight[v]
        while used:
            a = used.pop()
            network.room[a] = network.room[a ^ 1] = amounts[a // 2]
    return {"tree": [[names[v], names[parent[v]], write(weight[v], scale)] for v in range(1, n)]}


def cut_tree_skips_empty_cuts(instance):
    """Goes on to the next node when no flow was sent, though that cut too has nodes to move."""
    return cut_tree(instance, skip_zero=True)


def cut_tree_short_undo_log(instance):
    """Gives the log one place for each arc, but logs an arc once for each path that uses it."""
    return cut_tree(instance, log_per_arc=1)


def cut_tree_six_digits(instance):
    """Prints the tree's weights with %g, which keeps six significant digits."""
    return cut_tree(instance, write=lambda amount, scale: f"{float(Fraction(amount, scale)):g}")
