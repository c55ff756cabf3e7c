"""METIS graphs: a header, then one line of neighbours for each node."""

import re

from refimpl.formats.graphs.network import Network
from refimpl.formats.request import Request, count_in, require_count
from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance

_HEADER = re.compile(
    r"(?:[ \t]*(?:%.*)?\n)*[ \t]*\d+[ \t]+\d+([ \t]+[01]{1,3}([ \t]+\d+)?)?[ \t]*\n"
)


def is_metis(source: Source, *, directed: bool) -> bool:
    """Nothing marks the format, so the test is that the whole file is consistent with it."""
    if source.suffix in (".graph", ".metis") and re.match(r"\s*[%\d]", source.text):
        return True
    if not _HEADER.match(source.text[:65536]):
        return False
    try:
        network, _ = _network(source)
    except InputError:
        return False
    if all(row[0] == row[1] for row in network.rows):  # METIS has no loops
        return False
    lines = [text.split() for _, text in source.lines() if text.strip() and "%" not in text]
    edges = {frozenset(map(str, row[:2])) for row in network.rows}
    as_edge_list = set(map(frozenset, lines[1:])) if len(lines[0]) == 2 and not directed else None
    if len(set(map(len, lines))) == 1 and edges != as_edge_list:
        raise InputError("this may be METIS or a table; add --format metis, edges or matrix")
    return True


def _network(source: Source) -> tuple[Network, list[str]]:
    """Also says which of sizes and weights the file has."""
    records = [(n, text.split()) for n, text in source.lines() if not text.lstrip().startswith("%")]
    start = next((index for index, (_, words) in enumerate(records) if words), 0)
    (header_line, header), *body = records[start:] or [(1, [])]
    with located(f"line {header_line}"):
        if not 2 <= len(header) <= 4 or not re.fullmatch("[01]{0,3}", "".join(header[2:3])):
            raise InputError("a METIS header is `NODES EDGES [FORMAT [WEIGHTS]]`")
        size, edges = count_in(header[0], "NODES"), count_in(header[1], "EDGES")
        limits.require_within(size, limits.NODES, "nodes")
        sizes, node_weights, edge_weights = map(int, "".join(header[2:3]).zfill(3))
        constraints = count_in(header[3], "WEIGHTS") if header[3:] else 0
        skipped = sizes + node_weights * (constraints or 1)  # to METIS, 0 is the same as not saying
    # An empty line is a node with no neighbours, unless the count shows it to be spacing.
    filled = [record for record in body if record[1]]
    while len(body) > size and not body[-1][1]:
        body.pop()
    body = filled if len(filled) == size else body
    require_count(len(body), size, "nodes", header_line)
    network = Network(range(1, size + 1))
    for node, (line, words) in enumerate(body, 1):
        with located(f"line {line}"):
            listed = words[skipped:]
            if len(listed) % (1 + edge_weights):
                raise InputError("a neighbour has no weight")
            for at in range(0, len(listed), 1 + edge_weights):
                weight = listed[at + 1] if edge_weights else 1
                network.add(line, node, count_in(listed[at], "a neighbour"), weight)
    arcs = {(u, v) for u, v, _ in network.rows}
    for line, (u, v, _) in zip(network.lines, network.rows, strict=True):
        if (v, u) not in arcs:
            raise InputError(f"line {line}: node {u} lists {v}, but {v} does not list {u}")
    network.drop_repeats()
    require_count(len(network.rows), edges, "edges", header_line)
    parts = {"node sizes": sizes, "node weights": node_weights, "edge weights": edge_weights}
    return network, [part for part, is_there in parts.items() if is_there]


def read_instance(request: Request) -> Instance:
    request.note("METIS")
    network, parts = _network(request.source)
    for part in parts:
        if part != "edge weights" or not request.kind.weighted:
            request.source.notes.left_unread(f"the {part}")
    return network.instance(request)
