"""The judge of maximum flow."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from refimpl.certify.judge import Error, FieldTrial, Proof, Solver
from refimpl.certify.layout import Layout
from refimpl.certify.symbolic import Diagrams, SymbolicJudge
from refimpl.conditions.exact import Exactly, Violation
from refimpl.conditions.fields import Condition, F, Graph
from refimpl.conditions.max_flow import (
    Network,
    cut_capacity,
    fills_cut,
    flow_value,
    is_cut,
    is_flow,
    leaves,
)
from refimpl.conditions.tolerance import flow_defect, relative_error
from refimpl.explicit import brute_force
from refimpl.explicit.dinic import dinic
from refimpl.explicit.karzanov import karzanov
from refimpl.papers.max_flow import maximum_flow
from refimpl.problems.answers import Claim, Shape, Witness
from refimpl.problems.edges import Edges, mask
from refimpl.problems.instance import Settings
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import Rationals, show
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import Priority


def network_of(f: Mapping[str, F]) -> Network[F]:
    return Network(f["weight"], f["unlimited"], f["is_source"], f["is_sink"])


class MaxFlowJudge(SymbolicJudge[MaxFlow]):
    """The witness is `cut`. A cut that the answer itself claims is the field `claimed_cut`."""

    kind = MaxFlow

    def references(self) -> dict[str, Solver[MaxFlow]]:
        return {"dinic": dinic, "karzanov": karzanov, "brute-force": brute_force.max_flow}

    def encoded(self, instance: MaxFlow) -> tuple[SymbolicGraph, Settings]:
        size, (source, sink) = len(instance.nodes), instance.terminals
        return encode(instance.finite_arcs, size, size), Settings(source=source, sink=sink)

    def run(self, graph: SymbolicGraph, settings: Settings, prefer: Priority) -> Diagrams:
        found = maximum_flow(graph, *graph.terminals(settings), prefer)
        return Diagrams(
            found.flow, {"cut": found.cut}, {"phases": found.phases, "rounds": found.rounds}
        )

    def witness_shapes(self, settings: Settings) -> dict[str, Shape]:
        return {"cut": Shape.LEFT_SET}

    def layout(self, instance: MaxFlow, claim: Claim) -> Layout:
        layout = super().layout(instance, claim)
        for role, node in zip(("is_source", "is_sink"), instance.terminals, strict=True):
            layout.fields[role] = Exactly.of(mask([node], len(instance.nodes)))
        if claim.cut is not None:
            layout.fields["claimed_cut"] = Exactly.of(claim.cut)
        return layout

    def feasible(self, g: Graph[F], f: Mapping[str, F]) -> Iterable[Condition[F]]:
        yield from is_flow(g, network_of(f), f["amount"])
        if "claimed_cut" in f:
            yield from is_cut(network_of(f), f["claimed_cut"])

    def optimal(
        self, g: Graph[F], f: Mapping[str, F], settings: Settings
    ) -> Iterable[Condition[F]]:
        yield from is_cut(network_of(f), f["cut"])
        yield from fills_cut(g, network_of(f), f["amount"], f["cut"])
        if "claimed_cut" in f:
            yield from fills_cut(g, network_of(f), f["amount"], f["claimed_cut"])

    def value(self, g: Graph[F], f: Mapping[str, F]) -> F:
        return flow_value(g, network_of(f), f["amount"])

    def completed(self, claim: Claim, witness: Witness) -> Claim:
        return (
            claim if claim.cut is not None else replace(claim, cut=witness.vectors["cut"].support)
        )

    def explain(self, trial: FieldTrial[MaxFlow], violation: Violation) -> str:
        g, f, at = trial.layout.graph, trial.layout.fields, violation.index
        place = trial.place(violation)
        if violation.name == "cut-has-source":
            return f"the cut must list the source's side, but leaves out the source, {place}"
        if violation.name == "cut-lacks-sink":
            return f"the cut must list the source's side, but has the sink, {place}"
        if violation.name == "flow-conserved":
            inflow, outflow = (show(total(f["amount"])[at]) for total in (g.sum_in, g.sum_out))
            return f"{place} takes in {inflow} but sends out {outflow}"
        carries = f"{place} carries {show(f['amount'][at])}"
        if violation.name == "flow-not-negative":
            return f"{carries}, which is negative"
        if not g.is_edge.truth[at]:
            return f"{carries}, but is not an arc"
        return f"{carries}, over its capacity of {show(f['weight'][at])}"

    def search(self, instance: MaxFlow, claim: Claim) -> Witness | str:
        layout = self.layout(instance, claim)
        came_from = _reach(layout, instance.terminals[0])
        if instance.terminals[1] in came_from:
            return _augmenting_path(instance, layout, came_from)
        if claim.cut is not None:
            capacity, value = _claimed_capacity(layout), self.value(layout.graph, layout.fields)[0]
            if capacity != value:
                size = "infinite capacity" if capacity is None else f"capacity {show(capacity)}"
                return f"the cut has {size}, but a minimum cut has {show(value)}"
        return Witness({"cut": Rationals.marking(mask(list(came_from), len(instance.nodes)))})

    def error(self, trial: FieldTrial[MaxFlow], best: Proof) -> Error | None:
        g, f, optimum = trial.layout.graph, trial.layout.fields, best.value
        stated = {"the flow has the value": trial.value, "the claimed value is": trial.claim.value}
        if (~f["amount"].equals(0) & ~g.is_edge).truth.any():
            return None
        if "claimed_cut" in f:
            stated["the cut has capacity"] = capacity = _claimed_capacity(trial.layout)
            if trial.first_violation(is_cut(network_of(f), f["claimed_cut"])) or capacity is None:
                return None
        defect = flow_defect(g, network_of(f), f["amount"])[0]
        errors = [(defect, f"the flow breaks capacities or conservation by {show(defect)} in all")]
        errors += [
            (
                abs(Fraction(number - optimum)),
                f"{what} {show(number)}, but the optimum is {show(optimum)}",
            )
            for what, number in stated.items()
            if number is not None
        ]
        worst, cause = max(errors, key=lambda error: error[0])
        return Error(relative_error(worst, optimum, trial.instance.graph.weights), cause)


def _claimed_capacity(layout: Layout) -> Fraction | None:
    """None stands for infinity."""
    g, f = layout.graph, layout.fields
    if (leaves(g, f["claimed_cut"]) & f["unlimited"]).truth.any():
        return None
    return cut_capacity(g, f["weight"], f["claimed_cut"])[0]


def _reach(layout: Layout, source: int) -> dict[int, int]:
    """The nodes to which more can be sent, each with the one before it."""
    g, f = layout.graph, layout.fields
    forward, back = (f["unlimited"] | ~(f["amount"] >= f["weight"])).truth, f["amount"].truth
    tails = np.concatenate((g.tails[forward], g.heads[back]))
    heads = np.concatenate((g.heads[forward], g.tails[back]))
    order = np.argsort(tails, kind="stable")
    onward = Edges.of(tails[order], heads[order]).neighbours(g.left_size)
    came_from, queue = {source: source}, [source]
    for node in queue:
        for head in onward[node]:
            if head not in came_from:
                came_from[head] = node
                queue.append(head)
    return came_from


def _augmenting_path(instance: MaxFlow, layout: Layout, came_from: dict[int, int]) -> str:
    f = layout.fields
    path = [instance.terminals[1]]
    while came_from[path[-1]] != path[-1]:
        path.append(came_from[path[-1]])
    nodes = np.array(path[::-1])
    forward = instance.graph.find(Edges.of(nodes[:-1], nodes[1:])).tolist()
    back = instance.graph.find(Edges.of(nodes[1:], nodes[:-1])).tolist()
    rooms, cancels = [], False
    for arc, reverse in zip(forward, back, strict=True):
        if arc < 0 or not f["unlimited"].truth[arc]:
            spare = f["weight"][arc] - f["amount"][arc] if arc >= 0 else 0
            rooms.append(spare or f["amount"][reverse])
            cancels |= not spare
    names = [instance.nodes.label(node) for node in nodes.tolist()]
    route = " -> ".join(names if len(names) <= 16 else [*names[:8], "...", *names[-7:]])
    how = ", by cancelling flow where it runs the other way" if cancels else ""
    return f"{show(min(rooms))} more can be sent along {route}{how}"
