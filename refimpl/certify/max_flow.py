"""Solvers, the witness search and explanations for maximum flow."""

import numpy as np

from refimpl.certify.proposer import Solver
from refimpl.certify.symbolic import Diagrams, SymbolicProposer
from refimpl.conditions.exact import Violation
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.layout import Layout
from refimpl.conditions.max_flow import claimed_capacity
from refimpl.explicit import brute_force
from refimpl.explicit.dinic import dinic
from refimpl.explicit.karzanov import karzanov
from refimpl.papers.max_flow import maximum_flow
from refimpl.problems.answers import Witness
from refimpl.problems.edges import Edges, mask
from refimpl.problems.instance import Settings
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import Rationals, show
from refimpl.relations.graph import SymbolicGraph, encode
from refimpl.relations.priority import Priority


class MaxFlowProposer(SymbolicProposer[MaxFlow]):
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

    def explain(self, statement: FieldStatement[MaxFlow], violation: Violation) -> str:
        g, f, at = statement.layout.graph, statement.layout.fields, violation.index
        place = statement.place(violation)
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

    def search(self, statement: FieldStatement[MaxFlow]) -> Witness | str:
        instance = statement.instance
        layout = statement.layout
        came_from = _reach(layout, instance.terminals[0])
        if instance.terminals[1] in came_from:
            return _augmenting_path(instance, layout, came_from)
        if statement.claim.cut is not None:
            capacity, value = claimed_capacity(layout), statement.value
            if capacity != value:
                size = "infinite capacity" if capacity is None else f"capacity {show(capacity)}"
                return f"the cut has {size}, but a minimum cut has {show(value)}"
        return Witness({"cut": Rationals.marking(mask(list(came_from), len(instance.nodes)))})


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


PROPOSER = MaxFlowProposer()
