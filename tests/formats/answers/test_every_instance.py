"""An answer means the same, however its instance was built and whichever problem it poses."""

from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from refimpl import Assignment, Matching, MaxFlow, MaximalMatching, SemiMatching
from tests.formats.answers import holdings
from tests.formats.answers.holdings import LISTED, POSITIONS, Flowing, Pairing, labels, shaped
from tests.formats.answers.test_every_holding import verdict_on

STYLES = ("from 0", "from 1", "digits", "words", "running on")
HOLDINGS = (
    *("scipy", "scipy, stacked", "scipy, zipped", "lap's pair", "lap's x", "networkx's dict"),
    *("igraph's matching", "tuples", "set", "dict", "series", "variables", "marks"),
    *("marks, sparse", "marks, labelled", "csv", "csv grid", "savetxt marks", "npz, named"),
)


def sides(random, style, rows, columns):
    if style == "running on":
        return list(range(rows)), list(range(rows, rows + columns))
    return labels(random, style, rows, "worker"), labels(random, style, columns, "job")


def built_every_way(kind, pairing):
    frame = pd.DataFrame(pairing.costs, pairing.left, pairing.right)
    edges = [(u, v, weight) for (u, v), weight in frame.stack().to_dict().items()]
    yield kind.from_matrix(frame)
    yield kind.from_edges(edges)
    if set(pairing.left).isdisjoint(pairing.right):
        graph = nx.Graph()
        graph.add_nodes_from(pairing.left, bipartite=0)
        graph.add_nodes_from(pairing.right, bipartite=1)
        graph.add_weighted_edges_from(edges)
        yield kind.from_networkx(graph)


@pytest.mark.parametrize("kind", [Assignment, Matching, SemiMatching])
@pytest.mark.parametrize("name", HOLDINGS)
def test_bipartite_problems(name, kind, tmp_path):
    random = Random(name + kind.problem)
    for style in STYLES:
        rows, columns = random.randint(1, 4), random.randint(1, 4)
        size = min(rows, columns)
        ends = random.sample(range(rows), size), random.sample(range(columns), size)
        costs = np.array([[random.randint(1, 9) for _ in range(columns)] for _ in range(rows)])
        pairing = Pairing(
            costs, *sides(random, style, rows, columns), sorted(zip(*ends, strict=True))
        )
        for instance in built_every_way(kind, pairing):
            hold = lambda p=pairing: holdings.PAIRINGS[name](p)  # noqa: E731
            result = verdict_on(instance, hold, tmp_path / "answer", is_plain=False)
            read = {tuple(map(str, pair)) for pair in result.answer.pairs}
            assert read == {tuple(map(str, pair)) for pair in pairing.named}, (style, pairing)


def mates_in(matched):
    places = {node: place for place, node in enumerate(matched)}
    return np.array([places.get(next(iter(matched[node]), None), -1) for node in matched])


UNDIRECTED = {
    "graph": lambda matched: (matched, LISTED),
    "set": lambda matched: (set(matched.edges), LISTED),
    "frame": lambda matched: (nx.to_pandas_edgelist(matched), LISTED),
    "dict": lambda matched: ({u: v for u in matched for v in matched[u]}, LISTED),
    "array": lambda matched: (mates_in(matched), shaped("column-per-row", POSITIONS)),
    "adjacency": lambda matched: (nx.to_numpy_array(matched), shaped("matrix", POSITIONS)),
}


@pytest.mark.parametrize("name", UNDIRECTED)
def test_maximal_matchings(name):
    random = Random(name)
    for style in holdings.STYLES * 2:
        names = labels(random, style, random.randint(4, 7), "town")
        graph = nx.relabel_nodes(nx.gnm_random_graph(len(names), 5, random), dict(enumerate(names)))
        is_whole, matched = random.random() < 0.5, nx.create_empty_copy(graph)
        matched.add_edges_from(sorted(nx.maximal_matching(graph))[not is_whole :])
        hold = lambda m=matched: UNDIRECTED[name](m)  # noqa: E731
        result = verdict_on(MaximalMatching.from_networkx(graph), hold, None, is_plain=False)
        assert set(map(frozenset, result.answer.pairs)) == set(map(frozenset, matched.edges))
        assert bool(result) == is_whole


@pytest.mark.parametrize("name", holdings.FLOWS)
def test_flows_in_edge_lists_and_graphs(name, tmp_path):
    random = Random(name)
    for style in ("from 0", "from 1", "words"):
        size = random.randint(3, 5)
        cells = [[random.randint(1, 5) * (u != v) for v in range(size)] for u in range(size)]
        capacities, nodes = np.array(cells, dtype=np.int32), labels(random, style, size, "town")
        flowing = Flowing(capacities, capacities // random.choice([1, 2]), nodes)
        edges = [(nodes[u], nodes[v], cells[u][v]) for u, v in np.argwhere(capacities)]
        graph = nx.DiGraph([(u, v, {"capacity": capacity}) for u, v, capacity in edges])
        ends = nodes[0], nodes[-1]
        for instance in (MaxFlow.from_edges(edges, *ends), MaxFlow.from_networkx(graph, *ends)):
            hold = lambda f=flowing: holdings.FLOWS[name](f)  # noqa: E731
            result = verdict_on(instance, hold, tmp_path / "answer", is_plain=False)
            assert result.value == flowing.scipy().flow_value, flowing
            assert bool(result) == (result.value == nx.maximum_flow_value(graph, *ends)), flowing
