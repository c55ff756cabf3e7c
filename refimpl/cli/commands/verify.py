"""The flags of `verify`."""

from dataclasses import dataclass
from typing import Annotated

from typer import Argument, Option

from refimpl.cli.command import AsJson, Command, MaxMemory, Timeout
from refimpl.cli.outcome import Outcome
from refimpl.cli.supervisor import Limits


@dataclass(frozen=True, kw_only=True)
class Verify(Command):
    """Check the proof in a saved certificate, without solving anything."""

    certificate: Annotated[str, Argument(metavar="CERTIFICATE", help="A result saved with -o.")]
    tolerance: Annotated[
        str | None,
        Option("--tolerance", metavar="T", help="Accept no tolerance above T; 0 means exact."),
    ] = None
    timeout: Timeout = None
    max_memory: MaxMemory = None
    as_json: AsJson = False

    def limits(self) -> Limits:
        return Limits(self.timeout, self.max_memory)

    def work(self) -> Outcome:
        from refimpl.cli.work.verify import verify  # noqa: PLC0415

        return verify(self)
