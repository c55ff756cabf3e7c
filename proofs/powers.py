"""The powers of two, by their definition, for loops that double or halve."""

import z3

from proofs.paths import here
from proofs.theorem import Term

two_to_the = z3.Function("two_to_the", z3.IntSort(), z3.IntSort())


def power(exponent: Term) -> Term:
    """2 to this, with what the definition says of it."""
    result = two_to_the(exponent)
    here().assume(
        two_to_the(0) == 1,
        z3.Implies(exponent >= 0, result >= 1),
        z3.Implies(exponent >= 1, result == 2 * two_to_the(exponent - 1)),
    )
    return result
