"""The work behind `check`."""

from dataclasses import replace

from refimpl.certify.certifier import Certifier
from refimpl.certify.options import Options
from refimpl.cli.commands.check import Check
from refimpl.cli.outcome import Outcome
from refimpl.cli.work.judging import read, report
from refimpl.formats.answers.files import read_answer
from refimpl.formats.answers.request import AnswerHints
from refimpl.formats.request import Hints
from refimpl.problems.errors import located
from refimpl.problems.numbers import as_written
from refimpl.problems.progress import announce


def check(asked: Check) -> Outcome:
    with located("--tolerance"):
        allowed = None if asked.tolerance is None else as_written(asked.tolerance)
    options = Options(asked.shared.prover, tolerance=allowed)
    instance, origin = read(asked.problem, asked.file, asked.shared)
    hints = AnswerHints(asked.told.answer_shape, asked.told.answer_base, allowed)
    claimed = read_answer(instance, asked.answer, Hints(**vars(asked.shared.hints)), hints)
    announce("checking")
    result = replace(Certifier(instance, options).check(claimed.answer), answer_notes=claimed.notes)
    return report(result, origin, asked.shared, as_json=asked.as_json)
