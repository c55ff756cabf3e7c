"""Two solvers to audit: one wrong, and one right that also runs as a program."""

import json
import sys


def heaviest_first(graph):
    """Assignment, greedily. It is wrong."""
    pairs = {}
    for u, v, _ in sorted(graph["edges"], key=lambda edge: -edge[2]):
        if u not in pairs and v not in pairs.values():
            pairs[u] = v
    return {"pairs": list(pairs.items())}


def maximal(graph):
    taken, pairs = set(), []
    for u, v in graph["edges"]:
        if u != v and not taken & {u, v}:
            taken |= {u, v}
            pairs.append([u, v])
    return {"pairs": pairs}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(maximal(json.loads(line))), flush=True)
