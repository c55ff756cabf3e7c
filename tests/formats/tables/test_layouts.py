"""Each form that a table can have, each doubt, and what the echo says of it."""

import io
import zipfile

import pytest

import refimpl
from refimpl import InputError
from tests.formats.tables.writers import sheet

ROTA = "Ana-day:4 Ana-late:1 Ben-day:2 Ben-late:3"
PATH = "1-2:7 2-3:2"
RANKS = "Pupil,art,gym,lab\nAna,1,2,3\nBen,1,3,2\nCai,3,1,2\n"
RANKED = "Ana-art:1 Ana-gym:2 Ana-lab:3 Ben-art:1 Ben-gym:3 Ben-lab:2 Cai-art:3 Cai-gym:1 Cai-lab:2"


@pytest.fixture
def read(file):
    return lambda problem, content, **told: refimpl.read(problem, file(content), **told)


def listed(instance):
    return " ".join(f"{u}-{v}:{weight}" for u, v, weight in instance.edges)


@pytest.mark.parametrize(
    ("problem", "content", "edges"),
    [
        ("matching", "2 3 2\n0 0\n1 2\n", "0-0:1 1-2:1"),
        ("max-flow", "3 2 1 3\n1 2 7\n2 3 2\n", PATH),
        (
            "assignment",
            "2 4\n1 7 6 3\n5 2 3 4\n",
            "0-0:1 0-1:7 0-2:6 0-3:3 1-0:5 1-1:2 1-2:3 1-3:4",
        ),
        ("cut-tree", "# FromNodeId\tToNodeId\n1\t2\n2\t3\n", "1-2:1 2-3:1"),
        ("cut-tree", "# a remark\n# capacity,source,target\n7,1,2\n2,2,3\n", PATH),
        ("cut-tree", "1;2;{'weight': np.int64(7), 'by': 'a, b'}\n2;3;{'weight': 2}\n", PATH),
        ("assignment", '"","V1","V2"\n"1",5,NA\n"2",NA,6\n', "1-V1:5 2-V2:6"),
        ("assignment", "worker,job,score\nAna,A,NA\nAna,B,2\n", "Ana-B:2"),
        ("assignment", "id,job,score\n4,A,1\n7,B,9\n", "4-A:1 7-B:9"),
        ("assignment", "worker,job,score\nAna,A,1\nBen,B,9\nTotal,,10\n", "Ana-A:1 Ben-B:9"),
        ("matching", "Who,Mon,Tue\nAna,TRUE,\nBen,FALSE,TRUE\n", "Ana-Mon:1 Ben-Tue:1"),
        ("matching", "Y,N,Y\nN,N,Y\n", "0-0:1 0-2:1 1-2:1"),
        ("cut-tree", "node,u,v,w\nu,0,7,0\nv,7,0,2\nw,0,2,0\n", "u-v:7 v-w:2"),
    ],
)
def test_a_table_with_one_meaning_needs_no_flag(read, problem, content, edges):
    assert listed(read(problem, content)) == edges


@pytest.mark.parametrize(
    ("problem", "content", "told", "edges"),
    [
        ("assignment", "2 2 2\n1 1 6\n2 2 9\n", {"counts": "yes"}, "1-1:6 2-2:9"),
        ("matching", "0,1\n2,3\n4,5\n", {"header": "yes"}, "2-3:1 4-5:1"),
        ("matching", "0,1\n2,3\n4,5\n", {"header": "no"}, "0-1:1 2-3:1 4-5:1"),
        ("matching", "0,Ana,day\n1,Ben,late\n", {"index": "yes"}, "Ana-day:1 Ben-late:1"),
        ("assignment", ",day,late,?\nAna,4,1,5\nBen,2,3,5\n??,6,4,\n", {"margins": "both"}, ROTA),
        ("assignment", ",day,late\nAna,4,1\nBen,2,3\n,3,2\n", {"margins": "row"}, ROTA),
        ("assignment", ",Seats,day,late\nAna,2,4,1\nBen,1,2,3\n", {"margins": "column"}, ROTA),
        ("assignment", RANKS + "Paikat,2,2,1\n", {"margins": "row"}, RANKED),
        ("assignment", ",day,late\nAna,4,1\nBen,2,3\n\nPaikat,5,5\n", {"margins": "row"}, ROTA),
        ("assignment", ",A\nAna,1\nTotal,2\n", {"margins": "none"}, "Ana-A:1 Total-A:2"),
        ("assignment", "u,v,w\na,b,1\nc,b,2\nAll,b,3\n", {"margins": "row"}, "a-b:1 c-b:2"),
        ("matching", ",A,B\na,Y,Y\nb,N,Y\nZahl,1,2\n", {"margins": "row"}, "a-A:1 a-B:1 b-B:1"),
        ("matching", "Ana,A,Y\nAna,B,N\n", {"zeros": "absent"}, "Ana-A:1"),
        ("matching", "u,v,ok\na,A,yes\na,B,no\nb,B,maybe\n", {"zeros": "absent"}, "a-A:1 b-B:1"),
        ("matching", ",A,B,C\na,1,0,\n", {"zeros": "absent"}, "a-A:1"),
        ("assignment", "u,v,w,ok\na,A,3,TRUE\na,B,4,FALSE\n", {"zeros": "absent"}, "a-A:3"),
        ("assignment", ",A,B\nAna,Y,N\n", {"zeros": "edge"}, "Ana-A:1 Ana-B:0"),
    ],
)
def test_a_doubt_names_the_flag_that_gives_the_right_graph(read, problem, content, told, edges):
    [(flag, value)] = told.items()
    with pytest.raises(InputError, match=f"--{flag} {value}"):
        read(problem, content)
    assert listed(read(problem, content, **told)) == edges


def test_counts_give_the_terminals_and_the_nodes_with_no_edge(read):
    instance = read("max-flow", "4 2 1 4\n1 2 7\n2 3 2\n")
    assert (list(instance.nodes), instance.source, instance.sink) == ([1, 2, 3, 4], 1, 4)
    instance = read("max-flow", "4 2 1 4\n1 2 7\n2 3 2\n", sink=3)
    assert (instance.sink, instance.notes.unread) == (3, ["the first line's sink, 4"])
    with pytest.raises(InputError, match="task 2 has no machine"):
        read("semi-matching", "3 2 2\n0 0\n1 1\n")
    with pytest.raises(InputError, match="task Ben has no machine"):
        read("semi-matching", "Ana,A,Y\nBen,A,N\n", zeros="absent")


def test_the_echo_names_what_is_left_unread(read):
    text = "May\n,from,to,cost,remark\n0,a,b,1,hi\n1,c,d,2,\n"
    assert read("assignment", text).notes.unread == [
        "title 'May' on line 1",
        "column 1, which labels the rows",
        "column 'remark'",
    ]
    assert read("matching", "# hi\nu,v,w\na,b,5\n").notes.unread == [
        "comment 'hi' on line 1",
        "column 'w'",
    ]
    both = read("assignment", ",A,Sum\na,1,1\nAll,1,1\n", margins="both")
    assert both.notes.unread == ["row 'All'", "column 'Sum'"]


@pytest.mark.parametrize("content", ["u,v,Travel time\na,b,1\n", "Costs\n,A,B\na,1,2\n"])
def test_maximising_a_cost_is_warned_of(read, content):
    assert "--minimize" in read("assignment", content).notes.warnings[0]
    assert read("assignment", content, minimize=True).notes.warnings == []


def test_the_decimal_mark_leaves_a_workbook_s_numbers_alone(read):
    book = sheet([["u", "v", "w"], ["a", "A", 1.234], ["a", "B", "2,5"]])
    for told in ({}, {"decimal": "comma"}):
        assert listed(read("assignment", book, **told)) == "a-A:617/500 a-B:5/2"


def test_a_formula_whose_result_is_empty_is_no_edge(read):
    book = zipfile.ZipFile(io.BytesIO(sheet([[None, "A", "B"], ["a", 1, '=IF(1,"",2)']])))
    with zipfile.ZipFile(calculated := io.BytesIO(), "w") as copy:
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(b'<c r="C2">', b'<c r="C2" t="str">'))
    assert listed(read("assignment", calculated.getvalue())) == "a-A:1"


@pytest.mark.parametrize(
    "content",
    ["1,2,3,4,5,6,7,8,9\n" * 3, "1 2 3 4 5 6 7 8 9\n" * 3, sheet([range(9)] * 3)],
    ids=["commas", "spaces", "xlsx"],
)
def test_too_many_cells_are_refused_before_rows_are_built(read, monkeypatch, content):
    monkeypatch.setattr("refimpl.problems.limits.EDGES", 25)
    monkeypatch.delattr("refimpl.formats.tables.cells._rows")
    monkeypatch.delattr("refimpl.formats.tables.workbook._texts")
    with pytest.raises(InputError, match="cells are more than the limit of 25"):
        read("assignment", content)


@pytest.mark.parametrize(
    ("content", "flag"), [("2 1\n1 2\n", "--counts yes"), ("pupil,school\na,b\n", "--header yes")]
)
def test_a_doubtful_first_line_taken_as_an_edge_is_warned_of(read, content, flag):
    assert flag in read("matching", content, format="edges").notes.warnings[0]


def test_a_stray_cell_among_marks_is_named(read):
    with pytest.raises(InputError, match="line 3: 'ask' says neither yes nor no"):
        read("matching", ",A,B,C\na,Y,N,Y\nb,N,Y,ask\n")


def test_totals_are_seen_under_the_decimal_mark_that_is_told(read):
    text = ',A,B\na,"1,000","2,000"\nb,"3,000",5\nJumla,"4,000","2,005"\n'
    with pytest.raises(InputError, match="--margins row"):
        read("assignment", text, decimal="point")
