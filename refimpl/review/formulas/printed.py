"""The formulas as the papers print them, from `specs/formulas/`. Its README has the syntax."""

from __future__ import annotations

import ast
import re
import tomllib
from dataclasses import dataclass, field

from refimpl.relations.variables import Variable
from refimpl.review.formulas.notation import Notation
from refimpl.review.formulas.terms import BINDERS, Line, Term, constant, named, node
from refimpl.review.specs import specs_folder

COPIES = {  # the state of a clause in our copy of the paper
    "clear": "",
    "damaged": "Our copy is damaged here.",
    "lost": "Our copy has lost the formula.",
    "prose": "The paper gives this in prose only.",
    "added": "Not in the paper.",
    "missing": "Not transcribed.",
}
_INFIX: dict[type, str] = {
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.FloorDiv: "without",
    ast.Pow: "power",
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.In: "in",
    ast.NotIn: "not in",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "=",
    ast.NotEq: "!=",
}
_FORMS = (
    "group",
    "floor",
    "norm",
    "code",
    "neg",
    "cases",
    "where",
    "set",
    "braced",
    "such",
    "cup",
    "both",
)
_OPENINGS = ("while", "until", "if", "return", "repeat", "for")
_QUOTED = re.compile(
    r"`([^`]+)`|([^\W\d][\w\N{PRIME}]*(?:(?:(?<=_)|\^)\{[^}]*\}_?)+\N{PRIME}?|\w+\N{PRIME})"
)


@dataclass(frozen=True)
class PrintedClause:
    copy: str  # a key of COPIES
    note: str = ""
    lines: list[Line] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)  # from the paper's symbols to ours


@dataclass(frozen=True)
class Transcript:
    notation: Notation
    meanings: dict[str, str]
    clauses: dict[str, PrintedClause]


def read_transcript(algorithm: str) -> Transcript:
    path = specs_folder() / "formulas" / f"{algorithm}.toml"
    paper = tomllib.loads(path.read_text(encoding="utf-8"))
    clauses = {
        clause: PrintedClause(
            entry.get("copy", "clear"),
            entry.get("note", ""),
            [*map(parse_line, entry.get("lines", "").splitlines())],
            entry.get("names", {}),
        )
        for clause, entry in paper["clauses"].items()
    }
    notation = Notation(True, paper["algebraic"], paper["assigns"])
    return Transcript(notation, paper["symbols"], clauses)


def parse_line(text: str) -> Line:
    depth = (len(text) - len(text.lstrip())) // 2
    text, _, place = (part.strip() for part in text.partition(" @ "))
    opening, _, rest = text.partition(" ")
    if opening == "#":
        return Line("caption", depth=depth, label=rest)
    if opening in _OPENINGS:
        place = "its own range" if opening == "for" else place
        return Line(opening, parse(rest) if rest else None, None, depth, place)
    target, assigns, value = text.partition(" := ")
    if assigns:
        return Line("let", parse(value), parse(target), depth, place)
    return Line("holds", parse(text), None, depth, place)


def parse(text: str) -> Term:
    symbols: dict[str, str] = {}

    def hidden(found: re.Match[str]) -> str:
        symbols[placeholder := f"_{len(symbols)}"] = found[1] or found[2]
        return placeholder

    return _term(ast.parse(_QUOTED.sub(hidden, text), mode="eval").body, symbols)


def _term(tree: ast.expr, symbols: dict[str, str]) -> Term:
    def read(*trees: ast.expr) -> list[Term]:
        return [_term(each, symbols) for each in trees]

    match tree:
        case ast.Name(name) if name in Variable.__members__:
            return node("variable", name=name)
        case ast.Name(name):
            return named(symbols.get(name, name))
        case ast.Constant(value):
            return constant(value)
        case ast.Tuple(parts):
            return node("tuple", *read(*parts))
        case ast.UnaryOp(ast.Invert(), operand):
            return node("not", *read(operand))
        case ast.BinOp(left, op, right):
            return node(_INFIX[type(op)], *read(left, right))
        case ast.Compare(left, [test], [right]):
            return node(_INFIX[type(test)], *read(left, right))
        case ast.Call(ast.Name(name), [bound, body]) if name.lower() in BINDERS:
            style = "fenced" if name.istitle() else ""
            return node(name.lower(), *read(bound, body), name=style)
        case ast.Call(ast.Name(name), arguments) if name in _FORMS:
            return node(name, *read(*arguments))
        case ast.Call(function, arguments):
            return node("call", *read(function, *arguments))
    raise ValueError(f"a printed formula cannot hold {ast.unparse(tree)}")
