"""A Matrix Market file with one entry to a line, and no remark among them."""

import re

import numpy as np

from refimpl.formats.bulk import IrregularError, require
from refimpl.formats.bulk.building import entries
from refimpl.formats.bulk.columns import columns
from refimpl.formats.bulk.decimals import decimals, whole_numbers
from refimpl.formats.graphs import matrix_market
from refimpl.formats.request import Request
from refimpl.problems.edges import Edges
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance

_HEADING = re.compile(r"(%.*)\n(?:%.*\n|\n){0,1000}([0-9 \t]+)\n")


def read_instance(request: Request) -> Instance:
    text = request.source.text
    if not (heading := _HEADING.match(text)):
        raise IrregularError
    try:
        reader = matrix_market.Reader(heading[1].split())
        promised = reader.read_size(heading[2].split())
    except InputError:
        raise IrregularError from None
    require(
        promised and reader.sign >= 0 and not (reader.dense and (reader.sign or reader.pattern))
    )
    cells = columns(text[heading.end() :], 1 if reader.dense else 2 if reader.pattern else 3)
    require(len(cells[0]) == promised)
    if reader.dense:
        heads, tails = np.divmod(np.arange(promised), reader.rows)
    else:
        tails = whole_numbers(cells[0], 1, reader.rows) - 1
        heads = whole_numbers(cells[1], 1, reader.columns) - 1
    listed = entries(tails, heads, None if reader.pattern else decimals(cells[-1]))
    del cells
    origins = np.arange(promised)
    if reader.sign:
        mirrored = np.flatnonzero(tails != heads)
        turned = Edges.of(heads[mirrored], tails[mirrored])
        require(not np.isin(turned.keys, Edges.of(tails, heads).keys).any())
        origins = np.concatenate((origins, mirrored))
        ends = np.concatenate((tails, turned.tails)), np.concatenate((heads, turned.heads))
        listed = entries(*ends, listed.weights.take(origins))
    first_line = heading[0].count("\n") + 1
    request.note(reader.description)
    return matrix_market.instance_of(
        request, reader, listed, lambda entry: f"line {first_line + origins[entry]}"
    )
