"""A real function, recompiled from its own source so that a proof can cut its loops open.

    while test:          state = cut.enter(0, locals())
        body       ->    while test:
                             body
                             cut.repeat(0, locals())

`enter` gives any state in which the invariant holds, and `repeat` ends the path. Beyond that,
only `*items` and comprehensions are rewritten, since Python would iterate to evaluate them.
"""

import ast
import inspect
from collections.abc import Callable, Mapping
from textwrap import dedent
from types import FunctionType
from typing import Any

from proofs.first_order import Quantity
from proofs.paths import here
from proofs.values import Items
from refimpl.relations.relation import union


def with_loops_cut(function: Callable[..., Any], cut: Any, names: Mapping[str, Any]) -> Any:
    """`cut.loops` has an entry for each loop in the order of the source: None leaves it whole."""
    function = inspect.unwrap(function)
    [definition] = ast.parse(dedent(inspect.getsource(function.__code__))).body
    assert isinstance(definition, ast.FunctionDef)
    definition.decorator_list = []
    cutter = _Cutter(cut.loops)
    module = ast.fix_missing_locations(ast.Module([cutter.visit(definition)], []))
    if cutter.seen != len(cut.loops):
        raise TypeError(f"{function.__name__} has {cutter.seen} loops, not {len(cut.loops)}")
    scope = {**function.__globals__, **_ON_ITEMS, **names, "_cut": cut}
    defined: dict[str, FunctionType] = {}
    exec(compile(module, function.__code__.co_filename, "exec"), scope, defined)
    return defined[function.__name__]


class _Cutter(ast.NodeTransformer):
    def __init__(self, loops: Any) -> None:
        self.loops, self.seen = loops, 0

    def visit_While(self, node: ast.While | ast.For) -> Any:
        return self._cut(node)

    visit_For = visit_While  # noqa: N815

    def _cut(self, loop: ast.While | ast.For) -> Any:
        number, self.seen = self.seen, self.seen + 1
        changed = _changed_in(loop)
        self.generic_visit(loop)
        if number >= len(self.loops) or self.loops[number] is None:
            return loop
        if loop.orelse or any(isinstance(node, ast.Continue) for node in ast.walk(loop)):
            raise TypeError("a loop with `else` or `continue` cannot be cut")
        items = "None"
        if isinstance(loop, ast.For):
            items = ast.unparse(loop.iter)
            if any(f"{name}.append" in ast.unparse(loop) for name in _names_in(loop.iter)):
                raise TypeError("a loop that lengthens its own list cannot be cut")
            loop.iter = _expression(f"_cut.turn({number})")
        loop.body += ast.parse(f"_cut.repeat({number}, locals())").body
        lines = [f"_state = _cut.enter({number}, locals(), {changed}, {items})"]
        for name in changed:
            lines.append(f"if {name!r} in _state: {name} = _state[{name!r}]")
        return [*ast.parse("\n".join(lines)).body, loop]

    def visit_ListComp(self, node: ast.ListComp | ast.GeneratorExp) -> Any:
        self.generic_visit(node)
        [source, *others] = node.generators
        if others or source.ifs or not isinstance(source.target, ast.Name):
            return node
        item, items = ast.unparse(node.elt), ast.unparse(source.iter)
        return _expression(f"_each(lambda {source.target.id}: {item}, {items})")

    visit_GeneratorExp = visit_ListComp  # noqa: N815

    def visit_List(self, node: ast.List) -> Any:
        self.generic_visit(node)
        match node.elts:
            case [ast.Starred(value=items), *rest]:
                more = ", ".join(map(ast.unparse, rest))
                return _expression(f"_joined({ast.unparse(items)}, [{more}])")
        return node

    def visit_Call(self, node: ast.Call) -> Any:
        self.generic_visit(node)
        match node:
            case ast.Call(func=ast.Name(id="union"), args=[ast.Starred(value=items)]):
                return _expression(f"_union({ast.unparse(items)})")
        return node


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def _names_in(expression: ast.expr) -> set[str]:
    return {node.id for node in ast.walk(expression) if isinstance(node, ast.Name)}


def _changed_in(loop: ast.AST) -> list[str]:
    """The names that the loop assigns or appends to. It may change nothing else."""
    names = set()
    for node in ast.walk(loop):
        match node:
            case ast.Name(id=name, ctx=ast.Store()):
                names.add(name)
            case ast.Attribute(value=ast.Name(id=name), attr="append"):
                names.add(name)
            case ast.Attribute(attr="append" | "extend" | "insert" | "pop" | "add" | "update") | (
                ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store())
            ):
                raise TypeError(f"a loop that changes `{ast.unparse(node)}` cannot be cut")
    return sorted(names)


def _each(function: Callable[[Any], Any], items: Any) -> Any:
    return items.map(function) if isinstance(items, Items) else list(map(function, items))


def _joined(items: Any, more: list[Any]) -> Any:
    if not isinstance(items, Items):
        return [*items, *more]
    joined = Items(items.length, items.at)
    for item in more:
        joined.append(item)
    return joined


def _union(items: Any) -> Any:
    if not isinstance(items, Items):
        return union(*items)
    here().require("a union", {"has a first member": items.length > 0})
    return items.union()


def _range(*bounds: Any) -> Any:
    match bounds:
        case [Quantity() as length]:
            here().require("a range", {"has no negative length": length.term >= 0})
            return Items(length.term, Quantity)
    return range(*bounds)


def _len(items: Any) -> Any:
    return Quantity(items.length) if isinstance(items, Items) else len(items)


_ON_ITEMS = {"_each": _each, "_joined": _joined, "_union": _union, "range": _range, "len": _len}
