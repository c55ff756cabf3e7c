"""Minimum-cost flow: find a feasible flow, rule out endless gain, then make it cheapest."""

import numpy as np

from refimpl.explicit.dinic import maximise
from refimpl.explicit.min_cost_flow.circulation import Circulation
from refimpl.explicit.min_cost_flow.network_simplex import NetworkSimplex
from refimpl.explicit.min_cost_flow.priced_residual import Moves, Shifted
from refimpl.explicit.residual import Residual
from refimpl.problems.answers import Claim, Solution, Witness
from refimpl.problems.edges import Edges, mask
from refimpl.problems.min_cost_flow import MinCostFlow
from refimpl.problems.min_cost_flow.amounts import rows_of
from refimpl.problems.numbers import Mask, Rationals

NO_FLOW = Edges.pairing([])
_PIVOTS_EACH = 10  # for each arc and node


def cost_scaling(instance: MinCostFlow) -> Solution:
    return _solve(instance, most_pivots=None)


def simplex_then_scaling(instance: MinCostFlow) -> Solution:
    """A linear number of pivots nearly always does. Cost scaling keeps the rest polynomial."""
    return _solve(instance, _PIVOTS_EACH * (len(instance.listed) + len(instance.nodes)))


def _solve(instance: MinCostFlow, most_pivots: int | None) -> Solution:
    """The potentials are left to the search, which finds them from the bare flow."""
    shifted = Shifted(instance)
    if found := without_optimum(shifted):
        return found
    if instance.terminals:
        maximise(shifted.network, *instance.terminals)
    work = _cheapen(shifted.network, _tie_broken(instance), most_pivots)
    return Solution(Claim(rows_of(instance, shifted.amounts())), None, work)


def _cheapen(network: Residual, costs: list[int], most_pivots: int | None) -> dict[str, int | str]:
    work: dict[str, int | str] = {}
    if most_pivots is not None:
        simplex = NetworkSimplex(network, costs)
        is_done, work["pivots"] = simplex.cheapen(most_pivots), simplex.pivots
        if is_done:
            return work
    return work | {"scaling_phases": Circulation(network, costs).cheapen()}


def without_optimum(shifted: Shifted) -> Solution | None:
    """Infeasible or unbounded, with the witness. Otherwise `shifted` now holds a feasible flow."""
    if (stranded := _make_feasible(shifted)) is not None:
        witness = Witness({"stranded": Rationals.marking(stranded)})
        return Solution(Claim(NO_FLOW, infeasible=True), witness)
    if (endless := _endless_arcs(shifted.instance)) is not None:
        witness = Witness({"flow": shifted.amounts(), "cycle": Rationals.marking(endless)})
        return Solution(Claim(NO_FLOW, unbounded=True), witness)
    return None


def _make_feasible(shifted: Shifted) -> Mask | None:
    """Route every excess by a maximum flow. Gives the stranded nodes if that fails."""
    size, terminals, excess = shifted.network.size, shifted.instance.terminals, shifted.excess
    if sum(excess):
        return np.ones(size, dtype=bool)
    if not any(excess):
        return None
    start, end, arcs = size, size + 1, list(shifted.network.arcs.scaled_triples())
    added = [(start, v, n) if n > 0 else (v, end, -n) for v, n in enumerate(excess) if n]
    added += [(u, v, shifted.plenty) for u, v in zip(terminals, terminals[::-1], strict=True)]
    network = Residual(Edges.scaled(arcs + added, 1), size + 2)
    cut = maximise(network, start, end).cut
    shifted.network.room = network.room[: 2 * len(arcs)]
    return cut[:size] if any(network.room[arc] for arc in network.out(start)) else None


def _endless_arcs(instance: MinCostFlow) -> Mask | None:
    """Among the unlimited arcs, a path from the source to the sink, or a cycle that saves."""
    unlimited = instance.listed.unlimited
    moves = Moves(instance, unlimited, np.zeros_like(unlimited))
    path = moves.path_or_reach(*instance.terminals) if instance.terminals else None
    found = path if isinstance(path, list) else moves.cycle_or_potentials()
    return mask(moves.arcs[found], len(unlimited)) if isinstance(found, list) else None


def _tie_broken(instance: MinCostFlow) -> list[int]:
    """A slight surcharge keeps flow from circling, at no cost, through unlimited arcs."""
    unlimited = instance.listed.unlimited.tolist()
    scale = len(instance.nodes) + 1 if any(unlimited) else 1
    costs = instance.costs.numerators.tolist()
    return [cost * scale + extra for cost, extra in zip(costs, unlimited, strict=True)]
