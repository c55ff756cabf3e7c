"""The graphs behind `--family`. They use only the public `refimpl.implicit`."""

import re
from collections.abc import Callable

from refimpl import implicit
from refimpl.implicit import Code, ImplicitGraph, Test
from refimpl.problems.errors import InputError, excerpt


def xor(k: int) -> ImplicitGraph:
    """2^k by 2^k, complete, with weight x XOR y."""
    size = 2**k
    return implicit.assignment(
        max(k, 1), lambda u, v: u ^ v, left=lambda u: u < size, right=lambda v: v < size
    )


def complete(k: int) -> ImplicitGraph:
    """3 * 2^k tasks, each able to run on any of 2^k machines."""
    return implicit.semi_matching(k + 2, left=lambda u: u < 3 * 2**k, right=lambda v: v < 2**k)


def hourglass(k: int) -> ImplicitGraph:
    """Layers of 1, 2^k, 2^k, 1, 2^k and 1 nodes, each fully joined to the next by unit arcs."""

    def is_node(node: Code) -> Test:
        layer, place = node >> k, node.field(0, k)
        return (layer == 1) | (layer == 2) | (layer == 4) | ((layer <= 5) & (place == 0))

    return implicit.max_flow(k + 3, lambda u, v: (u >> k) + 1 == v >> k, 0, 5 << k, nodes=is_node)


def grid(k: int) -> ImplicitGraph:
    """The 2^k by 2^k grid, numbered row by row."""

    def is_next(u: Code, v: Code) -> Test:
        rows_down, columns_on = (v >> k) - (u >> k), v.field(0, k) - u.field(0, k)
        return ((rows_down == 0) & (columns_on == 1)) | ((rows_down == 1) & (columns_on == 0))

    return implicit.maximal_matching(
        (k, k) if k else 1,
        is_next,
        nodes=lambda node: node < 4**k,
        side=lambda node: (node ^ (node >> k)) & 1 == 0,
    )


FAMILIES: dict[str, Callable[[int], ImplicitGraph]] = {
    build.__name__: build for build in (xor, complete, hourglass, grid)
}


def family(name: str) -> ImplicitGraph:
    """From `NAME:K`."""
    found = re.fullmatch(r"(\w+):(\d{1,3})", name, re.ASCII)
    if not found or found[1] not in FAMILIES:
        choices = ", ".join(f"{known}:K" for known in FAMILIES)
        raise InputError(
            f"unknown family {excerpt(name)}; choose from {choices}, with K below 1000"
        )
    graph = FAMILIES[found[1]](int(found[2]))
    graph.name = name
    return graph
