"""A command is a dataclass whose fields are its flags. A field that is a dataclass is a group."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Annotated, Any

from typer import Option

from refimpl.cli.outcome import Outcome
from refimpl.cli.supervisor import Limits
from refimpl.streams import STDOUT

AsJson = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
Timeout = Annotated[
    float | None, Option("--timeout", metavar="SECONDS", help="Give up after this many seconds.")
]
MaxMemory = Annotated[
    str | None, Option("--max-memory", metavar="SIZE", help="Give up above this size, such as 4G.")
]


class Command(ABC):
    as_json: bool

    def prepare(self) -> int:
        """Refuse outputs that cannot be written, and say which stream is left for the report."""
        return STDOUT

    def limits(self) -> Limits:
        return Limits()

    @abstractmethod
    def work(self) -> Outcome:
        """Runs in a child process, within the limits."""


def as_function(kind: type[Command], take: Callable[[Command], None]) -> Callable[..., None]:
    """What typer wants: a function with a parameter for each flag."""

    def run(**given: object) -> None:
        take(_filled(kind, given))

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
