"""Copies of what a solver or a search hands over, checked for type, length and range."""

from typing import Any

import numpy as np

from refimpl.problems.answers import OUTCOMES, Claim, Witness
from refimpl.problems.edges import Edges
from refimpl.problems.errors import UndecidedError
from refimpl.problems.instance import Instance
from refimpl.problems.numbers import Indices, Mask, Rationals, finite, integers


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise UndecidedError(f"refimpl's own solver or search gave {fault}")


def _is_vector(array: object, kinds: str) -> bool:
    return type(array) is np.ndarray and array.ndim == 1 and array.dtype.kind in kinds


def _numbers(given: Any) -> Rationals:
    _require(isinstance(given, Rationals), "something other than exact numbers")
    numerators, denominator = given.numerators, given.denominator
    _require(type(denominator) is int and denominator > 0, "a denominator that is not positive")
    _require(_is_vector(numerators, "biuO"), "numbers that are not whole")
    if numerators.dtype.kind in "bi":
        return Rationals(numerators.astype(np.int64), denominator)
    listed = numerators.tolist()
    _require(set(map(type, listed)) <= {int}, "numbers that are not whole")
    return Rationals(integers(listed), denominator)


def _positions(given: Any, size: int) -> Indices:
    _require(_is_vector(given, "iu"), "nodes that are not positions")
    _require(((given >= 0) & (given < size)).all(), "a node that the instance lacks")
    positions: Indices = given.astype(np.int64)
    return positions


def _edges(instance: Instance, given: Any, *, has_amounts: bool) -> Edges:
    _require(isinstance(given, Edges), "something other than edges")
    tails = _positions(given.tails, len(instance.left))
    heads = _positions(given.heads, len(instance.right))
    amounts = _numbers(given.weights) if has_amounts else Rationals.ones(tails.size)
    _require(len(tails) == len(heads) == len(amounts), "arrays of different lengths")
    return Edges.of(tails, heads, amounts)


def _cut(instance: Instance, given: Any) -> Mask:
    _require("cut" in instance.answer_parts, "a cut where none is asked for")
    _require(_is_vector(given, "b") and len(given) == len(instance.left), "a cut that is no mask")
    cut: Mask = given != 0
    return cut


def checked_claim(instance: Instance, claim: Claim) -> Claim:
    """Each listed pair counts once, whatever amount came with it."""
    edges = _edges(instance, claim.edges, has_amounts=instance.answer_parts[0] != "pairs")
    cut = None if claim.cut is None else _cut(instance, claim.cut)
    words = {word: True for word in OUTCOMES if getattr(claim, word)}
    _require(len(words) < 2 and set(words) <= set(instance.outcomes), "a claim that cannot apply")
    value = None if claim.value is None else finite(claim.value)
    return Claim(edges, cut, value, **words)


def checked_witness(instance: Instance, witness: Witness) -> Witness:
    """The conditions then ask for each part by its length, and hold sets to 0 and 1."""
    vectors = {name: _numbers(vector) for name, vector in witness.vectors.items()}
    return Witness(vectors, [_edges(instance, flow, has_amounts=True) for flow in witness.flows])
