"""Each format's own rules, the echo, and what is told from a table."""

import bz2
import io
import json
import math
import zipfile

import networkx as nx
import numpy as np
import pytest

import refimpl
from refimpl import CutTree, InputError, MaxFlow

MM = "%%MatrixMarket matrix coordinate "
GEXF = """<gexf><graph defaultedgetype="directed">
<nodes><node id="0" label="s"/><node id="1" label="t"/></nodes>
<edges><edge source="0" target="1"/><edge source="1" target="0" type="mutual" weight="4"/></edges>
</graph></gexf>"""
GML = """graph [ name "plan"
node [ id 0 label "1" size 3 ] node [ id 1 label "0" ]
edge [ source 0 target 1 weight 2 capacity 5 cost 9 ] ]"""
D3 = {
    "nodes": [{"name": "a", "group": 1}, {"name": "b", "group": 2}],
    "links": [{"source": 0, "target": 1, "value": 3}],
}
ARC = {"source": "a", "target": "b", "weight": 3}
TWO_NODES = '*Vertices 2\n1 "a b"\n2 c\n'
ENDS = {"source": 0, "sink": 1}


def archive(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as packed:
        for name, data in members.items():
            packed.writestr(name, data)
    return stream.getvalue()


def npz(**arrays):
    np.savez(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


def first_words(value):
    return " ".join(value.split())[:30] if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("problem", "content", "options", "edges"),
    [
        ("assignment", MM + "integer general\n1 1 2\n1 1 2\n1 1 2\n", {}, [(1, 1, 4)]),
        ("assignment", MM + "real hermitian\n2 2 1\n2 1 7\n", {}, [(2, 1, 7), (1, 2, 7)]),
        (
            "max-flow",
            MM + "real general\n2 2 2\n2 1 inf\n2 1 2\n",
            {"source": 1, "sink": 2},
            [(2, 1, math.inf)],
        ),
        ("cut-tree", "3 2 10 0\n7 2\n7 1 3\n7 2\n", {}, [(1, 2, 1), (2, 3, 1)]),
        ("max-flow", GEXF, ENDS, [(0, 1, 1), (1, 0, 4), (0, 1, 4)]),
        ("maximal-matching", GEXF, {"node_names": "label"}, [("s", "t", 1), ("t", "s", 1)]),
        ("cut-tree", GML, {}, [(1, 0, 5)]),
        ("cut-tree", GML, {"node_names": "id"}, [(0, 1, 5)]),
        ("cut-tree", json.dumps(D3), {}, [("a", "b", 3)]),
        ("assignment", json.dumps({"edges": [ARC]}), {}, [("a", "b", 3)]),
        ("assignment", json.dumps({k: [v] for k, v in ARC.items()}), {}, [("a", "b", 3)]),
        ("cut-tree", TWO_NODES + "*Arcs\n*Edges\n1 2 c Red\n", {}, [("a b", "c", 1)]),
        ("cut-tree", TWO_NODES + "*Matrix\n0 4\n4 0\n", {}, [("a b", "c", 4)]),
        ("assignment", "*Vertices 3 1\n*Matrix\n0 4\n", {}, [(1, 3, 4)]),
        ("matching", "*Network n\n*Vertices 3\n*Arcslist\n1 2 3\n", {}, [(1, 2, 1), (1, 3, 1)]),
        (
            "cut-tree",
            '<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b" weight="3"/>'
            "</graph></graphml>",
            {},
            [("a", "b", 3)],
        ),
    ],
    ids=first_words,
)
def test_a_format_is_read_by_its_own_rules(file, problem, content, options, edges):
    assert refimpl.read(problem, file(content), **options).edges == edges


@pytest.mark.parametrize(
    ("problem", "content", "options", "message"),
    [
        ("max-flow", GEXF, {"source": "s", "sink": "t"}, "add --node-names label"),
        ("cut-tree", GML, {"node_names": "size"}, "--node-names may be 'id', 'label'"),
        ("assignment", GML.replace("weight 2", ""), {}, "--weight: 'capacity', 'cost'"),
        ("max-flow", GEXF.replace('weight="4"', 'start="1"'), ENDS, "line 3: .* over time"),
        ("max-flow", GEXF, {"format": "graphml"}, "expected <graphml>, not <gexf>"),
        ("max-flow", json.dumps(D3), ENDS, 'add "directed"'),
        (
            "cut-tree",
            json.dumps({"multigraph": False, "links": [ARC, ARC | {"weight": 4}]}),
            {},
            "another weight",
        ),
        ("assignment", json.dumps([{"edges": [[0, 0, 1]]}] * 2), {}, "a list of instances"),
        ("cut-tree", TWO_NODES + "*Edges\n1 3\n", {}, "line 5: unknown node 3"),
        ("cut-tree", TWO_NODES + "*Edges\n1 2 1 [3-5]\n", {}, "line 5: .* over time"),
        ("cut-tree", TWO_NODES + "*Edges :1 a\n1 2\n*Edges :2 b\n1 2\n", {}, "2 relations"),
        ("cut-tree", TWO_NODES * 2, {}, "line 4: a second network"),
        ("assignment", MM + "real general\n1 1 2\n1 1 inf\n1 1 -inf\n", {}, "both inf and -inf"),
        ("matching", "digraph G {\n graph [\n rankdir=LR ]\n a -> b\n}\n", {}, "DOT"),
        ("matching", "# LEMON\n@nodes\nlabel\n0\n1\n@arcs\n\t\tcap\n0\t1\t5\n", {}, "LGF"),
        ("matching", "# ana\nben 2\n# cai\nben 3\n", {}, "LGL"),
        ("matching", "# Ana\nBen 2\n", {}, "LGL"),
        ("cut-tree", json.dumps({"links": [ARC | {"weight": None}]}), {}, "None is not a number"),
        ("cut-tree", "// edges\n" + json.dumps([ARC]), {}, "line 1: not valid JSON"),
        ("matching", "# 0\n1 2\n2 3\n", {}, "LGL"),
        ("matching", "1 Ana\n2 Ben\n#\n1 2\n", {}, "TGF"),
        ("matching", "dl n=2\nformat=edgelist1\ndata:\n1 2\n", {}, "UCINET"),
        ("matching", "nodedef>name\na\nb\nedgedef>node1,node2\na,b\n", {}, "GDF"),
        ("matching", '<?xml version="1.0"?>\n<gxl><graph/></gxl>', {}, "root <gxl>"),
        ("matching", "p sp 2 1\na 1 2 3\n", {}, "DIMACS"),
        ("matching", archive(edges="a,b\n"), {}, "zip archive that holds 'edges'"),
        ("matching", bz2.compress(b"a,b\n"), {}, "bzip2"),
    ],
    ids=first_words,
)
def test_a_refusal_names_its_cause(file, problem, content, options, message):
    with pytest.raises(InputError, match=message):
        refimpl.read(problem, file(content), **options)


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\ngraph [a],x,1\nb,y,2\n",
        "graph [km],x,1\nb,y,2\n",
        "source target weight other\nb y 2 3\np max 1 2\n",
        "digraph x 1\nb y 2\n",
        "graph x {'weight': 1}\nb y {'weight': 2}\n",
        "MatrixMarket,x,1\nb,y,2\n",
        "*Vertices,x,1\nb,y,2\n",
        "@nodes x 1\n@arcs y 2\n",
        "<graphml,x,1\nb,y,2\n",
        "# edges\na x 1\nb y 2\n",
        "# made from graph [ node [ id 1 ] ]\na x 1\nb y 2\n",
        '[{"from": "a", "to": "x", "weight": 1, "children": 0},'
        ' {"from": "b", "to": "y", "weight": 2, "children": 3}]',
    ],
    ids=first_words,
)
def test_a_table_that_mentions_a_keyword_is_a_table(file, text):
    edges = refimpl.read("assignment", file(text)).edges
    assert sorted(weight for *_, weight in edges) == [1, 2]


@pytest.mark.parametrize(
    ("problem", "content", "options", "unread"),
    [
        (
            "cut-tree",
            GML,
            {},
            [
                "edge attribute 'weight'",
                "edge attribute 'cost'",
                "node attribute 'size'",
                "graph attribute 'name'",
            ],
        ),
        ("cut-tree", json.dumps(D3 | {"by": "us"}), {}, ["key 'by'", "node attribute 'group'"]),
        (
            "matching",
            '{"edges": [[0, 0, 1]], "seats": 2, "minimize": true}',
            {},
            ["key 'seats'", "key 'minimize'", "the edge weights"],
        ),
        ("assignment", '{"problem": "assignment", "edges": [[0, 0, 1]], "left": [0]}', {}, []),
        ("cut-tree", "2 1 110 0\n1 7 2\n1 7 1\n", {}, ["the node sizes", "the node weights"]),
        (
            "maximal-matching",
            "p edge 2 1\nn 1 5\ne 1 2 3\n",
            {},
            ["the node weights", "the edge weights"],
        ),
        ("max-flow", "p max 3 0\nn 1 s\nn 2 t\n", {"sink": 3}, ["the file's sink, node 2"]),
        ("matching", MM + "real general\n1 1 1\n1 1 5\n", {}, ["the values of the entries"]),
        ("assignment", npz(costs=[[1]], seats=[2]), {"weight": "costs"}, ["member 'seats'"]),
        ("cut-tree", "*Vertices 1\n*Vector v\n*Vertices 1\n5\n", {}, ["section *vector on line 2"]),
    ],
    ids=first_words,
)
def test_all_that_is_left_unread_is_named(file, problem, content, options, unread):
    assert refimpl.read(problem, file(content), **options).notes.unread == unread


@pytest.mark.parametrize(
    "text", ["p asn 2 1\nn 1\na 1 2 5\n", GML.replace("weight 2 capacity 5", "")]
)
@pytest.mark.parametrize("minimize", [False, True])
def test_maximised_costs_get_a_warning(file, text, minimize):
    warnings = refimpl.read("assignment", file(text), minimize=minimize).notes.warnings
    assert ["--minimize" in warning for warning in warnings] == [True] * (not minimize)


def test_a_networkx_graph_has_the_echo_of_its_file(file):
    read, given = refimpl.read("cut-tree", file(GML)), CutTree.from_networkx(nx.parse_gml(GML))
    assert (given.edges, given.notes.unread) == ([("1", "0", 5)], read.notes.unread)
    costs = nx.Graph([(0, 1, {"cost": 2})])
    assert "--minimize" in refimpl.Assignment.from_networkx(costs, [0]).notes.warnings[0]


def test_only_networkxs_own_attribute_may_be_missing():
    graph = nx.DiGraph([(0, 1, {"capacity": 2}), (1, 2, {})])
    assert MaxFlow.from_networkx(graph, 0, 2).edges == [(0, 1, 2), (1, 2, math.inf)]
    with pytest.raises(InputError, match=r"\(1, 2\): this edge has no 'weight'"):
        MaxFlow.from_networkx(nx.DiGraph([(0, 1, {"weight": 2}), (1, 2, {})]), 0, 2)


def test_opposite_arcs_are_no_undirected_graph():
    with pytest.raises(InputError, match="one edge or two"):
        CutTree.from_networkx(nx.DiGraph([(0, 1), (1, 0)]))


def test_unmarked_tasks_get_a_warning(file):
    [warning] = refimpl.read("semi-matching", file(TWO_NODES + "*Edges\n2 1\n")).notes.warnings
    assert "the tasks are taken to be c;" in warning


def test_networkx_nodes_marked_0_are_on_the_left_whatever_the_other_mark():
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": 2, "b": 0}, "bipartite")
    assert refimpl.Matching.from_networkx(graph).edges == [("b", "a", 1)]
