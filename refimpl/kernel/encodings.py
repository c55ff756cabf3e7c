"""Text that is not plain ASCII, as a certificate is."""

import codecs
import re

from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2-\xdf][\x80-\xbf]|[\x81\x83]")


def decoded(data: bytes, told: str | None, notes: Notes) -> str:
    encoding = _marked_encoding(data) or told
    if not encoding:
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            encoding = _legacy_encoding(data, error.start)
            notes.chose(f"not UTF-8, so read as {encoding} (--encoding overrides)")
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line}: not {encoding} text; say what with --encoding") from None


def _legacy_encoding(data: bytes, offset: int) -> str:
    """Western text has an accent here and there. Runs of them mean some other code page."""
    if declared := _XML_ENCODING.match(data):
        return declared[1].decode()
    if _NOT_WESTERN.search(data):
        line = data.count(b"\n", 0, offset) + 1
        raise InputError(f"line {line}: not UTF-8; name its code page, as in --encoding cp1251")
    return "cp1252"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[0::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) // 2:
            return encoding
    return None
