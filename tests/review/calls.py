"""Catching what a step is given and what it gives, in a real run."""

import refimpl
from refimpl.papers.steps import repaired, swapped
from refimpl.review.values import rows_of


def tuples(relation):
    return set(map(tuple, rows_of(relation)))


def calls_of(step, instance):
    calls = []

    def recording(*arguments):
        calls.append((arguments, result := repaired(step)(*arguments)))
        return result

    with swapped(step, recording):
        assert refimpl.solve(instance, "symbolic", prover="exact")
    return calls
