"""Lays a formula out as a row of pieces, from which both its text and its MathML are made."""

# ruff: noqa: RUF001  # the signs are meant

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from refimpl.review.formulas.terms import BINDERS, Line, Term, head_of


class Piece(NamedTuple):
    kind: (
        str  # name, number, operator, sign, comma, word, space, or with `inner`: bar, below, above
    )
    text: str = ""
    inner: tuple[Piece, ...] = ()
    marked: bool = False


Row: TypeAlias = list[Piece]

_TIGHTEST, _PREFIX, _PRODUCT, _TEST = 9, 8, 7, 4
_INFIX = {  # the sign, and how tightly it binds
    "implies": ("⇒", 1),
    "or": ("∨", 2),
    "without": ("−", 2),
    "and": ("∧", 3),
    "<": ("<", 4),
    "<=": ("≤", 4),
    ">": (">", 4),
    ">=": ("≥", 4),
    "=": ("=", 4),
    "!=": ("≠", 4),
    "in": ("∈", 4),
    "both": ("&&", 3),
    "cup": ("∪", 6),
    "among": ("∈", 4),
    "not in": ("∉", 4),
    "same": ("≡", 4),
    "xor": ("⊕", 5),
    "+": ("+", 6),
    "-": ("−", 6),
    "*": ("·", 7),
    "/": ("/", 7),
}
_TESTS = ("<", "<=", ">", ">=", "=", "!=", "in", "not in", "same", "empty", "nonempty")
_FENCED_WITHIN = {"and": _TESTS, "or": ("and", *_TESTS), "*": ("sum",), "<": ("xor",)}
_ALGEBRAIC = {"and": ("·", 7), "or": ("+", 6), "without": ("−", 6)}
_FENCES = {"tuple": "()", "group": "()", "list": "⟨⟩", "indicator": "[]", "code": "||"} | {
    "floor": "⌊⌋",
    "norm": "‖‖",
    "set": "{}",
}
_SIGNS = {"exists": "∃", "forall": "∀", "sum": "∑", "xi": "ξ", "theta": "θ"}
_OPENINGS = {"leave": "leave the loop if", "break": "leave the loop", "do": ""} | {
    "holds": "",
    "part": "",
}


def _sign(text: str) -> Piece:
    return Piece("sign", text)


def _word(text: str) -> Piece:
    return Piece("word", text)


def _operator(text: str) -> Piece:
    return Piece("operator", text)


def _fenced(row: Row, fences: str = "()") -> Row:
    return [_sign(fences[0]), *row, _sign(fences[1])]


def _between(separator: Piece, rows: Iterable[Row]) -> Row:
    return [piece for row in rows for piece in (separator, *row)][1:]


class Notation(NamedTuple):
    """A paper's own signs are kept: a bar for "not", and in some, · and + for "and" and "or"."""

    is_printed: bool = False
    is_algebraic: bool = False
    assigns: str = "←"
    marked: Collection[Term] = ()

    def line(self, line: Line) -> Row:
        term, target = (self.row(part) if part else [] for part in (line.term, line.target))
        match line.kind:
            case "let":
                return [*target, _operator(self.assigns), *term]
            case "part" if target:
                return [*target, Piece("comma", ":"), *term]
            case "caption":
                return [_word(line.label)]
            case "append":
                return [_word("append to"), *target, Piece("comma", ":"), *term]
            case "for" if target:
                return [_word("for"), *target, _operator("∈"), *term]
        opening = _OPENINGS.get(line.kind, line.kind)
        return [_word(opening), *term] if opening else term

    def row(self, term: Term, within: int = 0) -> Row:
        row, binding = self._laid_out(term)
        row = _fenced(row) if binding < within else row
        return [piece._replace(marked=True) for piece in row] if term in self.marked else row

    def _listed(self, terms: Sequence[Term]) -> Row:
        return _between(Piece("comma", ","), map(self.row, terms))

    def _laid_out(self, term: Term) -> tuple[Row, int]:
        op, parts = term.op, term.parts
        if op in _INFIX:
            return self._infix(term)
        if op in BINDERS:
            return self._binder(term)
        match op:
            case "empty" | "nonempty":
                sign = _operator("=" if op == "empty" else "≠")
                return [*self.row(parts[0], _TEST + 1), sign, *self.row(Term("nothing"))], _TEST
            case "not" if not self.is_printed:
                return [_sign("¬"), *self.row(parts[0], _PREFIX)], _PREFIX
            case "negative" | "star" | "neg":
                sign = _sign({"negative": "−", "star": "…", "neg": "¬"}[op])
                return [sign, *self.row(parts[0], _PREFIX)], _PREFIX
            case "cases":
                yes, test, no = self.row(parts[0], 1), self.row(parts[1]), self.row(parts[2])
                return [*yes, _word("if"), *test, Piece("comma", ","), _word("else"), *no], 0
            case "where":
                return [*self.row(parts[0]), Piece("comma", ","), *self._listed(parts[1:])], 0
            case "maps":
                return [*self._listed(parts[:-1]), _operator("→"), *self.row(parts[-1])], 0
            case "keyword" if (
                head_of(parts[0]).op == "name" and head_of(parts[0]).name == term.name
            ):
                return self._laid_out(parts[0])
            case "keyword":
                return [Piece("name", term.name), Piece("comma", ":"), *self.row(parts[0])], 0
        return self._atom(term), _TIGHTEST

    def _infix(self, term: Term) -> tuple[Row, int]:
        sign, binding = (_INFIX | _ALGEBRAIC if self.is_algebraic else _INFIX)[term.op]
        rows = []
        for place, part in enumerate(term.parts):
            chains = part.op == term.op and term.op in ("and", "or", "+", "*")
            chains |= place == 0 and binding > _TEST
            is_unclear = part.op in _FENCED_WITHIN.get(term.op, ()) and not self.is_printed
            rows.append(self.row(part, _TIGHTEST if is_unclear else binding + (not chains)))
        return _between(_operator(sign), rows), binding

    def _binder(self, term: Term) -> tuple[Row, int]:
        bound, body, *where = term.parts
        names = self._listed(bound.parts) if bound.op == "tuple" else self.row(bound)
        if bound.op == "in" and bound.parts[0].op == "tuple":
            names = [*self._listed(bound.parts[0].parts), _operator("∈"), *self.row(bound.parts[1])]
        if term.op in ("exists", "forall"):
            opening = [_sign(_SIGNS[term.op]), *names]
            if term.name == "fenced":
                return [*_fenced(opening), *self.row(body, _PREFIX)], _PREFIX
            return [*opening, *_fenced(self.row(body))], _PREFIX
        sign = _sign("∑") if term.op == "sum" else Piece("name", term.op)
        opening = (
            [sign, Piece("below", inner=tuple(names)), Piece("space", " ")] if names else [sign]
        )
        if where:
            inside = [*self.row(body), _operator(":"), *self.row(where[0])]
            return [*opening, *_fenced(inside, "{}")], _TIGHTEST
        return [*opening, *self.row(body, _PRODUCT)], _PRODUCT

    def _atom(self, term: Term) -> Row:
        op, parts = term.op, term.parts
        if op in _FENCES:
            return _fenced(self._listed(parts), _FENCES[op])
        first = self.row(parts[0], _TIGHTEST) if parts else []
        match op:
            case "name" | "variable":
                return _name(_SIGNS.get(term.name, term.name))
            case "constant":
                return [_constant(term.value)]
            case "nothing":
                return [Piece("number", "0") if self.is_printed else _sign("∅")]
            case "not":
                return [Piece("bar", inner=tuple(self.row(parts[0])))]
            case "apply" if is_bare_call(term):
                return first
            case "apply" | "call":
                return [*first, *_fenced(self._listed(parts[1:]))]
            case "record":
                return [Piece("name", term.name), *_fenced(self._listed(parts))]
            case "attribute":
                return [*first, _sign("."), Piece("name", term.name)]
            case "braced":
                return [*first, *_fenced(self._listed(parts[1:]), "{}")]
            case "such":
                return _fenced(
                    [*self.row(parts[0]), _operator("|"), *self._listed(parts[1:])], "{}"
                )
            case "index":
                return [*first, *_fenced(self.row(parts[1]), "[]")]
            case "slice":
                ends = [[] if _is_none(end) else self.row(end) for end in parts[1:]]
                return [*first, *_fenced([*ends[0], _sign(":"), *ends[1]], "[]")]
            case "power":
                return [*first, Piece("above", inner=tuple(self.row(parts[1])))]
            case "field":
                return [Piece("name", "bit_field"), *_fenced(self._listed(parts))]
            case "union":
                return [
                    Piece("name", "union"),
                    *(first if parts[0].op == "each" else _fenced(first)),
                ]
        inside = [*self.row(parts[0]), _operator(":"), *self._listed(parts[1:])]
        return _fenced(inside, "{}" if term.name == "dict" else "⟨⟩")


def is_bare_call(term: Term) -> bool:
    """A step's result over its own variables, which need not be spelled out."""
    over = tuple(part.name for part in term.parts[1:])
    return term.op == "apply" and term.parts[0].op in ("call", "union") and over == term.value


def _name(text: str) -> Row:
    """A printed symbol may have scripts, as in `U^{(2i)}`."""
    stem, *rest = re.split(r"([_^])\{([^}]*)\}", text)
    row = [Piece("name", stem)]
    for sign, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        row.append(Piece("above" if sign == "^" else "below", inner=(Piece("name", script),)))
        row += [Piece("name", after)] * bool(after)
    return row


def _is_none(term: Term) -> bool:
    return term.op == "constant" and term.value is None


def _constant(value: object) -> Piece:
    if isinstance(value, bool) or value is None:
        return Piece("name", str(value).lower())
    if isinstance(value, int):
        return Piece("number", str(value).replace("-", "−"))
    return Piece("name", getattr(value, "__name__", None) or f"“{value}”")


def text_of(row: Iterable[Piece]) -> str:
    forms = {"operator": " {} ", "word": " {} ", "comma": "{} "}
    forms |= {"bar": "¬({})", "below": "_{{{}}}", "above": "^{{{}}}"}
    texts = (forms.get(p.kind, "{}").format(text_of(p.inner) or p.text) for p in row)
    return " ".join("".join(texts).split())
