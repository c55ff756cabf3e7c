"""A bulk reader gives exactly what the careful one gives, or hands over to it."""

import json
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import refimpl
from refimpl.conditions.registry import PROBLEMS
from refimpl.formats import bulk
from refimpl.formats.bulk import building, columns
from refimpl.formats.bulk.decimals import decimals
from refimpl.formats.tables import edge_forms, edge_lists, matrix_forms, readings, rows, table
from refimpl.problems.numbers import Rationals

NUMBERS = [
    lambda r: str(r.randrange(1000)),
    lambda r: str(r.randrange(2)),
    lambda r: "1",
    lambda r: f"{r.random() * 99:.2f}",
    lambda r: repr(r.uniform(-1, 9) * 10 ** r.randint(-9, 18)),
    lambda r: f"{r.random():.18e}",
]
ODD_CELLS = [
    *("", " ", "-", "NA", "nan", "inf", "-inf", "true", "no", "undirected", "Total", "007", "7.0"),
    *("1e3", "1.", ".5", "+1", "1,5", "1 000", "1_0", "1/3", "-4", "-0", "0", "9" * 25, "1e100"),
    *('"', '"a,b"', '"n1"', " n1 ", "# x", "%", "é", "٣", "a\xa0b", "source", "weight", "\x1f"),
]
HEADERS = [
    None,
    ("source", "target", "weight", "note"),
    ("to", "from", "cost", "capacity"),
    ("n1", "n2", "w", "kept"),
    ("0", "1", "2", "3"),
    ("who", "what", "size", "distance"),
]


def pairs(r, size, *, apart=False):
    offset = size if apart else 0
    every = [(u, v + offset) for u in range(1, size + 1) for v in range(1, size + 1)]
    every = [(u, v) for u, v in every if u < v] if r.random() < 0.7 else every
    chosen = r.sample(every, 130) if r.random() < 0.8 else r.choices(every, k=130)
    return sorted(chosen) if r.random() < 0.3 else chosen


def damaged(r, lines, first):
    """Half of the files get an odd cell or line, most often past what is sampled."""
    for _ in range(r.choice((0, 0, 1, 2))):
        at = r.choice((r.randrange(first, len(lines)), r.randrange(70, 85), -1))
        if lines[at] and r.random() < 0.8:
            lines[at][r.randrange(len(lines[at]))] = r.choice(ODD_CELLS)
        else:
            lines[at] = r.choice(([], lines[at][:-1], [*lines[at], "1"], list(lines[at - 1])))
    return lines


def edge_list(r):
    name, number = r.choice(("{}", "n{}", "node {}", '"n{}"', "a long name_{}")), r.choice(NUMBERS)
    width, header, remark = r.choice((2, 3, 3, 4)), r.choice(HEADERS), r.choice([*NUMBERS, str])
    lines = [
        [name.format(u), name.format(v), number(r), "yes" if remark is str else remark(r)][:width]
        for u, v in pairs(r, 20)
    ]
    if r.random() < 0.2:
        lines = [[str(n), *line] for n, line in enumerate(lines)]
        header, width = header and (r.choice(("", "id")), *header), width + 1
    counts = [["20", "130", "130", "2", "1"][:width]] * (r.random() < 0.05)
    above = [["# made by hand"]] * (r.random() < 0.1) + counts
    lines = damaged(r, above + ([list(header[:width])] if header else []) + lines, 0)
    text = "\n".join(map(r.choice((",", ",", ", ", "\t", " ", ";")).join, lines))
    flags = r.choice(({}, {}, {"format": "edges"}, {"weight": "cost"}, {"zeros": "absent"}))
    ends = {"source": name.format(1).strip('"'), "sink": name.format(20).strip('"')}
    return text + "\n" * r.randrange(3), flags, ends


def matrix(r):
    number = r.choice(NUMBERS)
    lines = damaged(r, [[number(r) for _ in range(6)] for _ in range(90)], 0)
    return "\n".join(map(r.choice(",\t ").join, lines)), {}, {}


def dimacs(r):
    kind, number = r.choice(("max", "asn", "edge", "cut")), r.choice(NUMBERS)
    marks = {"max": [["n", "1", "s"], ["n", "20", "t"]]}
    marks["asn"] = [["n", str(u)] for u in range(1, 21)]
    width = r.choice((3, 4)) if kind == "edge" else 4
    edges = [
        ["e" if kind == "edge" else "a", str(u), str(v), number(r)][:width]
        for u, v in pairs(r, 20, apart=kind == "asn")
    ]
    lines = [["c", "a graph"], ["p", kind, "40", "130"], *marks.get(kind, []), *edges]
    return "\n".join(map(r.choice((" ", " \t")).join, damaged(r, lines, 2))), {}, {}


def matrix_market(r):
    form, field = r.choice(("coordinate", "coordinate", "array")), r.choice(("real", "pattern"))
    symmetry, number = r.choice(("general", "symmetric", "skew-symmetric")), r.choice(NUMBERS)
    lines = [["12", "12"], *([number(r)] for _ in range(144))]
    if form == "coordinate":
        width = 2 if field == "pattern" else 3
        lines = [
            ["20", "20", "130"],
            *([str(v), str(u), number(r)][:width] for u, v in pairs(r, 20)),
        ]
    banner = f"%%MatrixMarket matrix {form} {field} {symmetry}\n%\n"
    return banner + "\n".join(map(" ".join, damaged(r, lines, 0))), {}, {"source": 12, "sink": 1}


def json_edges(r):
    name, number = r.choice((int, str, "n{}".format, "é], [{}".format)), r.choice(NUMBERS)
    weight, width = r.choice((json.loads, str)), r.choice((2, 3, 3))
    edges = [[name(u), name(v), weight(number(r))][:width] for u, v in pairs(r, 20)]
    if r.random() < 0.3:
        r.choice(edges)[r.randrange(width)] = r.choice([*ODD_CELLS, None, True, 2.0, [1], "1", 1])
    listed = [name(n) for n in range(r.choice((21, 21, 19)), 0, -1)]
    sides = r.choice(({}, {"left": listed, "right": listed, "nodes": listed}, {"left": listed}))
    document = {**r.choice(({}, {"about": {"edges": edges}})), "edges": edges, **sides}
    text = json.dumps(document, **r.choice(({}, {"indent": 1}, {"separators": ",:"})))
    if r.random() < 0.2:
        at = r.randrange(len(text))
        text = (
            text[:at] + r.choice(("", "0", "\n", ",", '"', "]", " ")) + text[at + r.randrange(2) :]
        )
    return text, {}, {"source": name(1), "sink": name(20)}


def outcome(problem, path, flags):
    try:
        instance = refimpl.read(problem, path, **flags)
    except refimpl.InputError as error:
        return str(error)
    weights = instance.listed.weights
    numbers = weights.denominator, weights.numerators.dtype
    return repr(instance.to_dict()), instance.notes, instance.node_order, numbers


def sweep(write, seeds, monkeypatch, tmp_path):
    for module in (edge_forms, edge_lists, matrix_forms, readings, rows, table):
        monkeypatch.setattr(module, "SAMPLE", 30)
    in_bulk, path, made = Counter(), tmp_path / "graph", building.Entries
    monkeypatch.setattr(building, "Entries", lambda *parts: in_bulk.update([seed]) or made(*parts))
    for seed in seeds:
        r = random.Random(seed)
        text, flags, ends = write(r)
        path.write_text(text, encoding="utf-8")
        for problem in r.sample(PROBLEMS, 3):
            told = flags | ends if problem == "max-flow" else flags
            monkeypatch.setattr(bulk, "LARGE", 10**9)
            careful = outcome(problem, path, told)
            monkeypatch.setattr(bulk, "LARGE", 0)
            assert outcome(problem, path, told) == careful, (seed, problem)
    assert len(seeds) / 10 < len(in_bulk) < len(seeds)


WRITERS = [edge_list, matrix, dimacs, matrix_market, json_edges]


@pytest.mark.parametrize("write", WRITERS)
def test_bulk_and_careful_readers_agree(write, monkeypatch, tmp_path):
    sweep(write, range(100), monkeypatch, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("write", WRITERS)
def test_they_agree_on_many_files(write, monkeypatch, tmp_path):
    sweep(write, range(100, 2100), monkeypatch, tmp_path)


@given(
    st.lists(
        st.from_regex(
            r"-?(0|[1-9][0-9]{0,19})(\.[0-9]{1,9})?([eE][+-]?[0-9]{1,2})?", fullmatch=True
        )
        | st.text("0123456789.e-+", min_size=1, max_size=5),
        min_size=1,
        max_size=4,
    )
)
def test_decimals_are_exact_or_left_alone(cells):
    try:
        found = decimals(columns.columns("\n".join(cells), 1)[0])
    except bulk.IrregularError:
        return
    expected = Rationals.of(list(map(Fraction, cells)))
    assert (found.tolist(), found.denominator) == (expected.tolist(), expected.denominator)


def test_two_names_with_one_key_are_not_taken_for_one_node(monkeypatch):
    [names] = columns.columns("aaaaaaaa-1\nbbbbbbbb-1\naaaaaaaa-1", 1)
    cells, places = names.distinct()
    assert (cells, places.tolist()) == (["aaaaaaaa-1", "bbbbbbbb-1"], [0, 1, 0])
    monkeypatch.setattr(columns, "_MIXER", np.uint64(0))
    with pytest.raises(bulk.IrregularError):
        names.distinct()
