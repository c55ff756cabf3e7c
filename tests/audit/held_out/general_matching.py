"""Matchings in any graph."""

from .blossoms import Heaviest, Largest


def largest(graph):
    return Largest(graph).solve()


def heaviest(graph):
    return Heaviest(graph).solve()


class _Requeueing(Largest):
    def enqueue(self, v):
        if len(self.queue) == 4096:
            raise IndexError("the queue is full")
        self.outer.add(v)
        self.queue.append(v)


class _Hasty(Largest):
    def walk(self, x, before, stem):
        for node in super().walk(x, before, stem):
            self.merge({self.base[node]} - {stem}, stem)
            yield node


class _Leaking(Heaviest):
    def release(self, b):
        pass


class _Unwatched(Heaviest):
    def expand(self, b):
        kids = self.kids[b]
        super().expand(b)
        self.heap = sorted(entry for entry in self.heap if entry[1] >= 0 or -entry[1] not in kids)


def general_matching_queue_overflow(graph):
    """Each contraction queues nodes that were outer already, which overruns a fixed queue."""
    return _Requeueing(graph).solve()


def general_matching_early_merge(graph):
    """Merges bases during the walk round a cycle, which then stops inside an older blossom."""
    return _Hasty(graph).solve()


def general_matching_leaked_numbers(graph):
    """An expanded blossom's number is not returned to the pool, which can then run dry."""
    return _Leaking(graph).solve()


def general_matching_children_never_open(graph):
    """Children that stay inner after an expansion get no event, so their labels go negative."""
    return _Unwatched(graph).solve()
