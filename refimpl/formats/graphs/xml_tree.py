"""XML, through expat, which gives line numbers and lets entities be refused."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt

_START = re.compile(
    r"\s*<(\?xml\s|!--|!doctype\s|(\w+:)?(graphml|gexf|gxl|graph|html)[\s>])", re.IGNORECASE
)
_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)


def root_tag(text: str) -> str | None:
    """The outermost tag, in lower case, if the text is XML."""
    if not _START.match(text):
        return None
    return next((found[1].lower() for found in _TAG.finditer(text) if found[1]), "")


@dataclass(slots=True)
class Element:
    tag: str  # in lower case and without its prefix, as are the attributes' names
    line: int
    attributes: dict[str, str]
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"line {self.line}: this {self.tag} has no {name}")
        return self.attributes[name]

    def choice(self, name: str, choices: tuple[str, ...], default: str) -> str:
        chosen = self.attributes.get(name, default).lower()
        if chosen not in choices:
            raise InputError(f"line {self.line}: {name} cannot be {excerpt(chosen)}")
        return chosen

    def other_attributes(self, *known: str) -> dict[str, str]:
        return {name: text for name, text in self.attributes.items() if name not in known}

    def named(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def below(self, tag: str) -> Iterator[Element]:
        """At any depth, but not inside <data>, where other programs keep XML of their own."""
        for child in self.children:
            if child.tag == tag:
                yield child
            if child.children and child.tag != "data":
                yield from child.below(tag)


def only_graph(text: str, root: str) -> tuple[Element, Element]:
    """The document's root, which must have this tag, and its one <graph>."""
    top = _Parser(text).root
    if top.tag != root:
        raise InputError(f"line {top.line}: expected <{root}>, not <{top.tag}>")
    graphs = list(top.below("graph"))
    if len(graphs) != 1:
        raise InputError(f"the file needs one <graph>, and it has {len(graphs)}")
    return top, graphs[0]


def put_once(values: dict[str, str], key: str, text: str, line: int) -> None:
    if values.setdefault(key, text) != text:
        raise InputError(f"line {line}: {excerpt(key)} is given twice")


class _Parser:
    def __init__(self, text: str) -> None:
        self._open = [Element("", 1, {})]
        self._skipped = text[: len(text) - len(text.lstrip())].count("\n")
        self._parser = parser = expat.ParserCreate("utf-8")  # the text is already decoded
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda name: self._open.pop()
        parser.CharacterDataHandler = lambda data: self._open[-1].pieces.append(data)
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        try:
            parser.Parse(text.lstrip().encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            is_cut = cause.startswith(("no element", "unclosed"))
            hint = "; is the file cut short?" if is_cut else ""
            raise InputError(f"line {self._line}: not valid XML: {cause}{hint}") from None
        [self.root] = self._open[0].children

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError(f"line {self._line}: XML entities are not expanded; write the text out")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        limits.require_within(len(self._open) - 1, limits.NESTING, "levels of nesting")
        plain = {key.lower(): text.strip() for key, text in attributes.items()}
        element = Element(name.rpartition(":")[2].lower(), self._line, plain)
        self._open[-1].children.append(element)
        self._open.append(element)
