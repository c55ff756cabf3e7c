"""Reading large, regular files a column at a time.

Each reader here gives exactly what the careful reader of its format would, or raises
`IrregularError` before it has noted anything, so that the careful one takes over.
"""

from collections.abc import Callable

from refimpl.formats.request import Request
from refimpl.problems.instance import Instance

Reader = Callable[[Request], Instance]

LARGE = 100_000  # characters


class IrregularError(Exception):
    """Something in the file needs the careful reader."""


def require(is_regular: object) -> None:
    if not is_regular:
        raise IrregularError


def or_else(in_bulk: Reader, carefully: Reader) -> Reader:
    def read(request: Request) -> Instance:
        has_usual_edges = "build" not in vars(request.kind)
        if has_usual_edges and not request.source.is_archive and len(request.source.text) > LARGE:
            try:
                return in_bulk(request)
            except IrregularError:
                pass
        return carefully(request)

    return read
