"""The work behind `solve`, `check` and `verify`."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from refimpl.certify import implicit, solving
from refimpl.certify.judge import used_edges
from refimpl.certify.options import Options
from refimpl.certify.registry import judge_of
from refimpl.certify.result import Result, Verdict
from refimpl.certify.verdicts import Hearing, Listed
from refimpl.cli.arguments import AnswerFlags, Reporting
from refimpl.cli.instance_flags import InstanceFile
from refimpl.cli.outcome import FAULT, OK, UNKNOWN, Outcome
from refimpl.families import family
from refimpl.formats import json_text
from refimpl.formats.answers.files import read_answer
from refimpl.formats.answers.request import AnswerHints
from refimpl.formats.certificates import result_document, verify_file
from refimpl.formats.instances import read_instance
from refimpl.formats.request import Hints
from refimpl.papers.steps import watched
from refimpl.problems.answers import claim_of
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.numbers import as_written
from refimpl.problems.progress import announce
from refimpl.relations.codec import Encoder
from refimpl.relations.graph import encode
from refimpl.relations.relation import Relation
from refimpl.relations.table import Table
from refimpl.relations.variables import x, y
from refimpl.report import terminal
from refimpl.report.traces import Trace, dot

_STATUS = {Verdict.CERTIFIED: OK, Verdict.REFUTED: FAULT, Verdict.UNKNOWN: UNKNOWN}


def solve(
    given: InstanceFile, method: str | None, choices: dict[str, Any], reporting: Reporting
) -> Outcome:
    options = Options(**choices)
    instance, origin = _read(given)
    return _solve_listed(instance, method or "explicit", options, origin, reporting)


def _solve_listed(
    instance: Instance, method: str, options: Options, origin: str, reporting: Reporting
) -> Outcome:
    if not reporting.trace:
        return _report(solving.solve(instance, method, options), origin, reporting)
    if method not in ("symbolic", "heuristic", "all"):
        raise InputError("--trace follows a paper's algorithm; add --method symbolic or heuristic")
    with watched(trace := Trace(instance)):
        result = solving.solve(instance, method, options)
    return _report(result, origin, reporting, trace.lines)


def solve_family(
    given: InstanceFile, method: str | None, choices: dict[str, Any], reporting: Reporting
) -> Outcome:
    options, flags = Options(**choices), Settings(**vars(given.settings))
    kind = judge_of(given.problem).kind
    announce("building the graph")
    graph = family(given.file)
    if graph.kind is not kind:
        raise InputError(f"{given.file} is a family for {graph.problem}, not for {kind.problem}")
    kind.require_settings(flags)
    if flags.source or flags.sink:
        raise InputError("a family has its own source and sink")
    graph.settings = replace(graph.settings, minimize=flags.minimize, any_size=flags.any_size)
    needs_edges = options.prover == "z3" or reporting.smt2 or reporting.trace or reporting.dot
    if method in (None, "symbolic") and not needs_edges:
        return _report(implicit.solve(graph, "symbolic", options), given.file, reporting)
    with located(f"these options need {given.file} listed edge by edge"):
        listed = graph.expand()
    return _solve_listed(listed, method or "symbolic", options, given.file, reporting)


def check(
    given: InstanceFile,
    answer_file: str,
    told: AnswerFlags,
    prover: str,
    tolerance: str | None,
    reporting: Reporting,
) -> Outcome:
    with located("--tolerance"):
        allowed = None if tolerance is None else as_written(tolerance)
    options = Options(prover, tolerance=allowed)
    instance, origin = _read(given)
    hints = AnswerHints(told.answer_shape, told.answer_base, allowed)
    claimed = read_answer(instance, answer_file, Hints(**vars(given.hints)), hints)
    announce("checking")
    result = Hearing(instance, options).check(claimed.answer)
    return _report(replace(result, answer_notes=claimed.notes), origin, reporting)


def verify(file: str, reporting: Reporting) -> Outcome:
    announce("verifying")
    return _report(verify_file(file), file, reporting)


def _read(given: InstanceFile) -> tuple[Instance, str]:
    announce("reading")
    flags, hints = Settings(**vars(given.settings)), Hints(**vars(given.hints))
    instance = read_instance(given.problem, given.file, flags, hints)
    return instance, instance.notes.summary() or ""


def _report(
    result: Result[Any, Any], origin: str, reporting: Reporting, trace: Sequence[str] = ()
) -> Outcome:
    announce("writing")
    if reporting.between and result.verdict is not Verdict.UNKNOWN:
        value, side = result.min_cut(*reporting.between)
        cut = {"between": list(reporting.between), "value": value, "side": side}
        result = replace(result, details=result.details | {"minimum_cut": cut})
    files: dict[Path, str | bytes] = {}
    outcome = Outcome(
        _STATUS[result.verdict], "\n".join([*trace, terminal.render(result, origin)]), files
    )
    decided = result.verdict is not Verdict.UNKNOWN
    if reporting.as_json or reporting.certificate:
        extras = {"read": origin, "echo": asdict(result.echo)} | ({"trace": trace} if trace else {})
        text = json_text.dumps({**result_document(result), **extras})
        if reporting.certificate and decided:
            files[reporting.certificate] = text
        if reporting.as_json:
            outcome = replace(outcome, text=text)
    if reporting.smt2 and decided:
        files[reporting.smt2] = _query(result)
    if reporting.html:
        from refimpl.report import html  # noqa: PLC0415  # jinja2 would slow every other run

        files[reporting.html] = html.result_page(result, origin, list(trace))
    if reporting.dot and decided:
        files[reporting.dot] = _diagrams(result)
    return outcome


def _diagrams(result: Listed) -> str:
    instance = result.instance
    graph = encode(instance.graph, len(instance.left), len(instance.right))
    used = used_edges(claim_of(instance, result.answer))
    answer = Encoder(graph.space, {x: used.tails, y: used.heads}).relation()
    weights: dict[str, Relation | Table] = {"weight": graph.weights} if instance.weighted else {}
    return dot(instance, {"edges": graph.edges, **weights, "answer": answer})


def _query(result: Result[Any, Any]) -> str:
    hearing = Hearing(result.instance, Options())
    with located("--smt2 has no query to write"):
        claim = hearing.complete(claim_of(result.instance, result.answer))
    return hearing.judge.trial(result.instance, claim).query()
