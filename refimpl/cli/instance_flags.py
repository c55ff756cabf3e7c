"""The flags that say what an instance asks, and how its file is read."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from refimpl.cli.arguments import text_flag

_Text = str | None


@dataclass(frozen=True)
class SettingFlags:
    """The fields of `Settings`."""

    minimize: Annotated[bool, Option("--minimize", help="Seek the pairs of least weight.")] = False
    any_size: Annotated[bool, Option("--any-size", help="Allow any number of pairs.")] = False
    source: Annotated[_Text, text_flag("--source", "NODE", "flows: the source.")] = None
    sink: Annotated[_Text, text_flag("--sink", "NODE", "flows: the sink.")] = None
    left_capacity: Annotated[
        _Text, text_flag("--left-capacity", "N|FILE", "assignment: pairs for each left node.")
    ] = None
    right_capacity: Annotated[
        _Text, text_flag("--right-capacity", "N|FILE", "assignment: pairs for each right node.")
    ] = None
    unmatched: Annotated[
        _Text, text_flag("--unmatched", "C", "assignment: what each free node adds to the value.")
    ] = None
    supplies: Annotated[
        _Text, text_flag("--supplies", "FILE", "min-cost-flow: each node's supply or demand.")
    ] = None


_FORMATS = (
    "edges, matrix, labelled-matrix, json, csv, or-library, dimacs, matrix-market, gml, graphml, "
    "gexf, pajek or metis. Needed only where the content leaves a doubt."
)


@dataclass(frozen=True)
class FileFlags:
    """The fields of `Hints`."""

    format: Annotated[_Text, text_flag("--format", "NAME", _FORMATS)] = None
    weight: Annotated[_Text, text_flag("--weight", "KEY", "The weights' column or attribute.")] = (
        None
    )
    zeros: Annotated[_Text, text_flag("--zeros", "edge|absent", "What a 0 means.")] = None
    decimal: Annotated[_Text, text_flag("--decimal", "point|comma", "The decimal mark.")] = None
    encoding: Annotated[_Text, text_flag("--encoding", "NAME", "For text not in Unicode.")] = None
    sheet: Annotated[_Text, text_flag("--sheet", "NAME", "The sheet of a workbook.")] = None
    header: Annotated[_Text, text_flag("--header", "yes|no", "Is row 1 a header?")] = None
    index: Annotated[_Text, text_flag("--index", "yes|no", "Does column 1 label rows?")] = None
    counts: Annotated[_Text, text_flag("--counts", "yes|no", "Does line 1 give sizes?")] = None
    margins: Annotated[
        _Text, text_flag("--margins", "none|row|column|both", "Totals or capacities to leave out.")
    ] = None
    capacities: Annotated[
        _Text, text_flag("--capacities", "row|column|both", "assignment: a matrix's capacities.")
    ] = None
    node_names: Annotated[
        _Text, text_flag("--node-names", "KEY", "Name a graph file's nodes by id, label, ...")
    ] = None
