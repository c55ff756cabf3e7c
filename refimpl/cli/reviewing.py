"""The work behind `review`."""

from pathlib import Path

from refimpl.cli.arguments import Reporting
from refimpl.cli.outcome import FAULT, OK, Outcome
from refimpl.formats import json_text
from refimpl.formats.source import Source
from refimpl.problems.errors import InputError, located
from refimpl.report import reviews
from refimpl.review import papers


def review(algorithm: str | None, theorems: str | None, reporting: Reporting) -> Outcome:
    evidence = {}
    if theorems is not None:
        source = Source.open(theorems)
        with located(source.name):
            evidence = json_text.loads(source.text)
            if not isinstance(evidence, dict) or set(evidence) != {"theorems", "tests"}:
                raise InputError("this is not what `python -m proofs --json` prints")
    found = papers.review(algorithm)
    files: dict[Path, str | bytes] = {}
    if reporting.html:
        files[reporting.html] = reviews.page(found, evidence)
    text = json_text.dumps(reviews.document(found)) if reporting.as_json else reviews.render(found)
    reproduced = all(finding.replay.reproduced for finding in reviews.findings_of(found))
    return Outcome(OK if reproduced else FAULT, text, files)
