"""A step as lines of formulas: each statement is run once, and each loop and branch stays one."""

# ruff: noqa: N802  # `ast` finds a visitor by its node's name

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from refimpl.relations.priority import PROXIMITIES
from refimpl.relations.variables import x, y, z
from refimpl.review.formulas.expressions import (
    Expressions,
    definition_of,
    element_of,
    fields_of,
    globals_of,
    negated,
    statements_of,
    truth,
)
from refimpl.review.formulas.reading import Formula, code, lift, symbol
from refimpl.review.formulas.shapes import PLAIN, list_of, seen_shapes
from refimpl.review.formulas.terms import Line, Term, UnreadableError, head_of, named


def derive(function: Callable[..., Any], like: Callable[..., Any] | None = None) -> list[Line]:
    """`like` is the step that the function replaces, whose arguments it takes."""
    if function in PROXIMITIES.values():
        return [Line("return", function(code(None, x), code(None, y), code(None, z)).term.copy())]
    return _Derivation(inspect.unwrap(function), inspect.unwrap(like or function)).lines


class _Derivation(Expressions):
    def __init__(self, function: Callable[..., Any], like: Callable[..., Any]) -> None:
        if like.__code__ not in seen_shapes():
            raise UnreadableError("none of the sample runs reaches it")
        super().__init__(globals_of(function))
        self.seen = seen_shapes()[like.__code__]
        self.lines: list[Line] = []
        self.depth = 0
        mine, theirs = (list(inspect.signature(f).parameters) for f in (function, like))
        for name, original in zip(mine, theirs, strict=False):
            self.scope[name] = symbol(named(name), self.seen.get(original, PLAIN))
        for statement in statements_of(definition_of(function)):
            self.visit(statement)

    def write(self, kind: str, *terms: Term) -> None:
        """A term and perhaps its target. Each is copied, so that no node occurs twice."""
        term, target, *_ = *(each.copy() for each in terms), None, None
        self.lines.append(Line(kind, term, target, self.depth))

    def block(self, statements: list[ast.stmt]) -> None:
        self.depth += 1
        for statement in statements:
            self.visit(statement)
        self.depth -= 1

    def assign(self, target: ast.expr, value: Formula) -> None:
        if isinstance(target, ast.Tuple) and _one_by_one(target, value):
            for each, part in zip(target.elts, fields_of(value), strict=True):
                self.assign(each, part)
        elif isinstance(target, ast.Name) and value.term.op == "code" and not self.depth:
            self.scope[target.id] = value
        else:
            if isinstance(target, ast.Name) and value.shape.kind == "list":
                value = Formula(value.term, value.shape.merged(self.seen.get(target.id, PLAIN)))
            self.write("let", value.term, self.declare(target, value))

    def visit_Assign(self, tree: ast.Assign) -> None:
        value = lift(self.visit(tree.value))
        for target in tree.targets:
            self.assign(target, value)
            value = lift(self.visit(target)) if isinstance(target, ast.Name) else value

    def visit_AnnAssign(self, tree: ast.AnnAssign) -> None:
        if tree.value:
            self.assign(tree.target, lift(self.visit(tree.value)))

    def visit_AugAssign(self, tree: ast.AugAssign) -> None:
        self.assign(tree.target, lift(self.operate(tree.op, tree.target, tree.value)))

    def visit_NamedExpr(self, tree: ast.NamedExpr) -> Any:
        self.assign(tree.target, lift(self.visit(tree.value)))
        return self.visit(tree.target)

    def visit_Expr(self, tree: ast.Expr) -> None:
        match tree.value:
            case ast.Call(ast.Attribute(ast.Name(name), "append"), [argument]):
                sequence, item = self.scope[name], lift(self.visit(argument))
                self.write("append", item.term, sequence.term)
                shape = sequence.shape.merged(list_of([item.shape]))
                self.scope[name] = Formula(sequence.term, shape)
            case _:
                self.write("do", self.term(tree.value))

    def visit_Delete(self, tree: ast.Delete) -> None:
        for target in tree.targets:
            self.write("delete", self.term(target))

    def visit_FunctionDef(self, tree: ast.FunctionDef) -> None:
        def run(*arguments: Any) -> Any:
            names = (each.arg for each in tree.args.args)
            return self._inner(dict(zip(names, arguments, strict=True))).result_of(tree)

        self.scope[tree.name] = partial(run)

    def visit_Return(self, tree: ast.Return) -> None:
        self.write("return", self.term(tree.value or ast.Constant(None)))

    def visit_Raise(self, tree: ast.Raise) -> None:
        self.write("undefined")

    def visit_Break(self, tree: ast.Break) -> None:
        self.write("break")

    def visit_If(self, tree: ast.If) -> None:
        self.write("if", truth(self.visit(tree.test)).term)
        self.block(tree.body)
        if tree.orelse:
            self.write("else")
            self.block(tree.orelse)

    def visit_For(self, tree: ast.For) -> None:
        if tree.orelse:
            self.generic_visit(tree)
        among = lift(self.visit(tree.iter))
        target = self.declare(tree.target, element_of(among, named("")))
        self.write("for", among.term, head_of(target))
        self.block(tree.body)

    def visit_While(self, tree: ast.While) -> None:
        if tree.orelse:
            self.generic_visit(tree)
        if any(isinstance(part, ast.NamedExpr) for part in ast.walk(tree.test)):
            self.write("repeat")
            self.depth += 1
            self.write("leave", negated(truth(self.visit(tree.test))).term)
            self.depth -= 1
        elif ast.unparse(tree.test) == "True":
            self.write("repeat")
        else:
            self.write("while", truth(self.visit(tree.test)).term)
        self.block(tree.body)


def _one_by_one(target: ast.Tuple, value: Formula) -> bool:
    """Whether assigning in turn means the same as assigning at once."""
    if value.term.op != "tuple" or len(value.term.parts) != len(target.elts):
        return False
    assigned: set[str] = set()
    for each, part in zip(target.elts, value.term.parts, strict=True):
        if assigned & part.names():
            return False
        assigned |= {name.id for name in ast.walk(each) if isinstance(name, ast.Name)}
    return True
