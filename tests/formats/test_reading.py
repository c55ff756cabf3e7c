import gzip
import io
import json
from fractions import Fraction

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

import refimpl
from refimpl import Assignment, InputError
from tests.support import answer_in

HALF = Fraction(1, 2)
NAMED = [("Zoë", "x", HALF), ("Zoë", "y", 1200), ("b", "y", 0)]
NUMBERED = [(0, 0, HALF), (0, 1, 1200), (1, 1, 0)]
FROM_ONE = [(1, 1, HALF), (1, 2, 1200), (2, 2, 0)]
PATH = [(1, 2, 5), (2, 3, HALF)]
MM = "%%MatrixMarket matrix "
GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="Capacity"><default>5</default></key>
<graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>
<edge source="1" target="2"/>
<edge source="2" target="3"><data key="d0">0.5</data></edge>
</graph></graphml>
"""
GML = """Creator "us"
graph [ node [ id 1 ] node [ id 2 ] node [ id 3 graphics [ x 1.5 ] ]
edge [ source 1 target 2 value 5 ] # a remark
edge [ source 2 target 3 value 5E-1 ] ]
"""
SAMPLES = {
    "json": (
        "assignment",
        '{"edges": [["Zoë", "x", 0.5],\n["Zoë", "y", "1.2e3"], ["b", "y", 0]]}\n',
        NAMED,
    ),
    "edges": ("assignment", "source,target,weight\nZoë,x,0.5\nZoë,y,1200\nb,y,0\n", NAMED),
    "edges, no header": ("assignment", "Zoë\tx\t0.5\nZoë\ty\t1200\nb\ty\t0\n", NAMED),
    "edges, spaces": ("assignment", "# u v w\nZoë x 1/2\nZoë  y 1200\nb y 0\n", NAMED),
    "edges, any order": (
        "assignment",
        "Note,Cost (EUR),TO,From\nhi,0.5,x,Zoë\n,1200,y,Zoë\n,0,y,b\n",
        NAMED,
    ),
    "edges, pandas": ("assignment", ",who,what,w\n0,Zoë,x,0.5\n1,Zoë,y,1200\n2,b,y,0\n", NAMED),
    "edges, German": (
        "assignment",
        "Plan, Mai\n\nvon;nach;Preis\nZoë;x;0,5\n;;\nZoë;y;1.200\nb;y;0\n",
        NAMED,
    ),
    "edges, quoted": (
        "assignment",
        'sep=,\n"Zoë", "x" ,"0.5"\n"Zoë","y","1,200"\n"b","y","0"\n',
        NAMED,
    ),
    "labelled": ("assignment", "Costs,,\n,x,y\nZoë,0.5,1200\n,,\nb,,0\n", NAMED),
    "labelled, corner": ("assignment", "who,x,y,\nZoë,0.5,1200,\nb,-,0,\n", NAMED),
    "labelled, R": ("assignment", '"x" "y"\n"Zoë" 0.5 1200\n"b" -inf 0\n', NAMED),
    "bare": ("assignment", "0.5,1200\n,0\n", NUMBERED),
    "bare, pandas": ("assignment", ",0,1\n0,0.5,1200\n1,,0\n", NUMBERED),
    "bare, json": ("assignment", "[[0.5, 1200], [null, 0]]", NUMBERED),
    "savetxt": ("assignment", "5.0e-01 1.2e+03\n-inf 0.0e+00\n", NUMBERED),
    "or-library": ("assignment", " 2\n 0.5 1200 -\n 0", NUMBERED),
    "asn": (
        "assignment",
        "c hi\np asn 3 2\nn 1\nn 3\na 1 2 5\na 3 2 .5\n",
        [(1, 2, 5), (3, 2, HALF)],
    ),
    "coordinate": (
        "assignment",
        MM + "coordinate real general\n%\n2 2 3\n1 1 .5\n1 2 1200\n2 2 0\n",
        FROM_ONE,
    ),
    "array": ("assignment", MM + "array real general\n2 2\n.5\n-inf\n1200\n0\n", FROM_ONE),
    "skew": (
        "assignment",
        MM + "array integer skew-symmetric\n2 2\n7\n",
        [(2, 1, 7), (1, 2, -7), (1, 1, 0), (2, 2, 0)],
    ),
    "pattern": (
        "matching",
        MM + "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n",
        [(1, 1, 1), (2, 1, 1), (1, 2, 1)],
    ),
    "adjacency": ("matching", "0 1 0 0\n0 0 0 1\n", [(0, 1, 1), (1, 3, 1)]),
    "booleans": ("matching", ",0,1\n0,True,False\n1,TRUE,false\n", [(0, 0, 1), (1, 0, 1)]),
    "write.table": ("assignment", '"x" "y"\n"1" 4 -\n"2" - 0\n', [(1, "x", 4), (2, "y", 0)]),
    "write_edgelist": ("cut-tree", "1 2 {'weight': 5}\n2 3 {'weight': 0.5}\n", PATH),
    "counts first": ("cut-tree", "3 2\n1 2 5\n2 3 0.5\n", PATH),
    "capacity, not cost": ("cut-tree", "from,to,cost,capacity\n1,2,9,5\n2,3,9,0.5\n", PATH),
    "pairs": ("matching", "task,machine\n007,x\n7,x\n", [("007", "x", 1), (7, "x", 1)]),
    "max": ("max-flow", "P MAX 3 2\nN 1 S\nN 3 T\nA 1 2 5\nA 2 3 0.5\n", PATH),
    "cut": ("cut-tree", "p cut 3 2\na 1 2 5\na 2 3 0.5\n", PATH),
    "edge": ("cut-tree", "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", [(1, 2, 1), (2, 3, 1)]),
    "metis": ("cut-tree", "% hi\n4 2 011\n9 2 5\n9 1 5 3 0.5\n9 2 0.5\n9\n", PATH),
    "symmetric": ("cut-tree", "id,1,2,3\n1,0,5,0\n2,5,0,0.5\n3,0,0.5,0\n", PATH),
    "numeric edges": ("cut-tree", "1 2 5\n2 3 0.5\n", PATH),
    "gml": ("cut-tree", GML, PATH),
    "graphml": ("cut-tree", GRAPHML, PATH),
}
FORMS = {
    "as is": str.encode,
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16, no mark": lambda text: text.encode("utf-16-be"),
    "cp1252 and cr": lambda text: text.replace("\n", "\r").encode("cp1252"),
    "padded": lambda text: ("\n" + text.replace("\n", "  \n") + "\n\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_in_each_ordinary_form(file, name):
    problem, text, edges = SAMPLES[name]
    for form, encode in FORMS.items():
        assert refimpl.read(problem, file(encode(text))).edges == edges, form


def saved(write, *content, **more):
    stream = io.BytesIO()
    write(stream, *content, **more)
    return stream.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"s{number}")
        for row in rows:
            sheet.append(row)
    return saved(book.save)


SPARSE = scipy.sparse.coo_array(([0.5, 1200, 0], ([0, 0, 1], [0, 1, 1])))
DENSE = np.array([[0.5, 1200], [-np.inf, 0]])
LABELLED_SHEET = [
    ["Costs"],
    [],
    [None, None, "x", "y"],
    [None, "Zoë", 0.5, 1200],
    [None, "b", None, 0],
]
BINARY = {
    "npy": (saved(np.save, DENSE), NUMBERED),
    "npz": (saved(np.savez_compressed, costs=DENSE), NUMBERED),
    **{
        form: (saved(scipy.sparse.save_npz, SPARSE.asformat(form)), NUMBERED)
        for form in ("coo", "csr", "csc")
    },
    "mmwrite": (saved(scipy.io.mmwrite, SPARSE), FROM_ONE),
    "xlsx edges": (
        workbook([["notes"]], [["from", "to", "cost"], ["Zoë", "x", 0.5], *NAMED[1:]]),
        NAMED,
    ),
    "xlsx matrix": (workbook(LABELLED_SHEET), NAMED),
}


@pytest.mark.parametrize("name", BINARY)
def test_what_numpy_scipy_and_spreadsheets_save(file, name):
    data, edges = BINARY[name]
    assert refimpl.read("assignment", file(data)).edges == edges


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_what_networkx_saves(file, write):
    def read(problem, graph, **options):
        return refimpl.read(problem, file(saved(lambda stream: write(graph, stream))), **options)

    repeated = nx.MultiGraph([("Zoë", "b", {"km": 0.1}), ("b", "Zoë", {"km": 0.2})])
    assert refimpl.solve(read("cut-tree", repeated, weight="km")).value == Fraction(3, 10)
    assert refimpl.solve(
        read("max-flow", repeated, weight="km", source="b", sink="Zoë")
    ).value == Fraction(3, 10)
    with pytest.raises(InputError, match="--weight: 'km'"):
        read("cut-tree", repeated)
    assert list(read("matching", nx.complete_bipartite_graph(1, 2)).right) == [1, 2]


SQUARE = "1,2,3\n4,5,6\n7,8,9\n"


@pytest.mark.parametrize(
    ("problem", "content", "flag", "options", "edges"),
    [
        ("assignment", SQUARE, "--format", {"format": "matrix"}, 9),
        ("assignment", SQUARE, "--format", {"format": "edges"}, 3),
        (
            "assignment",
            saved(np.save, np.array(NUMBERED, float)[:2]),
            "--format",
            {"format": "edges"},
            2,
        ),
        ("assignment", ",10,20\n7,1,2\n8,3,4\n", "--format", {"format": "labelled-matrix"}, 4),
        (
            "assignment",
            "id,a,b,c\n1,5,2,1\n2,3,4,1\n",
            "--format",
            {"format": "labelled-matrix"},
            6,
        ),
        ("assignment", "0,1,2,3\n5,5,5,5\n", "--format", {"format": "labelled-matrix"}, 4),
        ("assignment", 'a,b,"1,234"\n', "--decimal", {"decimal": "comma"}, 1),
        ("assignment", "u,v,km,min\na,b,1,2\n", "--weight", {"weight": "KM"}, 1),
        ("assignment", "Воля,b,1\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, 1),
        ("assignment", workbook(LABELLED_SHEET, [[1, 2]]), "--sheet", {"sheet": "s1"}, 2),
        ("assignment", "0,5,6,7\n1,8,5,9\n2,7,9,5\n", "--format", {"format": "labelled-matrix"}, 9),
        ("maximal-matching", "4 3\n1 2\n1 3\n1 4\n", "--format", {"format": "edges"}, 4),
        ("matching", "u,v,allowed\na,x,1\na,y,0\n", "--zeros", {"zeros": "absent"}, 1),
        ("matching", "0 2 0 0\n", "--zeros", {"zeros": "absent"}, 1),
        ("matching", "pupil,school\nann,north\n", "--format", {"format": "edges"}, 2),
        ("cut-tree", "4 4\n2 4\n1 3\n2 4\n1 3\n", "--format", {"format": "metis"}, 4),
        ("max-flow", "a,b,1\n", "--source", {"source": "a", "sink": "b"}, 1),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("--") else "",
)
def test_a_doubt_is_refused_with_the_flag_that_settles_it(
    file, problem, content, flag, options, edges
):
    with pytest.raises(InputError, match=flag):
        refimpl.read(problem, file(content))
    assert len(refimpl.read(problem, file(content), **options).edges) == edges


ENTITIES = '<?xml version="1.0"?>\n<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>'
BAD = [
    ("assignment", "", "the file is empty"),
    ("assignment", b"some\x00binary", "not a text file"),
    (
        "assignment",
        "3\n1 2 3\n4 5 6\n",
        "line 1: the header promises 9 numbers, but the file has 6",
    ),
    ("assignment", "1,2,3,4\n5,nan,7,8\n", "line 2, column 1: 'nan' is not a number"),
    ("assignment", "1,2,3,4\n5,6\n1,2,3,4\n", "line 2: 2 cells"),
    ("assignment", "u,v,w\n", "line 1: there are no edges below this header"),
    ("assignment", "a,b,1\nc,d,2\na,b,3\n", "two weights: 1 at line 1 and 3 at line 3"),
    ("assignment", 'a,b,1\nc,"d,2\ne,f,3\n', "line 2: a quote is never closed"),
    ("assignment", "a;b;1,5\nc;d;2.5\n", "line 2: '2.5' has a decimal point"),
    ("assignment", ",x,y\na,1,2\nTotal,1,2\n", "the last row is 'Total'"),
    ("assignment", '{"edges": [[0, 0, 1],\n[0, 1, NaN]]}', "line 2, edge 2: NaN"),
    ("assignment", '{"edges": [[0, 0, 1e999999999]]}', "line 1, edge 1: the exponent"),
    ("assignment", '{"edges": [[0, 0, 1]', "line 1: not valid JSON"),
    ("assignment", '// hi\n{"edges": []}', "line 1: not valid JSON"),
    ("assignment", '{"edges": [], "minimise": true}', "did you mean 'minimize'"),
    ("assignment", '{"edges": [], "minimize": "false"}', "must be true or false"),
    ("assignment", '{"edges": [], "edges": []}', "given twice"),
    ("assignment", '{"problem": "max-flow", "edges": []}', "an instance of max-flow"),
    ("assignment", "[" * 10**5, "levels of nesting"),
    ("assignment", "1000000000000\n1 2\n", "nodes are more than the limit"),
    (
        "assignment",
        MM + "coordinate real general\n1000000000000 1 0\n",
        "line 2: 1000000000000 nodes",
    ),
    ("assignment", MM + "coordinate real general\n1 1 1\n1 2 3\n", r"line 3: \(1, 2\) is outside"),
    ("assignment", MM + "coordinate complex general\n", "line 1: expected"),
    ("assignment", saved(np.save, np.array([[None]])), "pickled"),
    ("assignment", saved(np.save, np.ones((9, 9)))[:-8], "cut short"),
    ("assignment", gzip.compress(b"1 2\n" * 99)[:-9], "cut short"),
    ("assignment", workbook([[1, "=A1+1"]]), "line 1: the formula '=A1.1' has no stored result"),
    ("max-flow", "p max 1000000000000 0\n", "line 1: 1000000000000 nodes"),
    ("max-flow", "p max 2 2\nn 1 s\nn 2 t\na 1 2 3\n", "promises 2 edges, but the file has 1"),
    ("max-flow", "p max 2 1\nn 1 s\nn 2 t\na 1 2 -3\n", "line 4: a capacity cannot be negative"),
    ("max-flow", "p max 2 1\nn 1 s\nn 2 t\na 1 3 3\n", "line 4: unknown node 3"),
    ("max-flow", "p max 2 1\nn 1 s\nn 1 t\n", "line 3: the source and the sink are the same"),
    ("cut-tree", SAMPLES["max"][1], "the graph is directed"),
    ("cut-tree", "0 1 0 0\n2 0 0 0\n0 0 0 0\n0 0 0 0\n", "two different weights"),
    ("cut-tree", GML[:-4], "cut short"),
    ("cut-tree", GML.replace(" value 5 ", " "), "line 3: this edge has no 'value'"),
    ("cut-tree", GRAPHML.replace('target="3"', 'target="4"'), "line 6: unknown node 4"),
    ("cut-tree", ENTITIES, "line 2: XML entities are not expanded"),
    ("matching", GML, "node 2 both starts and ends edges"),
]


@pytest.mark.parametrize(("problem", "content", "message"), BAD, ids=[case[2] for case in BAD])
def test_bad_input_names_file_line_and_cause(file, problem, content, message):
    with pytest.raises(InputError, match=f"input: .*{message}"):
        refimpl.read(problem, file(content))


def test_unpacking_is_limited(file, monkeypatch):
    monkeypatch.setattr("refimpl.problems.limits.UNPACKED_BYTES", 1000)
    for data in (gzip.compress(b" " * 2000), saved(np.savez_compressed, np.zeros((20, 20)))):
        with pytest.raises(InputError, match="limit of 1,000"):
            refimpl.read("assignment", file(data))


PAIRS = [("Zoë", "x"), ("b", "y")]


@pytest.mark.parametrize(
    ("edges", "content", "expected"),
    [
        (NAMED, json.dumps({"pairs": PAIRS, "value": 0.5}), {"pairs": PAIRS, "value": HALF}),
        (NAMED, json.dumps({"Zoë": "x", "x": "Zoë", "y": "b"}), {"pairs": PAIRS}),
        (NAMED, "Zoë,x\nb,y\n", {"pairs": PAIRS}),
        (NAMED, ";Right;Left;Cost\n0;x;Zoë;0,5\n1;y;b;0\n", {"pairs": PAIRS, "value": HALF}),
        (NAMED, "u,v,hours\nZoë,x,0.5\nb,y,0\n", {"pairs": PAIRS, "value": HALF}),
        (NAMED, "u,v,assigned\nZoë,x,1\nZoë,y,0\nb,y,1\n", {"pairs": PAIRS}),
        (NAMED, "u,v,remark\nZoë,x,fine\nb,y,\n", {"pairs": PAIRS}),
        (NAMED, "0,1\nZoë,x\nb,y\n", {"pairs": PAIRS}),
        (NUMBERED, ",0,1\n0,0,0\n1,1,1\n", {"pairs": [(0, 0), (1, 1)]}),
        (NAMED, "left,right\n", {"pairs": []}),
        (NAMED, "0.5\n", {"value": HALF}),
        (NUMBERED, "person,car\n0,0\n1,1\n", {"pairs": [(0, 0), (1, 1)]}),
        (NUMBERED, "0.0e+00 0.0e+00\n1.0e+00 1.0e+00\n", {"pairs": [(0, 0), (1, 1)]}),
        (NUMBERED, saved(np.savez, [0, 1], [1, 0]), {"pairs": [(0, 1), (1, 0)]}),
        (NUMBERED, "c hi\ns 0.5\nf 0 0 1\nf 0 1 0\n", {"pairs": [(0, 0)], "value": HALF}),
    ],
    ids=lambda _: "",
)
def test_answers(file, edges, content, expected):
    assert dict(answer_in(Assignment.from_edges(edges), file(content))) == expected


def test_flows_as_answers(file):
    instance = refimpl.read("max-flow", file(SAMPLES["max"][1]))
    for text in (
        "s 0.5\nf 1 2 0.5\nf 2 3 0.5\n",
        "from,to,capacity,flow\n1,2,5,0.5\n2,3,0.5,0.5\n",
    ):
        assert refimpl.check(instance, answer_in(instance, file(text))).value == HALF
