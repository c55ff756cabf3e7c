"""Work on files, for the benchmarks: reading a million edges, and storing a certificate."""

import json
from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

import refimpl
from refimpl.processes.worker import Worker

NODES, EDGES = 10**5, 10**6


def _write_edges(folder):
    """One graph in four formats. Its edges are in no order, and have three decimal places."""
    random, folder = np.random.default_rng(1), Path(folder)
    tails, heads = np.divmod(random.choice(NODES**2, EDGES, replace=False), NODES)
    weights = random.integers(1, 10**6, EDGES) / 1000
    names = {"worker": [f"w{u}" for u in tails], "task": [f"task{v}" for v in heads]}
    table = pd.DataFrame({**names, "weight": weights})
    table.to_csv(folder / "edges.csv", index=False)
    (folder / "edges.json").write_text(json.dumps({"edges": table.to_numpy().tolist()}))
    scipy.io.mmwrite(folder / "edges.mtx", scipy.sparse.coo_array((weights, (tails, heads))))
    arcs = (f"a {u + 1} {v + 1} {w}\n" for u, v, w in zip(tails, heads, weights, strict=True))
    (folder / "edges.max").write_text(f"p max {NODES} {EDGES}\nn 1 s\nn 2 t\n{''.join(arcs)}")


def edge_files():
    """Written by another process, so that the memory it took cannot be reused for reading."""
    folder = TemporaryDirectory()
    with closing(Worker(_write_edges)) as worker:
        assert worker.call(folder.name, 300) is None
    return folder


def reading(problem, name):
    return lambda folder: partial(refimpl.read, problem, Path(folder.name) / name)


def pandas_reading(folder):
    return partial(pd.read_csv, Path(folder.name) / "edges.csv")


def stored(matrix):
    folder, result = TemporaryDirectory(), refimpl.solve(refimpl.Assignment.from_matrix(matrix))
    refimpl.save(result, Path(folder.name) / "certificate.json")
    return folder, result


def saving_and_verifying(data):
    def work():
        refimpl.save(data[1], path := Path(data[0].name) / "certificate.json")
        assert refimpl.verify(path)

    return work


def loading_and_dumping(data):
    path = Path(data[0].name) / "certificate.json"
    return lambda: path.write_text(json.dumps(json.loads(path.read_text())))
