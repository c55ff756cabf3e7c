"""A residual network, with Dinic's algorithm."""


class Network:
    """Arc a ^ 1 is the reverse of arc a."""

    def __init__(self, n):
        self.out = [[] for _ in range(n)]
        self.head, self.room = [], []
        self.dust = 0  # room up to this counts as none

    def add(self, u, v, forward, backward=0):
        for tail, head, room in (u, v, forward), (v, u, backward):
            self.out[tail].append(self.stored(len(self.head)))
            self.head.append(head)
            self.room.append(room)

    def stored(self, arc):
        return arc

    def push(self, arc, amount):
        self.room[arc] -= amount
        self.room[arc ^ 1] += amount

    def levels(self, start, goal=None, backwards=0):
        level, queue = {start: 0}, [start]
        for u in queue:
            if u == goal:
                break
            for arc in self.out[u]:
                v = self.head[arc]
                if v not in level and self.room[arc ^ backwards] > self.dust:
                    level[v] = level[u] + 1
                    queue.append(v)
        return level

    def dinic(self, source, sink, is_enough=lambda total: False):
        total = 0
        while not is_enough(total) and sink in (level := self.levels(source, sink)):
            total += self.block(source, sink, level)
        return total

    def block(self, source, sink, level):
        current, path, total, u = dict.fromkeys(level, 0), [], 0, source
        while True:
            if u == sink:
                amount = min(self.room[arc] for arc in path)
                for arc in path:
                    self.push(arc, amount)
                path, total, u = [], total + amount, source
            elif current[u] < len(self.out[u]):
                arc = self.out[u][current[u]]
                if self.room[arc] > self.dust and level.get(self.head[arc]) == level[u] + 1:
                    path.append(arc)
                    u = self.head[arc]
                else:
                    current[u] += 1
            elif path:
                u = self.head[path.pop() ^ 1]
                current[u] += 1
            else:
                return total
