"""Graphs go to the solver and to the judges several at a time, and each gets its own outcome."""

import os
import time

import pytest

from refimpl import Matching
from refimpl.audit import probing
from refimpl.audit.asking import Asked
from refimpl.audit.harness import Harness

KINDS = {20: "wrong", 37: "crash", 41: "exception", 58: "hang", 59: "wrong", 90: "infeasible"}
KINDS |= dict.fromkeys(range(100, 140, 3), "wrong")


def fails_by_size(graph):
    kind = KINDS.get(len(graph["edges"]))
    if kind == "crash":
        os._exit(3)
    if kind == "hang":
        time.sleep(600)
    if kind == "exception":
        raise ValueError
    pairs = graph["edges"][kind == "wrong" :]
    return {"pairs": pairs + pairs[:1] * (kind == "infeasible")}


@pytest.mark.parametrize("has_a_spare_core", [False, True])
def test_each_fault_is_laid_to_its_own_graph(has_a_spare_core):
    sizes = range(1, 140)
    graphs = [Matching.from_edges([(u, u) for u in range(size)]) for size in sizes]
    plan = probing.prepared(Asked(problem="matching", solver=fails_by_size).plan())
    with Harness(plan, has_a_spare_core=has_a_spare_core) as harness:
        faults = [outcome.fault for outcome in harness.test_each(graphs, lambda: 2)]
    assert [fault and fault.kind for fault in faults] == list(map(KINDS.get, sizes))
    assert all(fault.instance is graphs[at] for at, fault in enumerate(faults) if fault)
