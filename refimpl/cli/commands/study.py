"""The flags of `study`."""

from dataclasses import dataclass
from typing import Annotated

from typer import Argument, Option

from refimpl.cli.arguments import Jobs, Scheduler, Seed
from refimpl.cli.command import AsJson, Command, Timeout
from refimpl.cli.outcome import Outcome
from refimpl.cli.supervisor import Limits


@dataclass(frozen=True, kw_only=True)
class Study(Command):
    """Repeat a paper's experiment, and set its claims beside what is measured."""

    name: Annotated[
        str,
        Argument(
            metavar="NAME",
            help="weighted-matching, semi-matching, max-flow, maximal-matching or cut-tree.",
        ),
    ]
    full: Annotated[bool, Option("--full", help="Run at the paper's size, which is slow.")] = False
    seed: Seed = 0
    jobs: Jobs = None
    scheduler: Scheduler = None
    timeout: Timeout = None
    folder: Annotated[
        str | None,
        Option("-o", "--output", metavar="FOLDER", help="Save CSV files and plots here."),
    ] = None
    as_json: AsJson = False

    def limits(self) -> Limits:
        return Limits(self.timeout)

    def work(self) -> Outcome:
        from refimpl.cli.work.study import study  # noqa: PLC0415

        return study(self)
