"""Asking z3 for a right answer of a given size, where right answers differ in size."""

from typing import Any

from refimpl.conditions.criteria import Statement
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.terms import Script
from refimpl.kernel import prover
from refimpl.problems.edges import Edges, indices


def answer_of_size(example: Statement[Any], size: int, timeout: float) -> Edges | None:
    """`example` is any feasible answer, so that its layout has the edges and no other pair."""
    assert isinstance(example, FieldStatement)
    criteria, instance = example.criteria, example.instance
    script = Script("satisfiable if and only if a right answer has this size")
    g, fields = script.graph(example.layout.graph), example.known_fields(script)
    fields["amount"] = script.truths("pair", len(instance.graph))
    script.require([*criteria.feasible(g, fields), *criteria.proved(g, fields, instance.settings)])
    script.require([Condition("size", Over.WHOLE, criteria.value(g, fields).equals(size))])
    found = prover.true_unknowns(script.text(), timeout)
    if found is None:
        return None
    chosen: Edges = instance.graph.take(indices(sorted(int(n.split("_")[1]) for n in found)))
    return chosen
