"""The work behind `review`."""

from pathlib import Path

from refimpl.cli.commands.review import Review
from refimpl.cli.files import require_writable
from refimpl.cli.outcome import FAULT, OK, Files, Outcome
from refimpl.kernel import json_text
from refimpl.kernel.source import Source
from refimpl.problems.errors import InputError, located
from refimpl.problems.progress import announce
from refimpl.report import reviews
from refimpl.review import papers, vectors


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
    if asked.vectors is not None:
        files |= _vector_files(Path(asked.vectors), found, asked)
    text = json_text.dumps(reviews.document(found)) if asked.as_json else reviews.render(found)
    if asked.vectors is not None and not asked.as_json:
        text += f"\nSaved each clause's vectors in {Path(asked.vectors)}"
    reproduced = all(finding.replay.reproduced for finding in reviews.findings_of(found))
    return Outcome(OK if reproduced else FAULT, text, files)


def _vector_files(folder: Path, found: list[papers.Review], asked: Review) -> Files:
    announce("recording vectors")
    files: Files = {
        folder / f"{clause}.json": vectors.as_json(document)
        for each in found
        for clause, document in vectors.vectors(each).items()
    }
    if folder.is_dir():
        require_writable([asked.html, *map(str, files)], [asked.theorems])
    return files
