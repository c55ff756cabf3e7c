"""The size of an ADD with a terminal for each value, which is what the papers count.

Our own tables are a BDD per bit, so their node counts are no measure of such a claim.
"""

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.int64]


def nodes_by_level(values: Values) -> list[int]:
    """Of the reduced diagram, terminals last. The first variable is an index's highest bit."""
    terminals, nodes = np.unique(values, return_inverse=True)
    counts = [len(terminals)]
    while len(nodes) > 1:
        low, high, known = nodes[0::2], nodes[1::2], sum(counts)
        tested = low != high
        made, numbers = np.unique(low[tested] * known + high[tested], return_inverse=True)
        nodes = low.copy()
        nodes[tested] = known + numbers
        counts.append(len(made))
    return counts[::-1]


def interleaved(matrix: Values) -> Values:
    """A square matrix, padded with 0, as a function of x and y with their bits in turn."""
    bits = max(1, (len(matrix) - 1).bit_length())
    padded = np.pad(matrix, (0, 2**bits - len(matrix)))
    axes = [axis for bit in range(bits) for axis in (bit, bits + bit)]
    return padded.reshape((2,) * 2 * bits).transpose(axes).ravel()


def add_size(matrix: Values) -> int:
    return sum(nodes_by_level(interleaved(matrix)))
