"""z3 theorems about the functions that refimpl runs. Start with `python -m proofs`."""

from proofs import any_size, bounded, fairness, steps, tolerance, tracing, words
from proofs.theorem import THEOREMS

__all__ = ["THEOREMS", "any_size", "bounded", "fairness", "steps", "tolerance", "tracing", "words"]
