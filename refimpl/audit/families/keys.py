"""Edges that a solver confuses if it packs an edge's two ends into one key."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

Pair = tuple[int, int]

_STRIDES = (10, 16, 32, 64, 100, 128, 200, 256, 500, 512, 1000, 1024, 2000)


def _twins(stride: int | None, first: int) -> Iterator[tuple[Pair, Pair]]:
    """With one key as u * stride + v, or else as digits run together, counting from `first`."""
    if stride is not None:
        yield from (((u, v + stride), (u + 1, v)) for u in range(40) for v in range(u + 2, 48))
        return
    for u, digit, v in product(range(1, 10), range(1, 10), (*range(1, 10), *range(99, 10, -1))):
        yield (u - first, int(f"{digit}{v}") - first), (10 * u + digit - first, v - first)


@lru_cache(maxsize=8)
def with_alike_keys(nodes: range) -> list[Pair]:
    """Pairs that share no node, so that each matters. Two collide under each usual packing."""
    free, pairs = dict.fromkeys(nodes), list[Pair]()
    packings = [(None, first, is_sorted) for is_sorted in (True, False) for first in (0, 1)]
    for stride, first, is_sorted in [*packings, *((each, 0, True) for each in _STRIDES)]:
        for twins in _twins(stride, first) if (stride or 0) < nodes.stop else ():
            ends = {*twins[0], *twins[1]}
            is_in_order = all(u < v for u, v in twins) or not is_sorted
            if len(ends) == 4 and ends <= free.keys() and is_in_order:
                pairs += twins
                free = {node: None for node in free if node not in ends}
                break
    rest = list(free)
    return pairs + list(zip(rest[::2], rest[1::2], strict=False))
