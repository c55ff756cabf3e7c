"""The flags that say what an instance asks, and how its file is read."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from refimpl.cli.arguments import text_flag

_Text = str | None


@dataclass(frozen=True)
class SettingFlags:
    """The fields of `Settings`."""

    minimize: Annotated[bool, Option("--minimize", help="Seek the least total weight.")] = False
    any_size: Annotated[bool, Option("--any-size", help="Allow any number of pairs.")] = False
    source: Annotated[_Text, text_flag("--source", "NODE", "flows: the source.")] = None
    sink: Annotated[_Text, text_flag("--sink", "NODE", "flows: the sink.")] = None
    left_capacity: Annotated[
        _Text, text_flag("--left-capacity", "N|FILE", "assignment: the most pairs per left node.")
    ] = None
    right_capacity: Annotated[
        _Text, text_flag("--right-capacity", "N|FILE", "assignment: the most pairs per right node.")
    ] = None
    unmatched: Annotated[
        _Text, text_flag("--unmatched", "C", "assignment: each unmatched node adds C to the value.")
    ] = None
    supplies: Annotated[
        _Text, text_flag("--supplies", "FILE", "min-cost-flow: each node's supply or demand.")
    ] = None


_FORMATS = (
    "edges, matrix, labelled-matrix, json, csv, or-library, dimacs, matrix-market, gml, graphml, "
    "gexf, pajek, metis, numpy, json-columns or json-rows. "
    "Needed only if the file can be read in two ways."
)


@dataclass(frozen=True)
class FileFlags:
    """The fields of `Hints`."""

    format: Annotated[_Text, text_flag("--format", "NAME", _FORMATS)] = None
    weight: Annotated[
        _Text, text_flag("--weight", "KEY", "The column or attribute that holds the weights.")
    ] = None
    zeros: Annotated[
        _Text, text_flag("--zeros", "edge|absent", "Whether a 0 is an edge, or means no edge.")
    ] = None
    decimal: Annotated[_Text, text_flag("--decimal", "point|comma", "The decimal mark.")] = None
    encoding: Annotated[
        _Text, text_flag("--encoding", "NAME", "The text encoding, such as cp1251.")
    ] = None
    sheet: Annotated[
        _Text, text_flag("--sheet", "NAME", "The sheet to read from an xlsx file.")
    ] = None
    header: Annotated[
        _Text, text_flag("--header", "yes|no", "Whether the first row is a header.")
    ] = None
    index: Annotated[
        _Text, text_flag("--index", "yes|no", "Whether the first column only labels the rows.")
    ] = None
    counts: Annotated[
        _Text, text_flag("--counts", "yes|no", "Whether the first line counts nodes and edges.")
    ] = None
    margins: Annotated[
        _Text,
        text_flag("--margins", "none|row|column|both", "Leave out a row or column of totals."),
    ] = None
    capacities: Annotated[
        _Text,
        text_flag(
            "--capacities", "row|column|both", "assignment: read capacities from the matrix."
        ),
    ] = None
    node_names: Annotated[
        _Text,
        text_flag("--node-names", "KEY", "The attribute that names the nodes, such as label."),
    ] = None
