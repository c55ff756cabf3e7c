"""The entry point. It loads only the command that is asked for."""

import importlib
import io
import os
import sys
from typing import Annotated

import typer

import refimpl
from refimpl.cli.command import as_function
from refimpl.cli.outcome import BAD_INPUT, printable, unknown
from refimpl.cli.supervisor import failure
from refimpl.problems.errors import InputError

COMMANDS = ("solve", "check", "verify", "audit", "review", "study")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"refimpl {refimpl.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Solve, certify and audit matching, flow and cut problems.

    Exit status: 0 certified or passed, 1 refuted or fault, 2 bad input, 3 unknown.
    """


def _app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback(no_args_is_help=True)(_root)
    for name in [word for word in arguments[:1] if word in COMMANDS] or COMMANDS:
        module = importlib.import_module(f"refimpl.cli.commands.{name}")
        app.command(name)(as_function(getattr(module, name.capitalize())))
    return app


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads only slow the start
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        _app(sys.argv[1:])(prog_name="refimpl")
    except InputError as error:
        typer.echo(f"refimpl: {printable(str(error))}", err=True)
        sys.exit(BAD_INPUT)
    except Exception as error:  # noqa: BLE001
        outcome = unknown(failure(error), as_json="--json" in sys.argv)
        typer.echo(printable(outcome.text))
        sys.exit(outcome.status)
