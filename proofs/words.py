"""Facts about machine words: the priority functions, and the checker's guard against overflow."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import z3

from proofs.theorem import Break, Obligation, Term, theorem
from refimpl.conditions.exact import product_bound, sum_bound
from refimpl.problems.limits import CODE_BITS
from refimpl.problems.numbers import total_bound
from refimpl.relations.priority import PROXIMITIES, datum_proximity, relative_proximity


class _Code:
    """Stands in for a `Table` that holds a node's code."""

    def __init__(self, bits: Term) -> None:
        self.bits = bits

    def __xor__(self, other: _Code) -> _Code:
        return _Code(self.bits ^ other.bits)

    def __lt__(self, other: _Code) -> Term:
        return z3.ULT(self.bits, other.bits)


@theorem(
    f"codes of up to {CODE_BITS} bits, which is the limit",
    Break(relative_proximity, "(second ^ base)", "second"),
    Break(datum_proximity, "first < second", "first < base"),
)
def priorities_are_total_orders() -> Iterator[Obligation]:
    """HUN-3: for each base, both priority functions are strict total orders."""
    codes: list[Any] = [_Code(bits) for bits in z3.BitVecs("base a b c", CODE_BITS)]
    base, a, b, c = codes
    for proximity in PROXIMITIES.values():
        before: Any = proximity
        yield Obligation([], z3.Not(before(base, a, a)))
        yield Obligation([a.bits != b.bits], z3.Xor(before(base, a, b), before(base, b, a)))
        yield Obligation([before(base, a, b), before(base, b, c)], before(base, a, c))


@theorem(
    "all integers",
    Break(sum_bound, "first + second", "first"),
    Break(product_bound, " + first + second", ""),
    Break(total_bound, "bound * count", "bound + count"),
)
def bounds_cover_operands_and_results() -> Iterator[Obligation]:
    """The bound that picks the checker's integer type covers both operands and the exact result."""
    a, b, first, second = z3.Ints("a b first second")
    known = [z3.Abs(a) <= first, z3.Abs(b) <= second]
    for bound, results in ((sum_bound, [a + b, a - b]), (product_bound, [a * b])):
        for number in (a, b, *results):
            yield Obligation(known, z3.Abs(number) <= bound(first, second))
    count = z3.Int("count")  # by induction: a is the sum so far, and b the next term
    so_far = [count >= 0, z3.Abs(a) <= total_bound(second, count), z3.Abs(b) <= second]
    yield Obligation(so_far, z3.Abs(a + b) <= total_bound(second, count + 1))
