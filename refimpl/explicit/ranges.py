"""Reading many rows of a sorted edge list at once."""

import numpy as np

from refimpl.problems.numbers import Indices


def ranges(starts: Indices, rows: Indices) -> tuple[Indices, Indices]:
    """The positions of all the rows' edges, and how many each row has."""
    widths = starts[rows + 1] - starts[rows]
    shifts = starts[rows] - (np.cumsum(widths) - widths)
    return np.arange(widths.sum()) + np.repeat(shifts, widths), widths
