"""Drawn graphs, and the tables that other people's libraries make of them."""

import io
from dataclasses import dataclass
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd

from refimpl.conditions.registry import criteria_of

PROBLEMS = ("assignment", "matching", "semi-matching", "max-flow", "maximal-matching", "cut-tree")
PEOPLE = ["Ana", "Ben", "Cai", "Dev", "Max", "Eli"]
SHIFTS = ["day", "late", "night", "dawn", "noon", "dusk"]
STYLES = {
    "from 0": (range(6), range(6)),
    "from 1": (range(1, 7), range(1, 7)),
    "badges": ([104, 17, 230, 58, 311, 96], [12, 40, 7, 33, 21, 90]),
    "words": (PEOPLE, SHIFTS),
    "series": ([f"W{n}" for n in range(6)], [f"J{n}" for n in range(6)]),
}
KNOWN, UNKNOWN = ["source", "target", "weight"], ["driver", "route", "minutes"]


@dataclass
class Drawn:
    problem: str
    style: str
    left: list
    right: list
    edges: list
    separator: str

    @property
    def kind(self):
        return criteria_of(self.problem).kind

    @property
    def rows(self):
        return [edge if self.kind.weighted else edge[:2] for edge in self.edges]

    @property
    def is_named(self):
        return self.style in ("words", "series")

    def frame(self, columns=None):
        return pd.DataFrame(self.rows, columns=columns and columns[: len(self.rows[0])])

    def matrix(self):
        absent = np.nan if self.problem == "assignment" else 0
        cells = {(u, v): w for u, v, w in self.edges}
        if not self.kind.directed:
            cells |= {(v, u): w for u, v, w in self.edges}
        rows = [[cells.get((u, v), absent) for v in self.right] for u in self.left]
        return pd.DataFrame(rows, self.left, self.right)

    def graph(self, key="weight"):
        graph = nx.DiGraph()
        graph.add_edges_from(
            (u, v, {key: w} if self.kind.weighted else {}) for u, v, w in self.edges
        )
        return graph

    def expected(self, rows_named=True, columns_named=True):
        if not self.kind.bipartite:
            rows_named = columns_named = rows_named or columns_named
        return canonical(
            self.kind,
            [
                (
                    u if rows_named else self.left.index(u),
                    v if columns_named else self.right.index(v),
                    w,
                )
                for u, v, w in self.edges
            ],
        )


def canonical(kind, edges):
    ordered = tuple if kind.directed else sorted
    return sorted((*ordered([str(u), str(v)]), Fraction(str(w))) for u, v, w in edges)


def draw(random, problem):
    """Every node has an edge, so that a list of edges and a matrix say the same."""
    kind, style = criteria_of(problem).kind, random.choice(list(STYLES))
    left = list(STYLES[style][0])[: random.randint(3 - kind.bipartite, 6)]
    right = list(STYLES[style][1])[: random.randint(2, 6)] if kind.bipartite else left
    pairs = [
        (u, v)
        for row, u in enumerate(left)
        for column, v in enumerate(right)
        if kind.bipartite or row < column or (kind.directed and row > column)
    ]
    needed = {random.choice([p for p in pairs if u in p[: 2 - kind.bipartite]]) for u in left}
    needed |= {random.choice([p for p in pairs if v in p[kind.bipartite :]]) for v in right}
    density, unit = random.choice([0.3, 0.7, 1]), random.choice([1, 1, 0.25])
    edges = [
        (u, v, random.randint(1, 40) * unit if kind.weighted else 1)
        for u, v in pairs
        if (u, v) in needed or random.random() < density
    ]
    if random.random() < 0.3:
        random.shuffle(edges)
    return Drawn(problem, style, left, right, edges, random.choice(",,;\t"))


def saved(write, *content, **options):
    stream = io.BytesIO()
    write(stream, *content, **options)
    return stream.getvalue()


def csv(drawn, frame, **options):
    decimal = "," if drawn.separator == ";" else "."
    return frame.to_csv(sep=drawn.separator, decimal=decimal, **options).encode()


def sheet(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book.save)


def ncol(drawn, path):
    graph = igraph.Graph.TupleList(
        [(str(u), str(v), w) for u, v, w in drawn.edges], directed=True, weights=True
    )
    graph.write_ncol(str(path), weights="weight" if drawn.kind.weighted else None)
    return path.read_bytes()


def contest(drawn):
    sizes = [len(drawn.left), *[len(drawn.right)] * drawn.kind.bipartite, len(drawn.edges)]
    terminals = [drawn.left[0], drawn.left[-1]] * (drawn.problem == "max-flow")
    return "".join(" ".join(map(str, r)) + "\n" for r in [sizes + terminals, *drawn.rows]).encode()


def with_margins(drawn, summary, label, sides):
    frame = drawn.matrix().astype(float)
    if "column" in sides:
        frame[label] = frame.agg(summary, axis=1).round(2)
    if "row" in sides:
        frame.loc[label] = frame.agg(summary).round(2)
    return frame


def tables(drawn, path):
    """Each as (writer, bytes, the edges in it, whether it is too plain to be refused)."""
    named, weighted = drawn.is_named, drawn.kind.weighted
    edges, bare = drawn.expected(), drawn.expected(False, False)
    for columns in (KNOWN, UNKNOWN, None):
        for index in (False, True):
            text = csv(drawn, drawn.frame(columns), index=index)
            plain = columns == KNOWN or (named and (weighted or index or not columns))
            yield f"edges, header {columns}, index {index}", text, edges, plain
    for index in (False, True):
        text = csv(drawn, drawn.frame(), header=False, index=index)
        yield f"edges, no header, index {index}", text, edges, named and weighted and not index
    series = drawn.frame(KNOWN).set_index(KNOWN[:2])
    if weighted:
        yield (
            "series",
            csv(drawn, series["weight"].rename(None).rename_axis([None, None])),
            edges,
            named,
        )
    yield "xlsx edges", saved(drawn.frame(KNOWN).to_excel), edges, True
    for delimiter in " ,\t":
        for key in ("weight", "capacity"):
            text = saved(
                lambda s, d=delimiter, k=key: nx.write_edgelist(drawn.graph(k), s, delimiter=d)
            )
            yield f"write_edgelist {delimiter!r}", text, edges, True
        text = saved(
            lambda s, d=delimiter: nx.write_weighted_edgelist(drawn.graph(), s, delimiter=d)
        )
        yield f"write_weighted_edgelist {delimiter!r}", text, edges, named and weighted
    yield "ncol", ncol(drawn, path), edges, named and weighted
    if not named:
        yield "savetxt edges", saved(np.savetxt, drawn.rows), edges, False
        heading = ",".join(KNOWN[: 2 + weighted])
        text = saved(np.savetxt, drawn.rows, fmt="%g", delimiter=",", header=heading)
        yield "savetxt edges, header", text, edges, True
    if drawn.style.startswith("from"):
        yield "contest", contest(drawn), edges, drawn.problem in ("matching", "max-flow")

    matrix = drawn.matrix()
    yield "matrix", csv(drawn, matrix), edges, drawn.style == "series"
    yield "matrix, corner", csv(drawn, matrix.rename_axis("who")), edges, False
    yield "matrix, NA", csv(drawn, matrix, na_rep="NA", quoting=2), edges, drawn.style == "series"
    yield "xlsx matrix", saved(matrix.to_excel), edges, drawn.style == "series"
    yield "matrix, no labels", csv(drawn, matrix, header=False, index=False), bare, False
    yield "savetxt matrix", saved(np.savetxt, matrix.fillna(-np.inf)), bare, False
    if drawn.style != "badges":  # a bare row of any whole numbers is a row of weights
        for header, index in ((True, False), (False, True)):
            if drawn.style != "from 1":
                text = csv(drawn, matrix, header=header, index=index)
                yield f"matrix, header {header}", text, drawn.expected(index, header), False
    if named:
        for sides in ("row", "column", "row and column"):
            for summary, label in (("sum", "All"), ("mean", "Mean"), ("sum", "Jumla")):
                frame = with_margins(drawn, summary, label, sides)
                if label != "Jumla" or weighted:
                    yield f"margins {label}, {sides}", csv(drawn, frame), edges, False
    if named and not weighted:
        for yes, no in (("Y", "N"), (True, False), ("x", ""), ("ja", "nein")):
            frame = matrix.map(lambda cell, yes=yes, no=no: yes if cell else no)
            yield f"marks {yes}", csv(drawn, frame), edges, drawn.style == "series"
