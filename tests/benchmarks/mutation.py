"""Small changes to one function at a time, each tried in a forked process."""

import ast
import gc
import linecache
import resource
import tomllib
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

from refimpl.processes.worker import Worker

OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.FloorDiv: ast.Mult,
    ast.Div: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
}
COMPARISONS = {
    ast.LtE: ast.GtE,
    ast.GtE: ast.LtE,
    ast.Lt: ast.LtE,
    ast.Gt: ast.GtE,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
TWINS = [
    ("sum_out", "sum_in"),
    ("at_tail", "at_head"),
    ("tails", "heads"),
    ("left_size", "right_size"),
    ("is_source", "is_sink"),
    ("left_labels", "right_labels"),
    ("left_cover", "right_cover"),
    ("LEFT", "RIGHT"),
    ("min", "max"),
    ("all", "any"),
    ("first", "second"),
]
OTHER_NAME = dict(TWINS) | {second: first for first, second in TWINS}
_BYTES, _WAIT = 2**32, 86_400


def changes(node):
    """What could stand in a node's place."""
    yield from _other_arithmetic(node)
    yield from _other_terms(node)
    yield from _other_control(node)


def _other_arithmetic(node):
    match node:
        case ast.BinOp(left, op, right):
            if type(op) in OPERATORS:
                yield ast.BinOp(left, OPERATORS[type(op)](), right)
            yield from (left, right)
        case ast.Compare(left, [op], rest):
            yield ast.Compare(left, [COMPARISONS[type(op)]()], rest)
        case ast.UnaryOp(_, operand) | ast.Call(ast.Name("abs"), [operand]):
            yield operand
        case ast.Call(ast.Attribute(premise, "implies"), [conclusion]):
            yield ast.Call(ast.Attribute(conclusion, "implies"), [premise], [])
        case ast.Call(ast.Attribute(left, "equals"), [right]):
            yield from (ast.Compare(left, [op], [right]) for op in (ast.LtE(), ast.GtE()))


def _other_terms(node):
    match node:
        case ast.Constant(bool(truth)):
            yield ast.Constant(not truth)
        case ast.Constant(int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.Attribute(value, name, ast.Load()) if name in OTHER_NAME:
            yield ast.Attribute(value, OTHER_NAME[name])
        case ast.Name(name, ast.Load()) if name in OTHER_NAME:
            yield ast.Name(OTHER_NAME[name])


def _other_control(node):
    match node:
        case ast.Expr(ast.Yield() | ast.YieldFrom()):
            yield ast.Expr(ast.YieldFrom(ast.Tuple([])))
        case ast.Expr(ast.Call()) | ast.AugAssign() | ast.Raise():
            yield ast.Pass()
        case ast.IfExp(test, body, otherwise):
            yield ast.IfExp(test, otherwise, body)
        case ast.BoolOp(op, values):
            for n in range(len(values)):
                rest = values[:n] + values[n + 1 :]
                yield ast.BoolOp(op, rest) if len(rest) > 1 else rest[0]


class Mutant(NamedTuple):
    name: str
    path: Path
    function: str
    lines: range
    source: str

    def apply(self):
        """For good, so only in a child process. No line moves, and the source can be read back."""
        file = str(self.path)
        module = compile(self.source, file, "exec", dont_inherit=True)
        codes = {(code.co_qualname, code.co_firstlineno): code for code in _codes_in(module)}
        linecache.cache[file] = (len(self.source), None, self.source.splitlines(True), file)
        for function in _LOADED[file, self.function]:  # closures made at import are among them
            old = function.__code__
            function.__code__ = codes.get((old.co_qualname, old.co_firstlineno), old)


_LOADED = {}


def note_loaded_functions():
    """Call this once all that will be mutated has been imported."""
    for found in gc.get_objects():
        if type(found) is FunctionType:
            outermost = found.__code__.co_qualname.partition(".<locals>")[0]
            _LOADED.setdefault((found.__code__.co_filename, outermost), []).append(found)
    gc.freeze()  # so that a child copies few pages


def _codes_in(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes_in(constant)


def functions_in(tree, prefix=""):
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            yield prefix + node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from functions_in(node, f"{prefix}{node.name}.")


def _logic_in(node, parent):
    """All but annotations, assertions, the words of messages, and flags that change no result."""
    if isinstance(node, ast.JoinedStr | ast.Assert | ast.arguments):
        return
    if isinstance(node, ast.keyword) and node.arg in ("strict", "copy"):
        return
    yield node, parent
    for name, value in () if isinstance(node, ast.Raise) else ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in ("annotation", "returns"):
                yield from _logic_in(child, node)


def _short(node):
    text = ast.unparse(node).partition("\n")[0]
    return text if len(text) <= 60 else f"{text[:28]}...{text[-29:]}"


def mutant(path, function, label, first, last, new):
    """`new` takes the place of the nodes from `first` to `last`."""
    lines = path.read_bytes().splitlines(keepends=True)
    before = b"".join(lines[: first.lineno - 1]) + lines[first.lineno - 1][: first.col_offset]
    after = lines[last.end_lineno - 1][last.end_col_offset :] + b"".join(lines[last.end_lineno :])
    text = ast.unparse(new) + "\n" * (last.end_lineno - first.lineno)
    source = before.decode() + (text if isinstance(new, ast.stmt) else f"({text})") + after.decode()
    module = path.as_posix().rpartition("/refimpl/")[2].removesuffix(".py")
    name = f"{module.removesuffix('/__init__')}.{function.rpartition('.')[2]}: {label}"
    return Mutant(name, path, function, range(first.lineno, last.end_lineno + 1), source)


def mutants_of(path, changes=changes) -> Iterator[Mutant]:
    for name, function in functions_in(ast.parse(path.read_text())):
        for old, parent in (pair for line in function.body for pair in _logic_in(line, line)):
            place = f" in {_short(parent)}" if isinstance(old, ast.Constant | ast.Name) else ""
            for new in changes(old):
                yield mutant(path, name, f"{_short(old)} -> {_short(new)}{place}", old, old, new)


def listed_in(file):
    """The mutants that are known to survive, each with the reason."""
    groups = tomllib.loads(Path(__file__).with_name(file).read_text())["group"]
    return {name: group["reason"] for group in groups for name in group["mutants"]}


def in_a_child(work, cpu_seconds):
    """What `work` returns, or a `Failure`. The limit is on work done, not on the clock."""

    def limited(_):
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        resource.setrlimit(resource.RLIMIT_DATA, (_BYTES, _BYTES))
        return work()

    with closing(Worker(limited, leads_group=False)) as worker:
        return worker.call(None, _WAIT)
