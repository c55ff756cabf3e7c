"""Maximum flow: a flow that fills a cut."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from refimpl.conditions.criteria import Optimum
from refimpl.conditions.exact import Exactly, violations
from refimpl.conditions.field_criteria import FieldCriteria, FieldStatement
from refimpl.conditions.fields import Condition, F, Graph
from refimpl.conditions.flows import (
    Network,
    cut_capacity,
    fills_cut,
    flow_defect,
    flow_value,
    is_cut,
    is_flow,
    leaves,
)
from refimpl.conditions.layout import Layout
from refimpl.conditions.tolerance import Error, relative_error
from refimpl.conditions.witness import (
    LEFT_SET,
    Part,
)
from refimpl.problems.answers import Claim, Witness
from refimpl.problems.edges import mask
from refimpl.problems.instance import Settings
from refimpl.problems.max_flow import MaxFlow
from refimpl.problems.numbers import show


def network_of(f: Mapping[str, F]) -> Network[F]:
    return Network(f["weight"], f["unlimited"], f["is_source"], f["is_sink"])


def claimed_capacity(layout: Layout) -> Fraction | None:
    """None stands for infinity."""
    g, f = layout.graph, layout.fields
    if (leaves(g, f["claimed_cut"]) & f["unlimited"]).truth.any():
        return None
    return cut_capacity(g, f["weight"], f["claimed_cut"])[0]


class MaxFlowCriteria(FieldCriteria[MaxFlow]):
    """The witness is `cut`. A cut that the answer itself claims is the field `claimed_cut`."""

    kind = MaxFlow

    def witness_parts(self, settings: Settings) -> dict[str, Part]:
        return {"cut": LEFT_SET}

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
        has_cut = claim.cut is not None
        return claim if has_cut else replace(claim, cut=witness.vectors["cut"].support)

    def error(self, statement: FieldStatement[MaxFlow], optimum: Optimum) -> Error | None:
        """Flow where there is no arc, or a cut that is none, is no rounding."""
        g, f, best = statement.layout.graph, statement.layout.fields, optimum.value
        stated = {
            "the flow has the value": statement.value,
            "the claimed value is": statement.claim.value,
        }
        if (~f["amount"].equals(0) & ~g.is_edge).truth.any():
            return None
        if "claimed_cut" in f:
            stated["the cut has capacity"] = capacity = claimed_capacity(statement.layout)
            if any(violations(is_cut(network_of(f), f["claimed_cut"]))) or capacity is None:
                return None
        defect = flow_defect(g, network_of(f), f["amount"])[0]
        errors = [(defect, f"the flow breaks capacities or conservation by {show(defect)} in all")]
        errors += [
            (abs(number - best), f"{what} {show(number)}, but the optimum is {show(best)}")
            for what, number in stated.items()
            if number is not None
        ]
        worst, cause = max(errors, key=lambda error: error[0])
        return Error(relative_error(worst, best, statement.instance.graph.weights), cause)


CRITERIA = MaxFlowCriteria()
