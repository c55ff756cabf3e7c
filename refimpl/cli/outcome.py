"""What a command has to show for itself, and the one place that delivers it."""

import json
import re
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn

import typer

from refimpl.writing import write_whole

OK, FAULT, BAD_INPUT, UNKNOWN, INTERRUPTED = 0, 1, 2, 3, 130
_COLOURS = {
    "CERTIFIED": "green",
    "PASSED": "green",
    "REFUTED": "red",
    "FAULT": "red",
    "UNKNOWN": "yellow",
}
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")

Files = dict[str | Path, str | bytes]


@dataclass(frozen=True)
class Outcome:
    status: int
    text: str
    files: Files = field(default_factory=dict)


def unknown(reason: str, *, as_json: bool, status: int = UNKNOWN) -> Outcome:
    document = {"verdict": "unknown", "reason": reason, "value": None, "checked_by": list[str]()}
    return Outcome(status, json.dumps(document) if as_json else f"UNKNOWN: {reason}")


def printable(text: str) -> str:
    """Whatever a file held, it reaches the terminal as text."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def deliver(outcome: Outcome) -> NoReturn:
    with _uninterrupted():
        for path, content in outcome.files.items():
            write_whole(Path(path), content)
    text = re.sub(
        f"^({'|'.join(_COLOURS)})\\b",
        lambda word: typer.style(word[0], fg=_COLOURS[word[0]], bold=True),
        printable(outcome.text.rstrip("\n")),
        flags=re.MULTILINE,
    )
    with suppress(BrokenPipeError):  # the reader left, as `head` does; the status still counts
        typer.echo(text)
    raise typer.Exit(outcome.status)
