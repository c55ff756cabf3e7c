"""The work behind `audit`."""

import hashlib
from dataclasses import asdict
from pathlib import Path
from typing import TypeVar

from refimpl.audit import campaign
from refimpl.audit.campaign import Audit, Plan
from refimpl.audit.promises import OBJECTIVES, Promises
from refimpl.audit.solver_spec import SolverSpec
from refimpl.cli.commands import audit as flags
from refimpl.cli.files import folder_named
from refimpl.cli.outcome import FAULT, OK, Files, Outcome
from refimpl.formats.answers.request import AnswerHints
from refimpl.formats.instances import read_instance
from refimpl.formats.request import Hints
from refimpl.kernel import json_text
from refimpl.kernel.documents import instance_document
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import as_written
from refimpl.report import audits

T = TypeVar("T")


def audit(asked: flags.Audit) -> Outcome:
    folder = folder_named(asked.save)
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    plan = _plan(asked)
    files: Files = {}
    saved: dict[str, Path] = {}
    if asked.replay is None:
        found = campaign.run(plan, _given_or(asked.jobs, 1), asked.scheduler)
        saved, files = _instance_files(found, folder)
    else:
        found = campaign.replay(
            plan, read_instance(asked.problem, asked.replay, Settings(), Hints())
        )
    if asked.html:
        files[asked.html] = audits.page(found)
    if asked.junit:
        files[asked.junit] = audits.junit(found)
    text = (
        json_text.dumps(audits.document(found, saved))
        if asked.as_json
        else audits.render(found, saved)
    )
    return Outcome(FAULT if found.faults else OK, text, files)


def _plan(asked: flags.Audit) -> Plan:
    with located("--tolerance"):
        tolerance = None if asked.tolerance is None else as_written(asked.tolerance)
    answers = AnswerHints(asked.told.answer_shape, asked.told.answer_base)
    promised = asdict(asked.promised)
    promised["objectives"] = tuple(asked.promised.objectives or OBJECTIVES)
    return Plan(
        asked.problem,
        SolverSpec(asked.solver, asked.command, asked.adapter, answers),
        Promises(**promised),
        profiles=tuple(asked.profile or ()),
        seed=asked.seed,
        cases=_given_or(asked.cases, Plan.cases),
        size=_given_or(asked.size, Plan.size),
        exhaustive=asked.exhaustive,
        case_seconds=_given_or(asked.case_timeout, Plan.case_seconds),
        tolerance=_given_or(tolerance, Plan.tolerance),
    )


def _given_or(given: T | None, default: T) -> T:
    return default if given is None else given


def _instance_files(found: Audit, folder: Path) -> tuple[dict[str, Path], Files]:
    """A file is named after its content, so no earlier finding is ever written over."""
    saved: dict[str, Path] = {}
    files: Files = {}
    for name, fault in found.faults:
        text = json_text.dumps(instance_document(fault.instance))
        digest = hashlib.sha256(text.encode()).hexdigest()[:8]
        saved[name] = folder / f"refimpl-{found.plan.problem}-{digest}.json"
        files[saved[name]] = text
    return saved, files
