"""The variable vectors that the papers' equations range over. Each holds one node's code."""

from enum import IntEnum


class Variable(IntEnum):
    """The order is that of a relation's arguments, and that of the diagram within one bit."""

    v = 0
    w = 1
    xi = 2
    theta = 3
    x = 4
    y = 5
    z = 6


v, w, xi, theta = Variable.v, Variable.w, Variable.xi, Variable.theta
x, y, z = Variable.x, Variable.y, Variable.z
