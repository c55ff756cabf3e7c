"""Writing a file whole or not at all, and adding to a stream without losing what it holds."""

import errno
import os
import re
import secrets
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

from refimpl.streams import STDERR, STDOUT, Destination, send, writing_to

_MOST_LINKS = 40


def descriptor_of(name: Destination) -> int | None:
    """The open stream that a name stands for. To open it afresh would empty a log."""
    if name == "-":
        return STDOUT
    path = Path(name)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(path.parent)
        if found := re.fullmatch(
            rf"/(?:dev|proc/{os.getpid()})/fd/(\d{{1,9}})", f"{folder}/{path.name}"
        ):
            return int(found[1])
        if not path.is_symlink():
            break
        path = folder / path.readlink()
    for stream in (STDOUT, STDERR):
        with suppress(OSError):
            if path.is_file() and os.path.samestat(path.stat(), os.fstat(stream)):
                return stream
    return None


def status_if_writable(name: Destination) -> os.stat_result | None:
    """None if there is no such file yet. A read-only file is refused even to root."""
    try:
        status = os.stat(name)
    except FileNotFoundError:
        return None
    if not status.st_mode & 0o222 or not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    return status


def write_whole(name: Destination, content: str | bytes) -> None:
    data = content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
    with writing_to(name):
        if (descriptor := descriptor_of(name)) is not None:
            for earlier in filter(None, (sys.stdout, sys.stderr)):
                earlier.flush()
            send(descriptor, data)
        elif (old := status_if_writable(name)) and not stat.S_ISREG(old.st_mode):
            Path(name).write_bytes(data)  # a device or a pipe
        elif old and old.st_nlink > 1:
            _overwrite(name, data)
        else:
            try:
                _replace(Path(os.path.realpath(name)), data, old)
            except PermissionError:  # the folder or the owner is someone else's
                if old is None:
                    raise
                _overwrite(name, data)


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    target.parent.mkdir(exist_ok=True)
    draft = target.with_name(f".refimpl-{secrets.token_hex(4)}.tmp")
    try:
        draft.touch(0o600 if old else 0o666, exist_ok=False)
        with draft.open("wb") as stream:
            if old and hasattr(os, "chown"):
                os.chown(draft, old.st_uid, old.st_gid)
                shutil.copystat(target, draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _overwrite(name: Destination, data: bytes) -> None:
    """In place. The file grows first, so a full disk is met before an old byte has changed."""
    with open(name, "r+b", buffering=0) as stream:
        size = stream.seek(0, os.SEEK_END)
        try:
            send(stream.fileno(), data[size:])
        except BaseException:
            stream.truncate(size)
            raise
        stream.seek(0)
        send(stream.fileno(), data[:size])
        stream.truncate(len(data))
