"""Verdicts on implicit graphs: the same conditions, evaluated on diagrams."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from time import perf_counter
from typing import Any, TypeAlias

from refimpl.certify.implicit_answer import ImplicitAnswer
from refimpl.certify.options import Options
from refimpl.certify.registry import judge_of
from refimpl.certify.result import Result, Run, Verdict
from refimpl.certify.symbolic import Diagram, SymbolicJudge
from refimpl.problems.errors import InputError, require_one_of
from refimpl.problems.progress import announce
from refimpl.relations.fields import DiagramGraph, OnDiagrams
from refimpl.relations.formulas import relation_of, table_of
from refimpl.relations.implicit_graph import ImplicitGraph, from_lower_end
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y

Implicit: TypeAlias = Result[ImplicitGraph, ImplicitAnswer]


def symbolic_judge(problem: object) -> SymbolicJudge[Any]:
    judge = judge_of(problem)
    if not isinstance(judge, SymbolicJudge):
        raise InputError(f"{problem} has no symbolic algorithm, so it takes no implicit graph")
    return judge


def judged(instance: ImplicitGraph, answer: Diagram, witness: Mapping[str, Diagram]) -> Implicit:
    """Certified if the witness proves the answer; otherwise refuted, with where it fails."""
    judge, graph = symbolic_judge(instance.problem), instance.graph
    is_loop = Table.code(graph.space, x) == Table.code(graph.space, y)
    parts: dict[str, Diagram] = {"weight": graph.weights, "is_loop": is_loop, "amount": answer}
    parts["unlimited"] = graph.edges.nothing()
    if instance.settings.source is not None:
        parts["is_source"], parts["is_sink"] = graph.terminals(instance.settings)
    shapes = judge.witness_shapes(instance.settings)
    parts |= {name: witness[name] for name in shapes}
    g, fields = DiagramGraph(graph), {name: OnDiagrams.of(part) for name, part in parts.items()}
    result = Result(
        Verdict.REFUTED,
        instance.problem,
        instance,
        ImplicitAnswer(instance, answer),
        witness={name: witness[name] for name in shapes},
        checked_by=("diagrams",),
    )
    conditions = [*judge.feasible(g, fields), *judge.optimal(g, fields, instance.settings)]
    for condition in conditions:
        if (codes := g.counterexample(condition)) is not None:
            place = f"node {codes[0]}" if len(codes) == 1 else codes
            return replace(result, reason=f"the condition {condition.name} fails at {place}")
    cut = witness.get("cut")
    return replace(
        result,
        verdict=Verdict.CERTIFIED,
        answer=ImplicitAnswer(
            instance, answer, cut & graph.left if isinstance(cut, Relation) else None
        ),
        value=Fraction(judge.value(g, fields).table.at(), judge.value_divisor),
        conditions=tuple(condition.name for condition in conditions),
        details=judge.implicit_details(graph, answer),
    )


def solve(instance: ImplicitGraph, method: str, options: Options) -> Implicit:
    require_one_of("method for an implicit graph", method, ("symbolic", "all"))
    if options.prover == "z3":
        raise InputError("z3 needs the edges listed; expand the graph, or leave out --prover z3")
    announce("solving on diagrams")
    start = perf_counter()
    found = symbolic_judge(instance.problem).solve_diagrams(
        instance.graph, instance.settings, options
    )
    seconds = perf_counter() - start
    announce("checking")
    result = judged(instance, found.answer, found.witness)
    if not result:
        reason = f"refimpl's own symbolic answer failed its check: {result.reason}"
        result = replace(result, verdict=Verdict.UNKNOWN, reason=reason, checked_by=())
    return replace(
        result, runs=(Run("symbolic", result.verdict, result.value, seconds, found.statistics),)
    )


def beside(best: Implicit, answer: Diagram) -> Implicit:
    """One optimal answer's witness fits every other optimal answer, and no other answer."""
    witness = {
        name: part for name, part in best.witness.items() if isinstance(part, Relation | Table)
    }
    result = judged(best.instance, answer, witness)
    return result if result else replace(result, optimum=best.value, better=best.answer)


def check(instance: ImplicitGraph, formula: object, options: Options) -> Implicit:
    space = instance.graph.space
    answer: Diagram
    if isinstance(formula, ImplicitAnswer) and formula.instance is instance:
        answer = formula.diagram
    elif not callable(formula):
        raise InputError("an answer for an implicit graph is a formula over two codes")
    elif "flow" in instance.kind.answer_parts:
        answer = table_of(formula, space, x, y)
    else:
        pairs = relation_of(formula, space, x, y)
        answer = pairs if instance.kind.directed else from_lower_end(pairs)
    best = solve(instance, "symbolic", options)
    return beside(best, answer) if best else best
