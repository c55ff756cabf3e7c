"""Bytes and text from a file: the one place that deals with gzip, encodings and line ends."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import zipfile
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

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2-\xdf][\x80-\xbf]|[\x81\x83]")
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
        text = _INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
        if not text.strip():
            raise InputError("the file is empty")
        return text

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.split("\n"), 1)

    @property
    def is_archive(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    def members(self) -> dict[str, bytes]:
        archive = self.archive()
        try:
            return {name: archive.read(name) for name in archive.namelist()}
        except Exception:  # noqa: BLE001  # each compression method has errors of its own
            raise InputError("the zip archive is damaged or cut short") from None

    def archive(self) -> zipfile.ZipFile:
        try:
            archive = zipfile.ZipFile(io.BytesIO(self.data))
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise InputError("the zip archive is damaged or cut short") from None
        unpacked = sum(member.file_size for member in archive.infolist())
        limits.require_within(unpacked, limits.UNPACKED_BYTES, "unpacked bytes")
        return archive

    def _decoded(self) -> str:
        encoding = self._marked_encoding() or self.encoding
        if not encoding:
            try:
                return self.data.decode()
            except UnicodeDecodeError as error:
                encoding = self._legacy_encoding(error.start)
                self.notes.chose(f"not UTF-8, so read as {encoding} (--encoding overrides)")
        try:
            return self.data.decode(encoding)
        except LookupError:
            raise InputError(f"unknown encoding {encoding!r}") from None
        except UnicodeError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"line {line}: not {encoding} text; say what with --encoding"
            ) from None

    def _legacy_encoding(self, offset: int) -> str:
        """Western text has an accent here and there. Runs of them mean some other code page."""
        if declared := _XML_ENCODING.match(self.data):
            return declared[1].decode()
        if _NOT_WESTERN.search(self.data):
            line = self.data.count(b"\n", 0, offset) + 1
            raise InputError(f"line {line}: not UTF-8; name its code page, as in --encoding cp1251")
        return "cp1252"

    def _marked_encoding(self) -> str | None:
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        head = self.data[:200]
        for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
            if zeros.count(0) > len(zeros) // 2:
                return encoding
        return None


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
