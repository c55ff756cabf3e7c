"""For each condition of general matching, an answer and a witness that break it alone."""

from refimpl import GeneralMatching


def witness(labels, odd_sets=(), **size):
    sets = [dict(zip(("label", "nodes", "parent"), each, strict=True)) for each in odd_sets]
    return {"labels": list(enumerate(labels)), "odd_sets": sets, **size}


def of_size(barrier, pieces):
    return witness([0] * 4, offset=1, barrier=barrier, pieces=pieces)


def heaviest(*edges):
    return GeneralMatching.from_edges(edges, any_size=True, nodes=range(3))


PATH = GeneralMatching.from_edges([(0, 1), (1, 2), (2, 3)])
FORK = heaviest((0, 1, 1), (1, 2, 2))
CASES = {
    "barrier-parts-pieces": (PATH, [(1, 2)], of_size([1], [])),
    "pairs-count-once": (PATH, [(1, 2)], of_size([1, 2], [])),
    "barrier-is-matched": (PATH, [(1, 2)], of_size([1, 3], [])),
    "pieces-are-full": (PATH, [(1, 2)], of_size([], [[0, 1, 2, 3]])),
    "labels-cover-edges": (FORK, [(0, 1)], witness([0, 0, 0], [(1, [0, 1, 2], None)])),
    "pairs-are-tight": (FORK, [(0, 1)], witness([0, 0, 0], [(2, [0, 1, 2], None)])),
    "labels-not-negative": (FORK, [(0, 1)], witness([-1, 2, 0])),
    "free-labels-zero": (FORK, [(0, 1)], witness([0, 1, 1])),
    "set-labels-not-negative": (FORK, [(0, 1)], witness([0, 2, 0], [(-1, [0, 1], None)])),
    "labelled-sets-are-full": (FORK, [], witness([0, 0, 0], [(2, [0, 1, 2], None)])),
}
