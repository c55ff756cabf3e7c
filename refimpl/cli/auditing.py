"""The work behind `audit`."""

import hashlib
from pathlib import Path
from typing import Any

from refimpl.audit import campaign
from refimpl.audit.campaign import Audit, Plan
from refimpl.audit.promises import OBJECTIVES, Promises
from refimpl.audit.solver_spec import SolverSpec
from refimpl.cli.arguments import AnswerFlags, Reporting
from refimpl.cli.outcome import FAULT, OK, Outcome
from refimpl.formats import json_text
from refimpl.formats.answers.request import AnswerHints
from refimpl.formats.documents import instance_document
from refimpl.formats.instances import read_instance
from refimpl.formats.request import Hints
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import as_written
from refimpl.report import audits


def audit(
    problem: str,
    solver: tuple[str | None, str | None, str | None],
    told: AnswerFlags,
    promised: dict[str, Any],
    choices: dict[str, Any],
    where: tuple[int, str | None],
    replay: str | None,
    folder: Path,
    reporting: Reporting,
) -> Outcome:
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    if choices["tolerance"] is not None:
        with located("--tolerance"):
            choices["tolerance"] = as_written(choices["tolerance"])
    promised["objectives"] = promised["objectives"] or tuple(OBJECTIVES)
    given = {name: choice for name, choice in choices.items() if choice is not None}
    plan = Plan(
        problem,
        SolverSpec(*solver, AnswerHints(told.answer_shape, told.answer_base)),
        Promises(**promised),
        **given,
    )
    files: dict[Path, str | bytes] = {}
    saved: dict[str, Path] = {}
    if replay is None:
        found = campaign.run(plan, *where)
        saved, files = _instance_files(found, folder)
    else:
        found = campaign.replay(plan, read_instance(problem, replay, Settings(), Hints()))
    if reporting.html:
        files[reporting.html] = audits.page(found)
    if reporting.junit:
        files[reporting.junit] = audits.junit(found)
    text = (
        json_text.dumps(audits.document(found, saved))
        if reporting.as_json
        else audits.render(found, saved)
    )
    return Outcome(FAULT if found.faults else OK, text, files)


def _instance_files(found: Audit, folder: Path) -> tuple[dict[str, Path], dict[Path, str | bytes]]:
    """A file is named after its content, so no earlier finding is ever written over."""
    saved: dict[str, Path] = {}
    files: dict[Path, str | bytes] = {}
    for name, fault in found.faults:
        text = json_text.dumps(instance_document(fault.instance))
        digest = hashlib.sha256(text.encode()).hexdigest()[:8]
        saved[name] = folder / f"refimpl-{found.plan.problem}-{digest}.json"
        files[saved[name]] = text
    return saved, files
