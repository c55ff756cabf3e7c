"""Catching what a step is given and what it gives, in a real run."""

import refimpl
from refimpl.papers.steps import repaired, swapped


def calls_of(step, instance):
    calls = []

    def recording(*arguments):
        calls.append((arguments, result := repaired(step)(*arguments)))
        return result

    with swapped(step, recording):
        assert refimpl.solve(instance, "symbolic", prover="exact")
    return calls
