"""What other libraries write is read as the graph that they were given."""

import io
import json

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import refimpl
from refimpl import Assignment, InputError
from tests.formats.graphs.drawn import graphs, read_or_settled

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore::RuntimeWarning")
quick = settings(max_examples=20)
usual_keys = st.sampled_from(["weight", "capacity", "value", "Weight"])


def node_link(**options):
    return lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, **options)))


NETWORKX = {
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "graphml, named keys": lambda graph, path: nx.write_graphml(
        graph, path, prettyprint=False, named_key_ids=True
    ),
    "gexf": nx.write_gexf,
    "gexf 1.1": lambda graph, path: nx.write_gexf(graph, path, version="1.1draft"),
    "node-link": node_link(),
    "node-link, links": node_link(edges="links"),
    "node-link, from and to": node_link(source="from", target="to", name="name"),
}


@pytest.mark.parametrize("writer", NETWORKX)
@quick
@given(graphs(), usual_keys | st.just("km"), st.booleans())
def test_networkx(file, writer, drawn, key, multigraph):
    NETWORKX[writer](drawn.networkx(key, multigraph), path := file(""))
    truths = {"weight": key} if key == "km" else {}
    if "from and to" in writer:
        truths["node_names"] = "name"
    assert drawn.is_read_as(read_or_settled(drawn, path, truths, **drawn.terminals(drawn.names)))


@quick
@given(graphs())
def test_networkx_pajek(file, drawn):
    graph = drawn.networkx()
    for data in graph.nodes.values():
        data.update({key: str(side) for key, side in data.items()})  # it writes only text
    nx.write_pajek(graph, path := file(""))
    assert drawn.is_read_as(read_or_settled(drawn, path, {}, **drawn.terminals(drawn.names)))


@given(graphs(), usual_keys)
def test_a_networkx_graph_is_read_like_its_file(drawn, key):
    instance = drawn.kind.from_networkx(drawn.networkx(key), **drawn.terminals(drawn.names))
    assert drawn.is_read_as(instance)


@pytest.mark.parametrize("writer", ["gml", "graphml", "graphmlz", "pajek"])
@quick
@given(graphs(), usual_keys)
def test_igraph(file, writer, drawn, key):
    graph = drawn.igraph("weight" if writer == "pajek" else key)
    if writer == "pajek":
        graph.vs["id"] = graph.vs["name"]  # where igraph before 1.0 looks for labels
    graph.write(str(path := file("")), writer)
    assert drawn.is_read_as(read_or_settled(drawn, path, {}, **drawn.terminals(drawn.names)))


@quick
@given(graphs().filter(lambda drawn: drawn.directed))
def test_igraph_dimacs(file, drawn):
    numbers = [drawn.order.index(node) + 1 for node in range(len(drawn.names))]
    drawn.igraph().write_dimacs(str(path := file("")), numbers[0] - 1, numbers[-1] - 1, "weight")
    instance = refimpl.read("max-flow", path)
    assert drawn.is_read_as(instance, numbers)
    assert (instance.source, instance.sink) == (numbers[0], numbers[-1])


def positions(drawn, base=0):
    """Each side of a matrix counts from the base."""
    return [base + node - drawn.left * (node >= drawn.left) for node in range(len(drawn.names))]


def sparse(drawn, *, halved=False):
    size, parts = len(drawn.names), 1 + (halved and drawn.kind.weighted)
    edges = drawn.edges + [(v, u, w) for u, v, w in drawn.edges if not drawn.kind.directed]
    weights = [w / parts if drawn.kind.weighted else 1 for *_, w in edges] * parts
    ends = [u for u, _, _ in edges] * parts, [v - drawn.left for _, v, _ in edges] * parts
    return scipy.sparse.coo_array((weights, ends), (drawn.left or size, size - drawn.left))


def dense(drawn):
    cells = sparse(drawn).toarray()
    if drawn.kind is Assignment:
        stored = {(u, v - drawn.left) for u, v, _ in drawn.edges}
        for cell in set(np.ndindex(cells.shape)) - stored:
            cells[cell] = -np.inf
    return cells


def saved(write, *content, **options):
    write(stream := io.BytesIO(), *content, **options)
    return stream.getvalue()


MATRICES = {
    "mmwrite": (1, lambda drawn: saved(scipy.io.mmwrite, sparse(drawn))),
    "mmwrite, repeats": (
        1,
        lambda drawn: saved(scipy.io.mmwrite, sparse(drawn, halved=True), symmetry="general"),
    ),
    "mmwrite, dense": (1, lambda drawn: saved(scipy.io.mmwrite, dense(drawn), comment="graph [")),
    "coo, repeats": (0, lambda drawn: saved(scipy.sparse.save_npz, sparse(drawn, halved=True))),
    "csr": (0, lambda drawn: saved(scipy.sparse.save_npz, sparse(drawn).tocsr(), compressed=False)),
    "csc": (0, lambda drawn: saved(scipy.sparse.save_npz, scipy.sparse.csc_matrix(sparse(drawn)))),
    "npy": (0, lambda drawn: saved(np.save, dense(drawn))),
    "npy, big-endian": (0, lambda drawn: saved(np.save, dense(drawn).astype(">f4", order="F"))),
    "npz": (0, lambda drawn: saved(np.savez, names=drawn.names, cells=dense(drawn))),
}


@pytest.mark.parametrize("writer", MATRICES)
@quick
@given(graphs())
def test_scipy_and_numpy(file, writer, drawn):
    base, write = MATRICES[writer]
    names, truths = positions(drawn, base), {"format": "matrix", "weight": "cells"}
    instance = read_or_settled(drawn, file(write(drawn)), truths, **drawn.terminals(names))
    assert drawn.is_read_as(instance, names)


def edge_rows(drawn):
    width = 3 if drawn.kind.weighted else 2
    return [[drawn.names[u], drawn.names[v], weight][:width] for u, v, weight in drawn.edges]


@quick
@given(graphs())
def test_numpy_edge_lists(file, drawn):
    array = np.array(edge_rows(drawn))
    told = {"format": "edges"} if len(array) == array.shape[1] or "007" in drawn.names else {}
    path, options = file(saved(np.save, array)), drawn.terminals(drawn.names) | told
    instance = read_or_settled(drawn, path, {"format": "edges"}, **options)
    assert drawn.is_read_as(instance, all_nodes=False)


def igraph_writer(format):
    return lambda graph, path: graph.igraph().write(str(path), format)


def networkx_writer(write, **options):
    return lambda graph, path: write(graph.networkx().to_undirected(), path, **options)


def json_writer(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph.networkx())))


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("DOT", igraph_writer("dot")),
        ("LEDA", igraph_writer("leda")),
        ("pickle", igraph_writer("pickle")),
        ("graph6", networkx_writer(nx.write_graph6)),
        ("graph6", networkx_writer(nx.write_graph6, header=False)),
        ("sparse6", networkx_writer(nx.write_sparse6)),
        ("sparse6", networkx_writer(nx.write_sparse6, header=False)),
        ("adjacency list", networkx_writer(nx.write_adjlist)),
        ("adjacency list", networkx_writer(nx.write_multiline_adjlist)),
        ("adjacency JSON", json_writer(nx.adjacency_data)),
        ("Cytoscape", json_writer(nx.cytoscape_data)),
        ("MATLAB", lambda graph, path: scipy.io.savemat(path, {"A": dense(graph)})),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@settings(max_examples=10)
@given(graphs())
def test_other_formats_are_named(file, name, write, drawn):
    write(drawn, path := file(""))
    with pytest.raises(InputError, match=f"input: this .*{name}.* does not read"):
        refimpl.read(drawn.kind.problem, path)


@quick
@given(graphs().filter(lambda drawn: "Zoë B" not in drawn.names))
def test_lgl_is_named(file, drawn):
    weights = "weight" if drawn.kind.weighted else None
    drawn.igraph().write_lgl(str(path := file("")), weights=weights)
    with pytest.raises(InputError, match="looks like LGL"):
        refimpl.read(drawn.kind.problem, path)
