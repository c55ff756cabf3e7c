"""Where two sets of formulas differ, by structure alone.

Two lines agree if they are the same tree once symbols are renamed, up to the order of commuting
operands, the names of bound variables, and abbreviations that only one side makes.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product, takewhile
from typing import NamedTuple

from refimpl.relations.variables import Variable
from refimpl.review.formulas.notation import Notation, is_bare_call, text_of
from refimpl.review.formulas.printed import parse
from refimpl.review.formulas.terms import BINDERS, Line, Term, head_of

_CHAINS = ("and", "or", "+", "*")
_COMMUTING = (*_CHAINS, "=", "!=", "xor")
_ALL_CODES = "{0,1}^{n}"


def spelled(term: Term) -> str:
    return text_of(Notation().row(term))


@dataclass(eq=False)
class _Tree:
    """A term in normal form, with the terms on the page that it stands for."""

    op: str
    parts: list[_Tree] = field(default_factory=list)
    origins: list[Term] = field(default_factory=list)
    absorbed: list[Term] = field(default_factory=list)  # shorter chains that are now part of it

    @cached_property
    def key(self) -> str:
        keys = [part.key for part in self.parts]
        return f"{self.op}({', '.join(sorted(keys) if self.op in _COMMUTING else keys)})"

    @property
    def kind(self) -> str:
        return f"not {self.parts[0].kind}" if self.op == "not" else self.op

    def terms(self) -> Iterator[Term]:
        yield from self.origins + self.absorbed
        for part in self.parts:
            yield from part.terms()


def _chain(op: str, parts: list[_Tree]) -> _Tree:
    absorbed = [term for part in parts if part.op == op for term in part.origins + part.absorbed]
    return _Tree(op, [each for part in parts for each in _operands(part, op)], [], absorbed)


def _atom(name: str, arguments: list[_Tree]) -> _Tree:
    return _Tree(f"symbol {name}" if arguments else name, arguments)


def _operands(tree: _Tree, op: str) -> list[_Tree]:
    return tree.parts if tree.op == op else [tree]


class _Abbreviation(NamedTuple):
    line: Line
    earlier: Mapping[str, _Abbreviation]
    reads: set[str]


class _Normaliser(NamedTuple):
    names: Mapping[str, str]
    abbreviations: Mapping[str, _Abbreviation]
    variables: Mapping[str, str]
    depth: int = 0

    def tree(self, term: Term) -> _Tree:
        tree = self._tree(term)
        tree.origins.append(term)
        return tree

    def _tree(self, term: Term) -> _Tree:
        op, parts = term.op, term.parts
        if op in BINDERS:
            return self._binder(term)
        if is_bare_call(term) or op in ("group", "indicator"):
            return self.tree(parts[0])
        if op in ("apply", "call", "name", "attribute", "index", "variable"):
            return self._symbol(term)
        inner = [self.tree(part) for part in parts]
        match op:
            case "same":
                return _Tree("=", inner)
            case "constant" | "nothing":
                return _Tree(spelled(term).replace("∅", "0"))
            case "empty" | "nonempty":
                return _Tree("=" if op == "empty" else "!=", [*inner, _Tree("0")])
            case "without":
                return _chain("and", [inner[0], _Tree("not", inner[1:])])
            case "-":
                return _chain("+", [inner[0], _Tree("negative", inner[1:])])
            case "neg" | "norm":
                return _Tree("not" if op == "neg" else "code", inner)
        return _chain(op, inner) if op in _CHAINS else _Tree(op + term.name, inner)

    def _binder(self, term: Term) -> _Tree:
        bound, *rest = term.parts
        if bound.op == "in" and bound.parts[1].name == _ALL_CODES:
            bound = bound.parts[0]
        names = bound.parts if bound.op == "tuple" else (bound,)
        if any(name.op != "variable" for name in names):
            return _Tree(term.op, [self.tree(part) for part in term.parts])
        places = {name.name: f"#{self.depth + n}" for n, name in enumerate(names)}
        inner = self._replace(variables={**self.variables, **places}, depth=self.depth + len(names))
        return _Tree(f"{term.op}{len(names)}", [inner.tree(part) for part in rest])

    def _symbol(self, term: Term) -> _Tree:
        if term.op == "variable" or self.names.get(spelled(term)) in Variable.__members__:
            return _Tree(self.variables.get(term.name) or self.names.get(term.name, term.name))
        head, *given = term.parts if term.op in ("apply", "call") else (term,)
        name, arguments = spelled(head), [self.tree(part) for part in given]
        if name in self.abbreviations:
            line, earlier, _ = self.abbreviations[name]
            assert line.target
            assert line.term
            formal = [part.name for part in line.target.parts[1:]]
            if len(formal) == len(arguments):
                actual = {f: tree.op for f, tree in zip(formal, arguments, strict=True)}
                return self._replace(abbreviations=earlier, variables=actual).tree(line.term)
        if spelled(term) in self.names:
            return self._renamed(self.names[spelled(term)])
        if (name := self.names.get(name, name)) in ("=", "≠"):
            return _Tree(name.replace("≠", "!="), [_Tree("code", [each]) for each in arguments])
        return _atom(name, arguments)

    def _renamed(self, ours: str) -> _Tree:
        """One use of a symbol, with our name and its arguments, such as `labels.left(x)`."""
        name, _, over = ours.removesuffix(")").partition("(")
        plain = self._replace(names={}, abbreviations={})
        return _atom(name, [plain.tree(parse(a)) for a in over.split(", ") if a])


@dataclass
class Side:
    """Lines, what is marked in them, and for each line whether it agrees."""

    lines: Sequence[Line]
    names: Mapping[str, str] = field(default_factory=dict)
    marked: set[Term] = field(default_factory=set)
    compared: dict[Term, int] = field(default_factory=dict)  # with the number of their pair
    differing: set[Term] = field(
        default_factory=set
    )  # whole lines, even if only the other has more

    def status(self, line: Line) -> str:
        if line.term is None or line.term not in self.compared:
            return "alone"
        is_marked = not self.marked.isdisjoint(line.term.walk())
        return "differs" if is_marked or line.term in self.differing else "agrees"

    def note(self, tree: _Tree, pair: int, differences: list[_Tree]) -> None:
        self.compared = dict.fromkeys(tree.terms(), pair) | self.compared
        self.marked.update(term for part in differences for term in part.terms())

    def place(self, line: Line) -> str:
        """Lines are set against each other by what they assign, test or return."""
        if line.label or line.target is None or line.kind == "for":
            return line.label or line.kind
        head = line.target.parts[0] if line.target.op == "call" else head_of(line.target)
        name = self.names.get(spelled(line.target)) or self.names.get(spelled(head), spelled(head))
        return name if head.op == "tuple" else name.partition("(")[0]

    def vocabulary(self) -> set[str]:
        """Every name that it uses, in our spelling."""
        used = {name for line in self.lines if line.term for name in line.term.names()}
        renamed = {name.partition("(")[0] for name in self.names.values()}
        return (used - set(self.names)) | renamed | {*map(self.place, self.lines)}

    def trees(self, other: Side) -> Iterator[tuple[str, _Tree]]:
        shared, spoken = {*map(other.place, other.lines)}, other.vocabulary() | set(self.names)
        known: dict[str, _Abbreviation] = {}
        for number, line in enumerate(self.lines):
            if line.term and self.place(line) in shared:
                yield self.place(line), _Normaliser(self.names, known, {}).tree(line.term)
            block = takewhile(lambda later: later.depth > line.depth, self.lines[number + 1 :])  # noqa: B023
            changed = {name for each in (line, *block) for name in _assigned(each)}
            earlier = known
            known = {n: a for n, a in known.items() if not changed & (a.reads | {n})}
            if self._abbreviates(line) and not spoken & {self.place(line), *_assigned(line)}:
                assert line.term
                reads = line.term.names()
                reads |= {n for name in reads & set(earlier) for n in earlier[name].reads}
                if not reads & changed:
                    known[_assigned(line).pop()] = _Abbreviation(line, earlier, reads)

    def _abbreviates(self, line: Line) -> bool:
        names = _assigned(line)
        is_only = sum(bool(names & _assigned(other)) for other in self.lines) == 1
        return line.kind == "let" and len(names) == 1 and is_only


def _assigned(line: Line) -> set[str]:
    return line.target.names() if line.target and line.kind != "part" else set()


def _differences(a: _Tree, b: _Tree) -> Iterator[tuple[list[_Tree], list[_Tree]]]:
    if a.key == b.key:
        return
    chain = next((tree.op for tree in (a, b) if tree.op in _CHAINS), None)
    if chain or (a.op == b.op and a.op in _COMMUTING):
        yield from _unordered(_operands(a, chain or a.op), _operands(b, chain or a.op))
    elif a.op == b.op and len(a.parts) == len(b.parts) and not a.op.startswith("symbol"):
        for mine, theirs in zip(a.parts, b.parts, strict=True):
            yield from _differences(mine, theirs)
    else:
        yield [a], [b]


def _unordered(a: list[_Tree], b: list[_Tree]) -> Iterator[tuple[list[_Tree], list[_Tree]]]:
    """Equal operands cancel. Of the rest, two are entered if each is the only one of its kind."""
    a, b = list(a), list(b)
    for mine in list(a):
        if twin := next((theirs for theirs in b if theirs.key == mine.key), None):
            a.remove(mine)
            b.remove(twin)
    for kind in dict.fromkeys(tree.kind for tree in a):
        ours, others = ([tree for tree in side if tree.kind == kind] for side in (a, b))
        if len(ours) == len(others) == 1:
            a.remove(ours[0])
            b.remove(others[0])
            yield from _differences(ours[0], others[0])
    yield a, b


def twin_names(first: Sequence[Line], second: Sequence[Line]) -> dict[str, str]:
    """For two versions of a step: the locals that differ in nothing but their name."""

    def definitions(lines: Sequence[Line], others: Sequence[Line]) -> dict[str, str]:
        taken = {name for line in others for name in _assigned(line)}
        return {
            spelled(line.term): head_of(line.target).name
            for line in lines
            if line.term and line.target and head_of(line.target).op == "name"
            if line.kind == "let" and not _assigned(line) & taken
        }

    mine, theirs = definitions(first, second), definitions(second, first)
    return {name: theirs[value] for value, name in mine.items() if value in theirs}


def compare(first: Side, second: Side) -> None:
    """Marks both sides. Of lines with one place, equal ones pair first, and the rest in order."""
    mine, free = list(first.trees(second)), list(second.trees(first))
    partners: dict[_Tree, _Tree] = {}
    for must_be_equal, (place, tree) in product((True, False), mine):
        fitting = (b for b in free if b[0] == place and (b[1].key == tree.key or not must_be_equal))
        if tree not in partners and (found := next(fitting, None)):
            free.remove(found)
            partners[tree] = found[1]
    for pair, tree in enumerate((tree for _, tree in mine if tree in partners), 1):
        differences = list(_differences(tree, partners[tree]))
        first.note(tree, pair, [each for parts, _ in differences for each in parts])
        second.note(partners[tree], pair, [each for _, parts in differences for each in parts])
        if differences:
            first.differing.update(tree.origins)
            second.differing.update(partners[tree].origins)
