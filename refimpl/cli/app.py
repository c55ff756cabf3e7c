"""The commands. Each imports its work only when it runs, so that `--help` is quick."""

import importlib
import io
import os
import sys
from functools import partial
from typing import Annotated, NoReturn

import typer
from typer import Argument, Option

import refimpl
from refimpl.cli import arguments as flag
from refimpl.cli.arguments import Reading, Reporting
from refimpl.cli.outcome import BAD_INPUT, Outcome, deliver, printable, unknown
from refimpl.cli.supervisor import Limits, Progress, failure, supervise
from refimpl.formats.writing import require_writable
from refimpl.problems import progress
from refimpl.problems.errors import InputError

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"refimpl {refimpl.__version__}")
        raise typer.Exit


@app.callback(no_args_is_help=True)
def _root(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Solve, certify and audit matching, flow and cut problems.

    Exit status: 0 certified or passed, 1 refuted or fault, 2 bad input, 3 unknown.
    """


def _judging(function: str, arguments: tuple[object, ...], tell: Progress) -> Outcome:
    progress.listener.set(tell)
    outcome: Outcome = getattr(importlib.import_module("refimpl.cli.judging"), function)(*arguments)
    return outcome


def _judge(
    function: str,
    *arguments: object,
    inputs: list[str | None],
    reporting: Reporting,
    limits: tuple[float | None, str | None],
    advice: str = "",
) -> NoReturn:
    require_writable([reporting.certificate, reporting.smt2, reporting.html, reporting.dot], inputs)
    if inputs.count("-") > 1:
        raise InputError("only one file can come from standard input")
    bounds = Limits(flag.seconds(limits[0]), flag.size_in_bytes(limits[1]), advice)
    job = partial(_judging, function, (*arguments, reporting))
    deliver(supervise(job, bounds, as_json=reporting.as_json))


@app.command()
def solve(
    problem: flag.Problem,
    file: Annotated[
        str | None, Argument(metavar="FILE", help="The instance; - is standard input.")
    ] = None,
    family: Annotated[
        str | None,
        Option(
            "--family",
            metavar="NAME:K",
            help="An implicit graph: xor, complete, hourglass or grid.",
        ),
    ] = None,
    method: Annotated[
        str | None,
        Option(
            "--method",
            metavar="NAME",
            help="explicit (the default), symbolic, heuristic, all, or a reference by name.",
        ),
    ] = None,
    priority: Annotated[
        str | None,
        Option("--priority", metavar="relative|datum", help="symbolic: the priority function."),
    ] = None,
    reading: Annotated[
        list[str] | None,
        Option(
            "--reading",
            metavar="NAME",
            help="heuristic: strict, best-partner, increment-over-smaller, adjacent-only "
            "or lighter-keeps-edges. May be repeated.",
        ),
    ] = None,
    between: Annotated[
        tuple[str, str] | None,
        Option("--between", metavar="U V", help="cut-tree: show this pair's minimum cut."),
    ] = None,
    minimize: flag.Minimize = False,
    any_size: flag.AnySize = False,
    source: flag.Source = None,
    sink: flag.Sink = None,
    format: flag.Format = None,
    weight: flag.Weight = None,
    zeros: flag.Zeros = None,
    decimal: flag.DecimalMark = None,
    encoding: flag.Encoding = None,
    sheet: flag.Sheet = None,
    prover: flag.Prover = "auto",
    timeout: flag.Timeout = None,
    max_memory: flag.MaxMemory = None,
    output: flag.Certificate = None,
    smt2: flag.Smt2 = None,
    as_json: flag.AsJson = False,
) -> None:
    """Solve an instance and certify the answer."""
    if (file is None) == (family is None):
        raise InputError("give either a FILE or --family NAME:K")
    settings = {"minimize": minimize, "any_size": any_size, "source": source, "sink": sink}
    hints = (format, weight, zeros, decimal, encoding, sheet)
    _judge(
        "solve" if family is None else "solve_family",
        Reading(problem, file or family or "", settings, hints),
        method,
        {"prover": prover, "priority": priority, "reading": tuple(reading or ())},
        inputs=[file],
        reporting=Reporting(as_json, output, smt2, between=between),
        limits=(timeout, max_memory),
        advice="; try --method explicit",
    )


@app.command()
def check(
    problem: flag.Problem,
    file: Annotated[str, Argument(metavar="FILE", help="The instance; - is standard input.")],
    answer: Annotated[str, Argument(metavar="ANSWER", help="JSON, a table or a DIMACS solution.")],
    tolerance: Annotated[
        str | None,
        Option("--tolerance", metavar="T", help="Pass errors up to T times the optimum."),
    ] = None,
    minimize: flag.Minimize = False,
    any_size: flag.AnySize = False,
    source: flag.Source = None,
    sink: flag.Sink = None,
    format: flag.Format = None,
    weight: flag.Weight = None,
    zeros: flag.Zeros = None,
    decimal: flag.DecimalMark = None,
    encoding: flag.Encoding = None,
    sheet: flag.Sheet = None,
    prover: flag.Prover = "auto",
    timeout: flag.Timeout = None,
    max_memory: flag.MaxMemory = None,
    output: flag.Certificate = None,
    smt2: flag.Smt2 = None,
    as_json: flag.AsJson = False,
) -> None:
    """Judge someone else's answer: certify it, or show a better one."""
    settings = {"minimize": minimize, "any_size": any_size, "source": source, "sink": sink}
    hints = (format, weight, zeros, decimal, encoding, sheet)
    _judge(
        "check",
        Reading(problem, file, settings, hints),
        answer,
        prover,
        tolerance,
        inputs=[file, answer],
        reporting=Reporting(as_json, output, smt2),
        limits=(timeout, max_memory),
    )


@app.command()
def verify(
    certificate: Annotated[str, Argument(metavar="CERTIFICATE", help="A result saved with -o.")],
    timeout: flag.Timeout = None,
    max_memory: flag.MaxMemory = None,
    as_json: flag.AsJson = False,
) -> None:
    """Reread a certificate with the conditions alone: no solver, no search."""
    reporting, limits = Reporting(as_json), (timeout, max_memory)
    _judge("verify", certificate, inputs=[certificate], reporting=reporting, limits=limits)


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads only slow the start
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="refimpl")
    except InputError as error:
        typer.echo(f"refimpl: {printable(str(error))}", err=True)
        sys.exit(BAD_INPUT)
    except Exception as error:  # noqa: BLE001
        outcome = unknown(failure(error), as_json="--json" in sys.argv)
        typer.echo(printable(outcome.text))
        sys.exit(outcome.status)
