"""The entry point. It loads only the command that is asked for."""

import importlib
import io
import os
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from typing import Annotated

import typer

import refimpl
from refimpl.cli.command import Command, as_function
from refimpl.cli.outcome import INTERRUPTED, OK, Outcome, complain, deliver, unknown
from refimpl.cli.supervisor import failure, supervise
from refimpl.problems.errors import InputError
from refimpl.streams import STDOUT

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


def _app(arguments: list[str], take: Callable[[Command], None]) -> typer.Typer:
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback(no_args_is_help=True)(_root)
    for name in [word for word in arguments[:1] if word in COMMANDS] or COMMANDS:
        module = importlib.import_module(f"refimpl.cli.commands.{name}")
        app.command(name)(as_function(getattr(module, name.capitalize()), take))
    return app


def _run(arguments: list[str]) -> int:
    chosen: list[Command] = []
    said = io.StringIO()  # help and usage errors leave by the same door as all else
    try:
        with redirect_stdout(said), redirect_stderr(said):
            _app(arguments, chosen.append)(arguments, prog_name="refimpl")
    except SystemExit as parsed:
        if parsed.code == INTERRUPTED:
            return INTERRUPTED
        if parsed.code:
            return complain(said.getvalue().rstrip())
    if not chosen:
        return deliver(Outcome(OK, said.getvalue()), STDOUT)
    [command] = chosen
    stream = command.prepare()
    return deliver(supervise(command.work, command.limits(), as_json=command.as_json), stream)


def _reserve_closed_streams() -> None:
    """Else the next file to be opened would become one. Each is opened so that its use fails."""
    for stream, wrong_way in enumerate((os.O_WRONLY, os.O_RDONLY, os.O_RDONLY)):
        try:
            os.fstat(stream)
        except OSError:
            os.set_inheritable(os.open(os.devnull, wrong_way), True)


def _run_or_give_up(arguments: list[str]) -> int:
    try:
        return _run(arguments)
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001
        return deliver(unknown(failure(error), as_json="--json" in arguments), STDOUT)


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads only slow the start
    _reserve_closed_streams()
    try:
        sys.exit(_run_or_give_up(sys.argv[1:]))
    except InputError as error:
        sys.exit(complain(f"refimpl: {error}"))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
