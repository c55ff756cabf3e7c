"""Section 4 of the min-cut-tree paper: how often the heuristic gets every pair right.

The paper counts a graph whose pairs all have the right value. Such a tree may still split the
nodes along cuts that are too heavy, so each reading has a second rate, for its cuts.
"""

import math
from collections import defaultdict
from itertools import combinations
from random import Random
from statistics import NormalDist, fmean

import numpy as np

from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.conditions.wrong_pairs import pair_values
from refimpl.papers.min_cut_tree import READINGS, min_cut_tree
from refimpl.problems.answers import used_edges
from refimpl.problems.trees import Forest
from refimpl.problems.undirected import CutTree
from refimpl.studies.study import Figure, Record, Study, Summary, curve, number

FIXED, VARYING, CLUSTERED = "50 nodes", "5 to 55 nodes", "clustered"
_TREES: dict[str, tuple[str, ...]] = {"heuristic": ()} | {
    reading: (reading,) for reading in READINGS
}
METHODS = {
    "heuristic": "the default reading",
    **{reading: reading for reading in READINGS},
    "capped": "the default's values, capped by the Lemma",
    "bound": "the Lemma's bound alone",
}
_PLOTTED = ("heuristic", "bound-never-rises", "lemma-caps-arcs", "bound")
_CLAIMS = {
    FIXED: "about 100% succeed, and a failure has under 3% of its pairs wrong",
    VARYING: "over 92% succeed, and a failure has under 5% of its pairs wrong",
    CLUSTERED: "none; the paper tried only uniform graphs",
}
_DENSE = 0.4
_QUICK, _FULL = 75, 750  # per density; 750 gives the paper's 7,500 graphs


def _tasks(full: bool) -> list[Record]:
    return [
        {"graphs": graphs, "density": tenths / 10, "index": index}
        for graphs in _CLAIMS
        for tenths in range(1, 11)
        for index in range(_FULL if full else _QUICK)
    ]


def _graph(random: Random, graphs: object, density: float) -> CutTree:
    """Clustered: 30 nodes in three groups, with the density inside them and 2% of it between."""
    size = {FIXED: 50, CLUSTERED: 30}.get(str(graphs)) or random.randint(5, 55)

    def chance(u: int, v: int) -> float:
        return density / 50 if graphs == CLUSTERED and u % 3 != v % 3 else density

    pairs = (pair for pair in combinations(range(size), 2) if random.random() < chance(*pair))
    return CutTree.from_edges(
        [(*pair, random.randint(1, 300)) for pair in pairs], nodes=range(size)
    )


def _measure(seed: int, task: Record) -> Record:
    instance = _graph(Random(f"{seed} {task}"), task["graphs"], number(task, "density"))
    size, arcs = len(instance.nodes), instance.graph.both_ways()
    best = Certifier(instance, Options("exact")).best.statement.claim
    true = pair_values(Forest(used_edges(best), size)).numerators
    trees = {
        name: Forest(used_edges(min_cut_tree(instance, readings).claim), size)
        for name, readings in _TREES.items()
    }
    values = {name: pair_values(tree).numerators for name, tree in trees.items()}
    degree = arcs.weights.added_by(arcs.tails, size).numerators
    bound = np.minimum(*(degree[ends] for ends in np.triu_indices(size, 1)))
    values |= {"capped": np.minimum(values["heuristic"], bound), "bound": bound}
    wrong = {name: int((found != true).sum()) / len(true) for name, found in values.items()}
    cuts = {
        f"{name}_cuts": int(not wrong[name] and splits_as_weighed(instance, tree))
        for name, tree in trees.items()
    }
    return {**task, **wrong, **cuts}


def splits_as_weighed(instance: CutTree, tree: Forest) -> bool:
    """With every pair's value right as well, this makes it a cut tree."""
    graph, sides = instance.graph, map(tree.side, range(len(tree.edges)))
    return all(
        graph.weights.take(side[graph.tails] != side[graph.heads]).total() == weight
        for side, (_, _, weight) in zip(sides, tree.edges, strict=True)
    )


def wilson(successes: int, trials: int) -> tuple[float, float]:
    """The 95% score interval for a rate."""
    z = NormalDist().inv_cdf(0.975)
    spread = z * math.sqrt(successes * (trials - successes) / trials + z * z / 4)
    centre, scale = successes + z * z / 2, trials + z * z
    return max(0.0, (centre - spread) / scale), min(1.0, (centre + spread) / scale)


def _rates(records: list[Record]) -> Record:
    row: Record = {"count": len(records)}
    for method in METHODS:
        failures = [number(record, method) for record in records if record[method]]
        successes = len(records) - len(failures)
        low, high = wilson(successes, len(records))
        row[f"{method}_%"] = round(100 * successes / len(records), 1)
        row[f"{method}_95%"] = f"{100 * low:.1f}-{100 * high:.1f}"
        row[f"{method}_wrong_%"] = round(100 * fmean(failures), 1) if failures else None
    for method in _TREES:
        row[f"{method}_cuts_%"] = round(
            100 * fmean(number(r, f"{method}_cuts") for r in records), 1
        )
    return row


def _in_words(rates: Record, method: str) -> str:
    parts = [f"values right in {rates[f'{method}_%']}% (95%: {rates[f'{method}_95%']})"]
    if method in _TREES:
        parts.append(f"cuts in {rates[f'{method}_cuts_%']}%")
    if (wrong := rates[f"{method}_wrong_%"]) is not None:
        parts.append(f"a failure has {wrong}% wrong")
    return f"{METHODS[method]}: {', '.join(parts)}"


def _summarise(records: list[Record]) -> Summary:
    cells: dict[tuple[str, float], list[Record]] = defaultdict(list)
    for record in records:
        cells[str(record["graphs"]), number(record, "density")].append(record)
    rows: list[Record] = [
        {"graphs": g, "density": d, **_rates(group)} for (g, d), group in cells.items()
    ]
    claims = []
    for graphs, claim in _CLAIMS.items():
        dense = _rates(
            [r for r in records if r["graphs"] == graphs and number(r, "density") >= _DENSE]
        )
        about = f"{graphs}, density {_DENSE} or more, {dense['count']:,} graphs: {claim}"
        claims.append((about, "\n".join(_in_words(dense, method) for method in METHODS)))
    shown = (f"{method}_{rate}" for method in _PLOTTED[:3] for rate in ("%", "cuts_%"))
    return Summary(rows, claims, _figures(rows), ("graphs", "density", "count", *shown))


def _figures(rows: list[Record]) -> list[Figure]:
    names = iter(
        ["figure-3", "figure-4", "figure-5", "figure-6", "clustered-success", "clustered-deviation"]
    )
    return [
        Figure(
            next(names),
            f"{title}, {graphs}",
            "density",
            y_label,
            {
                METHODS[method]: curve(
                    [row for row in rows if row["graphs"] == graphs], "density", method + column
                )
                for method in _PLOTTED
            },
        )
        for graphs in _CLAIMS
        for title, y_label, column in (
            ("Success rate", "graphs with every pair right (%)", "_%"),
            ("Deviation", "wrong pairs in a graph that fails (%)", "_wrong_%"),
        )
    ]


STUDY = Study(_tasks, _measure, _summarise, is_timed=False)
