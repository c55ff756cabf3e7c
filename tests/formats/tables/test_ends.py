"""Which cells of a table are its nodes, and on which side."""

import io

import pandas as pd
import pytest

import refimpl
from refimpl import Assignment, InputError
from tests.formats.tables.test_layouts import listed

IDS = "101-201:1 101-205:9 102-201:9 102-205:5"
ROWS = [(101, 201, 1), (101, 205, 9), (102, 201, 9), (102, 205, 5)]
SQUARE = pd.DataFrame([[1, 9], [9, 5]])
CELLS = "0-0:1 0-1:9 1-0:9 1-1:5"


def workbook(table):
    table.to_excel(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("problem", "content", "edges"),
    [
        ("semi-matching", "task,worker\nt1,Ana\nt2,Ana\n", "t1-Ana:1 t2-Ana:1"),
        ("semi-matching", "machine,job\nm,t1\nm,t2\n", "t1-m:1 t2-m:1"),
        ("cut-tree", "to_city,from_city,capacity\na,s,3\n", "s-a:3"),
        ("cut-tree", "dest,source,capacity\na,s,3\n", "s-a:3"),
        ("cut-tree", "# capacity,source,target\n3 0 1\n2 1 2\n", "0-1:3 1-2:2"),
        ("assignment", "Source,Dest1,Dest2\nS1,5,1\nS2,2,\n", "S1-Dest1:5 S1-Dest2:1 S2-Dest1:2"),
        ("maximal-matching", "3 3\n2 3\n1 3\n1 2\n", "1-2:1 1-3:1 2-3:1"),  # as METIS too
        ("maximal-matching", "a -- b\nb -- c\n", "a-b:1 b-c:1"),
        ("cut-tree", "a->b: 3\nb->c: 2\n", "a-b:3 b-c:2"),
        ("cut-tree", "a:1 b:1 3\nb:1 c:1 2\n", "a:1-b:1:3 b:1-c:1:2"),
        ("cut-tree", "1:2:3\n2:3:2\n", "1-2:3 2-3:2"),
        ("cut-tree", "a -> b -> 3\nb -> c -> 2\n", "a-b:3 b-c:2"),
        ("maximal-matching", "(0, 0) (1, 0)\n(0, 0) (0, 1)\n", "(0, 0)-(1, 0):1 (0, 0)-(0, 1):1"),
        ("assignment", "id,0,1,2\n0,Ana,A,1\n1,Ben,B,5\n", "Ana-A:1 Ben-B:5"),
        ("matching", '"from","to"\n"a","EU"\n"b","NA"\n', "a-EU:1 b-NA:1"),
    ],
)
def test_it_is_read_without_a_flag(file, problem, content, edges):
    assert listed(refimpl.read(problem, file(content))) == edges


@pytest.mark.parametrize(
    ("problem", "content", "told", "edges"),
    [
        ("assignment", pd.DataFrame(ROWS, columns=list("abc")).to_csv(), {"format": "edges"}, IDS),
        ("assignment", pd.DataFrame(ROWS).to_json(), {"format": "edges"}, IDS),
        ("matching", ",x,y\n0,11,7\n1,12,7\n2,13,7\n", {"format": "edges"}, "11-7:1 12-7:1 13-7:1"),
        ("matching", "11,Ana,A\n15,Ben,A\n", {"index": "yes"}, "Ana-A:1 Ben-A:1"),
        ("matching", '"from","to"\n"a","x"\n"b",NA\n', {"zeros": "absent"}, "a-x:1"),
        ("matching", "from,to\na,x\nb,NA\n", {"zeros": "edge"}, "a-x:1 b-NA:1"),
        ("matching", "from,to,value\na,x,1\na,y,0\n", {"zeros": "absent"}, "a-x:1"),
        ("assignment", SQUARE.to_string(), {"header": "yes"}, CELLS),
        ("assignment", workbook(SQUARE.stack()), {"format": "edges"}, CELLS),
        ("cut-tree", "34,12\n0,5\n5,0\n", {"format": "labelled-matrix"}, "34-12:5"),
    ],
    ids=range(10),
)
def test_a_doubt_names_its_flag(file, problem, content, told, edges):
    [(flag, value)] = told.items()
    if problem != "cut-tree":
        with pytest.raises(InputError, match=f"--{flag} {value}"):
            refimpl.read(problem, file(content))
    assert listed(refimpl.read(problem, file(content), **told)) == edges


def test_a_missing_node_is_no_node(file):
    instance = refimpl.read("matching", file("from,to\na,x\nb,NA\n"), zeros="absent")
    assert (list(instance.left), list(instance.right)) == (["a", "b"], ["x"])


def test_a_node_called_na_is_kept_if_quoted_and_else_its_loss_is_said(file):
    quoted = refimpl.read("assignment", file('from,to,weight\n"a","x",3\n"b","NA",NA\n'))
    assert list(quoted.right) == ["x", "NA"]
    bare = refimpl.read("assignment", file("from,to,weight\na,x,3\nb,NA,NA\n"))
    assert list(bare.right) == ["x"]
    assert "NA is no node" in str(vars(bare.notes))


def test_a_list_that_calls_itself_undirected_is_no_list_of_arcs(file):
    path, ends = file("% sym posweighted\n1 2 5\n3 2 4\n"), {"source": 1, "sink": 3}
    with pytest.raises(InputError, match=r"undirected.*--format edges"):
        refimpl.read("max-flow", path, **ends)
    assert listed(refimpl.read("max-flow", path, format="edges", **ends)) == "1-2:5 3-2:4"


@pytest.mark.parametrize(
    ("problem", "content", "words"),
    [
        ("semi-matching", "worker,task\nAna,t1\nAna,t2\n", "each 'worker' gets one 'task'"),
        ("maximal-matching", "from,to\nZo\u00eb,a\nZoe\u0308,b\n", "is two nodes"),
    ],
)
def test_what_may_be_a_slip_gets_a_warning(file, problem, content, words):
    assert words in refimpl.read(problem, file(content)).notes.warnings[0]


@pytest.mark.parametrize("summary", ["sum", "mean"])
def test_a_frame_with_margins_is_refused(summary):
    pivot = pd.DataFrame(ROWS).pivot_table(2, 0, 1, aggfunc=summary, margins=True)
    with pytest.raises(InputError, match="sums up the others"):
        Assignment.from_matrix(pivot)
    pivot.iloc[-1], pivot["All"] = 3, 3
    assert "taken as a node" in Assignment.from_matrix(pivot).notes.warnings[0]


def test_an_edge_from_0_to_1_beside_its_label_is_no_header(file):
    told = {"index": "yes", "format": "edges"}
    assert listed(refimpl.read("matching", file("e1,0,1\ne2,1,2\n"), **told)) == "0-1:1 1-2:1"


def test_an_edge_merged_over_two_rows_is_not_counted_twice(file):
    index = pd.MultiIndex.from_tuples([("s", "t", "a note"), ("s", "t", "another")])
    with pytest.raises(InputError, match="merged with the row above"):
        refimpl.read("cut-tree", file(workbook(pd.Series([3, 3], index))))
