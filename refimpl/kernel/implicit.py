"""Verdicts on implicit graphs: the same conditions, evaluated on diagrams."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias

from refimpl.conditions.field_criteria import FieldCriteria
from refimpl.conditions.fields import Over
from refimpl.conditions.registry import criteria_of
from refimpl.kernel.result import Result, Verdict
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.relations.fields import DiagramGraph, OnDiagrams
from refimpl.relations.implicit_answer import ImplicitAnswer
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.relation import Relation
from refimpl.relations.table import Diagram, Table
from refimpl.relations.variables import Variable, x, y

Implicit: TypeAlias = Result[ImplicitGraph, ImplicitAnswer]

VARIABLES = {Over.WHOLE: (), Over.LEFT: (x,), Over.RIGHT: (y,), Over.PAIRS: (x, y)}


def implicit_criteria(problem: object) -> FieldCriteria[Any]:
    criteria = criteria_of(problem)
    if not isinstance(criteria, FieldCriteria):
        raise InputError(f"{problem} has no symbolic algorithm, so it takes no implicit graph")
    return criteria


def _checked(
    instance: ImplicitGraph, diagram: object, over: tuple[Variable, ...], *, is_set: bool
) -> Diagram:
    """A set is a relation, so it can hold nothing but 0 and 1."""
    if (
        not isinstance(diagram, Relation | Table)
        or isinstance(diagram, Relation) != is_set
        or diagram.space is not instance.graph.space
        or diagram.variables != over
    ):
        raise UndecidedError("refimpl's own solver gave a diagram of the wrong kind")
    return diagram


class _Statement:
    def __init__(self, instance: ImplicitGraph, answer: object, witness: Mapping[str, object]):
        self.instance, graph = instance, instance.graph
        self.criteria = implicit_criteria(instance.problem)
        is_pairs = "pairs" in instance.kind.answer_parts
        self.answer = _checked(instance, answer, (x, y), is_set=is_pairs)
        self.witness = {
            name: _checked(instance, witness.get(name), VARIABLES[part.over], is_set=part.is_set)
            for name, part in self.criteria.witness_parts(instance.settings).items()
        }
        is_loop = Table.code(graph.space, x) == Table.code(graph.space, y)
        parts: dict[str, Diagram] = {"weight": graph.weights, "is_loop": is_loop}
        parts["unlimited"] = graph.edges.nothing()
        if instance.settings.source is not None:
            parts["is_source"], parts["is_sink"] = graph.terminals(instance.settings)
        self.g = DiagramGraph(graph)
        self.fields = {name: OnDiagrams.of(part) for name, part in (parts | self.witness).items()}
        self.fields["amount"] = OnDiagrams.of(self.answer)
        self.conditions = [
            *self.criteria.feasible(self.g, self.fields),
            *self.criteria.proved(self.g, self.fields, instance.settings),
        ]

    def fault(self) -> str | None:
        for condition in self.conditions:
            if (codes := self.g.counterexample(condition)) is not None:
                place = f"node {codes[0]}" if len(codes) == 1 else codes
                return f"the condition {condition.name} fails at {place}"
        return None


def prove(instance: ImplicitGraph, answer: object, witness: Mapping[str, object]) -> Implicit | str:
    """The certified result, or where the witness fails."""
    statement = _Statement(instance, answer, witness)
    if fault := statement.fault():
        return fault
    criteria, g, fields = statement.criteria, statement.g, statement.fields
    cut = statement.witness.get("cut")
    side = cut & instance.graph.left if isinstance(cut, Relation) else None
    return Result(
        Verdict.CERTIFIED,
        instance.problem,
        instance,
        ImplicitAnswer(instance, statement.answer, side),
        Fraction(criteria.value(g, fields).table.at(), criteria.value_divisor),
        dict(statement.witness),
        ("diagrams",),
        tuple(dict.fromkeys(condition.name for condition in statement.conditions)),
        details=criteria.figures(g, fields),
    )


def judge(best: Implicit, answer: Diagram) -> Implicit:
    """One optimal answer's witness fits every other optimal answer, and no other answer."""
    if not best:
        return best
    found = prove(best.instance, answer, best.witness)
    if not isinstance(found, str):
        return found
    optimum = prove(best.instance, best.answer.diagram, best.witness)
    if isinstance(optimum, str):
        raise UndecidedError("an answer was used before it was proved: a fault in refimpl")
    return replace(
        optimum,
        verdict=Verdict.REFUTED,
        answer=ImplicitAnswer(best.instance, answer),
        value=None,
        reason=found,
        optimum=optimum.value,
        better=optimum.answer,
        details={},
    )
