"""The graph solvers of OR-Tools."""

from typing import Any

from refimpl.audit.adapters.adapter import (
    LEAST_PERFECT,
    MACHINE_INTEGERS,
    Adapter,
    Document,
    columns,
)
from refimpl.audit.promises import Promises
from refimpl.audit.replies import DeclinedError


def _require_optimal(solver: Any, status: Any) -> None:
    if status == solver.POSSIBLE_OVERFLOW:
        raise DeclinedError("POSSIBLE_OVERFLOW")
    if status != solver.OPTIMAL:
        raise RuntimeError(f"status {status.name}")


def _assignment(module: Any, graph: Document) -> object:
    solver = module.SimpleLinearSumAssignment()
    solver.add_arcs_with_cost(*columns(graph))
    _require_optimal(solver, solver.solve())
    return {"pairs": [(u, solver.right_mate(u)) for u in graph["left"]]}


def _flow(module: Any, graph: Document) -> object:
    solver, arcs = module.SimpleMaxFlow(), [*graph["edges"], (graph["source"], graph["sink"], 0)]
    for arc in arcs:  # the last one makes sure that the solver knows both terminals
        solver.add_arc_with_capacity(*arc)
    _require_optimal(solver, solver.solve(graph["source"], graph["sink"]))
    flow = [(u, v, solver.flow(index)) for index, (u, v, _) in enumerate(arcs)]
    return {"value": solver.optimal_flow(), "flow": flow, "cut": solver.get_source_side_min_cut()}


def _cheapest_flow(module: Any, graph: Document) -> object:
    """A source's supply is only a limit on the greatest flow, so it gets all that can leave it."""
    solver, arcs = module.SimpleMinCostFlow(), graph["edges"]
    for arc in arcs:
        solver.add_arc_with_capacity_and_unit_cost(*arc)
    supplies = graph.get("supplies")
    if supplies is None:
        most = sum(capacity for u, _, capacity, _ in arcs if u == graph["source"])
        supplies = [(graph["source"], most), (graph["sink"], -most)]
    for node, supply in supplies:
        if abs(supply) >= 2**63:
            raise DeclinedError("a supply is past 64 bits")
        solver.set_node_supply(node, supply)
    status = solver.solve() if "supplies" in graph else solver.solve_max_flow_with_min_cost()
    if status in (solver.INFEASIBLE, solver.UNBALANCED):
        return {"infeasible": True}
    if status.name in ("BAD_COST_RANGE", "BAD_CAPACITY_RANGE"):  # 9.10 has only the first
        raise DeclinedError(status.name)
    if status != solver.OPTIMAL:
        raise RuntimeError(f"status {status.name}")
    flow = [(u, v, solver.flow(index)) for index, (u, v, *_) in enumerate(arcs)]
    return {"value": solver.optimal_cost(), "flow": flow}


_ORTOOLS = "ortools.graph.python"
ADAPTERS = {
    "ortools.min_cost_flow": Adapter(
        "min-cost-flow",
        f"{_ORTOOLS}.min_cost_flow",
        _cheapest_flow,
        Promises(no_lower_bounds=True),
        MACHINE_INTEGERS,
    ),
    "ortools.linear_sum_assignment": Adapter(
        "assignment",
        f"{_ORTOOLS}.linear_sum_assignment",
        _assignment,
        LEAST_PERFECT,
        MACHINE_INTEGERS,
    ),
    "ortools.max_flow": Adapter(
        "max-flow", f"{_ORTOOLS}.max_flow", _flow, profiles=MACHINE_INTEGERS
    ),
}
