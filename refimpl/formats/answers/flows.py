"""Shapes of a flow, and of a tree: amounts on pairs of nodes."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from refimpl.formats.answers import grids, kinds, views
from refimpl.formats.answers.ends import oriented
from refimpl.formats.answers.numbering import Holds, nodes_along, nodes_in
from refimpl.formats.answers.pairing import Pair, weights_of
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.formats.answers.views import Records
from refimpl.formats.tables import headers
from refimpl.problems.answers import Answer, Triple
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import as_node
from refimpl.problems.numbers import Exact, finite


def _amount_column(table: Records, request: AnswerRequest, *wanted: tuple[str, ...]) -> int:
    others = table.others()
    candidates = others if len(others) == 1 else next(filter(None, map(table.named, wanted)), [])
    if len(candidates) != 1:
        raise InputError(f"head the one column of amounts `{wanted[0][0]}`")
    if "flow" in request.instance.answer_parts and candidates == table.named(("capacity", "cap")):
        raise InputError("this gives capacities, not a flow; head the amounts `flow`")
    for column in others:
        if column != candidates[0]:
            request.notes.left_unread(f"column {table.title(column)}")
    return candidates[0]


def triples_in(table: Records, request: AnswerRequest, *wanted: tuple[str, ...]) -> list[Triple]:
    table = oriented(table, request)
    last = [cell for end in table.ends() for cell in table.columns[end][-1:]]
    if table.to_node is not as_node and None in map(table.to_node, last):
        raise InputError("the last row lacks a node; remove it if it is a total")
    amounts = table.columns[_amount_column(table, request, *wanted)]
    nodes = request.instance.left
    ends = [(nodes, table.nodes(column)) for column in table.ends()]
    tails, heads = nodes_in(request, ends, table.holds)
    with located("an amount"):
        return list(zip(tails, heads, table.to_numbers(amounts), strict=True))


def _triple_records(given: Any, request: AnswerRequest) -> Records | None:
    table = None if kinds.is_two_arrays(given) else views.records(given, 3)
    if table is not None and table.header and len(table.columns) == 2 and not table.columns[0]:
        return Records([[], [], []])  # a graph with no edges has no attributes either
    if table is None or len(table.columns) < 3 or (len(table.columns) > 3 and not table.header):
        return None
    grid = grids.grid_of_graph(given, request.afresh()) if request.strict else None
    if grid is None or request.is_json_shape:
        return table
    if grid.rows is not None or grid.shape != (3, 3):
        return None
    return table if grid.has_diagonal() or _could_be_edges(table) else None


def _could_be_edges(table: Records) -> bool:
    """Read as edges, the rows of a small matrix are mostly loops and repeats."""
    ends = list(zip(*table.columns[:2], strict=True))
    return len(set(ends)) == len(ends) and all(u != v for u, v in ends)


def _totals(rows: list[Triple]) -> dict[Pair, Exact]:
    totals: dict[Pair, Exact] = {}
    for u, v, amount in rows:
        totals[u, v] = totals.get((u, v), 0) + amount
    return totals


def _unmirrored(rows: list[Triple], request: AnswerRequest) -> list[Triple]:
    """Many solvers store a flow f from u to v a second time, as -f from v to u."""
    if all(amount >= 0 for _, _, amount in rows):
        return rows
    totals = _totals(rows)
    images = {(u, v) for (u, v), f in totals.items() if f < 0 and totals.get((v, u)) == -f}
    if images:
        request.notes.chose("mirrored negative entries counted once")
    cancelled = {pair for pair, total in totals.items() if total == 0}
    return [
        (u, v, f) for u, v, f in rows if (u, v) not in images and not (f and (u, v) in cancelled)
    ]


def is_undirected(instance: Instance) -> bool:
    """Whether each arc has a twin of the same capacity, as an undirected edge gives."""
    arcs = Counter(edge for edge in instance.edges if edge[2])
    return all(arcs[v, u, capacity] == count for (u, v, capacity), count in arcs.items())


def _could_be_signed(rows: list[Triple], instance: Instance) -> bool:
    backwards = [(v, u) for u, v, amount in rows if amount < 0]
    if not backwards:
        return False
    carrying = {(u, v) for u, v, amount in rows if amount > 0}
    return carrying.isdisjoint(backwards) and bool(weights_of(instance, backwards))


def turned_forwards(rows: list[Triple], request: AnswerRequest) -> list[Triple]:
    if any(amount < 0 for _, _, amount in rows):
        request.notes.chose("a negative amount flows the other way")
    return [(v, u, -amount) if amount < 0 else (u, v, amount) for u, v, amount in rows]


def _rows_of_flow(given: Any, request: AnswerRequest) -> list[Triple] | None:
    """Every container that names the ends of each amount."""
    if isinstance(given, Mapping) and all(isinstance(out, Mapping) for out in given.values()):
        given = [(u, v, amount) for u, out in given.items() for v, amount in out.items()]
        table = views.records(given, 3)
    else:
        table = _triple_records(given, request)
    if table is None:
        return None
    return _unmirrored(triples_in(table, request, headers.AMOUNTS), request)


def arcs(given: Any, request: AnswerRequest) -> Answer | None:
    rows, instance = request.once(_rows_of_flow, given), request.instance
    if rows is not None and request.strict and _could_be_signed(rows, instance):
        if is_undirected(instance):
            return None
        request.notes.warn(
            "if a negative amount flows the other way, add --answer-shape signed-arcs"
        )
    return None if rows is None else Answer(flow=rows)


def signed_arcs(given: Any, request: AnswerRequest) -> Answer | None:
    rows, instance = request.once(_rows_of_flow, given), request.instance
    if rows is None or (request.strict and not _could_be_signed(rows, instance)):
        return None
    if request.strict and request.is_json_shape and not is_undirected(instance):
        return None
    return Answer(flow=turned_forwards(rows, request))


def flow_matrix(given: Any, request: AnswerRequest) -> Answer | None:
    grid = grids.grid_of_graph(given, request)
    if grid is None:
        return None
    is_rows = (
        isinstance(given, list | tuple | views.Sheet)
        and len(request.instance.left) == 3
        and grid.rows is None
    )
    if request.strict and is_rows and grid.has_diagonal():
        return None  # three arcs, since a matrix would have nothing on its diagonal
    rows = _unmirrored(grids.filled_cells(grid, request), request)
    is_signed = _could_be_signed(rows, request.instance) and is_undirected(request.instance)
    return Answer(flow=turned_forwards(rows, request) if is_signed else rows)


def amount_per_arc(given: Any, request: AnswerRequest) -> Answer | None:
    """In the order in which the instance lists its arcs, as OR-Tools and igraph give them."""
    amounts, instance = views.vector(given), request.instance
    if amounts is None or amounts.keys is not None or len(amounts.values) != len(instance.listed):
        return None
    if not amounts.values or not all(
        kinds.is_scalar(f) and type(f) is not bool for f in amounts.values
    ):
        return None
    with located("an amount"):
        rows = [
            (u, v, finite(f)) for (u, v, _), f in zip(instance.edges, amounts.values, strict=True)
        ]
    return Answer(flow=rows)


def tree_edges(given: Any, request: AnswerRequest) -> Answer | None:
    table = _triple_records(given, request)
    if table is None:
        return None
    rows = triples_in(table, request, ("weight",), headers.AMOUNTS, headers.WEIGHTS)
    is_mirrored = len(set(rows)) == len(rows) and set(rows) == {(v, u, w) for u, v, w in rows}
    return Answer(tree=_one_direction(rows) if is_mirrored and not request.is_json_shape else rows)


def _one_direction(rows: list[Triple]) -> list[Triple]:
    return list({(frozenset((u, v)), w): (u, v, w) for u, v, w in rows}.values())


def tree_matrix(given: Any, request: AnswerRequest) -> Answer | None:
    grid = grids.grid_of_graph(given, request)
    if grid is None or (request.strict and grid.has_diagonal()):
        return None
    rows, size = _one_direction(grids.filled_cells(grid, request)), len(request.instance.left)
    if len(rows) != max(size - 1, 0):
        raise InputError(
            f"this matrix has {len(rows)} edges for {size} nodes, so it is no tree, "
            "or it hides edges of weight 0; list the tree's edges"
        )
    return Answer(tree=rows)


def parent_and_weight(given: Any, request: AnswerRequest) -> Answer | None:
    """Gusfield's two arrays. The root is its own parent, or has -1."""
    arrays, nodes = views.two_vectors(given), request.instance.left
    if arrays is None or any(len(array.values) != len(nodes) for array in arrays):
        return None
    if request.strict and request.hints.shape is None and arrays[0].holds is not Holds.POSITIONS:
        return None
    children = [child for child, parent in enumerate(arrays[0].values) if parent not in (-1, None)]
    parents = [as_node(arrays[0].values[child]) for child in children]
    [above], own = (
        nodes_in(request, [(nodes, parents)], arrays[0].holds),
        nodes_along(request, nodes, len(nodes)),
    )
    edges = [(own[child], parent, child) for child, parent in zip(children, above, strict=True)]
    return Answer(tree=[(u, v, finite(arrays[1].values[child])) for u, v, child in edges if u != v])


SHAPES = (
    AnswerShape("arcs", "flow", "arcs with their amounts", arcs, reads_json_shape=True),
    AnswerShape(
        "signed-arcs", "flow", "arcs with signed amounts", signed_arcs, reads_json_shape=True
    ),
    AnswerShape("matrix", "flow", "a matrix of amounts", flow_matrix),
    AnswerShape("amount-per-arc", "flow", "an amount for each arc, in order", amount_per_arc),
    AnswerShape("edges", "tree", "edges with their weights", tree_edges, reads_json_shape=True),
    AnswerShape("matrix", "tree", "a matrix of the tree's weights", tree_matrix),
    AnswerShape("parent-and-weight", "tree", "each node's parent and weight", parent_and_weight),
)
