"""A result as a command's outcome."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from refimpl.cli.outcome import FAULT, OK, UNKNOWN, Outcome
from refimpl.kernel import json_text
from refimpl.kernel.result import Result, Verdict
from refimpl.problems.progress import announce

_STATUS = {Verdict.CERTIFIED: OK, Verdict.REFUTED: FAULT, Verdict.UNKNOWN: UNKNOWN}


def outcome_of(
    result: Result[Any, Any], origin: str, trace: Sequence[str] = (), *, as_json: bool
) -> Outcome:
    announce("writing")
    if as_json:
        return Outcome(_STATUS[result.verdict], result_json(result, origin, trace))
    from refimpl.report import terminal  # noqa: PLC0415  # `verify` loads only what it uses

    return Outcome(
        _STATUS[result.verdict], terminal.render(result, origin), preamble="\n".join(trace)
    )


def result_json(result: Result[Any, Any], origin: str, trace: Sequence[str]) -> str:
    from refimpl.kernel.certificates import result_document  # noqa: PLC0415

    extras = {"read": origin, "echo": asdict(result.echo)} | ({"trace": trace} if trace else {})
    return json_text.dumps({**result_document(result), **extras})
