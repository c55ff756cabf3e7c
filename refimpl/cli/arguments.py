"""The flags that several commands share. Nothing heavy is imported here."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from refimpl.problems.errors import InputError

PROBLEMS = "assignment, matching, semi-matching, max-flow, maximal-matching or cut-tree"

Problem = Annotated[str, Argument(metavar="PROBLEM", help=f"{PROBLEMS}.", show_default=False)]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
Minimize = Annotated[bool, Option("--minimize", help="assignment: seek the least weight.")]
AnySize = Annotated[bool, Option("--any-size", help="assignment: any number of pairs will do.")]
Source = Annotated[str | None, Option("--source", metavar="NODE", help="max-flow: the source.")]
Sink = Annotated[str | None, Option("--sink", metavar="NODE", help="max-flow: the sink.")]
Format = Annotated[
    str | None,
    Option(
        "--format",
        metavar="NAME",
        help="edges, matrix, labelled-matrix, json, csv, or-library, dimacs, matrix-market, gml, "
        "graphml or metis. Needed only where the content leaves a doubt.",
    ),
]
Weight = Annotated[
    str | None, Option("--weight", metavar="KEY", help="The column or attribute with the weights.")
]
Zeros = Annotated[
    str | None, Option("--zeros", metavar="edge|absent", help="What a 0 in a matrix means.")
]
DecimalMark = Annotated[
    str | None, Option("--decimal", metavar="point|comma", help="The decimal mark in a table.")
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="For text that is not Unicode.")
]
Sheet = Annotated[str | None, Option("--sheet", metavar="NAME", help="The sheet of a workbook.")]
Prover = Annotated[
    str,
    Option(
        "--prover",
        metavar="auto|z3|exact",
        help="The exact checker always runs; auto adds z3 on small instances.",
    ),
]
Timeout = Annotated[
    float | None, Option("--timeout", metavar="SECONDS", help="Give up after this long: unknown.")
]
MaxMemory = Annotated[
    str | None, Option("--max-memory", metavar="SIZE", help="Give up past, say, 500M or 4G.")
]
Certificate = Annotated[
    Path | None, Option("-o", "--output", metavar="CERTIFICATE", help="Save the result.")
]
Smt2 = Annotated[Path | None, Option("--smt2", metavar="FILE", help="Save the z3 query.")]
Html = Annotated[Path | None, Option("--html", metavar="FILE", help="Save a page with pictures.")]
Seed = Annotated[int, Option("--seed", metavar="N", help="The same seed gives the same run.")]
Jobs = Annotated[
    int | None, Option("--jobs", metavar="N", min=0, help="Processes; 0 means one per core.")
]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]


@dataclass(frozen=True)
class Reading:
    problem: str
    file: str
    settings: dict[str, Any]
    hints: tuple[str | None, ...]  # in the order of `Hints`


@dataclass(frozen=True)
class Reporting:
    as_json: bool
    certificate: Path | None = None
    smt2: Path | None = None
    html: Path | None = None
    junit: Path | None = None
    dot: Path | None = None
    trace: bool = False
    between: tuple[str, str] | None = None

    @property
    def files(self) -> list[Path | None]:
        return [self.certificate, self.smt2, self.html, self.junit, self.dot]


def seconds(timeout: float | None) -> float | None:
    if timeout is not None and not timeout > 0:
        raise InputError("--timeout must be a positive number of seconds")
    return timeout


def size_in_bytes(size: str | None) -> int | None:
    """A bare number is in MiB."""
    if size is None:
        return None
    found = re.fullmatch(r"(\d{1,12}(?:\.\d+)?)\s*(?:([kmgt])(?:i?b)?)?", size.strip().lower())
    if not found:
        raise InputError(f"--max-memory {size!r} is not a size such as 500M or 4G")
    return int(float(found[1]) * 1024 ** (1 + "kmgt".index(found[2] or "m")))
