"""Answers in which a node has several mates, or in which free nodes have a price."""

import contextlib
import random
import re
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import refimpl
from refimpl import Assignment, InputError
from refimpl.formats.answers.objects import received
from refimpl.formats.answers.request import AnswerHints
from tests.support import answer_in, matrix


def lists(marks, names):
    return [[names[v] for v in np.flatnonzero(row)] for row in marks]


def holdings(marks, left, right):
    """The ways in which people hold these pairs. Text stands for a file."""
    rows, columns = np.nonzero(marks)
    pairs = [(left[u], right[v]) for u, v in zip(rows, columns, strict=True)]
    of_rows, of_columns = lists(marks, right), lists(marks.T, left)
    frame = pd.DataFrame(pairs, columns=["source", "target"])
    yield "tuples", pairs
    yield "lists", list(map(list, pairs))
    yield "set", set(pairs)
    yield "nonzero", (rows, columns)
    yield "stacked", np.stack([rows, columns])
    yield "argwhere", np.argwhere(marks)
    yield "marks", marks
    yield "truths", marks > 0
    yield "nested marks", marks.tolist()
    yield "sparse", sparse.csr_array(marks)
    yield "frame", frame
    yield "grid frame", pd.DataFrame(marks, left, right)
    yield "series", frame.set_index("source").target
    yield "grouped", frame.groupby("target").source.agg(list)
    yield "by row", dict(zip(left, of_rows, strict=True))
    yield "by column", dict(zip(right, of_columns, strict=True))
    yield "row lists", of_rows
    yield "column lists", of_columns
    yield "csv", frame.to_csv(index=False)
    yield "bare csv", frame.to_csv(index=False, header=False)
    yield "grid csv", pd.DataFrame(marks, left, right).to_csv()
    if marks.sum(axis=1).max() == 1:
        yield "array", np.where(marks.any(axis=1), marks.argmax(axis=1), -1)
    if isinstance(left[0], str):
        yield "graph", nx.Graph(pairs)
        lines = [[v, *mates] for v, mates in zip(right, of_columns, strict=True) if mates]
        yield "rosters", "\n".join(map(",".join, lines))


def readings(instance, given, path):
    """What is read, or else what each flag that the refusal offers gives."""
    if isinstance(given, str):
        path.write_text(given)

    def read(**told):
        if isinstance(given, str):
            return answer_in(instance, path, **told)
        return received(instance, given, AnswerHints(**told)).answer

    try:
        return [sorted(read().pairs or (), key=str)]
    except InputError as refusal:
        shapes = re.findall(r"--answer-shape ([\w-]+)", str(refusal))
    found = []
    for shape in shapes:
        with contextlib.suppress(InputError):
            found.append(sorted(read(shape=shape).pairs or (), key=str))
    return found


@pytest.mark.parametrize("cases", [25, pytest.param(1500, marks=pytest.mark.slow)])
@pytest.mark.parametrize("has_names", [False, True])
def test_each_holding_is_read_rightly_or_a_flag_is_offered_that_does(has_names, cases, tmp_path):
    rng, wrong, asked = random.Random(4), {}, Counter()
    for _ in range(cases):
        shape = rng.randint(2, 5), rng.randint(2, 5)
        left, right = (
            [f"{letter}{n}" if has_names else n for n in range(size)]
            for letter, size in zip("SP", shape, strict=True)
        )
        on_left, on_right = rng.choice([(1, 2), (2, 1), (2, 2), (3, 2), (1, 3)])
        weights = pd.DataFrame([rng.sample(range(10, 99), shape[1]) for _ in left], left, right)
        instance = Assignment.from_matrix(weights, left_capacity=on_left, right_capacity=on_right)
        pairs = sorted(refimpl.solve(instance, prover="exact").answer.pairs, key=str)
        marks = np.array([[int((u, v) in pairs) for v in right] for u in left])
        for name, given in holdings(marks, left, right):
            found = readings(instance, given, tmp_path / "answer.csv")
            asked[name] += len(found) > 1
            if pairs not in found:
                wrong.setdefault(name, (shape, on_left, on_right, given, found))
    assert not wrong, "\n".join(map(str, wrong.items()))
    assert not any(asked[name] for name in ("tuples", "nonzero", "sparse", "frame", "csv")), asked


def test_weights_beside_pairs_are_not_held_to_include_the_price():
    instance = matrix("1 7; 7 10", minimize=True, unmatched=4)
    assert refimpl.check(instance, [(0, 0, 1)]).value == 9
    assert refimpl.check(instance, [(0, 0, 9)]).verdict == "refuted"
    assert refimpl.check(instance, {"pairs": [(0, 0)], "value": 1}).verdict == "refuted"
    assert refimpl.check(instance, (2.0, np.array([0, -1]), np.array([0, -1]))).verdict == "refuted"


def test_pairs_of_the_nodes_0_and_1_may_have_the_shape_of_a_grid():
    instance = Assignment.from_matrix(np.ones((4, 2)), left_capacity=2, right_capacity=2)
    with pytest.raises(InputError, match=r"--answer-shape pairs.*--answer-shape matrix"):
        refimpl.check(instance, np.array([[0, 0], [0, 1], [1, 0], [1, 1]]))
