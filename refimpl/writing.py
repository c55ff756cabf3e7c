"""Writing files whole or not at all."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from refimpl.problems.errors import InputError


def require_writable(outputs: Iterable[str | None], inputs: Iterable[str | None] = ()) -> None:
    """Fail before the work is done rather than after, and never write over an input."""
    taken = {Path(name).resolve() for name in inputs if name}
    for path in map(Path, filter(None, outputs)):
        if path.resolve() in taken:
            raise InputError(f"{path}: this run already uses that file; choose another name")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path}: {'it is a folder' if path.is_dir() else 'no such folder'}")
        taken.add(path.resolve())


def write_whole(path: Path, content: str | bytes) -> None:
    data = content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        target.parent.mkdir(exist_ok=True)
        draft = target.with_name(f".refimpl-{secrets.token_hex(4)}.tmp")
        try:
            draft.write_bytes(data)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
