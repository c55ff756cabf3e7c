"""The work behind `solve`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from refimpl.certify import implicit, solving
from refimpl.certify.options import Options
from refimpl.cli.commands.solve import Solve
from refimpl.cli.outcome import Outcome
from refimpl.cli.work.judging import read, report
from refimpl.conditions.registry import criteria_of
from refimpl.families import family
from refimpl.kernel.result import Result, Verdict
from refimpl.kernel.verdicts import Listed
from refimpl.papers.errata import PRINTED
from refimpl.papers.steps import watched
from refimpl.problems.answers import claim_of, used_edges
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.progress import announce
from refimpl.relations.codec import Encoder
from refimpl.relations.graph import encode
from refimpl.relations.implicit_graph import ImplicitGraph
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y
from refimpl.report.traces import Trace, dot

_ON_DIAGRAMS = ("symbolic", "symbolic-scaled")


def solve(asked: Solve) -> Outcome:
    options = Options(
        asked.shared.prover, priority=asked.priority, reading=tuple(asked.reading or ())
    )
    if asked.file is None:
        return _solve_family(asked.family or "", options, asked)
    instance, origin = read(asked.problem, asked.file, asked.shared)
    return _solve_listed(instance, asked.method or "explicit", options, origin, asked)


def _solve_listed(
    instance: Instance, method: str, options: Options, origin: str, asked: Solve
) -> Outcome:
    if asked.trace and method not in (*_ON_DIAGRAMS, "heuristic", "all"):
        raise InputError("--trace follows a paper's algorithm; add --method symbolic or heuristic")
    solver = partial(solving.solve, instance, method, skip=asked.skip or ())
    return _run(solver, instance, options, origin, asked)


def _run(
    solver: Callable[[Options], Result[Any, Any]],
    instance: Instance | ImplicitGraph,
    options: Options,
    origin: str,
    asked: Solve,
) -> Outcome:
    if not asked.trace:
        return _report(solver(options), origin, asked)
    with watched(trace := Trace(instance, options.errata)):
        result = solver(options)
    return _report(result, origin, asked, trace.lines())


def _solve_family(name: str, options: Options, asked: Solve) -> Outcome:
    flags = Settings(**vars(asked.shared.settings))
    kind = criteria_of(asked.problem).kind
    announce("building the graph")
    graph = family(name)
    if graph.kind is not kind:
        raise InputError(f"{name} is a family for {graph.problem}, not for {kind.problem}")
    kind.require_settings(flags)
    if flags.source or flags.sink:
        raise InputError("a family has its own source and sink")
    settings = replace(flags, source=graph.settings.source, sink=graph.settings.sink)
    graph = ImplicitGraph(kind, graph.graph, settings, graph.name)
    is_formulation = any(PRINTED[erratum].replaces is None for erratum in options.errata)
    needs_edges = options.prover == "z3" or asked.shared.smt2 or asked.dot or is_formulation
    method = asked.method or "symbolic"
    if method in _ON_DIAGRAMS and not needs_edges:
        return _run(partial(implicit.solve, graph, method), graph, options, name, asked)
    with located(f"these options need {name} listed edge by edge"):
        listed = graph.expand()
    return _solve_listed(listed, method, options, name, asked)


def _report(
    result: Result[Any, Any], origin: str, asked: Solve, trace: Sequence[str] = ()
) -> Outcome:
    decided = result.verdict is not Verdict.UNKNOWN
    if asked.between and decided:
        value, side = result.min_cut(*asked.between)
        cut = {"between": list(asked.between), "value": value, "side": side}
        result = replace(result, details=result.details | {"minimum_cut": cut})
    outcome = report(result, origin, asked.shared, trace, as_json=asked.as_json)
    if asked.dot and decided:
        outcome.files[asked.dot] = _diagrams(result)
    return outcome


def _diagrams(result: Listed) -> str:
    instance = result.instance
    graph = encode(instance.graph, len(instance.left), len(instance.right))
    used = used_edges(claim_of(instance, result.answer))
    answer = Encoder(graph.space, {x: used.tails, y: used.heads}).relation()
    weights: dict[str, Relation | Table] = {"weight": graph.weights} if instance.weighted else {}
    return dot(instance, {"edges": graph.edges, **weights, "answer": answer})
