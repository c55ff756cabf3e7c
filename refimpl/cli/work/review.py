"""The work behind `review`."""

from refimpl.cli.commands.review import Review
from refimpl.cli.outcome import FAULT, OK, Files, Outcome
from refimpl.kernel import json_text
from refimpl.kernel.source import Source
from refimpl.problems.errors import InputError, located
from refimpl.report import reviews
from refimpl.review import papers


def review(asked: Review) -> Outcome:
    evidence = {}
    if asked.theorems is not None:
        source = Source.open(asked.theorems)
        with located(source.name):
            evidence = json_text.loads(source.text)
            if not isinstance(evidence, dict) or not {"theorems", "tests"} <= set(evidence):
                raise InputError("this is not what `python -m proofs --json` prints")
    found = papers.review(asked.algorithm)
    files: Files = {}
    if asked.html:
        files[asked.html] = reviews.page(found, evidence)
    text = json_text.dumps(reviews.document(found)) if asked.as_json else reviews.render(found)
    reproduced = all(finding.replay.reproduced for finding in reviews.findings_of(found))
    return Outcome(OK if reproduced else FAULT, text, files)
