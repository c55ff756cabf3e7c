"""The graph solvers of OR-Tools."""

from typing import Any

from refimpl.audit.adapters.adapter import (
    LEAST_PERFECT,
    MACHINE_INTEGERS,
    Adapter,
    Document,
    columns,
)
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


_ORTOOLS = "ortools.graph.python"
ADAPTERS = {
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
