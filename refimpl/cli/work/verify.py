"""The work behind `verify`."""

from refimpl.cli.commands.verify import Verify
from refimpl.cli.outcome import Outcome
from refimpl.cli.work.results import outcome_of
from refimpl.kernel import verifying
from refimpl.problems.progress import announce


def verify(asked: Verify) -> Outcome:
    announce("verifying")
    result = verifying.verify(asked.certificate, tolerance=asked.tolerance)
    return outcome_of(result, asked.certificate, as_json=asked.as_json)
