"""Solving and checking on implicit graphs."""

from dataclasses import replace
from functools import partial
from time import perf_counter

from refimpl.certify import readings
from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.certify.stages import stage
from refimpl.certify.symbolic import SymbolicProposer
from refimpl.kernel import implicit as kernel
from refimpl.kernel.implicit import Implicit
from refimpl.kernel.result import Run, undecided
from refimpl.problems.errors import InputError, UndecidedError, require_one_of
from refimpl.problems.progress import announce
from refimpl.relations.formulas import relation_of, table_of
from refimpl.relations.implicit_answer import ImplicitAnswer
from refimpl.relations.implicit_graph import ImplicitGraph, from_lower_end
from refimpl.relations.table import Diagram
from refimpl.relations.variables import x, y


def solve(instance: ImplicitGraph, method: str, options: Options) -> Implicit:
    proposer = proposer_of(instance.problem)
    assert isinstance(proposer, SymbolicProposer), "only these problems have implicit graphs"
    require_one_of("method for an implicit graph", method, (*proposer.algorithms(), "all"))
    method = "symbolic" if method == "all" else method
    if options.prover == "z3":
        raise InputError("z3 needs the edges listed; expand the graph, or leave out --prover z3")
    if options.errata:
        return readings.solve_implicit(instance, options, partial(solve, instance, method))
    start = perf_counter()
    with stage("solving on diagrams"):
        found = proposer.solve_diagrams(instance.graph, instance.settings, options, method)
    seconds = perf_counter() - start
    announce("checking")
    try:
        result = kernel.prove(instance, found.answer, found.witness)
    except UndecidedError as error:
        result = str(error)
    if isinstance(result, str):
        nothing = ImplicitAnswer(instance, instance.graph.edges.nothing())
        reason = f"refimpl's own {method} answer failed its check: {result}"
        result = undecided(instance, nothing, reason)
    run = Run(method, result.verdict, result.value, seconds, found.statistics)
    return replace(result, runs=(run,))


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
    return kernel.judge(solve(instance, "symbolic", options), answer)
