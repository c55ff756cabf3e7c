"""The searches that work in whole rounds find what the searches by single steps find."""

import numpy as np
import pytest
import scipy.sparse

import refimpl
from refimpl import Assignment, SemiMatching
from refimpl.certify import label_search, semi_matching


def sparse(random, rows, columns):
    tails = np.repeat(np.arange(rows), 4)
    heads = (columns * random.random(len(tails)) ** 3).astype(int)
    return scipy.sparse.csr_array((random.integers(1, 99, len(tails)), (tails, heads)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", ["semi", "sparse", "dense"])
def test_same_verdict_reason_and_witness(seed, form, monkeypatch):
    random = np.random.default_rng(seed)
    if form == "semi":
        instance = SemiMatching.from_matrix(sparse(random, 900, 400))
        other = [(u, v) for u, v in {u: v for u, v, _ in instance.edges}.items()]
    else:
        dense = random.integers(1, 10**6, (150, 150 + seed))
        weights = dense if form == "dense" else sparse(random, 700, 900)
        instance, opposite = (Assignment.from_matrix(weights, way) for way in (True, False))
        other = refimpl.solve(opposite, prover="exact").answer.pairs
    answers = refimpl.solve(instance, prover="exact").answer.pairs, other

    def judged():
        results = [refimpl.check(instance, {"pairs": pairs}, prover="exact") for pairs in answers]
        return [(result.verdict, result.reason, result.witness) for result in results]

    in_bulk = judged()
    for module in (label_search, semi_matching):
        monkeypatch.setattr(module, "_BULK_FROM", 10**9)
    assert judged() == in_bulk
    assert [verdict for verdict, _, _ in in_bulk] == ["certified", "refuted"]
