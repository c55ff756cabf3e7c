"""Assignment by shortest paths and by auction."""

from heapq import heappop, heappush

from .common import gains_of, pairs_by_column

_last_prices = {}


def _cost_rows(graph):
    rows = [{} for _ in graph["left"]]
    for u, v, gain in gains_of(graph):
        rows[u][v] = -gain
    return rows


def _add_row(root, rows, price, owner, column):
    settled, came, best, heap = {}, {}, {}, []
    u, start = root, 0
    while True:
        for v, cost in rows[u].items():
            length = start + cost + price[v]
            if v not in settled and (v not in best or length < best[v]):
                best[v], came[v] = length, u
                heappush(heap, (length, owner[v] >= 0, v))
        length, _, v = heappop(heap)
        while v in settled:
            length, _, v = heappop(heap)
        settled[v] = length
        u = owner[v]
        if u < 0:
            break
        start = length - rows[u][v] - price[v]
    for other, near in settled.items():
        price[other] += length - near
    while v >= 0:
        u = owner[v] = came[v]
        column[u], v = v, column[u]


def by_paths(graph, *, spans=2, keep=None, price=None):
    """Each row has a spare column of its own, at a penalty, for staying free."""
    rows, width = _cost_rows(graph), len(graph["right"])
    largest = max((abs(cost) for row in rows for cost in row.values()), default=0)
    penalty = 0 if graph.get("any_size") else spans * min(len(rows), width) * largest + 1
    if keep:
        rows = [{v: row[v] for v in sorted(row, key=row.get)[:keep]} for row in rows]
    for u, row in enumerate(rows):
        row[width + u] = penalty
    price = price or [0] * (width + len(rows))
    owner, column = [-1] * len(price), [-1] * len(rows)
    for root in range(len(rows)):
        _add_row(root, rows, price, owner, column)
    return pairs_by_column(owner[:width])


def by_auction(graph, *, scale=None):
    """For square graphs with a perfect matching."""
    n = len(graph["left"])
    scale = scale or n + 1
    rows = [{v: cost * scale for v, cost in row.items()} for row in _cost_rows(graph)]
    costs = [cost for row in rows for cost in row.values()]
    spread = step = max(costs, default=0) - min(costs, default=0)
    price = [0] * n
    while True:
        step = max(1, step // 5)
        owner, waiting = [-1] * n, list(range(n))
        while waiting:
            u = waiting.pop()
            offers = sorted((cost + price[v], v) for v, cost in rows[u].items())
            least, v = offers[0]
            price[v] += step + (offers[1][0] - least if len(offers) > 1 else spread)
            if owner[v] >= 0:
                waiting.append(owner[v])
            owner[v] = u
        if step == 1:
            return pairs_by_column(owner)


def assignment_shortlists(graph):
    """Keeps each row's 32 best columns, and trusts the result if it fills the smaller side."""
    answer = by_paths(graph, keep=32)
    is_full = len(answer["pairs"]) == min(len(graph["left"]), len(graph["right"]))
    return answer if is_full else by_paths(graph)


def assignment_fixed_auction_scale(graph):
    """Multiplies the costs by 64 and not by n + 1, so the last step is too coarse for large n."""
    return by_auction(graph, scale=64)


def assignment_one_sided_penalty(graph):
    """The penalty for a free row is n times the largest weight, too little if signs are mixed."""
    return by_paths(graph, spans=1)


def assignment_warm_prices(graph):
    """Starts from the last call's prices if the shape is the same, though free columns need 0."""
    shape = len(graph["left"]), len(graph["right"])
    if shape not in _last_prices:
        _last_prices.clear()
        _last_prices[shape] = [0] * sum(shape)
    return by_paths(graph, price=_last_prices[shape])
