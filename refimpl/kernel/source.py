"""Bytes and text from a file: the one place that deals with gzip and line ends."""

from __future__ import annotations

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO

from refimpl.problems import limits
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError

FilePath = str | os.PathLike[str]

_INVISIBLE = re.compile("[\ufeff\u200b]|\x1a$")


@dataclass
class Source:
    name: str
    data: bytes
    encoding: str | None = None
    notes: Notes = field(default_factory=Notes)

    def __post_init__(self) -> None:
        self.notes.origin = self.name

    @classmethod
    def open(cls, path: FilePath, encoding: str | None = None) -> Source:
        """Read a file, or standard input for `-`."""
        piped = os.fspath(path) == "-"
        name = "standard input" if piped else os.fspath(path)
        try:
            with open(0 if piped else path, "rb", closefd=not piped) as stream:
                limits.require_within(os.fstat(stream.fileno()).st_size, limits.FILE_BYTES, "bytes")
                data = _read_at_most(stream, limits.FILE_BYTES, "it is larger")
            if not data.startswith(b"\x1f\x8b"):
                return cls(name, data, encoding)
            return cls(name, _unpacked(data), encoding, Notes(choices=["gzip"]))
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise InputError(f"{name}: the gzip data is damaged or cut short") from None
        except OSError as error:
            raise InputError(f"{name}: {error.strerror}") from None
        except ValueError as error:
            raise InputError(f"{name}: {error}") from None

    @property
    def suffix(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    @cached_property
    def text(self) -> str:
        text = self._decoded()
        if "\0" in text:
            raise InputError("this is not a text file, nor a binary format that refimpl reads")
        text = text if text.isascii() and "\x1a" not in text else _INVISIBLE.sub("", text)
        text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
        if not text.strip():
            raise InputError("the file is empty")
        return text

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.split("\n"), 1)

    @property
    def is_archive(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    def _decoded(self) -> str:
        if not self.encoding and self.data.isascii() and b"\0" not in self.data[:200]:
            return self.data.decode()
        from refimpl.kernel.encodings import decoded  # noqa: PLC0415  # `verify` rarely needs it

        return decoded(self.data, self.encoding, self.notes)


def _chunks(stream: IO[bytes] | gzip.GzipFile, limit: int, excess: str) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(2**20):
        size += len(chunk)
        if size > limit:
            raise InputError(f"{excess} than the limit of {limit:,} bytes")
        yield chunk


def _read_at_most(stream: IO[bytes], limit: int, excess: str) -> bytes:
    return b"".join(_chunks(stream, limit, excess))


def _unpacked(data: bytes) -> bytes:
    # A first pass keeps nothing, so that a file which unpacks without end takes no memory.
    for _ in _chunks(
        gzip.GzipFile(fileobj=io.BytesIO(data)), limits.UNPACKED_BYTES, "it unpacks to more"
    ):
        pass
    return gzip.decompress(data)
