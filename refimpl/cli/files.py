"""Output files. One that would fail or would destroy something is refused before the work."""

import os
import signal
import stat
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from refimpl.problems.errors import InputError
from refimpl.streams import STDERR, STDOUT, writing_to
from refimpl.writing import descriptor_of, status_if_writable, write_whole

Identity = tuple[int, int] | str  # a device and an inode, or the place of a file yet to be made


def require_writable(outputs: Sequence[str | None], inputs: Sequence[str | None] = ()) -> None:
    if inputs.count("-") > 1:
        raise InputError("only one file can come from standard input")
    taken = {_identity(0 if name == "-" else name) for name in inputs if name} - {None}
    names = [name for name in outputs if name is not None]
    for name in names:
        with writing_to(name):
            identity = _identity(_writable(name))
        if identity in taken:
            raise InputError(f"{name}: this run already uses that file; choose another name")
        taken |= {identity} - {None}


def report_stream(outputs: Sequence[str | None], *, as_json: bool) -> int:
    """Standard error, if a file takes standard output."""
    files = sum(descriptor_of(name) == STDOUT for name in outputs if name)
    if files + as_json > 1:
        raise InputError(f"standard output can take only {'--json or ' * as_json}one file")
    return STDERR if files else STDOUT


def folder_named(name: str) -> Path:
    if name == "-":
        raise InputError("a folder cannot go to standard output; for one named -, write ./-")
    return Path(name)


def save(files: Mapping[str | Path, str | bytes]) -> None:
    for name, content in files.items():
        with _uninterrupted_if_on_disk(name):
            write_whole(name, content)


@contextmanager
def _uninterrupted_if_on_disk(name: str | Path) -> Iterator[None]:
    """A pipe may wait for its reader for ever, so Ctrl-C must still work there."""
    stops = (signal.SIGINT, signal.SIGTERM) if os.path.isfile(name) else ()
    handlers = {stop: signal.signal(stop, signal.SIG_IGN) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)


def require_folder(folder: Path) -> None:
    """One that exists, or can be made."""
    if not folder.is_dir() and (folder.exists() or not folder.parent.is_dir()):
        raise InputError(f"{folder}: cannot be made a folder")


def _writable(name: str) -> str | int:
    if (descriptor := descriptor_of(name)) is not None:
        os.write(descriptor, b"")  # fails unless it is open for writing
        return descriptor
    if Path(name).is_dir():
        raise InputError(f"{name or repr(name)}: it is a folder")
    if status_if_writable(name) is None:
        folder = Path(os.path.realpath(name)).parent
        if name.endswith(os.sep) or not folder.is_dir():
            raise InputError(f"{name}: no such folder")
        if not os.access(folder, os.W_OK):
            raise InputError(f"{name}: cannot write: its folder is read-only")
    return name


def _identity(file: str | int) -> Identity | None:
    """None for a terminal, a socket or the like, where writing destroys nothing."""
    try:
        status = os.stat(file)
    except OSError:
        return os.path.realpath(file) if isinstance(file, str) else None
    holds_data = stat.S_ISREG(status.st_mode) or stat.S_ISFIFO(status.st_mode)
    return (status.st_dev, status.st_ino) if holds_data else None
