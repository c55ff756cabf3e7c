"""Minimum-cost flows with finite capacities, by successive shortest paths."""

from collections import deque
from heapq import heappop, heappush

from .common import from_whole, to_whole
from .residual import Network


class Paths:
    def __init__(self, graph):
        self.graph, edges = graph, graph["edges"]
        supplies, m = graph.get("supplies", ()), len(edges)
        lowers = [edge[4] if len(edge) > 4 else 0 for edge in edges]
        amounts, self.unit = to_whole([e[2] for e in edges] + lowers + [s for _, s in supplies])
        costs, _ = to_whole(edge[3] for edge in edges)
        self.n, self.lower = len(graph["nodes"]), amounts[m : 2 * m]
        self.network, self.cost, self.excess = Network(self.n), [], [0] * self.n
        for (v, _), supply in zip(supplies, amounts[2 * m :], strict=True):
            self.excess[v] += supply
        for i, (u, v, *_) in enumerate(edges):
            self.add(u, v, amounts[i], costs[i], self.lower[i])
        self.potential = self.first_potentials()
        if "source" in graph:
            # A return arc whose reward outweighs any path makes the flow greatest.
            most, reward = sum(map(abs, amounts)), sum(map(abs, costs)) + 1
            self.add(graph["sink"], graph["source"], most, -reward, -most)

    def add(self, u, v, capacity, cost, lower):
        self.network.add(u, v, capacity - lower)
        self.cost += cost, -cost
        self.excess[u] -= lower
        self.excess[v] += lower

    def first_potentials(self):
        return [0] * self.n

    def send(self, arc, amount):
        self.network.push(arc, amount)
        self.excess[self.network.head[arc ^ 1]] -= amount
        self.excess[self.network.head[arc]] += amount

    def pack(self, length, v):
        return length, v

    def unpack(self, key):
        return key

    def search(self, start):
        """The nearest node that is short, with the arcs and lengths that lead there."""
        out, head, room = self.network.out, self.network.head, self.network.room
        best, came, settled, heap = {start: 0}, {}, {}, [self.pack(0, start)]
        while heap:
            length, u = self.unpack(heappop(heap))
            if u in settled:
                continue
            settled[u] = length
            if self.excess[u] < 0:
                return u, came, settled
            for arc in out[u]:
                v = head[arc]
                if room[arc] and v not in settled:
                    further = length + self.cost[arc] + self.potential[u] - self.potential[v]
                    if v not in best or further < best[v]:
                        best[v], came[v] = further, arc
                        heappush(heap, self.pack(further, v))
        return None, came, settled

    def reprice(self, settled, end):
        for v, length in settled.items():
            self.potential[v] += length - settled[end]

    def is_met(self):
        return not any(self.excess)

    def solve(self):
        head, room = self.network.head, self.network.room
        for arc in range(0, len(head), 2):
            if self.cost[arc] + self.potential[head[arc ^ 1]] < self.potential[head[arc]]:
                self.send(arc, room[arc])
        for start in range(self.n):
            while self.excess[start] > 0:
                end, came, settled = self.search(start)
                if end is None:
                    return {"infeasible": True}
                self.reprice(settled, end)
                path, v = [], end
                while v != start:
                    path.append(came[v])
                    v = head[came[v] ^ 1]
                amount = min(self.excess[start], -self.excess[end], *(room[a] for a in path))
                for arc in path:
                    self.send(arc, amount)
        if not self.is_met():
            return {"infeasible": True}
        return {
            "flow": [
                [u, v, from_whole(self.lower[i] + room[2 * i + 1], self.unit)]
                for i, (u, v, *_) in enumerate(self.graph["edges"])
            ]
        }


class _Priced(Paths):
    """Starts from shortest distances, and so needs a network with no negative cycle."""

    def first_potentials(self):
        network, distance = self.network, [0] * self.n
        queue, waiting = deque(range(self.n)), set(range(self.n))
        while queue:
            u = self.take(queue, distance)
            waiting.remove(u)
            for arc in network.out[u]:
                v = network.head[arc]
                if network.room[arc] and distance[u] + self.cost[arc] < distance[v]:
                    distance[v] = distance[u] + self.cost[arc]
                    if v not in waiting:
                        waiting.add(v)
                        queue.append(v)
        return distance

    def take(self, queue, distance):
        return queue.popleft()


class _NearestFirst(_Priced):
    def take(self, queue, distance):
        u = min(queue, key=distance.__getitem__)
        queue.remove(u)
        return u


class _Packed(Paths):
    def pack(self, length, v):
        return length << 10 | v

    def unpack(self, key):
        return key >> 10, key & 1023


class _Unshifted(Paths):
    def reprice(self, settled, end):
        for v, length in settled.items():
            self.potential[v] += length


class _SupplyOnly(Paths):
    def is_met(self):
        return all(excess <= 0 for excess in self.excess)


def shortest_paths(graph):
    return Paths(graph).solve()


def priced_paths(graph):
    return _Priced(graph).solve()


def min_cost_flow_reopening_dijkstra(graph):
    """Finds its first potentials by Dijkstra with reopening, exponential on negative costs."""
    return _NearestFirst(graph).solve()


def min_cost_flow_packed_heap_keys(graph):
    """A heap key packs the distance with 10 bits for the node, too few past 1,024 nodes."""
    return _Packed(graph).solve()


def min_cost_flow_partial_repricing(graph):
    """The search stops early, and the nodes it did not settle miss their rise in potential."""
    return _Unshifted(graph).solve()


def min_cost_flow_unmet_demand(graph):
    """Calls a flow feasible once all supply has left, though some demand may be unmet."""
    return _SupplyOnly(graph).solve()
