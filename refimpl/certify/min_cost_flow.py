"""Solvers, the witness search and explanations for minimum-cost flow."""

from fractions import Fraction

from refimpl.certify.options import Options
from refimpl.certify.proposer import Proposer, Solver
from refimpl.conditions.exact import Violation
from refimpl.conditions.min_cost_flow import Cheapest, NetworkStatement
from refimpl.explicit.min_cost_flow import cost_scaling, simplex_then_scaling, without_optimum
from refimpl.explicit.min_cost_flow.corner_flows import brute_force
from refimpl.explicit.min_cost_flow.priced_residual import Moves, Shifted
from refimpl.problems.answers import Witness
from refimpl.problems.errors import counted
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.numbers import Rationals, show

_DENIALS = {
    ("infeasible", None): "some flow meets every supply and bound",
    (
        "infeasible",
        "unbounded",
    ): "some flow meets every supply and bound; the instance is unbounded",
    ("unbounded", None): "nothing can be gained without end on the arcs of infinite capacity",
    (
        "unbounded",
        "infeasible",
    ): "no flow meets the supplies and bounds; the instance is infeasible",
}


class MinCostFlowProposer(Proposer[MinCostFlow, NetworkStatement]):
    def methods(self, options: Options) -> dict[str, Solver[MinCostFlow]]:
        return {
            "simplex-then-scaling": simplex_then_scaling,
            "cost-scaling": cost_scaling,
            "brute-force": brute_force,
        }

    def search(self, statement: NetworkStatement) -> Witness | str:
        if isinstance(statement, Cheapest):
            return _witness_or_improvement(statement)
        found, claimed = without_optimum(Shifted(statement.instance)), str(statement.claim.outcome)
        truth = found.claim.outcome if found else None
        return (
            found.witness
            if found and found.witness and truth == claimed
            else _DENIALS[claimed, truth]
        )

    def explain(self, statement: NetworkStatement, violation: Violation) -> str:
        assert isinstance(statement, Cheapest), "only a flow can be infeasible"
        place, at, net = statement.place(violation), violation.index, statement.network
        if violation.name == "flow-on-arcs":
            return f"{place} carries {show(statement.edges.weights[at])}, but is not an arc"
        if violation.name == "rows-fit-arcs":
            arcs, rows = int(statement.bundles.arcs[at]), int(statement.bundles.rows[at])
            return f"{place} has {counted(rows, 'row')} for {counted(arcs, 'arc')}"
        if violation.name == "supplies-met":
            return f"{place} {_imbalance(statement, at)}"
        carries = f"{place} carries {show(statement.flow[at])}"
        if violation.name == "flow-within-capacity":
            return f"{carries}, over its capacity of {show(net.capacity[at])}"
        return f"{carries}, under its lower bound of {show(net.lower[at])}"


def _imbalance(statement: Cheapest, node: int) -> str:
    g, supply = statement.graph, statement.network.supply[node]
    inflow, outflow = (show(total(statement.flow)[node]) for total in (g.sum_in, g.sum_out))
    if not supply:
        return f"takes in {inflow} but sends out {outflow}"
    duty = f"its {'supply' if supply > 0 else 'demand'} is {show(abs(supply))}"
    return f"takes in {inflow} and sends out {outflow}, but {duty}"


def _witness_or_improvement(statement: Cheapest) -> Witness | str:
    instance, net, flow = statement.instance, statement.network, statement.flow
    has_room = net.unlimited | ~(flow >= net.capacity)
    moves, witness = Moves(instance, has_room.truth, ~(flow <= net.lower).truth), Witness()
    if instance.terminals:
        reached = moves.path_or_reach(*instance.terminals)
        if isinstance(reached, list):
            room = _room(statement, moves, reached)
            amount = "any amount" if room is None else show(room)
            return f"{amount} more can be sent along {_route(moves, reached)}"
        witness.vectors["cut"] = Rationals.marking(reached)
    found = moves.cycle_or_potentials()
    if isinstance(found, Rationals):
        witness.vectors["potentials"] = found
        return witness
    room, saving, route = _room(statement, moves, found), -moves.cost(found), _route(moves, found)
    if room is None:
        return f"each unit sent round {route} saves {show(saving)}, and there is no limit"
    return f"{show(room * saving)} is saved by sending {show(room)} round {route}"


def _room(statement: Cheapest, moves: Moves, steps: list[int]) -> Fraction | None:
    """None stands for infinity."""
    net, flow, unlimited = statement.network, statement.flow, statement.instance.listed.unlimited
    rooms = [
        net.capacity[arc] - flow[arc] if is_forward else flow[arc] - net.lower[arc]
        for arc, is_forward in zip(moves.arcs[steps], moves.is_forward[steps], strict=True)
        if not (is_forward and unlimited[arc])
    ]
    return min(rooms, default=None)


def _route(moves: Moves, steps: list[int]) -> str:
    """An arrow points as its arc does, so flow is taken back where it points to the left."""
    start, *nodes = map(moves.instance.nodes.label, moves.nodes_along(steps))
    forward = moves.is_forward[steps]
    legs = [f"{'->' if on else '<-'} {node}" for on, node in zip(forward, nodes, strict=True)]
    route = " ".join([start, *(legs if len(legs) <= 16 else [*legs[:8], "...", *legs[-7:]])])
    if forward.all():
        return route
    if len(steps) == 2 and start == nodes[1] and forward.any():
        less, more = (moves.arcs[steps[way]] + 1 for way in forward.argsort())
        return f"{route}, which moves it from arc {less} to arc {more}"
    return f"{route}, where <- takes flow back"


PROPOSER = MinCostFlowProposer()
