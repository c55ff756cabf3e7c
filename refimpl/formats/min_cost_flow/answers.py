"""Shapes of a flow on arcs that may be parallel, and whose amounts may be negative."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from refimpl.formats.answers import flows, grids, kinds, views
from refimpl.formats.answers.numbering import Holds, nodes_in
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.formats.tables import headers
from refimpl.problems.answers import Answer, StrayNodeError, Triple, positioned
from refimpl.problems.bipartite import Matching
from refimpl.problems.errors import AmbiguityError, InputError, counted, excerpt, located, some
from refimpl.problems.instance import Order, Settings
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.amounts import Bundles
from refimpl.problems.nodes import Node, as_node, label
from refimpl.problems.numbers import Exact, finite

_Reader = Callable[[Any, AnswerRequest], list[Triple] | None]
_Keyed = list[tuple[Any, Any, Mapping[Any, Any]]]  # two ends, and an amount for each key


def _network(request: AnswerRequest) -> MinCostFlow:
    assert isinstance(request.instance, MinCostFlow)
    return request.instance


def _checked(reader: _Reader) -> Callable[[Any, AnswerRequest], Answer | None]:
    """The full form of a shape has nothing where there is no arc."""

    def read(given: Any, request: AnswerRequest) -> Answer | None:
        rows, instance = reader(given, request), _network(request)
        if rows is None:
            return None
        try:
            flow = positioned(instance, rows)
        except StrayNodeError:
            return None if request.strict else Answer(flow=rows)
        bundles = Bundles.of(instance.listed, flow)
        if request.strict and ((bundles.arcs == 0) & flow.weights.support).any():
            return None
        if not bundles.fit.all():
            row = int(bundles.fit.argmin())
            raise InputError(
                f"{instance.pair_label(flow.tails[row], flow.heads[row])} has {bundles.rows[row]} "
                f"rows for {counted(int(bundles.arcs[row]), 'arc')}; give each arc one row, in the "
                "instance's order and even if it carries 0, or give one total"
            )
        if (bundles.rows < bundles.arcs).any():
            request.notes.chose("one total for parallel arcs fills the cheapest first")
        return Answer(flow=rows)

    return read


def _arcs(given: Any, request: AnswerRequest) -> list[Triple] | None:
    if (keyed := _by_key(given)) is not None:
        return _in_order_of_keys(keyed, request)
    if isinstance(given, Mapping) and all(isinstance(out, Mapping) for out in given.values()):
        given = [(u, v, amount) for u, out in given.items() for v, amount in out.items()]
    table = None if kinds.is_two_arrays(given) else views.records(given, 3)
    if table is None or len(table.columns) < 3 or (len(table.columns) > 3 and not table.header):
        return None
    if grids.is_plainly_grid(given, _on_table(request)) and not request.is_json_shape:
        return None
    transport, nodes = _network(request).transport, request.instance.left
    if transport is None or all(node in nodes for end in table.ends() for node in table.nodes(end)):
        return flows.triples_in(table, request, headers.AMOUNTS)
    labelled = _on_table(request, is_turned=not transport.rows_supply)
    return _from_labels(flows.triples_in(table, labelled, headers.AMOUNTS), labelled, request)


def _by_key(given: Any) -> _Keyed | None:
    """A multigraph's flow: {u: {v: {key: amount}}}, or {(u, v, key): amount}."""
    if not isinstance(given, Mapping) or not given:
        return None
    if all(isinstance(key, tuple) and len(key) == 3 for key in given):
        by_ends: dict[tuple[Any, Any], dict[Any, Any]] = defaultdict(dict)
        for (u, v, key), amount in given.items():
            by_ends[u, v][key] = amount
        if not any(isinstance(amount, Mapping) for amount in given.values()):
            return [(u, v, amounts) for (u, v), amounts in by_ends.items()]
    if not all(isinstance(out, Mapping) for out in given.values()):
        return None
    keyed = [(u, v, amounts) for u, out in given.items() for v, amounts in out.items()]
    return keyed if keyed and all(isinstance(amounts, Mapping) for *_, amounts in keyed) else None


def _in_order_of_keys(keyed: _Keyed, request: AnswerRequest) -> list[Triple]:
    """networkx does not list the keys in the graph's order, so they are looked up."""
    instance, parallel = _network(request), defaultdict(list)
    for arc, (tail, head, _) in enumerate(instance.listed):
        parallel[tail, head].append(arc)
    ends = [(instance.nodes, [as_node(entry[end]) for entry in keyed]) for end in (0, 1)]
    rows: list[Triple] = []
    for u, v, (*_, amounts) in zip(*nodes_in(request, ends, Holds.NAMES), keyed, strict=True):
        arcs = parallel.get((instance.nodes.find(u), instance.nodes.find(v)), [])  # type: ignore[arg-type]
        with located(f"({label(u)}, {label(v)})"):
            rows += [(u, v, amount) for amount in _by_arc(instance, arcs, amounts)]
    return rows


def _by_arc(instance: MinCostFlow, arcs: list[int], given: Mapping[Any, Any]) -> list[Exact]:
    """Unless the instance has keys, they count the parallel arcs from 0, or all arcs."""
    amounts = {str(key): finite(amount) for key, amount in given.items()}
    if not arcs or len(arcs) == len(given) == 1:
        return list(amounts.values())
    own = instance.arc_keys
    namings = [range(len(arcs)), arcs] if own is None else [[own[arc] for arc in arcs]]
    readings = {
        tuple(amounts.get(key, 0) for key in keys)
        for keys in (list(map(str, naming)) for naming in namings)
        if len(amounts) == len(given)
        and amounts.keys() <= set(keys)
        and len(set(keys)) == len(keys)
    }
    if len(readings) != 1:
        raise AmbiguityError(
            f"the keys {some(list(map(excerpt, given)))} do not say which arc is which; build the "
            "instance with from_networkx, or give a row for each arc in the instance's order"
        )
    return list(readings.pop())


def _on_table(request: AnswerRequest, *, is_turned: bool = False) -> AnswerRequest:
    """As if the rows and columns of the transportation table were the sides of the instance."""
    transport = _network(request).transport
    if transport is None:
        return request
    left, right = transport[:2][:: -1 if is_turned else 1]
    sides = Matching.build([], Settings(), left.names, right.names)
    sides.node_order = Order.MATRIX
    return replace(request, instance=sides)


def _from_labels(
    rows: list[Triple], labelled: AnswerRequest, request: AnswerRequest
) -> list[Triple]:
    """From the labels of a supplier and a customer to their nodes."""
    instance, suppliers, customers = (
        _network(request),
        labelled.instance.left,
        labelled.instance.right,
    )
    assert instance.transport is not None
    starts = (0, len(suppliers)) if instance.transport.rows_supply else (len(customers), 0)

    def node(name: Node, side: int) -> Node:
        found = (suppliers, customers)[side].find(name)
        return name if found is None else instance.nodes[starts[side] + found]

    return [(node(u, 0), node(v, 1), amount) for u, v, amount in rows]


def _matrix(given: Any, request: AnswerRequest) -> list[Triple] | None:
    """A cell for each pair of nodes, or for each cell of the transportation table."""
    is_rows = isinstance(given, list | tuple) and all(
        isinstance(row, tuple) and len(row) == 3 for row in given
    )
    instance, on_table = _network(request), _on_table(request)
    is_rows &= instance.transport is None or (len(given) if is_rows else 0, 3) != on_table.sides
    grid = None if is_rows and not request.hints.shape else grids.grid_of_graph(given, on_table)
    if grid is None:
        return None
    rows = grids.filled_cells(grid, on_table)
    if instance.transport is None:
        return rows + _totals_of_zero(instance, rows)
    is_turned = not instance.transport.rows_supply
    rows = [(v, u, amount) for u, v, amount in rows] if is_turned else rows
    return _from_labels(rows, _on_table(request, is_turned=is_turned), request)


def _totals_of_zero(instance: MinCostFlow, rows: list[Triple]) -> list[Triple]:
    """With negative bounds, parallel arcs may carry something though their total is 0."""
    filled = {(instance.nodes.find(u), instance.nodes.find(v)) for u, v, _ in rows}
    arcs = Counter((u, v) for u, v, _ in instance.listed)
    empty = [ends for ends, count in arcs.items() if count > 1 and ends not in filled]
    return [(instance.nodes[u], instance.nodes[v], 0) for u, v in empty]


def _amount_per_arc(given: Any, request: AnswerRequest) -> list[Triple] | None:
    found = flows.amount_per_arc(given, request)
    return None if found is None else found.flow


def _or_tools(given: Any, request: AnswerRequest) -> Answer | None:
    if not hasattr(given, "solve_max_flow_with_min_cost"):
        return None
    # It keeps no status, and asking for a flow that it lacks would crash the process.
    instance = _network(request)
    status = given.solve_max_flow_with_min_cost() if instance.terminals else given.solve()
    if status in (given.INFEASIBLE, given.UNBALANCED):
        return Answer(infeasible=True)
    if status != given.OPTIMAL:
        raise InputError(f"this OR-Tools solver holds no flow: its status is {status.name}")
    arcs = range(given.num_arcs())
    ends = [(instance.nodes, list(map(end, arcs))) for end in (given.tail, given.head)]
    rows = list(zip(*nodes_in(request, ends, Holds.POSITIONS), map(given.flow, arcs), strict=True))
    found = _checked(lambda *_: rows)(given, request.lenient())
    return found and replace(found, value=finite(given.optimal_cost()))


SHAPES = (
    AnswerShape("arcs", "flow", "arcs with their amounts", _checked(_arcs), reads_json_shape=True),
    AnswerShape("matrix", "flow", "a matrix of amounts", _checked(_matrix)),
    AnswerShape(
        "amount-per-arc", "flow", "an amount for each arc, in order", _checked(_amount_per_arc)
    ),
    AnswerShape("or-tools", "flow", "an OR-Tools solver", _or_tools),
)
