"""Asking z3 for a right answer of a given size, where right answers differ in size."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from refimpl.conditions.criteria import Statement
from refimpl.conditions.field_criteria import FieldStatement
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.terms import Script
from refimpl.kernel import prover
from refimpl.kernel.verdicts import Candidate, Listed
from refimpl.problems.answers import Answer, Claim, Witness
from refimpl.problems.edges import Edges, indices
from refimpl.problems.numbers import show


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


def judge_size(
    best: Candidate, answer: Answer, tolerance: Fraction | None, timeout: float
) -> Listed:
    """Whether some right answer has a given size is NP-complete, so this verdict needs z3."""
    claimed = Fraction(answer.value or 0)
    example = answer_of_size(best.optimum.statement, round(claimed), timeout)
    if example is not None:
        found = Candidate(best.instance, Claim(example))
        found.prove(Witness())
        return found.judge(answer, tolerance)
    refuted = best.refuted(answer, f"no right answer has the value {show(claimed)}")
    return replace(refuted, checked_by=("z3",))
