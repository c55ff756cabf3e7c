"""Reading instances into exact whole numbers."""

from fractions import Fraction
from math import lcm


def to_whole(numbers):
    """The numbers times their common denominator, and that denominator."""
    ratios = [number.as_integer_ratio() for number in numbers]
    unit = lcm(*{bottom for _, bottom in ratios})
    return [top * (unit // bottom) for top, bottom in ratios], unit


def from_whole(number, unit):
    return number if unit == 1 else Fraction(number, unit)


def gains_of(graph):
    """The edges with whole weights, of which more is better."""
    sign = -1 if graph.get("minimize") else 1
    weights, _ = to_whole(edge[2] if len(edge) > 2 else 1 for edge in graph["edges"])
    return [(e[0], e[1], sign * w) for e, w in zip(graph["edges"], weights, strict=True)]


def rows_of(graph):
    """Each left node's neighbours, with repeats."""
    rows = [[] for _ in graph["left"]]
    for u, v, *_ in graph["edges"]:
        rows[u].append(v)
    return rows


def neighbours_of(graph):
    """Each node's neighbours in an undirected graph, without loops."""
    around = [[] for _ in graph["nodes"]]
    for u, v, *_ in graph["edges"]:
        if u != v:
            around[u].append(v)
            around[v].append(u)
    return around


def pairs_by_column(owner):
    return {"pairs": [[u, v] for v, u in enumerate(owner) if u >= 0]}


def pairs_by_mate(mate):
    return {"pairs": [[u, v] for u, v in enumerate(mate) if u < v]}
