"""A residual network with Dinic's algorithm. Arc a ^ 1 is the reverse of arc a."""


class Network:
    negligible = 0  # an arc with no more room than this is full

    def __init__(self, size):
        self.out = [[] for _ in range(size)]
        self.head, self.room = [], []

    def add(self, u, v, capacity, back=0):
        arc = len(self.head)
        self.out[u].append(self.stored(arc))
        self.out[v].append(self.stored(arc + 1))
        self.head += [v, u]
        self.room += [capacity, back]

    def stored(self, arc):
        return arc

    def push(self, arc, amount):
        self.room[arc] -= amount
        self.room[arc ^ 1] += amount

    def deeper(self, level):
        return level + 1

    def levels(self, source):
        """Each node's distance from the source, or a negative number if it is out of reach."""
        level, queue, seen = [-1] * len(self.out), [source], {source}
        level[source] = 0
        for u in queue:
            for arc in self.out[u]:
                v = self.head[arc]
                if v not in seen and self.room[arc] > self.negligible:
                    seen.add(v)
                    level[v] = self.deeper(level[u])
                    queue.append(v)
        return level

    def maximise(self, source, sink):
        """Send all that fits, and return how much that was."""
        total = 0
        while (level := self.levels(source))[sink] >= 0:
            sent = self._block(source, sink, level)
            if not sent:
                break
            total += sent
        return total

    def _block(self, source, sink, level):
        head, room = self.head, self.room
        current, path, total = [0] * len(self.out), [], 0
        while True:
            u = head[path[-1]] if path else source
            if u == sink:
                amount = min(room[arc] for arc in path)
                for arc in path:
                    self.push(arc, amount)
                total, path = total + amount, []
            elif current[u] < len(self.out[u]):
                arc = self.out[u][current[u]]
                if room[arc] > self.negligible and level[head[arc]] == level[u] + 1:
                    path.append(arc)
                else:
                    current[u] += 1
            elif path:
                level[u] = -1
                path.pop()
            else:
                return total
