"""The flags that several commands share. Nothing heavy is imported here."""

from dataclasses import dataclass
from typing import Annotated, Any

from typer import Argument, Option

PROBLEMS = (
    "assignment, matching, semi-matching, max-flow, maximal-matching, general-matching, "
    "cut-tree or min-cost-flow"
)

Problem = Annotated[str, Argument(metavar="PROBLEM", help=f"{PROBLEMS}.", show_default=False)]
Html = Annotated[str | None, Option("--html", metavar="FILE", help="Save a page with pictures.")]
Seed = Annotated[int, Option("--seed", metavar="N", help="The same seed gives the same run.")]
Jobs = Annotated[
    int | None, Option("--jobs", metavar="N", min=0, help="Use N processes; 0 means all cores.")
]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]


@dataclass(frozen=True)
class AnswerFlags:
    answer_shape: Annotated[
        str | None,
        Option(
            "--answer-shape",
            metavar="NAME",
            help="How to read an answer that has two meanings: pairs, rows-and-columns, "
            "mates-both-ways, column-per-row, row-per-column, matrix, ...",
        ),
    ] = None
    answer_base: Annotated[
        str | None,
        Option(
            "--answer-base",
            metavar="0|1|names",
            help="Whether nodes count from 0 or 1, or are names.",
        ),
    ] = None


def text_flag(name: str, metavar: str, about: str) -> Any:
    return Option(name, metavar=metavar, help=about)
