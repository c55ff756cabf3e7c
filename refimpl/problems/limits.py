"""Sizes past which input is refused, so that a damaged header cannot exhaust the machine."""

from refimpl.problems.errors import InputError, excerpt

NODES = 10_000_000
EDGES = 50_000_000
DIGITS = 1_000  # of a weight's whole part, of an exponent's reach, and of the common denominator
NUMBER_LENGTH = 4_000  # leaves room for any label or total that such weights give
SCALED_BYTES = 2**31  # all weights together, once they are over one denominator
NESTING = 50
FILE_BYTES = 2**30
UNPACKED_BYTES = 2**28
CODE_BITS = 256


def require_within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{excerpt(count)} {what} are more than the limit of {limit:,}")
