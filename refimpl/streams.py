"""Writing to an open stream, with one plain message if that fails."""

import os
import select
from collections.abc import Iterator
from contextlib import contextmanager

from refimpl.problems.errors import InputError

Destination = str | os.PathLike[str]  # the string "-" is standard output

STDOUT, STDERR = 1, 2


@contextmanager
def writing_to(name: Destination) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = "standard output" if name == "-" else os.fspath(name)
        raise InputError(f"{place}: cannot write: {error.strerror}") from None


def send(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            select.select([], [descriptor], [])
