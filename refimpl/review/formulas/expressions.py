"""Runs a step's expressions on formulas.

Operators and the relation interface run as they are written. What Python cannot overload, such as
`not` or a comprehension, is written down here, and a call of another step stays a call.
"""

from __future__ import annotations

import ast
import builtins
import inspect
import operator
from collections import ChainMap
from collections.abc import Callable, Iterator, MutableMapping
from functools import partial
from textwrap import dedent
from typing import Any, cast

from refimpl.papers.steps import repaired
from refimpl.relations.relation import exists, forall, union
from refimpl.relations.table import ite, times
from refimpl.review.formulas.reading import (
    CONSTRUCTORS,
    Formula,
    cases,
    combined,
    lift,
    record,
    symbol,
)
from refimpl.review.formulas.shapes import PLAIN, RESULT, STEP_MODULES, list_of, seen_shapes
from refimpl.review.formulas.terms import Term, UnreadableError, head_of, named, node

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Pow: operator.pow,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Invert: operator.invert,
    ast.Is: partial(combined, "="),
    ast.IsNot: partial(combined, "!="),
    ast.In: partial(combined, "in"),
    ast.NotIn: partial(combined, "not in"),
    ast.USub: operator.neg,
    ast.Not: lambda value: negated(truth(value)),
}
_RUN_AS_THEY_ARE = (exists, forall, times, ite, repaired)
_OPPOSITES = {"empty": "nonempty", "nonempty": "empty", "!=": "="}


def definition_of(function: Callable[..., Any]) -> ast.FunctionDef:
    return cast(ast.FunctionDef, ast.parse(dedent(inspect.getsource(function))).body[0])


def globals_of(function: Callable[..., Any]) -> ChainMap[str, Any]:
    return ChainMap({}, function.__globals__, vars(builtins))


def truth(value: object) -> Formula:
    formula = lift(value)
    if formula.shape.kind == "list":
        return Formula(node("nonempty", formula.term))
    return combined("!=", formula, 0) if formula.shape.cls is int else formula


def negated(test: Formula) -> Formula:
    if test.term.op in _OPPOSITES:
        return Formula(node(_OPPOSITES[test.term.op], *test.term.parts))
    return Formula(node("not", test.term))


def element_of(sequence: Formula, head: Term) -> Formula:
    return symbol(head, sequence.shape.element or PLAIN)


def field_of(whole: Formula, name: str) -> Formula:
    shape = whole.shape.fields.get(name, PLAIN)
    if name.isdigit():
        return symbol(node("index", whole.term, lift(int(name)).term), shape)
    return symbol(node("attribute", whole.term, name=name), shape)


def fields_of(whole: Formula) -> list[Formula]:
    if whole.term.op not in ("tuple", "record"):
        return [field_of(whole, name) for name in whole.shape.fields]
    parts = [part.parts[0] if part.op == "keyword" else part for part in whole.term.parts]
    return list(map(Formula, parts, whole.shape.fields.values()))


class Expressions(ast.NodeVisitor):
    def __init__(self, scope: MutableMapping[str, Any]) -> None:
        self.scope = scope

    def generic_visit(self, tree: ast.AST) -> Any:
        raise UnreadableError(f"no formula stands for Python's {type(tree).__name__}")

    def term(self, tree: ast.expr) -> Term:
        return lift(self.visit(tree)).term

    def _inner(self, names: dict[str, Any] | None = None) -> Expressions:
        return Expressions(ChainMap(names or {}, self.scope))

    def declare(self, target: ast.expr, value: Formula) -> Term:
        """From here on, the target's names stand for the value's parts."""
        if isinstance(target, ast.Name):
            self.scope[target.id] = declared = symbol(named(target.id), value.shape)
            return declared.term
        if not isinstance(target, ast.Tuple):
            return self.term(target)
        parts = fields_of(value) or [Formula(value.term)] * len(target.elts)
        if len(parts) != len(target.elts):
            raise UnreadableError("it unpacks a varying number of values")
        return node("tuple", *map(self.declare, target.elts, parts))

    def visit_Constant(self, tree: ast.Constant) -> Any:
        return tree.value

    def visit_Name(self, tree: ast.Name) -> Any:
        return self.scope[tree.id]

    def operate(self, op: ast.AST, *operands: ast.expr) -> Any:
        if type(op) not in _OPERATORS:
            self.generic_visit(op)
        return _OPERATORS[type(op)](*map(self.visit, operands))

    def visit_BinOp(self, tree: ast.BinOp) -> Any:
        return self.operate(tree.op, tree.left, tree.right)

    def visit_UnaryOp(self, tree: ast.UnaryOp) -> Any:
        return self.operate(tree.op, tree.operand)

    def visit_Compare(self, tree: ast.Compare) -> Any:
        if len(tree.ops) > 1:
            self.generic_visit(tree)
        return self.operate(tree.ops[0], tree.left, tree.comparators[0])

    def visit_BoolOp(self, tree: ast.BoolOp) -> Any:
        op = "and" if isinstance(tree.op, ast.And) else "or"
        return combined(op, *(truth(self.visit(value)) for value in tree.values))

    def visit_IfExp(self, tree: ast.IfExp) -> Any:
        return cases(truth(self.visit(tree.test)), self.visit(tree.body), self.visit(tree.orelse))

    def _spread(self, trees: list[ast.expr]) -> Iterator[Any]:
        for tree in trees:
            if not isinstance(tree, ast.Starred):
                yield self.visit(tree)
            elif not isinstance(value := self.visit(tree.value), Formula):
                yield from value
            elif value.shape.kind == "record":
                yield from fields_of(value)
            else:
                yield Formula(node("star", value.term), value.shape)

    def visit_Tuple(self, tree: ast.Tuple) -> Any:
        return tuple(self._spread(tree.elts))

    def visit_List(self, tree: ast.List) -> Any:
        return list(self._spread(tree.elts))

    def visit_Dict(self, tree: ast.Dict) -> Any:
        keys = (key or ast.Constant(None) for key in tree.keys)
        entries = (ast.Tuple([*entry]) for entry in zip(keys, tree.values, strict=True))
        return Formula(node("set", *map(self.term, entries)))

    def visit_Attribute(self, tree: ast.Attribute) -> Any:
        whole, name = self.visit(tree.value), tree.attr
        if not isinstance(whole, Formula) or name == "space":
            return getattr(whole, name)
        if whole.shape.kind in ("relation", "table"):
            if not hasattr(whole, name):
                raise UnreadableError(f"no formula stands for a diagram's `{name}`")
            return getattr(whole, name)
        method = getattr(whole.shape.cls, name, None)
        return partial(self.call, method, whole) if _is_ours(method) else field_of(whole, name)

    def visit_Subscript(self, tree: ast.Subscript) -> Any:
        whole, key = lift(self.visit(tree.value)), tree.slice
        if not isinstance(key, ast.Slice):
            place = self.visit(key)
            if whole.shape.kind == "record" and isinstance(place, int):
                return fields_of(whole)[place]
            return element_of(whole, node("index", whole.term, lift(place).term))
        if ast.unparse(key) == "::-1":
            return self.call(reversed, whole)
        if key.step:
            self.generic_visit(key)
        ends = (self.term(end) if end else lift(None).term for end in (key.lower, key.upper))
        return Formula(node("slice", whole.term, *ends), whole.shape)

    def visit_Lambda(self, tree: ast.Lambda) -> Any:
        names = {each.arg: Formula(named(each.arg)) for each in tree.args.args}
        return Formula(node("maps", *map(named, names), self._inner(names).term(tree.body)))

    def _comprehension(self, element: ast.expr, loops: list[ast.comprehension], kind: str) -> Any:
        inner, clauses = self._inner(), []
        for loop in loops:
            among = lift(inner.visit(loop.iter))
            target = inner.declare(loop.target, element_of(among, named("")))
            clauses.append(node("among", head_of(target), among.term))
            clauses += [truth(inner.visit(test)).term for test in loop.ifs]
        each = lift(inner.visit(element))
        return Formula(node("each", each.term, *clauses, name=kind), list_of([each.shape]))

    def visit_ListComp(self, tree: ast.ListComp | ast.GeneratorExp) -> Any:
        loop, *more = tree.generators
        among = self.visit(loop.iter)
        if isinstance(among, tuple) and isinstance(loop.target, ast.Name) and not more + loop.ifs:
            return tuple(self._inner({loop.target.id: each}).visit(tree.elt) for each in among)
        return self._comprehension(tree.elt, tree.generators, "list")

    def visit_GeneratorExp(self, tree: ast.GeneratorExp) -> Any:
        return self.visit_ListComp(tree)

    def visit_DictComp(self, tree: ast.DictComp) -> Any:
        entry = ast.Tuple([tree.key, tree.value])
        return Formula(self._comprehension(entry, tree.generators, "dict").term)

    def visit_Call(self, tree: ast.Call) -> Any:
        keywords = {each.arg or "**": self.visit(each.value) for each in tree.keywords}
        return self.call(self.visit(tree.func), *self._spread(tree.args), **keywords)

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        if isinstance(function, Formula):
            if function.shape.kind != "plain":
                return function(*arguments)
            return _written_call(function, arguments, keywords)
        if function is union and arguments[0].term.op == "star":
            sequence, *others = arguments
            return union(element_of(sequence, node("union", *sequence.term.parts)), *others)
        if function in CONSTRUCTORS:
            return CONSTRUCTORS[function](*arguments)
        is_method = isinstance(getattr(function, "__self__", None), Formula)
        if is_method or isinstance(function, partial) or function in (*_RUN_AS_THEY_ARE, union):
            return function(*arguments, **keywords)
        if hasattr(function, "_fields"):
            fields = function(*arguments, **keywords)._asdict()
            return record({name: lift(part) for name, part in fields.items()}, function)
        is_starred = any(lift(each).term.op == "star" for each in arguments)
        if _is_ours(function) and _is_one_expression(function) and not is_starred:
            given = inspect.signature(function).bind(*arguments, **keywords)
            given.apply_defaults()
            helper = Expressions(globals_of(function).new_child(given.arguments))
            return helper.result_of(definition_of(function))
        return _written_call(function, arguments, keywords)

    def result_of(self, helper: ast.FunctionDef) -> Any:
        *before, last = statements_of(helper)
        if before or not isinstance(last, ast.Return) or last.value is None:
            raise UnreadableError(f"its inner function `{helper.name}` is not one expression")
        return self.visit(last.value)


def statements_of(function: ast.FunctionDef) -> list[ast.stmt]:
    return function.body[1:] if ast.get_docstring(function) else function.body


def _is_ours(function: object) -> bool:
    return inspect.isfunction(function) and function.__module__.startswith(STEP_MODULES)


def _is_one_expression(function: Callable[..., Any]) -> bool:
    """Such a helper is written out in place. A step never is."""
    is_step = hasattr(inspect.unwrap(function).__globals__.get(function.__name__), "__wrapped__")
    return not is_step and [*map(type, statements_of(definition_of(function)))] == [ast.Return]


def _written_call(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Formula:
    """The priority function is the same throughout a run, so it is left out of a call."""
    given = [each for each in map(lift, arguments) if each.shape.kind != "priority"]
    parts = [each.term for each in given]
    parts += [node("keyword", lift(value).term, name=name) for name, value in keywords.items()]
    if isinstance(function, Formula):
        return Formula(node("call", function.term, *parts))
    if _is_ours(function):
        function = inspect.unwrap(function)
        shape = seen_shapes().get(function.__code__, {}).get(RESULT, PLAIN)
    else:
        shape = given[0].shape if function in (reversed, list) else PLAIN
    callee = lift(function).term
    return symbol(node("call", callee, *parts), shape)
