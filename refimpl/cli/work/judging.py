"""The work that `solve` and `check` share."""

from collections.abc import Sequence
from typing import Any

from refimpl.certify import confirming
from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.cli.commands.judging import JudgingFlags
from refimpl.cli.outcome import Outcome
from refimpl.cli.work.results import outcome_of, result_json
from refimpl.formats.instances import read_instance
from refimpl.formats.request import Hints
from refimpl.kernel.result import Result, Verdict
from refimpl.kernel.verdicts import Candidate
from refimpl.problems.answers import claim_of
from refimpl.problems.errors import located
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.progress import announce
from refimpl.streams import STDOUT
from refimpl.writing import descriptor_of


def read(problem: str, file: str, flags: JudgingFlags) -> tuple[Instance, str]:
    announce("reading")
    settings, hints = Settings(**vars(flags.settings)), Hints(**vars(flags.hints))
    instance = read_instance(problem, file, settings, hints)
    return instance, instance.notes.summary() or ""


def report(
    result: Result[Any, Any],
    origin: str,
    flags: JudgingFlags,
    trace: Sequence[str] = (),
    *,
    as_json: bool,
) -> Outcome:
    outcome = outcome_of(result, origin, trace, as_json=as_json)
    decided = result.verdict is not Verdict.UNKNOWN
    printed = as_json and descriptor_of(flags.certificate or "-") == STDOUT
    if flags.certificate and decided and not printed:
        text = outcome.text if as_json else result_json(result, origin, trace)
        outcome.files[flags.certificate] = text
    if flags.smt2 and decided:
        outcome.files[flags.smt2] = _query(result)
    if flags.html:
        from refimpl.report import html  # noqa: PLC0415  # jinja2 would slow every other run

        outcome.files[flags.html] = html.result_page(result, origin, list(trace))
    return outcome


def _query(result: Result[Any, Any]) -> str:
    certifier = Certifier(result.instance, Options())
    with located("--smt2 has no query to write"):
        claim = certifier.completed(claim_of(result.instance, result.answer))
    statement = Candidate(result.instance, claim).statement
    return confirming.query(statement, confirming.shape_of(result)).text()
