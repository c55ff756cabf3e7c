"""A DIMACS file whose edges stand together at its end."""

import re

import numpy as np

from refimpl.formats.bulk import IrregularError, require
from refimpl.formats.bulk.building import End, assembled
from refimpl.formats.bulk.columns import columns
from refimpl.formats.bulk.decimals import decimals, whole_numbers
from refimpl.formats.graphs import dimacs
from refimpl.formats.request import Request, on_lines
from refimpl.problems.edges import Edges, mask
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Order
from refimpl.problems.nodes import Nodes
from refimpl.problems.numbers import Indices, Mask

_FIRST_EDGE = re.compile(r"^([ae]) .*", re.MULTILINE)


def read_instance(request: Request) -> Instance:
    text, kind = request.source.text, request.kind
    if not (first := _FIRST_EDGE.search(text)):
        raise IrregularError
    heading = text[: first.start()]
    reader, width = _heading(request, heading), len(first[0].split())
    require(width == 4 or (width == 3 and reader.kind == "edge"))
    require(kind.bipartite == (reader.kind == "asn") == bool(reader.left))
    require(kind.bipartite or kind.directed == (reader.kind == "max"))
    letters, *cells = columns(text[first.start() :], width)
    require(len(letters) == reader.edges and (letters.stops == letters.starts + 1).all())
    require((letters.codes[letters.starts] == ord(first[1])).all())
    tails, heads = (whole_numbers(end, 1, reader.size) - 1 for end in cells[:2])
    weights = decimals(cells[2]) if width == 4 else None
    del letters, cells
    if reader.kind == "edge":
        require(not Edges.of(tails, heads).undirected().has_repeats)
    nodes = Nodes(range(1, reader.size + 1))
    ends = End(nodes, tails), End(nodes, heads)
    if kind.bipartite:
        is_left = mask([node - 1 for node in reader.left], reader.size)
        ends = _on_side(nodes, is_left, tails), _on_side(nodes, ~is_left, heads)
    reader.has_weights = width == 4
    dimacs.echo(request, reader)
    first_line, settings = heading.count("\n") + 1, reader.network.settings(request)
    place = on_lines(range(first_line, first_line + len(tails)))
    return assembled(kind, ends, weights, settings, place, Order.LISTED)


def _on_side(nodes: Nodes, side: Mask, positions: Indices) -> End:
    require(side[positions].all())
    return End(Nodes(nodes.among(side)), np.cumsum(side)[positions] - 1)


def _heading(request: Request, heading: str) -> dimacs.Reader:
    try:
        reader, _ = dimacs.read_lines(request, enumerate(heading.split("\n"), 1))
    except InputError:
        raise IrregularError from None
    require(not reader.network.rows)
    return reader
