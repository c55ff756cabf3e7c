"""The members of a zip archive, within the limit on unpacked bytes."""

import io
import zipfile

from refimpl.kernel.source import Source
from refimpl.problems import limits
from refimpl.problems.errors import InputError


def members_of(source: Source) -> dict[str, bytes]:
    archive = archive_of(source)
    try:
        return {name: archive.read(name) for name in archive.namelist()}
    except Exception:  # noqa: BLE001  # each compression method has errors of its own
        raise InputError("the zip archive is damaged or cut short") from None


def archive_of(source: Source) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError("the zip archive is damaged or cut short") from None
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.require_within(unpacked, limits.UNPACKED_BYTES, "unpacked bytes")
    return archive
