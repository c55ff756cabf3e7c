"""The flags of `check`."""

from dataclasses import dataclass
from typing import Annotated

from typer import Argument, Option

from refimpl.cli.arguments import AnswerFlags, Problem
from refimpl.cli.command import AsJson, Command
from refimpl.cli.commands.judging import JudgingFlags
from refimpl.cli.outcome import Outcome
from refimpl.cli.supervisor import Limits


@dataclass(frozen=True, kw_only=True)
class Check(Command):
    """Judge someone else's answer: certify it, or show a better one."""

    problem: Problem
    file: Annotated[str, Argument(metavar="FILE", help="The graph; - is standard input.")]
    answer: Annotated[str, Argument(metavar="ANSWER", help="JSON, a table or a DIMACS solution.")]
    tolerance: Annotated[
        str | None,
        Option("--tolerance", metavar="T", help="Accept an error of up to T times the optimum."),
    ] = None
    told: AnswerFlags
    shared: JudgingFlags
    as_json: AsJson = False

    def prepare(self) -> int:
        return self.shared.prepare([self.file, self.answer], as_json=self.as_json)

    def limits(self) -> Limits:
        return Limits(self.shared.timeout, self.shared.max_memory)

    def work(self) -> Outcome:
        from refimpl.cli.work.check import check  # noqa: PLC0415

        return check(self)
