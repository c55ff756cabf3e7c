"""The two ways a run ends without a verdict."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input or usage. The message is complete and meant for a person."""


class AmbiguityError(InputError):
    """An input can be read in two ways, so neither is held against whoever gave it."""

    flags: tuple[str, ...] = ()  # each picks one


class UndecidedError(Exception):
    """A limit was reached, or two parts of refimpl disagree. The verdict is `unknown`."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Prefix any input error raised inside with where it happened."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def excerpt(thing: object, length: int = 40) -> str:
    """Quote a piece of input so that it is short and cannot steer a terminal."""
    try:
        text = repr(thing)
    except (ValueError, RecursionError):  # Python declines to print huge integers
        return f"a very large {type(thing).__name__}"
    return text if len(text) <= length else text[: length - 3] + "..."


def some(items: Sequence[str], most: int = 8) -> str:
    """List the first few items for a sentence."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def require_one_of(what: str, given: object, choices: tuple[str, ...]) -> None:
    if given not in choices:
        raise InputError(f"unknown {what} {excerpt(given)}; choose from {', '.join(choices)}")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
