"""Minimum-cost flow in DIMACS `p min` files, and in files of graphs with attributes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from refimpl.formats.graphs import dimacs
from refimpl.formats.graphs.attributed import AttributedGraph
from refimpl.formats.request import Request, count_in, on_lines, require_count
from refimpl.problems import limits
from refimpl.problems.errors import InputError, located
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.attributes import Arc, Keys, from_attributes
from refimpl.problems.networks import name_unread
from refimpl.problems.numbers import Exact, finite


class _DimacsBody:
    """The lines below the problem line."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.supplies: list[tuple[int, Exact]] = []
        self.lines: list[int] = []
        self.rows: list[tuple[object, ...]] = []

    def node(self, text: str) -> int:
        number = count_in(text, "a node")
        if not 1 <= number <= self.size:
            raise InputError(f"unknown node {number}: the header allows 1 to {self.size}")
        return number

    def read(self, records: Iterator[tuple[int, str, list[str]]]) -> None:
        line = 0
        try:
            for line, letter, words in records:
                if letter == "a" and len(words) == 5:
                    tail, head, lower, capacity, cost = words
                    self.rows.append((self.node(tail), self.node(head), capacity, cost, lower))
                    self.lines.append(line)
                elif letter == "n" and len(words) == 2:
                    self.supplies.append((self.node(words[0]), finite(words[1])))
                else:
                    raise InputError("expected `n NODE SUPPLY` or `a FROM TO LOWER CAPACITY COST`")
        except InputError:
            with located(f"line {line}"):
                raise


def read_dimacs(request: Request) -> MinCostFlow:
    records = dimacs.records(request.source)
    header_line, letter, words = next(records, (1, "", []))
    with located(f"line {header_line}"):
        if letter != "p" or len(words) != 3 or words[0].lower() != "min":
            raise InputError("for min-cost-flow, a DIMACS file starts with `p min NODES ARCS`")
        size, arcs = count_in(words[1], "NODES"), count_in(words[2], "ARCS")
        limits.require_within(size, limits.NODES, "nodes")
        limits.require_within(arcs, limits.EDGES, "edges")
    request.note("DIMACS min")
    body, settings = _DimacsBody(size), request.settings
    body.read(records)
    require_count(len(body.rows), arcs, "arcs", header_line)
    if settings.supplies is None:
        settings = replace(settings, supplies=body.supplies)
    elif body.supplies:
        request.source.notes.left_unread("the file's supplies")
    return MinCostFlow.build(body.rows, settings, range(1, size + 1), None, on_lines(body.lines))


def read_attributed(request: Request, graph: AttributedGraph) -> MinCostFlow:
    names = graph.names_by_id(request)

    def place(arc: int) -> str:
        return f"{graph.unit} {graph.edges[arc].line}"

    arcs = []
    for number, edge in enumerate(graph.edges):
        if not edge.directed:
            raise InputError(
                f"{place(number)}: min-cost-flow needs arcs, and this has no direction"
            )
        key = next(
            (edge.attributes[k] for k in ("key", "networkx_key") if k in edge.attributes), None
        )
        arcs.append(Arc(names[edge.source], names[edge.target], edge.attributes, key))
    unread = {*graph.unread_node_keys(list(names.values())), "demand", "supply"}
    nodes = {
        names[vertex.id]: {key: value for key, value in vertex.attributes.items() if key in unread}
        for vertex in graph.vertices
    }
    name_unread(request.source.notes, "graph", graph.graph_keys)
    keys = Keys(weight=request.hints.weight or "weight")
    return from_attributes(MinCostFlow, nodes, arcs, request.settings, keys=keys, place=place)
