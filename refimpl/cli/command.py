"""A command is a dataclass whose fields are its flags. A field that is a dataclass is a group."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Annotated, Any

from typer import Option

from refimpl.cli.outcome import Outcome, deliver
from refimpl.cli.supervisor import Limits, supervise
from refimpl.problems.errors import InputError
from refimpl.writing import require_writable

AsJson = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
Timeout = Annotated[
    float | None, Option("--timeout", metavar="SECONDS", help="Give up after this long: unknown.")
]
MaxMemory = Annotated[
    str | None, Option("--max-memory", metavar="SIZE", help="Give up past, say, 500M or 4G.")
]


class Command(ABC):
    as_json: bool

    def inputs(self) -> list[str | None]:
        return []

    def outputs(self) -> list[str | None]:
        return []

    def limits(self) -> Limits:
        return Limits()

    @abstractmethod
    def work(self) -> Outcome:
        """Runs in a child process, within the limits."""


def as_function(kind: type[Command]) -> Callable[..., None]:
    """What typer wants: a function with a parameter for each flag."""

    def run(**given: object) -> None:
        command: Command = _filled(kind, given)
        require_writable(command.outputs(), command.inputs())
        if command.inputs().count("-") > 1:
            raise InputError("only one file can come from standard input")
        deliver(supervise(command.work, command.limits(), as_json=command.as_json))

    flags = list(_flags(kind))
    run.__doc__ = kind.__doc__
    run.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
    run.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return run


def _flags(group: Any) -> Iterator[inspect.Parameter]:
    for flag in inspect.signature(group).parameters.values():
        if is_dataclass(flag.annotation):
            yield from _flags(flag.annotation)
        else:
            yield flag.replace(kind=flag.KEYWORD_ONLY)


def _filled(group: Any, given: Mapping[str, object]) -> Any:
    parts = {
        part.name: _filled(part.type, given) if is_dataclass(part.type) else given[part.name]
        for part in fields(group)
    }
    return group(**parts)
