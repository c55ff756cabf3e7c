"""A column of numbers, read exactly by one automaton that steps through all its cells at once.

It takes numbers as JSON writes them, with up to 19 digits that count and two in the exponent.
"""

import math

import numpy as np
from numpy.typing import NDArray

from refimpl.formats.bulk import require
from refimpl.formats.bulk.columns import Column
from refimpl.problems import limits
from refimpl.problems.numbers import WORD, Indices, Rationals, integers, magnitude, wide_enough

_BLOCK, _LONGEST = 2**15, 40
_WRONG, _START, _MINUS, _ZERO, _WHOLE, _POINT, _PLACES = range(7)
_E, _E_PLUS, _E_MINUS, _EXPONENT, _EXPONENT_2, _END = range(7, 13)
_DIGITS = b"0123456789"
_MOVES = [
    (_START, b"-", _MINUS),
    *((state, b"0", _ZERO) for state in (_START, _MINUS)),
    *((state, _DIGITS[1:], _WHOLE) for state in (_START, _MINUS)),
    (_WHOLE, _DIGITS, _WHOLE),
    *((state, b".", _POINT) for state in (_ZERO, _WHOLE)),
    *((state, _DIGITS, _PLACES) for state in (_POINT, _PLACES)),
    *((state, b"eE", _E) for state in (_ZERO, _WHOLE, _PLACES)),
    (_E, b"+", _E_PLUS),
    (_E, b"-", _E_MINUS),
    *((state, _DIGITS, _EXPONENT) for state in (_E, _E_PLUS, _E_MINUS)),
    (_EXPONENT, _DIGITS, _EXPONENT_2),
    *((state, b"\0", _END) for state in (_ZERO, _WHOLE, _PLACES, _EXPONENT, _EXPONENT_2, _END)),
]
_NEXT = np.zeros((_END + 1, 256), dtype=np.uint16)
for _state, _codes, _next in _MOVES:
    _NEXT[_state, list(_codes)] = _next


def decimals(column: Column) -> Rationals:
    """Over the least common denominator."""
    blocks = map(_read, _blocks(column))
    unsigned, places = (np.concatenate(part) for part in zip(*blocks, strict=True))
    most = max(0, int(places.max()))
    powers = [10**shift for shift in range(most - int(places.min()) + 1)]
    require(len(column) * (10**most).bit_length() // 8 <= limits.SCALED_BYTES)
    bound = max((int(unsigned.max()) + 1) * powers[-1], 10**most)
    scaled = wide_enough(unsigned, bound) * wide_enough(integers(powers), bound)[most - places]
    scaled[column.codes[column.starts] == ord("-")] *= -1
    common = math.gcd(10**most, *scaled[:100].tolist())
    if common > 1:
        common = math.gcd(common, int(np.gcd.reduce(scaled)))
        scaled //= common
    return Rationals(wide_enough(scaled, magnitude(scaled)), 10**most // common)


def whole_numbers(column: Column, least: int = 0, most: int = WORD - 1) -> Indices:
    """Cells that hold nothing but digits."""
    if len(column) > _BLOCK:
        return np.concatenate([whole_numbers(block, least, most) for block in _blocks(column)])
    lengths, numbers = column.stops - column.starts, np.zeros(len(column), dtype=np.int64)
    require(lengths.min() > 0 and lengths.max() < 19)
    for offset in range(int(lengths.max())):
        digit, counts = column.codes[offset:][column.starts] - ord("0"), offset < lengths
        require(not (counts & (digit > 9)).any())
        numbers = np.where(counts, numbers * 10 + digit, numbers)
    require(least <= numbers.min() and numbers.max() <= most)
    return numbers


def _blocks(column: Column) -> list[Column]:
    """Short enough for the processor's cache."""
    return [column.take(slice(at, at + _BLOCK)) for at in range(0, len(column), _BLOCK)]


def _read(column: Column) -> tuple[NDArray[np.uint64], Indices]:
    """Each number without its sign, as its digits and how many of them are decimal places."""
    size, lengths = len(column), column.stops - column.starts
    require(lengths.max() <= _LONGEST)
    state, digits = np.full(size, _START, dtype=np.uint16), np.zeros(size, dtype=np.uint64)
    places, exponent, sign = (np.full(size, start, dtype=np.int8) for start in (0, 0, 1))
    for offset in range(int(lengths.max()) + 1):
        codes = column.codes[offset:].take(column.starts) * (offset < lengths)
        state = _NEXT.take(state * 256 + codes)
        counts, digit = (state == _WHOLE) | (state == _PLACES), codes - ord("0")
        require(offset < 19 or not (counts & (digits >= 10**18)).any())
        digits = np.where(counts, digits * 10 + digit, digits)
        places += state == _PLACES
        sign[state == _E_MINUS] = -1
        if (in_exponent := (state == _EXPONENT) | (state == _EXPONENT_2)).any():
            exponent[in_exponent] = exponent[in_exponent] * 10 + digit[in_exponent]
    require((state == _END).all())
    return digits, places.astype(np.int64) - sign * exponent
