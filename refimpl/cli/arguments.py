"""The flags that several commands share. Nothing heavy is imported here."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from refimpl.problems.errors import InputError

PROBLEMS = "assignment, matching, semi-matching, max-flow, maximal-matching or cut-tree"

Problem = Annotated[str, Argument(metavar="PROBLEM", help=f"{PROBLEMS}.", show_default=False)]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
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
        Option("--answer-base", metavar="0|1|names", help="Where the answer starts counting."),
    ] = None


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


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """A parameter whose type is a dataclass stands for that class's fields, each a flag."""
    groups: dict[str, Any] = {}
    flags = []
    for parameter in inspect.signature(command).parameters.values():
        members = [parameter]
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[parameter.name] = parameter.annotation
            members = list(inspect.signature(parameter.annotation).parameters.values())
        flags += [member.replace(kind=member.KEYWORD_ONLY) for member in members]

    @wraps(command)
    def grouped(**given: object) -> None:
        for name, group in groups.items():
            given[name] = group(**{field.name: given.pop(field.name) for field in fields(group)})
        command(**given)

    grouped.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
    grouped.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return grouped


def text_flag(name: str, metavar: str, about: str) -> Any:
    return Option(name, metavar=metavar, help=about)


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
