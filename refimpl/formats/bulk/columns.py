"""Lines of text as columns of cells, found without making a string of each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refimpl.formats.bulk import require
from refimpl.problems.numbers import Indices, Mask

LONGEST_CELL = 200  # bytes
_NEWLINE, _SPACE, _TAB, _QUOTE = b'\n \t"'
_LOW_BYTES = np.array([256**count - 1 for count in range(9)], dtype=np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, eq=False)
class Column:
    """Each cell is `data[start:stop]`. Zeros pad the data, so that a read may run past a cell."""

    data: bytes
    starts: Indices
    stops: Indices

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def codes(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.data, dtype=np.uint8)

    def take(self, selection: Indices | slice) -> Column:
        return Column(self.data, self.starts[selection], self.stops[selection])

    def texts(self) -> list[str]:
        spans = zip(self.starts.tolist(), self.stops.tolist(), strict=True)
        return [self.data[start:stop].decode() for start, stop in spans]

    def trimmed(self) -> Column:
        """Without one space or tab at each end."""
        starts = self.starts + (_is_blank(self.codes[self.starts]) & (self.starts < self.stops))
        stops = self.stops - (_is_blank(self.codes[self.stops - 1]) & (starts < self.stops))
        return Column(self.data, starts, stops)

    def unquoted(self) -> Column:
        """Without the quotes, if every cell has them."""
        if self.data[self.starts[0]] != _QUOTE:
            return self
        ends = self.codes[self.starts], self.codes[self.stops - 1]
        require(all((end == _QUOTE).all() for end in ends) and (self.stops > self.starts + 1).all())
        return Column(self.data, self.starts + 1, self.stops - 1)

    def interleaved(self, other: Column) -> Column:
        starts = np.column_stack((self.starts, other.starts)).ravel()
        return Column(self.data, starts, np.column_stack((self.stops, other.stops)).ravel())

    def distinct(self) -> tuple[list[str], Indices]:
        """The cells in order of first mention, and the place of each cell among them."""
        longest = int((self.stops - self.starts).max())
        require(longest <= LONGEST_CELL)
        keys = self._word(0)
        for offset in range(8, longest, 8):
            keys = (keys ^ (keys >> np.uint64(29))) * _MIXER + self._word(offset)
        first = _first_equal(keys)
        for offset in range(0, longest if longest > 8 else 0, 8):  # two cells may share a key
            word = self._word(offset)
            require(np.array_equal(word, word[first]))
        is_first = first == np.arange(len(first))
        return self.take(np.flatnonzero(is_first)).texts(), (np.cumsum(is_first) - 1)[first]

    def _word(self, offset: int) -> NDArray[np.uint64]:
        """Eight bytes of each cell, with zeros past its end. No text holds a zero byte."""
        words = np.ndarray(len(self.data) - 7 - offset, "<u8", self.data, offset, (1,))
        kept: NDArray[np.uint64] = _LOW_BYTES[np.clip(self.stops - self.starts - offset, 0, 8)]
        kept &= words[self.starts]
        return kept


def _first_equal(keys: NDArray[np.uint64]) -> Indices:
    order = np.argsort(keys)
    ordered = keys[order]
    runs = np.flatnonzero(np.concatenate(([True], ordered[1:] != ordered[:-1])))
    first = np.empty_like(order)
    first[order] = np.repeat(np.minimum.reduceat(order, runs), np.diff(runs, append=len(keys)))
    return first


def _is_blank(codes: NDArray[np.uint8]) -> Mask:
    is_blank: Mask = codes == _SPACE
    is_blank |= codes == _TAB
    return is_blank


def columns(lines: str, width: int, delimiter: str = " ") -> list[Column]:
    """Each line must have `width` cells. A space stands for any run of spaces and tabs."""
    require(lines and not lines.isspace() and delimiter.isascii())
    try:
        data = b"".join((lines.rstrip("\n").encode(), b"\n", bytes(LONGEST_CELL + 8)))
    except UnicodeError:
        data = b""
    require(data)
    del lines
    codes = np.frombuffer(data, dtype=np.uint8)[: -LONGEST_CELL - 8]
    is_gap = codes == _NEWLINE
    line_ends = np.flatnonzero(is_gap)
    if delimiter == " ":
        is_gap |= _is_blank(codes)
        bounds = np.flatnonzero(np.diff(is_gap, prepend=True))
        starts, stops = bounds[0::2], bounds[1::2]
    else:
        is_gap |= codes == ord(delimiter)
        bounds = np.flatnonzero(np.concatenate(([True], is_gap)))
        starts, stops = bounds[:-1], bounds[1:] - 1
    require(len(starts) == width * len(line_ends))
    require((stops[width - 1 :: width] <= line_ends).all())
    require((starts[width::width] > line_ends[:-1]).all())
    return [Column(data, starts[column::width], stops[column::width]) for column in range(width)]
