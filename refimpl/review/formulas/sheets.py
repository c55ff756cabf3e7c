"""For each clause and erratum of a paper, its formulas side by side and marked."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, NamedTuple

from refimpl.papers.errata import PRINTED
from refimpl.review.formulas.comparison import Side, compare, twin_names
from refimpl.review.formulas.conditions import derive_conditions
from refimpl.review.formulas.derivation import derive
from refimpl.review.formulas.notation import Notation, Row, text_of
from refimpl.review.formulas.printed import (
    COPIES,
    PrintedClause,
    Transcript,
    parse,
    read_transcript,
)
from refimpl.review.formulas.shapes import STEP_MODULES
from refimpl.review.formulas.terms import Line, UnreadableError, named
from refimpl.review.papers import Review
from refimpl.review.specs import Clause, Link

_COMPUTING = ("and", "or", "not", "+", "-", "max", "call", "exists")


class Shown(NamedTuple):
    row: Row
    depth: int
    status: str  # "agrees", "differs", "alone", or "caption" for a heading
    label: str = ""
    pair: int | None = None  # lines that were compared share a number

    @property
    def text(self) -> str:
        return "  " * self.depth + (f"{self.label}: " if self.label else "") + text_of(self.row)


class Derived(NamedTuple):
    function: str
    lines: list[Shown]
    why_none: str = ""


@dataclass(frozen=True)
class ClauseSheet:
    copy: str
    note: str
    printed: list[Shown]
    computed: list[Derived]


class ErratumSheet(NamedTuple):
    printed: Derived
    repaired: Derived


class Symbol(NamedTuple):
    row: Row
    meaning: str
    ours: list[str]


@dataclass(frozen=True)
class Sheets:
    symbols: list[Symbol]
    clauses: dict[str, ClauseSheet]
    errata: dict[str, ErratumSheet]  # of those that replace a step


def sheets(review: Review) -> Sheets:
    paper = read_transcript(review.spec.algorithm)
    clauses = {c.id: _clause(c, paper, review.code[c.id]) for c in review.spec.clauses}
    forms = {erratum.id: PRINTED[erratum.id] for erratum in review.spec.errata}
    errata = {id: _erratum(f.function, f.replaces) for id, f in forms.items() if f.replaces}
    return Sheets(_symbols(paper), clauses, errata)


def function_of(link: Link) -> Callable[..., Any] | None:
    """None for a method."""
    module = import_module(link.file.removesuffix(".py").replace("/", "."))
    return getattr(module, link.function, None)


def lines_of(function: Callable[..., Any] | None, like: Any = None) -> list[Line]:
    if function and function.__module__.startswith("refimpl.conditions."):
        return derive_conditions(function)
    if function and function.__module__.startswith(STEP_MODULES):
        return derive(function, like)
    raise UnreadableError("it works below the interface that formulas are read from")


def _attempt(function: Callable[..., Any] | None, like: Any = None) -> tuple[list[Line], str]:
    try:
        lines = lines_of(function, like)
    except UnreadableError as error:
        return [], f"No formula, because {error}."
    return [each for line in lines for each in _spread(line, always=like is not None)], ""


def _spread(line: Line, *, always: bool) -> list[Line]:
    """Gives a line of its own to each part of a record that computes, and to a list's test."""
    term, place, depth = line.term, Side([]).place(line), line.depth + 1
    if term is None:
        return [line]
    if (term.op, line.kind, len(term.parts)) == ("each", "let", 3) and term.parts[2].op != "among":
        *rest, test = term.parts
        shortened = line._replace(term=replace(term, parts=(*rest, named("test"))))
        return [shortened, Line("part", test, named("test"), depth, f"{place}.test")]
    is_whole = term.op == "record" or (term.op, line.kind) == ("tuple", "return")
    if not is_whole or not (always or any(part.op in _COMPUTING for part in term.walk())):
        return [line]
    return [
        line._replace(term=named(term.name) if term.name else None, label=f"{place}."),
        *(
            Line("part", part.parts[0], named(part.name), depth, f"{place}.{part.name}")
            if part.op == "keyword"
            else Line("part", part, None, depth, f"{place}.{number}")
            for number, part in enumerate(term.parts)
        ),
    ]


def _helpers(lines: list[Line]) -> list[Callable[..., Any]]:
    """The papers' functions that these lines call, and that no clause would show."""
    called = (
        t.value for line in lines if line.term for t in line.term.walk() if t.op == "constant"
    )
    return [
        function
        for function in dict.fromkeys(filter(inspect.isfunction, called))
        if function.__module__.startswith(STEP_MODULES) and "." not in function.__qualname__
        if not re.match(r"[A-Z]{3}-\d", function.__doc__ or "")
    ]


def _shown(side: Side, lines: list[Line], notation: Notation) -> list[Shown]:
    notation = notation._replace(marked=side.marked)
    return [
        Shown(
            notation.line(line),
            line.depth,
            "caption" if line.kind == "caption" else side.status(line),
            line.label if line.kind == "holds" and not notation.is_printed else "",
            side.compared.get(line.term) if line.term else None,
        )
        for line in lines
    ]


def _clause(clause: Clause, paper: Transcript, links: list[Link]) -> ClauseSheet:
    absent = PrintedClause("added" if clause.where == "added" else "missing")
    entry = paper.clauses.get(clause.id, absent)
    attempts = [_attempt(function_of(link)) for link in links]
    printed = Side(entry.lines, entry.names)
    wanted = {line.label for line in entry.lines}
    for link, (lines, _) in zip(links, attempts, strict=True):
        for number, line in enumerate(lines):
            if (place := f"{link.function}:{Side([]).place(line)}") in wanted:
                lines[number] = line._replace(label=place)
    ours = Side([line for lines, _ in attempts for line in lines])
    compare(printed, ours)
    computed = [
        Derived(link.function, _shown(ours, lines, Notation()), why_none)
        for link, (lines, why_none) in zip(links, attempts, strict=True)
    ]
    for helper in _helpers(list(ours.lines)):
        lines, why_none = _attempt(helper)
        computed.append(Derived(helper.__name__, _shown(Side(lines), lines, Notation()), why_none))
    note = f"{COPIES[entry.copy]} {entry.note}".strip()
    return ClauseSheet(entry.copy, note, _shown(printed, entry.lines, paper.notation), computed)


def _erratum(function: Callable[..., Any], step: Callable[..., Any]) -> ErratumSheet:
    attempts = _attempt(function, step), _attempt(step, step)
    (printed, _), (repaired, _) = attempts
    sides = Side(printed, twin_names(printed, repaired)), Side(repaired)
    compare(*sides)
    return ErratumSheet(
        *(
            Derived(each.__name__, _shown(side, lines, Notation()), why_none)
            for each, side, (lines, why_none) in zip((function, step), sides, attempts, strict=True)
        )
    )


def _is_applied(symbol: str) -> bool:
    return re.search(r"\([A-Za-z](, [A-Za-z])*\)$", symbol) is not None


def _symbols(paper: Transcript) -> list[Symbol]:
    """Our names are those that the comparison uses, so the table cannot say anything else."""
    ours: dict[str, dict[str, None]] = {symbol: {} for symbol in paper.meanings}
    for entry in paper.clauses.values():
        for symbol, name in entry.names.items():
            ours[symbol if symbol in ours else symbol.rpartition("(")[0]][name] = None
    return [
        Symbol(
            paper.notation.row(parse(symbol if _is_applied(symbol) else f"`{symbol}`")),
            meaning,
            list(ours[symbol]),
        )
        for symbol, meaning in paper.meanings.items()
    ]
