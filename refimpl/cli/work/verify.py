"""The work behind `verify`."""

from refimpl.cli.commands.verify import Verify
from refimpl.cli.outcome import Outcome
from refimpl.cli.work.results import outcome_of
from refimpl.formats.certificates import verify_file
from refimpl.problems.progress import announce


def verify(asked: Verify) -> Outcome:
    announce("verifying")
    return outcome_of(verify_file(asked.certificate), asked.certificate, as_json=asked.as_json)
