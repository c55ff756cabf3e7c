"""The lines of networkx's `write_edgelist`: two nodes, then a dictionary of attributes."""

import re
from collections.abc import Iterator
from functools import lru_cache

from refimpl.problems.errors import InputError, excerpt

_LINE = re.compile(r"([^{]*[^{\s,;|:])(\s*[,;|:]+\s*|\s+)\{('.*|)\}\s*")
_ATTRIBUTE = re.compile(
    r"""'([^']*)': ('[^']*'|"[^"]*"|\w*\([^()]*\)|np\.\w+\([^()]*\)|\[[^\]]*\]|[^,]+)(?:, |$)"""
)
_TWO_TUPLES = re.compile(r"\s*\([^()]*,[^()]*\)[\s,;|]+\([^()]*,[^()]*\)")
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")


def have_attributes(lines: list[str]) -> bool:
    return bool(lines and lines[0].rstrip().endswith("}") and _LINE.fullmatch(lines[0]))


def have_tuples(lines: list[str]) -> bool:
    """Nodes such as `(0, 1)`, as a grid graph has."""
    return bool(lines and _TWO_TUPLES.match(lines[0]))


def cells_beside_tuples(line: str) -> list[str]:
    return re.findall(r"\([^()]*\)|[^\s,;|]+", line)


def rows_of(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """A header, and then each line's number and cells, with a column for each attribute."""
    edges = [(number, *_edge(number, line)) for number, line in enumerate(lines, 1) if line.strip()]
    keys = list(dict.fromkeys(key for *_, attributes in edges for key in attributes))
    yield edges[0][0], ["level_0", "level_1", *keys]
    for number, ends, attributes in edges:
        yield number, ends + [attributes.get(key, "") for key in keys]


def _edge(number: int, line: str) -> tuple[list[str], dict[str, str]]:
    if found := _LINE.fullmatch(line):
        ends = found[1].strip().split(found[2].strip() or ("\t" if "\t" in found[2] else None))
        ends = cells_beside_tuples(found[1]) if have_tuples([line]) else ends
        attributes = _attributes(found[3])
        if len(ends) == 2 and attributes is not None:
            return [end.strip() for end in ends], attributes
    raise InputError(f"line {number}: {excerpt(line)} is not two nodes and their attributes")


@lru_cache(maxsize=4096)
def _attributes(text: str) -> dict[str, str] | None:
    attributes, position = {}, 0
    while found := _ATTRIBUTE.match(text, position):
        scalar = _NUMPY_SCALAR.fullmatch(found[2])
        attributes[found[1]] = (scalar[1] if scalar else found[2]).strip("'\"")
        position = found.end()
    return attributes if position == len(text) else None
