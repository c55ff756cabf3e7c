"""The commands. Each imports its work only when it runs, so that `--help` is quick."""

import importlib
import io
import os
import sys
from functools import partial
from pathlib import Path
from typing import Annotated, NoReturn

import typer
from typer import Argument, Option

import refimpl
from refimpl.cli import arguments as flag
from refimpl.cli.arguments import AnswerFlags, Reporting, with_flag_groups
from refimpl.cli.instance_flags import FileFlags, InstanceFile, SettingFlags
from refimpl.cli.outcome import BAD_INPUT, Outcome, deliver, printable, unknown
from refimpl.cli.supervisor import Limits, failure, supervise
from refimpl.problems.errors import InputError
from refimpl.writing import require_writable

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


def _call(module: str, function: str, arguments: tuple[object, ...]) -> Outcome:
    outcome: Outcome = getattr(importlib.import_module(f"refimpl.cli.{module}"), function)(
        *arguments
    )
    return outcome


def _run(
    work: str,
    *arguments: object,
    inputs: list[str | None],
    reporting: Reporting,
    limits: tuple[float | None, str | None],
    advice: str = "",
) -> NoReturn:
    """Do `work`, a function of this package named as `module.function`, within the limits."""
    require_writable(reporting.files, inputs)
    if inputs.count("-") > 1:
        raise InputError("only one file can come from standard input")
    bounds = Limits(flag.seconds(limits[0]), flag.size_in_bytes(limits[1]), advice)
    module, function = work.split(".")
    job = partial(_call, module, function, (*arguments, reporting))
    deliver(supervise(job, bounds, as_json=reporting.as_json))


@app.command()
@with_flag_groups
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
            help="heuristic: strict, best-partner, increment-over-smaller "
            "or lighter-keeps-edges. May be repeated.",
        ),
    ] = None,
    between: Annotated[
        tuple[str, str] | None,
        Option("--between", metavar="U V", help="cut-tree: show this pair's minimum cut."),
    ] = None,
    *,
    settings: SettingFlags,
    hints: FileFlags,
    prover: flag.Prover = "auto",
    timeout: flag.Timeout = None,
    max_memory: flag.MaxMemory = None,
    output: flag.Certificate = None,
    smt2: flag.Smt2 = None,
    html: flag.Html = None,
    dot: Annotated[
        Path | None, Option("--dot", metavar="FILE", help="Save a small graph's diagrams.")
    ] = None,
    trace: Annotated[
        bool, Option("--trace", help="Show the paper's algorithm step by step.")
    ] = False,
    as_json: flag.AsJson = False,
) -> None:
    """Solve an instance and certify the answer."""
    if (file is None) == (family is None):
        raise InputError("give either a FILE or --family NAME:K")
    _run(
        "judging.solve" if family is None else "judging.solve_family",
        InstanceFile(problem, file or family or "", settings, hints),
        method,
        {"prover": prover, "priority": priority, "reading": tuple(reading or ())},
        inputs=[file],
        reporting=Reporting(as_json, output, smt2, html, dot=dot, trace=trace, between=between),
        limits=(timeout, max_memory),
        advice="; try --method explicit",
    )


@app.command()
@with_flag_groups
def check(
    problem: flag.Problem,
    file: Annotated[str, Argument(metavar="FILE", help="The instance; - is standard input.")],
    answer: Annotated[str, Argument(metavar="ANSWER", help="JSON, a table or a DIMACS solution.")],
    tolerance: Annotated[
        str | None,
        Option("--tolerance", metavar="T", help="Pass errors up to T times the optimum."),
    ] = None,
    *,
    told: AnswerFlags,
    settings: SettingFlags,
    hints: FileFlags,
    prover: flag.Prover = "auto",
    timeout: flag.Timeout = None,
    max_memory: flag.MaxMemory = None,
    output: flag.Certificate = None,
    smt2: flag.Smt2 = None,
    html: flag.Html = None,
    as_json: flag.AsJson = False,
) -> None:
    """Judge someone else's answer: certify it, or show a better one."""
    _run(
        "judging.check",
        InstanceFile(problem, file, settings, hints),
        answer,
        told,
        prover,
        tolerance,
        inputs=[file, answer],
        reporting=Reporting(as_json, output, smt2, html),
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
    _run("judging.verify", certificate, inputs=[certificate], reporting=reporting, limits=limits)


@app.command()
@with_flag_groups
def audit(
    problem: flag.Problem,
    solver: Annotated[
        str | None,
        Option("--solver", metavar="FILE:FUNCTION", help="Or MODULE:FUNCTION. It gets a dict."),
    ] = None,
    command: Annotated[
        str | None,
        Option("--command", metavar="CMD", help="A program: a line of JSON in, a line out."),
    ] = None,
    adapter: Annotated[
        str | None, Option("--adapter", metavar="NAME", help="Such as scipy.maximum_flow.")
    ] = None,
    *,
    told: AnswerFlags,
    seed: flag.Seed = 0,
    cases: Annotated[
        int | None, Option("--cases", metavar="N", help="Graphs per profile (250).")
    ] = None,
    size: Annotated[
        int | None, Option("--size", metavar="N", help="About the most nodes, per side (7).")
    ] = None,
    exhaustive: Annotated[
        int | None, Option("--exhaustive", metavar="N", help="Try every graph of up to N nodes.")
    ] = None,
    replay: Annotated[
        str | None, Option("--replay", metavar="FILE", help="Try just this instance.")
    ] = None,
    profile: Annotated[
        list[str] | None,
        Option("--profile", metavar="NAME", help="small, int32, int64, big, decimal or float."),
    ] = None,
    objective: Annotated[
        list[str] | None,
        Option("--objective", metavar="NAME", help="max, min, max-any-size or min-any-size."),
    ] = None,
    square: Annotated[bool, Option("--square", help="Only sides of equal size.")] = False,
    complete: Annotated[bool, Option("--complete", help="Only complete graphs.")] = False,
    full: Annotated[
        bool, Option("--full", help="Only if the smaller side can be matched.")
    ] = False,
    non_negative: Annotated[bool, Option("--non-negative", help="No weight below 0.")] = False,
    non_zero: Annotated[bool, Option("--non-zero", help="No weight of 0.")] = False,
    simple: Annotated[bool, Option("--simple", help="No loops or parallel edges.")] = False,
    tolerance: Annotated[
        str | None, Option("--tolerance", metavar="T", help="For fractional weights (1e-6).")
    ] = None,
    case_timeout: Annotated[
        float | None, Option("--case-timeout", metavar="SECONDS", help="Longer is a hang (2).")
    ] = None,
    jobs: flag.Jobs = 1,
    scheduler: flag.Scheduler = None,
    timeout: flag.Timeout = None,
    save: Annotated[
        Path, Option("--save", metavar="FOLDER", help="Where failing instances go.")
    ] = Path(),
    junit: Annotated[
        Path | None, Option("--junit", metavar="FILE", help="Save a report for CI.")
    ] = None,
    html: flag.Html = None,
    as_json: flag.AsJson = False,
) -> None:
    """Test a solver on generated graphs, and shrink any failure."""
    promised = {
        "square": square,
        "complete": complete,
        "full": full,
        "non_negative": non_negative,
        "non_zero": non_zero,
        "simple": simple,
        "objectives": tuple(objective or ()),
    }
    choices = {
        "profiles": tuple(profile or ()),
        "seed": seed,
        "cases": cases,
        "size": size,
        "exhaustive": exhaustive,
        "case_seconds": case_timeout,
        "tolerance": tolerance,
    }
    _run(
        "auditing.audit",
        problem,
        (solver, command, adapter),
        told,
        promised,
        choices,
        (jobs, scheduler),
        replay,
        save,
        inputs=[replay, solver and solver.rpartition(":")[0]],
        reporting=Reporting(as_json, html=html, junit=junit),
        limits=(timeout, None),
    )


@app.command()
def review(
    algorithm: Annotated[
        str | None,
        Argument(
            metavar="ALGORITHM",
            help="weighted-matching, semi-matching, max-flow, maximal-matching or min-cut-tree.",
        ),
    ] = None,
    html: flag.Html = None,
    theorems: Annotated[
        str | None,
        Option(
            "--theorems", metavar="FILE", help="Add these proofs to the page; see `make review`."
        ),
    ] = None,
    as_json: flag.AsJson = False,
) -> None:
    """List each paper's clauses beside the code, and replay its errata."""
    reporting = Reporting(as_json, html=html)
    _run(
        "reviewing.review",
        algorithm,
        theorems,
        inputs=[theorems],
        reporting=reporting,
        limits=(None, None),
    )


@app.command()
def study(
    name: Annotated[
        str,
        Argument(
            metavar="NAME",
            help="weighted-matching, semi-matching, max-flow, maximal-matching or cut-tree.",
        ),
    ],
    full: Annotated[bool, Option("--full", help="At the paper's size. Slow.")] = False,
    seed: flag.Seed = 0,
    jobs: flag.Jobs = None,
    scheduler: flag.Scheduler = None,
    timeout: flag.Timeout = None,
    folder: Annotated[
        Path | None, Option("-o", "--output", metavar="FOLDER", help="For the CSV files and plots.")
    ] = None,
    as_json: flag.AsJson = False,
) -> None:
    """Repeat a paper's experiment, and set its claims beside what is measured."""
    arguments = name, seed, full, (jobs, scheduler), folder
    _run(
        "studying.study",
        *arguments,
        inputs=[],
        reporting=Reporting(as_json),
        limits=(timeout, None),
    )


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
